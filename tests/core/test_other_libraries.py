"""Graphs from and to networkx, pandas and SciPy."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import reachlib
from reachlib import Graph, GraphFormatError, OptionError

DAG = nx.DiGraph((u, v) for u, v in nx.gnm_random_graph(25, 70, 1).edges)


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
def test_a_networkx_graph_is_reduced_to_one_with_its_attributes(kind):
    graph = kind(DAG, title="t")
    nx.set_node_attributes(graph, "red", "colour")
    nx.set_edge_attributes(graph, 2, "weight")
    reduced = reachlib.transitive_reduction(graph)
    assert type(reduced) is kind and graph.number_of_edges() == 70
    assert (reduced.graph, dict(reduced.nodes)) == (graph.graph, dict(graph.nodes))
    expected = {(u, v, 2) for u, v in nx.transitive_reduction(DAG).edges}
    assert set(reduced.edges(data="weight")) == expected


def test_every_function_takes_a_networkx_graph():
    index = reachlib.build_index(DAG)
    for node in DAG:
        assert set(reachlib.descendants(DAG, node)) == nx.descendants(DAG, node)
        assert set(reachlib.ancestors(DAG, node)) == nx.ancestors(DAG, node)
        assert (
            index.reaches(0, node)
            == nx.has_path(DAG, 0, node)
            == bool(reachlib.find_path(DAG, 0, node))
        )
    assert reachlib.chain_cover(nx.path_graph(3, nx.DiGraph)).chains == [[0, 1, 2]]


@pytest.mark.parametrize("wrong", [None, "deps.csv", [("a", "b")], pd.DataFrame()])
def test_any_other_type_is_named(wrong):
    calls = [reachlib.build_index, reachlib.chain_cover, reachlib.transitive_reduction]
    calls += [lambda g: reachlib.find_path(g, 1, 2), lambda g: reachlib.ancestors(g, 1)]
    for call in *calls, Graph.from_networkx, Graph.from_scipy:
        with pytest.raises(OptionError, match=type(wrong).__name__):
            call(wrong)


@pytest.mark.parametrize(
    "names", [["a", "b", "z"], [2**60 + 1, 2, 3], [(0, 1), 1, "1"], [1, 2.5, 3]]
)
def test_a_frame_holds_the_whole_graph(names):
    graph = Graph.from_edges([names[:2]], nodes=names)
    frame = graph.to_pandas()
    assert list(frame.columns) == ["source", "target"] and frame["target"].isna().tolist() == [
        False,
        True,
    ]
    back = Graph.from_pandas(frame)
    assert (back.nodes, back.edges()) == (graph.nodes, graph.edges())


def test_from_pandas():
    frame = pd.DataFrame({"id": [1, 2], "parent": [None, 1], "list": [[1], [2]]})
    assert repr(Graph.from_pandas(frame, "parent", "id").edges()) == "[(1, 2)]"
    assert Graph.from_pandas(Graph.from_edges([]).to_pandas()).num_nodes == 0
    with pytest.raises(OptionError, match="'id', 'parent'"):
        Graph.from_pandas(frame)
    with pytest.raises(GraphFormatError, match="explode"):
        Graph.from_pandas(frame, "id", "list")


@pytest.mark.parametrize("kind", [sparse.csr_array, sparse.coo_matrix, sparse.lil_array, np.array])
def test_from_scipy(kind):
    graph = Graph.from_scipy(kind(np.array([[0, -2.5, 0], [0, 1, 0], [0, 0, 0]])))
    assert (graph.nodes, graph.edges()) == ([0, 1, 2], [(0, 1), (1, 1)])
    with pytest.raises(GraphFormatError, match="square"):
        Graph.from_scipy(kind(np.ones((2, 3))))
