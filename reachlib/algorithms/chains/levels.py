"""Stratification: the nodes in rows, so that every edge points down. O(nodes + edges)."""

from typing import NamedTuple

import numpy as np

from reachlib.core.adjacency import Adjacency, Ints, edges_of, group_by_tail, node_count
from reachlib.core.kernel import kernel
from reachlib.core.order import topological_order
from reachlib.core.trace import Trace


class ChainLevels(NamedTuple):
    level: Ints  # level[v]: the number of edges on a longest path from v
    rows: Adjacency  # list i: the nodes of level i, in node order


@kernel
def stratify(dag: Adjacency, trace: Trace | None = None) -> ChainLevels:
    """A sink is on level 0, and any other node one level above its highest child."""
    count = node_count(dag)
    level = np.zeros(count, np.int32)
    height = 0
    for node in topological_order(dag)[::-1]:
        for edge in edges_of(dag, node):
            level[node] = max(level[node], level[dag.head[edge]] + 1)
        height = max(height, level[node] + 1)
    rows = group_by_tail(height, level, np.arange(count, dtype=np.int32))
    if trace is not None:
        trace("levels", level=level, rows=rows)
    return ChainLevels(level, rows)


@kernel
def reverse_in_order(graph: Adjacency, order: Ints) -> Adjacency:
    """Every edge turned round, with each node's predecessors listed as in `order`."""
    tails = np.empty(len(graph.head), np.int32)
    heads = np.empty(len(graph.head), np.int32)
    listed = 0
    for node in order:
        for edge in edges_of(graph, node):
            tails[listed] = graph.head[edge]
            heads[listed] = node
            listed += 1
    return group_by_tail(node_count(graph), tails, heads)
