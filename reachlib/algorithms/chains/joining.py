"""Which nodes of the next level get an edge to a virtual node: the two papers' rules.

2008: the parents of its source, and the parents of its base's alternating set.
2009: the parents of its source's *region*, which is fixed when the source is first left free.
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.chains.alternating import (
    AlternatingSearch,
    alternating_search,
    alternating_set,
    paper_label,
)
from reachlib.algorithms.chains.tower import Tower, add_edge_up, is_virtual
from reachlib.core.adjacency import NONE, Adjacency, Ints, node_count
from reachlib.core.kernel import inner_kernel, kernel
from reachlib.core.trace import Trace


class Joining(NamedTuple):
    parents: Adjacency  # list v: v's parents, lowest level first
    next_parent: Ints  # next_parent[v]: the first in v's list that the levels have not yet passed
    joined_to: Ints  # joined_to[u]: the latest virtual node that u got an edge to
    search: AlternatingSearch
    members: Ints  # the regions, end to end
    region_first: Ints  # the region of s is members[region_first[s]] up to members[region_last[s]]
    region_last: Ints
    stored: Ints  # stored[0]: how much of `members` is in use


@kernel
def new_joining(parents: Adjacency, room: int) -> Joining:
    count = node_count(parents)
    return Joining(
        parents,
        parents.start[:count].copy(),
        np.full(count, NONE, np.int32),
        alternating_search(count),
        np.empty(room, np.int32),
        np.empty(count, np.int32),
        np.empty(count, np.int32),
        np.zeros(1, np.int32),
    )


@inner_kernel
def join_by_label(
    tower: Tower, joining: Joining, virtual: int, level: int, trace: Trace | None = None
) -> int:
    """The 2008 rule: inherited edges, then label edges. Returns the work done."""
    base = tower.base[virtual]
    size, work = alternating_set(tower, joining.search, base, NONE)
    found = joining.search.found
    if trace is not None:
        entered_from = joining.search.entered_from[found[:size]]
        trace("alternating_set", free=base, members=found[:size], entered_from=entered_from)
        trace("label", virtual=virtual, entries=paper_label(tower, base))
    work += join_parents(tower, joining, virtual, level, tower.source[virtual], trace)
    for place in range(size):
        work += join_parents(tower, joining, virtual, level, found[place], trace)
    return work


@inner_kernel
def join_by_region(
    tower: Tower, joining: Joining, virtual: int, level: int, trace: Trace | None = None
) -> int:
    """The 2009 rule: a first copy fixes the region, later ones reuse it. Returns the work done."""
    source = tower.source[virtual]
    work = 0
    if not is_virtual(tower, tower.base[virtual]):
        work += fix_region(tower, joining, source, trace)
    kept = joining.region_first[source]
    for place in range(kept, joining.region_last[source]):
        member = joining.members[place]
        work += join_parents(tower, joining, virtual, level, member, trace)
        # Pruning: a member with no parent further up is of no use to later copies.
        last_parent = joining.parents.start[member + 1] - 1
        if joining.next_parent[member] <= last_parent:
            if tower.level[joining.parents.head[last_parent]] > level + 1:
                joining.members[kept] = member
                kept += 1
    if joining.stored[0] == joining.region_last[source]:
        joining.stored[0] = kept
    joining.region_last[source] = kept
    return work


@inner_kernel
def fix_region(tower: Tower, joining: Joining, source: int, trace: Trace | None = None) -> int:
    """The source, its alternating set and that set's partners. Returns the work done."""
    size, work = alternating_set(tower, joining.search, source, NONE)
    found = joining.search.found
    first = joining.stored[0]
    joining.members[first] = source
    for place in range(size):
        joining.members[first + 1 + place] = found[place]
        joining.members[first + 1 + size + place] = tower.source[tower.links.below[found[place]]]
    joining.stored[0] = first + 1 + 2 * size
    joining.region_first[source] = first
    joining.region_last[source] = joining.stored[0]
    if trace is not None:
        entered_from = joining.search.entered_from[found[:size]]
        trace("alternating_set", free=source, members=found[:size], entered_from=entered_from)
        trace("region", source=source, members=joining.members[first : joining.stored[0]])
    return work


@inner_kernel
def join_parents(
    tower: Tower,
    joining: Joining,
    virtual: int,
    level: int,
    member: int,
    trace: Trace | None = None,
) -> int:
    """Join `virtual` to the parents that `member` has on the next level. Returns the work done."""
    work = 1
    for edge in range(joining.next_parent[member], joining.parents.start[member + 1]):
        parent = joining.parents.head[edge]
        work += 1
        if tower.level[parent] > level + 1:
            break
        if tower.level[parent] <= level:
            joining.next_parent[member] = edge + 1
        elif joining.joined_to[parent] != virtual:
            joining.joined_to[parent] = virtual
            add_edge_up(tower, virtual, parent)
            if trace is not None:
                trace("virtual_edge", upper=parent, virtual=virtual, through=member)
    return work
