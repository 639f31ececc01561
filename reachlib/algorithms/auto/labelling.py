"""Building 2-hop labels by pruned landmarks (Yano et al. 2013), under a budget.

Each landmark in turn searches forward and backward, and becomes a hub of the nodes that it meets.
The search stops at any node that an earlier landmark already connects it with. The first 64
landmarks are in the masks, and need no search.

Time and space are those of the budget: the build gives up rather than pass it.
"""

import math
from typing import NamedTuple

import numpy as np

from reachlib.algorithms.auto.hubs import SUMMARY, HubLabels, Summaries
from reachlib.algorithms.auto.landmarks import IN, MASK_BITS, Landmarks
from reachlib.algorithms.auto.layout import Budget, Layout
from reachlib.core.adjacency import NONE, Adjacency, Ints, edges_of, graph_size, out_degree
from reachlib.core.bits import bit_for
from reachlib.core.kernel import inner_kernel, kernel, run

RETIRED = 2**31 - 1  # as MET_BY: the node has been a landmark, so all its pairs are covered
HUBS_PER_STEP = 8  # a label lies in one piece, so reading it is cheap beside following an edge
FIRST_ROOM = 4  # a label moves to a piece twice as long whenever it fills its own
TRIAL_STEPS = 500_000  # a forecast from less work than this is not trusted
FORECAST_MARGIN = 8  # a forecast overshoots, since the last landmarks are pruned at once

# The columns of a label's state.
MET_BY = 0  # the latest search that met the node
AT = 1  # where the label begins in the pool
LENGTH = 2


class LabelDraft(NamedTuple):
    """Labels as they grow. Search 2r + side puts the landmark of rank r into that side's labels."""

    summary: Summaries  # as in HubLabels
    state: Ints  # state[side, v]: MET_BY, AT and LENGTH
    pool: Ints  # the labels, as ranks; pool[0] is where its free part begins
    labelled: Ints  # search after search: its landmark, then the nodes that got it as a hub
    first_entry: Ints  # first_entry[s]: where search s begins in `labelled`
    wanted_by: Ints  # wanted_by[r]: the latest search whose landmark has rank r as a hub


def label_within(layout: Layout, landmarks: Landmarks, budget: Budget) -> HubLabels | None:
    """The labels, or None once they pass the budget or are clearly going to."""
    count = len(landmarks.ranking)
    work = graph_size(layout.forward)
    try:
        draft = empty_draft(landmarks, budget)
    except MemoryError:  # the process may not even reserve the budget; the search needs less
        return None
    spent: list[int] = []  # the steps that each doubling of the landmarks took
    rank = MASK_BITS
    while rank < count:
        stop = min(2 * rank, count)
        allowed = budget.steps - sum(spent)
        steps = run(
            add_landmarks, layout, landmarks.ranking[:stop], draft, rank, allowed, work=work
        )
        if steps == NONE:
            return None
        spent.append(steps)
        if forecast(spent, count / stop, work) > FORECAST_MARGIN * budget.steps:
            return None
        rank = stop
    return run(pack_labels, draft, layout.place, work=work)


def forecast(spent: list[int], growth_left: float, work: int) -> float:
    """The steps to come, if each doubling of the landmarks multiplies them as the last two did.

    Where landmarks cut the graph apart, each doubling costs about the same. Where they do not, as
    in a random graph, each costs at least twice as much as the one before.
    """
    if len(spent) < 3 or spent[-1] < max(TRIAL_STEPS, work // 16):
        return 0
    ratio = min(math.sqrt(spent[-1] / max(spent[-3], 1)), 2.5)
    doublings = int(math.log2(growth_left))
    return sum(spent[-1] * ratio**doubling for doubling in range(1, doublings + 1))


def empty_draft(landmarks: Landmarks, budget: Budget) -> LabelDraft:
    """The long arrays take memory only as far as they are filled."""
    count = len(landmarks.ranking)
    summary = np.zeros((2, count), SUMMARY)
    summary["mask"] = landmarks.masks
    state = np.zeros((2, count, 3), np.int32)
    state[:, landmarks.ranking[:MASK_BITS], MET_BY] = RETIRED
    pool = np.empty(1 + 4 * budget.entries, np.int32)  # its pieces come to under 4 times a label
    pool[0] = 1
    labelled = np.empty(budget.entries + 2 * count, np.int32)
    first_entry = np.zeros(2 * count + 1, np.int32)
    return LabelDraft(summary, state, pool, labelled, first_entry, np.zeros(count, np.int32))


@kernel
def add_landmarks(
    layout: Layout, ranking: Ints, draft: LabelDraft, first: int, allowed: int
) -> int:
    """Search from rank `first` onward. Returns the steps taken, or NONE if too many."""
    entries = len(draft.pool) // 4
    steps = 0
    for search in range(2 * first, 2 * len(ranking)):
        landmark = ranking[search >> 1]
        draft.state[search & 1, landmark, MET_BY] = RETIRED
        graph = layout.forward if search & 1 == IN else layout.backward
        full_at = entries + search + 1 - 2 * MASK_BITS  # the landmarks themselves do not count
        taken = pruned_search(graph, draft, landmark, search, full_at)
        steps += taken
        if taken == NONE or steps > allowed:
            return NONE
    return steps


@inner_kernel
def pruned_search(
    graph: Adjacency, draft: LabelDraft, landmark: int, search: int, full_at: int
) -> int:
    """Breadth first, with `labelled` as the queue. Returns the steps, or NONE if it is full."""
    side = search & 1
    mask = draft.summary[1 - side, landmark]["mask"]
    signature = draft.summary[1 - side, landmark]["signature"]
    for slot in slots_of(draft, 1 - side, landmark):
        draft.wanted_by[draft.pool[slot]] = search
    taken = draft.first_entry[search]
    draft.labelled[taken] = landmark
    queued = taken + 1
    steps = 0
    while taken < queued:
        node = draft.labelled[taken]
        taken += 1
        steps += int(out_degree(graph, node))
        for edge in edges_of(graph, node):
            head = graph.head[edge]
            if draft.summary[side, head]["mask"] & mask:
                continue
            if draft.state[side, head, MET_BY] >= search:
                continue
            draft.state[side, head, MET_BY] = search
            if draft.summary[side, head]["signature"] & signature:
                steps += int(draft.state[side, head, LENGTH]) // HUBS_PER_STEP
                if has_wanted_hub(draft, head, search):
                    continue
            if queued == full_at:
                return NONE
            add_hub(draft, side, head, search >> 1)
            draft.labelled[queued] = head
            queued += 1
    draft.first_entry[search + 1] = queued
    return steps


@inner_kernel
def slots_of(draft: LabelDraft, side: int, node: int) -> range:
    """Where the node's label lies in the pool."""
    at = draft.state[side, node, AT]
    return range(at, at + draft.state[side, node, LENGTH])


@inner_kernel
def has_wanted_hub(draft: LabelDraft, node: int, search: int) -> bool:
    """Whether an earlier landmark connects the search's landmark with `node`."""
    for slot in slots_of(draft, search & 1, node):
        if draft.wanted_by[draft.pool[slot]] == search:
            return True
    return False


@inner_kernel
def add_hub(draft: LabelDraft, side: int, node: int, rank: int) -> None:
    length = draft.state[side, node, LENGTH]
    if length == 0 or (length >= FIRST_ROOM and length & (length - 1) == 0):
        old = draft.state[side, node, AT]
        new = draft.pool[0]
        draft.pool[0] += max(FIRST_ROOM, 2 * length)
        for offset in range(length):
            draft.pool[new + offset] = draft.pool[old + offset]
        draft.state[side, node, AT] = new
    draft.pool[draft.state[side, node, AT] + length] = rank
    draft.state[side, node, LENGTH] = length + 1
    draft.summary[side, node]["signature"] |= bit_for(rank)


@kernel
def pack_labels(draft: LabelDraft, place: Ints) -> HubLabels:
    """Lay the labels end to end, under the nodes' own ids, so that a query need not translate."""
    count = len(place)
    end = np.zeros((2, count), np.int32)  # by place: first a label's length, then where it ends
    for search in range(2 * MASK_BITS, 2 * count):
        if needs_itself(draft, search):
            landmark = draft.labelled[draft.first_entry[search]]
            end[search & 1, landmark] = 1
            draft.summary[search & 1, landmark]["signature"] |= bit_for(search >> 1)
    summary = np.empty_like(draft.summary)
    start = np.empty((2, count + 1), np.int32)
    total = 0
    for side in range(2):
        for node in range(count):
            summary[side, node] = draft.summary[side, place[node]]
            start[side, node] = total
            total += end[side, place[node]] + draft.state[side, place[node], LENGTH]
            end[side, place[node]] = total
        start[side, count] = total
    hub = np.empty(total, np.int32)
    deal_hubs(draft, end, hub)
    return HubLabels(summary, start, hub)


@inner_kernel
def deal_hubs(draft: LabelDraft, end: Ints, hub: Ints) -> None:
    """Fill every label from its end. Taking the hubs by signature bit sorts all labels at once."""
    count = len(draft.wanted_by)
    number = count
    for bit in range(63, -1, -1):
        for rank in range(MASK_BITS + bit, count, 64):
            number -= 1
            for search in range(2 * rank, 2 * rank + 2):
                first = draft.first_entry[search] + int(not needs_itself(draft, search))
                for entry in range(first, draft.first_entry[search + 1]):
                    node = draft.labelled[entry]
                    end[search & 1, node] -= 1
                    hub[end[search & 1, node]] = number


@inner_kernel
def needs_itself(draft: LabelDraft, search: int) -> bool:
    """A landmark is its own hub on one side only if its search on the other side met some node."""
    other = search ^ 1
    return draft.first_entry[other + 1] - draft.first_entry[other] > 1
