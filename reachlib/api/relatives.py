"""What lies around one node: its descendants, its ancestors, and a small piece of the graph."""

from collections import deque
from collections.abc import Hashable, Iterator
from functools import cached_property
from itertools import zip_longest
from typing import Any

import numpy as np

from reachlib.algorithms.distances import Relatives, breadth_first
from reachlib.core.adjacency import (
    Adjacency,
    Ints,
    graph_size,
    reverse,
)
from reachlib.core.graph import Graph, adjacency_of, as_graph, build_graph, names_of
from reachlib.core.kernel import job, run
from reachlib.core.names import Names

FEW_EDGES = 2  # that one new node may bring to a piece, while there is a choice
MOST_OFFERS = 64  # successors, and predecessors, of one node that a piece considers


def descendants(graph: Graph | Any, name: Hashable) -> list[Any]:
    """The other nodes that `name` reaches, nearest first.

    >>> descendants(Graph.from_edges([("b", "c"), ("a", "b")]), "a")
    ['b', 'c']
    """
    names = names_of(graph := as_graph(graph))
    return names.names_of(Surroundings(graph).descendants(names.id_of(name)).nodes)


def ancestors(graph: Graph | Any, name: Hashable) -> list[Any]:
    """The other nodes that reach `name`, nearest first."""
    names = names_of(graph := as_graph(graph))
    return names.names_of(Surroundings(graph).ancestors(names.id_of(name)).nodes)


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
    @job(passes=2)
    def _backward(self) -> Adjacency:
        return run(reverse, self._forward, work=self._work)

    @job(passes=1)
    def descendants(self, node: int) -> Relatives:
        """The other nodes that `node` reaches."""
        return run(breadth_first, self._forward, node, work=self._work)

    @job(passes=2)
    def ancestors(self, node: int) -> Relatives:
        """The other nodes that reach `node`."""
        return run(breadth_first, self._backward, node, work=self._work)

    def piece(self, node: int, size: int) -> Graph:
        """Up to `size` connected nodes around `node`, with every edge between them.

        The very nearest nodes of a dense graph make one large cycle, which a lesson would collapse
        into a single node. So nodes that keep the piece sparse and acyclic are taken first.
        """
        members = {node}
        self._grow(members, size, picky=True)
        self._grow(members, size, picky=False)
        return self._among(np.array(sorted(members), np.int32))

    def nearest(self, node: int, size: int) -> Graph:
        """Up to `size` nodes, `node` and its nearest relatives, with every edge between them."""
        nodes, distances = np.hstack([self.descendants(node), self.ancestors(node)])
        in_order = nodes[np.argsort(distances, kind="stable")][: 2 * size].tolist()
        return self._among(np.array(sorted([*dict.fromkeys([node, *in_order])][:size]), np.int32))

    def _among(self, chosen: Ints) -> Graph:
        start, head = self._forward
        successors = [head[start[tail] : start[tail + 1]] for tail in chosen]
        is_chosen = np.zeros(len(self._names), np.bool_)
        is_chosen[chosen] = True
        inside = [heads[is_chosen[heads]] for heads in successors]
        tails = np.repeat(np.arange(len(chosen)), [len(heads) for heads in inside])
        heads = np.searchsorted(chosen, np.concatenate(inside))
        return build_graph(Names(self._names.names_of(chosen)), tails, heads)

    def _grow(self, chosen: set[int], size: int, picky: bool) -> None:
        """Chosen nodes take turns to add one neighbour, so that a hub does not fill the piece."""
        turns = deque(map(self._neighbours, sorted(chosen)))
        while turns and len(chosen) < size:
            offers = turns.popleft()
            for new in offers:
                if new not in chosen and (not picky or self._keeps_it_simple(new, chosen)):
                    chosen.add(new)
                    turns += offers, self._neighbours(new)
                    break

    def _keeps_it_simple(self, node: int, chosen: set[int]) -> bool:
        """Whether `node` brings few edges, and all one way, so that they close no cycle."""
        links = [np.isin(side, list(chosen)).sum() for side in self._sides(node)]
        return min(links) == 0 and max(links) <= FEW_EDGES

    def _neighbours(self, node: int) -> Iterator[int]:
        """A successor, then a predecessor, and so on."""
        pairs = zip_longest(*(side[:MOST_OFFERS].tolist() for side in self._sides(node)))
        return (other for pair in pairs for other in pair if other is not None)

    def _sides(self, node: int) -> list[Ints]:
        both_ways = self._forward, self._backward
        return [head[start[node] : start[node + 1]] for start, head in both_ways]
