"""Graphs, expected values and checks that many tests share."""

import json
import os
import random
from functools import cache
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from reachlib import Graph, build_index
from reachlib.core.graph import condensation_of
from reachlib.core.kernel import always_compiled
from reachlib.core.trace import snapshot

STANDARD_GRAPHS = [
    *["agrocyc", "amaze", "anthra", "ecoo", "human", "kegg", "mtbrv", "nasa", "vchocyc", "xmark"],
    *["arxiv", "citeseer", "go", "pubmed", "yago"],
]
REAL_GRAPHS = [*STANDARD_GRAPHS, "wikivote", "gnutella08", "citeseer_big", "uniprot22m"]


def skip_outside_ci(reason):
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


@cache
def spec(name):
    """The figures, values and counterexamples of one paper, from tests/specs."""
    return json.loads((Path(__file__).parent / "specs" / f"{name}.json").read_text("utf-8"))


def graph_from(case):
    """The Graph of a spec's {"nodes": ..., "arcs": ...}."""
    return Graph.from_edges(case["arcs"], nodes=case["nodes"])


def dag_of(graph):
    return condensation_of(graph).dag


def datasets():
    folder = os.environ.get("REACHLIB_DATASETS")
    if not folder or not (Path(folder) / "facts.json").exists():
        skip_outside_ci("REACHLIB_DATASETS does not name the folder of real graphs")
    return Path(folder)


def facts(name):
    return json.loads((datasets() / "facts.json").read_text())[name]


def real_path(name):
    return datasets() / facts(name)["file"]


@cache
def real_graph(name):
    from reachlib.formats import read_graph

    return read_graph(real_path(name))


def random_graph(seed, most_nodes=30, cycles=False):
    """A seeded graph of 0 to `most_nodes` nodes, sparse to dense, whose ids are in no order."""
    rng = random.Random(seed)
    count = seed if seed < 3 else rng.randint(2, most_nodes)
    place = rng.sample(range(count), count)
    edges = []
    for _ in range(int(count * rng.choice([0, 0.7, 1.2, 1.5, 2, 3, 5]))):
        tail, head = rng.randrange(count), rng.randrange(count)
        if cycles and rng.random() < 0.25:
            edges.append((tail, head))
        elif tail != head:
            edges.append((place[min(tail, head)], place[max(tail, head)]))
    return Graph.from_edges(edges, nodes=range(count))


def long_path(count):
    return Graph.from_arrays(np.arange(count - 1), np.arange(1, count))


def star(count, inward=False):
    ends = np.zeros(count - 1, int), np.arange(1, count)
    return Graph.from_arrays(*(ends[::-1] if inward else ends))


def closure_matrix(graph):
    """Who reaches whom, by id, according to networkx."""
    reference, position = graph.to_networkx(), {name: i for i, name in enumerate(graph.nodes)}
    matrix = np.eye(graph.num_nodes, dtype=bool)
    for name in graph.nodes:
        matrix[position[name], [position[other] for other in nx.descendants(reference, name)]] = 1
    return matrix


def assert_exact(graph, method, **options):
    """The compiled method agrees with networkx on every pair."""
    sources, targets = np.indices((graph.num_nodes,) * 2, np.int32).reshape(2, -1)
    with always_compiled():
        answers = build_index(graph, method, **options).reaches_ids(sources, targets)
    assert answers.tolist() == closure_matrix(graph).ravel().tolist()


def assert_same(traced, compiled):
    """Two results, perhaps nested records of arrays, hold the same values."""
    assert snapshot(traced) == snapshot(compiled)
