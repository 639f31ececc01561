"""The tab Ancestors and descendants."""

import streamlit as st

from reachlib.api.relatives import Relatives, Surroundings
from reachlib.core.graph import names_of
from reachlib.lessons.kit.words import counted
from reachlib.ui.explore.picker import bold, labels_of, pick_node, suggested_pair
from reachlib.ui.explore.saving import offer_table
from reachlib.ui.explore.work import a_moment
from reachlib.ui.session import LoadedGraph

MOST_ROWS = 1000


def show_relatives(loaded: LoadedGraph) -> None:
    choice, above, below = st.columns([4, 3, 3], gap="large")
    with choice, a_moment():
        node = pick_node(loaded, "Node", loaded.remember(suggested_pair)[0])
        st.caption(
            "Its *ancestors* are the other nodes that reach it, and its *descendants* are those "
            "that it reaches. A node that shares a cycle with it is both. The *distance* counts "
            "the edges of a shortest path."
        )
        if node is None:
            return
        around = loaded.remember(Surroundings)
        ancestors, descendants = around.ancestors(node), around.descendants(node)
    with above:
        _show_side(loaded, node, "ancestor", ancestors)
    with below:
        _show_side(loaded, node, "descendant", descendants)


def _show_side(loaded: LoadedGraph, node: int, kind: str, relatives: Relatives) -> None:
    nodes, distances = relatives
    cut = f"; here are the nearest {MOST_ROWS:,}" if len(nodes) > MOST_ROWS else ""
    st.write(f"{bold(loaded, node)} has {counted(len(nodes), kind)}{cut}.")
    if len(nodes) == 0:
        return
    st.dataframe(
        {kind.title(): labels_of(loaded, nodes[:MOST_ROWS]), "Distance": distances[:MOST_ROWS]},
        hide_index=True,
        height=280 if len(nodes) > 7 else "auto",
        alt=f"The {kind}s, nearest first",
    )
    offer_table(
        loaded,
        f"{kind}s",
        [kind, "distance"],
        lambda: zip(names_of(loaded.graph).names_of(nodes), distances.tolist(), strict=True),
    )
