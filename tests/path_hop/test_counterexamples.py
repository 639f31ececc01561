"""Each tempting misreading of the paper fails on its small graph, and the library does not."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from reachlib.algorithms.path_hop.contour import contour
from reachlib.core.adjacency import Adjacency
from tests.path_hop.by_definition import ByDefinition
from tests.path_hop.traced import TracedBuild
from tests.support import dag_of, graph_from, spec

CASES = {case["id"]: case for case in spec("path-hop")["counterexamples"]}
EXAMPLES = {case["id"]: case for case in spec("path-hop")["examples"]}


def load(name):
    case = CASES[name]
    graph = graph_from(EXAMPLES[case["graph"]] if "graph" in case else case)
    return graph, TracedBuild(graph), case["expected"]["value"]


def query_with(fault, built, model, source, target):
    """The query on the library's labels, with one rule broken, or none."""
    outs = [source] * (fault != "no_source") + built.lout.get(str(source), [])
    path = list(model.path_up(target))
    read = {"skip_own_label": path[1:], "no_climb": path[:1]}.get(fault, path)
    ins = [target] * (fault != "no_target")
    ins += [entry for node in read for entry in built.lin.get(str(node), [])]
    matches = (lambda x, y: x == y) if fault == "equality" else built.is_above
    return any(matches(x, y) for x in outs for y in ins)


@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("own_label", "skip_own_label"),
        ("own_label", "no_source"),
        ("walk_up", "no_climb"),
        ("target_itself", "no_target"),
        ("containment", "equality"),
    ],
)
def test_every_rule_of_the_query_is_needed(name, fault):
    graph, built, expected = load(name)
    model, pair = ByDefinition(graph), expected["query"]
    assert (built.lout, built.lin) == (expected["Lout"], expected["Lin"])
    assert (
        built.query(*pair)[0] == query_with(None, built, model, *pair) == expected["right_answer"]
    )
    assert query_with(fault, built, model, *pair) == expected["faulty_answer"]


@pytest.mark.parametrize(("side", "node", "entry"), [("lout", "12", 11), ("lin", "11", 12)])
def test_the_ends_of_a_hop_must_not_store_it(side, node, entry):
    graph, built, expected = load("free_cases")
    assert built.query(*expected["query"])[0] == expected["right_answer"]
    getattr(built, side)[node] = [entry]
    faulty = query_with(None, built, ByDefinition(graph), *expected["query"])
    assert faulty == expected["faulty_answer"]


def test_a_hop_gains_only_residual_pairs():
    graph, built, expected = load("product_not_residual")
    model, (top, bottom) = ByDefinition(graph), expected["hop"]
    assert built.residual == expected["residual_pairs"]
    assert [*model.pred[top], *model.succ[bottom]] == expected["not_residual"]
    assert not built.trace.of("rated")  # with that pair, the hop would score 3/2


def test_the_best_set_cover_is_not_the_best_labelling():
    graph, built, expected = load("set_cover_gap")
    assert built.residual == expected["residual_pairs"]
    (only_round,) = built.rounds()
    assert expected["rounds"][0].items() <= only_round.items()
    assert built.leftovers == expected["leftover_pairs"]
    assert (built.removed, built.lin) == (expected["removed_from_Lin"], expected["Lin"])
    assert built.entries == expected["smallest_labelling"]
    model = ByDefinition(graph)
    sets = [model.gains(*hop, model.residual) for hop in model.hops]  # each costs one entry
    covers = (group for size in (1, 2, 3) for group in combinations(sets, size))
    cheapest = next(group for group in covers if set().union(*group) == model.residual)
    assert len(cheapest) == expected["cheapest_set_cover_weight"]


def test_a_density_can_rise():
    _, built, expected = load("density_rises")
    first, second = built.rounds()[:2]
    assert first["hop"] == expected["first_hop"]
    for each, when in (first, "density_before"), (second, "density_after"):
        watched = {"hop": expected["watched_hop"], "density": expected[when]}
        assert watched in each["candidates_above_1"]


@pytest.mark.parametrize("greedy", ["rescan", "lazy"])
def test_heap_and_rescan_can_differ(greedy):
    graph, _, expected = load("lazy_differs")
    built = TracedBuild(graph, rescan=greedy == "rescan")
    hops = [each["hop"] for each in built.rounds()]
    assert {"label_entries": built.entries, "hops": hops} == expected[greedy]


def test_the_literal_reading_stores_more_than_the_pairs_it_covers():
    graph, built, expected = load("literal_reading")
    assert expected == {
        "residual_size": len(built.residual),
        "label_entries_literal": ByDefinition(graph).literal_entries(),
        "label_entries": built.entries,
    }


def test_the_contour_can_be_the_smaller():
    graph, built, expected = load("contour_smaller")
    first, second = expected["chains"]
    chains = Adjacency(np.cumsum([0, len(first), len(second)]), np.array(first + second) - 1)
    assert [built.names(pair) for pair in contour(dag_of(graph), chains)] == expected["contour"]
    assert built.residual == expected["residual_pairs"]


def test_the_deepest_parent_is_not_the_best():
    graph, built, expected = load("deepest_parent")
    assert built.parent["8"] == expected["parent_of_8"]
    assert len(built.residual) == expected["residual_size"]
    four, seven = (len(nx.ancestors(graph.to_networkx(), node)) for node in (4, 7))
    assert len(built.residual) + four - seven == expected["residual_size_with_parent_7"]
