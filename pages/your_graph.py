"""Your graph: load a graph, ask it questions, and take the results away."""

import streamlit as st

from reachlib.ui.explore.tabs import show_tabs
from reachlib.ui.loader import choose_graph
from reachlib.ui.shell import open_page

open_page()
st.title("Your graph")
st.write(
    "Load a directed graph to see its shape, ask which nodes reach which, and take the results "
    "away. It stays with you from page to page, and no other visitor sees it."
)
if (loaded := choose_graph()) is not None:
    show_tabs(loaded)
