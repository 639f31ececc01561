"""The papers, checked: their claims, our measurements, and their errata."""

import streamlit as st

from reachlib.ui.papers.tabs import show_tabs
from reachlib.ui.shell import open_page

open_page()
st.title("The papers, checked", anchor=False)
st.markdown(
    "Reach Lab rests on five papers, and the central idea of each holds. Running them on many "
    "graphs also turned up errors. This page keeps apart what a counterexample disproves, what we "
    "could not reproduce, and what we had to reconstruct."
)
show_tabs()
