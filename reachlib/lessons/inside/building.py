"""Building an index to look inside. It runs as a job, and its result is pickled."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from reachlib.algorithms.auto import hubs, subtrees, sweep
from reachlib.algorithms.chains import sequences
from reachlib.algorithms.path_hop import index as path_hop
from reachlib.algorithms.rivals import bfl, closure, dominance, search, two_hop_query
from reachlib.algorithms.rivals.tree_cover import index as tree_cover
from reachlib.core.adjacency import NONE
from reachlib.core.graph import Graph
from reachlib.core.kernel import job
from reachlib.core.oracle import Oracle
from reachlib.jobs.running import report
from reachlib.lessons.inside.auto import ClosureLens, SubtreesLens, SweepLens
from reachlib.lessons.inside.chains import ChainLens, TreeLens
from reachlib.lessons.inside.hops import CoverLens, HopLens
from reachlib.lessons.inside.landmarks import AutoHubsLens, TwoHopLens
from reachlib.lessons.inside.lens import GLANCE, Lens, SilentLens
from reachlib.lessons.inside.overview import Overview, largest
from reachlib.lessons.inside.rdd import LevelsLens
from reachlib.lessons.inside.reduction import ReductionLens
from reachlib.lessons.inside.searches import BloomLens, GuidedLens, PlainLens
from reachlib.lessons.inside.whole import Whole, searched
from reachlib.lessons.kit.script import Pair
from reachlib.methods import TABLE, method_named

REDUCTION = "tr-o+"
TITLES = {name: method.title for name, method in TABLE.items()}
TITLES[REDUCTION] = "Transitive reduction, with BFL as its oracle"

# A lens suits every method that answers with this kernel.
LENSES: dict[object, type[Lens]] = {
    sequences.reaches: TreeLens,
    path_hop.reaches: HopLens,
    tree_cover.reaches: CoverLens,
    two_hop_query.reaches: TwoHopLens,
    hubs.reaches: AutoHubsLens,
    subtrees.reaches: SubtreesLens,
    sweep.reaches: SweepLens,
    closure.reaches: ClosureLens,
    bfl.reaches: BloomLens,
    dominance.reaches: GuidedLens,
    search.reaches: PlainLens,
}
SOURCES, TARGETS = 16, 12  # tried for suggestions: so many targets of each answer, for each source


@dataclass(frozen=True)
class Inside:
    lens: Lens
    overview: Overview
    suggested: list[Pair]


def build_inside(graph: Graph, method: str) -> Inside:
    report(stage="Collapsing cycles", share=0.05)
    whole = Whole(graph)
    report(stage="Building the index", share=0.15)
    lens = _lens(whole, method)
    report(stage="Drawing the index", share=0.7)
    overview = _overview(lens, whole)
    report(stage="Looking for pairs worth asking", share=0.8)
    suggested = suggestions(lens, whole)
    if method == REDUCTION:
        suggested = [thing.pair for thing in overview.things[:1]] + suggested
    report(stage="Handing the index over", share=0.9)
    return Inside(lens, overview, suggested)


@job(passes=15)
def _lens(whole: Whole, method: str) -> Lens:
    if method == REDUCTION:
        return ReductionLens(whole)
    if method == "rdd":
        return LevelsLens(whole)
    return lens_on(whole, method_named(method).build(whole.dag))


def lens_on(whole: Whole, oracle: Oracle) -> Lens:
    kind = LENSES.get(oracle.reaches, SilentLens)
    return (ChainLens if kind is TreeLens and "chains" in oracle.details else kind)(whole, oracle)


@job(passes=5)
def _overview(lens: Lens, whole: Whole) -> Overview:
    return lens.overview(whole)


def suggestions(lens: Lens, whole: Whole) -> list[Pair]:
    """The yes and the no that show most of the method, among a few hundred pairs."""
    best: dict[bool, tuple[tuple[int, ...], Pair]] = {}
    for pair in _candidates(whole):
        query = lens.traced(*pair, GLANCE)
        if not query.is_cut:
            scored = lens.interest(query), pair
            best[query.answer] = max(best.get(query.answer, scored), scored, key=lambda it: it[0])
    found = [best[answer][1] for answer in (True, False) if answer in best]
    return found or [next(_candidates(whole), (0, 0))]


def _candidates(whole: Whole) -> Iterator[Pair]:
    """From busy nodes and from random ones, to nodes far and near, and to some out of reach."""
    rng, degrees = np.random.default_rng(0), np.diff(whole.dag.start)
    random = rng.permutation(np.flatnonzero(degrees))[: SOURCES - 4].tolist()
    for source in dict.fromkeys([*largest(degrees, 4), *random]):
        tree = searched(whole.dag, source)
        places = np.geomspace(len(tree.met) - 1, 1, TARGETS).round().astype(int)
        others = np.flatnonzero(tree.came_from == NONE)
        spaced = others[:: max(1, len(others) // TARGETS)][:TARGETS]
        for target in dict.fromkeys([*tree.met[places].tolist(), *spaced.tolist()]):
            yield source, target
