"""Each way that the reduction `auto` can take, and its choice among them."""

import networkx as nx
import numpy as np
import pytest

from reachlib import Graph
from reachlib.algorithms.reduction import choice
from reachlib.algorithms.reduction.by_blocks import mark_by_blocks
from reachlib.algorithms.reduction.by_meeting import mark_by_meeting
from reachlib.algorithms.reduction.ranked import in_rank_order
from reachlib.api.reduction import reduce_graph
from reachlib.core.kernel import compiled, run
from reachlib.core.order import topological_order
from reachlib.race.generators import FAMILIES, Recipe
from tests.support import dag_of, random_graph

AMPLE = 10**6


def cases(count, most_nodes):
    for seed in range(count):
        graph = random_graph(seed, most_nodes)
        kept = nx.transitive_reduction(graph.to_networkx())
        dag = dag_of(graph)
        expected = [not kept.has_edge(*edge) for edge in graph.edges()]
        yield graph.num_nodes, in_rank_order(dag, topological_order(dag)), expected


@pytest.mark.parametrize("road", [lambda kernel: kernel, compiled], ids=["interpreted", "compiled"])
def test_any_width_of_block_and_any_cut_mark_what_networkx_drops(road):
    for count, dag, expected in cases(25, 200):
        for columns in 3, 64, 100, 2048:
            marks = np.zeros(len(expected), bool)
            road(mark_by_blocks)(dag, columns, marks)
            assert marks.tolist() == expected
        for cut in 0, count // 3, count // 2, count:
            marks = np.zeros(len(expected), bool)
            assert road(mark_by_meeting)(dag, cut, AMPLE, AMPLE, marks)
            assert marks.tolist() == expected


@pytest.mark.parametrize(("room", "allowed"), [(20, AMPLE), (AMPLE, 100)])
def test_blocks_can_finish_what_a_search_gave_up(room, allowed):
    gave_up = 0
    for count, dag, expected in cases(25, 200):
        marks = np.zeros(len(expected), bool)
        gave_up += not mark_by_meeting(dag, count // 2, room, allowed, marks)
        compiled(mark_by_blocks)(dag, 64, marks)
        assert marks.tolist() == expected
    assert gave_up > 5


@pytest.fixture
def ways(monkeypatch):
    """The marking kernels that `auto` runs."""
    taken = []

    def watch(kernel, *arguments, work):
        if kernel in (mark_by_blocks, mark_by_meeting):
            taken.append(kernel)
        return run(kernel, *arguments, work=work)

    monkeypatch.setattr(choice, "run", watch)
    return taken


@pytest.mark.parametrize(
    ("recipe", "way"),
    [
        (Recipe("history", 30_000, 1.3), mark_by_meeting),
        (Recipe("random-dag", 100_000, 3), mark_by_meeting),
        (Recipe("random-dag", 10_000, 10), mark_by_blocks),
    ],
)
def test_the_way_suits_the_graph(recipe, way, ways):
    assert reduce_graph(recipe.generate(1)).calls is None
    assert ways == [way]


def test_a_long_path_with_shortcuts_goes_to_an_index(ways):
    count = 400_000
    steps = np.arange(count - 1)
    tails = np.arange(0, count // 2, 2)
    graph = Graph.from_arrays(np.r_[steps, tails], np.r_[steps + 1, tails + count // 2])
    reduction = reduce_graph(graph)
    assert (reduction.redundant, reduction.calls, ways) == (len(tails), len(tails), [])


def test_a_search_that_passes_its_forecast_is_dropped(monkeypatch, ways):
    monkeypatch.setattr(choice, "_best_cut", lambda *_: choice.Forecast(0, 5000))
    graph = Recipe("random-dag", 5000, 12).generate(1)
    assert reduce_graph(graph).graph.edges() == reduce_graph(graph, "dfs").graph.edges()
    assert ways == [mark_by_meeting, mark_by_blocks]


@pytest.mark.parametrize("family", FAMILIES)
def test_every_family_gets_the_graph_that_plain_search_gives(family):
    shape = FAMILIES[family]
    graph = Recipe(family, shape.nodes, shape.density).generate(2)
    expected = reduce_graph(graph, "dfs").graph.edges()
    for method in "auto", "bitset":
        assert reduce_graph(graph, method).graph.edges() == expected
