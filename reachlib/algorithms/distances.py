"""The nodes that one node reaches, with their distances from it."""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.rivals.search import search_tree
from reachlib.core.adjacency import NONE, Adjacency, Ints
from reachlib.core.kernel import kernel


class Relatives(NamedTuple):
    """Nearest first, and without the node whose relatives they are."""

    nodes: Ints
    distances: Ints  # distances[i]: the edges on a shortest path between that node and nodes[i]


@kernel
def breadth_first(graph: Adjacency, source: int) -> Relatives:
    came_from, met = search_tree(graph, source, NONE)
    distance = np.zeros(len(came_from), np.int32)
    distances = np.empty(len(met) - 1, np.int32)
    for place in range(1, len(met)):
        distance[met[place]] = distance[came_from[met[place]]] + 1
        distances[place - 1] = distance[met[place]]
    return Relatives(met[1:], distances)
