"""A DAG whose nodes are renamed by their ranks, so that a range of ids is a window of the order.

Time and space are O(nodes + edges).
"""

from typing import NamedTuple

import numpy as np

from reachlib.core.adjacency import Adjacency, Ints, edges_of, in_degrees, node_count, out_degree
from reachlib.core.kernel import kernel


class RankedDag(NamedTuple):
    """Every edge leads to a higher rank. It has a *slot* in each of the two graphs."""

    forward: Adjacency  # successors, ascending
    backward: Adjacency  # predecessors, ascending
    forward_edge: Ints  # by slot: the edge's number in the DAG as it was given
    backward_edge: Ints


@kernel
def in_rank_order(dag: Adjacency, order: Ints) -> RankedDag:
    """Dealing the edges out to their heads, and then back to their tails, sorts both lists."""
    count = node_count(dag)
    in_degree = in_degrees(dag)
    forward = Adjacency(np.zeros(count + 1, np.int32), np.empty_like(dag.head))
    backward = Adjacency(np.zeros(count + 1, np.int32), np.empty_like(dag.head))
    free = np.empty(count, np.int32)  # the next empty slot of each list
    for rank in range(count):
        node = order[rank]
        free[node] = backward.start[rank]
        forward.start[rank + 1] = forward.start[rank] + out_degree(dag, node)
        backward.start[rank + 1] = backward.start[rank] + in_degree[node]
    backward_edge = np.empty_like(dag.head)
    for rank in range(count):
        for edge in edges_of(dag, order[rank]):
            head = dag.head[edge]
            slot = free[head]
            free[head] = slot + 1
            backward.head[slot] = rank
            backward_edge[slot] = edge
    free = forward.start.copy()
    forward_edge = np.empty_like(dag.head)
    for rank in range(count):
        for back in edges_of(backward, rank):
            tail = backward.head[back]
            slot = free[tail]
            free[tail] = slot + 1
            forward.head[slot] = rank
            forward_edge[slot] = backward_edge[back]
    return RankedDag(forward, backward, forward_edge, backward_edge)
