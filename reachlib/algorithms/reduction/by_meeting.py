"""Searches from both ends of each edge, which meet at a *cut* in the topological order.

Each node from the cut on lists its ancestors back to the cut. Each node before the cut searches
forward, but goes on from no node beyond it. A detour for an edge across the cut must enter the far
side at the edge's head, or at one of the head's listed ancestors. Where the nodes in reach multiply
with distance, as in a random DAG, each half costs about the square root of a whole search.

With the cut after the last node, this is the textbook search from every node.

Both kernels count *steps*, looks at an edge or a listed node, and give up beyond those `allowed`.
The marks that they have made by then are right. Space is O(nodes), beside the lists' fixed room.
"""

from typing import Any, NamedTuple

import numpy as np

from reachlib.algorithms.reduction.ranked import RankedDag
from reachlib.core.adjacency import Adjacency, Flags, Ints, edges_of, node_count, out_degree
from reachlib.core.kernel import inner_kernel, interpreted_as, kernel


class Search(NamedTuple):
    met: Ints  # a bit a node, so that those of millions stay in the processor's cache
    queue: Ints  # the nodes before the cut that the search has met
    beyond: Ints  # and the others


@kernel
def mark_by_meeting(dag: RankedDag, cut: int, room: int, allowed: int, is_redundant: Flags) -> bool:
    """Returns whether it finished, with at most `room` ancestors in all lists."""
    count = node_count(dag.forward)
    ancestors = Adjacency(np.zeros(count + 1, np.int32), np.empty(room + count, np.int32))
    met = np.zeros(count // 32 + 1, np.int32)
    search = Search(met, np.empty(count + 1, np.int32), np.empty(count + 1, np.int32))
    steps = 0
    for head in range(cut, count):
        steps += list_ancestors(dag, cut, head, search, ancestors, is_redundant)
        if steps > allowed or ancestors.start[head + 1] > room:
            return False
    for tail in range(cut):
        if out_degree(dag.forward, tail) > 1:
            steps += test_successors(dag, cut, tail, search, ancestors, is_redundant)
            if steps > allowed:
                return False
    return True


@inner_kernel
def list_ancestors(
    dag: RankedDag, cut: int, head: int, search: Search, ancestors: Adjacency, marks: Flags
) -> int:
    """Merge the predecessors' lists, nearest first. One that is listed already has a detour."""
    end = ancestors.start[head]
    steps = 0
    for slot in range(dag.backward.start[head + 1] - 1, dag.backward.start[head] - 1, -1):
        tail = dag.backward.head[slot]
        if tail < cut:
            break
        if is_met(search, tail):
            marks[dag.backward_edge[slot]] = True
            continue
        ancestors.head[end] = tail
        end += 1
        steps += int(out_degree(ancestors, tail))
        for entry in edges_of(ancestors, tail):
            end = add_if_new(search, ancestors.head[unsigned(entry)], ancestors.head, end)
    ancestors.start[head + 1] = end
    forget(search, ancestors.head, ancestors.start[head], end)
    return steps


@inner_kernel
def test_successors(
    dag: RankedDag, cut: int, tail: int, search: Search, ancestors: Adjacency, marks: Flags
) -> int:
    """Nearest first: a successor has a detour if an earlier one leads to it or to an ancestor.

    The search is breadth first, and stops at the tail's last successor: no detour passes that.
    """
    forward = dag.forward
    last = forward.head[forward.start[tail + 1] - 1]
    taken = 0
    queued = 0
    beyond = 0
    steps = 0
    for slot in edges_of(forward, tail):
        head = forward.head[slot]
        has_detour = is_met(search, head)
        if head < cut:
            queued = add_if_new(search, head, search.queue, queued)
        else:
            steps += int(out_degree(ancestors, head))
            for entry in edges_of(ancestors, head):
                has_detour |= is_met(search, ancestors.head[unsigned(entry)])
            beyond = add_if_new(search, head, search.beyond, beyond)
        if has_detour:
            marks[dag.forward_edge[slot]] = True
        while taken < queued:
            for onward in edges_of(forward, search.queue[taken]):
                node = forward.head[unsigned(onward)]
                steps += 1
                if node > last:
                    break
                if node < cut:
                    queued = add_if_new(search, node, search.queue, queued)
                else:
                    beyond = add_if_new(search, node, search.beyond, beyond)
            taken += 1
    forget(search, search.queue, 0, queued)
    forget(search, search.beyond, 0, beyond)
    return steps


@inner_kernel
def is_met(search: Search, node: int) -> bool:
    return search.met[unsigned(node >> 5)] >> (node & 31) & 1 != 0


@inner_kernel
def add_if_new(search: Search, node: int, nodes: Ints, end: int) -> int:
    """The node is written in any case and stays only if the end moves on: no branch to guess."""
    nodes[unsigned(end)] = node
    was_met = is_met(search, node)
    search.met[unsigned(node >> 5)] |= 1 << (node & 31)
    return end + 1 - int(was_met)


@inner_kernel
def forget(search: Search, nodes: Ints, first: int, end: int) -> None:
    for place in range(first, end):
        search.met[unsigned(nodes[place] >> 5)] = 0


@inner_kernel
@interpreted_as(lambda index: index)
def unsigned(index: int) -> Any:
    """Spares a fetch the test for a negative index."""
    return np.uint32(index)
