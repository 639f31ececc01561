"""Answering from a tree cover (Agrawal, Borgida and Jagadish 1989) that landmarks have pruned.

Nodes are numbered in the preorder of a spanning forest, so a subtree is a run of numbers, named by
its *top*. u reaches v if v is under u, if one of the first 64 landmarks lies between them, or if v
is under one of the tops that u lists.

Each node has a summary of two words on either side, as in `hubs`: the mask of landmarks, and a
*signature*. For that, the numbers are cut into 58 *bands*. An OUT signature has a bit for each band
that the node's subtrees touch, and an IN signature for each band that holds an ancestor. Unless u
and v each lie in the other's signature, nothing more need be read.

Query O(1) from the summaries, else O(log of the list's length).
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reachlib.algorithms.auto.hubs import Summaries
from reachlib.algorithms.auto.landmarks import IN, OUT
from reachlib.core.adjacency import Flags, Ints
from reachlib.core.kernel import inner_kernel
from reachlib.core.oracle import BLOCK, Oracle, Scratch
from reachlib.core.trace import Trace

# The lowest six bits of a signature say which of the others stands for the node's own band.
FIRST_BAND = 6
BANDS = 64 - FIRST_BAND

# The columns of a node's record: its number, its subtree's size, and where its list lies in `tops`.
NUMBER, SIZE, AT, LENGTH = range(4)

Numbers = NDArray[np.uint32]  # unsigned, which spares each fetch a test for a negative index


class SubtreeLabels(NamedTuple):
    summary: Summaries  # summary[side, v]
    record: Numbers  # record[v]: NUMBER, SIZE, AT and LENGTH
    tops: Numbers  # the lists, each ascending; the nodes along a path share one
    size_at: Numbers  # size_at[i]: the nodes in the subtree whose top has the number i


def oracle_from(labels: SubtreeLabels) -> Oracle:
    entries = sum(array.nbytes for array in labels) // 4  # in integers of 32 bits
    return Oracle(labels, reaches, entries, reaches_block=reaches_block)


@inner_kernel
def reaches(
    labels: SubtreeLabels, scratch: Scratch, source: int, target: int, trace: Trace | None = None
) -> bool:
    between = landmarks_between(labels, source, target)
    if trace is not None:
        trace("landmarks", source=source, target=target, between=between)
    if between != 0:
        return True
    is_possible = signatures_agree(labels, source, target)
    if trace is not None:
        trace("signatures", source=source, target=target, possible=is_possible)
    if not is_possible:
        return False
    number = labels.record[target, NUMBER]
    answer = is_in_own_subtree(labels, source, number)
    if trace is not None:
        top = labels.record[source, NUMBER]
        trace("own_subtree", top=top, size=labels.size_at[top], number=number, answer=answer)
    at = labels.record[source, AT]
    length = labels.record[source, LENGTH]
    if answer or length == 0:
        return answer
    while length > 1:
        if trace is not None:
            trace("halve", at=at, length=length, top=labels.tops[at + length // 2], number=number)
        at, length = halve(labels, at, length, number)
    top = labels.tops[at]
    answer = is_under(labels, top, number)
    if trace is not None:
        trace("listed_subtree", top=top, size=labels.size_at[top], number=number, answer=answer)
    return answer


@inner_kernel
def reaches_block(
    labels: SubtreeLabels,
    scratch: Scratch,
    sources: Ints,
    targets: Ints,
    answers: Flags,
    spare: Ints,
) -> None:
    """The same tests as a sieve (see `hubs`), and then the binary searches in lockstep.

    The loops that fetch do nothing else, so that more of their fetches overlap.
    """
    unsure = spare[:BLOCK]
    for pair in range(len(answers)):
        answers[pair] = landmarks_between(labels, sources[pair], targets[pair]) != 0
    listed = 0
    for pair in range(len(answers)):
        unsure[np.uint32(listed)] = pair
        listed += int(not answers[pair])
    possible = 0
    for pair in unsure[:listed]:
        unsure[np.uint32(possible)] = pair
        possible += int(signatures_agree(labels, sources[pair], targets[pair]))
    places = sources  # from here on, by pair: where its search stands,
    numbers = targets  # what it looks for,
    lengths = spare[BLOCK : 2 * BLOCK]  # and how many tops are left
    for pair in unsure[:possible]:
        source = sources[pair]
        numbers[pair] = labels.record[targets[pair], NUMBER]
        places[pair] = labels.record[source, AT]
        lengths[pair] = labels.record[source, LENGTH]
        answers[pair] = is_in_own_subtree(labels, source, numbers[pair])
    left = 0
    for pair in unsure[:possible]:
        unsure[np.uint32(left)] = pair
        left += int((lengths[pair] > 0) > answers[pair])
    search_in_lockstep(labels, unsure[:left], places, lengths, numbers, spare[2 * BLOCK :])
    for pair in unsure[:left]:
        answers[pair] = is_under(labels, labels.tops[places[pair]], numbers[pair])


@inner_kernel
def search_in_lockstep(
    labels: SubtreeLabels, pairs: Ints, places: Ints, lengths: Ints, numbers: Ints, searching: Ints
) -> None:
    """Each round halves every list once, so no search waits for its own fetch from memory."""
    left = 0
    for pair in pairs:
        searching[np.uint32(left)] = pair
        left += int(lengths[pair] > 1)
    while left > 0:
        in_round = left
        left = 0
        for slot in range(in_round):
            pair = searching[slot]
            place, length = halve(labels, places[pair], lengths[pair], numbers[pair])
            places[pair] = place
            lengths[pair] = length
            searching[np.uint32(left)] = pair
            left += int(length > 1)


@inner_kernel
def landmarks_between(labels: SubtreeLabels, source: int, target: int) -> np.uint64:
    return labels.summary[OUT, source]["mask"] & labels.summary[IN, target]["mask"]


@inner_kernel
def signatures_agree(labels: SubtreeLabels, source: int, target: int) -> bool:
    ahead = labels.summary[OUT, source]["signature"]
    behind = labels.summary[IN, target]["signature"]
    target_is_ahead = ahead >> (behind & np.uint64(63))
    source_is_behind = behind >> (ahead & np.uint64(63))
    return (target_is_ahead & source_is_behind & np.uint64(1)) != 0


@inner_kernel
def is_in_own_subtree(labels: SubtreeLabels, source: int, number: Any) -> bool:
    """Here and below, & stands for `and`: it leaves the processor no branch to guess."""
    top = labels.record[source, NUMBER]
    return (top <= number) & (number < top + labels.record[source, SIZE])


@inner_kernel
def is_under(labels: SubtreeLabels, top: Any, number: Any) -> bool:
    return (top <= number) & (number < top + labels.size_at[top])


@inner_kernel
def halve(labels: SubtreeLabels, at: Any, length: Any, number: Any) -> tuple[Any, Any]:
    """The half of a list in which stands the last top that is not above `number`."""
    half = np.uint32(length >> np.uint32(1))
    goes_right = np.uint32(labels.tops[np.uint32(at + half)] <= number)
    return np.uint32(at + half * goes_right), np.uint32(length - half)
