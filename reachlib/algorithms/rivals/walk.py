"""A depth-first walk of a DAG, and the numbers that interval filters take from it.

Time O(nodes + edges), space O(nodes).
"""

from typing import NamedTuple

import numpy as np

from reachlib.core.adjacency import NONE, Adjacency, Ints, node_count
from reachlib.core.kernel import kernel


class FinishTimes(NamedTuple):
    """The subtree of v has the finishing numbers `first[v]` .. `finish[v]`.

    Whatever else v reaches has finished earlier, but not before `low[v]`.
    """

    low: Ints
    first: Ints
    finish: Ints  # finish[v]: how many nodes the walk finished before v


@kernel
def depth_first_walk(dag: Adjacency, roots: Ints, mirrored: bool) -> FinishTimes:
    """Walk from each unvisited root in turn; `mirrored` takes each node's edges last to first."""
    count = node_count(dag)
    low = np.full(count, NONE, np.int32)
    first = np.empty(count, np.int32)
    finish = np.empty(count, np.int32)
    path = np.empty(count, np.int32)
    cursor = np.empty(count, np.int32)  # by depth: how many of the node's edges have been tried
    clock = 0
    for root in roots:
        depth = 0 if low[root] == NONE else NONE
        path[0] = root
        while depth >= 0:
            node = path[depth]
            if low[node] == NONE:
                low[node] = clock
                first[node] = clock
                cursor[depth] = 0
            begin = dag.start[node]
            end = dag.start[node + 1]
            lowest = low[node]
            deeper = NONE
            for tried in range(cursor[depth], end - begin):
                head = dag.head[end - 1 - tried if mirrored else begin + tried]
                if low[head] != NONE:
                    lowest = min(lowest, low[head])
                elif dag.start[head] == dag.start[head + 1]:  # a sink finishes on the spot
                    low[head] = first[head] = finish[head] = clock
                    clock += 1
                else:
                    deeper = head
                    cursor[depth] = tried  # to be seen again, once its `low` is known
                    break
            low[node] = lowest
            if deeper == NONE:
                finish[node] = clock
                clock += 1
                depth -= 1
            else:
                depth += 1
                path[depth] = deeper
    return FinishTimes(low, first, finish)
