"""The groups of nodes that lie on cycles: a list of them, and a drawing of the chosen one."""

from collections.abc import Iterator
from itertools import pairwise

import streamlit as st

from reachlib.api.cycles import CyclicGroups
from reachlib.core.adjacency import Ints
from reachlib.core.graph import names_of
from reachlib.lessons.kit.words import counted, listed
from reachlib.ui.component import show_graph
from reachlib.ui.explore.picker import labels_of
from reachlib.ui.explore.routes import draw_route
from reachlib.ui.explore.saving import offer_table
from reachlib.ui.explore.work import a_moment
from reachlib.ui.session import LoadedGraph
from reachlib.ui.text import plain

MOST_LISTED = 1000
MOST_NAMED = 8  # in a row of the list, or in a sentence
MOST_DRAWN = 40, 120  # nodes and edges; of a larger group, only one cycle is drawn
LEGEND = {"node:loose": "on one cycle", "edge:loose": "that cycle", "node:plain": "in the group"}


def show_cycles(loaded: LoadedGraph, height: int) -> None:
    with a_moment():
        groups = loaded.remember(CyclicGroups)
    if len(groups):
        listing, picture = st.columns([2, 3])
        with listing:
            group = _choose_group(loaded, groups, height - 60)
            _offer_groups(loaded, groups)
        with picture:
            _draw_group(loaded, groups, group, height - 40)
    if len(loops := groups.self_loops):
        st.write(f"Nodes with an edge to themselves: {plain(_some(loaded, loops))}.")
        if not len(groups):
            _offer_groups(loaded, groups)


def _some(loaded: LoadedGraph, nodes: Ints) -> str:
    more = len(nodes) - MOST_NAMED
    names = labels_of(loaded, nodes[:MOST_NAMED]) + [f"{more:,} more"] * (more > 0)
    return listed(names, most=len(names))


def _choose_group(loaded: LoadedGraph, groups: CyclicGroups, height: int) -> int:
    shown = range(min(len(groups), MOST_LISTED))
    choice = st.dataframe(
        {
            "Nodes": groups.sizes[: len(shown)],
            "Members": [_some(loaded, groups.members(group)) for group in shown],
        },
        hide_index=True,
        height=height if len(shown) > 8 else "auto",
        key=f"{loaded.key} group",
        on_select="rerun",
        selection_mode="single-row-required",
        alt="The groups, largest first. Choose one to draw it.",
    )
    if len(groups) > len(shown):
        st.caption(f"These are the largest {len(shown):,}. The download has them all.")
    return next(iter(choice["selection"]["rows"]), 0)


def _offer_groups(loaded: LoadedGraph, groups: CyclicGroups) -> None:
    def rows() -> Iterator[tuple[object, object]]:
        named = names_of(loaded.graph).names_of
        for group in range(len(groups)):
            yield from ((group + 1, name) for name in named(groups.members(group)))
        yield from (("self-loop", name) for name in named(groups.self_loops))

    offer_table(loaded, "cycles", ["group", "node"], rows)


def _draw_group(loaded: LoadedGraph, groups: CyclicGroups, group: int, height: int) -> None:
    nodes, edges = int(groups.sizes[group]), int(groups.edge_counts[group])
    with a_moment():
        cycle = names_of(loaded.graph).names_of(groups.cycle(group))
    size = f"This group has {nodes:,} nodes and {edges:,} edges"
    one = f"a shortest cycle through **{plain(cycle[0])}**, of {counted(len(cycle) - 1, 'edge')}"
    if nodes > MOST_DRAWN[0] or edges > MOST_DRAWN[1]:
        st.caption(f"{size}, too many to draw. Here is {one}.")
        draw_route(cycle, "cycle", "loose", LEGEND)
        return
    st.caption(f"{size}. Marked is {one}.")
    show_graph(
        groups.graph(group),
        "group",
        nodes=dict.fromkeys(cycle, "loose"),
        edges=dict.fromkeys(pairwise(cycle), "loose"),
        legend=LEGEND,
        height=height,
    )
