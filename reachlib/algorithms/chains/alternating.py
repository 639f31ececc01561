"""Alternating sets: the upper nodes that could make room for a free lower node.

From the free node, go up an edge outside the matching and down the matched edge, again and again.
Each upper node found could let go of its partner: it takes the node that it was entered from,
whose old upper partner does likewise, and so on until the free node is covered.
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.chains.tower import Tower
from reachlib.core.adjacency import NONE, Ints, edges_of, out_degree
from reachlib.core.kernel import inner_kernel, kernel


class AlternatingSearch(NamedTuple):
    found: Ints  # the upper nodes of the latest search, nearest first
    entered_from: Ints  # entered_from[w]: the lower node from which the search came up to w
    found_for: Ints  # found_for[w]: the free node of the latest search that found w
    child_of: Ints  # see `mark_children`


@kernel
def alternating_search(count: int) -> AlternatingSearch:
    return AlternatingSearch(
        np.empty(count, np.int32),
        np.empty(count, np.int32),
        np.full(count, NONE, np.int32),
        np.full(count, NONE, np.int32),
    )


@inner_kernel
def alternating_set(
    tower: Tower, search: AlternatingSearch, free: int, witness: int
) -> tuple[int, int]:
    """Search breadth first from `free`, stopping early at a child of `witness`, if there is one.

    Returns the number of nodes in `search.found`, and of edges scanned.
    """
    size = 0
    scanned = 0
    taken = 0
    lower = free
    while True:
        scanned += out_degree(tower.up, lower)
        for edge in edges_of(tower.up, lower):
            upper = tower.up.head[edge]
            if search.found_for[upper] != free and tower.links.below[upper] != NONE:
                search.found_for[upper] = free
                search.entered_from[upper] = lower
                search.found[size] = upper
                size += 1
                if witness != NONE and search.child_of[upper] == witness:
                    return size, scanned
        if taken == size:
            return size, scanned
        lower = tower.links.below[search.found[taken]]
        taken += 1


def paper_label(tower: Tower, free: int) -> list[list[tuple[int, int, list[int]]]]:
    """The label of Chen and Chen 2008, which is for display only.

    For each upper neighbour of `free`, the nodes found from it as (position on the alternating
    path, node, its parents on the next level).
    """

    def uppers(node: int) -> list[int]:
        return tower.up.head[tower.up.start[node] : tower.up.start[node + 1]].tolist()

    entries = []
    for first in sorted(uppers(free)):
        position = {first: 1}
        found = [first]
        for upper in found:
            for following in uppers(tower.links.below[upper]):
                if following not in position:
                    position[following] = position[upper] + 2
                    found.append(following)
        entries.append([(position[upper], upper, uppers(upper)) for upper in found])
    return entries
