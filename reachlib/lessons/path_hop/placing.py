"""A layered layout with few crossings, so that tree paths can be followed by eye."""

import random
from itertools import combinations

from reachlib.lessons.layout import FreeLayout, Layout, layered
from reachlib.lessons.lesson import Subject
from reachlib.lessons.script import Pair

TRIES = 12
MOST_EDGES = 40  # beyond this, crossings are too many for the choice to matter


def clearest_layout(subject: Subject) -> Layout:
    """The layout depends on how the nodes are numbered, so try a few numberings."""
    nodes, rng = list(subject.nodes), random.Random(0)
    layouts = [layered(nodes, subject.edges)]
    if len(subject.edges) > MOST_EDGES:
        return layouts[0]
    for _ in range(TRIES):
        alias = rng.sample(nodes, len(nodes))
        places = layered(nodes, [(alias[tail], alias[head]) for tail, head in subject.edges])
        layouts.append(FreeLayout({node: places[alias[node]] for node in nodes}))
    return min(layouts, key=lambda layout: _crossings(layout, subject.edges))


def _crossings(layout: Layout, edges: list[Pair]) -> int:
    def straddles(edge: Pair, other: Pair) -> bool:
        (x1, y1), (x2, y2) = (layout[node] for node in edge)
        ends = (layout[node] for node in other)
        first, second = ((x2 - x1) * (y - y1) - (y2 - y1) * (x - x1) for x, y in ends)
        return first * second <= 0

    apart = (pair for pair in combinations(edges, 2) if len({*pair[0], *pair[1]}) == 4)
    return sum(straddles(one, other) and straddles(other, one) for one, other in apart)
