"""GRAIL: intervals from d random depth-first walks (Yildirim, Chaoji and Zaki 2010).

Each walk gives v the interval from the lowest finishing number that v reaches to v's own. If u
reaches v, then u's interval contains v's in every walk; the converse may fail, and then a search
decides (see `dominance`).

Build O(d (nodes + edges)), query O(d) mostly, space 2d + 2 numbers a node, plus the graph.
"""

import numpy as np
from numpy.typing import NDArray

from reachlib.algorithms.baselines import dominance
from reachlib.algorithms.baselines.walk import FinishTimes, depth_first_walk
from reachlib.core.adjacency import Adjacency, Ints, edges_of, graph_size, node_count
from reachlib.core.errors import OptionError
from reachlib.core.kernel import kernel, run
from reachlib.core.oracle import Oracle

MAX_WALKS = 32


def build(dag: Adjacency, *, walks: int = 5, seed: int = 0) -> Oracle:
    """More `walks` leave fewer pairs to the search."""
    if not isinstance(walks, int | np.integer) or not 1 <= walks <= MAX_WALKS:
        raise OptionError(f"The option walks must be a whole number from 1 to 32, not {walks!r}.")
    if not isinstance(seed, int | np.integer) or seed < 0:
        raise OptionError(f"The option seed must be a whole number from 0, not {seed!r}.")
    rng = np.random.default_rng(seed)
    count = node_count(dag)
    sources = np.flatnonzero(np.bincount(dag.head, minlength=count) == 0).astype(np.int32)
    coordinates = []
    for _ in range(walks):
        draws = rng.random(len(dag.head))
        walk, low = run(random_walk, dag, rng.permutation(sources), draws, work=graph_size(dag))
        coordinates += [low, -walk.finish]  # an interval shrinks as both of these grow
    # The last walk also serves as the tree, which holds its finishing numbers already.
    return dominance.oracle_from(dag, walk, coordinates[:-1], entries=2 * int(walks) * count)


@kernel
def random_walk(
    dag: Adjacency, sources: Ints, draws: NDArray[np.float64]
) -> tuple[FinishTimes, Ints]:
    """A walk that takes edges in random order, and the lowest number that each node reaches."""
    walk = depth_first_walk(shuffled(dag, draws), sources, False)
    low = walk.finish.copy()
    for node in walk.finished:
        for edge in edges_of(dag, node):
            low[node] = min(low[node], low[dag.head[edge]])
    return walk, low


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
