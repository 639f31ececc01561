"""Resolution as Chen and Chen 2008 print it, which can chain two nodes that no path joins.

Rule 2(ii) has no witness. If the node u above a virtual node is a parent of a node in its label,
a path is flipped. Otherwise u is linked to the base, unchecked, though u may have been handed the
virtual node by a flip. The paper does not say what becomes of a path that an earlier flip has
changed. We read that kindly: we search again, and cut the chain if the path is gone.

Only lessons and tests call this module. A lesson calls `cover_as_printed` just as it calls
`cover_2008`, and gets the same kinds of events, with these differences:

resolve   `witness` is always `parent`
direct    is the fallback, tried last. `fits` is whether a label entry fitted, though its path is
          gone; `is_false` is whether `base` is a real node that `parent` does not reach
resolved  also has `false_links`, as (upper, lower) pairs

Each resolution is one of: resolve, direct; resolve, search, take ..., shift; resolve, search, cut.
No node gets two links in or out, so the result has the shape of a cover even when it is none.
"""

from reachlib.algorithms.chains.alternating import alternating_search, alternating_set
from reachlib.algorithms.chains.covers import CAPS, matched_tower
from reachlib.algorithms.chains.levels import ChainLevels
from reachlib.algorithms.chains.links import Links
from reachlib.algorithms.chains.pins import Pins
from reachlib.algorithms.chains.resolve_2008 import shift
from reachlib.algorithms.chains.tower import (
    Tower,
    is_virtual,
    link_with_witness,
    mark_children,
    real_links,
    virtual_nodes,
)
from reachlib.core.adjacency import NONE, Adjacency, edges_of, node_count
from reachlib.core.trace import Trace


def cover_as_printed(
    dag: Adjacency, levels: ChainLevels, pins: Pins | None = None, trace: Trace | None = None
) -> Links:
    """The paper's chains. Some links may be false, so the finishing step must not get them."""
    trace = Trace() if trace is None else trace
    tower = matched_tower(dag, levels, False, CAPS, pins, trace)
    labels = {
        event.virtual: {node for entry in event.entries for _, node, _ in entry}
        for event in trace.of("label")
    }
    for level in range(node_count(tower.rows) - 2, 0, -1):
        for virtual in virtual_nodes(tower, level):
            if tower.links.above[virtual] == NONE:
                trace("drop", virtual=virtual)
            else:
                resolve_as_printed(dag, tower, virtual, labels[virtual], trace)
    links = real_links(tower)
    trace("resolved", below=links.below, false_links=false_links(dag, links))
    return links


def resolve_as_printed(
    dag: Adjacency, tower: Tower, virtual: int, label: set[int], trace: Trace
) -> None:
    """Rule 2(ii): flip a path if an entry of the label fits, and otherwise take the base."""
    parent = tower.links.above[virtual]
    base = tower.base[virtual]
    trace("resolve", virtual=virtual, parent=parent, witness=parent)
    fits = bool(label & children(dag, parent))
    if fits:
        search = alternating_search(node_count(dag))
        mark_children(dag, parent, search.child_of)
        size, _ = alternating_set(tower, search, base, parent)
        found = search.found[:size]
        if size > 0 and found[-1] in children(dag, parent):
            trace("search", free=base, members=found, entered_from=search.entered_from[found])
            giver = found[-1]
            released = tower.links.below[giver]
            shift(tower, search, giver, trace)
            link_with_witness(tower, parent, released, parent)
            trace("shift", parent=parent, released=released, giver=giver)
            return
        if tower.origin[base] not in children(dag, parent):
            trace("search", free=base, members=found, entered_from=search.entered_from[found])
            tower.links.below[parent] = NONE
            trace("cut", parent=parent)
            return
    link_with_witness(tower, parent, base, parent)
    is_false = not is_virtual(tower, base) and base not in descendants(dag, parent)
    trace("direct", parent=parent, base=base, fits=fits, is_false=is_false)


def false_links(dag: Adjacency, links: Links) -> list[tuple[int, int]]:
    """The links whose upper end does not reach the lower."""
    return [
        (upper, lower)
        for upper, lower in enumerate(links.below.tolist())
        if lower != NONE and lower not in descendants(dag, upper)
    ]


def children(dag: Adjacency, node: int) -> set[int]:
    return {int(dag.head[edge]) for edge in edges_of(dag, node)}


def descendants(dag: Adjacency, node: int) -> set[int]:
    found: set[int] = set()
    waiting = [node]
    while waiting:
        new = children(dag, waiting.pop()) - found
        found |= new
        waiting += new
    return found
