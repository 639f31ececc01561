"""Paths: the evidence behind a yes."""

from collections.abc import Hashable
from typing import Any

from reachlib.algorithms.rivals.search import SearchTree, search_tree
from reachlib.core.adjacency import NONE, graph_size
from reachlib.core.graph import Graph, adjacency_of, as_graph, names_of
from reachlib.core.kernel import job, run


@job(passes=1)
def find_path(graph: Graph | Any, source: Hashable, target: Hashable) -> list[Any] | None:
    """The names along a shortest path from `source` to `target`, or None if there is no path.

    >>> find_path(Graph.from_edges([("a", "b"), ("b", "c")]), "a", "c")
    ['a', 'b', 'c']
    """
    graph = as_graph(graph)
    names, adjacency = names_of(graph), adjacency_of(graph)
    first, last = names.id_of(source), names.id_of(target)
    path = path_in(run(search_tree, adjacency, first, last, work=graph_size(adjacency)), last)
    return None if path is None else names.names_of(path)


def path_in(tree: SearchTree, target: int) -> list[int] | None:
    """The ids from the root of a search tree down to `target`, if the search met it."""
    came_from = tree.came_from.data  # which yields plain integers, far sooner than an array
    if came_from[target] == NONE:
        return None
    path, node = [target], target
    while came_from[node] != node:
        path.append(node := came_from[node])
    return path[::-1]
