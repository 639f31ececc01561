from collections import Counter

import networkx as nx
import numpy as np
import pytest

from reachlib import METHODS, Graph
from reachlib.algorithms.reduction import marking
from reachlib.api.reduction import REDUCTION_METHODS, reduce_graph, transitive_reduction
from reachlib.core.errors import LimitError, OptionError
from reachlib.core.kernel import always_compiled
from tests.support import (
    REAL_GRAPHS,
    closure_matrix,
    facts,
    long_path,
    random_graph,
    real_graph,
    star,
)

MILLION = 10**6


def graph_of(text):
    return Graph.from_edges(edge.split() for edge in text.split("/"))


def assert_equals_networkx(graph, method, oracle=None):
    reduced = transitive_reduction(graph, method, oracle=oracle)
    expected = nx.transitive_reduction(graph.to_networkx())
    assert reduced.edges() == [edge for edge in graph.edges() if expected.has_edge(*edge)]
    assert (reduced.nodes, reduced.notes) == (graph.nodes, [])


@pytest.mark.parametrize("method", REDUCTION_METHODS)
def test_dags_equal_networkx(method):
    for seed in range(25):
        assert_equals_networkx(random_graph(seed), method)
    with always_compiled():
        for seed in range(60):
            assert_equals_networkx(random_graph(seed, 150), method)


@pytest.mark.parametrize("oracle", METHODS)
def test_any_index_can_be_the_oracle(oracle):
    for seed in range(10):
        assert_equals_networkx(random_graph(seed, 14), "tr-o+", oracle)


def test_another_oracle_compiles_into_the_sweep():
    with always_compiled():
        assert_equals_networkx(random_graph(7, 150), "tr-o+", "closure")


@pytest.mark.parametrize("method", REDUCTION_METHODS)
def test_graphs_with_cycles_keep_their_reachability(method):
    for seed in range(50):
        graph = random_graph(seed, cycles=True)
        reduction = reduce_graph(graph, method)
        kept = reduction.graph.edges()
        assert set(kept) <= set(graph.edges())
        assert np.array_equal(closure_matrix(reduction.graph), closure_matrix(graph))

        condensed = nx.condensation(graph.to_networkx())
        part = condensed.graph["mapping"]
        links = nx.transitive_reduction(condensed).edges
        inside = [(u, v) for u, v in graph.edges() if part[u] == part[v] and u != v]
        assert [(u, v) for u, v in kept if part[u] == part[v]] == inside
        between = Counter((part[u], part[v]) for u, v in kept if part[u] != part[v])
        assert between == dict.fromkeys(links, 1)
        assert reduction.edges - reduction.redundant == len(links)


def test_one_edge_leads_into_a_cycle():
    reduced = transitive_reduction(graph_of("a b / b c / c a / s a / s b"))
    assert reduced.edges() == [("a", "b"), ("b", "c"), ("c", "a"), ("s", "a")]
    assert "cycles" in reduced.notes[0]


def test_self_loops_go_with_a_note():
    reduced = transitive_reduction(graph_of("a a / a b / c c"))
    assert (reduced.nodes, reduced.edges()) == (["a", "b", "c"], [("a", "b")])
    assert reduced.notes == ["2 self-loops were dropped, since every node reaches itself."]


def test_only_oracle_methods_count_calls():
    graph = graph_of("a b / b c / a c")
    counts = {method: reduce_graph(graph, method).calls for method in REDUCTION_METHODS}
    assert counts == dict.fromkeys(REDUCTION_METHODS) | {"tr-b": 2, "tr-o": 1, "tr-o+": 1}


def test_an_oracle_alone_means_tr_o_plus():
    graph = graph_of("a b / b c / a c")
    assert reduce_graph(graph).calls is None
    assert reduce_graph(graph, oracle="bfl").calls == 1
    with pytest.raises(LimitError, match="closure"):
        transitive_reduction(long_path(70_000), oracle="closure")


@pytest.mark.parametrize("name", REAL_GRAPHS)
def test_real_graphs_lose_the_known_number_of_edges(name):
    methods = ["auto", "tr-o+", "dfs", "ptr", "bitset"]
    if facts(name)["nodes"] < 9000:  # the larger ones have hubs, which cost these two seconds
        methods += ["tr-b", "tr-o"]
    for method in methods:
        reduction = reduce_graph(real_graph(name), method)
        assert reduction.redundant == facts(name)["redundant_edges"], method
        assert reduction.edges == facts(name)["condensed_edges"]


@pytest.mark.parametrize(
    ("shape", "refused"),
    [
        (long_path, set()),
        (lambda count: star(count, inward=True), set()),
        (star, {"tr-b", "tr-o"}),
    ],
    ids=["path", "in-star", "out-star"],
)
def test_a_million_nodes_are_reduced_or_refused_at_once(shape, refused):
    graph = shape(MILLION)
    for method in REDUCTION_METHODS:
        if method in refused:
            with pytest.raises(LimitError, match=f"{method} .* limit .* use auto"):
                reduce_graph(graph, method)
        else:
            reduction = reduce_graph(graph, method)
            assert (reduction.graph.num_edges, reduction.calls or 0) == (MILLION - 1, 0)


def test_ptr_stops_at_its_memory_cap(monkeypatch):
    monkeypatch.setattr(marking, "MAX_BYTES", 200)
    graph = Graph.from_edges((tail, head) for tail in range(10) for head in range(10, 20))
    with pytest.raises(LimitError, match="10 paths"):
        transitive_reduction(graph, "ptr")


def test_unknown_names_list_the_choices():
    with pytest.raises(OptionError, match=r"'fast'.*tr-b"):
        transitive_reduction(graph_of("a b"), "fast")
    with pytest.raises(OptionError, match=r"'delphi'.*bfl"):
        transitive_reduction(graph_of("a b"), "dfs", oracle="delphi")
