"""Constant-time tests that settle many pairs, from one record a node.

Nodes are renamed by their *place* in a topological order. A record fills one cache line, so a
single fetch from memory brings all the tests and the whereabouts of the node's edges.

- Yes, if one of the first 64 landmarks lies between u and v, or v is under u in a depth-first tree.
- No, if v comes before u in any of three topological orders.
- No, if v reaches a landmark or sample that u does not, or the converse for what reaches them
  (Su et al. 2017; Hanauer, Schulz and Trummer 2021).

Time and space are O(nodes + edges).
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.auto.landmarks import IN, OUT, Survey
from reachlib.algorithms.baselines.closure import bit_for
from reachlib.algorithms.baselines.walk import depth_first_walk
from reachlib.core.adjacency import Adjacency, Ints, Words, edges_of, graph_size, out_degree
from reachlib.core.kernel import inner_kernel, kernel, run
from reachlib.core.order import positions_in

CACHE_LINE = 64

# The words of a record. Add OUT or IN to the first three.
LANDMARKS = 0  # the masks of the first 64 landmarks
SAMPLES = 2  # a Bloom filter of the sinks that the node reaches, or of the sources that reach it
EDGES = 4  # where the node's edges begin and end in `neighbour`
TREE = 6  # the first and the last finishing number in the node's subtree
MIRROR_TREE = 7  # the same, for a walk that takes the edges in the opposite order

HALF = 32  # EDGES and the trees hold two numbers each, the first in the low half
LOW_HALF = 2**32 - 1


class FilteredGraph(NamedTuple):
    place: Ints  # place[v]: v's name in the other arrays
    record: np.ndarray  # record[p]: eight signed words
    neighbour: Ints  # all successor lists, then all predecessor lists; each has the nearest first


def filtered_graph(survey: Survey) -> FilteredGraph:
    work = graph_size(survey.dag)
    count = len(survey.order)
    order = balanced_order(survey)
    place = run(positions_in, order, work=work)
    backward = run(turned_round, survey.dag, order, place, True, work=work)
    identity = np.arange(count, dtype=np.int32)
    forward = run(turned_round, backward, identity, identity, False, work=work)
    record = aligned_records(count)
    record[:, LANDMARKS : LANDMARKS + 2] = survey.masks.T[order].view(np.int64)
    record[:, EDGES + OUT] = paired(forward.start[:-1], forward.start[1:])
    offset = backward.start + len(forward.head)
    record[:, EDGES + IN] = paired(offset[:-1], offset[1:])
    for word, mirrored in (TREE, False), (MIRROR_TREE, True):
        walk = run(depth_first_walk, forward, identity, mirrored, work=work)
        record[:, word] = paired(walk.first, walk.finish)
    samples = run(sample_filters, forward, backward, walk.finish, work=work)
    record[:, SAMPLES : SAMPLES + 2] = samples.T.view(np.int64)
    return FilteredGraph(place, record, np.concatenate([forward.head, backward.head]))


def balanced_order(survey: Survey) -> Ints:
    """By depth less height, which rises along every edge and favours neither end of the graph."""
    work = graph_size(survey.dag)
    depth = run(longest_paths, survey.reversed_dag, survey.order, work=work)
    height = run(longest_paths, survey.dag, survey.order[::-1].copy(), work=work)
    return np.argsort(depth - height, kind="stable").astype(np.int32)


def aligned_records(count: int) -> np.ndarray:
    """Records that do not straddle cache lines."""
    words = np.empty(8 * count + 8, np.int64)
    skip = -words.ctypes.data % CACHE_LINE // 8
    return words[skip : skip + 8 * count].reshape(count, 8)


def paired(first: Ints, second: Ints) -> np.ndarray:
    return second.astype(np.int64) << HALF | first


@kernel
def longest_paths(graph: Adjacency, heads_first: Ints) -> Ints:
    """For each node, the edges on the longest path that leaves it."""
    length = np.zeros(len(heads_first), np.int32)
    for node in heads_first:
        for edge in edges_of(graph, node):
            length[node] = max(length[node], length[graph.head[edge]] + 1)
    return length


@kernel
def turned_round(graph: Adjacency, order: Ints, place: Ints, descending: bool) -> Adjacency:
    """The reversed graph with each node renamed by its place, and each list sorted."""
    count = len(order)
    start = np.zeros(count + 1, np.int32)
    for head in graph.head:
        start[place[head]] += 1
    for node in range(count):
        start[node + 1] += start[node]
    tails = np.empty(len(graph.head), np.int32)
    for step in range(count):
        tail = step if descending else count - 1 - step  # lists are filled from their ends
        for edge in edges_of(graph, order[tail]):
            head = place[graph.head[edge]]
            start[head] -= 1
            tails[start[head]] = tail
    return Adjacency(start, tails)


@kernel
def sample_filters(forward: Adjacency, backward: Adjacency, finish: Ints) -> Words:
    """Sinks and sources that a walk finishes together share a bit, which keeps filters sparse."""
    count = len(finish)
    samples = np.zeros((2, count), np.uint64)
    for step in range(count):
        for side in (OUT, IN):
            graph = forward if side == OUT else backward
            node = count - 1 - step if side == OUT else step
            if out_degree(graph, node) == 0:
                samples[side, node] = bit_for(int(finish[node]) * 320 // count)
            for edge in edges_of(graph, node):
                samples[side, node] |= samples[side, graph.head[edge]]
    return samples


@inner_kernel
def surely_reaches(record: np.ndarray, source: int, target: int) -> bool:
    """Here and below, | and & stand for `or` and `and`: without branches, fetches overlap."""
    by_landmark = (record[source, LANDMARKS + OUT] & record[target, LANDMARKS + IN]) != 0
    by_tree = is_in_subtree(record[source, TREE], record[target, TREE])
    by_mirror_tree = is_in_subtree(record[source, MIRROR_TREE], record[target, MIRROR_TREE])
    return by_landmark | by_tree | by_mirror_tree


@inner_kernel
def is_in_subtree(top: int, node: int) -> bool:
    return (top & LOW_HALF <= node >> HALF) & (node >> HALF <= top >> HALF)


@inner_kernel
def may_reach(record: np.ndarray, source: int, target: int) -> bool:
    missing = record[target, LANDMARKS + OUT] & ~record[source, LANDMARKS + OUT]
    missing |= record[source, LANDMARKS + IN] & ~record[target, LANDMARKS + IN]
    missing |= record[target, SAMPLES + OUT] & ~record[source, SAMPLES + OUT]
    missing |= record[source, SAMPLES + IN] & ~record[target, SAMPLES + IN]
    # A walk finishes a node after all that it reaches, and the high half decides a comparison.
    in_order = record[target, TREE] <= record[source, TREE]
    in_mirror_order = record[target, MIRROR_TREE] <= record[source, MIRROR_TREE]
    return (missing == 0) & in_order & in_mirror_order
