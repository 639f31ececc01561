"""Seeded random graphs against networkx and the definitions, and the real graphs' sizes."""

import networkx as nx
import numpy as np
import pytest

from reachlib import Graph, build_index
from reachlib.algorithms.path_hop import index
from reachlib.algorithms.path_hop.greedy import GreedyRules
from reachlib.algorithms.rivals import two_hop
from reachlib.algorithms.rivals.tree_cover import index as tree_cover
from reachlib.core.kernel import always_compiled
from reachlib.core.oracle import new_scratch
from reachlib.core.trace import Trace
from tests.path_hop.by_definition import ByDefinition
from tests.path_hop.traced import TracedBuild
from tests.support import (
    STANDARD_GRAPHS,
    assert_exact,
    assert_same,
    closure_matrix,
    dag_of,
    random_graph,
    real_graph,
    spec,
)

SETTINGS = [
    ("tree-cover", {}),
    ("two-hop", {}),
    ("path-hop", {}),
    ("path-hop", {"rescan": False}),
    ("path-hop", {"variant": 1}),
    ("path-hop", {"variant": 1, "rescan": False}),
    ("path-hop", {"longest_hop": 0}),
]
TABLE_3 = [row for row in spec("path-hop")["benchmarks"]["rows"] if "rand" not in row["name"]]


@pytest.mark.parametrize(("method", "options"), SETTINGS)
def test_every_answer_is_right(method, options):
    for seed in range(150):
        assert_exact(random_graph(seed, 50, cycles=seed % 5 == 4), method, **options)


@pytest.mark.parametrize("variant", [1, 2])
def test_labels_are_those_of_the_definitions(variant):
    for seed in range(120):
        graph = random_graph(seed, 20)
        built, model = TracedBuild(graph, variant), ByDefinition(graph)
        assert set(map(tuple, built.residual)) == model.residual
        found = [
            {(int(node), entry) for node, label in labels.items() for entry in label}
            for labels in (built.lout, built.lin)
        ]
        assert tuple(found) == model.labels(variant)
        assert built.entries <= len(model.residual)


@pytest.mark.parametrize(
    ("module", "arguments"),
    [
        (tree_cover, ()),
        (two_hop, ()),
        (index, (GreedyRules(False, True, 30),)),
        (index, (GreedyRules(False, False, 30),)),
        (index, (GreedyRules(True, False, 30),)),
    ],
)
def test_traced_and_compiled_runs_agree(module, arguments):
    for seed in range(30):
        graph = random_graph(seed)
        traced = module.construct(dag_of(graph), *arguments, trace=Trace())
        with always_compiled():
            assert_same(traced.labels, module.construct(dag_of(graph), *arguments).labels)
        for (source, target), truth in np.ndenumerate(closure_matrix(graph)):
            assert traced.reaches(traced.labels, new_scratch(0), source, target, Trace()) == truth


def test_a_long_row_is_searched_with_the_same_result():
    hubs = range(100, 180)
    edges = [(hub + 100, hub) for hub in hubs] + [(0, hub) for hub in hubs]
    edges += [(1, 2), (2, 3), (3, 4), (4, 5), (5, 6), (100, 6), (101, 6), (0, 7), (7, 8)]
    graph = Graph.from_edges(edges, nodes=range(280))
    built = TracedBuild(graph)
    assert built.rounds()
    assert built.entries == sum(map(len, ByDefinition(graph).labels(2)))
    assert_exact(graph, "path-hop")


@pytest.mark.parametrize("row", TABLE_3, ids=lambda row: row["name"])
def test_sizes_on_the_papers_graphs(row):
    graph, measured = real_graph(row["name"].lower()), row["measured"]["value"]
    entries = build_index(graph, "path-hop").entries
    assert entries == pytest.approx(row["table_3"]["value"]["path_hop"], rel=0.01)
    assert entries == measured["variant_2"]
    assert build_index(graph, "path-hop", variant=1).entries == measured["variant_1"]
    single = build_index(graph, "path-hop", longest_hop=0).entries
    assert single == measured["single_node_hops_only"]
    assert build_index(graph, "tree-cover").entries == measured["tree_cover"]
    assert build_index(graph, "two-hop").entries == measured["pruned_landmark"]


@pytest.mark.parametrize("name", STANDARD_GRAPHS)
def test_answers_on_the_standard_graphs(name):
    graph = real_graph(name)
    count, rng = graph.num_nodes, np.random.default_rng(1)
    sources = np.repeat(rng.integers(count, size=30, dtype=np.int32), count)
    targets = np.tile(np.arange(count, dtype=np.int32), 30)
    truth = rows_of_closure(graph, sources[::count])
    for method in ("path-hop", "tree-cover", "two-hop"):
        assert np.array_equal(build_index(graph, method).reaches_ids(sources, targets), truth)


def rows_of_closure(graph, sources):
    reference, rows = graph.to_networkx(), []
    for source in sources:
        reached = nx.descendants(reference, graph.nodes[source]) | {graph.nodes[source]}
        rows += [node in reached for node in graph.nodes]
    return rows
