from itertools import pairwise, product

import networkx as nx
import numpy as np
import pytest

from reachlib import Graph, GraphFormatError, LimitError, UnknownNodeError, find_path
from reachlib.core.components import condense
from reachlib.core.graph import adjacency_of
from reachlib.core.kernel import compiled
from reachlib.core.trace import Trace
from reachlib.lessons.kit.lesson import edge_list
from tests.support import assert_same, random_graph


def test_names_keep_their_order_and_edges_count_once():
    graph = Graph.from_edges(
        [("b", (1, 2)), ("b", "a"), ("b", (1, 2)), ("a", "a")], nodes=["z", "a"]
    )
    assert graph.nodes == ["z", "a", "b", (1, 2)]
    assert graph.edges() == [("a", "a"), ("b", (1, 2)), ("b", "a")]


def test_arrays_name_nodes_by_id_and_are_left_alone():
    tails, heads = np.array([2, 0, 2], np.int32), np.array([1, 1, 1], np.int32)
    graph = Graph.from_arrays(tails, heads, num_nodes=4)
    assert (graph.nodes, graph.edges()) == ([0, 1, 2, 3], [(0, 1), (2, 1)])
    assert (tails.tolist(), heads.tolist()) == ([2, 0, 2], [1, 1, 1])
    assert Graph.from_arrays([], []).nodes == []


@pytest.mark.parametrize(
    ("tails", "heads", "count"),
    [([0], [3], 3), ([-1], [0], None), ([0.5], [1], None), ([0, 1], [1], None), ([], [], -1)],
)
def test_bad_arrays(tails, heads, count):
    with pytest.raises(GraphFormatError):
        Graph.from_arrays(tails, heads, count)


def test_a_huge_id_is_refused_before_memory_is_spent():
    with pytest.raises(LimitError):
        Graph.from_arrays([0], [2**40])


@pytest.mark.parametrize("edge", [("a",), ("a", "b", "c"), "ab", (["a"], "b"), 7])
def test_bad_edges(edge):
    with pytest.raises(GraphFormatError, match="pair of hashable names"):
        Graph.from_edges([edge])


def test_networkx_both_ways():
    graph = Graph.from_networkx(nx.MultiDiGraph([(1, 2), (1, 2), (3, 3)]))
    assert nx.utils.graphs_equal(graph.to_networkx(), nx.DiGraph([(1, 2), (3, 3)]))
    undirected = Graph.from_networkx(nx.path_graph(2))
    assert undirected.edges() == [(0, 1), (1, 0)] and "undirected" in undirected.notes[0]


def test_components_are_those_of_networkx_traced_or_compiled():
    for seed in range(200):
        graph = random_graph(seed, cycles=True)
        component, dag = result = condense(adjacency_of(graph), Trace())
        assert_same(result, compiled(condense)(adjacency_of(graph)))
        parts = sorted(nx.strongly_connected_components(graph.to_networkx()), key=min)
        expected = nx.condensation(graph.to_networkx(), parts)
        assert component.tolist() == [expected.graph["mapping"][node] for node in graph.nodes]
        assert sorted(edge_list(dag)) == sorted(expected.edges)


def test_paths_are_real_and_shortest():
    for seed in range(40):
        graph = random_graph(seed, 12, cycles=True)
        distance = dict(nx.all_pairs_shortest_path_length(graph.to_networkx()))
        for source, target in product(graph.nodes, repeat=2):
            path = find_path(graph, source, target)
            if target not in distance[source]:
                assert path is None
                continue
            assert (path[0], path[-1], len(path) - 1) == (source, target, distance[source][target])
            assert set(pairwise(path)) <= set(graph.edges())


def test_an_unknown_node_gets_one_sentence():
    with pytest.raises(UnknownNodeError) as error:
        find_path(Graph.from_edges([("1", "2")]), "1", 2)
    assert str(error.value) == "The graph has no node 2; its names are text, so write '2'."
