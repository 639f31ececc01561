"""Renaming the nodes by their *places* in a topological order, before any index is built.

Nodes that are near in the graph then tend to be near in memory, a pass in topological order reads
straight through the arrays, and a sorted list of neighbours can be cut short.

Time and space are O(nodes + edges).
"""

from typing import NamedTuple

import numpy as np

from reachlib.core.adjacency import (
    Adjacency,
    Ints,
    edges_of,
    graph_size,
    node_count,
    renamed,
    reverse,
)
from reachlib.core.kernel import kernel, run
from reachlib.core.order import positions_in, topological_order


class Layout(NamedTuple):
    """A DAG over places, in which every edge leads to a higher place."""

    place: Ints  # place[v]: the new name of node v
    forward: Adjacency  # successors, ascending
    backward: Adjacency  # predecessors, ascending


class Budget(NamedTuple):
    """What the build of labels may spend."""

    entries: int  # hubs or tops in all labels
    steps: int  # a step is a look at one edge, or at a few hubs


def lay_out(dag: Adjacency) -> Layout:
    work = graph_size(dag)
    return run(in_order, dag, run(topological_order, dag, work=work), work=work)


def balanced(layout: Layout) -> Layout:
    """Places by depth less height, which rises along every edge and favours neither end."""
    dag = layout.forward
    balance = run(depth_less_height, dag, work=graph_size(dag))
    order = np.argsort(balance, kind="stable").astype(np.int32)
    place, forward, backward = run(in_order, dag, order, work=graph_size(dag))
    return Layout(place[layout.place], forward, backward)


@kernel
def in_order(dag: Adjacency, order: Ints) -> Layout:
    place = positions_in(order)
    forward = renamed(dag, place)
    return Layout(place, forward, reverse(forward))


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
