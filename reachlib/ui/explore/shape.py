"""The tab Shape."""

from collections.abc import Callable
from typing import Any

import numpy as np
import streamlit as st

from reachlib.api.cycles import CyclicGroups
from reachlib.api.reduction import reduce_graph
from reachlib.api.shape import FIGURES, basic_figures, level_widths
from reachlib.core.graph import Graph, condensation_of, names_of
from reachlib.core.names import Names
from reachlib.lessons.inside.overview import profile
from reachlib.lessons.kit.panels import key_of
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.words import counted, printable
from reachlib.ui.component import show_picture
from reachlib.ui.explore import tasks
from reachlib.ui.explore.charts import column_chart
from reachlib.ui.explore.cycles import show_cycles
from reachlib.ui.explore.work import a_moment, on_request
from reachlib.ui.payload import picture_of
from reachlib.ui.session import LoadedGraph

# figure -> its button, its task, and the way from the task's result to the figure
COSTLY: dict[str, tuple[str, Callable[..., Any], Callable[[Any], int]]] = {
    "width": ("Find the width", tasks.find_chains, lambda chains: chains.width),
    "redundant_edges": ("Find redundant edges", tasks.find_reduction, lambda r: r.redundant),
    "reachable_pairs": ("Count reachable pairs", tasks.count_pairs, int),
}
MOST_NODES = 400  # in a drawing
MOST_EDGES = 500
HEIGHT = 410
LEGEND = {"node:loose": "on a cycle"}


def show_shape(loaded: LoadedGraph) -> None:
    with a_moment():
        figures = loaded.remember(basic_figures)
    pictures, numbers = st.columns([5, 2])
    with numbers:
        _show_figures(loaded, figures)
    with pictures:
        st.write(_about_cycles(figures))
        _show_pictures(loaded, figures)


def _show_pictures(loaded: LoadedGraph, figures: dict[str, int]) -> None:
    """What comes first is a graph small enough to read, or else its cycles."""
    views: dict[str, Callable[[LoadedGraph, int], None]] = {}
    if figures["nodes"] <= MOST_NODES and loaded.remember(_whole_picture) is not None:
        views["The graph"] = _draw_graph
    if figures["cyclic_components"] or figures["self_loops"]:
        views["Its cycles"] = show_cycles
    views["Its levels"] = _draw_levels
    first = next(view for view in views if view != "Its cycles" or figures["cyclic_components"])
    view = first
    if len(views) > 1:
        view = st.segmented_control(
            "Picture",
            list(views),
            default=first,
            required=True,
            key=f"{loaded.key} picture",
            label_visibility="collapsed",
        )
    views[view](loaded, HEIGHT)


def _draw_graph(loaded: LoadedGraph, height: int) -> None:
    if (picture := loaded.remember(_whole_picture)) is not None:
        show_picture(picture, "whole", height)


def _whole_picture(graph: Graph) -> Picture | None:
    """With too many edges to follow, only those that reachability needs; or else nothing."""
    if graph.num_edges > MOST_EDGES:
        return _skeleton(graph)
    picture, groups = picture_of(graph, "", LEGEND), CyclicGroups(graph)
    for group in range(len(groups)):
        picture.mark(groups.members(group).tolist(), "loose")
    picture.mark(groups.self_loops.tolist(), "loose")
    return picture


def _skeleton(graph: Graph) -> Picture | None:
    component, dag = condensation_of(graph)
    sizes, firsts = np.bincount(component), np.unique(component, return_index=True)[1]
    reduced = reduce_graph(Graph(Names(range(len(sizes))), dag)).graph
    if reduced.num_edges > MOST_EDGES:
        return None
    title = "With cycles collapsed, and redundant edges left out"
    picture = picture_of(reduced, title, {"node:loose": "a group on cycles, collapsed"})
    for node, name in enumerate(names_of(graph).names_of(firsts)):
        label = printable(name) + f" +{sizes[node] - 1}" * int(sizes[node] > 1)
        picture.nodes[key_of(node)] = label, "loose" if sizes[node] > 1 else "plain", "", ""
    return picture


def _draw_levels(loaded: LoadedGraph, height: int) -> None:
    with a_moment():
        widths = loaded.remember(level_widths)
    title = f"{counted(len(widths), 'level')}; the widest has {counted(int(widths.max()), 'node')}"
    st.altair_chart(column_chart(profile(title, widths), height - 50), alt=title)
    st.caption(
        "A node's *level* is the number of edges on the longest path from it, so every edge leads "
        "to a lower level. No node reaches another on its own level. A component counts as one."
    )


def _show_figures(loaded: LoadedGraph, figures: dict[str, int]) -> None:
    has_cycles = figures["cyclic_components"] > 0
    middle = ["components", "condensed_edges"] if has_cycles else ["sources", "sinks"]
    names = ["nodes", "edges", *middle, "height", *COSTLY]
    cells = [cell for _ in range(len(names) // 2) for cell in st.columns(2)]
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
