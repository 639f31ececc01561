"""Printed figures beside computed ones."""

from functools import cache
from typing import Any

import streamlit as st

from reachlib.core.kernel import never_compiled
from reachlib.samples import samples
from reachlib.ui.explore.work import on_request
from reachlib.ui.loader import choose_graph
from reachlib.ui.papers.figures import WORKED_EXAMPLES, Computed, compute_figures
from reachlib.ui.papers.printed import STANDARD_GRAPHS, StandardGraph, recognise
from reachlib.ui.session import LoadedGraph
from reachlib.ui.text import plain

PATH_HOP = "Cai and Poon 2010, Table 3"
REDUCTION = "Tang et al. 2020, Table 4"
LEVELS = "Chen, Chen and Zhang 2022, Table 7"


def show_comparison() -> None:
    st.subheader("The papers' own examples", anchor=False)
    _table(_worked_examples(), "Printed and computed figures for the papers' examples")
    st.subheader("The standard graphs", anchor=False)
    st.markdown(
        "Three of the papers measure on the same public graphs, which come with GRAIL (Yildirim, "
        "Chaoji and Zaki 2010) and are not part of Reach Lab. Load one of "
        f"{', '.join(graph.name for graph in STANDARD_GRAPHS)} to check their tables."
    )
    loaded = choose_graph()
    if loaded is None:
        return
    if (standard := recognise(loaded.graph)) is None:
        st.info(plain(f"{loaded.title} is not a standard graph, so nothing is printed for it."))
    else:
        _show_standard(loaded, standard)


@cache
def _worked_examples() -> list[dict[str, str]]:
    with never_compiled():
        computed = [each.compute(samples()[each.sample].load()) for each in WORKED_EXAMPLES]
    return [
        {
            "Paper": example.paper,
            "Figure": example.what,
            "Printed": ", ".join(map(str, example.printed)),
            "Computed now": ", ".join(map(str, ours)),
        }
        for example, ours in zip(WORKED_EXAMPLES, computed, strict=True)
    ]


def _show_standard(loaded: LoadedGraph, standard: StandardGraph) -> None:
    st.markdown(f"By its counts of nodes and edges, this is **{standard.name}**.")
    with_path_hop = standard.path_hop_size is not None
    label = "Compute its figures"
    computed = on_request(loaded, compute_figures, label, with_path_hop=with_path_hop)
    if computed is None:
        return
    _table(_lines(standard, computed), f"Printed and computed figures for {standard.name}")
    if standard.level_edges:
        st.markdown(_on_levels(standard, computed))


def _lines(standard: StandardGraph, computed: Computed) -> list[dict[str, str]]:
    figures = [
        (PATH_HOP, "Index size", standard.path_hop_size, computed.path_hop_size),
        (REDUCTION, "Redundant edges", standard.redundant_edges, computed.redundant_edges),
    ]
    levels = zip(standard.level_nodes, standard.level_edges, computed.levels, strict=False)
    for level, (nodes, edges, ours) in enumerate(levels, 1):
        figures.append((LEVELS, f"Nodes at level {level}", nodes, ours[0]))
        figures.append((LEVELS, f"Edges at level {level}", edges, ours[1]))
    return [
        {
            "Paper": source,
            "Figure": what,
            "Printed": f"{printed:,}",
            "Computed now": f"{ours:,}",
            "Difference": _difference(printed, ours),
        }
        for source, what, printed, ours in figures
        if printed is not None and ours is not None
    ]


def _difference(printed: int, ours: int) -> str:
    if ours == printed:
        return "none"
    return f"{ours / printed - 1:+,.1%}" if printed else f"{ours:+,}"


def _on_levels(standard: StandardGraph, computed: Computed) -> str:
    if standard.level_edges[0] == standard.edges:
        return "Table 7 prints the size of this graph itself as its level 1, unlike the others."
    if standard.level_edges[0] < computed.fewest_edges:
        return (
            "Every edge that is not redundant is a tree edge or a cross edge, so **no spanning "
            f"forest** of this graph leaves fewer than {computed.fewest_edges:,} edges at level 1. "
            f"The printed {standard.level_edges[0]:,} may be for another copy, or another count."
        )
    return (
        "The levels depend on the spanning forest, and so on the order of the nodes and edges. "
        "Another order might come closer to the printed sizes."
    )


def _table(lines: list[dict[str, Any]], description: str) -> None:
    cells = [{heading: plain(text) for heading, text in line.items()} for line in lines]
    st.table(cells, border="horizontal", hide_index=True, alt=description)
