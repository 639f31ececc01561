"""What lies around one node: its descendants, its ancestors, and a small piece of the graph."""

from collections import deque
from collections.abc import Iterator
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from reachlib.core.adjacency import (
    NONE,
    Adjacency,
    Ints,
    edges_of,
    graph_size,
    node_count,
    reverse,
)
from reachlib.core.graph import Graph, adjacency_of, build_graph, names_of
from reachlib.core.kernel import kernel, run
from reachlib.core.names import Names


class Relatives(NamedTuple):
    """Nearest first, and without the node whose relatives they are."""

    nodes: Ints
    distances: Ints  # distances[i]: the edges on a shortest path between that node and nodes[i]


class Surroundings:
    """Answers questions about nodes, given by id, each in O(nodes + edges) time.

    >>> around = Surroundings(Graph.from_edges([("a", "b"), ("b", "c"), ("c", "d")]))
    >>> around.ancestors(2).nodes.tolist(), around.piece(2, 3).edges()
    ([1, 0], [('b', 'c'), ('c', 'd')])
    """

    def __init__(self, graph: Graph) -> None:
        self._names = names_of(graph)
        self._forward = adjacency_of(graph)
        self._work = graph_size(self._forward)

    @cached_property
    def _backward(self) -> Adjacency:
        return run(reverse, self._forward, work=self._work)

    def descendants(self, node: int) -> Relatives:
        """The other nodes that `node` reaches."""
        return run(breadth_first, self._forward, node, work=self._work)

    def ancestors(self, node: int) -> Relatives:
        """The other nodes that reach `node`."""
        return run(breadth_first, self._backward, node, work=self._work)

    def piece(self, node: int, size: int) -> Graph:
        """Up to `size` connected nodes around `node`, with every edge between them."""
        chosen = np.array(sorted(self._grow(node, size)), np.int32)
        start, head = self._forward
        successors = [head[start[tail] : start[tail + 1]] for tail in chosen]
        inside = [heads[np.isin(heads, chosen)] for heads in successors]
        tails = np.repeat(np.arange(len(chosen)), [len(heads) for heads in inside])
        heads = np.searchsorted(chosen, np.concatenate(inside))
        return build_graph(Names(self._names.names_of(chosen)), tails, heads)

    def _grow(self, node: int, size: int) -> set[int]:
        """Chosen nodes take turns to add one neighbour, so that a hub does not fill the piece."""
        chosen = {node}
        turns = deque([self._neighbours(node)])
        while turns and len(chosen) < size:
            offers = turns.popleft()
            new = next((other for other in offers if other not in chosen), None)
            if new is not None:
                chosen.add(new)
                turns += offers, self._neighbours(new)
        return chosen

    def _neighbours(self, node: int) -> Iterator[int]:
        """A successor, then a predecessor, and so on."""
        both_ways = self._forward, self._backward
        sides = [head[start[node] : start[node + 1]] for start, head in both_ways]
        return (int(other) for pair in zip_longest(*sides) for other in pair if other is not None)


@kernel
def breadth_first(graph: Adjacency, source: int) -> Relatives:
    distance = np.full(node_count(graph), NONE, np.int32)
    queue = np.empty(node_count(graph), np.int32)
    distance[source] = 0
    queue[0] = source
    taken = 0
    queued = 1
    while taken < queued:
        node = queue[taken]
        taken += 1
        for edge in edges_of(graph, node):
            if distance[graph.head[edge]] == NONE:
                distance[graph.head[edge]] = distance[node] + 1
                queue[queued] = graph.head[edge]
                queued += 1
    distances = np.empty(queued - 1, np.int32)
    for place in range(1, queued):
        distances[place - 1] = distance[queue[place]]
    return Relatives(queue[1:queued], distances)
