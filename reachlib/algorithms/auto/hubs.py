"""Answering from 2-hop labels: u reaches v if some hub is in both u's OUT and v's IN label.

Each label has a summary of two words, which settles most queries. Its *mask* holds the first 64
landmarks exactly. Its *signature* has one bit set for each other hub, so labels whose signatures
share no bit share no hub.

Query O(1) from the summaries, else O(label length).
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reachlib.algorithms.auto.landmarks import IN, OUT
from reachlib.core.adjacency import Flags, Ints
from reachlib.core.bits import count_bits
from reachlib.core.kernel import inner_kernel
from reachlib.core.oracle import Oracle, Scratch
from reachlib.core.trace import Trace

SUMMARY = np.dtype([("mask", np.uint64), ("signature", np.uint64)])
Summaries = NDArray[Any]  # of SUMMARY


class HubLabels(NamedTuple):
    """The labels of all nodes: first the OUT side, then the IN side."""

    summary: Summaries  # summary[side, v]
    start: Ints  # start[side, v]: where the label begins in `hub`; it ends where the next begins
    hub: Ints  # ascending in each label; hubs are numbered in the order of their signature bits


def oracle_from(labels: HubLabels) -> Oracle:
    entries = 4 * labels.summary.size + len(labels.hub)  # in integers of 32 bits
    return Oracle(labels, reaches, entries, reaches_block=reaches_block)


@inner_kernel
def reaches(
    labels: HubLabels, scratch: Scratch, source: int, target: int, trace: Trace | None = None
) -> bool:
    is_certain = share_landmark(labels, source, target)
    shared = shared_bits(labels, source, target)
    if trace is not None:
        trace("summaries", source=source, target=target, certain=is_certain, shared=shared)
    if is_certain or shared == 0:
        return is_certain
    return share_hub(labels, source, target, trace)


@inner_kernel
def reaches_block(
    labels: HubLabels, scratch: Scratch, sources: Ints, targets: Ints, answers: Flags, unsure: Ints
) -> None:
    """The same tests as a *sieve*: each pass lists the pairs that it leaves open for the next.

    A pair is always written to the list, and stays there only if the count moves on. So the first
    two passes have no branch to guess wrong, and the fetches of many pairs overlap.
    """
    listed = 0
    for pair in range(len(answers)):
        is_certain = share_landmark(labels, sources[pair], targets[pair])
        may_share = shared_bits(labels, sources[pair], targets[pair]) != 0
        answers[pair] = is_certain
        unsure[np.uint32(listed)] = pair
        listed += int(may_share > is_certain)
    left_over = 0
    for slot in range(listed):
        pair = unsure[slot]
        left, right = first_candidates(labels, sources[pair], targets[pair])
        is_certain = labels.hub[left] == labels.hub[right]
        answers[pair] = is_certain
        unsure[np.uint32(left_over)] = pair
        left_over += int(not is_certain)
    for slot in range(left_over):
        pair = unsure[slot]
        answers[pair] = share_hub(labels, sources[pair], targets[pair])


@inner_kernel
def share_landmark(labels: HubLabels, source: int, target: int) -> bool:
    """Whether one of the first 64 landmarks lies between the two, or they are the same node."""
    between = labels.summary[OUT, source]["mask"] & labels.summary[IN, target]["mask"]
    return (between != 0) | (source == target)


@inner_kernel
def shared_bits(labels: HubLabels, source: int, target: int) -> np.uint64:
    return labels.summary[OUT, source]["signature"] & labels.summary[IN, target]["signature"]


@inner_kernel
def first_candidates(labels: HubLabels, source: int, target: int) -> tuple[Any, Any]:
    """Where in each label a common hub could first stand; it usually does.

    Each bit of a signature below the first shared bit stands for at least one hub that cannot
    match, so counting those bits skips ahead.
    """
    shared = shared_bits(labels, source, target)
    lower = (shared - np.uint64(1)) & ~shared
    left = labels.start[OUT, source]
    left += count_bits(labels.summary[OUT, source]["signature"] & lower)
    right = labels.start[IN, target]
    right += count_bits(labels.summary[IN, target]["signature"] & lower)
    return np.uint32(left), np.uint32(right)


@inner_kernel
def share_hub(labels: HubLabels, source: int, target: int, trace: Trace | None = None) -> bool:
    """Merge the two labels, whose signatures share a bit."""
    left, right = first_candidates(labels, source, target)
    left_end = labels.start[OUT, source + 1]
    right_end = labels.start[IN, target + 1]
    while labels.hub[left] != labels.hub[right]:
        if trace is not None:
            trace("compare", leaving=labels.hub[left], arriving=labels.hub[right])
        is_behind = labels.hub[left] < labels.hub[right]
        left += np.uint32(is_behind)
        right += np.uint32(not is_behind)
        if (left == left_end) | (right == right_end):
            return False
    if trace is not None:
        trace("compare", leaving=labels.hub[left], arriving=labels.hub[right])
    return True
