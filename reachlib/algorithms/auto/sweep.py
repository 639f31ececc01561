"""A search from both ends that closes in along a topological order.

Each end keeps a *frontier* of nodes that it has met but not expanded. What is left of any path
lies in the *window* of places between the source's earliest frontier node and the target's latest,
so all else is dropped. Each round expands the smaller frontier, and only its nodes near its own
edge of the window; the window shrinks, and with luck the rest are never expanded. The ends either
meet, or pass each other halfway: where the nodes in reach multiply with distance, that costs about
the square root of a search from one end. The filters prune every node before it is expanded.

Query O(1) if the filters decide, else O(nodes + edges).
"""

from reachlib.algorithms.auto.filters import (
    EDGES,
    HALF,
    LOW_HALF,
    FilteredGraph,
    filtered_graph,
    may_reach,
    surely_reaches,
)
from reachlib.algorithms.auto.landmarks import IN, OUT, Survey
from reachlib.core.kernel import inner_kernel
from reachlib.core.oracle import Oracle, Scratch, next_stamp
from reachlib.core.trace import Trace

NEAR_SHARE = 3  # a round expands the nodes in this part of the window: a third
MET = -1  # in place of the size of a frontier: a path has been found


def oracle_from(survey: Survey) -> Oracle:
    graph = filtered_graph(survey)
    count = len(graph.place)
    # The stack holds three lists: the two frontiers, and the nodes that a round expands.
    return Oracle(graph, reaches, entries=2 * graph.record.size, scratch_size=3 * (count + 1))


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
def sweep(
    graph: FilteredGraph, scratch: Scratch, source: int, target: int, trace: Trace | None = None
) -> bool:
    """The source's end marks nodes with the stamp, and the target's with its negative."""
    stamp = next_stamp(scratch)
    scratch.seen[source] = stamp
    scratch.seen[target] = -stamp
    scratch.stack[frontier_at(graph, OUT)] = source
    scratch.stack[frontier_at(graph, IN)] = target
    low = source
    high = target
    ahead = 1  # the size of the source's frontier
    behind = 1  # the size of the target's
    credit = 0  # keeps the passes over waiting nodes in proportion to the nodes expanded
    while low < high:
        if trace is not None:
            trace("round", low=low, high=high, ahead=ahead, behind=behind)
        reach = (high - low) // NEAR_SHARE if credit >= 0 else high - low
        if ahead <= behind:
            credit -= ahead
            ahead, low, expanded = advance(graph, scratch, OUT, target, ahead, low + reach, high)
        else:
            credit -= behind
            behind, high, expanded = advance(graph, scratch, IN, source, behind, high - reach, low)
        if expanded == MET:
            return True
        credit += 16 * expanded
    return False


@inner_kernel
def frontier_at(graph: FilteredGraph, side: int) -> int:
    return (1 + side) * (len(graph.place) + 1)


@inner_kernel
def advance(
    graph: FilteredGraph, scratch: Scratch, side: int, goal: int, size: int, near: int, far: int
) -> tuple[int, int, int]:
    """One round: expand the frontier up to the place `near`, and drop all beyond the place `far`.

    Returns the frontier's new size, its new edge of the window, and the nodes expanded or MET.
    """
    sign = 1 - 2 * side  # a place times this grows in the direction of travel
    stack = scratch.stack
    frontier = frontier_at(graph, side)
    mark = sign * scratch.clock[0]
    edge_place = sign * far
    chosen = 0
    kept = 0
    for slot in range(frontier, frontier + size):
        node = stack[slot]
        is_near = sign * node <= sign * near
        waits = (not is_near) & (sign * node < sign * far)
        stack[chosen] = node
        chosen += is_near
        stack[frontier + kept] = node
        kept += waits
        edge_place = min(edge_place, sign * (far if is_near else node))
    passed = 0
    is_found = False
    for slot in range(chosen):
        node = stack[slot]
        tail = node if side == OUT else goal
        head = goal if side == OUT else node
        is_found |= surely_reaches(graph.record, tail, head)
        stack[passed] = node
        passed += may_reach(graph.record, tail, head)
    if is_found:
        return 0, 0, MET
    for slot in range(passed):
        edges = graph.record[stack[slot], EDGES + side]
        for edge in range(edges & LOW_HALF, edges >> HALF):
            node = graph.neighbour[edge]
            if sign * node > sign * far:
                break
            seen = scratch.seen[node]
            if seen == -mark:
                return 0, 0, MET
            scratch.seen[node] = mark
            stack[frontier + kept] = node
            kept += seen != mark
            edge_place = min(edge_place, sign * (node if seen != mark else far))
    return kept, sign * edge_place, chosen
