"""The groups of nodes that reach one another, and a cycle in each as evidence."""

import numpy as np

from reachlib.algorithms.rivals.search import search_tree
from reachlib.api.paths import path_in
from reachlib.core.adjacency import NONE, Adjacency, Ints, graph_size
from reachlib.core.graph import Graph, condensation_of, edge_ids, names_of
from reachlib.core.kernel import job, run
from reachlib.core.names import Names


class CyclicGroups:
    """The components of more than one node, the largest first. O(nodes + edges), but for a sort.

    >>> groups = CyclicGroups(Graph.from_edges([("a", "b"), ("b", "c"), ("c", "b")]))
    >>> groups.graph(0).nodes, groups.cycle(0)
    (['b', 'c'], [1, 2, 1])
    """

    def __init__(self, graph: Graph) -> None:
        self._names = names_of(graph)
        component = condensation_of(graph).component
        tails, heads = edge_ids(graph)
        self.self_loops: Ints = tails[tails == heads]
        sizes = np.bincount(component)
        cyclic = np.flatnonzero(sizes > 1)
        cyclic = cyclic[np.argsort(-sizes[cyclic], kind="stable")]
        number = np.full(len(sizes), NONE)
        number[cyclic] = np.arange(len(cyclic))
        group = number[component]
        self.sizes = sizes[cyclic]

        # One graph of all the groups, in which each has a run of ids and a run of edges.
        members = np.flatnonzero(group != NONE)
        self._members = members[np.argsort(group[members], kind="stable")]
        self._first = np.append(0, np.cumsum(self.sizes))
        place = np.zeros(len(group), np.int32)
        place[self._members] = np.arange(len(members))
        is_inside = (group[tails] != NONE) & (group[tails] == group[heads]) & (tails != heads)
        tails, heads = place[tails[is_inside]], place[heads[is_inside]]
        self._head = heads[np.argsort(tails, kind="stable")]
        self._start = np.append(0, np.cumsum(np.bincount(tails, minlength=len(members))))
        self.edge_counts = np.diff(self._start[self._first])  # self-loops aside

    def __len__(self) -> int:
        return len(self.sizes)

    def members(self, group: int) -> Ints:
        return self._members[self._first[group] : self._first[group + 1]].astype(np.int32)

    def graph(self, group: int) -> Graph:
        """The group alone, without self-loops."""
        return Graph(Names(self._names.names_of(self.members(group))), self._edges(group))

    @job(passes=1)
    def cycle(self, group: int) -> list[int]:
        """A shortest cycle through the group's first node, which stands at both ends."""
        start, head = self._edges(group)
        # Edges into the first node go to a copy of it instead, so that a search can arrive there.
        copy = len(start) - 1
        opened = Adjacency(np.append(start, start[-1:]), np.where(head == 0, np.int32(copy), head))
        path = path_in(run(search_tree, opened, 0, copy, work=graph_size(opened)), copy)
        assert path is not None
        return self.members(group)[[*path[:-1], 0]].tolist()

    def _edges(self, group: int) -> Adjacency:
        first, end = self._first[group : group + 2]
        start = self._start[first : end + 1]
        head = self._head[start[0] : start[-1]] - first
        return Adjacency((start - start[0]).astype(np.int32), head.astype(np.int32))
