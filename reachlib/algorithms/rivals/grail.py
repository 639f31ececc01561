"""GRAIL: intervals from d random depth-first walks (Yildirim, Chaoji and Zaki 2010).

Each walk gives v the interval from the lowest finishing number that v reaches to v's own. If u
reaches v, then u's interval contains v's in every walk; the converse may fail, and then a search
decides (see `dominance`). Every second walk is the mirror image of the one before, as unlike it as
a walk can be.

Build O(d (nodes + edges)), query O(d) mostly, space 2d + 2 numbers a node, plus the graph.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from reachlib.algorithms.rivals.dominance import (
    COORDINATES,
    Drawing,
    blank_drawing,
    oracle_from,
    sources_of,
)
from reachlib.algorithms.rivals.walk import FinishTimes, depth_first_walk
from reachlib.core.adjacency import Adjacency, graph_size, node_count
from reachlib.core.kernel import kernel, run
from reachlib.core.options import LARGEST_SEED, whole_number
from reachlib.core.oracle import Oracle

MAX_WALKS = 32


def build(dag: Adjacency, *, walks: int = 5, seed: int = 0) -> Oracle:
    """More `walks` leave fewer pairs to the search."""
    walks = whole_number("walks", walks, MAX_WALKS, least=1)
    seed = whole_number("seed", seed, LARGEST_SEED)
    walks_of_dag = random_walks(dag, np.random.default_rng(seed))
    first = next(walks_of_dag)
    # The first walk names the nodes, so its finishing numbers need no column.
    drawing = blank_drawing(dag, first, coordinates=2 * walks - 1)
    drawing.record[first.finish, COORDINATES] = first.low
    for column in range(COORDINATES + 1, drawing.record.shape[1], 2):
        run(write_intervals, drawing, next(walks_of_dag), column, work=graph_size(dag))
    return oracle_from(drawing, entries=2 * walks * node_count(dag))


def random_walks(dag: Adjacency, rng: np.random.Generator) -> Iterator[FinishTimes]:
    work = graph_size(dag)
    sources = sources_of(dag)
    while True:
        roots = rng.permutation(sources)
        graph = run(shuffled, dag, rng.random(len(dag.head)), work=work)
        yield run(depth_first_walk, graph, roots, False, work=work)
        yield run(depth_first_walk, graph, roots[::-1].copy(), True, work=work)


@kernel
def write_intervals(drawing: Drawing, walk: FinishTimes, column: int) -> None:
    """The end is stored negated, so that both coordinates grow as an interval shrinks."""
    for node in range(len(drawing.finish)):
        drawing.record[drawing.finish[node], column] = -walk.finish[node]
        drawing.record[drawing.finish[node], column + 1] = walk.low[node]


@kernel
def shuffled(dag: Adjacency, draws: NDArray[np.float64]) -> Adjacency:
    """The same graph with each list of successors shuffled, by one draw in [0, 1) an edge."""
    head = dag.head.copy()
    for node in range(node_count(dag)):
        first = dag.start[node]
        for edge in range(first + 1, dag.start[node + 1]):
            other = first + int(draws[edge] * (edge - first + 1))
            head[edge], head[other] = head[other], head[edge]
    return Adjacency(dag.start, head)
