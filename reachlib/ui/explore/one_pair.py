"""The tab Does A reach B?"""

from itertools import pairwise
from typing import Any

import streamlit as st

from reachlib.api.paths import find_path
from reachlib.api.relatives import Surroundings
from reachlib.core.graph import Graph, names_of
from reachlib.lessons.kit.picture import EdgeRole, NodeRole
from reachlib.lessons.kit.words import counted
from reachlib.ui.component import show_graph
from reachlib.ui.explore.picker import bold, pick_node, suggested_pair
from reachlib.ui.explore.routes import draw_route
from reachlib.ui.explore.saving import offer_table
from reachlib.ui.explore.work import a_moment
from reachlib.ui.session import LoadedGraph

MOST_DRAWN_WHOLE = 30  # of a larger graph, only the path is drawn
PATH_LEGEND = {"node:yes": "on the path", "edge:yes": "a shortest path"}


def show_one_pair(loaded: LoadedGraph) -> None:
    question, picture = st.columns([2, 3], gap="large")
    with question:
        with a_moment():
            first, second = loaded.remember(suggested_pair)
        source, target = pick_node(loaded, "A", first), pick_node(loaded, "B", second)
        if source is None or target is None:
            return
        with a_moment():
            path = find_path(loaded.graph, *names_of(loaded.graph).names_of([source, target]))
            if path is None:
                reached = loaded.remember(Surroundings).descendants(source).nodes
        if path is None:
            st.warning(_why_not(loaded, source, target, len(reached)))
        else:
            st.success(_how(loaded, source, target, len(path) - 1))
            offer_table(loaded, "path", ["step", "node"], lambda: enumerate(path))
    with picture:
        is_small = loaded.graph.num_nodes <= MOST_DRAWN_WHOLE
        if path is not None and is_small:
            _draw_path(loaded.graph, path)
        elif path is not None:
            draw_route(path, "path_alone", "yes", PATH_LEGEND)
        elif is_small:
            _draw_reach(loaded.graph, [source, *reached.tolist()], target)


def _how(loaded: LoadedGraph, source: int, target: int, length: int) -> str:
    if length == 0:
        return f"Yes: every node reaches itself, and so does {bold(loaded, source)}."
    pair = f"{bold(loaded, source)} reaches {bold(loaded, target)}"
    return f"Yes: {pair}. A shortest path has {counted(length, 'edge')}."


def _why_not(loaded: LoadedGraph, source: int, target: int, reached: int) -> str:
    a, b = bold(loaded, source), bold(loaded, target)
    reason = f"No: {a} reaches {counted(reached, 'other node')}, but not {b}."
    if reached == 0:
        reason = f"No: {a} has no edge to any other node, so it cannot reach {b}."
    if source in loaded.remember(Surroundings).descendants(target).nodes:
        return f"{reason} The other way round there is a path."
    return f"{reason} Nor is there a path the other way round."


def _draw_path(graph: Graph, path: list[Any]) -> None:
    nodes: dict[Any, NodeRole] = dict.fromkeys(path, "yes")
    edges: dict[Any, EdgeRole] = dict.fromkeys(pairwise(path), "yes")
    show_graph(graph, "one_pair", nodes=nodes, edges=edges, legend=PATH_LEGEND, height=440)


def _draw_reach(graph: Graph, reached: list[int], target: int) -> None:
    nodes: dict[Any, NodeRole] = {graph.nodes[node]: "active" for node in reached}
    edges: dict[Any, EdgeRole] = {edge: "active" for edge in graph.edges() if edge[0] in nodes}
    nodes[graph.nodes[target]] = "no"
    legend = {"node:active": "A and all that it reaches", "node:no": "B"}
    show_graph(graph, "one_pair", nodes=nodes, edges=edges, legend=legend, height=440)
