from collections import Counter

import numpy as np
import pytest

from reachlib import LimitError, ReachlibError, build_index
from reachlib.algorithms.rdd import index as rdd
from reachlib.algorithms.rdd.endings import ending_shares
from reachlib.algorithms.rdd.level import build_level
from reachlib.algorithms.rdd.query import finishing_numbers, walk_levels
from reachlib.api.index import oracle_of
from reachlib.core.adjacency import NONE, node_count
from reachlib.core.kernel import compiled
from reachlib.core.trace import Trace
from tests.support import assert_exact, assert_same, dag_of, random_graph, real_graph, spec, star


def levels(graph, **options):
    return oracle_of(build_index(graph, "rdd", **options)).details["levels"]


@pytest.mark.parametrize("forest", ["dfs", "mdfs"])
@pytest.mark.parametrize("depth", [None, 1, 2, "all"])
def test_every_forest_and_depth_is_exact(forest, depth):
    for seed in range(150):
        assert_exact(
            random_graph(seed, 40, cycles=seed % 3 == 0), "rdd", forest=forest, depth=depth
        )


def test_a_large_residue_goes_to_bfl(monkeypatch):
    monkeypatch.setattr(rdd, "MATRIX_NODES", 0)
    for seed in range(100):
        assert_exact(random_graph(seed, 40), "rdd", depth=1)
    assert "BFL" in build_index(star(5, inward=True), "rdd", depth=1).notes[0]


def test_traced_and_compiled_runs_agree():
    for seed in range(100):
        dag, deepen = dag_of(random_graph(seed)), seed % 2 == 0
        assert_same(build_level(dag, deepen, Trace()), compiled(build_level)(dag, deepen))
        assert_same(finishing_numbers(dag), compiled(finishing_numbers)(dag))


def test_the_shares_of_endings_are_those_of_traced_queries():
    seen = set()
    for seed in range(30):
        dag = dag_of(random_graph(seed, 25))
        oracle, counts = rdd.build(dag, depth=2), Counter()
        sources, targets = np.indices([node_count(dag)] * 2).reshape(2, -1)
        for pair in zip(sources, targets, strict=True):
            _, left, _ = walk_levels(oracle.labels, *pair, trace := Trace())
            tests = len(trace.of("test"))
            counts["residue" if left != NONE else f"level {tests - 1}" if tests else "filter"] += 1
        shares = ending_shares(oracle.labels, len(oracle.details["levels"]) - 1, sources, targets)
        assert Counter({at: round(share * len(sources)) for at, share in shares.items()}) == counts
        seen |= set(counts)
    assert seen == {"filter", "level 0", "level 1", "residue"}


def test_the_recursion_stops_when_a_level_keeps_over_nine_tenths():
    assert [nodes for nodes, _ in levels(star(10, inward=True))] == [*range(10, 1, -1), 0]
    assert [nodes for nodes, _ in levels(star(11, inward=True))] == [11, 10]


def test_a_depth_that_needs_quadratic_space_is_refused(monkeypatch):
    monkeypatch.setattr(rdd, "MOST_ROWS", 500)
    with pytest.raises(LimitError, match="leave the depth unset"):
        levels(star(100, inward=True), depth="all")


@pytest.mark.parametrize("options", [{"forest": "bfs"}, {"depth": 0}, {"depth": "some"}])
def test_bad_options(options):
    with pytest.raises(ReachlibError, match=next(iter(options))):
        levels(star(3), **options)


@pytest.mark.parametrize("name", spec("rdd")["shrinkage"])
def test_real_graphs_shrink_as_measured_independently(name):
    expected = spec("rdd")["shrinkage"][name]["measured"]["value"]
    sizes = levels(real_graph(name), depth=5)
    assert [sizes[0], sizes[1], sizes[5]] == [expected["input"], expected["G1"], expected["G5"]]
