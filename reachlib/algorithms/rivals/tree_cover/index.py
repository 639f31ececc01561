"""The tree cover as an index: each node stores the subtrees that it reaches.

u reaches v when v lies under u or under a member of Succ(u). Those subtrees are disjoint, so a
binary search finds the only one that could hold v. With r residual pairs: space 2n + r, query
O(log n), build O(nm) at worst. Agrawal, Borgida and Jagadish 1989.
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.rivals.tree_cover.residual import NodePairs, cover_by_tree
from reachlib.algorithms.rivals.tree_cover.tree import PostOrderTree
from reachlib.core.adjacency import NONE, Adjacency, Ints, graph_size, group_by_tail, node_count
from reachlib.core.kernel import inner_kernel, kernel, run
from reachlib.core.oracle import Oracle, Scratch
from reachlib.core.trace import Trace

MAX_PAIRS = 20_000_000


class SubtreeLists(NamedTuple):
    """For each node, some disjoint subtrees, each named by the number of its top."""

    post: Ints  # post[v]: v's postorder number
    low_at: Ints  # low_at[i]: the lowest number under the node with number i
    tops: Adjacency  # for each node, the numbers that it stores, rising


def build(dag: Adjacency, *, max_pairs: int = MAX_PAIRS) -> Oracle:
    return construct(dag, max_pairs)


def construct(dag: Adjacency, max_pairs: int = MAX_PAIRS, trace: Trace | None = None) -> Oracle:
    tree, pairs = cover_by_tree(dag, "tree-cover", max_pairs, trace)
    lists = run(subtree_lists, tree, pairs, trace=trace, work=graph_size(dag))
    entries = 2 * node_count(dag) + len(pairs.tail)
    return Oracle(lists, reaches, entries, details={"residual pairs": len(pairs.tail)})


@kernel
def subtree_lists(
    tree: PostOrderTree, pairs: NodePairs, trace: Trace | None = None
) -> SubtreeLists:
    """Each tail stores its heads. The pairs come in the postorder of their heads."""
    tops = group_by_tail(len(tree.post), pairs.tail, pairs.head)
    for slot in range(len(tops.head)):
        tops.head[slot] = tree.post[tops.head[slot]]
    low_at = np.zeros(len(tree.node_at), np.int32)
    for node in range(len(tree.post)):
        low_at[tree.post[node]] = tree.low[node]
    if trace is not None:
        trace("subtree_lists", entries=len(tops.head))
    return SubtreeLists(tree.post, low_at, tops)


@inner_kernel
def first_at_least(
    values: Ints, first: int, last: int, wanted: int, trace: Trace | None = None
) -> int:
    """Binary search in the rising `values[first:last]`; `last` if all are below `wanted`."""
    while first < last:
        middle = (first + last) >> 1
        if trace is not None:
            trace("probe", slot=middle)
        if values[middle] < wanted:
            first = middle + 1
        else:
            last = middle
    return first


@inner_kernel
def top_above(lists: SubtreeLists, node: int, number: int, trace: Trace | None = None) -> int:
    """Of `node` and the tops that it stores, the one whose interval holds `number`, or NONE."""
    own = lists.post[node]
    if (lists.low_at[own] <= number) & (number <= own):  # & spares an unpredictable branch
        return own
    last = lists.tops.start[node + 1]
    slot = first_at_least(lists.tops.head, lists.tops.start[node], last, number, trace)
    if slot < last and lists.low_at[lists.tops.head[slot]] <= number:
        return lists.tops.head[slot]
    return NONE


@inner_kernel
def reaches(
    lists: SubtreeLists, scratch: Scratch, source: int, target: int, trace: Trace | None = None
) -> bool:
    top = top_above(lists, source, lists.post[target], trace)
    if trace is not None:
        trace("subtree_test", number=lists.post[target], top=top)
    return top != NONE
