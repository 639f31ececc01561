"""The combined alternating graph of Chen 2009, for the virtual nodes of one level.

A path from a start to an end is one way to find the start's chain parent a new partner. In the
upper part it takes a real node of this level, whose chain parent must then take another. In the
lower part it takes a node of the level below, likewise. A node of this level can be an upper child
and a lower parent at once; these are two *spots*, since its link in and link out are independent.
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.chains.tower import Tower, row_node, row_size
from reachlib.core.adjacency import NONE, Adjacency, Flags, Ints, edges_of, out_degree
from reachlib.core.kernel import inner_kernel, kernel

START, UPPER_PARENT, UPPER_CHILD, LOWER_PARENT, LOWER_CHILD = 0, 1, 2, 3, 4
ROLES = 5


class CombinedGraph(NamedTuple):
    """Only the spots that a start can get to. The starts come first."""

    graph: Adjacency
    role: Ints  # role[s]: START, UPPER_PARENT, ...
    node: Ints  # node[s]: the node that spot s stands for
    is_end: Flags  # is_end[s]: whether s is a child with no link in


class NetworkSpace(NamedTuple):
    spot_of: Ints  # spot_of[role, origin]: the spot made so far, or NONE
    lower_copy: Ints  # lower_copy[s]: the node with origin s on the level below, or NONE
    role: Ints
    node: Ints
    start: Ints
    spots: Ints  # spots[0]: how many there are so far


@kernel
def network_space(count: int) -> NetworkSpace:
    return NetworkSpace(
        np.full((ROLES, count), NONE, np.int32),
        np.full(count, NONE, np.int32),
        np.empty(ROLES * count, np.int32),
        np.empty(ROLES * count, np.int32),
        np.zeros(ROLES * count + 1, np.int32),
        np.zeros(1, np.int32),
    )


@kernel
def combined_graph(
    dag: Adjacency, tower: Tower, level: int, starts: Ints, space: NetworkSpace
) -> CombinedGraph:
    """Build the graph from the current links, breadth first from the starts."""
    for place in range(row_size(tower, level - 1)):
        lower = row_node(tower, level - 1, place)
        space.lower_copy[tower.origin[lower]] = lower
    space.spots[0] = 0
    for virtual in starts:
        spot_for(tower, space, START, virtual)
    head = np.empty(0, np.int32)
    spot = 0
    while spot < space.spots[0]:
        room = space.start[spot] + most_successors(dag, tower, space.role[spot], space.node[spot])
        if room > len(head):
            head = np.concatenate((head, np.empty(room, np.int32)))
        space.start[spot + 1] = space.start[spot]
        list_successors(dag, tower, level, space, head, spot)
        spot += 1
    for place in range(row_size(tower, level - 1)):
        space.lower_copy[tower.origin[row_node(tower, level - 1, place)]] = NONE
    is_end = np.empty(spot, np.bool_)
    for each in range(spot):
        role = space.role[each]
        is_child = role in (UPPER_CHILD, LOWER_CHILD)
        is_end[each] = is_child and tower.links.above[space.node[each]] == NONE
        space.spot_of[role, tower.origin[space.node[each]]] = NONE
    graph = Adjacency(space.start[: spot + 1], head[: space.start[spot]])
    return CombinedGraph(graph, space.role[:spot], space.node[:spot], is_end)


@inner_kernel
def list_successors(
    dag: Adjacency, tower: Tower, level: int, space: NetworkSpace, head: Ints, spot: int
) -> None:
    """A child leads to the parent that would lose it, a parent to the children it could take."""
    above, below = tower.links
    role = space.role[spot]
    node = space.node[spot]
    if role == START:
        add_successor(tower, space, head, spot, UPPER_PARENT, above[node])
        for edge in edges_of(dag, tower.witness[node]):
            child = dag.head[edge]
            lower = below[child] if tower.level[child] == level else space.lower_copy[child]
            if lower != NONE:
                add_successor(tower, space, head, spot, LOWER_CHILD, lower)
    elif role == UPPER_PARENT:
        for edge in edges_of(dag, node):
            child = dag.head[edge]
            if tower.level[child] == level and child != below[node]:
                add_successor(tower, space, head, spot, UPPER_CHILD, child)
    elif role == LOWER_PARENT:
        for edge in range(tower.down.first[node], tower.down.last[node]):
            if tower.down.lower[edge] != below[node]:
                add_successor(tower, space, head, spot, LOWER_CHILD, tower.down.lower[edge])
    elif above[node] != NONE:
        if role == UPPER_CHILD:
            add_successor(tower, space, head, spot, UPPER_PARENT, above[node])
        elif tower.level[above[node]] == level:
            add_successor(tower, space, head, spot, LOWER_PARENT, above[node])


@inner_kernel
def most_successors(dag: Adjacency, tower: Tower, role: int, node: int) -> int:
    if role == START:
        return 1 + out_degree(dag, tower.witness[node])
    if role == UPPER_PARENT:
        return out_degree(dag, node)
    if role == LOWER_PARENT:
        return tower.down.last[node] - tower.down.first[node]
    return 1


@inner_kernel
def add_successor(
    tower: Tower, space: NetworkSpace, head: Ints, spot: int, role: int, node: int
) -> None:
    head[space.start[spot + 1]] = spot_for(tower, space, role, node)
    space.start[spot + 1] += 1


@inner_kernel
def spot_for(tower: Tower, space: NetworkSpace, role: int, node: int) -> int:
    """The spot of `node` in this role, made when it is first asked for."""
    origin = tower.origin[node]
    if space.spot_of[role, origin] == NONE:
        space.spot_of[role, origin] = space.spots[0]
        space.role[space.spots[0]] = role
        space.node[space.spots[0]] = node
        space.spots[0] += 1
    return space.spot_of[role, origin]
