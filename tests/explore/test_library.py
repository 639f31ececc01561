"""Shape, relatives, name search and bulk answers, against networkx."""

from contextlib import nullcontext

import networkx as nx
import numpy as np
import pyarrow as pa
import pytest

from reachlib import Graph
from reachlib.api.name_search import NameSearch
from reachlib.api.pairs import FIRST_STEP, UNKNOWN, Pairs, answer_ids
from reachlib.api.relatives import Surroundings
from reachlib.api.shape import basic_figures, reachable_pairs
from reachlib.core.graph import build_graph
from reachlib.core.kernel import always_compiled
from reachlib.core.names import Names
from tests.support import closure_matrix, long_path, random_graph, star


@pytest.mark.parametrize("mode", [nullcontext, always_compiled])
def test_figures_equal_networkx(mode):
    for seed in range(40):
        graph = random_graph(seed, most_nodes=150, cycles=seed % 2 == 1)
        reference = graph.to_networkx()
        dag = nx.condensation(reference)
        sizes = [len(members) for _, members in dag.nodes(data="members")]
        with mode():
            figures, pairs = basic_figures(graph), reachable_pairs(graph)
        assert pairs == sum(len(nx.descendants(dag, node)) for node in dag)
        assert figures == {
            "nodes": len(reference),
            "edges": reference.size(),
            "self_loops": nx.number_of_selfloops(reference),
            "components": len(dag),
            "cyclic_components": sum(size > 1 for size in sizes),
            "largest_component": max(sizes, default=0),
            "condensed_edges": dag.size(),
            "sources": sum(degree == 0 for _, degree in dag.in_degree),
            "sinks": sum(degree == 0 for _, degree in dag.out_degree),
            "height": len(nx.dag_longest_path(dag)),
        }


def test_pairs_of_a_million_nodes():
    count = 1_000_000
    assert reachable_pairs(long_path(count)) == count * (count - 1) // 2
    assert reachable_pairs(star(count)) == reachable_pairs(star(count, inward=True)) == count - 1


def test_counting_reports_progress_batch_by_batch():
    ladder = Graph.from_edges((node, node + step) for node in range(200) for step in (1, 2))
    shares = []
    assert reachable_pairs(ladder, shares.append) == 202 * 201 // 2 - 1
    assert shares == [0.32, 0.64, 0.96, 1]


@pytest.mark.parametrize("mode", [nullcontext, always_compiled])
def test_relatives_come_nearest_first(mode):
    for seed in range(1, 30):
        graph = random_graph(seed, cycles=True)
        reference, around = graph.to_networkx(), Surroundings(graph)
        with mode():
            found = around.descendants(0), around.ancestors(0)
        for (nodes, distances), way in zip(found, [reference, reference.reverse()], strict=True):
            expected = nx.single_source_shortest_path_length(way, 0)
            assert {0: 0} | dict(zip(nodes.tolist(), distances.tolist(), strict=True)) == expected
            assert distances.tolist() == sorted(expected.values())[1:]


@pytest.mark.parametrize("seed", range(1, 30))
def test_a_piece_is_connected_induced_and_as_large_as_it_can_be(seed):
    graph = random_graph(seed, cycles=True)
    whole, piece = graph.to_networkx(), Surroundings(graph).piece(0, 8).to_networkx()
    assert 0 in piece and nx.is_weakly_connected(piece)
    assert len(piece) == min(8, len(nx.node_connected_component(whole.to_undirected(), 0)))
    assert set(piece.edges) == set(whole.subgraph(piece).edges)


def test_a_piece_of_a_dense_graph_is_fit_for_a_lesson():
    dense = nx.gnp_random_graph(300, 0.15, seed=1, directed=True)
    piece = Surroundings(Graph.from_networkx(dense)).piece(0, 14).to_networkx()
    assert nx.is_directed_acyclic_graph(piece)
    assert len(piece) == 14 < piece.size() <= 26


def test_a_hub_does_not_fill_the_piece():
    edges = [("hub", leaf) for leaf in range(100)] + [
        (0, "deep"),
        ("deep", "deeper"),
        ("up", "hub"),
    ]
    assert {"up", "deeper"} <= set(Surroundings(Graph.from_edges(edges)).piece(0, 12).nodes)


@pytest.mark.parametrize("store", [list, pa.array, lambda names: pa.chunked_array([names])])
def test_search_ranks_the_very_name_first(store):
    names = ["posix", "OS", "os.path", "re", "os", "a.*", "ÉCOLE"]
    search = NameSearch(build_graph(Names(store(names)), [], []))
    assert search.find("os", 10) == ([4, 1, 2, 0], 4)
    assert search.find("OS", 1) == ([1], 4)
    assert search.find(".*", 10) == ([5], 1)
    assert search.find("éco", 10) == ([6], 1)
    assert search.find("zz", 10) == ([], 0)
    assert search.find("", 2) == ([0, 1], 7)


def test_search_among_a_million_numbers():
    assert NameSearch(long_path(1_000_000)).find("99999", 3) == ([99999, 999990, 999991], 19)


def test_bulk_answers_line_up_with_their_pairs_across_steps():
    graph = random_graph(7, cycles=True)
    sources, targets = np.random.default_rng(1).integers(-1, graph.num_nodes, size=(2, 20_000))
    pairs, shares = Pairs.about(graph, sources.tolist(), targets.tolist()), []
    expected = closure_matrix(graph)[sources, targets].astype(int)
    expected[(sources < 0) | (targets < 0)] = UNKNOWN
    assert answer_ids(graph, pairs.ids, "search", shares.append).tolist() == expected.tolist()
    assert len(sources) > 3 * FIRST_STEP and shares[0] < shares[-1] == 1
