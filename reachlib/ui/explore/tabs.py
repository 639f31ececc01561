"""The tabs of the page. Only the open one runs."""

import streamlit as st

from reachlib.ui.explore.downloads import show_downloads
from reachlib.ui.explore.inside import show_inside
from reachlib.ui.explore.many_pairs import show_many_pairs
from reachlib.ui.explore.one_pair import show_one_pair
from reachlib.ui.explore.piece import show_piece
from reachlib.ui.explore.relatives import show_relatives
from reachlib.ui.explore.shape import show_shape
from reachlib.ui.session import LoadedGraph

TAB, INSIDE = "explore_tab", "Look inside"
TABS = {
    "Shape": show_shape,
    "Does A reach B?": show_one_pair,
    INSIDE: show_inside,
    "Ancestors and descendants": show_relatives,
    "Many pairs": show_many_pairs,
    "Reduction and chains": show_downloads,
    "Use in the lessons": show_piece,
}


def show_tabs(loaded: LoadedGraph) -> None:
    if loaded.graph.num_nodes == 0:
        st.info("This graph has no nodes, so there is nothing to ask about it.")
        return
    tabs = st.tabs(list(TABS), key=TAB, on_change="rerun")
    for tab, show in zip(tabs, TABS.values(), strict=True):
        if tab.open:
            with tab:
                show(loaded)
