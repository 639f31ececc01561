"""A depth-first walk of a DAG, and the numbers that interval filters take from it.

Time O(nodes + edges), space O(nodes).
"""

from typing import NamedTuple

import numpy as np

from reachlib.core.adjacency import NONE, Adjacency, Ints, node_count, out_degree
from reachlib.core.kernel import kernel


class FinishTimes(NamedTuple):
    """The subtree of v has the finishing numbers `first[v]` .. `finish[v]`.

    Whatever else v reaches has finished earlier.
    """

    first: Ints
    finish: Ints  # finish[v]: how many nodes the walk finished before v
    finished: Ints  # finished[i]: the node with finishing number i


@kernel
def depth_first_walk(dag: Adjacency, roots: Ints, mirrored: bool) -> FinishTimes:
    """Walk from each unvisited root in turn; `mirrored` takes each node's edges last to first."""
    count = node_count(dag)
    first = np.full(count, NONE, np.int32)
    finish = np.empty(count, np.int32)
    path = np.empty(count, np.int32)
    untried = np.empty(count, np.int32)  # by depth: how many of the node's edges are left
    finished = np.empty(count, np.int32)
    clock = 0
    for root in roots:
        if first[root] != NONE:
            continue
        first[root] = clock
        path[0] = root
        untried[0] = out_degree(dag, root)
        depth = 0
        while depth >= 0:
            node = path[depth]
            left = untried[depth]
            if left == 0:
                finish[node] = clock
                finished[clock] = node
                clock += 1
                depth -= 1
                continue
            untried[depth] = left - 1
            head = dag.head[dag.start[node] + left - 1 if mirrored else dag.start[node + 1] - left]
            if first[head] == NONE:
                first[head] = clock
                depth += 1
                path[depth] = head
                untried[depth] = out_degree(dag, head)
    return FinishTimes(first, finish, finished)
