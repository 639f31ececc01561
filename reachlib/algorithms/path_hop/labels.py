"""From the chosen hops to the stored labels: leftovers, redundancy removal and back pointers.

Each step is linear in the nodes and entries. Cai and Poon 2010.
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.path_hop.gains import HopCover, room_for_pairs
from reachlib.algorithms.rivals.tree_cover.index import SubtreeLists, subtree_lists
from reachlib.algorithms.rivals.tree_cover.residual import NodePairs
from reachlib.algorithms.rivals.tree_cover.tree import PostOrderTree, lies_under
from reachlib.core.adjacency import (
    NONE,
    Adjacency,
    Ints,
    distinct_edges,
    edges_of,
    group_by_tail,
    out_degree,
)
from reachlib.core.kernel import kernel
from reachlib.core.trace import Trace


class PathHopLabels(NamedTuple):
    """Labels hold postorder numbers, which the query compares, in place of nodes."""

    lout: SubtreeLists  # the intervals, and for each u the tops of hops that it reaches
    lin: Adjacency  # for each v, the bottoms of hops that reach it
    back: Ints  # back[v]: the nearest node above v whose Lin is not empty, or NONE


@kernel
def finish_labels(
    cover: HopCover, tree: PostOrderTree, trace: Trace | None = None
) -> PathHopLabels:
    store_leftovers(cover, trace)
    lout = subtree_lists(tree, in_post_order(tree, cover.out_entries, cover.written[0]))
    entries = in_post_order(tree, cover.in_entries, cover.written[1])
    lin = remove_redundant(tree, group_by_tail(len(tree.post), entries.tail, entries.head), trace)
    labels = PathHopLabels(lout, lin, back_pointers(tree, lin, trace))
    if trace is not None:
        trace("labels", labels=labels)
    return labels


@kernel
def store_leftovers(cover: HopCover, trace: Trace | None = None) -> None:
    """Each pair (u, v) that no hop covers costs one entry: u in Lin(v)."""
    for tail in range(len(cover.row_end)):
        for slot in range(cover.succ.start[tail], cover.row_end[tail]):
            cover.in_entries.tail[cover.written[1]] = cover.uncovered[slot]
            cover.in_entries.head[cover.written[1]] = tail
            cover.written[1] += 1
            if trace is not None:
                trace("leftover", tail=tail, head=cover.uncovered[slot])


@kernel
def in_post_order(tree: PostOrderTree, entries: NodePairs, count: int) -> NodePairs:
    """The first `count` entries, without repeats, in the postorder of the nodes stored."""
    holders = distinct_edges(len(tree.post), entries.head[:count], entries.tail[:count])
    ordered = room_for_pairs(len(holders.head))
    listed = 0
    for stored in tree.node_at[1:]:
        for edge in edges_of(holders, stored):
            ordered.tail[listed] = holders.head[edge]
            ordered.head[listed] = stored
            listed += 1
    return ordered


@kernel
def remove_redundant(tree: PostOrderTree, lin: Adjacency, trace: Trace | None = None) -> Adjacency:
    """Drop an entry if another lies under it: whatever is above the upper is above the lower.

    In postorder, if any entry lies under this one, then the one kept just before it does.
    """
    start = np.zeros(len(lin.start), np.int32)
    numbers = np.empty(len(lin.head), np.int32)
    kept = 0
    for node in range(len(tree.post)):
        lower = NONE
        for slot in edges_of(lin, node):
            entry = lin.head[slot]
            if lower != NONE and lies_under(tree, lower, entry):
                if trace is not None:
                    trace("redundant", node=node, upper=entry, lower=lower)
                continue
            lower = entry
            numbers[kept] = tree.post[entry]
            kept += 1
        start[node + 1] = kept
    if trace is not None:
        trace("redundancy_done", removed=len(lin.head) - kept)
    return Adjacency(start, numbers[:kept].copy())


@kernel
def back_pointers(tree: PostOrderTree, lin: Adjacency, trace: Trace | None = None) -> Ints:
    """Let a query that climbs the tree jump over the nodes that store nothing."""
    back = np.full(len(tree.post), NONE, np.int32)
    for number in range(len(tree.post), 0, -1):  # parents before their children
        node = tree.node_at[number]
        parent = tree.parent[node]
        if parent != NONE:
            back[node] = parent if out_degree(lin, parent) > 0 else back[parent]
        if trace is not None:
            trace("back_pointer", node=node, back=back[node])
    return back
