"""Renaming the nodes by their *places* in a topological order, before any index is built.

Nodes that are near in the graph then tend to be near in memory, a pass in topological order reads
straight through the arrays, and a sorted list of neighbours can be cut short.

Time is that of sorting the edges, and space O(nodes + edges).
"""

from typing import NamedTuple

import numpy as np

from reachlib.core.adjacency import Adjacency, Ints, graph_size, node_count
from reachlib.core.kernel import kernel, run
from reachlib.core.order import topological_order
from reachlib.core.sorting import inverse, sort_pairs, sorted_graph


class Layout(NamedTuple):
    """A DAG over places, in which every edge leads to a higher place."""

    place: Ints  # place[v]: the new name of node v
    forward: Adjacency  # successors, ascending
    backward: Adjacency  # predecessors, ascending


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
    return Layout(
        place[first_place], sorted_graph(count, tails, heads), sorted_graph(count, heads, tails)
    )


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
