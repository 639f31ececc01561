"""Ranks, and each node's edges sorted by them (Tang et al. 2020).

A node's *rank* is its place in a topological order, so a detour for u → v can pass only nodes
ranked between u and v. Each node has two *halves*: its outgoing edges (DOWN in the paper) and its
incoming edges (UP). With n nodes, half v is v's outgoing half and half n + v its incoming one.

Time O(nodes log nodes + edges), space O(nodes + edges).
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.reduction.node_set import add_node, new_node_set, take_first
from reachlib.core.adjacency import (
    Adjacency,
    Ints,
    edges_of,
    group_by_tail,
    in_degrees,
    node_count,
)
from reachlib.core.kernel import kernel
from reachlib.core.order import positions_in
from reachlib.core.trace import Trace


class RankedHalves(NamedTuple):
    """Every half lists its neighbours nearest first: heads by rising rank, tails by falling."""

    order: Ints  # order[r]: the node of rank r
    rank: Ints  # rank[v]: v's place in that order
    lists: Adjacency  # the neighbours of each of the 2n halves, one to a slot
    edge: Ints  # edge[slot]: the number of the edge that joins the half to that neighbour


@kernel
def rank_nodes(dag: Adjacency) -> Ints:
    """Repeatedly take the first node whose predecessors have all been taken."""
    waiting_for = in_degrees(dag)
    order = np.empty(node_count(dag), np.int32)
    ready = new_node_set(len(order))
    for node in range(len(order)):
        if waiting_for[node] == 0:
            add_node(ready, node)
    for rank in range(len(order)):
        order[rank] = take_first(ready)
        for edge in edges_of(dag, order[rank]):
            head = dag.head[edge]
            waiting_for[head] -= 1
            if waiting_for[head] == 0:
                add_node(ready, head)
    return order


@kernel
def split_nodes(dag: Adjacency, trace: Trace | None = None) -> RankedHalves:
    """Rank the nodes and fill their halves. Dealing edges out in rank order needs no sorting."""
    count = node_count(dag)
    order = rank_nodes(dag)
    start = half_starts(dag)
    free = start.copy()  # free[h]: the next empty slot of half h
    neighbour = np.empty(2 * len(dag.head), np.int32)
    edge_in = np.empty(2 * len(dag.head), np.int32)
    for rank in range(count - 1, -1, -1):
        tail = order[rank]
        for edge in edges_of(dag, tail):
            half = count + dag.head[edge]
            neighbour[free[half]] = tail
            edge_in[free[half]] = edge
            free[half] += 1
    for head in order:
        for slot in range(start[count + head], start[count + head + 1]):
            half = neighbour[slot]
            neighbour[free[half]] = head
            edge_in[free[half]] = edge_in[slot]
            free[half] += 1
    halves = RankedHalves(order, positions_in(order), Adjacency(start, neighbour), edge_in)
    if trace is not None:
        trace("ranked", order=order, rank=halves.rank)
    return halves


@kernel
def half_starts(dag: Adjacency) -> Ints:
    """The first slot of each half; one more entry closes the last."""
    count = node_count(dag)
    start = np.zeros(2 * count + 1, np.int32)
    for head in dag.head:
        start[count + head + 1] += 1
    for node in range(count + 1):
        start[node] = dag.start[node]
    for half in range(count, 2 * count):
        start[half + 1] += start[half]
    return start


@kernel
def sort_halves(halves: RankedHalves, trace: Trace | None = None) -> Ints:
    """All halves by rising degree. Ties go to outgoing halves, then by node order."""
    start = halves.lists.start
    degree = np.empty(len(start) - 1, np.int32)
    every_half = np.empty(len(degree), np.int32)
    highest = 0
    for half in range(len(degree)):
        every_half[half] = half
        degree[half] = start[half + 1] - start[half]
        highest = max(highest, degree[half])
    turns = group_by_tail(highest + 1, degree, every_half).head  # a counting sort
    if trace is not None:
        trace("sorted", turns=turns, degree=degree)
    return turns
