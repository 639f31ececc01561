"""A maximum set of disjoint paths from starts to ends: maximum flow, each spot of capacity 1.

Split every spot into an entry and an exit. A flow then pairs exits with entries: an unused spot's
exit with its own entry, a used one's with the entry of the next spot on its path. The augmenting
paths of the flow are those of this matching, so Hopcroft and Karp's phases are Dinic's.
Time O(edges * sqrt(spots)).
"""

from typing import TYPE_CHECKING

import numpy as np

from reachlib.algorithms.chains.links import link, no_links
from reachlib.algorithms.chains.matching import Bipartite, hopcroft_karp, matching_space
from reachlib.algorithms.chains.network import START, CombinedGraph
from reachlib.core.adjacency import Ints, edges_of, graph_size, node_count
from reachlib.core.kernel import kernel

if TYPE_CHECKING:
    from reachlib.algorithms.chains.pins import Pins


@kernel
def disjoint_paths(network: CombinedGraph, pins: "Pins | None" = None) -> Ints:
    """For each spot on a path, the next one. An end, and a start without a path, have NONE."""
    count = node_count(network.graph)
    flow = no_links(count)
    start = np.zeros(count + 1, np.int32)
    entries = np.empty(graph_size(network.graph), np.int32)
    listed = 0
    for spot in range(count):
        for edge in edges_of(network.graph, spot):
            entries[listed] = network.graph.head[edge]
            listed += 1
        if network.role[spot] != START and not network.is_end[spot]:
            link(flow, spot, spot)
            entries[listed] = spot
            listed += 1
        start[spot + 1] = listed
    split = Bipartite(start[:count], start[1:].copy(), entries)
    exits = np.arange(count, dtype=np.int32)
    space = matching_space(count)
    if pins is not None:
        pins.route(network, split, exits, flow, space)
    hopcroft_karp(split, exits, flow, space, None)
    return flow.below
