"""Seeded sets of query pairs: the same graph, kind, count and seed give the same pairs."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from reachlib.core.adjacency import Ints, graph_size, node_count
from reachlib.core.errors import OptionError
from reachlib.core.graph import Graph, condensation_of
from reachlib.core.kernel import run
from reachlib.core.oracle import new_scratch
from reachlib.core.order import topological_order
from reachlib.race.traversals import far_pairs, flood, levels_of

WORKLOADS = {
    "random": "any two nodes; on most graphs nearly all are unreachable",
    "reachable": "joined by a path, and far apart",
    "hard-negative": "unreachable, though they pass a topological filter",
    "mixed": "40% reachable, 30% refuted by the filter and 30% hard negatives",
}
# What each is called in a sentence.
PAIRS = {
    "random": "random pairs",
    "reachable": "reachable pairs",
    "hard-negative": "hard negatives",
    "mixed": "mixed pairs",
}

SEARCH_LIMIT = 50_000  # edges scanned from one source, so that a large graph gets many sources
SEARCH_BUDGET = 50_000_000  # edges scanned for all reachable pairs
FLOOD_BUDGET = 100_000_000  # nodes and edges passed for all hard negatives
MARKS = 64  # sources in one flood

Pairs = NDArray[np.int32]  # two rows: sources and targets
NO_PAIRS: Pairs = np.empty((2, 0), np.int32)


@dataclass(frozen=True)
class Workload:
    kind: str
    sources: Ints  # ids
    targets: Ints
    notes: list[str] = field(default_factory=list)  # what stands in for pairs that the graph lacks


def make_workload(graph: Graph, kind: str, count: int, seed: int) -> Workload:
    """`count` pairs of one of the `WORKLOADS`, in random order; none if the graph is empty.

    Pairs may repeat. Where the graph has no pair of the kind, the nearest kind stands in and a
    note says so.
    """
    check_workload(kind)
    if count < 0 or seed < 0:
        raise OptionError("The number of pairs and the seed cannot be negative.")
    if graph.num_nodes == 0 or count == 0:
        return Workload(kind, *NO_PAIRS)
    rng = np.random.default_rng(seed)
    if kind == "random":
        return Workload(kind, *rng.integers(graph.num_nodes, size=(2, count), dtype=np.int32))
    finder = _PairFinder(graph, rng)
    if kind == "mixed":  # the shares of Chen, Chen and Zhang 2022
        third = count * 3 // 10
        parts = [finder.reachable(count - 2 * third), finder.easy(third), finder.hard(third)]
    else:
        parts = [finder.reachable(count) if kind == "reachable" else finder.hard(count)]
    sources, targets = (finder.members(row) for row in rng.permutation(np.hstack(parts), axis=1))
    return Workload(kind, sources, targets, list(dict.fromkeys(finder.notes)))


def check_workload(kind: str) -> None:
    if kind not in WORKLOADS:
        raise OptionError(f"There is no workload {kind!r}; choose from {', '.join(WORKLOADS)}.")


class _PairFinder:
    """Finds pairs of components, since a pair on one cycle is no test of an index."""

    def __init__(self, graph: Graph, rng: np.random.Generator) -> None:
        self.rng = rng
        self.component, self.dag = condensation_of(graph)
        self.count = node_count(self.dag)
        self.size = graph_size(self.dag)
        self.starts = np.flatnonzero(np.diff(self.dag.start)).astype(np.int32)  # all but sinks
        self.scratch = new_scratch(self.count)
        self.notes: list[str] = []

    @cached_property
    def order(self) -> Ints:
        return run(topological_order, self.dag, work=self.size)

    @cached_property
    def level(self) -> Ints:
        """The topological filter: a node reaches only nodes of a higher level."""
        return run(levels_of, self.dag, self.order, work=self.size)

    def members(self, components: Ints) -> Ints:
        """A random node of each component."""
        if self.count == len(self.component):
            return np.ascontiguousarray(components, np.int32)
        sizes = np.bincount(self.component)
        places = (np.cumsum(sizes) - sizes)[components] + self.rng.integers(sizes[components])
        return np.argsort(self.component, kind="stable")[places].astype(np.int32)

    def reachable(self, count: int) -> Pairs:
        pairs = self._gather(count, lambda wanted: self._far(wanted, count, False))
        if pairs.shape[1] < count:
            pairs = self._gather(count, lambda wanted: self._far(wanted, count, True))
            if pairs.size:
                self.notes.append("No reachable pair lies far apart, so neighbours stand in.")
        if pairs.shape[1] < count:
            self.notes.append("No edge joins two components, so reachable pairs share a component.")
            pairs = np.tile(self.rng.choice(self.component, count), (2, 1))
        return pairs

    def easy(self, count: int) -> Pairs:
        """Unreachable pairs that the filter refutes."""
        if self.count == 1:
            self.notes.append("Every node reaches every other, so reachable pairs stand in.")
            return np.zeros((2, count), np.int32)
        first = self.rng.integers(self.count, size=count)
        pairs = np.array([first, (first + self.rng.integers(1, self.count, count)) % self.count])
        return np.where(self.level[pairs[0]] < self.level[pairs[1]], pairs[::-1], pairs)

    def hard(self, count: int) -> Pairs:
        """Unreachable pairs that the filter lets pass, from sources that have edges to search."""
        floods = max(1, min(FLOOD_BUDGET // self.size, count // MARKS))
        pairs = self._gather(count, lambda _: self._unreached(floods, -(-count // floods)))
        if pairs.shape[1] == count:
            return pairs
        if self.count > 1:
            self.notes.append(
                "No unreachable pair was found that passes the topological filter, "
                "so pairs that fail it stand in."
            )
        return self.easy(count)

    def _gather(self, count: int, find: Callable[[int], Pairs], rounds: int = 8) -> Pairs:
        """`count` pairs from a few rounds of `find`, repeated if need be; or none at all."""
        pairs = NO_PAIRS
        for _ in range(rounds if len(self.starts) else 0):
            if pairs.shape[1] < count:
                pairs = np.hstack([pairs, find(count - pairs.shape[1])])
            if not pairs.size:
                break
        return pairs[:, np.arange(count) % pairs.shape[1]] if pairs.size else NO_PAIRS

    def _far(self, wanted: int, count: int, allow_neighbours: bool) -> Pairs:
        # A small graph goes round its starts many times, to draw other targets.
        laps = max(1, min(wanted // len(self.starts), SEARCH_BUDGET // 10 // self.size))
        starts = np.tile(self.rng.permutation(self.starts), laps)
        draws = self.rng.random(wanted)
        rules = allow_neighbours, SEARCH_LIMIT, max(1, SEARCH_BUDGET // count)
        work = self.size + wanted
        return np.array(run(far_pairs, self.dag, self.scratch, starts, draws, *rules, work=work))

    def _unreached(self, floods: int, each: int) -> Pairs:
        """Up to `each` pairs from every flood."""
        by_level = np.argsort(self.level, kind="stable")
        above = np.cumsum(np.bincount(self.level))  # above[l]: where by_level passes level l
        bits = np.uint64(1) << np.arange(MARKS, dtype=np.uint64)
        found = []
        for _ in range(floods):
            origins = self.rng.choice(self.starts, MARKS)
            marks = np.zeros(self.count, np.uint64)
            np.bitwise_or.at(marks, origins, bits)
            run(flood, self.dag, self.order, marks, work=self.size * floods)
            tries = self.rng.integers(MARKS, size=4 * max(each, MARKS))
            sources = origins[tries]
            targets = by_level[self.rng.integers(above[self.level[sources]], self.count)]
            unreached = marks[targets] & bits[tries] == 0
            found.append(np.array([sources, targets], np.int32)[:, unreached][:, :each])
        return np.hstack(found)
