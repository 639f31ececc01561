"""The tab Shape."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from reachlib.api.shape import FIGURES, basic_figures
from reachlib.lessons.kit.words import counted
from reachlib.ui.explore import tasks
from reachlib.ui.explore.work import a_moment, on_request
from reachlib.ui.session import LoadedGraph

# figure -> its button, its task, and the way from the task's result to the figure
COSTLY: dict[str, tuple[str, Callable[..., Any], Callable[[Any], int]]] = {
    "width": ("Find the width", tasks.find_chains, lambda chains: chains.width),
    "redundant_edges": ("Find redundant edges", tasks.find_reduction, lambda r: r.redundant),
    "reachable_pairs": ("Count reachable pairs", tasks.count_pairs, int),
}
ROW = 4


def show_figures(loaded: LoadedGraph) -> None:
    with a_moment():
        figures = loaded.remember(basic_figures)
    st.write(_about_cycles(figures))
    has_cycles = figures["cyclic_components"] > 0
    middle = ["components", "condensed_edges"] if has_cycles else ["sources", "sinks"]
    names = ["nodes", "edges", *middle, "height", *COSTLY]
    cells = [cell for _ in range(len(names) // ROW) for cell in st.columns(ROW, border=True)]
    for name, cell in zip(names, cells, strict=True):
        label, meaning = FIGURES[name]
        if not has_cycles:
            meaning = meaning.replace(" between components", "").replace("component", "node")
        with cell, st.container(gap="xxsmall"):
            value = figures[name] if name in figures else _costly(loaded, name)
            if value is not None:
                st.metric(label, f"{value:,}")
            st.caption(f"{meaning.capitalize()}.")


def _costly(loaded: LoadedGraph, name: str) -> int | None:
    label, task, figure_in = COSTLY[name]
    result = on_request(loaded, task, label)
    return None if result is None else figure_in(result)


def _about_cycles(figures: dict[str, int]) -> str:
    loops, groups = figures["self_loops"], figures["cyclic_components"]
    if groups == 0 and loops == 0:
        return "This graph has **no cycles**: it is a DAG, a directed acyclic graph."
    if groups == 0:
        return (
            f"This graph has **no cycles but {counted(loops, 'self-loop')}**. A self-loop changes "
            "no answer, because every node reaches itself."
        )
    largest = f"{figures['largest_component']:,} nodes"
    where = f"one group of {largest}"
    if groups > 1:
        where = f"{groups:,} groups, the largest of {largest}"
    also = f" It also has {counted(loops, 'self-loop')}." if loops else ""
    return (
        f"This graph has **cycles**, in {where}. The nodes of such a group all reach one another, "
        "so it is *collapsed* into a single node, a *component*. Each other node is a component "
        f"by itself.{also}"
    )
