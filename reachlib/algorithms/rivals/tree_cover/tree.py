"""The optimal tree cover: the spanning forest that leaves the fewest residual pairs.

v ends ancestors(v) - ancestors(parent(v)) - 1 residual pairs. So its best parent is the
in-neighbour with the most ancestors, and the pairs can be counted without being stored.
Time O(nodes × edges) at worst, space O(nodes + edges). Agrawal, Borgida and Jagadish 1989.
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.rivals.tree_cover.ancestors import are_twins, empty_stack, move_to
from reachlib.core.adjacency import (
    NONE,
    Adjacency,
    Ints,
    edges_of,
    in_degrees,
    node_count,
    out_degree,
    reverse,
)
from reachlib.core.forest import Forest, number_forest
from reachlib.core.kernel import inner_kernel, kernel
from reachlib.core.trace import Trace

# Past the cap, counting goes on for this many steps, so that a refusal can give the exact size.
PATIENCE = 30_000_000


class ParentChoice(NamedTuple):
    predecessors: Adjacency
    parent: Ints  # parent[v], or NONE for a source
    pairs: int  # the size of the residual closure, or a lower bound if counting stopped
    is_complete: bool


class PostOrderTree(NamedTuple):
    """The nodes under v, v among them, have the numbers `low[v]` to `post[v]`, counted from 1."""

    parent: Ints
    low: Ints  # low[v]: the lowest number in v's subtree
    post: Ints  # post[v]: v's own number, given after those of all its children
    node_at: Ints  # node_at[i]: the node with number i; entry 0 is unused


@kernel
def choose_parents(
    dag: Adjacency, max_pairs: int, max_steps: int, trace: Trace | None = None
) -> ParentChoice:
    """Hang each node from its in-neighbour with the most ancestors, and count its own."""
    predecessors = reverse(dag)
    parent = np.full(node_count(dag), NONE, np.int32)
    ancestors = np.zeros(node_count(dag), np.int32)  # ancestors[v]: the other nodes that reach v
    stack = empty_stack(node_count(dag))
    pairs = 0
    steps = 0
    for node in branch_by_branch(dag):
        if out_degree(predecessors, node) == 0:
            if trace is not None:
                trace("source", node=node)
            continue
        if steps > max_steps or (pairs > max_pairs and steps > PATIENCE):
            return ParentChoice(predecessors, parent, pairs, False)
        best = most_ancestors(predecessors, ancestors, node)
        parent[node] = best
        if out_degree(predecessors, node) == 1:
            ancestors[node] = ancestors[best] + 1
        elif are_twins(predecessors, node, stack.current[0]):
            ancestors[node] = ancestors[stack.current[0]]
        else:
            steps += move_to(stack, predecessors, parent, node)
            ancestors[node] = stack.layer_end[node] - 1
        pairs += int(ancestors[node] - ancestors[best] - 1)
        if trace is not None:
            trace("parent", node=node, parent=best, ancestors=ancestors, pairs=pairs)
    return ParentChoice(predecessors, parent, pairs, True)


@inner_kernel
def most_ancestors(predecessors: Adjacency, ancestors: Ints, node: int) -> int:
    """The in-neighbour with the most ancestors; on a tie, the later one."""
    best = predecessors.head[predecessors.start[node]]
    for edge in edges_of(predecessors, node):
        if ancestors[predecessors.head[edge]] >= ancestors[best]:
            best = predecessors.head[edge]
    return best


@kernel
def branch_by_branch(dag: Adjacency) -> Ints:
    """A topological order: the sources, then always the node that became ready last.

    It finishes one branch before it starts another, so the ancestor stack makes short moves.
    """
    waiting_for = in_degrees(dag)
    order = np.empty(node_count(dag), np.int32)
    ready = np.empty(node_count(dag), np.int32)
    sources = 0
    for node in range(len(order)):
        if waiting_for[node] == 0:
            order[sources] = node
            sources += 1
    ready_count = 0
    for position in range(len(order)):
        if position >= sources:
            ready_count -= 1
            order[position] = ready[ready_count]
        for edge in edges_of(dag, order[position]):
            head = dag.head[edge]
            waiting_for[head] -= 1
            if waiting_for[head] == 0:
                ready[ready_count] = head
                ready_count += 1
    return order


@kernel
def number_tree(dag: Adjacency, parent: Ints, trace: Trace | None = None) -> PostOrderTree:
    """Give each node its postorder interval, which is its preorder one less its depth."""
    count = len(parent)
    intervals = number_forest(Forest(parent, sibling_order(dag, parent)))
    depth = np.zeros(count, np.int32)
    tree = PostOrderTree(
        parent, np.empty(count, np.int32), np.empty(count, np.int32), np.zeros(count + 1, np.int32)
    )
    for node in intervals.preorder:
        if parent[node] != NONE:
            depth[node] = depth[parent[node]] + 1
        tree.low[node] = intervals.number[node] - depth[node] + 1
        tree.post[node] = intervals.end[node] - depth[node]
        tree.node_at[tree.post[node]] = node
    if trace is not None:
        trace("intervals", tree=tree)
    return tree


@kernel
def sibling_order(dag: Adjacency, parent: Ints) -> Ints:
    """Every node once: roots in node order, children in the order of their parent's edges."""
    order = np.empty(len(parent), np.int32)
    listed = 0
    for node in range(len(parent)):
        if parent[node] == NONE:
            order[listed] = node
            listed += 1
        for edge in edges_of(dag, node):
            if parent[dag.head[edge]] == node:
                order[listed] = dag.head[edge]
                listed += 1
    return order


@inner_kernel
def lies_under(tree: PostOrderTree, node: int, top: int) -> bool:
    """Whether `node` is `top` or lies in its subtree."""
    return tree.low[top] <= tree.post[node] <= tree.post[top]
