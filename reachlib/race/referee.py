"""The right answers, found by plain search before any method runs."""

import time
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reachlib.core.adjacency import Flags, Ints, graph_size, group_by_tail, node_count
from reachlib.core.graph import Graph, adjacency_of, condensation_of, edge_ids
from reachlib.core.kernel import run
from reachlib.core.oracle import new_scratch
from reachlib.race.traversals import answer_by_search, find_detours
from reachlib.race.workloads import Workload

SEARCH_SECONDS = 3.0  # of processor time for one key; a large graph is checked in part
STEP = 10_000_000  # edges scanned between looks at the clock

Codes = NDArray[np.int64]  # edges, as tail * 2**32 + head


@dataclass(frozen=True)
class Check:
    checked: int = 0
    wrong: int = 0
    example: tuple[int, int] | None = None  # the ids of a pair or an edge that is wrong


@dataclass(frozen=True)
class AnswerKey:
    workload: Workload
    answers: Flags
    is_answered: Flags

    @property
    def reachable_share(self) -> float:
        return int(self.answers.sum()) / max(1, int(self.is_answered.sum()))

    def check(self, given: Flags) -> Check:
        """Check the answers to the workload's first pairs."""
        known = self.is_answered[: len(given)]
        wrong = np.flatnonzero(known & (given != self.answers[: len(given)]))
        return _check(int(known.sum()), self.workload.sources[wrong], self.workload.targets[wrong])


def answer_key(graph: Graph, workload: Workload) -> AnswerKey:
    """Search the graph as it was given, so that collapsing its cycles is checked too."""
    adjacency, pairs = adjacency_of(graph), (workload.sources, workload.targets)
    count = len(workload.sources)
    work = graph_size(adjacency) + count
    numbers = np.arange(count, dtype=np.int32)
    pairs_from = run(group_by_tail, graph.num_nodes, workload.sources, numbers, work=work)
    scratch = new_scratch(graph.num_nodes)
    answers, is_answered = np.zeros((2, count), np.bool_)
    arguments = adjacency, scratch, pairs_from, *pairs, answers, is_answered
    run(answer_by_search, *arguments, 0, work=work)  # compiles before the clock starts
    deadline = time.process_time() + SEARCH_SECONDS
    while not is_answered.all():
        run(answer_by_search, *arguments, STEP, work=work)
        if time.process_time() > deadline:
            break
    return AnswerKey(workload, answers, is_answered)


@dataclass(frozen=True)
class ReductionKey:
    component: Ints
    edges: Codes  # between components: those that were searched, which may be all
    has_detour: Flags

    def check(self, graph: Graph, reduced: Graph) -> Check:
        """Between two components one edge must survive, or none if there is a detour.

        Within a component all must survive but self-loops, and no edge may be new.
        """
        tails, heads = edge_ids(graph)
        given, kept = _codes(tails, heads), _codes(*edge_ids(reduced))
        survives = np.isin(given, kept)
        between = _codes(self.component[tails], self.component[heads])
        survivors = np.sort(between[survives])
        copies = np.searchsorted(survivors, self.edges, "right")
        copies -= np.searchsorted(survivors, self.edges, "left")
        inside = self.component[tails] == self.component[heads]
        is_wrong = np.isin(between, self.edges[copies != ~self.has_detour])
        is_wrong |= inside & (survives != (tails != heads))
        wrong = np.concatenate([given[is_wrong], kept[~np.isin(kept, given)]])
        checked = int((inside | np.isin(between, self.edges)).sum())
        return _check(checked, *np.divmod(wrong, 2**32))


def reduction_key(graph: Graph, seed: int) -> ReductionKey:
    """Search for detours from one component after another, in random order."""
    component, dag = condensation_of(graph)
    count, work = node_count(dag), graph_size(dag)
    waiting = np.random.default_rng(seed).permutation(count).astype(np.int32)
    scratch, has_detour = new_scratch(count), np.zeros(len(dag.head), np.bool_)
    run(find_detours, dag, scratch, waiting, has_detour, 0, work=work)
    deadline = time.process_time() + SEARCH_SECONDS
    while len(waiting):
        waiting = waiting[run(find_detours, dag, scratch, waiting, has_detour, STEP, work=work) :]
        if time.process_time() > deadline:
            break
    tails = np.repeat(np.arange(count, dtype=np.int32), np.diff(dag.start))
    searched = ~np.isin(tails, waiting)
    codes = _codes(tails[searched], dag.head[searched])
    order = np.argsort(codes)  # sorted look-ups are many times quicker
    return ReductionKey(component, codes[order], has_detour[searched][order])


def _codes(tails: Ints, heads: Ints) -> Codes:
    return tails.astype(np.int64) * 2**32 + heads


def _check(checked: int, wrong_tails: Ints, wrong_heads: Ints) -> Check:
    example = (int(wrong_tails[0]), int(wrong_heads[0])) if len(wrong_tails) else None
    return Check(checked, len(wrong_tails), example)
