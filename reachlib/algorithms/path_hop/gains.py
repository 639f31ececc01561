"""What one hop would gain, what it would cost, and taking it.

Hop top~>bottom covers the pairs from Pred(top), top or bottom to Succ(bottom) or top. A pair's
tail stores `top` in Lout and its head stores `bottom` in Lin, except that the hop's own ends
store nothing. Only pairs that are still uncovered count, and only their nodes are charged.
Cai and Poon 2010; the exact charge is our reconstruction.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reachlib.algorithms.rivals.tree_cover.index import first_at_least
from reachlib.algorithms.rivals.tree_cover.residual import NodePairs
from reachlib.core.adjacency import (
    NONE,
    Adjacency,
    Flags,
    Ints,
    edges_of,
    group_by_tail,
    out_degree,
    reverse,
)
from reachlib.core.kernel import inner_kernel, kernel

# A row this many times longer than Succ(bottom) is cheaper to search than to scan.
LONG_ROW = 32


class HopCover(NamedTuple):
    """The state of the greedy. Row u is `uncovered[succ.start[u] : row_end[u]]`, rising."""

    succ: Adjacency
    pred: Adjacency
    uncovered: Ints  # row by row, the heads of the pairs that no hop covers yet
    row_end: Ints
    gained: NodePairs  # the pairs of the hop that was scored last, row by row
    is_marked: Flags  # working space, all False between steps
    out_entries: NodePairs  # (u, top): top is in Lout(u)
    in_entries: NodePairs  # (v, bottom): bottom is in Lin(v)
    written: NDArray[np.int64]  # how many out-entries and in-entries there are


@kernel
def nothing_covered(count: int, pairs: NodePairs) -> HopCover:
    pred = group_by_tail(count, pairs.head, pairs.tail)
    succ = reverse(pred)
    room = len(pairs.tail) + 1  # entries never outnumber the pairs that they cover
    return HopCover(
        succ,
        pred,
        succ.head.copy(),
        succ.start[1:].copy(),
        room_for_pairs(room),
        np.zeros(count, np.bool_),
        room_for_pairs(room),
        room_for_pairs(room),
        np.zeros(2, np.int64),
    )


@kernel
def room_for_pairs(room: int) -> NodePairs:
    return NodePairs(np.empty(room, np.int32), np.empty(room, np.int32))


@kernel
def list_gains(cover: HopCover, top: int, bottom: int) -> int:
    """Put the uncovered pairs that the hop would cover in `cover.gained`, and count them."""
    mark_heads(cover, top, bottom, True)
    gain = 0
    for edge in edges_of(cover.pred, top):
        gain = gains_in_row(cover, cover.pred.head[edge], top, bottom, gain)
    gain = gains_in_row(cover, top, top, bottom, gain)
    if bottom != top:
        gain = gains_in_row(cover, bottom, top, bottom, gain)
    mark_heads(cover, top, bottom, False)
    return gain


@inner_kernel
def mark_heads(cover: HopCover, top: int, bottom: int, mark: bool) -> None:
    cover.is_marked[top] = mark
    for edge in edges_of(cover.succ, bottom):
        cover.is_marked[cover.succ.head[edge]] = mark


@inner_kernel
def gains_in_row(cover: HopCover, tail: int, top: int, bottom: int, gain: int) -> int:
    """Append the pairs of one row whose heads are marked. Returns the new count."""
    first = cover.succ.start[tail]
    last = cover.row_end[tail]
    before = gain
    if last - first > LONG_ROW * (out_degree(cover.succ, bottom) + 1):
        gain = look_up(cover, first, last, top, gain)
        for edge in edges_of(cover.succ, bottom):
            gain = look_up(cover, first, last, cover.succ.head[edge], gain)
    else:
        # Branch-free: write every head, and move on only past the marked ones. Unsigned
        # indexes spare the compiled code its test for negative ones.
        for slot in range(np.uint32(first), np.uint32(last)):
            head = cover.uncovered[slot]
            cover.gained.head[np.uint32(gain)] = head
            gain += int(cover.is_marked[np.uint32(head)])
    for pair in range(before, gain):
        cover.gained.tail[pair] = tail
    return gain


@inner_kernel
def look_up(cover: HopCover, first: int, last: int, head: int, gain: int) -> int:
    slot = first_at_least(cover.uncovered, first, last, head)
    if slot == last or cover.uncovered[slot] != head:
        return gain
    cover.gained.head[gain] = head
    return gain + 1


@inner_kernel
def list_entries(cover: HopCover, top: int, bottom: int, gain: int) -> tuple[int, int]:
    """Draft the entries that the gained pairs need, after the written ones. Returns |X|, |Y|."""
    outs = cover.written[0]
    ins = cover.written[1]
    latest_tail = NONE
    for pair in range(gain):
        tail = cover.gained.tail[pair]
        head = cover.gained.head[pair]
        if tail != latest_tail and tail != top and tail != bottom:
            latest_tail = tail
            cover.out_entries.tail[outs] = tail
            cover.out_entries.head[outs] = top
            outs += 1
        if not cover.is_marked[head] and head != top:
            cover.is_marked[head] = True
            cover.in_entries.tail[ins] = head
            cover.in_entries.head[ins] = bottom
            ins += 1
    for entry in range(cover.written[1], ins):
        cover.is_marked[cover.in_entries.tail[entry]] = False
    return outs - cover.written[0], ins - cover.written[1]


@kernel
def apply_hop(cover: HopCover, gain: int, outs: int, ins: int) -> None:
    """Keep the entries drafted for the hop that was scored last, and cover its pairs."""
    cover.written[0] += outs
    cover.written[1] += ins
    for pair in range(gain):
        tail = cover.gained.tail[pair]
        cover.is_marked[cover.gained.head[pair]] = True
        if pair + 1 == gain or cover.gained.tail[pair + 1] != tail:
            drop_marked(cover, tail)


@inner_kernel
def drop_marked(cover: HopCover, tail: int) -> None:
    """Close up a row, so that later scans pass over no covered pair."""
    kept = cover.succ.start[tail]
    for slot in range(cover.succ.start[tail], cover.row_end[tail]):
        head = cover.uncovered[slot]
        cover.uncovered[kept] = head
        kept += int(not cover.is_marked[head])
        cover.is_marked[head] = False
    cover.row_end[tail] = kept
