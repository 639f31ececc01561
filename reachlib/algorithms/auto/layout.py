"""Renaming the nodes by their *places* in a topological order, before any index is built.

Nodes that are near in the graph then tend to be near in memory, a pass in topological order reads
straight through the arrays, and a sorted list of neighbours can be cut short.

Time is that of sorting the edges, and space O(nodes + edges).
"""

from typing import NamedTuple

import numpy as np

from reachlib.core.adjacency import Adjacency, Ints, edges_of, graph_size, node_count
from reachlib.core.kernel import kernel, run
from reachlib.core.order import topological_order
from reachlib.core.sorting import inverse, sort_pairs, sorted_graph


class Layout(NamedTuple):
    """A DAG over places, in which every edge leads to a higher place."""

    place: Ints  # place[v]: the new name of node v
    forward: Adjacency  # successors, ascending
    backward: Adjacency  # predecessors, ascending


def lay_out(dag: Adjacency) -> Layout:
    return renamed(dag, inverse(run(topological_order, dag, work=graph_size(dag))))


def balanced(layout: Layout) -> Layout:
    """Places by depth less height, which rises along every edge and favours neither end."""
    dag = layout.forward
    balance = run(depth_less_height, dag, work=graph_size(dag))
    _, order = sort_pairs(balance, np.arange(node_count(dag), dtype=np.int32))
    place, forward, backward = renamed(dag, inverse(order))
    return Layout(place[layout.place], forward, backward)


def renamed(dag: Adjacency, place: Ints) -> Layout:
    count = node_count(dag)
    tails = np.repeat(place, np.diff(dag.start))
    heads = place.take(dag.head)
    return Layout(place, sorted_graph(count, tails, heads), sorted_graph(count, heads, tails))


@kernel
def depth_less_height(forward: Adjacency) -> Ints:
    count = node_count(forward)
    depth = np.zeros(count, np.int32)  # depth[v]: the edges on the longest path to v
    height = np.zeros(count, np.int32)  # height[v]: on the longest path from v
    for early in range(count):
        for edge in edges_of(forward, early):
            depth[forward.head[edge]] = max(depth[forward.head[edge]], depth[early] + 1)
        late = count - 1 - early
        for edge in edges_of(forward, late):
            height[late] = max(height[late], height[forward.head[edge]] + 1)
    for node in range(count):
        depth[node] -= height[node]
    return depth
