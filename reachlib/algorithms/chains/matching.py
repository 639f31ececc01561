"""Maximum matching between upper and lower nodes (Hopcroft and Karp 1973).

An augmenting path leads from a free upper node to a free lower one, along edges that are in turn
outside and inside the matching. Flipping it gains one pair. Each phase flips a maximal set of
shortest paths, so the time is O(edges * sqrt(nodes)).
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.chains.links import Links, link
from reachlib.core.adjacency import NONE, Ints
from reachlib.core.kernel import inner_kernel, kernel
from reachlib.core.trace import Trace


class Bipartite(NamedTuple):
    """The neighbours of the upper node u are `lower[first[u]]` up to `lower[last[u]]`."""

    first: Ints
    last: Ints
    lower: Ints


class MatchingSpace(NamedTuple):
    layer: Ints  # layer[u]: matched edges on a shortest path to u, or NONE if u is of no use
    cursor: Ints  # cursor[u]: u's next edge to try
    nodes: Ints  # the queue while layers are laid, then the path that is being tried


@kernel
def matching_space(count: int) -> MatchingSpace:
    return MatchingSpace(
        np.empty(count, np.int32), np.empty(count, np.int32), np.empty(count, np.int32)
    )


@inner_kernel
def hopcroft_karp(
    graph: Bipartite, uppers: Ints, links: Links, space: MatchingSpace, trace: Trace | None = None
) -> int:
    """Enlarge the matching in `links` until it is maximum. Returns the number of pairs gained."""
    gained = 0
    while True:
        last_layer = lay_layers(graph, uppers, links, space)
        if last_layer == NONE:
            return gained
        for upper in uppers:
            if links.below[upper] == NONE:
                gained += augment(graph, upper, last_layer, links, space, trace)


@inner_kernel
def lay_layers(graph: Bipartite, uppers: Ints, links: Links, space: MatchingSpace) -> int:
    """Search from the free upper nodes. Returns the first layer with a free neighbour, or NONE."""
    queue = space.nodes
    queued = 0
    for upper in uppers:
        space.cursor[upper] = graph.first[upper]
        space.layer[upper] = NONE
        if links.below[upper] == NONE:
            space.layer[upper] = 0
            queue[queued] = upper
            queued += 1
    taken = 0
    while taken < queued:
        upper = queue[taken]
        taken += 1
        for edge in range(graph.first[upper], graph.last[upper]):
            rival = links.above[graph.lower[edge]]
            if rival == NONE:
                return space.layer[upper]
            if space.layer[rival] == NONE:
                space.layer[rival] = space.layer[upper] + 1
                queue[queued] = rival
                queued += 1
    return NONE


@inner_kernel
def augment(
    graph: Bipartite,
    root: int,
    last_layer: int,
    links: Links,
    space: MatchingSpace,
    trace: Trace | None = None,
) -> bool:
    """Follow the layers from `root`, depth first, and flip the path if it finds a free node."""
    path = space.nodes
    path[0] = root
    depth = 0
    while depth >= 0:
        upper = path[depth]
        space.layer[upper] = NONE
        if space.cursor[upper] == graph.last[upper]:
            depth -= 1
            continue
        lower = graph.lower[space.cursor[upper]]
        space.cursor[upper] += 1
        rival = links.above[lower]
        if rival == NONE:
            if trace is not None:
                trace("augment", uppers=path[: depth + 1], free=lower)
            for step in range(depth, -1, -1):
                released = links.below[path[step]]
                link(links, path[step], lower)
                lower = released
            return True
        if depth < last_layer and space.layer[rival] == depth + 1:
            depth += 1
            path[depth] = rival
    return False
