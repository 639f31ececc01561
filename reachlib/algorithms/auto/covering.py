"""Building the pruned tree cover of `subtrees`, under a budget.

Each node in preorder searches backward, and is listed as a top by the nodes that it meets. The
search stops at a node that reaches it in a known way: from above in the tree, through a landmark,
or through an earlier top. Tops come in preorder, so only a node's latest can hold the new one, and
the lists need no sorting.

Time and space are those of the budget: the build gives up rather than pass it.
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.auto.hubs import SUMMARY
from reachlib.algorithms.auto.landmarks import IN, MASK_BITS, OUT, Landmarks
from reachlib.algorithms.auto.layout import Budget, Layout
from reachlib.algorithms.auto.subtrees import (
    AT,
    BANDS,
    FIRST_BAND,
    LENGTH,
    NUMBER,
    SIZE,
    SubtreeLabels,
)
from reachlib.core.adjacency import NONE, Flags, Ints, Words, edges_of, graph_size, out_degree
from reachlib.core.bits import bit_for
from reachlib.core.kernel import inner_kernel, kernel, run

HEAD_START = 16  # the first searches may spend this part of the budget: a sixteenth
PACE = 6  # and those after them so many times their share, since early tops have more ancestors

# What the build keeps for each place, side by side so that one fetch brings all.
NODE = np.dtype(
    [
        ("mask", "u8"),  # the landmarks that it reaches
        ("signature", "u8"),
        ("number", "i4"),
        ("end", "i4"),  # the first number after its subtree
        ("covered", "i4"),  # the first number after the subtree of its latest top
        ("length", "i4"),  # of its list, or NONE if it shares that of its only successor
    ]
)


class CoverDraft(NamedTuple):
    node: np.ndarray  # of NODE
    place_at: Ints  # place_at[i]: the place with number i
    listers: Ints  # top after top: the places that list it
    first_lister: Ints  # first_lister[i]: where the top with number i begins in `listers`


def cover_within(layout: Layout, landmarks: Landmarks, budget: Budget) -> SubtreeLabels | None:
    """The labels, or None once they pass the budget or are clearly going to."""
    count, work = len(layout.place), graph_size(layout.forward)
    try:
        listers = np.empty(budget.entries + count, np.int32)  # takes memory only as it is filled
    except MemoryError:
        return None
    place_at, first_lister = np.empty(count, np.int32), np.zeros(count + 1, np.int32)
    draft = CoverDraft(np.zeros(count, NODE), place_at, listers, first_lister)
    draft.node["mask"] = landmarks.masks[OUT]
    if not run(list_tops, layout, landmarks.masks[IN], draft, budget, work=work):
        return None
    labels = SubtreeLabels(
        np.empty((2, count), SUMMARY),
        np.empty((count, 4), np.uint32),
        np.empty(first_lister[count], np.uint32),
        np.empty(count, np.uint32),
    )
    is_landmark = np.zeros(count, np.bool_)
    is_landmark[landmarks.ranking[:MASK_BITS]] = True
    run(pack_cover, layout, landmarks.masks[IN], is_landmark, draft, labels, work=work)
    return labels


@kernel
def list_tops(layout: Layout, reached_by: Words, draft: CoverDraft, budget: Budget) -> bool:
    """Returns whether the budget was enough."""
    number_forest(layout, draft)
    count = len(draft.node)
    queue = np.empty(count, np.int32)
    steps = 0
    for top in range(count):
        steps += search_back(layout, reached_by[draft.place_at[top]], draft, top, queue)
        share = min(1.0, 1 / HEAD_START + PACE * top / count)
        if steps > share * budget.steps or draft.first_lister[top + 1] > share * budget.entries:
            return False
    return True


@inner_kernel
def parent_of(layout: Layout, place: int) -> int:
    """The last predecessor lies deepest, and so is likely to have the most ancestors."""
    if out_degree(layout.backward, place) == 0:
        return NONE
    return layout.backward.head[layout.backward.start[place + 1] - 1]


@kernel
def number_forest(layout: Layout, draft: CoverDraft) -> None:
    """Parents come first among the places: one pass back gives sizes, one forward the numbers."""
    count = len(draft.node)
    size = np.ones(count, np.int32)
    for place in range(count - 1, -1, -1):
        parent = parent_of(layout, place)
        if parent != NONE:
            size[parent] += size[place]
            if out_degree(layout.forward, parent) == 1:
                draft.node[parent]["length"] = NONE
    free = np.zeros(count + 1, np.int32)  # the next number under each place; the last is NONE's
    for place in range(count):
        parent = parent_of(layout, place)
        number = free[parent]
        free[parent] += size[place]
        free[place] = number + 1
        draft.node[place]["number"] = number
        draft.node[place]["end"] = number + size[place]
        draft.place_at[number] = place


@inner_kernel
def search_back(layout: Layout, mask: np.uint64, draft: CoverDraft, top: int, queue: Ints) -> int:
    """`mask` holds the landmarks that reach the top. Returns the steps taken."""
    end = draft.node[draft.place_at[top]]["end"]
    bands = bands_under(draft, top, end)
    entries = draft.first_lister[top]
    queue[0] = draft.place_at[top]
    taken = 0
    queued = 1
    steps = 0
    while taken < queued:
        steps += int(out_degree(layout.backward, queue[taken]))
        for edge in edges_of(layout.backward, queue[taken]):
            place = layout.backward.head[edge]
            node = draft.node[place]
            is_above = (node["number"] <= top) & (top < node["end"])
            if is_above | (top < node["covered"]) | (node["mask"] & mask != 0):
                continue
            node["covered"] = end
            node["signature"] |= bands
            queue[queued] = place
            queued += 1
            if node["length"] != NONE:
                node["length"] += 1
                draft.listers[entries] = place
                entries += 1
        taken += 1
    draft.first_lister[top + 1] = entries
    return steps


@inner_kernel
def band_of(draft: CoverDraft, number: int) -> int:
    return FIRST_BAND + int(number) * BANDS // len(draft.node)


@inner_kernel
def bands_under(draft: CoverDraft, top: int, end: int) -> np.uint64:
    """The bits of all bands that a subtree touches."""
    last = bit_for(band_of(draft, end - 1))
    return (last - bit_for(band_of(draft, top))) | last


@kernel
def pack_cover(
    layout: Layout,
    reached_by: Words,
    is_landmark: Flags,
    draft: CoverDraft,
    labels: SubtreeLabels,
) -> None:
    """Fill the records under the nodes' own ids, so that a query need not translate."""
    at = deal_tops(layout, draft, labels)
    ancestor_bands = np.zeros(len(at), np.uint64)
    for place in range(len(at)):
        if not is_landmark[place]:  # paths through a landmark are the masks' business
            bands = bit_for(band_of(draft, draft.node[place]["number"]))
            for edge in edges_of(layout.backward, place):
                bands |= ancestor_bands[layout.backward.head[edge]]
            ancestor_bands[place] = bands
    for name in range(len(at)):
        place = layout.place[name]
        node = draft.node[place]
        own_band = np.uint64(band_of(draft, node["number"]))
        own_subtree = bands_under(draft, node["number"], node["end"])
        labels.summary[OUT, name]["mask"] = node["mask"]
        labels.summary[OUT, name]["signature"] = node["signature"] | own_subtree | own_band
        labels.summary[IN, name]["mask"] = reached_by[place]
        labels.summary[IN, name]["signature"] = ancestor_bands[place] | own_band
        labels.record[name, NUMBER] = node["number"]
        labels.record[name, AT] = at[place]
        labels.record[name, LENGTH] = node["length"]
        labels.record[name, SIZE] = node["end"] - node["number"]
        labels.size_at[node["number"]] = labels.record[name, SIZE]


@kernel
def deal_tops(layout: Layout, draft: CoverDraft, labels: SubtreeLabels) -> Ints:
    """Fill every list from its end, and return where each begins."""
    count = len(draft.node)
    at = np.empty(count, np.int32)
    total = 0
    for place in range(count):
        total += max(draft.node[place]["length"], 0)
        at[place] = total
    for top in range(count - 1, -1, -1):
        for entry in range(draft.first_lister[top], draft.first_lister[top + 1]):
            at[draft.listers[entry]] -= 1
            labels.tops[at[draft.listers[entry]]] = top
    for place in range(count - 1, -1, -1):
        if draft.node[place]["length"] == NONE:
            child = layout.forward.head[layout.forward.start[place]]
            at[place] = at[child]
            draft.node[place]["length"] = draft.node[child]["length"]
    return at
