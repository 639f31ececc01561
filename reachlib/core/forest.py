"""Spanning forests of a DAG, and the intervals that turn "is w under v?" into two comparisons."""

from typing import NamedTuple

import numpy as np

from reachlib.core.adjacency import NONE, Adjacency, Ints, in_degrees, node_count
from reachlib.core.kernel import inner_kernel, kernel
from reachlib.core.trace import Trace


class Forest(NamedTuple):
    parent: Ints  # parent[v], or NONE for a root
    joined: Ints  # every node once; roots, and each node's children, go in this order


class Intervals(NamedTuple):
    """The nodes under v, v among them, have the numbers `number[v]` up to `end[v]`."""

    number: Ints  # number[v]: v's place in preorder
    end: Ints  # end[v]: number[v] plus the size of v's subtree
    preorder: Ints  # preorder[i]: the node with number i


@kernel
def depth_first_forest(dag: Adjacency, deepen: bool, trace: Trace | None = None) -> Forest:
    """Search depth first from each source, in node order.

    With `deepen` this is mDFS (Chen, Chen and Zhang 2022): a visited node whose parent is on
    the current path moves down, with its subtree, under the node that meets it again.
    """
    count = node_count(dag)
    in_degree = in_degrees(dag)
    parent = np.full(count, NONE, np.int32)
    on_path = np.zeros(count, np.bool_)
    cursor = dag.start[:count].copy()  # cursor[v]: v's next edge to try
    history = np.empty(count + len(dag.head), np.int32)  # a node each time it gets a place
    placed = 0
    for root in range(count):
        if in_degree[root] > 0:
            continue
        history[placed] = root
        placed += 1
        on_path[root] = True
        if trace is not None:
            trace("root", node=root)
        node = root
        while node != NONE:
            if cursor[node] == dag.start[node + 1]:
                on_path[node] = False
                node = parent[node]
                continue
            head = dag.head[cursor[node]]
            cursor[node] += 1
            if parent[head] == NONE:
                if trace is not None:
                    trace("tree_edge", tail=node, head=head)
                parent[head] = node
                history[placed] = head
                placed += 1
                on_path[head] = True
                node = head
            elif deepen and on_path[parent[head]]:
                if trace is not None:
                    trace("move", tail=node, head=head, old_parent=parent[head])
                parent[head] = node
                history[placed] = head
                placed += 1
            elif trace is not None:
                trace("visited", tail=node, head=head, parent=parent[head])
    return Forest(parent, last_occurrences(history[:placed], count))


@kernel
def last_occurrences(history: Ints, count: int) -> Ints:
    """The nodes 0 .. count-1 in the order of their last appearances in `history`."""
    order = np.empty(count, np.int32)
    is_listed = np.zeros(count, np.bool_)
    for node in history[::-1]:
        if not is_listed[node]:
            is_listed[node] = True
            count -= 1
            order[count] = node
    return order


@kernel
def number_forest(forest: Forest, trace: Trace | None = None) -> Intervals:
    """Number the nodes in preorder: each node, then its children's subtrees in turn."""
    count = len(forest.parent)
    first_child, next_sibling, node = link_siblings(forest)
    number = np.empty(count, np.int32)
    end = np.empty(count, np.int32)
    preorder = np.empty(count, np.int32)
    for counter in range(count):
        number[node] = counter
        preorder[counter] = node
        if trace is not None:
            trace("number", node=node, number=counter)
        following = first_child[node]
        while following == NONE and node != NONE:
            end[node] = counter + 1
            if trace is not None:
                trace("interval", node=node, number=number[node], end=end[node])
            following = next_sibling[node]
            node = forest.parent[node]
        node = following
    return Intervals(number, end, preorder)


@kernel
def link_siblings(forest: Forest) -> tuple[Ints, Ints, int]:
    """Each node's first child and next sibling, and the first root. Roots count as siblings."""
    first_child = np.full(len(forest.parent), NONE, np.int32)
    next_sibling = np.empty(len(forest.parent), np.int32)
    first_root = NONE
    for node in forest.joined[::-1]:
        parent = forest.parent[node]
        if parent == NONE:
            next_sibling[node] = first_root
            first_root = node
        else:
            next_sibling[node] = first_child[parent]
            first_child[parent] = node
    return first_child, next_sibling, first_root


@inner_kernel
def is_under(intervals: Intervals, node: int, top: int) -> bool:
    """Whether `node` is `top` or lies in its subtree."""
    return intervals.number[top] <= intervals.number[node] < intervals.end[top]
