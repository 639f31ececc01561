"""The query that GRAIL and FELINE share: compare coordinates, and search where that is not enough.

Both give each node coordinates that never fall along an edge, so one coordinate of u above the
same of v proves that u does not reach v. Both add the same two filters: levels rise strictly
along every edge, and a node reaches its subtree in a depth-first walk. An undecided pair starts a
depth-first search that applies the same tests to every node it meets.

Query O(coordinates) mostly, O(coordinates × edges) at worst.
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.baselines.walk import FinishTimes
from reachlib.core.adjacency import Adjacency, Ints, edges_of, graph_size, node_count
from reachlib.core.kernel import inner_kernel, kernel, run
from reachlib.core.oracle import Oracle, Scratch, next_stamp
from reachlib.core.trace import Trace

# The columns of a node's record; the method's own coordinates follow.
FIRST, FINISH, LEVEL, COORDINATES = 0, 1, 2, 3


class Drawing(NamedTuple):
    record: Ints  # record[v]: v's numbers, side by side so that one fetch brings all
    dag: Adjacency


def oracle_from(dag: Adjacency, walk: FinishTimes, coordinates: list[Ints], entries: int) -> Oracle:
    level = run(levels_in, dag, walk.finished, work=graph_size(dag))
    record = np.column_stack([walk.first, walk.finish, level, *coordinates])
    return Oracle(Drawing(record, dag), reaches, entries, scratch_size=node_count(dag))


@kernel
def levels_in(dag: Adjacency, finished: Ints) -> Ints:
    """For each node, the edges on the longest path to it."""
    level = np.zeros(len(finished), np.int32)
    for node in finished[::-1]:
        for edge in edges_of(dag, node):
            level[dag.head[edge]] = max(level[dag.head[edge]], level[node] + 1)
    return level


@inner_kernel
def is_in_subtree(record: Ints, top: int, node: int) -> bool:
    finish = record[node, FINISH]
    return (record[top, FIRST] <= finish) & (finish <= record[top, FINISH])


@inner_kernel
def dominates(record: Ints, source: int, target: int) -> bool:
    """Whether the numbers allow a path between two different nodes."""
    is_earlier = record[source, FINISH] > record[target, FINISH]
    if not is_earlier & (record[source, LEVEL] < record[target, LEVEL]):
        return False
    for column in range(COORDINATES, record.shape[1]):
        if record[source, column] > record[target, column]:
            return False
    return True


@inner_kernel
def reaches(
    drawing: Drawing, scratch: Scratch, source: int, target: int, trace: Trace | None = None
) -> bool:
    record, dag = drawing
    if is_in_subtree(record, source, target):
        return True
    if not dominates(record, source, target):
        return False
    stamp = next_stamp(scratch)
    scratch.stack[0] = source
    waiting = 1
    while waiting > 0:
        waiting -= 1
        node = scratch.stack[waiting]
        if trace is not None:
            trace("expand", node=node)
        for edge in edges_of(dag, node):
            head = dag.head[edge]
            if is_in_subtree(record, head, target):
                return True
            if dominates(record, head, target) and scratch.seen[head] != stamp:
                scratch.seen[head] = stamp
                scratch.stack[waiting] = head
                waiting += 1
    return False
