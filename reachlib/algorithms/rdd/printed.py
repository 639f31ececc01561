"""The range rule as Chen, Chen and Zhang 2022 print it, which gives wrong answers.

Only the lesson on the counterexample and the tests call this module.
"""

from reachlib.algorithms.rdd.level import (
    Level,
    Ranges,
    anchor_and_summarize,
    classify_edges,
    escapes,
    own_ranges,
)
from reachlib.core.adjacency import NONE, Adjacency, Flags
from reachlib.core.forest import Forest, Intervals, depth_first_forest, number_forest
from reachlib.core.trace import Trace


def build_level_as_printed(dag: Adjacency, deepen: bool, trace: Trace | None = None) -> Level:
    forest = depth_first_forest(dag, deepen, trace)
    intervals = number_forest(forest, trace)
    crossings = classify_edges(dag, forest, intervals, trace)
    ranges = own_ranges(dag, intervals, trace)
    widen_as_printed(ranges, forest, intervals, crossings.is_start, trace)
    return anchor_and_summarize(dag, forest, intervals, crossings, ranges, trace)


def widen_as_printed(
    ranges: Ranges, forest: Forest, intervals: Intervals, is_start: Flags, trace: Trace | None
) -> None:
    """A start node keeps its own range unless it is critical, and so can hide a way out below."""
    own = Ranges(ranges.low.copy(), ranges.high.copy())
    ways_out = [0] * len(is_start)
    for node in intervals.preorder[::-1]:
        if is_start[node] and ways_out[node] < 2:
            if trace is not None:
                trace("not_widened", node=node, low=ranges.low[node], high=ranges.high[node])
            ranges.low[node] = own.low[node]
            ranges.high[node] = own.high[node]
        if trace is not None:
            leaves = escapes(ranges, node, intervals, node)
            trace("range", node=node, low=ranges.low[node], high=ranges.high[node], escapes=leaves)
        parent = forest.parent[node]
        if parent != NONE:
            ranges.low[parent] = min(ranges.low[parent], ranges.low[node])
            ranges.high[parent] = max(ranges.high[parent], ranges.high[node])
            ways_out[parent] += escapes(ranges, node, intervals, parent)
