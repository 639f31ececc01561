"""The labels of both papers: for each node, the tops of the subtrees that make up all it reaches.

Number a forest in preorder, so that a subtree is an interval. A node's sequence is its own interval
merged with its children's sequences, less the intervals that lie inside another (Chen 2009).

Chains are the forest in which no node has two children. There an interval runs from a node to the
tail of its chain, so it says the same as (chain, position), and dropping inner intervals keeps the
smallest position on each chain: these are the index sequences of Chen and Chen 2008.

With k leaves: O(k * edges) to build, O(log k) a query, at most k * nodes entries.
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.chains.levels import ChainLevels, reverse_in_order
from reachlib.core.adjacency import Adjacency, Ints, edges_of, node_count, reverse
from reachlib.core.forest import Intervals
from reachlib.core.kernel import inner_kernel, kernel
from reachlib.core.oracle import Scratch
from reachlib.core.trace import Trace

NUMBER, FIRST, LAST = 0, 1, 2
MOST_RUNS = 64  # each run on the stack is less than half as long as the one before


class ChainSequences(NamedTuple):
    nodes: Ints  # nodes[v]: v's NUMBER, and where its sequence lies in `starts`: FIRST up to LAST
    starts: Ints  # the sequences, each in rising order; an interval is stored as its start alone
    end_at: Ints  # end_at[i]: the end of the interval that starts at i


class RunStack(NamedTuple):
    """Sorted runs that wait to be merged. Run r is `starts[bound[r]]` up to the next bound."""

    starts: Ints
    bound: Ints
    merged: Ints


@kernel
def build_sequences(
    dag: Adjacency, levels: ChainLevels, intervals: Intervals, cap: int, trace: Trace | None = None
) -> tuple[ChainSequences, int]:
    """The labels, from the sinks up, and their entry count. Stops once that is above `cap`."""
    count = node_count(dag)
    children = reverse_in_order(reverse(dag), levels.rows.head[::-1].copy())  # highest first
    nodes = np.empty((count, 3), np.int32)
    end_at = np.empty(count, np.int32)
    for node in range(count):
        nodes[node, NUMBER] = intervals.number[node]
        end_at[intervals.number[node]] = intervals.end[node]
    runs = RunStack(
        np.empty(3 * count, np.int32), np.zeros(MOST_RUNS, np.int32), np.empty(count, np.int32)
    )
    starts = np.empty(min(cap, 8 * count), np.int32)
    used = 0
    for node in levels.rows.head:
        length = merge_children(children, ChainSequences(nodes, starts, end_at), runs, node)
        if used + length > cap:
            return ChainSequences(nodes, starts, end_at), used + length
        if used + length > len(starts):
            starts = enlarged(starts, used, min(cap, 4 * (used + length)))
        nodes[node, FIRST] = used
        used = copy_run(runs.starts, 0, length, starts, used)
        nodes[node, LAST] = used
        if trace is not None:
            trace("sequence", node=node, starts=runs.starts[:length])
    return ChainSequences(nodes, starts[:used].copy(), end_at), used


@kernel
def enlarged(starts: Ints, used: int, size: int) -> Ints:
    larger = np.empty(size, np.int32)
    copy_run(starts, 0, used, larger, 0)
    return larger


@inner_kernel
def merge_children(children: Adjacency, labels: ChainSequences, runs: RunStack, node: int) -> int:
    """Leave the sequence of `node` at the bottom of the stack, and return its length."""
    depth = 0
    for edge in edges_of(children, node):
        child = children.head[edge]
        # A child that an earlier child reaches has nothing to add.
        if depth > 0 and covers(labels, runs.starts, 0, runs.bound[1], labels.nodes[child, NUMBER]):
            continue
        first = labels.nodes[child, FIRST]
        last = labels.nodes[child, LAST]
        runs.bound[depth + 1] = copy_run(labels.starts, first, last, runs.starts, runs.bound[depth])
        depth += 1
        # Merging only runs of like length keeps a node with many children from costing its square.
        while depth > 1 and 2 * run_length(runs, depth - 1) >= run_length(runs, depth - 2):
            depth = merge_top_runs(labels, runs, depth)
    runs.starts[runs.bound[depth]] = labels.nodes[node, NUMBER]
    runs.bound[depth + 1] = runs.bound[depth] + 1
    depth += 1
    while depth > 1:
        depth = merge_top_runs(labels, runs, depth)
    return runs.bound[1]


@inner_kernel
def merge_top_runs(labels: ChainSequences, runs: RunStack, depth: int) -> int:
    """Merge the two top runs, dropping intervals that lie inside another. Returns the new depth."""
    left = runs.bound[depth - 2]
    middle = runs.bound[depth - 1]
    right = middle
    last = runs.bound[depth]
    covered_to = 0
    kept = 0
    while left < middle or right < last:
        if right == last or (left < middle and runs.starts[left] <= runs.starts[right]):
            start = runs.starts[left]
            left += 1
        else:
            start = runs.starts[right]
            right += 1
        if start >= covered_to:
            runs.merged[kept] = start
            kept += 1
            covered_to = labels.end_at[start]
    runs.bound[depth - 1] = copy_run(runs.merged, 0, kept, runs.starts, runs.bound[depth - 2])
    return depth - 1


@inner_kernel
def run_length(runs: RunStack, run: int) -> int:
    return runs.bound[run + 1] - runs.bound[run]


@inner_kernel
def copy_run(values: Ints, first: int, last: int, target: Ints, place: int) -> int:
    """Copy `values[first:last]` to `target` at `place`. Returns the place after it."""
    run = values[first:last]
    room = target[place:]
    for offset in range(len(run)):
        room[offset] = run[offset]
    return place + len(run)


@inner_kernel
def covers(
    labels: ChainSequences,
    starts: Ints,
    first: int,
    last: int,
    number: int,
    trace: Trace | None = None,
) -> bool:
    """Binary search for the last interval that starts at or before `number`; does it hold it?"""
    size = last - first
    while size > 1:
        half = size // 2
        if trace is not None:
            trace("probe", start=starts[first + half])
        if starts[first + half] <= number:
            first += half
            size -= half
        else:
            size = half
    answer = starts[first] <= number < labels.end_at[starts[first]]
    if trace is not None:
        trace("answer", start=starts[first], answer=answer)
    return answer


@inner_kernel
def reaches(
    labels: ChainSequences, scratch: Scratch, source: int, target: int, trace: Trace | None = None
) -> bool:
    first = labels.nodes[source, FIRST]
    last = labels.nodes[source, LAST]
    return covers(labels, labels.starts, first, last, labels.nodes[target, NUMBER], trace)
