"""The query that GRAIL and FELINE share: compare coordinates, and search where that is not enough.

Both give each node coordinates that never fall along an edge, so one coordinate of u above the
same of v proves that u does not reach v. Both add the same two filters: levels rise strictly
along every edge, and a node reaches its subtree in a depth-first walk. An undecided pair starts a
depth-first search that applies the same tests to every node it meets.

Nodes are renamed by their finishing numbers in that walk, so every edge leads to a lower number.

Query O(coordinates) mostly, O(coordinates × edges) at worst.
"""

from typing import Any, NamedTuple

import numpy as np

from reachlib.algorithms.rivals.walk import FinishTimes
from reachlib.core.adjacency import (
    Adjacency,
    Flags,
    Ints,
    edges_of,
    graph_size,
    node_count,
    renamed,
)
from reachlib.core.kernel import inner_kernel, kernel, run
from reachlib.core.oracle import Oracle, Scratch, next_stamp
from reachlib.core.trace import Trace

# The columns of a node's record: its subtree's first number, its level, one or more coordinates.
FIRST, LEVEL, COORDINATES = 0, 1, 2


class Drawing(NamedTuple):
    finish: Ints  # finish[v]: v's name in the other arrays
    record: Ints  # a node's numbers, side by side so that one fetch brings all
    dag: Adjacency  # successors ascending


def blank_drawing(dag: Adjacency, walk: FinishTimes, coordinates: int) -> Drawing:
    """The renamed graph, with the shared filters filled in and room for the coordinates."""
    record = np.zeros((node_count(dag), COORDINATES + coordinates), np.int32)
    drawing = Drawing(walk.finish, record, run(renamed, dag, walk.finish, work=graph_size(dag)))
    run(fill_filters, drawing, walk.first, work=graph_size(dag))
    return drawing


def oracle_from(drawing: Drawing, entries: int) -> Oracle:
    return Oracle(drawing, reaches, entries, 2 * len(drawing.finish), reaches_block=reaches_block)


def sources_of(dag: Adjacency) -> Ints:
    is_source = np.ones(node_count(dag), np.bool_)
    is_source[dag.head] = False
    return np.flatnonzero(is_source).astype(np.int32)


@kernel
def fill_filters(drawing: Drawing, first: Ints) -> None:
    """A node's level is the number of edges on the longest path to it."""
    finish, record, dag = drawing
    for node in range(len(finish)):
        record[finish[node], FIRST] = first[node]
    for node in range(len(finish) - 1, -1, -1):
        for edge in edges_of(dag, node):
            head = dag.head[edge]
            record[head, LEVEL] = max(record[head, LEVEL], record[node, LEVEL] + 1)


@inner_kernel
def reaches(
    drawing: Drawing, scratch: Scratch, source: int, target: int, trace: Trace | None = None
) -> bool:
    source = drawing.finish[source]
    target = drawing.finish[target]
    if source < target:
        if trace is not None:
            trace("refuted", node=source)
        return False
    if drawing.record[source, FIRST] <= target:
        if trace is not None:
            trace("subtree", node=source)
        return True
    if not dominates(drawing.record, source, target):
        if trace is not None:
            trace("refuted", node=source)
        return False
    if trace is not None:
        trace("enter", node=source)
    return guided_search(drawing, scratch, source, target, trace)


@inner_kernel
def reaches_block(
    drawing: Drawing, scratch: Scratch, sources: Ints, targets: Ints, answers: Flags, unsure: Ints
) -> None:
    """Sieve all pairs by the first tests, which as plain arithmetic leave no branch to guess."""
    record = drawing.record
    listed = 0
    for pair in range(len(answers)):
        source: Any = np.uint32(drawing.finish[sources[pair]])
        target: Any = np.uint32(drawing.finish[targets[pair]])
        is_in_subtree = (record[source, FIRST] <= target) & (target <= source)
        is_open = (target < record[source, FIRST]) & may_dominate(record, source, target)
        answers[pair] = is_in_subtree
        unsure[listed] = pair
        listed += int(is_open)
    for slot in range(listed):
        pair = unsure[slot]
        answers[pair] = reaches(drawing, scratch, sources[pair], targets[pair])


@inner_kernel
def may_dominate(record: Ints, source: int, target: int) -> bool:
    """The levels, and the first coordinate."""
    is_higher = record[source, LEVEL] < record[target, LEVEL]
    return is_higher & (record[source, COORDINATES] <= record[target, COORDINATES])


@inner_kernel
def dominates(record: Ints, source: int, target: int) -> bool:
    """Whether the records allow a path between two different nodes."""
    if not may_dominate(record, source, target):
        return False
    for column in range(COORDINATES + 1, record.shape[1]):
        if record[source, column] > record[target, column]:
            return False
    return True


@inner_kernel
def guided_search(
    drawing: Drawing, scratch: Scratch, source: int, target: int, trace: Trace | None = None
) -> bool:
    """The stack holds, for each node on the path, the next edge to try and the end of its edges."""
    _, record, dag = drawing
    stamp = next_stamp(scratch)
    depth = 0
    edge = first_useful_edge(dag, source, target)
    end = dag.start[source + 1]
    while edge < end or depth > 0:
        if edge == end:
            depth -= 1
            edge = scratch.stack[2 * depth]
            end = scratch.stack[2 * depth + 1]
            continue
        head = dag.head[edge]
        edge += 1
        if trace is not None:
            trace("follow", finish=head)
        if record[head, FIRST] <= target:
            if trace is not None:
                trace("subtree", node=head)
            return True
        if dominates(record, head, target) and scratch.seen[head] != stamp:
            scratch.seen[head] = stamp
            if trace is not None:
                trace("enter", node=head)
            scratch.stack[2 * depth] = edge
            scratch.stack[2 * depth + 1] = end
            depth += 1
            edge = first_useful_edge(dag, head, target)
            end = dag.start[head + 1]
        elif trace is not None:
            trace("refuted", node=head)
    return False


@inner_kernel
def first_useful_edge(dag: Adjacency, node: int, target: int) -> int:
    """By binary search, skip the successors that finished before the target."""
    low = dag.start[node]
    high = dag.start[node + 1]
    while low < high:
        middle = (low + high) >> 1
        if dag.head[middle] < target:
            low = middle + 1
        else:
            high = middle
    return low
