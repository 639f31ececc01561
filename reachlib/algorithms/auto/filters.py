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

from reachlib.algorithms.auto.landmarks import IN, OUT, Landmarks, spread_bits
from reachlib.algorithms.auto.layout import HALF, LOW_HALF, Layout, Longs, paired
from reachlib.algorithms.baselines.walk import depth_first_walk
from reachlib.core.adjacency import Ints, Words, graph_size
from reachlib.core.kernel import inner_kernel, run

CACHE_LINE = 64
SAMPLE_RUNS = 320  # the finishing order is cut into this many runs, each with one bit

# The words of a record. Add OUT or IN to the first three. The last three are `paired` numbers.
LANDMARKS = 0  # the masks of the first 64 landmarks
SAMPLES = 2  # a Bloom filter of the sinks that the node reaches, or of the sources that reach it
EDGES = 4  # where the node's edges begin and end in `neighbour`
TREE = 6  # the first and the last finishing number in the node's subtree
MIRROR_TREE = 7  # the same, for a walk that takes the edges in the opposite order


class FilteredGraph(NamedTuple):
    place: Ints  # place[v]: v's name in the other arrays
    record: Longs  # record[p]: eight signed words
    neighbour: Ints  # all successor lists, then all predecessor lists; each has the nearest first


def filtered_graph(layout: Layout, landmarks: Landmarks) -> FilteredGraph:
    place, forward, backward = layout
    work = graph_size(forward)
    roots = np.arange(len(place), dtype=np.int32)
    walk = run(depth_first_walk, forward, roots, False, work=work)
    mirror_walk = run(depth_first_walk, forward, roots, True, work=work)
    samples = sample_filters(layout, walk.finish)
    back_start = backward.start + len(forward.head)
    words = [
        *landmarks.masks.view(np.int64),
        *samples.view(np.int64),
        paired(forward.start[:-1], forward.start[1:]),
        paired(back_start[:-1], back_start[1:]),
        paired(*walk),
        paired(*mirror_walk),
    ]
    record = np.stack(words, axis=1, out=aligned_records(len(place)))
    return FilteredGraph(place, record, np.concatenate([forward.head, backward.head]))


def sample_filters(layout: Layout, finish: Ints) -> Words:
    """Sinks or sources that a walk finishes together share a bit, which keeps filters sparse."""
    run_number = finish.astype(np.uint64) * SAMPLE_RUNS // len(finish)
    is_end = np.diff([layout.forward.start, layout.backward.start]) == 0
    samples = is_end.astype(np.uint64) << run_number % 64
    run(spread_bits, layout, samples, work=graph_size(layout.forward))
    return samples


def aligned_records(count: int) -> Longs:
    """Records that do not straddle cache lines."""
    words = np.empty(8 * count + 8, np.int64)
    skip = -words.ctypes.data % CACHE_LINE // 8
    return words[skip : skip + 8 * count].reshape(count, 8)


@inner_kernel
def surely_reaches(record: Longs, source: int, target: int) -> bool:
    """Here and below, | and & stand for `or` and `and`: without branches, fetches overlap."""
    by_landmark = (record[source, LANDMARKS + OUT] & record[target, LANDMARKS + IN]) != 0
    by_tree = is_in_subtree(record[source, TREE], record[target, TREE])
    by_mirror_tree = is_in_subtree(record[source, MIRROR_TREE], record[target, MIRROR_TREE])
    return by_landmark | by_tree | by_mirror_tree


@inner_kernel
def is_in_subtree(top: int, node: int) -> bool:
    return (top & LOW_HALF <= node >> HALF) & (node >> HALF <= top >> HALF)


@inner_kernel
def may_reach(record: Longs, source: int, target: int) -> bool:
    missing = record[target, LANDMARKS + OUT] & ~record[source, LANDMARKS + OUT]
    missing |= record[source, LANDMARKS + IN] & ~record[target, LANDMARKS + IN]
    missing |= record[target, SAMPLES + OUT] & ~record[source, SAMPLES + OUT]
    missing |= record[source, SAMPLES + IN] & ~record[target, SAMPLES + IN]
    # A walk finishes a node after all that it reaches, and the high half decides a comparison.
    in_order = record[target, TREE] <= record[source, TREE]
    in_mirror_order = record[target, MIRROR_TREE] <= record[source, MIRROR_TREE]
    return (missing == 0) & in_order & in_mirror_order
