"""The papers, checked: their claims, our measurements, and their errata."""

import streamlit as st

from reachlib.ui.papers.tabs import show_tabs
from reachlib.ui.shell import open_page

open_page()
st.title("The papers, checked", anchor=False)
st.markdown(
    "Reach Lab rests on five papers, and the central idea of each holds. Each tab says what a "
    "paper contributes, and keeps apart what a counterexample disproves, what we could not "
    "reproduce, and what is only our reading. We worked from extracted text, without the drawings."
)
show_tabs()
