"""Seeded random graphs on which a lesson's idea really occurs."""

import random
from collections.abc import Mapping
from string import ascii_lowercase

from reachlib.core.errors import LimitError
from reachlib.core.graph import Graph
from reachlib.lessons.kit.lesson import Lesson, Subject

MOST_DRAWS = 3000


def another_example(lesson: Lesson, seed: int, options: Mapping[str, str] | None = None) -> Graph:
    rng = random.Random(seed)
    for _ in range(MOST_DRAWS):
        graph = small_dag(rng, rng.randint(9, 13))
        if lesson.shows_idea(Subject(graph, lesson.settle(options or {}))):
            return graph
    raise LimitError(f"None of {MOST_DRAWS:,} random graphs shows this idea; try again.")


def small_dag(rng: random.Random, count: int) -> Graph:
    """Up to `count` nodes in a few rows, with mostly short edges, so that it draws well."""
    names = ascii_lowercase[:count]
    row = sorted([0, 1, 2, 3, *(rng.randrange(5) for _ in names[4:])])
    edges = set()
    for head in range(len(names)):
        above = [tail for tail in range(head) if row[tail] < row[head]]
        weights = [0.2 ** (row[head] - row[tail]) for tail in above]
        tails = rng.choices(above, weights, k=rng.choice([1, 1, 2, 2, 3])) if above else []
        edges |= {(names[tail], names[head]) for tail in tails}
    joined = {name for edge in edges for name in edge}
    return Graph.from_edges(rng.sample(sorted(edges), len(edges)), nodes=sorted(joined))
