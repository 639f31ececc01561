"""Collapsing cycles: each strongly connected component becomes one node of a DAG.

Nodes on a common cycle reach one another, so they have the same answers to every query.
Time and space are O(nodes + edges). Tarjan 1972.
"""

from typing import NamedTuple

import numpy as np

from reachlib.core.adjacency import NONE, Adjacency, Ints, distinct_edges, edges_of, node_count
from reachlib.core.kernel import kernel
from reachlib.core.trace import Trace

CLOSED = 2**31 - 1  # the visit number of a node whose component is complete


class Condensation(NamedTuple):
    """Components are numbered in the order of their first nodes, so a DAG keeps its ids."""

    component: Ints  # component[v]: the node of `dag` that stands for v
    dag: Adjacency  # no cycles, self-loops or repeated edges


@kernel
def condense(graph: Adjacency, trace: Trace | None = None) -> Condensation:
    """The graph of components."""
    component = strong_components(graph, trace)
    count = renumber_by_first_node(component)
    if count == node_count(graph) and not has_self_loop(graph):
        return Condensation(component, graph)
    dag = edges_between(graph, component, count)
    if trace is not None:
        trace("condensed", component=component, dag=dag)
    return Condensation(component, dag)


@kernel
def strong_components(graph: Adjacency, trace: Trace | None = None) -> Ints:
    """For each node, the first-visited node of its component."""
    count = node_count(graph)
    leader = np.empty(count, np.int32)
    visit = np.full(count, NONE, np.int32)  # when the search first came to the node
    path = np.empty(count, np.int32)
    cursor = np.empty(count, np.int32)  # by depth: the next edge to try
    earliest = np.empty(count, np.int32)  # by depth: the first open visit it can get back to
    open_nodes = np.empty(count, np.int32)
    clock = 0
    open_count = 0
    for root in range(count):
        if visit[root] != NONE:
            continue
        depth = 0
        path[0] = root
        while depth >= 0:
            node = path[depth]
            if visit[node] == NONE:
                visit[node] = clock
                earliest[depth] = clock
                cursor[depth] = graph.start[node]
                open_nodes[open_count] = node
                open_count += 1
                clock += 1
            if cursor[depth] < graph.start[node + 1]:
                head = graph.head[cursor[depth]]
                cursor[depth] += 1
                if visit[head] == NONE:
                    depth += 1
                    path[depth] = head
                else:
                    earliest[depth] = min(earliest[depth], visit[head])
                continue
            if earliest[depth] == visit[node]:
                were_open = open_count
                while visit[node] != CLOSED:
                    open_count -= 1
                    visit[open_nodes[open_count]] = CLOSED
                    leader[open_nodes[open_count]] = node
                if trace is not None:
                    trace("component", members=open_nodes[open_count:were_open])
            else:
                earliest[depth - 1] = min(earliest[depth - 1], earliest[depth])
            depth -= 1
    return leader


@kernel
def renumber_by_first_node(component: Ints) -> int:
    """Replace leaders by 0, 1, 2, ... in place, and return the number of components."""
    number = np.full(len(component), NONE, np.int32)
    count = 0
    for node in range(len(component)):
        if number[component[node]] == NONE:
            number[component[node]] = count
            count += 1
        component[node] = number[component[node]]
    return count


@kernel
def has_self_loop(graph: Adjacency) -> bool:
    for node in range(node_count(graph)):
        for edge in edges_of(graph, node):
            if graph.head[edge] == node:
                return True
    return False


@kernel
def edges_between(graph: Adjacency, component: Ints, count: int) -> Adjacency:
    """One edge for each pair of components that some edge joins."""
    tails = np.empty(len(graph.head), np.int32)
    heads = np.empty(len(graph.head), np.int32)
    kept = 0
    for node in range(node_count(graph)):
        for edge in edges_of(graph, node):
            if component[node] != component[graph.head[edge]]:
                tails[kept] = component[node]
                heads[kept] = component[graph.head[edge]]
                kept += 1
    return distinct_edges(count, tails[:kept], heads[:kept])
