"""Phase 2 of Chen and Chen 2008: resolve the virtual nodes one at a time, from the top down.

The upper end of a link always is its witness or reaches it, and a link to a real node is made only
if the witness has an edge to that node. So the result is a cover, though not always a minimum one.
The witness is ours, and so is searching afresh, since an earlier shift may have changed a path.
"""

from reachlib.algorithms.chains.alternating import (
    AlternatingSearch,
    alternating_search,
    alternating_set,
)
from reachlib.algorithms.chains.links import Links
from reachlib.algorithms.chains.tower import (
    Tower,
    link_with_witness,
    mark_children,
    real_links,
    virtual_nodes,
)
from reachlib.core.adjacency import NONE, Adjacency, node_count
from reachlib.core.kernel import inner_kernel, kernel
from reachlib.core.trace import Trace


@kernel
def resolve_one_by_one(dag: Adjacency, tower: Tower, trace: Trace | None = None) -> Links:
    """The chains, with real nodes only."""
    search = alternating_search(node_count(dag))
    for level in range(node_count(tower.rows) - 2, 0, -1):
        for virtual in virtual_nodes(tower, level):
            if tower.links.above[virtual] != NONE:
                resolve(dag, tower, search, virtual, trace)
            elif trace is not None:
                trace("drop", virtual=virtual)
    if trace is not None:
        trace("resolved", below=tower.links.below)
    return real_links(tower)


@inner_kernel
def resolve(
    dag: Adjacency,
    tower: Tower,
    search: AlternatingSearch,
    virtual: int,
    trace: Trace | None = None,
) -> None:
    """Replace the link into `virtual` by the first case that fits: direct, shift or cut."""
    parent = tower.links.above[virtual]
    witness = tower.witness[virtual]
    base = tower.base[virtual]
    mark_children(dag, witness, search.child_of)
    if trace is not None:
        trace("resolve", virtual=virtual, parent=parent, witness=witness)
    if search.child_of[tower.origin[base]] == witness:  # the witness has an edge to the origin
        link_with_witness(tower, parent, base, witness)
        if trace is not None:
            trace("direct", parent=parent, base=base)
        return
    size, _ = alternating_set(tower, search, base, witness)  # stops at a child of the witness
    if trace is not None:
        found = search.found[:size]
        trace("search", free=base, members=found, entered_from=search.entered_from[found])
    if size > 0 and search.child_of[search.found[size - 1]] == witness:
        giver = search.found[size - 1]
        released = tower.links.below[giver]
        shift(tower, search, giver, trace)
        link_with_witness(tower, parent, released, giver)
        if trace is not None:
            trace("shift", parent=parent, released=released, giver=giver)
    else:
        tower.links.below[parent] = NONE
        if trace is not None:
            trace("cut", parent=parent)


@inner_kernel
def shift(tower: Tower, search: AlternatingSearch, upper: int, trace: Trace | None = None) -> None:
    """Back along the search's path, each upper node takes the node that it was entered from."""
    while upper != NONE:
        lower = search.entered_from[upper]
        previous = tower.links.above[lower]
        if trace is not None:
            trace("take", upper=upper, lower=lower, released=tower.links.below[upper])
        link_with_witness(tower, upper, lower, upper)
        upper = previous
