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
from reachlib.core.adjacency import NONE, Adjacency, Flags, Ints, edges_of, node_count, out_degree
from reachlib.core.kernel import inner_kernel, interpreted_as, kernel


class Search(NamedTuple):
    met_by: Ints  # met_by[v]: the latest node whose search met v
    queue: Ints


@kernel
def mark_by_meeting(dag: RankedDag, cut: int, room: int, allowed: int, is_redundant: Flags) -> bool:
    """Returns whether it finished, with at most `room` ancestors in all lists."""
    count = node_count(dag.forward)
    ancestors = Adjacency(np.zeros(count + 1, np.int32), np.empty(room + count, np.int32))
    search = Search(np.full(count, NONE, np.int32), np.empty(count + 1, np.int32))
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
        if search.met_by[tail] == head:
            marks[dag.backward_edge[slot]] = True
            continue
        ancestors.head[end] = tail
        end += 1
        steps += int(out_degree(ancestors, tail))
        for entry in edges_of(ancestors, tail):
            end = add_if_new(search, ancestors.head[unsigned(entry)], head, ancestors.head, end)
    ancestors.start[head + 1] = end
    return steps


@inner_kernel
def test_successors(
    dag: RankedDag, cut: int, tail: int, search: Search, ancestors: Adjacency, marks: Flags
) -> int:
    """Nearest first: a successor has a detour if an earlier one leads to it or to an ancestor."""
    forward = dag.forward
    last = forward.head[forward.start[tail + 1] - 1]
    steps = 0
    for slot in edges_of(forward, tail):
        head = forward.head[slot]
        has_detour = search.met_by[head] == tail
        if head >= cut:
            steps += int(out_degree(ancestors, head))
            for entry in edges_of(ancestors, head):
                has_detour |= search.met_by[unsigned(ancestors.head[unsigned(entry)])] == tail
        search.met_by[head] = tail
        if has_detour:
            marks[dag.forward_edge[slot]] = True
        elif head < min(cut, last):
            steps += spread(forward, head, cut, last, search, tail)
    return steps


@inner_kernel
def spread(forward: Adjacency, root: int, cut: int, last: int, search: Search, tail: int) -> int:
    """Breadth first, up to the tail's `last` successor: no detour passes that."""
    search.queue[0] = root
    taken = 0
    queued = 1
    steps = 0
    while taken < queued:
        node = search.queue[taken]
        taken += 1
        for slot in edges_of(forward, node):
            head = forward.head[unsigned(slot)]
            steps += 1
            if head > last:
                break
            if head < cut:
                queued = add_if_new(search, head, tail, search.queue, queued)
            else:
                search.met_by[unsigned(head)] = tail
    return steps


@inner_kernel
def add_if_new(search: Search, node: int, seeker: int, nodes: Ints, end: int) -> int:
    """The node is written in any case and stays only if the end moves on: no branch to guess."""
    nodes[unsigned(end)] = node
    is_new = search.met_by[unsigned(node)] != seeker
    search.met_by[unsigned(node)] = seeker
    return end + int(is_new)


@inner_kernel
@interpreted_as(lambda index: index)
def unsigned(index: int) -> Any:
    """Spares a fetch the test for a negative index."""
    return np.uint32(index)
