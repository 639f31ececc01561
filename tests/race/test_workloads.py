import networkx as nx
import numpy as np
import pytest

from reachlib import Graph
from reachlib.core.errors import OptionError
from reachlib.race.generators import Recipe
from reachlib.race.workloads import WORKLOADS, make_workload
from tests.support import closure_matrix, long_path, random_graph, star

GRAPH = Recipe("random-dag", 150, 2).generate(seed=3)
REFERENCE = GRAPH.to_networkx()
LEVEL = {
    node: level
    for level, nodes in enumerate(nx.topological_generations(REFERENCE))
    for node in nodes
}


def pairs_of(graph, kind, count=1000, seed=1):
    workload = make_workload(graph, kind, count, seed)
    assert workload.sources.dtype == workload.targets.dtype == np.int32
    return list(zip(workload.sources.tolist(), workload.targets.tolist(), strict=True))


@pytest.mark.parametrize("kind", WORKLOADS)
def test_the_seed_decides_the_pairs(kind):
    assert pairs_of(GRAPH, kind) == pairs_of(GRAPH, kind) != pairs_of(GRAPH, kind, seed=2)


def test_reachable_pairs_lie_in_the_far_half_and_are_not_neighbours():
    pairs = pairs_of(GRAPH, "reachable")
    assert len(set(pairs)) > 200
    for source, target in pairs:
        distance = nx.single_source_shortest_path_length(REFERENCE, source)
        assert distance[target] >= max(2, np.median(list(distance.values())))


def test_hard_negatives_are_unreachable_though_their_levels_rise():
    for source, target in pairs_of(GRAPH, "hard-negative"):
        assert LEVEL[source] < LEVEL[target]
        assert REFERENCE.out_degree(source) > 0
        assert not nx.has_path(REFERENCE, source, target)


def test_the_mix_is_40_30_30_and_shuffled():
    kinds = [
        "yes" if nx.has_path(REFERENCE, u, v) else "hard" if LEVEL[u] < LEVEL[v] else "easy"
        for u, v in pairs_of(GRAPH, "mixed")
    ]
    assert [kinds.count(kind) for kind in ("yes", "easy", "hard")] == [400, 300, 300]
    assert len(set(kinds[:30])) == 3


@pytest.mark.parametrize("seed", range(40))
def test_any_graph_gets_its_pairs(seed):
    graph = random_graph(seed, cycles=seed % 2 == 0)
    reaches = closure_matrix(graph)
    for kind in WORKLOADS:
        assert len(pairs_of(graph, kind, count=seed % 7 * 9)) == seed % 7 * 9 * (seed > 0)
    assert all(reaches[pair] for pair in pairs_of(graph, "reachable", 60))
    assert reaches.all() or not any(reaches[pair] for pair in pairs_of(graph, "hard-negative", 60))


@pytest.mark.parametrize(
    ("graph", "kind", "note"),
    [
        (star(9), "reachable", "neighbours stand in"),
        (long_path(9), "hard-negative", "pairs that fail it stand in"),
        (Graph.from_edges([(0, 1), (1, 0)]), "hard-negative", "reachable pairs stand in"),
        (Graph.from_edges([], nodes=[0, 1]), "reachable", "share a component"),
    ],
)
def test_a_note_says_what_stands_in_for_missing_pairs(graph, kind, note):
    (said,) = make_workload(graph, kind, 20, 1).notes
    assert note in said


def test_a_path_of_a_million_nodes_gets_many_distant_pairs():
    workload = make_workload(long_path(1_000_000), "reachable", 10_000, 1)
    assert np.median(workload.targets - workload.sources) > 10_000
    assert len(np.unique(workload.sources)) > 500


def test_an_unknown_workload_is_refused():
    with pytest.raises(OptionError, match="choose from random, reachable"):
        make_workload(GRAPH, "easy", 1, 1)
