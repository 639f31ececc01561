"""The referee agrees with networkx, and no wrong answer gets past it."""

import time

import networkx as nx
import numpy as np
import pytest

from reachlib import Graph
from reachlib.api.reduction import transitive_reduction
from reachlib.core.kernel import always_compiled
from reachlib.race import referee
from reachlib.race.entrants import Built
from reachlib.race.meters import CompileClock, cost_of
from reachlib.race.referee import Check, answer_key, reduction_key
from reachlib.race.tasks import time_queries
from reachlib.race.workloads import make_workload
from tests.support import closure_matrix, long_path, random_graph


def with_edges(graph, edges):
    return Graph.from_edges(edges, nodes=graph.nodes)


@pytest.mark.parametrize("seed", range(1, 25))
def test_the_answer_key_is_right_and_finds_a_single_slip(seed):
    graph = random_graph(seed, cycles=True)
    workload = make_workload(graph, "random", 200, seed)
    key = answer_key(graph, workload)
    truth = closure_matrix(graph)[workload.sources, workload.targets]
    assert key.check(truth) == Check(200)
    truth[77] ^= True
    assert key.check(truth) == Check(200, 1, (workload.sources[77], workload.targets[77]))


def test_a_search_that_runs_out_of_time_claims_only_what_it_checked(monkeypatch):
    monkeypatch.setattr(referee, "SEARCH_SECONDS", -1)
    monkeypatch.setattr(referee, "STEP", 500)
    graph = long_path(200)
    workload = make_workload(graph, "random", 500, 1)
    check = answer_key(graph, workload).check(workload.sources <= workload.targets)
    assert 0 < check.checked < 500
    assert check.wrong == 0

    graph = Graph.from_edges((u, u + step) for u in range(200) for step in (1, 2))
    check = reduction_key(graph, 1).check(graph, long_path(202))
    assert 0 < check.checked < graph.num_edges
    assert check.wrong > 0  # the path's last edge is not in the graph


@pytest.mark.parametrize("seed", range(3, 25))
def test_the_reduction_key_accepts_networkx_and_nothing_one_edge_away(seed):
    graph = random_graph(seed, most_nodes=15)
    with always_compiled():
        key = reduction_key(graph, seed)
    right = set(nx.transitive_reduction(graph.to_networkx()).edges)
    assert key.check(graph, with_edges(graph, right)) == Check(graph.num_edges)
    for edge in [*graph.edges(), (0, 0)]:
        check = key.check(graph, with_edges(graph, right ^ {edge}))
        assert (check.wrong, check.example) == (1, edge)


def test_the_reduction_key_knows_the_rules_for_cycles():
    graph = Graph.from_edges(map(tuple, ["ab", "bc", "ca", "sa", "sb", "ss"]))
    key = reduction_key(graph, 1)

    def wrong(edges):
        return key.check(graph, with_edges(graph, map(tuple, edges.split()))).wrong

    assert key.check(graph, transitive_reduction(graph)) == Check(6)
    assert wrong("ab bc ca sb") == 0
    assert all(map(wrong, ["ab bc ca", "ab bc ca sa sb", "ab bc sa", "ab bc ca sa ss"]))


def test_a_slow_method_is_timed_and_checked_on_fewer_pairs():
    graph = long_path(50)
    key = answer_key(graph, make_workload(graph, "random", 100_000, 1))

    def answer_slowly(sources, targets):
        deadline = time.process_time() + 0.001 * len(sources)
        while time.process_time() < deadline:
            pass
        return sources <= targets

    built = Built(lambda *pairs: lambda: answer_slowly(*pairs), nbytes=0)
    timing = time_queries(built, key, patience=0)
    assert 0 < timing.pairs < 1000
    assert timing.check == Check(timing.pairs)
    assert 0.001 <= timing.low <= timing.median <= timing.high


def test_peak_memory_counts_what_was_freed_again():
    cost = cost_of(lambda: int(np.ones(100_000_000, np.uint8)[-1]), CompileClock())
    assert cost.result == 1
    assert 90e6 < cost.peak_bytes < 120e6
