"""Renaming the nodes by their *places* in a topological order, before any index is built.

Nodes that are near in the graph then tend to be near in memory, a pass in topological order reads
straight through the arrays, and a sorted list of neighbours has the nearest first.

Time is that of sorting the edges, and space O(nodes + edges).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reachlib.core.adjacency import Adjacency, Ints, graph_size, node_count
from reachlib.core.kernel import kernel, run
from reachlib.core.order import topological_order

Longs = NDArray[np.int64]

HALF = 32  # the bits in half a word
LOW_HALF = 2**32 - 1


class Layout(NamedTuple):
    """A DAG over places, in which every edge leads to a higher place."""

    place: Ints  # place[v]: the new name of node v
    forward: Adjacency  # successors, ascending
    backward: Adjacency  # predecessors, descending


def lay_out(dag: Adjacency) -> Layout:
    """Places go by depth less height, which rises along every edge and favours neither end."""
    count = node_count(dag)
    work = graph_size(dag)
    first_place = inverse(run(topological_order, dag, work=work))
    tails, heads = sort_pairs(np.repeat(first_place, np.diff(dag.start)), first_place[dag.head])
    balance = run(depth_less_height, count, tails, heads, work=work)
    _, order = sort_pairs(balance, np.arange(count, dtype=np.int32))
    place = inverse(order)
    tails, heads = place[tails], place[heads]
    forward = Adjacency(list_starts(count, tails), sort_pairs(tails, heads)[1])
    last = count - 1
    backward = Adjacency(list_starts(count, heads), last - sort_pairs(heads, last - tails)[1])
    return Layout(place[first_place], forward, backward)


def inverse(order: Ints) -> Ints:
    position = np.empty_like(order)
    position[order] = np.arange(len(order), dtype=np.int32)
    return position


def sort_pairs(first: Ints, second: Ints) -> tuple[Ints, Ints]:
    """Sorting pairs as single words streams through memory, and so beats dealing them to lists."""
    words = paired(second, first)
    words.sort()
    return (words >> HALF).astype(np.int32), words.astype(np.int32)


def paired(low: Ints, high: Ints) -> Longs:
    """Two numbers in each word. The low one must not be negative."""
    words = high.astype(np.int64)
    words <<= HALF
    words |= low
    return words


def list_starts(count: int, tails: Ints) -> Ints:
    start = np.zeros(count + 1, np.int32)
    np.cumsum(np.bincount(tails, minlength=count), out=start[1:])
    return start


@kernel
def depth_less_height(count: int, tails: Ints, heads: Ints) -> Ints:
    """The edges must be in a topological order of their tails."""
    depth = np.zeros(count, np.int32)  # depth[v]: the edges on the longest path to v
    height = np.zeros(count, np.int32)  # height[v]: on the longest path from v
    for early in range(len(tails)):
        depth[heads[early]] = max(depth[heads[early]], depth[tails[early]] + 1)
        late = len(tails) - 1 - early
        height[tails[late]] = max(height[tails[late]], height[heads[late]] + 1)
    for node in range(count):
        depth[node] -= height[node]
    return depth
