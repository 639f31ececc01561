"""Answering from 2-hop labels: u reaches v if some hub is in both u's OUT and v's IN label.

Each label has a summary of two words, which settles most queries. Its *mask* holds the first 64
landmarks exactly. Its *signature* has one bit set for each other hub, so labels whose signatures
share no bit share no hub.

Query O(1) from the summaries, else O(label length).
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.auto.landmarks import IN, OUT
from reachlib.core.adjacency import Ints, Words
from reachlib.core.kernel import inner_kernel
from reachlib.core.oracle import Oracle, Scratch
from reachlib.core.trace import Trace

# The words of a summary.
MASK = 0
SIGNATURE = 1


class HubLabels(NamedTuple):
    """The labels of all nodes: first the OUT side, then the IN side."""

    summary: Words  # summary[side, v]: the MASK and the SIGNATURE
    start: Ints  # start[side, v]: where the label begins in `hub`; it ends where the next begins
    hub: Ints  # ascending in each label; hubs are numbered in the order of their signature bits


def oracle_from(labels: HubLabels) -> Oracle:
    return Oracle(labels, reaches, entries=2 * labels.summary.size + len(labels.hub))


@inner_kernel
def reaches(
    labels: HubLabels, scratch: Scratch, source: int, target: int, trace: Trace | None = None
) -> bool:
    summary = labels.summary
    by_landmark = (summary[OUT, source, MASK] & summary[IN, target, MASK]) != 0
    is_certain = by_landmark | (source == target)
    shared = summary[OUT, source, SIGNATURE] & summary[IN, target, SIGNATURE]
    if trace is not None:
        trace("summaries", source=source, target=target, certain=is_certain, shared=shared)
    # One branch for both quick answers: the processor need not guess between yes and no.
    if (shared != 0) <= is_certain:
        return is_certain
    return share_hub(labels, source, target, shared)


@inner_kernel
def share_hub(labels: HubLabels, source: int, target: int, shared: np.uint64) -> bool:
    """Merge the two labels, starting at the first signature bit that they share.

    Each lower bit of a signature stands for at least one hub that cannot match, so counting those
    bits skips ahead, and the first comparison usually finds the common hub.
    """
    lower = (shared - np.uint64(1)) & ~shared
    left = labels.start[OUT, source] + count_bits(labels.summary[OUT, source, SIGNATURE] & lower)
    right = labels.start[IN, target] + count_bits(labels.summary[IN, target, SIGNATURE] & lower)
    while labels.hub[left] != labels.hub[right]:
        is_behind = labels.hub[left] < labels.hub[right]
        left += is_behind
        right += not is_behind
        if (left == labels.start[OUT, source + 1]) | (right == labels.start[IN, target + 1]):
            return False
    return True


@inner_kernel
def count_bits(word: np.uint64) -> int:
    """The compiler knows this loop, and puts one instruction in its place."""
    count = 0
    while word != 0:
        word &= word - np.uint64(1)
        count += 1
    return count
