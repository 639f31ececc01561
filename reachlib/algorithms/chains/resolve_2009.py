"""Phase 2 of Chen 2009: resolve all the virtual nodes of a level together, from the top down.

One at a time, an early resolution can use up the path that a later one needs. Disjoint paths in
the combined alternating graph resolve as many as possible at once. The result is a cover, though
not always a minimum one.
"""

from typing import TYPE_CHECKING

import numpy as np

from reachlib.algorithms.chains.flow import disjoint_paths
from reachlib.algorithms.chains.links import Links
from reachlib.algorithms.chains.network import (
    LOWER_CHILD,
    CombinedGraph,
    combined_graph,
    network_space,
)
from reachlib.algorithms.chains.tower import (
    Tower,
    is_virtual,
    link_with_witness,
    mark_children,
    real_links,
    virtual_nodes,
)
from reachlib.core.adjacency import NONE, Adjacency, Ints, edges_of, node_count
from reachlib.core.kernel import inner_kernel, kernel
from reachlib.core.trace import Trace

if TYPE_CHECKING:
    from reachlib.algorithms.chains.pins import Pins


@kernel
def resolve_by_flow(
    dag: Adjacency, tower: Tower, pins: "Pins | None" = None, trace: Trace | None = None
) -> Links:
    """The chains, with real nodes only."""
    count = node_count(dag)
    space = network_space(count)
    child_of = np.full(count, NONE, np.int32)
    starts = np.empty(count, np.int32)
    for level in range(node_count(tower.rows) - 2, 0, -1):
        waiting = find_starts(dag, tower, level, child_of, starts, trace)
        if waiting == 0:
            continue
        network = combined_graph(dag, tower, level, starts[:waiting], space)
        if trace is not None:
            trace("network", level=level, network=network)
        following = disjoint_paths(network, pins)
        if trace is not None:
            trace("paths", following=following)
        for start in range(waiting):
            flip_path(dag, tower, network, following, start, child_of, trace)
    if trace is not None:
        trace("resolved", below=tower.links.below)
    return real_links(tower)


@inner_kernel
def find_starts(
    dag: Adjacency,
    tower: Tower,
    level: int,
    child_of: Ints,
    starts: Ints,
    trace: Trace | None = None,
) -> int:
    """Drop unused virtual nodes and pass through transit ones. The rest, unlinked, are starts."""
    waiting = 0
    for virtual in virtual_nodes(tower, level):
        parent = tower.links.above[virtual]
        if parent == NONE:
            if trace is not None:
                trace("drop", virtual=virtual)
            continue
        base = tower.base[virtual]
        witness = tower.witness[virtual]
        mark = NONE if is_virtual(tower, base) else marked_by(dag, tower, base, witness, child_of)
        if is_virtual(tower, base) or mark != NONE:
            link_with_witness(tower, parent, base, witness)
            if trace is not None:
                trace("transit", virtual=virtual, parent=parent, witness=witness, mark=mark)
        else:
            tower.links.below[parent] = NONE
            starts[waiting] = virtual
            waiting += 1
            if trace is not None:
                trace("start", virtual=virtual, parent=parent, witness=witness)
    return waiting


@inner_kernel
def marked_by(dag: Adjacency, tower: Tower, base: int, witness: int, child_of: Ints) -> int:
    """A child of `witness` that is `base`, or a parent of it on the next level; else NONE."""
    mark_children(dag, witness, child_of)
    if child_of[base] == witness:
        return base
    for edge in edges_of(tower.up, base):
        if child_of[tower.up.head[edge]] == witness:
            return tower.up.head[edge]
    return NONE


@inner_kernel
def flip_path(
    dag: Adjacency,
    tower: Tower,
    network: CombinedGraph,
    following: Ints,
    start: int,
    child_of: Ints,
    trace: Trace | None = None,
) -> None:
    """Link each parent on the start's path to the child after it. With no path, it is a cut."""
    virtual = network.node[start]
    parent = tower.links.above[virtual]
    spot = following[start]
    if spot == NONE:
        if trace is not None:
            trace("cut", virtual=virtual, parent=parent)
        return
    if network.role[spot] == LOWER_CHILD:  # the start stands for its parent
        lower = network.node[spot]
        witness = entry_witness(dag, tower, tower.witness[virtual], lower, child_of)
        link_with_witness(tower, parent, lower, witness)
        if trace is not None:
            trace("take", upper=parent, lower=lower)
        spot = following[spot]
    while spot != NONE:
        upper = network.node[spot]
        spot = following[spot]
        lower = network.node[spot]
        link_with_witness(tower, upper, lower, upper)
        if trace is not None:
            trace("take", upper=upper, lower=lower)
        spot = following[spot]
    if trace is not None:
        trace("flipped", virtual=virtual, start=start)


@inner_kernel
def entry_witness(dag: Adjacency, tower: Tower, witness: int, lower: int, child_of: Ints) -> int:
    """Who has the edge that leads to `lower`: the start's witness, or else the old partner."""
    mark_children(dag, witness, child_of)
    if child_of[tower.origin[lower]] == witness:
        return witness
    return tower.witness[lower]
