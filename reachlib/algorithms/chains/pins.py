"""Pinned choices. A level can have many maximum matchings, and the choice changes the chain count.

Pins are for small graphs: a run with pins is interpreted.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from reachlib.algorithms.chains.links import Links, link
from reachlib.algorithms.chains.matching import Bipartite, MatchingSpace, hopcroft_karp
from reachlib.algorithms.chains.network import START, CombinedGraph
from reachlib.algorithms.chains.tower import Tower
from reachlib.core.adjacency import NONE, Ints
from reachlib.core.errors import OptionError
from reachlib.core.trace import Trace

PRIMES = {"'": 1, "′": 1, "’": 1, "″": 2, "‴": 3, "⁗": 4}


class Pins:
    """Pairs that the matchings must hold, and paths that the 2009 resolution must take.

    Nodes go by `names`; x' is the virtual node of x, and x'' that of x'. What is not pinned is
    chosen as usual, and the whole must still be maximum.
    """

    def __init__(
        self,
        names: Sequence[str],
        pairs: Iterable[Sequence[str]] = (),
        paths: Iterable[Sequence[str]] = (),
    ) -> None:
        self._ids = {name: node for node, name in enumerate(names)}
        self._pairs = [(upper, lower) for upper, lower in pairs]
        self._paths = [list(path) for path in paths]
        self._tower: Tower

    def check(self, level: Ints) -> None:
        """Refuse a pair that is not a real node with a node of the level below it."""
        for upper, lower in self._pairs:
            (top, raised), (bottom, copies) = self._read(upper), self._read(lower)
            if raised or level[top] != level[bottom] + copies + 1:
                problem = "a pair is a real node and a node on the level just below it"
                raise OptionError(f"{upper}–{lower} cannot be pinned: {problem}.")

    def match(
        self, tower: Tower, level: int, uppers: Ints, space: MatchingSpace, trace: Trace | None
    ) -> None:
        """Find a maximum matching of B(level) that holds the pairs pinned on that level."""
        self._tower = tower
        pinned = []
        for upper_name, lower_name in self._pairs:
            upper = self._read(upper_name)[0]
            if tower.level[upper] != level:
                continue
            options = tower.down.lower[tower.down.first[upper] : tower.down.last[upper]]
            lower = next((node for node in options if self._is(node, lower_name)), NONE)
            refusal = f"{upper_name}–{lower_name} cannot be pinned"
            if lower == NONE:
                raise OptionError(f"{refusal}: no such edge joins levels {level} and {level - 1}.")
            if tower.links.below[upper] != NONE or tower.links.above[lower] != NONE:
                raise OptionError(f"{refusal}: one of the two is in another pinned pair.")
            link(tower.links, upper, lower)
            pinned.append(upper)
        if pinned and trace is not None:
            trace("pinned", uppers=pinned, lowers=tower.links.below[pinned])
        if not _completes(tower.down, uppers, pinned, tower.links, space, trace):
            raise OptionError(f"No maximum matching of level {level} holds the pinned pairs.")

    def route(
        self,
        network: CombinedGraph,
        split: Bipartite,
        exits: Ints,
        flow: Links,
        space: MatchingSpace,
    ) -> None:
        """Find a maximum flow that takes the pinned paths which start in this network."""
        starts = [spot for spot in exits.tolist() if network.role[spot] == START]
        pinned: list[int] = []
        for path in self._paths:
            for start in starts:
                if self._is(network.node[start], path[0]):
                    spots = self._follow(network, start, path)
                    if set(spots) & set(pinned):
                        raise OptionError("The pinned paths are not disjoint.")
                    for spot, following in pairwise(spots):
                        link(flow, spot, following)
                    pinned += spots
        if not _completes(split, exits, pinned, flow, space, None):
            raise OptionError("No maximum set of disjoint paths holds the pinned paths.")

    def _follow(self, network: CombinedGraph, start: int, path: list[str]) -> list[int]:
        spots = [start]
        for name in path[1:]:
            first, last = network.graph.start[spots[-1] : spots[-1] + 2]
            options = network.graph.head[first:last].tolist()
            spots += [spot for spot in options if self._is(network.node[spot], name)][:1]
        if not len(set(spots)) == len(spots) == len(path) or not network.is_end[spots[-1]]:
            raise OptionError(f"{', '.join(path)} is not a path from a start to an end.")
        return spots

    def _is(self, node: int, name: str) -> bool:
        copies = 0
        while node != self._tower.origin[node]:
            node = self._tower.base[node]
            copies += 1
        return (node, copies) == self._read(name)

    def _read(self, name: str) -> tuple[int, int]:
        """The origin that a name stands for, and how many levels above it."""
        stem, copies = name, 0
        while stem not in self._ids:
            if stem[-1:] not in PRIMES:
                raise OptionError(f"{name!r} cannot be pinned: the graph has no such node.")
            stem, copies = stem[:-1], copies + PRIMES[stem[-1]]
        return self._ids[stem], copies


def _completes(
    graph: Bipartite,
    uppers: Ints,
    pinned: list[int],
    links: Links,
    space: MatchingSpace,
    trace: Trace | None,
) -> bool:
    """Match the others while the pinned nodes have no edges to move along. Is that maximum?"""
    last = graph.last.copy()
    last[pinned] = graph.first[pinned]
    hopcroft_karp(Bipartite(graph.first, last, graph.lower), uppers, links, space, trace)
    return hopcroft_karp(graph, uppers, links, space) == 0
