"""Building 2-hop labels by pruned landmarks (Yano et al. 2013), under a budget.

Each landmark in turn searches forward and backward, and becomes a hub of the nodes that it meets.
The search stops at any node that an earlier landmark already connects it with. The first 64
landmarks are in the masks, and need no search.

Time and space are those of the budget: the build gives up rather than pass it.
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.auto.hubs import MASK, SIGNATURE, HubLabels
from reachlib.algorithms.auto.landmarks import IN, MASK_BITS, OUT, Survey
from reachlib.algorithms.baselines.closure import bit_for
from reachlib.core.adjacency import NONE, Adjacency, Ints, Words, edges_of, graph_size, out_degree
from reachlib.core.kernel import inner_kernel, kernel, run

RETIRED = 2**31 - 1  # in `met_by`: the node has been a landmark, so all its pairs are covered
TRIAL_STEPS = 2_000_000  # a forecast from less work than this is not trusted
FORECAST_MARGIN = 8  # a forecast overshoots, since the last landmarks are pruned at once

# The columns of an entry.
NODE = 0
SEARCH = 1
EARLIER = 2


class Budget(NamedTuple):
    entries: int
    steps: int  # a step is a look at one edge or one entry


class LabelDraft(NamedTuple):
    """Labels as they grow. Search 2r + side puts the landmark of rank r into that side's labels."""

    summary: Words  # as in HubLabels
    entry: Ints  # entry[e]: the NODE, the SEARCH that met it, and the label's EARLIER entry
    latest: Ints  # latest[side, v]: the latest entry of that label, or NONE
    first_entry: Ints  # first_entry[s]: where the entries of search s begin
    met_by: Ints  # met_by[v]: the latest search that met v
    wanted_by: Ints  # wanted_by[r]: the latest search whose landmark has rank r as a hub


def label_within(survey: Survey, budget: Budget) -> HubLabels | None:
    """The labels, or None once they pass the budget or are clearly going to."""
    count = len(survey.ranking)
    work = graph_size(survey.dag)
    draft = empty_draft(survey, budget)
    spent = previous = 0
    rank = MASK_BITS
    while rank < count:
        stop = min(2 * rank, count)
        steps = run(add_landmarks, survey, draft, rank, stop, budget.steps - spent, work=work)
        if steps == NONE:
            return None
        spent += steps
        is_tried = spent > max(TRIAL_STEPS, work // 2) and previous > 0
        if is_tried and forecast(previous, steps, count / stop) > FORECAST_MARGIN * budget.steps:
            return None
        rank, previous = stop, steps
    return run(pack_labels, draft, work=work)


def forecast(previous: int, latest: int, growth_left: float) -> float:
    """The steps to come, if each doubling of the landmarks multiplies them as the last one did.

    Where landmarks cut the graph apart, each doubling costs about the same. Where they do not, as
    in a random graph, each costs twice as much as the one before.
    """
    ratio = min(latest / previous, 2.0)
    doublings = int(np.log2(growth_left))
    return sum(latest * ratio**doubling for doubling in range(1, doublings + 1))


def empty_draft(survey: Survey, budget: Budget) -> LabelDraft:
    count = len(survey.ranking)
    summary = np.zeros((2, count, 2), np.uint64)
    summary[:, :, MASK] = survey.masks
    met_by = np.zeros(count, np.int32)
    met_by[survey.ranking[:MASK_BITS]] = RETIRED
    room = min(budget.entries + 2 * count, 2**31 - 1)  # each search also lists its own landmark
    return LabelDraft(
        summary,
        entry=np.empty((room, 3), np.int32),  # takes memory only as far as it is filled
        latest=np.full((2, count), NONE, np.int32),
        first_entry=np.zeros(2 * count + 1, np.int32),
        met_by=met_by,
        wanted_by=np.zeros(count, np.int32),
    )


@kernel
def add_landmarks(survey: Survey, draft: LabelDraft, first: int, stop: int, allowed: int) -> int:
    """Search from the ranks `first` up to `stop`. Returns the steps taken, or NONE if too many."""
    steps = 0
    for search in range(2 * first, 2 * stop):
        landmark = survey.ranking[search >> 1]
        draft.met_by[landmark] = RETIRED
        graph = survey.dag if search & 1 == IN else survey.reversed_dag
        taken = pruned_search(graph, draft, landmark, search)
        steps += taken
        if taken == NONE or steps > allowed:
            return NONE
    return steps


@inner_kernel
def pruned_search(graph: Adjacency, draft: LabelDraft, landmark: int, search: int) -> int:
    """Breadth first, with the new entries as the queue. Returns the steps, or NONE if full."""
    side = search & 1
    mask = draft.summary[1 - side, landmark, MASK]
    signature = draft.summary[1 - side, landmark, SIGNATURE]
    steps = mark_hubs(draft, draft.latest[1 - side, landmark], search)
    taken = draft.first_entry[search]
    if taken == len(draft.entry):
        return NONE
    draft.entry[taken, NODE] = landmark
    queued = taken + 1
    while taken < queued:
        node = draft.entry[taken, NODE]
        taken += 1
        steps += out_degree(graph, node)
        for edge in edges_of(graph, node):
            head = graph.head[edge]
            if draft.met_by[head] >= search:
                continue
            draft.met_by[head] = search
            if draft.summary[side, head, MASK] & mask:
                continue
            if draft.summary[side, head, SIGNATURE] & signature:
                entry = draft.latest[side, head]
                while entry != NONE and draft.wanted_by[draft.entry[entry, SEARCH] >> 1] != search:
                    entry = draft.entry[entry, EARLIER]
                    steps += 1
                if entry != NONE:
                    continue
            if queued == len(draft.entry):
                return NONE
            add_entry(draft, queued, head, search)
            queued += 1
    draft.first_entry[search + 1] = queued
    return steps


@inner_kernel
def mark_hubs(draft: LabelDraft, entry: int, search: int) -> int:
    """Mark the hubs of the label that ends in `entry`, and count them."""
    count = 0
    while entry != NONE:
        draft.wanted_by[draft.entry[entry, SEARCH] >> 1] = search
        entry = draft.entry[entry, EARLIER]
        count += 1
    return count


@inner_kernel
def add_entry(draft: LabelDraft, entry: int, node: int, search: int) -> None:
    side = search & 1
    draft.entry[entry, NODE] = node
    draft.entry[entry, SEARCH] = search
    draft.entry[entry, EARLIER] = draft.latest[side, node]
    draft.latest[side, node] = entry
    draft.summary[side, node, SIGNATURE] |= bit_for(search >> 1)


@kernel
def pack_labels(draft: LabelDraft) -> HubLabels:
    """Lay the labels end to end. Dealing out the hubs by signature bit sorts them all at once."""
    count = len(draft.met_by)
    start = np.zeros((2, count + 1), np.int32)
    for search in range(2 * count):
        for entry in useful_entries(draft, search):
            start[search & 1, draft.entry[entry, NODE]] += 1
    total = 0
    for side in (OUT, IN):
        for node in range(count + 1):
            total += start[side, node]
            start[side, node] = total
    hub = np.empty(total, np.int32)
    number = count
    for bit in range(63, -1, -1):
        for rank in range(bit, count, 64):
            number -= 1
            for side in (OUT, IN):
                for entry in useful_entries(draft, 2 * rank + side):
                    node = draft.entry[entry, NODE]
                    start[side, node] -= 1
                    hub[start[side, node]] = number
                    draft.summary[side, node, SIGNATURE] |= bit_for(bit)
    return HubLabels(draft.summary, start, hub)


@inner_kernel
def useful_entries(draft: LabelDraft, search: int) -> range:
    """A landmark needs itself in one label only if its search on the other side met some node."""
    other = search ^ 1
    is_alone = draft.first_entry[other + 1] - draft.first_entry[other] == 1
    return range(draft.first_entry[search] + is_alone, draft.first_entry[search + 1])
