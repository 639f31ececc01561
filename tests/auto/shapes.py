"""Graphs of the shapes that strain an index in different ways, and a way to check its answers."""

import numpy as np

from reachlib import Graph, Index
from reachlib.core.graph import edge_ids
from reachlib.core.kernel import always_compiled
from reachlib.core.oracle import new_scratch
from tests.support import dag_of


def shuffled(tails, heads, count):
    name = np.random.default_rng(count).permutation(count)
    return Graph.from_arrays(name[tails], name[heads], count)


def uniform(count, degree):
    ends = np.random.default_rng(1).integers(count, size=(2, count * degree))
    return shuffled(*np.sort(ends, axis=0), count)


def deep(count, reach=40):
    rng = np.random.default_rng(2)
    tails = rng.integers(count - 1, size=3 * count)
    return shuffled(tails, np.minimum(tails + rng.integers(1, reach, len(tails)), count - 1), count)


def layered(layers, width):
    tails = np.repeat(np.arange((layers - 1) * width), 3)
    offsets = np.random.default_rng(3).integers(width, size=len(tails))
    return shuffled(tails, (tails // width + 1) * width + offsets, layers * width)


def scale_free(count):
    tails = np.repeat(np.arange(1, count), 3)
    heads = (np.random.default_rng(4).random(len(tails)) ** 3 * tails).astype(int)
    return shuffled(tails, heads, count)


def grid(side):
    at = np.arange(side * side).reshape(side, side)
    tails = np.concatenate([at[:-1].ravel(), at[:, :-1].ravel()])
    return shuffled(tails, np.concatenate([at[1:].ravel(), at[:, 1:].ravel()]), side * side)


def cyclic(count):
    return shuffled(*np.random.default_rng(5).integers(count, size=(2, count * 5 // 4)), count)


def reachable_from(graph, sources):
    """One row a source, by plain relaxation until nothing changes."""
    tails, heads = edge_ids(graph)
    rows = np.zeros((len(sources), graph.num_nodes), bool)
    for row, source in zip(rows, sources, strict=True):
        fresh = [source]
        while len(fresh):
            row[fresh] = True
            fresh = heads[row[tails] & ~row[heads]]
    return rows


@always_compiled()
def assert_rows_exact(graph, index: Index, rows=20):
    """From a few sources to every node, in a batch; and some of those pairs one by one."""
    rng = np.random.default_rng(0)
    sources = rng.choice(graph.num_nodes, rows)
    expected = reachable_from(graph, sources)
    row, targets = np.indices(expected.shape, np.int32).reshape(2, -1)
    tails = sources.astype(np.int32)[row]
    assert np.array_equal(index.reaches_ids(tails, targets), expected.ravel())
    for pair in [*rng.choice(len(row), 200), *rng.choice(np.flatnonzero(expected), 200)]:
        names = graph.nodes[tails[pair]], graph.nodes[targets[pair]]
        assert index.reaches(*names) == expected.flat[pair]


def traced_matrix(graph, oracle, trace):
    """Every pair of an acyclic graph through the interpreted kernel, which checks its bounds."""
    nodes = range(len(dag_of(graph).start) - 1)
    scratch = new_scratch(oracle.scratch_size)
    ask = oracle.reaches
    return [[bool(ask(oracle.labels, scratch, u, v, trace)) for v in nodes] for u in nodes]
