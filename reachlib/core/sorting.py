"""Sorted successor lists, for graphs whose nodes have been renamed by some order."""

import numpy as np

from reachlib.core.adjacency import Adjacency, Ints


def sorted_graph(count: int, tails: Ints, heads: Ints) -> Adjacency:
    """The graph on `count` nodes with these edges, each node's successors ascending."""
    start = np.zeros(count + 1, np.int32)
    np.cumsum(np.bincount(tails, minlength=count), out=start[1:])
    return Adjacency(start, sort_pairs(tails, heads)[1])


def sort_pairs(first: Ints, second: Ints) -> tuple[Ints, Ints]:
    """Sort by `first`, then by `second`, which must not be negative.

    Sorting the pairs as single words streams through memory, and so beats dealing them to lists.
    """
    words = first.astype(np.int64)
    words <<= 32
    words |= second
    words.sort()
    return (words >> 32).astype(np.int32), words.astype(np.int32)


def inverse(order: Ints) -> Ints:
    """For each node, its position in `order`: `positions_in` for callers that are not kernels."""
    position = np.empty_like(order)
    position[order] = np.arange(len(order), dtype=np.int32)
    return position
