"""No index: every query searches the graph breadth first. The yardstick for all the others.

Build O(1), query O(nodes + edges), space O(nodes + edges) for the graph itself.
"""

from typing import NamedTuple

import numpy as np

from reachlib.core.adjacency import NONE, Adjacency, Ints, edges_of, node_count
from reachlib.core.kernel import inner_kernel, kernel
from reachlib.core.oracle import Oracle, Scratch, next_stamp
from reachlib.core.trace import Trace


def build(dag: Adjacency) -> Oracle:
    return Oracle(dag, reaches, entries=0, scratch_size=node_count(dag))


@inner_kernel
def reaches(
    graph: Adjacency, scratch: Scratch, source: int, target: int, trace: Trace | None = None
) -> bool:
    if source == target:
        return True
    stamp = next_stamp(scratch)
    queue = scratch.stack
    queue[0] = source
    scratch.seen[source] = stamp
    taken = 0
    queued = 1
    while taken < queued:
        node = queue[taken]
        taken += 1
        for edge in edges_of(graph, node):
            head = graph.head[edge]
            if trace is not None:
                trace("scan", tail=node, head=head)
            if head == target:
                return True
            if scratch.seen[head] != stamp:
                scratch.seen[head] = stamp
                queue[queued] = head
                queued += 1
    return False


class SearchTree(NamedTuple):
    came_from: Ints  # came_from[v]: v itself for the source, NONE for a node that was not met
    met: Ints  # the nodes that were met, nearest first


@kernel
def search_tree(graph: Adjacency, source: int, target: int) -> SearchTree:
    """Search until `target` is met; to the end, if that is NONE."""
    came_from = np.full(node_count(graph), NONE, np.int32)
    queue = np.empty(node_count(graph), np.int32)
    came_from[source] = source
    queue[0] = source
    taken = 0
    queued = 1
    while taken < queued and (target == NONE or came_from[target] == NONE):
        node = queue[taken]
        taken += 1
        for edge in edges_of(graph, node):
            head = graph.head[edge]
            if came_from[head] == NONE:
                came_from[head] = node
                queue[queued] = head
                queued += 1
    return SearchTree(came_from, queue[:queued])
