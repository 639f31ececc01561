"""FELINE: each node is a point (x, y) from two topological orders (Veloso et al. 2014).

If u reaches v, then v lies above and to the right of u. The second order is as unlike the first
as a greedy choice can make it, so that few other pairs lie that way; for those a search decides
(see `dominance`).

Build O(nodes + edges) after sorting the edges, query O(1) mostly, space 4 numbers a node, plus the
graph.
"""

import numpy as np

from reachlib.algorithms.rivals.dominance import (
    COORDINATES,
    blank_drawing,
    oracle_from,
    sources_of,
)
from reachlib.algorithms.rivals.walk import depth_first_walk
from reachlib.core.adjacency import Adjacency, Ints, graph_size, in_degrees, node_count
from reachlib.core.kernel import kernel, run
from reachlib.core.oracle import Oracle
from reachlib.core.trace import Trace


def build(dag: Adjacency) -> Oracle:
    """The x order is a walk's finishing order, reversed; the drawing holds it as the names."""
    work = graph_size(dag)
    walk = run(depth_first_walk, dag, sources_of(dag), False, work=work)
    drawing = blank_drawing(dag, walk, coordinates=1)
    drawing.record[:, COORDINATES] = run(y_order, drawing.dag, work=work)
    return oracle_from(drawing, entries=2 * node_count(dag))


@kernel
def y_order(dag: Adjacency, trace: Trace | None = None) -> Ints:
    """Each node's position, if the ready node with the greatest x, or lowest name, goes next.

    The paper keeps the ready nodes in a heap. But the nodes that one sets free have lower names
    than it, and so than all that wait: the heap is a stack.
    """
    count = node_count(dag)
    waiting_for = in_degrees(dag)
    ready = np.empty(count, np.int32)
    size = 0
    for node in range(count - 1, -1, -1):
        if waiting_for[node] == 0:
            ready[size] = node
            size += 1
    y = np.empty(count, np.int32)
    for position in range(count):
        size -= 1
        node = ready[size]
        y[node] = position
        if trace is not None:
            trace("position", node=node, position=position)
        for edge in range(dag.start[node + 1] - 1, dag.start[node] - 1, -1):
            head = dag.head[edge]
            waiting_for[head] -= 1
            if waiting_for[head] == 0:
                ready[size] = head
                size += 1
    return y
