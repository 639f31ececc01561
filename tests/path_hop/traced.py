"""A traced Path-Hop build, read back in node names."""

from fractions import Fraction

from reachlib.algorithms.path_hop import index
from reachlib.algorithms.path_hop.greedy import GreedyRules
from reachlib.core.adjacency import NONE
from reachlib.core.oracle import new_scratch
from reachlib.core.trace import Trace
from tests.support import dag_of


class TracedBuild:
    def __init__(self, graph, variant=2, rescan=True, longest_hop=1000):
        self.name, self.trace = graph.nodes, Trace()
        rules = GreedyRules(variant == 1, rescan, longest_hop)
        self.oracle = index.construct(dag_of(graph), rules, trace=self.trace)
        self.tree = self.trace.last("intervals").tree
        self.residual = self.pairs(*self.trace.last("residual").pairs)
        self.parent = self.by_name(None if up == NONE else self.name[up] for up in self.tree.parent)
        self.lout = self.label(self.oracle.labels.lout.tops)
        self.lin = self.label(self.oracle.labels.lin)
        self.entries = self.oracle.details["label entries"]
        self.leftovers = [self.names([e.tail, e.head]) for e in self.trace.of("leftover")]
        self.removed = [
            {"node": self.name[e.node], "entry": self.name[e.upper]}
            for e in self.trace.of("redundant")
        ]

    def names(self, nodes):
        return [self.name[node] for node in nodes]

    def numbered(self, numbers):
        return self.names(self.tree.node_at[number] for number in numbers)

    def by_name(self, values):
        return dict(zip(map(str, self.name), values, strict=True))

    def pairs(self, tails, heads):
        return sorted(self.names(pair) for pair in zip(tails, heads, strict=True))

    def label(self, lists):
        rows = (lists.head[a:b] for a, b in zip(lists.start, lists.start[1:], strict=False))
        return without_empty(self.by_name(sorted(self.numbered(row)) for row in rows))

    def rounds(self):
        found, candidates = [], []
        for event in self.trace.of("rated", "hop"):
            density = Fraction(event.score.gain, event.score.outs + event.score.ins)
            hop = {"hop": self.names([event.top, event.bottom]), "density": str(density)}
            if event.kind == "rated":
                candidates.append(((-density, event.top, event.bottom), hop))
                continue
            tails, heads, x_nodes, y_nodes = event.drawn
            sides = {"X": self.names(sorted(x_nodes)), "Y": self.names(sorted(y_nodes))}
            ranking = [entry for _, entry in sorted(candidates)]
            covered = self.pairs(tails, heads)
            found.append({**hop, **sides, "newly_covered": covered, "candidates_above_1": ranking})
            candidates = []
        return found

    def query(self, source, target):
        trace = Trace()
        ids = self.name.index(source), self.name.index(target)
        return index.reaches(self.oracle.labels, new_scratch(0), *ids, trace), trace

    def is_above(self, top, node):
        top, node = self.name.index(top), self.name.index(node)
        return self.tree.low[top] <= self.tree.post[node] <= self.tree.post[top]


def without_empty(mapping):
    return {key: value for key, value in mapping.items() if value}
