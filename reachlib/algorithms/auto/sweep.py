"""A search from both ends that closes in along a topological order.

Each end keeps a *frontier* of nodes that it has met but not expanded. What is left of any path
lies in the *window* of addresses between the source's lowest frontier node and the target's
highest, so all else is dropped. Each round takes the smaller frontier, and expands only the nodes
near its own edge of the window; the window shrinks, and with luck the rest are never expanded. The
ends either meet, or pass each other halfway: where the nodes in reach multiply with distance, that
costs about the square root of a search from one end. The filters judge each node before it is
expanded.

Query O(1) if the filters decide, else O(nodes + edges).
"""

from typing import Any

import numpy as np

from reachlib.algorithms.auto.filters import (
    HEADER,
    FilteredGraph,
    field,
    may_reach,
    surely_reaches,
)
from reachlib.algorithms.auto.landmarks import IN, OUT
from reachlib.core.adjacency import Flags, Ints
from reachlib.core.kernel import inner_kernel
from reachlib.core.oracle import Oracle, Scratch
from reachlib.core.trace import Trace

NEAR_SHARE = 3  # a round expands the nodes in this part of the window: a third
PASSES_PER_EXPANSION = 16  # beyond this many looks at waiting nodes, a round expands them all
MET = -1  # in place of the size of a frontier: a path has been found

# The lists in the scratch stack. The two frontiers come first, as list OUT and list IN.
CHOSEN = 2  # the nodes that this round expands
MARKED = 3  # every node that carries a mark; the scratch clock counts them
LISTS = 4

# Headers are 16 cells or more apart, and a mark takes two bits, so a word of marks spans 256 cells.
CELLS_PER_WORD = 256


def oracle_from(graph: FilteredGraph) -> Oracle:
    count = len(graph.address)
    room = max(LISTS * (count + 1), len(graph.cell) // CELLS_PER_WORD + 1)
    return Oracle(graph, reaches, HEADER * count, room, reaches_block=reaches_block)


@inner_kernel
def reaches(
    graph: FilteredGraph, scratch: Scratch, source: int, target: int, trace: Trace | None = None
) -> bool:
    source = graph.address[source]
    target = graph.address[target]
    if trace is not None:
        trace("order", source=source, target=target)
    if source >= target:
        return source == target
    is_certain = surely_reaches(graph.cell, source, target)
    if trace is not None:
        trace("proofs", certain=is_certain)
    if is_certain:
        return True
    is_possible = may_reach(graph.cell, source, target)
    if trace is not None:
        trace("refutations", possible=is_possible)
    return is_possible and sweep(graph, scratch, source, target, trace)


@inner_kernel
def reaches_block(
    graph: FilteredGraph,
    scratch: Scratch,
    sources: Ints,
    targets: Ints,
    answers: Flags,
    spare: Ints,
) -> None:
    """Take one step for all pairs at a time, so that their fetches overlap."""
    for pair in range(len(answers)):
        sources[pair] = graph.address[sources[pair]]
        targets[pair] = graph.address[targets[pair]]
    listed = 0
    for pair in range(len(answers)):
        answers[pair] = sources[pair] == targets[pair]
        spare[listed] = pair
        listed += int(sources[pair] < targets[pair])
    for slot in range(listed):
        pair = spare[slot]
        answers[pair] = fetch(graph, OUT, sources[pair]) < fetch(graph, IN, targets[pair])
    for slot in range(listed):
        pair = spare[slot]
        source: Any = np.int32(sources[pair])
        target: Any = np.int32(targets[pair])
        answers[pair] = surely_reaches(graph.cell, source, target)
        if may_reach(graph.cell, source, target) and not answers[pair]:
            answers[pair] = sweep(graph, scratch, source, target)


@inner_kernel
def fetch(graph: FilteredGraph, side: int, node: int) -> int:
    """Read both ends of a header, and its first neighbour on one side, to bring them into cache.

    This is *fetching ahead*: a bare loop of such reads waits for many nodes at once. The caller
    stores the meaningless result, or the compiler would drop the reads.
    """
    first = node - side
    return field(graph.cell, first, 0) ^ field(graph.cell, first, HEADER)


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
    credit = 0  # keeps the time spent on waiting nodes in proportion to the nodes expanded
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
        size = MET if passed == MET else expand(graph, scratch, side, passed, kept, low, high)
        if side == OUT:
            ahead, low = size, outermost(graph, scratch, OUT, size, far)
        else:
            behind, high = size, outermost(graph, scratch, IN, size, far)
    clear_marks(graph, scratch)
    return ahead == MET or behind == MET


@inner_kernel
def list_at(graph: FilteredGraph, number: int) -> int:
    return number * (len(graph.address) + 1)


@inner_kernel
def begin_at(graph: FilteredGraph, scratch: Scratch, side: int, node: int) -> None:
    scratch.stack[list_at(graph, side)] = node
    scratch.stack[list_at(graph, MARKED) + side] = node
    scratch.clock[0] = side + 1
    put_mark(scratch, side, node)


@inner_kernel
def put_mark(scratch: Scratch, side: int, node: int) -> int:
    """Mark the node for one side, and return the marks that it had: 1 for OUT, 2 for IN.

    At a few bits a node, the marks of a million nodes stay in the processor's cache.
    """
    word = np.uint32(node) // np.uint32(CELLS_PER_WORD)
    shift = np.int32(node >> 4 & 15) * np.int32(2)
    marks = scratch.seen[word]
    scratch.seen[word] = marks | np.int32(side + 1) << shift
    return marks >> shift & 3


@inner_kernel
def clear_marks(graph: FilteredGraph, scratch: Scratch) -> None:
    marked = list_at(graph, MARKED)
    for slot in range(marked, marked + scratch.clock[0]):
        scratch.seen[np.uint32(scratch.stack[slot]) // np.uint32(CELLS_PER_WORD)] = 0


@inner_kernel
def choose_near(
    graph: FilteredGraph, scratch: Scratch, side: int, size: int, near: int, far: int
) -> tuple[int, int]:
    """Move the frontier up to the address `near` to CHOSEN, and drop all from `far` on.

    Returns how many were chosen and how many wait. Here and below, a node is written to a list
    in any case and stays only if the count moves on, which leaves no branch to guess wrong.
    """
    sign = 1 - 2 * side  # an address times this grows in the direction of travel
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
    fetched = 0
    for slot in range(chosen, chosen + count):
        fetched ^= fetch(graph, side, scratch.stack[slot])
    scratch.stack[chosen + count] = fetched
    passed = 0
    for slot in range(chosen, chosen + count):
        node = scratch.stack[slot]
        tail = node if side == OUT else goal
        head = goal if side == OUT else node
        if surely_reaches(graph.cell, tail, head):
            return MET
        scratch.stack[chosen + passed] = node
        passed += int(may_reach(graph.cell, tail, head))
    return passed


@inner_kernel
def expand(
    graph: FilteredGraph, scratch: Scratch, side: int, count: int, size: int, low: int, high: int
) -> int:
    """Add the new neighbours of CHOSEN to a frontier of `size`. Returns its new size, or MET."""
    frontier = list_at(graph, side)
    marked = list_at(graph, MARKED) + scratch.clock[0] - size
    had_size = size
    has_met = False
    for slot in range(count):
        at = scratch.stack[list_at(graph, CHOSEN) + slot] + (HEADER if side == OUT else -1)
        node = field(graph.cell, at, 0)
        while low <= node <= high:
            marks = put_mark(scratch, side, node)
            has_met |= (marks & (2 - side)) != 0
            scratch.stack[frontier + size] = node
            scratch.stack[marked + size] = node
            size += int(marks == 0)
            at += 1 - 2 * side
            node = field(graph.cell, at, 0)
        if has_met:
            break
    scratch.clock[0] += size - had_size
    return MET if has_met else size


@inner_kernel
def outermost(graph: FilteredGraph, scratch: Scratch, side: int, size: int, far: int) -> int:
    """The side's edge of the window: the address in its frontier that is furthest from `far`."""
    sign = 1 - 2 * side
    frontier = list_at(graph, side)
    least = sign * far
    for slot in range(size):
        least = min(least, sign * scratch.stack[np.uint32(frontier + slot)])
    return sign * least
