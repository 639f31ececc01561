"""Your graph: load a graph, ask it questions, and take the results away."""

import streamlit as st

from reachlib.ui.explore.arrival import bring_raced_graph, open_linked_method
from reachlib.ui.explore.tabs import show_tabs
from reachlib.ui.loader import choose_graph
from reachlib.ui.shell import open_page

open_page()
heading = st.container(
    horizontal=True, vertical_alignment="center", gap="medium", key="graph_heading"
)
heading.title("Your graph", width="content")
bring_raced_graph()
if (loaded := choose_graph(heading)) is not None:
    open_linked_method()
    show_tabs(loaded)
else:
    heading.write(
        "Load a directed graph to see its shape, ask which nodes reach which, and look inside its "
        "index. It stays with you from page to page, and no other visitor sees it."
    )
