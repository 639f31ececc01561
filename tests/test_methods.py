"""Every method on the real graphs, and on the shapes that break a careless traversal."""

from functools import cache

import networkx as nx
import numpy as np
import pytest

from reachlib import METHODS, LimitError, build_index
from tests.support import REAL_GRAPHS, STANDARD_GRAPHS, long_path, real_graph, star

NEVER_REFUSE = ["auto", "rdd", "bfl", "grail", "feline", "search"]
MILLION = 1_000_000


@cache
def questions(name):
    """From 60 nodes: pairs with a path and random pairs, with networkx's answers."""
    graph, rng = real_graph(name), np.random.default_rng(0)
    edges = graph.edges()
    reference = nx.DiGraph(edges)
    rows = []
    for edge in rng.integers(len(edges), size=60):
        source = edges[edge][0]
        below = nx.descendants(reference, source) | {source}
        others = [graph.nodes[node] for node in rng.integers(graph.num_nodes, size=100)]
        rows += [(source, target, target in below) for target in [*sorted(below)[:100], *others]]
    return list(zip(*rows, strict=True))


def index_unless_refused(graph, method, may_refuse):
    try:
        return build_index(graph, method)
    except LimitError as error:
        assert may_refuse and method not in NEVER_REFUSE, error
        assert any(other in str(error) for other in METHODS if other != method)
        return None


@pytest.mark.parametrize("name", REAL_GRAPHS)
def test_real_graphs(name):
    sources, targets, expected = questions(name)
    for method in METHODS:
        may_refuse = name not in STANDARD_GRAPHS or method == "chains-2008"
        index = index_unless_refused(real_graph(name), method, may_refuse)
        assert index is None or index.reaches_many(sources, targets).tolist() == list(expected), (
            method
        )


@pytest.mark.parametrize("shape", ["path", "star", "in-star"])
def test_a_million_nodes(shape):
    graph = long_path(MILLION) if shape == "path" else star(MILLION, inward=shape == "in-star")
    sources, targets = np.random.default_rng(0).integers(MILLION, size=(2, 40))
    sources[:5], targets[5:10], targets[10] = 0, 0, sources[10]
    has_path = {"path": sources < targets, "star": sources == 0, "in-star": targets == 0}[shape]
    for method in METHODS:
        index = index_unless_refused(graph, method, may_refuse=True)
        expected = has_path | (sources == targets)
        assert index is None or (index.reaches_ids(sources, targets) == expected).all(), method
