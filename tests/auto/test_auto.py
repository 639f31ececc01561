import networkx as nx
import numpy as np
import pytest

from reachlib import Graph, Index, build_index
from reachlib.algorithms.auto import hubs, labelling, subtrees, sweep
from reachlib.algorithms.auto.covering import cover_within
from reachlib.algorithms.auto.filters import filtered_graph
from reachlib.algorithms.auto.labelling import forecast, label_within
from reachlib.algorithms.auto.landmarks import find_landmarks, golden_steps
from reachlib.algorithms.auto.layout import Budget, balanced, lay_out
from reachlib.api.index import oracle_of
from reachlib.core.graph import condensation_of
from reachlib.core.kernel import always_compiled, never_compiled
from reachlib.core.oracle import new_scratch
from reachlib.core.trace import Trace
from reachlib.race.generators import Recipe
from tests.auto import shapes
from tests.support import (
    REAL_GRAPHS,
    assert_exact,
    assert_same,
    closure_matrix,
    dag_of,
    facts,
    long_path,
    random_graph,
    real_graph,
    star,
)

SHAPES = {
    "uniform": shapes.uniform(3000, 4),
    "dense": shapes.uniform(1500, 40),
    "deep": shapes.deep(3000),
    "layered": shapes.layered(12, 250),
    "scale-free": shapes.scale_free(3000),
    "grid": shapes.grid(50),
    "cyclic": shapes.cyclic(3000),
    "history": Recipe("history", 3000, 1.3).generate(1),
    "edgeless": Graph.from_arrays([], [], 2000),
}
AMPLE = Budget(10**7, 10**9)


def by_labels(dag, budget=AMPLE):
    layout = lay_out(dag)
    labels = label_within(layout, find_landmarks(layout), budget)
    return labels and hubs.oracle_from(labels)


def by_subtrees(dag, budget=AMPLE):
    layout = lay_out(dag)
    labels = cover_within(layout, find_landmarks(layout), budget)
    return labels and subtrees.oracle_from(labels)


def by_search(dag):
    return sweep.oracle_from(filtered_graph(balanced(lay_out(dag))))


def index_by(builder, graph):
    component, dag = condensation_of(graph)
    return Index(graph, "auto", component, builder(dag))


def chosen(index):
    return oracle_of(index).details["choice"]


def test_small_graphs_are_exact():
    for seed in range(40):
        assert_exact(random_graph(seed, cycles=seed % 2), "auto")


@pytest.mark.parametrize("builder", [by_labels, by_subtrees, by_search])
@pytest.mark.parametrize("shape", SHAPES)
def test_each_index_is_exact_on_each_shape(builder, shape):
    shapes.assert_rows_exact(SHAPES[shape], index_by(builder, SHAPES[shape]))


@pytest.mark.parametrize("builder", [by_labels, by_subtrees, by_search])
def test_each_index_is_exact_on_all_pairs(builder):
    for seed in range(1, 40):
        graph = random_graph(seed, 400, cycles=seed % 3 == 0)
        pairs = np.indices((graph.num_nodes,) * 2, np.int32).reshape(2, -1)
        with always_compiled():
            answers = index_by(builder, graph).reaches_ids(*pairs)
        assert np.array_equal(answers, closure_matrix(graph).ravel())


@pytest.mark.parametrize(
    ("builder", "kinds"),
    [
        (by_labels, "summaries compare"),
        (by_subtrees, "landmarks signatures own_subtree halve listed_subtree"),
        (by_search, "order proofs refutations round"),
    ],
)
def test_traced_and_compiled_runs_agree(builder, kinds):
    graph = shapes.layered(4, 45)
    expected = closure_matrix(graph)
    pairs = np.indices(expected.shape, np.int32).reshape(2, -1)
    trace = Trace()
    with never_compiled():
        oracle = builder(dag_of(graph))
        assert shapes.traced_matrix(graph, oracle, trace) == expected.tolist()
        in_blocks = index_by(lambda _: oracle, graph).reaches_ids(*pairs)
    assert np.array_equal(in_blocks, expected.ravel())
    assert {event.kind for event in trace} == set(kinds.split())
    with always_compiled():
        assert_same(oracle.labels, builder(dag_of(graph)).labels)


@pytest.mark.parametrize(
    ("graph", "expected", "words"),
    [
        (long_path(1024), "closure", "the graph is small"),
        (long_path(1025), "labels", "2-hop labels by pruned landmarks"),
        (Recipe("history", 20_000, 1.3).generate(1), "subtrees", "a tree cover pruned by"),
        (Recipe("random-dag", 60_000, 3).generate(1), "subtrees", "fits the work budget"),
        (shapes.layered(12, 250), "closure", "would save too little"),
        (shapes.uniform(20_000, 20), "search", "would pass the work budget"),
    ],
)
def test_the_notes_say_what_was_chosen(graph, expected, words):
    index = build_index(graph)
    assert chosen(index) == expected
    assert words in index.notes[0]
    shapes.assert_rows_exact(graph, index, rows=3)


def test_labels_stop_at_either_budget():
    dag = dag_of(SHAPES["uniform"])
    stored = len(by_labels(dag).labels.hub)
    assert by_labels(dag, Budget(stored, AMPLE.steps))
    assert by_labels(dag, Budget(stored // 2, AMPLE.steps)) is None
    assert by_labels(dag, Budget(0, AMPLE.steps)) is None
    assert by_labels(dag, Budget(AMPLE.entries, stored // 2)) is None


def test_the_tree_cover_stops_at_either_budget():
    dag = dag_of(SHAPES["uniform"])
    stored = len(by_subtrees(dag).labels.tops)
    assert by_subtrees(dag, Budget(stored - 1, AMPLE.steps)) is None
    assert by_subtrees(dag, Budget(AMPLE.entries, stored // 2)) is None


def test_the_commits_of_a_branch_share_one_list():
    labels = by_subtrees(dag_of(SHAPES["history"])).labels
    assert 0 < len(labels.tops) < labels.record[:, subtrees.LENGTH].sum() * 0.7


@pytest.mark.parametrize("builder", [by_labels, by_subtrees])
def test_a_budget_that_cannot_be_reserved_gives_no_labels(builder):
    assert builder(dag_of(SHAPES["deep"]), Budget(2**55, AMPLE.steps)) is None


def test_the_forecast_tells_steady_costs_from_doubling_ones():
    step = labelling.TRIAL_STEPS
    assert forecast([step, step, step], 1024, work=0) == 10 * step
    assert forecast([step, 2 * step, 4 * step], 1024, work=0) > 8000 * step
    assert forecast([1, 2, 4], 1024, work=0) == 0


@pytest.mark.parametrize("count", [1, 2, 10, 64, 1000])
def test_golden_steps_are_a_permutation(count):
    assert sorted(golden_steps(count)) == list(range(count))


@pytest.mark.parametrize("shape", ["path", "star", "inward star"])
def test_a_million_nodes_get_an_index_of_linear_size(shape):
    count = 1_000_000
    graph = long_path(count) if shape == "path" else star(count, inward=shape != "star")
    index = build_index(graph)
    sources, targets = np.random.default_rng(0).integers(count, size=(2, 10_000), dtype=np.int32)
    sources[:100] = targets[100:200] = 0
    expected = {"path": sources < targets, "star": sources == 0, "inward star": targets == 0}
    answers = index.reaches_ids(sources, targets)
    assert np.array_equal(answers, expected[shape] | (sources == targets))
    assert index.nbytes < 150 * count


def test_a_long_wait_in_the_frontier_does_not_rescan_it_for_ever():
    """At each end a chain runs beside many waiting nodes; each link could rescan them all."""
    graph = nx.DiGraph()
    for end in "st":
        broom = nx.path_graph([(end, link) for link in range(300)], nx.DiGraph)
        bristles = [(end, "bristle", number) for number in range(300)]
        broom.add_edges_from(((end, link), each) for link in (0, 299) for each in bristles)
        graph.update(broom if end == "s" else broom.reverse())
    graph = Graph.from_networkx(graph)
    oracle = by_search(dag_of(graph))
    # Blank the filters, so that they decide nothing.
    oracle.labels.cell[oracle.labels.address[:, None] + np.arange(16)] = [0] * 12 + [1, 0] * 2
    trace = Trace()
    ends = graph.nodes.index(("s", 0)), graph.nodes.index(("t", 0))
    assert not oracle.reaches(oracle.labels, new_scratch(oracle.scratch_size), *ends, trace)
    looks = sum(min(event.ahead, event.behind) for event in trace.of("round"))
    assert 300 < looks < sweep.PASSES_PER_EXPANSION * graph.num_nodes


@pytest.mark.parametrize("name", REAL_GRAPHS[:-2])
def test_real_graphs_have_the_known_number_of_reachable_pairs(name):
    dag = dag_of(real_graph(name))
    count = len(dag.start) - 1
    index = build_index(
        Graph.from_arrays(np.repeat(range(count), np.diff(dag.start)), dag.head, count)
    )
    starts = np.flatnonzero(np.diff(dag.start)).astype(np.int32)
    everyone = np.arange(count, dtype=np.int32)
    pairs = sum(index.reaches_ids(np.full_like(everyone, u), everyone).sum() - 1 for u in starts)
    assert pairs == facts(name)["reachable_pairs"]
    assert chosen(index) == "labels"
