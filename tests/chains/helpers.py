"""Running the papers' methods by name, and checks that owe nothing to them."""

import networkx as nx
import numpy as np

from reachlib.algorithms.chains.covers import levels_of
from reachlib.algorithms.chains.pins import Pins
from reachlib.core.adjacency import NONE
from reachlib.core.trace import Trace
from tests.support import closure_matrix, dag_of, graph_from, spec


def cases(name):
    return {case["id"]: case for case in spec(name)["figures"] + spec(name)["counterexamples"]}


class Run:
    """One traced run of `cover_2008` or `cover_2009` on a case, read back in the papers' names."""

    def __init__(self, method, case, matchings=(), paths=()):
        self.graph = graph_from(case)
        self.dag = dag_of(self.graph)
        self.levels = levels_of(self.dag)
        self.trace = Trace()
        pairs = [pair for matching in matchings for pair in matching]
        pins = Pins(self.graph.nodes, pairs, paths) if pairs else None
        self.links = method(self.dag, self.levels, pins=pins, trace=self.trace)
        self.name = list(self.graph.nodes)
        for event in self.trace.of("virtual"):
            self.name.append(self.name[event.base] + "'")

    def names(self, nodes):
        return [self.name[node] for node in nodes]

    def rows(self):
        start, head = self.levels.rows
        return [self.names(row) for row in np.split(head, start[1:-1])]

    def matchings(self):
        return [
            [self.names([u, done.below[u]]) for u in graph.uppers if done.below[u] != NONE]
            for graph, done in zip(*map(self.trace.of, ["bipartite", "matched"]), strict=True)
        ]

    def virtual_parents(self):
        parents = {self.name[event.node]: [] for event in self.trace.of("virtual")}
        for event in self.trace.of("virtual_edge"):
            parents[self.name[event.virtual]].append(self.name[event.upper])
        return {virtual: sorted(uppers) for virtual, uppers in parents.items()}

    def chains(self):
        return [self.names(chain) for chain in chains_of(self.links)]


def chains_of(links):
    chains = [[head] for head in np.flatnonzero(links.above == NONE).tolist()]
    for chain in chains:
        while links.below[chain[-1]] != NONE:
            assert links.above[links.below[chain[-1]]] == chain[-1]
            chain.append(int(links.below[chain[-1]]))
    return chains


def is_cover(graph, pairs):
    """Whether these (upper, lower) ids are true reachabilities with no end used twice."""
    reaches = closure_matrix(graph)
    uppers, lowers = {upper for upper, _ in pairs}, {lower for _, lower in pairs}
    return len(uppers) == len(lowers) == len(pairs) and all(reaches[pair] for pair in pairs)


def assert_cover(graph, links):
    chains = chains_of(links)
    assert sorted(node for chain in chains for node in chain) == list(range(graph.num_nodes))
    assert is_cover(graph, [pair for chain in chains for pair in nx.utils.pairwise(chain)])


def matching_size(uppers, pairs):
    graph = nx.Graph((upper, ("lower", lower)) for upper, lower in pairs)
    graph.add_nodes_from(uppers)
    return len(nx.bipartite.hopcroft_karp_matching(graph, top_nodes=uppers)) // 2


def width_by_networkx(graph):
    closure = nx.transitive_closure_dag(nx.condensation(graph.to_networkx()))
    return len(closure) - matching_size(list(closure), closure.edges)
