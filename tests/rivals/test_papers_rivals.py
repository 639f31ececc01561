"""The rivals that the papers measure against: exact, true to their descriptions, and bounded."""

import networkx as nx
import numpy as np
import pytest

from reachlib import Graph, LimitError, OptionError, build_index, transitive_reduction
from reachlib.algorithms.rivals import jagadish, warren
from reachlib.api.index import oracle_of
from reachlib.core.kernel import always_compiled, never_compiled
from reachlib.race.generators import Recipe
from tests.support import assert_exact, closure_matrix, long_path, random_graph, star

RIVALS = ["pwah", "scarab", "dual-2", "chains-jagadish", "tree-encoding", "warren"]
LARGER = [
    Recipe(*each).generate(1)
    for each in [
        ("random-dag", 700, 2),
        ("history", 600, 1.3),
        ("dsg", 500, 2.3),
        ("dense", 99, 9),
    ]
]


def details(graph, method):
    return oracle_of(build_index(graph, method)).details


@pytest.mark.parametrize("method", RIVALS)
def test_all_pairs(method):
    for graph in [*(random_graph(seed, 80, cycles=seed % 4 == 0) for seed in range(80)), *LARGER]:
        assert_exact(graph, method)


def test_butr_agrees_with_networkx():
    for graph in [*(random_graph(seed, 60) for seed in range(80)), *LARGER]:
        with always_compiled():
            kept = transitive_reduction(graph, "butr").edges()
        assert set(kept) == set(nx.transitive_reduction(graph.to_networkx()).edges)


def test_butr_is_exact_where_paths_are_too_many_to_count():
    tails = np.repeat(np.arange(2000), 3)
    graph = Graph.from_arrays(tails, tails + np.tile([3, 2, 1], 2000))
    with always_compiled():
        assert transitive_reduction(graph, "butr").edges() == transitive_reduction(graph).edges()


def test_pwah_packs_any_run_into_one_word():
    count = 40_000  # so a fill needs three digits
    with always_compiled():
        assert details(long_path(count), "pwah")["words"] == count
        assert details(star(count, inward=True), "pwah")["words"] == count


def test_pwah_carries_long_fills_over_the_ends_of_words():
    """Node 0 numbers the sinks in order; node 1 reaches runs of them with long gaps between."""
    sinks = np.arange(2, 60_000)
    rng = np.random.default_rng(0)
    cuts = np.sort(rng.integers(len(sinks), size=90))
    chosen = sinks[np.searchsorted(cuts, sinks) % 2 == 1]
    tails = np.repeat([0, 1], [len(sinks), len(chosen)])
    with always_compiled():
        index = build_index(Graph.from_arrays(tails, np.concatenate([sinks, chosen])), "pwah")
        assert np.array_equal(sinks[index.reaches_ids(np.ones_like(sinks), sinks)], chosen)


def test_the_backbone_of_a_bow_tie_is_its_knot():
    graph = Graph.from_edges([*((u, "knot") for u in "abc"), *(("knot", v) for v in "xyz")])
    assert details(graph, "scarab") == {"backbone nodes": 1, "backbone edges": 0}


def test_dual_labelling_makes_no_link_of_a_redundant_edge():
    graph = Graph.from_edges(map(tuple, ["ab", "bc", "ac", "db", "dc"]))
    assert details(graph, "dual-2") == {"links": 1}


def test_stitching_leaves_no_tail_that_reaches_a_head():
    graph = Graph.from_edges(map(tuple, ["ax", "bx", "xc", "xd"]))
    assert details(graph, "chains-jagadish") == {"paths": 3, "chains": 2}
    stitched, fewest = (details(LARGER[0], each) for each in ("chains-jagadish", "chains"))
    assert stitched["paths"] > stitched["chains"] > fewest["chains"]


@pytest.mark.parametrize("method", RIVALS)
def test_the_interpreter_agrees(method):
    graph = Recipe("random-dag", 150, 3).generate(2)
    closure = closure_matrix(graph)
    pairs = np.indices(closure.shape).reshape(2, -1)[:, ::7]
    with never_compiled():
        assert np.array_equal(build_index(graph, method).reaches_ids(*pairs), closure[*pairs])


@pytest.mark.parametrize(
    ("method", "option", "reason"),
    [
        ("pwah", "max_words", "of its 700 rows"),
        ("scarab", "max_steps", "local searches"),
        ("dual-2", "max_entries", "edges outside the spanning forest"),
        ("chains-jagadish", "max_pairs", r"every one of \d+ chains"),
        ("tree-encoding", "max_pairs", r"every one of \d+ leaves"),
    ],
)
def test_a_refusal_gives_its_reason(method, option, reason):
    for limit in 0, 300:
        with pytest.raises(LimitError, match=reason):
            build_index(LARGER[0], method, **{option: limit})
    with pytest.raises(OptionError, match=option):
        build_index(LARGER[0], method, **{option: -1})


@pytest.mark.parametrize(("module", "method"), [(warren, "warren"), (jagadish, "chains-jagadish")])
def test_endless_work_is_refused(module, method, monkeypatch):
    monkeypatch.setattr(module, "MAX_STEPS", 100)
    with pytest.raises(LimitError, match="over 100 steps"):
        build_index(LARGER[0], method)
