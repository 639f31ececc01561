"""Variant 1: score a hop by the densest part of its pairs, found by peeling.

Remove the node that takes part in the fewest pairs, again and again, and keep the densest state
on the way. It has at least half the best density (Charikar 2000). O(g log g) for g pairs.
"""

from heapq import heapify, heappop, heappush

import numpy as np

from reachlib.algorithms.rivals.tree_cover.residual import NodePairs
from reachlib.core.adjacency import NONE, Adjacency, Ints, edges_of, group_by_tail, node_count
from reachlib.core.kernel import kernel

NEVER = 2**31 - 1


@kernel
def keep_densest(gained: NodePairs, gain: int, x_nodes: Ints, y_nodes: Ints, place: Ints) -> int:
    """Close up `gained` to the pairs of the densest state, and count them.

    `place` is working space with one entry a node, all NONE between calls.
    """
    ends = number_members(gained, gain, x_nodes, y_nodes, place)
    members = len(x_nodes) + len(y_nodes)
    lost_at, best_step = peel(pairs_by_member(ends, members), ends)
    kept = 0
    for pair in range(gain):
        if lost_at[pair] > best_step:
            gained.tail[kept] = gained.tail[pair]
            gained.head[kept] = gained.head[pair]
            kept += 1
    return kept


@kernel
def number_members(gained: NodePairs, gain: int, x_nodes: Ints, y_nodes: Ints, place: Ints) -> Ints:
    """The two members of pair i, at 2i and 2i + 1; NONE for an end that stores nothing.

    Members are numbered as ties are settled: X before Y, then the earlier node.
    """
    waiting = [int(node) for node in x_nodes]
    for node in y_nodes:
        waiting.append(len(place) + int(node))
    heapify(waiting)
    for member in range(len(waiting)):
        place[heappop(waiting) % len(place)] = member
    ends = np.empty(2 * gain, np.int32)
    for pair in range(gain):
        ends[2 * pair] = place[gained.tail[pair]]
        ends[2 * pair + 1] = place[gained.head[pair]]
    for pair in range(gain):
        place[gained.tail[pair]] = NONE
        place[gained.head[pair]] = NONE
    return ends


@kernel
def pairs_by_member(ends: Ints, members: int) -> Adjacency:
    """For each member, its positions in `ends`."""
    owners = np.empty(len(ends), np.int32)
    positions = np.empty(len(ends), np.int32)
    listed = 0
    for end in range(len(ends)):
        if ends[end] != NONE:
            owners[listed] = ends[end]
            positions[listed] = end
            listed += 1
    return group_by_tail(members, owners[:listed], positions[:listed])


@kernel
def peel(ends_of: Adjacency, ends: Ints) -> tuple[Ints, int]:
    """The step at which each pair is lost, and the first step that leaves the best density."""
    members = node_count(ends_of)
    pairs = len(ends) // 2
    lost_at = np.full(pairs, NEVER, np.int32)
    degree = np.empty(members, np.int32)  # degree[i]: the pairs left to member i; NONE once removed
    for member in range(members):
        degree[member] = len(edges_of(ends_of, member))
    # One number, degree × members + member, ranks by degree and settles ties.
    heap = [int(degree[member]) * members + member for member in range(members)]
    heapify(heap)
    best_density = pairs / members
    best_step = 0
    for step in range(1, members):
        member = heappop(heap) % members
        while degree[member] == NONE:
            member = heappop(heap) % members
        degree[member] = NONE
        for edge in edges_of(ends_of, member):
            end = int(ends_of.head[edge])
            if lost_at[end // 2] == NEVER:
                lost_at[end // 2] = step
                pairs -= 1
                partner = int(ends[end ^ 1])
                if partner != NONE:
                    degree[partner] -= 1
                    heappush(heap, int(degree[partner]) * members + partner)
        if pairs / (members - step) > best_density:
            best_density = pairs / (members - step)
            best_step = step
    return lost_at, best_step
