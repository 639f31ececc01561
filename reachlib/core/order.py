"""Orders in which every edge of a DAG points forward."""

import numpy as np

from reachlib.core.adjacency import Adjacency, Ints, edges_of, in_degrees, node_count
from reachlib.core.kernel import kernel


@kernel
def topological_order(dag: Adjacency) -> Ints:
    """The sources, then each node as soon as all its predecessors are listed (Kahn 1962)."""
    waiting_for = in_degrees(dag)
    order = np.empty(node_count(dag), np.int32)
    listed = 0
    for node in range(len(order)):
        if waiting_for[node] == 0:
            order[listed] = node
            listed += 1
    for position in range(len(order)):
        for edge in edges_of(dag, order[position]):
            head = dag.head[edge]
            waiting_for[head] -= 1
            if waiting_for[head] == 0:
                order[listed] = head
                listed += 1
    return order


@kernel
def positions_in(order: Ints) -> Ints:
    """For each node, its position in `order`."""
    position = np.empty(len(order), np.int32)
    for place in range(len(order)):
        position[order[place]] = place
    return position
