"""The 2-hop query: do two sorted labels share a landmark? One merge, O(their lengths).

The speed trick is a summary of each label in one word, which settles most pairs without the
merge. Each of the first 32 landmarks has a bit of its own, and the rest share the other 32.
"""

from typing import NamedTuple

import numpy as np

from reachlib.core.adjacency import Adjacency, Words, edges_of, node_count
from reachlib.core.bits import bit_for
from reachlib.core.kernel import inner_kernel, kernel
from reachlib.core.oracle import Scratch
from reachlib.core.trace import Trace

OUT = 0  # label 2v + OUT is Lout(v)
IN = 1  # label 2v + IN is Lin(v)
OWN_BITS = 32


class TwoHopLabels(NamedTuple):
    ranks: Adjacency  # for each label, the ranks of its landmarks, rising; the last is its node's
    summary: Words  # for each label, the bits of those landmarks


@kernel
def summarise(ranks: Adjacency) -> TwoHopLabels:
    summary = np.zeros(node_count(ranks), np.uint64)
    for label in range(len(summary)):
        for slot in edges_of(ranks, label):
            rank = ranks.head[slot]
            bit = rank if rank < OWN_BITS else OWN_BITS + rank % OWN_BITS
            summary[label] |= bit_for(bit)
    return TwoHopLabels(ranks, summary)


@inner_kernel
def reaches(
    labels: TwoHopLabels, scratch: Scratch, source: int, target: int, trace: Trace | None = None
) -> bool:
    shared = labels.summary[2 * source + OUT] & labels.summary[2 * target + IN]
    if trace is not None:
        trace("summaries", shared=shared)
    if shared == 0:
        return False
    if shared << np.uint64(OWN_BITS) != 0:
        return True
    return share_landmark(labels.ranks, 2 * source + OUT, 2 * target + IN, trace)


@inner_kernel
def share_landmark(ranks: Adjacency, lout: int, lin: int, trace: Trace | None = None) -> bool:
    out_slot = ranks.start[lout]
    in_slot = ranks.start[lin]
    while out_slot < ranks.start[lout + 1] and in_slot < ranks.start[lin + 1]:
        leaving = ranks.head[out_slot]
        arriving = ranks.head[in_slot]
        if trace is not None:
            trace("compare", leaving=leaving, arriving=arriving)
        if leaving == arriving:
            return True
        out_slot += int(leaving < arriving)  # branch-free: the lower side moves on
        in_slot += int(arriving < leaving)
    return False
