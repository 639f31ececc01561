"""The contour of a chain cover: what Path-Hop's residual closure is measured against.

A node that reaches one node of a chain reaches the rest of it, and so do the nodes before it on
its own chain. So between two chains only the corners of a staircase need storing. The table of
first nodes takes nodes × chains, so this is for small graphs. Jin, Xiang, Ruan and Fuhry 2009.
"""

import numpy as np

from reachlib.core.adjacency import NONE, Adjacency, Ints, edges_of, node_count
from reachlib.core.kernel import kernel
from reachlib.core.order import topological_order
from reachlib.core.trace import Trace

UNREACHED = 2**31 - 1


@kernel
def first_reached(dag: Adjacency, chains: Adjacency) -> Ints:
    """first[u, c]: the place in `chains.head` of the earliest node of chain c that u reaches."""
    first = np.full((node_count(dag), node_count(chains)), UNREACHED, np.int32)
    for chain in range(node_count(chains)):
        for place in edges_of(chains, chain):
            first[chains.head[place], chain] = place
    for node in topological_order(dag)[::-1]:
        for edge in edges_of(dag, node):
            for chain in range(node_count(chains)):
                first[node, chain] = min(first[node, chain], first[dag.head[edge], chain])
    return first


@kernel
def contour(dag: Adjacency, chains: Adjacency, trace: Trace | None = None) -> list[tuple[int, int]]:
    """The pairs (u, first node that u reaches on another chain) that u's successor lacks."""
    first = first_reached(dag, chains)
    corners = []
    for chain in range(node_count(chains)):
        if trace is not None:
            trace("chain", nodes=chains.head[chains.start[chain] : chains.start[chain + 1]])
        for place in edges_of(chains, chain):
            node = chains.head[place]
            following = chains.head[place + 1] if place + 1 < chains.start[chain + 1] else NONE
            for other in range(node_count(chains)):
                reached = first[node, other]
                if other == chain or reached == UNREACHED:
                    continue
                if following == NONE or first[following, other] > reached:
                    corners.append((int(node), int(chains.head[reached])))
                    if trace is not None:
                        trace("corner", tail=node, head=chains.head[reached], following=following)
    if trace is not None:
        trace("contour", corners=corners)
    return corners
