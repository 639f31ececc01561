"""One level of the decomposition, in O(nodes + edges).

It keeps this promise: u reaches v exactly when v is under u in the forest, or u has an
out-anchor, v has an in-anchor, and the one reaches the other in the summary graph.
"""

from typing import NamedTuple

import numpy as np

from reachlib.core.adjacency import (
    NONE,
    Adjacency,
    Flags,
    Ints,
    edges_of,
    group_by_tail,
    node_count,
    out_degree,
)
from reachlib.core.forest import Forest, Intervals, depth_first_forest, is_under, number_forest
from reachlib.core.kernel import inner_kernel, kernel
from reachlib.core.trace import Trace


class Crossings(NamedTuple):
    is_cross: Flags  # is_cross[e]: edge e leads out of its tail's subtree
    is_start: Flags  # is_start[v]: a cross edge leaves v
    is_end: Flags  # is_end[v]: a cross edge enters v


class Ranges(NamedTuple):
    """The least and greatest preorder numbers that the edges from v's subtree lead to."""

    low: Ints
    high: Ints


class Level(NamedTuple):
    intervals: Intervals
    out_anchor: Ints  # out_anchor[v], the paper's v*: where paths out of v's subtree gather
    in_anchor: Ints  # in_anchor[v], the paper's v**: the nearest end node at or above v
    kept: Ints  # kept[i]: the node of this level that is node i of the summary
    summary: Adjacency


@kernel
def build_level(dag: Adjacency, deepen: bool, trace: Trace | None = None) -> Level:
    forest = depth_first_forest(dag, deepen, trace)
    intervals = number_forest(forest, trace)
    crossings = classify_edges(dag, forest, intervals, trace)
    ranges = own_ranges(dag, intervals, trace)
    widen_ranges(ranges, forest, intervals, trace)
    return anchor_and_summarize(dag, forest, intervals, crossings, ranges, trace)


@kernel
def anchor_and_summarize(
    dag: Adjacency,
    forest: Forest,
    intervals: Intervals,
    crossings: Crossings,
    ranges: Ranges,
    trace: Trace | None = None,
) -> Level:
    is_critical, way_out = find_critical_nodes(forest, intervals, ranges, trace)
    out_anchor = out_anchors(intervals, crossings.is_start, is_critical, way_out, trace)
    in_anchor = in_anchors(forest, intervals, crossings.is_end, trace)
    kept = keep_nodes(intervals, crossings, is_critical, trace)
    summary = summary_graph(dag, intervals, crossings.is_cross, kept, trace)
    return Level(intervals, out_anchor, in_anchor, kept, summary)


@kernel
def classify_edges(
    dag: Adjacency, forest: Forest, intervals: Intervals, trace: Trace | None = None
) -> Crossings:
    """Tree and forward edges stay inside their tail's subtree; all others are cross edges."""
    is_cross = np.zeros(len(dag.head), np.bool_)
    is_start = np.zeros(node_count(dag), np.bool_)
    is_end = np.zeros(node_count(dag), np.bool_)
    for tail in range(node_count(dag)):
        for edge in edges_of(dag, tail):
            head = dag.head[edge]
            if not is_under(intervals, head, tail):
                is_cross[edge] = True
                is_start[tail] = True
                is_end[head] = True
                if trace is not None:
                    trace("cross_edge", tail=tail, head=head)
            elif trace is not None:
                if forest.parent[head] != tail:
                    trace("forward_edge", tail=tail, head=head)
    return Crossings(is_cross, is_start, is_end)


@kernel
def own_ranges(dag: Adjacency, intervals: Intervals, trace: Trace | None = None) -> Ranges:
    """The least and greatest number among each node's successors; its own, if it has none."""
    low = intervals.number.copy()
    high = intervals.number.copy()
    for node in range(node_count(dag)):
        if out_degree(dag, node) > 0:
            low[node] = node_count(dag)
            high[node] = 0
        for edge in edges_of(dag, node):
            low[node] = min(low[node], intervals.number[dag.head[edge]])
            high[node] = max(high[node], intervals.number[dag.head[edge]])
    if trace is not None:
        trace("own_ranges", low=low, high=high)
    return Ranges(low, high)


@kernel
def widen_ranges(
    ranges: Ranges, forest: Forest, intervals: Intervals, trace: Trace | None = None
) -> None:
    """Children first, widen each parent's range to take in the child's."""
    for node in intervals.preorder[::-1]:
        if trace is not None:
            leaves = escapes(ranges, node, intervals, node)
            trace("range", node=node, low=ranges.low[node], high=ranges.high[node], escapes=leaves)
        parent = forest.parent[node]
        if parent != NONE:
            ranges.low[parent] = min(ranges.low[parent], ranges.low[node])
            ranges.high[parent] = max(ranges.high[parent], ranges.high[node])


@inner_kernel
def escapes(ranges: Ranges, node: int, intervals: Intervals, top: int) -> bool:
    """Whether an edge from `node`'s subtree leads out of `top`'s.

    Both ends matter: after mDFS a cross edge can lead to a larger number.
    """
    return ranges.low[node] < intervals.number[top] or ranges.high[node] >= intervals.end[top]


@kernel
def find_critical_nodes(
    forest: Forest, intervals: Intervals, ranges: Ranges, trace: Trace | None = None
) -> tuple[Flags, Ints]:
    """A node is critical if the ranges of two or more of its children escape it."""
    is_critical = np.zeros(len(forest.parent), np.bool_)
    way_out = np.full(len(forest.parent), NONE, np.int32)  # a child whose range escapes v
    for node in intervals.preorder:
        child_number = intervals.number[node] + 1
        while child_number < intervals.end[node]:
            child = intervals.preorder[child_number]
            if escapes(ranges, child, intervals, node):
                is_critical[node] = way_out[node] != NONE
                way_out[node] = child
                if trace is not None:
                    trace("way_out", node=node, child=child)
            child_number = intervals.end[child]
        if trace is not None:
            trace("critical", node=node, is_critical=is_critical[node])
    return is_critical, way_out


@kernel
def out_anchors(
    intervals: Intervals,
    is_start: Flags,
    is_critical: Flags,
    way_out: Ints,
    trace: Trace | None = None,
) -> Ints:
    """Children first: the lowest node that has every way out of v's subtree under it."""
    anchor = np.full(len(is_start), NONE, np.int32)
    for node in intervals.preorder[::-1]:
        if is_start[node] or is_critical[node]:
            anchor[node] = node
        elif way_out[node] != NONE:
            anchor[node] = anchor[way_out[node]]
        if trace is not None:
            trace("out_anchor", node=node, anchor=anchor[node], child=way_out[node])
    return anchor


@kernel
def in_anchors(
    forest: Forest, intervals: Intervals, is_end: Flags, trace: Trace | None = None
) -> Ints:
    """Parents first: the nearest end node among v itself and its ancestors."""
    anchor = np.full(len(is_end), NONE, np.int32)
    for node in intervals.preorder:
        if is_end[node]:
            anchor[node] = node
        elif forest.parent[node] != NONE:
            anchor[node] = anchor[forest.parent[node]]
        if trace is not None:
            trace("in_anchor", node=node, anchor=anchor[node])
    return anchor


@kernel
def keep_nodes(
    intervals: Intervals, crossings: Crossings, is_critical: Flags, trace: Trace | None = None
) -> Ints:
    """The start, end and critical nodes, in preorder: all that an anchor can be."""
    kept = np.empty(len(is_critical), np.int32)
    count = 0
    for node in intervals.preorder:
        if crossings.is_start[node] or crossings.is_end[node] or is_critical[node]:
            kept[count] = node
            count += 1
    if trace is not None:
        trace("kept", nodes=kept[:count])
    return kept[:count]


@kernel
def summary_graph(
    dag: Adjacency, intervals: Intervals, is_cross: Flags, kept: Ints, trace: Trace | None = None
) -> Adjacency:
    """On the kept nodes: the tree paths between them, contracted, and then the cross edges."""
    new_id = ids_in_summary(kept, node_count(dag))
    tails = np.empty(len(dag.head), np.int32)
    heads = np.empty(len(dag.head), np.int32)
    count = 0
    kept_above = np.empty(len(kept), np.int32)  # a stack: the kept ancestors of the node in hand
    depth = 0
    for node in kept:
        while depth > 0 and not is_under(intervals, node, kept_above[depth - 1]):
            depth -= 1
        if depth > 0:
            tails[count] = new_id[kept_above[depth - 1]]
            heads[count] = new_id[node]
            count += 1
            if trace is not None:
                trace("contract", tail=kept_above[depth - 1], head=node)
        kept_above[depth] = node
        depth += 1
    for node in kept:
        for edge in edges_of(dag, node):
            if is_cross[edge]:
                tails[count] = new_id[node]
                heads[count] = new_id[dag.head[edge]]
                count += 1
    summary = group_by_tail(len(kept), tails[:count], heads[:count])
    if trace is not None:
        trace("summary", kept=kept, summary=summary)
    return summary


@kernel
def ids_in_summary(kept: Ints, count: int) -> Ints:
    """For each of `count` nodes, its id in the summary, or NONE."""
    new_id = np.full(count, NONE, np.int32)
    for place in range(len(kept)):
        new_id[kept[place]] = place
    return new_id
