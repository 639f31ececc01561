"""The one representation of a graph that kernels use.

Nodes are the ids 0 .. n-1. The edges that leave v are numbered `start[v]` up to `start[v + 1]`,
and edge e leads to `head[e]`. The order of the nodes, and of each node's edges, is part of the
input: it settles every tie.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reachlib.core.kernel import inner_kernel, kernel

Ints = NDArray[np.int32]
Flags = NDArray[np.bool_]
Words = NDArray[np.uint64]

NONE = -1  # in place of a node: no parent, no anchor, no partner


class Adjacency(NamedTuple):
    """Successor lists, laid end to end (compressed sparse rows)."""

    start: Ints  # start[v]: the first edge that leaves v; one more entry closes the last list
    head: Ints  # head[e]: the node that edge e leads to


@inner_kernel
def node_count(graph: Adjacency) -> int:
    return len(graph.start) - 1


@inner_kernel
def graph_size(graph: Adjacency) -> int:
    """Nodes plus edges: the work of one pass over the graph."""
    return len(graph.start) - 1 + len(graph.head)


@inner_kernel
def edges_of(graph: Adjacency, node: int) -> range:
    """The numbers of the edges that leave `node`."""
    return range(graph.start[node], graph.start[node + 1])


@inner_kernel
def out_degree(graph: Adjacency, node: int) -> int:
    return graph.start[node + 1] - graph.start[node]


@kernel
def in_degrees(graph: Adjacency) -> Ints:
    degree = np.zeros(node_count(graph), np.int32)
    for head in graph.head:
        degree[head] += 1
    return degree


@kernel
def edge_tails(graph: Adjacency) -> Ints:
    """For each edge, the node that it leaves."""
    tail = np.empty(len(graph.head), np.int32)
    for node in range(node_count(graph)):
        for edge in edges_of(graph, node):
            tail[edge] = node
    return tail


@kernel
def group_by_tail(count: int, tails: Ints, heads: Ints) -> Adjacency:
    """The graph on `count` nodes with these edges. Each node's edges keep their order."""
    start = np.zeros(count + 1, np.int32)
    for tail in tails:
        start[tail] += 1
    for node in range(count):
        start[node + 1] += start[node]
    head = np.empty(len(heads), np.int32)
    for edge in range(len(tails) - 1, -1, -1):
        start[tails[edge]] -= 1
        head[start[tails[edge]]] = heads[edge]
    return Adjacency(start, head)


@kernel
def distinct_edges(count: int, tails: Ints, heads: Ints) -> Adjacency:
    """As `group_by_tail`, keeping only the first copy of a repeated edge."""
    graph = group_by_tail(count, tails, heads)
    latest_tail = np.full(count, NONE, np.int32)
    kept = 0
    for node in range(count):
        edges = edges_of(graph, node)
        graph.start[node] = kept
        for edge in edges:
            head = graph.head[edge]
            if latest_tail[head] != node:
                latest_tail[head] = node
                graph.head[kept] = head
                kept += 1
    graph.start[count] = kept
    if kept == len(heads):
        return graph
    return Adjacency(graph.start, graph.head[:kept].copy())


@kernel
def reverse(graph: Adjacency) -> Adjacency:
    """Every edge turned round: each node's predecessors, in node order."""
    return group_by_tail(node_count(graph), graph.head, edge_tails(graph))


@kernel
def renamed(graph: Adjacency, name: Ints) -> Adjacency:
    """The graph in which v is called `name[v]`, with each node's successors ascending.

    Grouping the edges by head and then by tail is a radix sort.
    """
    tails = np.empty(len(graph.head), np.int32)
    heads = np.empty(len(graph.head), np.int32)
    for node in range(node_count(graph)):
        for edge in edges_of(graph, node):
            tails[edge] = name[node]
            heads[edge] = name[graph.head[edge]]
    return reverse(group_by_tail(node_count(graph), heads, tails))
