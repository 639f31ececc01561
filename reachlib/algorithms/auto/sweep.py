"""A search from both ends that closes in along a topological order.

Each end keeps a *frontier* of nodes that it has met but not expanded. What is left of any path
lies in the *window* of places between the source's earliest frontier node and the target's latest,
so all else is dropped. Each round expands the smaller frontier, and only its nodes near its own
edge of the window; the window shrinks, and with luck the rest are never expanded. The ends either
meet, or pass each other halfway: where the nodes in reach multiply with distance, that costs about
the square root of a search from one end. The filters prune every node before it is expanded.

Query O(1) if the filters decide, else O(nodes + edges).
"""

import numpy as np

from reachlib.algorithms.auto.filters import (
    EDGES,
    FilteredGraph,
    filtered_graph,
    may_reach,
    surely_reaches,
)
from reachlib.algorithms.auto.landmarks import IN, OUT, Landmarks
from reachlib.algorithms.auto.layout import HALF, LOW_HALF, Layout
from reachlib.core.adjacency import Flags, Ints
from reachlib.core.kernel import inner_kernel
from reachlib.core.oracle import Oracle, Scratch
from reachlib.core.trace import Trace

NEAR_SHARE = 3  # a round expands the nodes in this part of the window: a third
PASSES_PER_EXPANSION = 16  # beyond this many looks at waiting nodes, a round expands them all
MET = -1  # in place of the size of a frontier: a path has been found

# The lists in the scratch stack. The frontier of each side comes first, as list OUT and list IN.
CHOSEN = 2  # the nodes that this round expands
NEAREST = 3  # for each of them, its first neighbour
MARKED = 4  # every node that carries a mark; the scratch clock counts them
LISTS = 5


def oracle_from(layout: Layout, landmarks: Landmarks) -> Oracle:
    graph = filtered_graph(layout, landmarks)
    room = LISTS * (len(graph.place) + 1)
    return Oracle(graph, reaches, 2 * graph.record.size, room, reaches_block=reaches_block)


@inner_kernel
def reaches(
    graph: FilteredGraph, scratch: Scratch, source: int, target: int, trace: Trace | None = None
) -> bool:
    source = graph.place[source]
    target = graph.place[target]
    if source >= target:
        return source == target
    if surely_reaches(graph.record, source, target):
        return True
    return may_reach(graph.record, source, target) and sweep(graph, scratch, source, target, trace)


@inner_kernel
def reaches_block(
    graph: FilteredGraph, scratch: Scratch, sources: Ints, targets: Ints, answers: Flags, spare: Ints
) -> None:
    """Filter all the pairs first, so that the fetches of their records overlap."""
    for pair in range(len(answers)):
        sources[pair] = graph.place[sources[pair]]
        targets[pair] = graph.place[targets[pair]]
    for pair in range(len(answers)):
        source = sources[pair]
        target = targets[pair]
        answers[pair] = surely_reaches(graph.record, source, target)
        spare[pair] = ((source < target) & may_reach(graph.record, source, target)) > answers[pair]
    for pair in range(len(answers)):
        if spare[pair]:
            answers[pair] = sweep(graph, scratch, np.int64(sources[pair]), np.int64(targets[pair]))


@inner_kernel
def sweep(
    graph: FilteredGraph, scratch: Scratch, source: int, target: int, trace: Trace | None = None
) -> bool:
    begin_at(graph, scratch, OUT, source)
    begin_at(graph, scratch, IN, target)
    low = source
    high = target
    ahead = 1  # the size of the source's frontier
    behind = 1  # the size of the target's
    credit = 0
    while low < high and ahead != MET and behind != MET:
        if trace is not None:
            trace("round", low=low, high=high, ahead=ahead, behind=behind)
        side = OUT if ahead <= behind else IN
        size = min(ahead, behind)
        stride = (high - low) // NEAR_SHARE if credit >= 0 else high - low
        near = low + stride if side == OUT else high - stride
        far = high if side == OUT else low
        chosen, kept = choose_near(graph, scratch, side, size, near, far)
        credit += PASSES_PER_EXPANSION * chosen - size
        passed = apply_filters(graph, scratch, side, chosen, target if side == OUT else source)
        size = MET if passed == MET else expand(graph, scratch, side, passed, kept, far)
        if side == OUT:
            ahead, low = size, outermost(graph, scratch, OUT, size, far)
        else:
            behind, high = size, outermost(graph, scratch, IN, size, far)
    clear_marks(graph, scratch)
    return ahead == MET or behind == MET


@inner_kernel
def list_at(graph: FilteredGraph, number: int) -> int:
    return number * (len(graph.place) + 1)


@inner_kernel
def begin_at(graph: FilteredGraph, scratch: Scratch, side: int, node: int) -> None:
    scratch.stack[list_at(graph, side)] = node
    scratch.stack[list_at(graph, MARKED) + side] = node
    scratch.clock[0] = side + 1
    put_mark(scratch, side, node)


@inner_kernel
def put_mark(scratch: Scratch, side: int, node: int) -> int:
    """Mark the node for one side, and return the marks that it had: 1 for OUT, 2 for IN.

    At two bits a node, the marks of a million nodes stay in the processor's cache.
    """
    word = np.uint32(node) >> np.uint32(3)
    shift = 2 * (node & 7)
    marks = scratch.seen[word]
    scratch.seen[word] = marks | (side + 1) << shift
    return marks >> shift & 3


@inner_kernel
def clear_marks(graph: FilteredGraph, scratch: Scratch) -> None:
    marked = list_at(graph, MARKED)
    for slot in range(marked, marked + scratch.clock[0]):
        scratch.seen[scratch.stack[slot] >> 3] = 0


@inner_kernel
def choose_near(
    graph: FilteredGraph, scratch: Scratch, side: int, size: int, near: int, far: int
) -> tuple[int, int]:
    """Move the frontier up to the place `near` to CHOSEN, and drop all from `far` on.

    Returns how many were chosen and how many wait. Here and below, a node is written to a list
    in any case and stays only if the count moves on, which leaves no branch to guess wrong.
    """
    sign = 1 - 2 * side  # a place times this grows in the direction of travel
    frontier = list_at(graph, side)
    chosen = 0
    kept = 0
    for slot in range(frontier, frontier + size):
        node = scratch.stack[slot]
        is_near = sign * node <= sign * near
        scratch.stack[list_at(graph, CHOSEN) + chosen] = node
        chosen += int(is_near)
        scratch.stack[frontier + kept] = node
        kept += int((sign * node < sign * far) > is_near)
    return chosen, kept


@inner_kernel
def apply_filters(graph: FilteredGraph, scratch: Scratch, side: int, count: int, goal: int) -> int:
    """Keep in CHOSEN the nodes that may lie on a path. Returns their number, or MET."""
    chosen = list_at(graph, CHOSEN)
    nearest = list_at(graph, NEAREST)
    # Two bare loops *fetch ahead*: waiting for many records at once takes as long as for one.
    for slot in range(count):
        edges = graph.record[scratch.stack[chosen + slot], EDGES + side]
        scratch.stack[nearest + slot] = min(edges & LOW_HALF, len(graph.neighbour) - 1)
    for slot in range(nearest, nearest + count):
        scratch.stack[slot] = graph.neighbour[scratch.stack[slot]]
    passed = 0
    for slot in range(chosen, chosen + count):
        node = scratch.stack[slot]
        tail = node if side == OUT else goal
        head = goal if side == OUT else node
        if surely_reaches(graph.record, tail, head):
            return MET
        scratch.stack[chosen + passed] = node
        passed += int(may_reach(graph.record, tail, head))
    return passed


@inner_kernel
def expand(
    graph: FilteredGraph, scratch: Scratch, side: int, count: int, size: int, far: int
) -> int:
    """Add the new neighbours of CHOSEN to the frontier. Returns its size, or MET."""
    sign = 1 - 2 * side
    frontier = list_at(graph, side)
    marked = list_at(graph, MARKED) + scratch.clock[0] - size
    had_size = size
    all_marks = 0
    for slot in range(count):
        edges = graph.record[scratch.stack[list_at(graph, CHOSEN) + slot], EDGES + side]
        for edge in range(edges & LOW_HALF, edges >> HALF):
            node = graph.neighbour[edge]
            if sign * node > sign * far:
                break
            marks = put_mark(scratch, side, node)
            all_marks |= marks
            scratch.stack[frontier + size] = node
            scratch.stack[marked + size] = node
            size += int(marks == 0)
        if all_marks & (2 - side):
            break
    scratch.clock[0] += size - had_size
    return MET if all_marks & (2 - side) else size


@inner_kernel
def outermost(graph: FilteredGraph, scratch: Scratch, side: int, size: int, far: int) -> int:
    """The side's edge of the window: the place in its frontier that is furthest from `far`."""
    sign = 1 - 2 * side
    frontier = list_at(graph, side)
    least = sign * far
    for slot in range(size):
        least = min(least, sign * scratch.stack[np.uint32(frontier + slot)])
    return sign * least
