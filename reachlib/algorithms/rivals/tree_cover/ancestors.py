"""The set of nodes that reach one node, kept up to date as that node moves about the tree.

Whatever reaches v's parent reaches v. So the set is a stack with one layer for each node on the
tree path down to v: that node, then its Pred. Moving to a nearby node changes only the top
layers, where a fresh backward search from every node would cost n² on a long path.
"""

from typing import NamedTuple

import numpy as np

from reachlib.core.adjacency import NONE, Adjacency, Flags, Ints, edges_of, out_degree
from reachlib.core.kernel import inner_kernel, kernel


class AncestorStack(NamedTuple):
    members: Ints  # the current node and its ancestors, layer upon layer
    is_member: Flags
    layer_end: Ints  # layer_end[v]: the members up to and with v's layer; 0 if v is off the path
    descent: Ints  # working space: the nodes whose layers a move must add
    current: Ints  # current[0]: the lowest node of the path, or NONE


@kernel
def empty_stack(count: int) -> AncestorStack:
    return AncestorStack(
        np.empty(count, np.int32),
        np.zeros(count, np.bool_),
        np.zeros(count, np.int32),
        np.empty(count, np.int32),
        np.full(1, NONE, np.int32),
    )


@inner_kernel
def move_to(stack: AncestorStack, predecessors: Adjacency, parent: Ints, target: int) -> int:
    """Make the stack hold `target` and its ancestors. Returns the steps that this took."""
    missing = 0
    fork = target
    while fork != NONE and stack.layer_end[fork] == 0:
        stack.descent[missing] = fork
        missing += 1
        fork = parent[fork]
    size = pop_layers(stack, parent, fork)
    steps = 0
    for place in range(missing - 1, -1, -1):
        node = stack.descent[place]
        steps += push_layer(stack, predecessors, node, size)
        size = stack.layer_end[node]
    stack.current[0] = target
    return steps


@inner_kernel
def pop_layers(stack: AncestorStack, parent: Ints, fork: int) -> int:
    """Drop the layers of the nodes below `fork`. Returns how many members stay."""
    node = stack.current[0]
    size = 0 if node == NONE else stack.layer_end[node]
    kept = 0 if fork == NONE else stack.layer_end[fork]
    for place in range(kept, size):
        stack.is_member[stack.members[place]] = False
    while node != fork:
        stack.layer_end[node] = 0
        node = parent[node]
    return kept


@inner_kernel
def push_layer(stack: AncestorStack, predecessors: Adjacency, node: int, size: int) -> int:
    """Search backwards from `node`, stopping at members. Returns the steps that this took."""
    stack.members[size] = node
    stack.is_member[node] = True
    taken = int(size)
    listed = taken + 1
    steps = 0
    while taken < listed:
        member = stack.members[taken]
        taken += 1
        steps += 1 + int(out_degree(predecessors, member))
        for edge in edges_of(predecessors, member):
            tail = predecessors.head[edge]
            if not stack.is_member[tail]:
                stack.is_member[tail] = True
                stack.members[listed] = tail
                listed += 1
    stack.layer_end[node] = listed
    return steps


@inner_kernel
def are_twins(predecessors: Adjacency, node: int, other: int) -> bool:
    """Whether two nodes have the same in-neighbours, so that one search serves both."""
    if other == NONE or out_degree(predecessors, node) != out_degree(predecessors, other):
        return False
    shift = predecessors.start[other] - predecessors.start[node]
    for edge in edges_of(predecessors, node):
        if predecessors.head[edge] != predecessors.head[edge + shift]:
            return False
    return True
