"""Dual labelling with its link counts in a search tree: Dual-II (Wang, He, Yang, Yu and Yu 2006).

A spanning forest gives intervals. Every other edge is a *link*, and links are closed under "the
next starts below the head of the last". N(x, y) counts the links that start at number x or later
and end on or above number y. So u, with interval [a, b), reaches the node numbered y if that lies
in the interval, or if N(a, y) - N(b, y) > 0.

The search tree has two layers. The upper finds the *row* for y, which changes only where the
interval of a link's head begins or ends. A row is a sorted array of the x at which N falls. Two
speed tricks are ours: each node remembers its row, which spares the upper search; and a tail counts
once, so that a count is a place in the row and need not be stored.

With t links: build O(t³) at worst, query O(log t), space O(nodes + t²).
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.reduction.by_blocks import COLUMNS, mark_by_blocks
from reachlib.algorithms.reduction.node_set import add_node, new_node_set, take_first
from reachlib.algorithms.reduction.ranked import in_rank_order
from reachlib.core.adjacency import (
    NONE,
    Adjacency,
    Ints,
    edges_of,
    graph_size,
    group_by_tail,
    node_count,
)
from reachlib.core.errors import LimitError
from reachlib.core.forest import Intervals, depth_first_forest, number_forest
from reachlib.core.kernel import inner_kernel, kernel, run
from reachlib.core.options import whole_number
from reachlib.core.oracle import Oracle, Scratch
from reachlib.core.order import topological_order

NUMBER, END, ROW, LENGTH = range(4)
MAX_ENTRIES = 50_000_000
STEPS_PER_ENTRY = 40  # rows that overlap can take long to merge, however short the result
REDUCED_UP_TO = 100_000  # nodes; beyond that, reducing the graph could delay a refusal for long


class DualLabels(NamedTuple):
    nodes: Ints  # nodes[v]: v's interval from NUMBER to END, and the start and LENGTH of its ROW
    tails: Ints  # the rows, each rising, and one spare entry


def build(dag: Adjacency, *, max_entries: int = MAX_ENTRIES) -> Oracle:
    max_entries = whole_number("max_entries", max_entries)
    count, work = node_count(dag), graph_size(dag)
    order = run(topological_order, dag, work=work)
    if count <= REDUCED_UP_TO:
        dag = without_redundant_edges(dag, order)
    forest = run(depth_first_forest, dag, False, work=work)
    intervals = run(number_forest, forest, work=work)
    links = links_by_head(dag, intervals)
    heads, total = int(np.count_nonzero(np.diff(links.start))), len(links.head)
    # Only the pages that get written take up memory.
    store = np.empty(min(max_entries, heads * total), np.int32)
    rows, row_of = Adjacency(np.zeros(heads + 2, np.int32), store), np.zeros(count, np.int32)
    facts = links, order, forest.parent, intervals.number
    max_steps = STEPS_PER_ENTRY * max(max_entries, MAX_ENTRIES)
    if not run(close_links, *facts, rows, row_of, max_steps, work=work):
        raise LimitError(
            f"The {total:,} edges outside the spanning forest need a search tree of over "
            f"{max_entries:,} entries, or too long to make it; dual-2 is meant for graphs that are "
            "nearly trees. Use the method auto, or raise max_entries."
        )
    row = rows.start[row_of], np.diff(rows.start)[row_of]
    nodes = np.column_stack([intervals.number, intervals.end, *row])
    labels = DualLabels(nodes, np.append(store[: rows.start[-1]], np.int32(0)))
    upper_layer = np.count_nonzero(np.diff(row_of[intervals.preorder]))
    entries = 2 * count + int(upper_layer) + int(rows.start[-1])
    return Oracle(labels, reaches, entries, details={"links": total})


def without_redundant_edges(dag: Adjacency, order: Ints) -> Adjacency:
    """The paper's minimal equivalent graph, which leaves the fewest links."""
    is_redundant, work = np.zeros(len(dag.head), np.bool_), graph_size(dag)
    run(mark_by_blocks, run(in_rank_order, dag, order, work=work), COLUMNS, is_redundant, work=work)
    kept = np.flatnonzero(~is_redundant)
    return Adjacency(np.searchsorted(kept, dag.start).astype(np.int32), dag.head[kept])


def links_by_head(dag: Adjacency, intervals: Intervals) -> Adjacency:
    """For each node, the tails of the edges into it that do not come from above it in the tree."""
    tails = np.repeat(np.arange(node_count(dag), dtype=np.int32), np.diff(dag.start))
    number = intervals.number[dag.head]
    is_link = (number < intervals.number[tails]) | (number >= intervals.end[tails])
    ends = dag.head[is_link], tails[is_link]
    return run(group_by_tail, node_count(dag), *ends, work=graph_size(dag))


@kernel
def close_links(
    links: Adjacency,
    order: Ints,
    parent: Ints,
    number: Ints,
    rows: Adjacency,
    row_of: Ints,
    steps_left: int,
) -> bool:
    """A head's row joins its parent's row, its links' tails and their rows. False past a limit."""
    latest_row = np.zeros(len(order), np.int32)  # by number: the last row to list that tail
    sorter = new_node_set(len(order))
    row = 0
    for node in order:
        if parent[node] != NONE:
            row_of[node] = row_of[parent[node]]
        if links.start[node] == links.start[node + 1]:
            continue
        row += 1
        length = 0
        for link in range(links.start[node] - 1, links.start[node + 1]):
            tail = node if link < links.start[node] else links.head[link]  # first, its own row
            if tail != node:
                if latest_row[number[tail]] == row:  # whatever row listed it has all of its row
                    continue
                latest_row[number[tail]] = row
                add_node(sorter, number[tail])
                length += 1
            for slot in edges_of(rows, row_of[tail]):
                steps_left -= 1
                if latest_row[rows.head[slot]] != row:
                    latest_row[rows.head[slot]] = row
                    add_node(sorter, rows.head[slot])
                    length += 1
        if rows.start[row] + length > len(rows.head) or steps_left < 0:
            return False
        rows.start[row + 1] = rows.start[row] + length
        for slot in edges_of(rows, row):
            rows.head[slot] = take_first(sorter)
        row_of[node] = row
    return True


@inner_kernel
def reaches(labels: DualLabels, scratch: Scratch, source: int, target: int) -> bool:
    first = labels.nodes[source, NUMBER]
    end = labels.nodes[source, END]
    wanted = labels.nodes[target, NUMBER]
    if (first <= wanted) & (wanted < end):
        return True
    # N(first, wanted) exceeds N(end, wanted) if the row's last tail before `end` is not too early.
    slot = int(labels.nodes[target, ROW])
    size = int(labels.nodes[target, LENGTH])
    while size > 1:  # plain arithmetic, which leaves the processor no branch to guess
        half = size >> 1
        slot += half * int(labels.tails[np.uint32(slot + half)] < end)
        size -= half
    tail = labels.tails[np.uint32(slot)]
    return (size > 0) & (first <= tail) & (tail < end)
