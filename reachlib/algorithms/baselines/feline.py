"""FELINE: each node is a point (x, y) from two topological orders (Veloso et al. 2014).

If u reaches v, then v lies above and to the right of u. The second order is as unlike the first
as a greedy choice can make it, so that few other pairs lie that way; for those a search decides
(see `dominance`).

Build O(nodes log nodes + edges), query O(1) mostly, space 4 numbers a node, plus the graph.
"""

import heapq

import numpy as np

from reachlib.algorithms.baselines import dominance
from reachlib.algorithms.baselines.walk import FinishTimes, depth_first_walk
from reachlib.core.adjacency import Adjacency, Ints, edges_of, graph_size, in_degrees, node_count
from reachlib.core.kernel import kernel, run
from reachlib.core.oracle import Oracle


def build(dag: Adjacency) -> Oracle:
    walk, y = run(two_orders, dag, work=graph_size(dag))
    return dominance.oracle_from(dag, walk, [y], entries=2 * node_count(dag))


@kernel
def two_orders(dag: Adjacency) -> tuple[FinishTimes, Ints]:
    """The x order is a walk's finishing order, reversed. The y order always takes the ready node
    with the greatest x, which is the one that finished first.
    """
    waiting_for = in_degrees(dag)
    sources = np.flatnonzero(waiting_for == 0).astype(np.int32)
    walk = depth_first_walk(dag, sources, False)
    ready = [walk.finish[source] for source in sources]  # ascending, and so a heap already
    y = np.empty(node_count(dag), np.int32)
    for position in range(len(y)):
        node = walk.finished[heapq.heappop(ready)]
        y[node] = position
        for edge in edges_of(dag, node):
            head = dag.head[edge]
            waiting_for[head] -= 1
            if waiting_for[head] == 0:
                heapq.heappush(ready, walk.finish[head])
    return walk, y
