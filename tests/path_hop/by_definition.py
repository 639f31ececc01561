"""Path-Hop straight from its definitions, with sets and fractions: slow, and easy to believe."""

from fractions import Fraction
from itertools import product

import networkx as nx


class ByDefinition:
    def __init__(self, graph):
        dag, self.place = graph.to_networkx(), graph.nodes.index
        above = {node: nx.ancestors(dag, node) for node in dag}
        self.parent = {
            node: max(dag.pred[node], key=lambda w: (len(above[w]), self.place(w)), default=None)
            for node in dag
        }
        self.residual = {
            (u, v)
            for v, parent in self.parent.items()
            for u in above[v]
            if u != parent and u not in above[parent]
        }
        self.pred = {node: {u for u, v in self.residual if v == node} for node in dag}
        self.succ = {node: {v for u, v in self.residual if u == node} for node in dag}
        hops = [(x, y) for y in dag if self.succ[y] for x in self.path_up(y)]
        self.hops = sorted(hops, key=lambda hop: [self.place(node) for node in hop])

    def path_up(self, node):
        while node is not None:
            yield node
            node = self.parent[node]

    def gains(self, x, y, uncovered):
        return uncovered & set(product(self.pred[x] | {x, y}, self.succ[y] | {x}))

    def state(self, x, y, uncovered, variant):
        """The density, the pairs, X and Y."""
        pairs = self.gains(x, y, uncovered)
        tails, heads = {u for u, _ in pairs} - {x, y}, {v for _, v in pairs} - {x}
        states = [(0, pairs, tails, heads)]
        while tails or heads:
            states.append((Fraction(len(pairs), len(tails) + len(heads)), pairs, tails, heads))
            if variant == 2:
                break
            ranks = {
                node: (sum(node in pair for pair in pairs), node in heads, self.place(node))
                for node in tails | heads
            }
            weakest = min(ranks, key=ranks.get)
            pairs = {pair for pair in pairs if weakest not in pair}
            tails, heads = tails - {weakest}, heads - {weakest}
        return max(states, key=lambda state: state[0])

    def labels(self, variant):
        uncovered, lout, lin = set(self.residual), set(), set()
        while uncovered:
            states = {hop: self.state(*hop, uncovered, variant) for hop in self.hops}
            x, y = max(states, key=lambda hop: states[hop][0])
            density, pairs, tails, heads = states[x, y]
            if density <= 1:
                break
            lout |= {(u, x) for u in tails}
            lin |= {(v, y) for v in heads}
            uncovered -= pairs
        return lout, self.without_redundant(lin | {(v, u) for u, v in uncovered})

    def literal_entries(self):
        """If every hop were charged for, and written to, all of Pred(x) and Succ(y)."""
        uncovered, lout, lin = set(self.residual), set(), set()

        def density(hop):
            cost = len(self.pred[hop[0]]) + len(self.succ[hop[1]])
            return Fraction(len(self.gains(*hop, uncovered)), cost)

        while uncovered:
            x, y = max(self.hops, key=density)
            lout |= {(u, x) for u in self.pred[x]}
            lin |= {(v, y) for v in self.succ[y]}
            uncovered -= self.gains(x, y, uncovered)
        return len(lout) + len(self.without_redundant(lin))

    def without_redundant(self, lin):
        return lin - {(v, upper) for v, lower in lin for upper in self.path_up(self.parent[lower])}


def greedy_two_hop_entries(graph):
    """Cohen's greedy is variant 1 with no tree, run until every pair is covered."""
    model, dag = ByDefinition(graph), graph.to_networkx()
    model.pred = {node: nx.ancestors(dag, node) for node in dag}
    model.succ = {node: nx.descendants(dag, node) for node in dag}
    uncovered, entries = {(u, v) for u in dag for v in model.succ[u]}, set()
    while uncovered:
        states = {centre: model.state(centre, centre, uncovered, 1) for centre in dag}
        centre = max(states, key=lambda node: states[node][0])
        _, pairs, tails, heads = states[centre]
        entries |= {(node, centre) for node in tails | heads}
        uncovered -= pairs
    return len(entries)
