"""Answering a query: the topological filter, the walk down the levels, then the residue."""

from typing import Any, NamedTuple

import numpy as np

from reachlib.algorithms.rivals import bfl, closure
from reachlib.core.adjacency import NONE, Adjacency, Ints, in_degrees, node_count
from reachlib.core.kernel import inner_kernel, kernel
from reachlib.core.oracle import Scratch
from reachlib.core.trace import Trace

# The columns of a row. The anchors are row numbers, so a query hops from row to row.
NUMBER, END, OUT_ANCHOR, IN_ANCHOR = range(4)


class Decomposition(NamedTuple):
    finish: Ints  # finish[v]: two numbers, both of which fall along every edge
    rows: Ints  # a row for each node of level 0, then of level 1, ...; past them, the residue
    residue: Any  # the labels of the residue's own index


@kernel
def finishing_numbers(dag: Adjacency) -> Ints:
    """When each node finishes in a depth-first search, and in its mirror image."""
    count = node_count(dag)
    in_degree = in_degrees(dag)
    finish = np.full((count, 2), NONE, np.int32)
    path = np.empty(count, np.int32)
    tried = np.empty(count, np.int32)  # by depth: how many of the node's edges were tried
    for side in range(2):
        clock = 0
        for place in range(count):
            root = count - 1 - place if side else place
            depth = 0 if in_degree[root] == 0 else NONE
            path[0] = root
            tried[0] = 0
            while depth >= 0:
                node = path[depth]
                first = dag.start[node]
                last = dag.start[node + 1] - 1
                if first + tried[depth] > last:
                    finish[node, side] = clock
                    clock += 1
                    depth -= 1
                    continue
                head = dag.head[last - tried[depth] if side else first + tried[depth]]
                tried[depth] += 1
                if finish[head, side] == NONE:
                    depth += 1
                    path[depth] = head
                    tried[depth] = 0
    return finish


@inner_kernel
def walk_levels(
    labels: Decomposition, source: int, target: int, trace: Trace | None = None
) -> tuple[bool, int, int]:
    """The answer and (NONE, NONE); or, if the levels run out, the pair to ask the residue."""
    finish = labels.finish
    rows = labels.rows
    # `|` tests both numbers with one jump, which the processor mispredicts less often than two.
    rises = (finish[target, 0] > finish[source, 0]) | (finish[target, 1] > finish[source, 1])
    if trace is not None:
        trace("filter", source=finish[source], target=finish[target], rises=rises)
    if rises:
        return False, NONE, NONE
    x = source
    y = target
    while x < len(rows):
        is_under = (rows[x, NUMBER] <= rows[y, NUMBER]) & (rows[y, NUMBER] < rows[x, END])
        if trace is not None:
            trace("test", x=x, y=y, is_under=is_under)
        if is_under:
            return True, NONE, NONE
        x = rows[x, OUT_ANCHOR]
        y = rows[y, IN_ANCHOR]
        if trace is not None:
            trace("descend", x=x, y=y)
        if min(x, y) == NONE:
            return False, NONE, NONE
    return False, x - len(rows), y - len(rows)


@inner_kernel
def reaches_by_matrix(
    labels: Decomposition, scratch: Scratch, source: int, target: int, trace: Trace | None = None
) -> bool:
    answer, x, y = walk_levels(labels, source, target, trace)
    return answer if x == NONE else closure.reaches(labels.residue, scratch, x, y, trace)


@inner_kernel
def reaches_by_bfl(
    labels: Decomposition, scratch: Scratch, source: int, target: int, trace: Trace | None = None
) -> bool:
    answer, x, y = walk_levels(labels, source, target, trace)
    return answer if x == NONE else bfl.reaches(labels.residue, scratch, x, y, trace)


def anchor_sequence(labels: Decomposition, node: int, column: int) -> list[int]:
    """The rows that stand for `node` level after level.

    With OUT_ANCHOR this is its A-sequence, and with IN_ANCHOR its B-sequence.
    """
    sequence = []
    while node != NONE:
        sequence.append(node)
        node = int(labels.rows[node, column]) if node < len(labels.rows) else NONE
    return sequence
