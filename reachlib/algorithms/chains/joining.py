"""Which nodes of the next level get an edge to a virtual node: the two papers' rules.

2008: the parents of its origin, and the parents of its base's alternating set.
2009: the parents of its origin's *region*, which is fixed when the origin is first left free.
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
    """The 2008 rule: the parents of the origin and the alternating set. Returns the work done."""
    base = tower.base[virtual]
    size, work = alternating_set(tower, joining.search, base, NONE)
    found = joining.search.found
    if trace is not None:
        entered_from = joining.search.entered_from[found[:size]]
        trace("alternating_set", free=base, members=found[:size], entered_from=entered_from)
        trace("label", virtual=virtual, entries=paper_label(tower, base))
    work += join_parents(tower, joining, virtual, level, tower.origin[virtual], trace)
    for place in range(size):
        work += join_parents(tower, joining, virtual, level, found[place], trace)
    return work


@inner_kernel
def join_by_region(
    tower: Tower, joining: Joining, virtual: int, level: int, trace: Trace | None = None
) -> int:
    """The 2009 rule: a first copy fixes the region, later ones reuse it. Returns the work done."""
    origin = tower.origin[virtual]
    work = 0
    if not is_virtual(tower, tower.base[virtual]):
        work += fix_region(tower, joining, origin, trace)
    for place in range(joining.region_first[origin], joining.region_last[origin]):
        work += join_parents(tower, joining, virtual, level, joining.members[place], trace)
    prune_region(tower, joining, origin, level + 1)
    return work


@inner_kernel
def prune_region(tower: Tower, joining: Joining, origin: int, level: int) -> None:
    """Forget the members with no parent above `level`: they are of no use to later copies."""
    kept = joining.region_first[origin]
    for place in range(kept, joining.region_last[origin]):
        member = joining.members[place]
        last_parent = joining.parents.start[member + 1] - 1
        if joining.next_parent[member] <= last_parent:
            if tower.level[joining.parents.head[last_parent]] > level:
                joining.members[kept] = member
                kept += 1
    if joining.stored[0] == joining.region_last[origin]:
        joining.stored[0] = kept
    joining.region_last[origin] = kept


@inner_kernel
def fix_region(tower: Tower, joining: Joining, origin: int, trace: Trace | None = None) -> int:
    """The origin, its alternating set and that set's partners. Returns the work done."""
    size, work = alternating_set(tower, joining.search, origin, NONE)
    found = joining.search.found
    first = joining.stored[0]
    add_member(joining, origin)
    for place in range(size):
        add_member(joining, found[place])
    for place in range(size):
        partner = tower.links.below[found[place]]
        add_member(joining, tower.origin[partner])
    joining.region_first[origin] = first
    joining.region_last[origin] = joining.stored[0]
    if trace is not None:
        entered_from = joining.search.entered_from[found[:size]]
        trace("alternating_set", free=origin, members=found[:size], entered_from=entered_from)
        trace("region", origin=origin, members=joining.members[first : joining.stored[0]])
    return work


@inner_kernel
def add_member(joining: Joining, node: int) -> None:
    joining.members[joining.stored[0]] = node
    joining.stored[0] += 1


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
    # A bookmark: parents are listed lowest first, so those already passed are never read again.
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
