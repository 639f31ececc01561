"""The greedy choice of hops: take the densest, until none covers more pairs than it costs.

The density of a hop is the uncovered pairs that it covers over the entries that it needs.
Candidates wait in a heap under their last known density. Taking a hop changes the others'
densities, upwards too, so only `rescan` is sure to find the densest; without it a hop is
rescored when it comes to the top. The labels may then differ, the answers never.
Cai and Poon 2010.
"""

from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from reachlib.algorithms.path_hop.gains import HopCover, apply_hop, list_entries, list_gains
from reachlib.algorithms.path_hop.peeling import keep_densest
from reachlib.core.adjacency import NONE, Ints, edges_of, out_degree
from reachlib.core.kernel import kernel
from reachlib.core.trace import Trace

Ranked = tuple[float, int, int]  # (-density, top, bottom): the densest first, then the earlier

STEPS_PER_HOP = 200  # what a candidate costs besides its rows; it also bounds the heap's memory


class GreedyRules(NamedTuple):
    peels: bool  # variant 1
    rescan: bool
    longest_hop: int  # in tree edges


class HopScore(NamedTuple):
    gain: int  # pairs covered
    outs: int  # |X|
    ins: int  # |Y|
    density: float


@kernel
def choose_hops(
    cover: HopCover, parent: Ints, rules: GreedyRules, trace: Trace | None = None
) -> int:
    """Take hops while the best density exceeds 1. Returns how many were taken."""
    place = np.full(len(parent), NONE, np.int32)
    heap = rank_hops(cover, parent, rules, place, trace)
    taken = 0
    while len(heap) > 0:
        known, top, bottom = heappop(heap)
        score = score_hop(cover, top, bottom, rules.peels, place)
        ranked = (-score.density, top, bottom)
        if score.density <= 1:
            if trace is not None:
                trace("dropped", top=top, bottom=bottom, known=-known, score=score)
            continue
        if len(heap) > 0 and heap[0] < ranked:
            heappush(heap, ranked)
            if trace is not None:
                trace("put_back", top=top, bottom=bottom, known=-known, score=score)
            continue
        if trace is not None:
            trace("hop", top=top, bottom=bottom, score=score, drawn=drafted(cover, score))
        apply_hop(cover, score.gain, score.outs, score.ins)
        taken += 1
        if trace is not None:
            trace("applied", top=top, bottom=bottom, entries=cover.written)
        if rules.rescan:
            heap = rank_hops(cover, parent, rules, place, trace)
        elif rules.peels:
            heappush(heap, ranked)
    if trace is not None:
        trace("greedy_done", hops=taken)
    return taken


@kernel
def rank_hops(
    cover: HopCover, parent: Ints, rules: GreedyRules, place: Ints, trace: Trace | None = None
) -> list[Ranked]:
    """A heap of the hops of density above 1. Only those whose bottom has a Succ can be."""
    heap = [(0.0, 0, 0) for _ in range(0)]  # empty, in a form that tells the compiler its type
    for bottom in range(len(parent)):
        if out_degree(cover.succ, bottom) == 0:
            continue
        top = bottom
        length = 0
        while top != NONE and length <= rules.longest_hop:
            score = score_hop(cover, top, bottom, rules.peels, place)
            if score.density > 1:
                heappush(heap, (-score.density, top, bottom))
                if trace is not None:
                    trace("rated", top=top, bottom=bottom, score=score, drawn=drafted(cover, score))
            top = int(parent[top])
            length += 1
    if trace is not None:
        trace("ranked", heap=heap)
    return heap


@kernel
def score_hop(cover: HopCover, top: int, bottom: int, peels: bool, place: Ints) -> HopScore:
    """The hop's density now. Its pairs and entries stay drafted in `cover`."""
    gain = list_gains(cover, top, bottom)
    outs, ins = list_entries(cover, top, bottom, gain)
    if peels and gain > 1:
        _, _, x_nodes, y_nodes = drafted(cover, HopScore(gain, outs, ins, 0.0))
        gain = keep_densest(cover.gained, gain, x_nodes, y_nodes, place)
        outs, ins = list_entries(cover, top, bottom, gain)
    return HopScore(gain, outs, ins, gain / max(outs + ins, 1))


@kernel
def drafted(cover: HopCover, score: HopScore) -> tuple[Ints, Ints, Ints, Ints]:
    """Of the hop that was scored last: the tails and heads of its pairs, X and Y."""
    x_nodes = cover.out_entries.tail[cover.written[0] : cover.written[0] + score.outs]
    y_nodes = cover.in_entries.tail[cover.written[1] : cover.written[1] + score.ins]
    return cover.gained.tail[: score.gain], cover.gained.head[: score.gain], x_nodes, y_nodes


@kernel
def affordable_length(cover: HopCover, parent: Ints, longest: int, budget: int) -> int:
    """The greatest length, up to `longest`, at which one ranking takes at most `budget` steps.

    A deep tree has up to n²/2 hops. Hops of a single node are always allowed.
    """
    count = len(parent)
    rows = np.zeros(count, np.int64)  # rows[x]: the steps to scan the rows of x and of Pred(x)
    tops = np.empty(count, np.int32)
    bottoms = np.empty(count, np.int32)
    growing = 0
    for node in range(count):
        rows[node] = out_degree(cover.succ, node)
        for edge in edges_of(cover.pred, node):
            rows[node] += 1 + out_degree(cover.succ, cover.pred.head[edge])
        if out_degree(cover.succ, node) > 0:
            tops[growing] = node
            bottoms[growing] = node
            growing += 1
    length = 0
    while growing > 0 and length <= longest:
        kept = 0
        for hop in range(growing):
            budget -= STEPS_PER_HOP + rows[tops[hop]] + 3 * out_degree(cover.succ, bottoms[hop])
            if parent[tops[hop]] != NONE:
                tops[kept] = parent[tops[hop]]
                bottoms[kept] = bottoms[hop]
                kept += 1
        if budget < 0:
            return max(length - 1, 0)
        growing = kept
        length += 1
    return longest
