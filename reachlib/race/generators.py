"""Seeded random graphs of the families that the papers measure on."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from reachlib.core.errors import OptionError
from reachlib.core.graph import Graph
from reachlib.core.limits import check_graph_size

Ends = tuple[NDArray[Any], NDArray[Any]]  # tails and heads

POWER_LAW = 2.5  # Chen, Chen and Zhang 2022 vary the exponent from 2.2 to 2.8
LANES = 32  # the branches of a history that are open at a time
MAIN_SHARE = 0.1  # of its commits are made on the main branch
BRANCH_LENGTH = 40  # the mean number of commits on any other
DSG_LEVELS = 8
DSG_GROWTH = 1.5  # from level to level: this gives the printed 31,525 nodes from 640 roots
DSRG_CHILDREN = 6  # at most
PER_NODE = "edges a node"
PER_CENT = "% of all possible edges"


def _distinct_pairs(rng: Generator, nodes: int, edges: int, possible: int) -> Ends:
    """Pair k joins node k mod n to the node k div n + 1 places on, round a ring.

    The first n(n-1)/2 numbers name each unordered pair once, and n(n-1) each ordered pair.
    """
    numbers = rng.choice(possible, min(edges, possible), replace=False, shuffle=False)
    steps, first = np.divmod(numbers, nodes)
    return first, (first + steps + 1) % nodes


def _forward(first: NDArray[Any], second: NDArray[Any]) -> Ends:
    differ = first != second
    return np.minimum(first, second)[differ], np.maximum(first, second)[differ]


def _random_dag(rng: Generator, nodes: int, edges: int) -> Ends:
    return _forward(*_distinct_pairs(rng, nodes, edges, math.comb(nodes, 2)))


def _erdos_renyi(rng: Generator, nodes: int, edges: int) -> Ends:
    return _distinct_pairs(rng, nodes, edges, nodes * (nodes - 1))


def _scale_free(rng: Generator, nodes: int, edges: int) -> Ends:
    weight = rng.permutation(np.arange(1, nodes + 1) ** (-1 / (POWER_LAW - 1)))
    return _forward(*rng.choice(nodes, (2, edges), p=weight / weight.sum()))


def _layered(rng: Generator, nodes: int, edges: int) -> Ends:
    width = math.isqrt(nodes)
    tails = rng.integers((nodes - 1) // width * width, size=edges)  # all but the last layer
    next_layer = (tails // width + 1) * width
    return tails, rng.integers(next_layer, np.minimum(next_layer + width, nodes))


def _tree_plus(rng: Generator, nodes: int, edges: int) -> Ends:
    children = np.arange(1, nodes)
    tails, heads = _random_dag(rng, nodes, max(0, edges - len(children)))
    return np.concatenate([rng.integers(children), tails]), np.concatenate([children, heads])


def _history(rng: Generator, nodes: int, edges: int) -> Ends:
    """Commits point at their parents. Each is made in a *lane*; lane 0 is the main branch.

    A commit follows the latest of its lane, or starts a new branch there from the main one. A
    merge adds the latest commit of another lane as a parent. A branch that ends unmerged stays so.
    """
    commits = np.arange(nodes)
    lane = np.where(rng.random(nodes) < MAIN_SHARE, 0, rng.integers(1, LANES, nodes))
    by_lane = np.sort(lane * nodes + commits)

    def latest(lanes: NDArray[Any], before: NDArray[Any]) -> NDArray[Any]:
        """The first commit of all stands in where a lane has none yet."""
        place = np.searchsorted(by_lane, lanes * nodes + before) - 1
        found = by_lane[place] - lanes * nodes
        return np.where((found >= 0) & (found < before), found, 0)

    follows = np.where(rng.random(nodes) < 1 / BRANCH_LENGTH, 0, lane)
    merges = rng.integers(1, nodes, max(0, edges - nodes + 1))
    other = (lane[merges] + rng.integers(1, LANES, len(merges))) % LANES
    tails = np.concatenate([commits[1:], merges])
    return tails, latest(np.concatenate([follows[1:], other]), tails)


def _dsg(rng: Generator, nodes: int, edges: int) -> Ends:
    """Chen and Chen 2008 give only counts. Here a node's parents stand side by side above it."""
    shares = np.cumsum(DSG_GROWTH ** np.arange(DSG_LEVELS))
    start = np.unique([0, 1 if nodes < shares[-1] else 0, *np.rint(shares / shares[-1] * nodes)])
    start = start.astype(np.int64)
    size, numbers = np.diff(start), np.arange(edges)
    heads = size[0] + numbers * (nodes - size[0]) // max(1, edges)
    turn = numbers - np.searchsorted(heads, heads)  # which of its head's edges this is
    above = np.searchsorted(start, heads, side="right") - 2
    place = (heads - start[above + 1]) * size[above] // size[above + 1]
    return start[above] + (place + turn) % size[above], heads


def _dsrg(rng: Generator, nodes: int, edges: int) -> Ends:
    """The tree grows breadth first, and the other edges follow that order, so make no cycle."""
    counts = rng.integers(DSRG_CHILDREN + 1, size=nodes)
    children = np.arange(1, nodes)
    # A node that would end the tree too soon gets one child.
    spare = np.minimum.accumulate(np.minimum(np.cumsum(counts - 1), 0))
    parents = np.searchsorted(np.cumsum(counts) - spare, children)
    tails, heads = _random_dag(rng, nodes, max(0, edges - len(children)))
    return np.concatenate([parents, tails]), np.concatenate([children, heads])


@dataclass(frozen=True)
class Family:
    title: str
    about: str
    draw: Callable[[Generator, int, int], Ends]  # (rng, nodes, edges)
    nodes: int = 10_000  # the default size
    density: float = 2.0  # the default density
    unit: str = PER_NODE  # of density


# fmt: off
FAMILIES = {
    "random-dag": Family(
        "Random DAG", "Uniformly random edges, all along one hidden order.", _random_dag),
    "erdos-renyi": Family(
        "Erdős–Rényi", "Uniformly random edges in any direction, so with cycles.", _erdos_renyi),
    "scale-free": Family(
        "Scale-free", "A DAG with a few hubs: its degrees follow a power law.", _scale_free),
    "layered": Family(
        "Layered", "√n layers of √n nodes, with edges from each layer to the next.", _layered),
    "tree-plus": Family(
        "Tree plus extra edges", "A random tree, and random edges that make no cycle.",
        _tree_plus, density=1.2),
    "history": Family(
        "Commit history", "Long branches that fork and merge; each commit points at its parents.",
        _history, density=1.3),
    "dsg": Family(
        "DSG", "The systematic DAG of Chen and Chen 2008: eight levels, each half as large again.",
        _dsg, nodes=31_525, density=2.2771),
    "dsrg": Family(
        "DSRG", "The semi-random DAG of Chen and Chen 2008: a tree with up to six children a node, "
        "and random edges.", _dsrg, nodes=20_000, density=1.5),
    "dense": Family(
        "Dense DAG", "A fixed share of all the edges that a DAG can have.",
        _random_dag, nodes=1_000, density=25.0, unit=PER_CENT),
}
# fmt: on


def family_named(name: str) -> Family:
    if name not in FAMILIES:
        raise OptionError(f"There is no generator {name!r}; choose from {', '.join(FAMILIES)}.")
    return FAMILIES[name]


@dataclass(frozen=True)
class Recipe:
    """A graph that is yet to be generated. Bad values are refused here, before any work."""

    family: str
    nodes: int
    density: float  # in the family's unit

    def __post_init__(self) -> None:
        unit = family_named(self.family).unit
        if self.nodes < 2:
            raise OptionError(f"A generated graph needs at least 2 nodes, not {self.nodes}.")
        most = 100 if unit == PER_CENT else self.nodes
        if not 0 <= self.density <= most:
            raise OptionError(f"The density must be from 0 to {most:,} ({unit}).")
        check_graph_size(self.nodes, 0)
        check_graph_size(self.nodes, self.edges)

    @property
    def edges(self) -> int:
        """How many are drawn. An edge that is drawn twice counts once in the graph."""
        if FAMILIES[self.family].unit == PER_CENT:
            return round(math.comb(self.nodes, 2) * self.density / 100)
        return round(self.nodes * self.density)

    @property
    def title(self) -> str:
        family = FAMILIES[self.family]
        density = f"{self.density:g} {family.unit}".replace(" %", "%")
        return f"{family.title}, {self.nodes:,} nodes, {density}"

    def generate(self, seed: int) -> Graph:
        """The ids are shuffled, so that they give away no topological order."""
        rng = np.random.default_rng([seed, 1])  # apart from the stream of a workload's seed
        tails, heads = FAMILIES[self.family].draw(rng, self.nodes, self.edges)
        shuffled = rng.permutation(self.nodes).astype(np.int32)
        return Graph.from_arrays(shuffled[tails], shuffled[heads], self.nodes)
