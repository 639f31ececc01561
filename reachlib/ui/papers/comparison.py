"""Printed figures beside computed ones."""

from functools import cache
from typing import Any

import streamlit as st

from reachlib.api.samples import samples
from reachlib.core.errors import ReachlibError
from reachlib.core.kernel import never_compiled
from reachlib.formats import read_graph
from reachlib.ui.explore.work import on_request
from reachlib.ui.loader import UPLOAD_MEGABYTES
from reachlib.ui.papers.figures import WORKED_EXAMPLES, Computed, compute_figures
from reachlib.ui.papers.printed import STANDARD_GRAPHS, StandardGraph, recognise
from reachlib.ui.session import LoadedGraph, loaded_graph, set_loaded_graph
from reachlib.ui.text import plain

PATH_HOP = "Cai and Poon 2010, Table 3"
REDUCTION = "Tang et al. 2020, Table 4"
LEVELS = "Chen, Chen and Zhang 2022, Table 7"

_FILE_READ = "standard_graph_file"


def show_comparison() -> None:
    st.subheader("The standard graphs", anchor=False)
    st.markdown(
        "Three of the papers measure on the same public graphs: "
        f"{', '.join(graph.name for graph in STANDARD_GRAPHS)}. They are not part of Reach Lab; "
        "they come with GRAIL (Yildirim, Chaoji and Zaki 2010), at github.com/zakimjz/grail."
    )
    _ask_for_graph()
    if (loaded := loaded_graph()) is not None:
        if (standard := recognise(loaded.graph)) is not None:
            _show_standard(loaded, standard)
        else:
            st.info(plain(f"{loaded.title} is not a standard graph, so nothing is printed for it."))
    st.subheader("The papers' own examples", anchor=False)
    _table(_worked_examples(), "Printed and computed figures for the papers' examples")


def _ask_for_graph() -> None:
    """Only a file will do: no sample is a standard graph."""
    label = "Load one to check the papers' tables, such as go_sub_6793.gra"
    file = st.file_uploader(plain(label), max_upload_size=UPLOAD_MEGABYTES, width=640)
    if file is None or st.session_state.get(_FILE_READ) == file.file_id:
        return
    try:
        with st.spinner(plain(f"Reading {file.name}…")):
            file.seek(0)
            set_loaded_graph(read_graph(file), file.name)
        st.session_state[_FILE_READ] = file.file_id
    except ReachlibError as error:
        st.error(plain(f"{file.name} was not loaded. {error}"))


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
    st.markdown(f"By its counts of nodes and edges, {plain(loaded.title)} is **{standard.name}**.")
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
