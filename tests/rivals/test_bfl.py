from collections import Counter
from itertools import product

import numpy as np
import pytest

from reachlib import Graph, build_index
from reachlib.algorithms.rivals import bfl
from reachlib.core.errors import OptionError
from reachlib.core.kernel import compiled
from reachlib.core.oracle import LAST_STAMP, new_scratch
from reachlib.core.trace import Trace
from tests.support import (
    assert_exact,
    assert_same,
    closure_matrix,
    dag_of,
    graph_from,
    long_path,
    random_graph,
    spec,
    star,
)

FIG1 = graph_from(spec("reduction")["fig1"]["graph"]["value"])
TOY = spec("reduction")["fig1"]["bfl_toy"]["value"]


def toy_labels(label_nodes=bfl.label_nodes):
    run_bits = np.tile(np.arange(8, dtype=np.int32), (2, 1))
    return label_nodes(dag_of(FIG1), bfl.empty_records(15), run_bits, 2)


def outcome(labels, source, target):
    trace = Trace()
    answer = bfl.reaches(labels, new_scratch(15), source, target, trace)
    first = trace.events[0]
    if first.kind == "undecided":
        return "yes_by_search" if answer else "no_by_search"
    assert answer == (first.kind == "yes")
    if answer or first.earlier:
        return f"{first.kind}_by_interval"
    return "no_by_out_set" if first.out_lacks else "no_by_in_set"


def test_the_eight_bit_labels_of_figure_1():
    for name, record in zip(FIG1.nodes, toy_labels().record.tolist(), strict=True):
        expected = TOY["labels"][name]
        assert record[:2] == expected["interval"]
        assert (record[bfl.OUT], record[bfl.IN]) == (expected["out_set"], expected["in_set"])


def test_every_rule_decides_the_expected_pairs():
    labels = toy_labels()
    found = Counter(outcome(labels, *pair) for pair in product(range(15), repeat=2))
    assert found == {name: case["pairs"] for name, case in TOY["outcomes"].items()}


def test_traced_and_compiled_labels_agree():
    assert_same(toy_labels(), toy_labels(compiled(bfl.label_nodes)))


@pytest.mark.parametrize("options", [{}, {"bits": 1}, {"bits": 70, "groups": 3, "seed": 9}])
def test_answers_are_exact_whatever_the_options(options):
    for seed in range(40):
        assert_exact(random_graph(seed, 90, cycles=seed % 4 == 0), "bfl", **options)


def test_the_interpreted_search_is_exact_from_both_ends_and_when_stamps_run_out():
    directions = set()
    for seed in range(3, 15):
        graph = random_graph(seed, 45)
        labels, scratch = bfl.build(dag_of(graph), bits=1).labels, new_scratch(graph.num_nodes)
        scratch.clock[0] = LAST_STAMP - 5
        trace = Trace()
        for (source, target), expected in np.ndenumerate(closure_matrix(graph)):
            assert bfl.reaches(labels, scratch, source, target, trace) == expected
        directions |= {event.forward for event in trace.of("follow")}
    assert directions == {True, False}


def test_a_query_from_a_hub_does_not_scan_it():
    leaves = range(300)
    graph = Graph.from_edges([(top, leaf) for top in ("first", "hub") for leaf in leaves])
    labels, trace = bfl.build(dag_of(graph)).labels, Trace()
    ids = graph.nodes.index("hub"), graph.nodes.index(299)
    assert bfl.reaches(labels, new_scratch(302), *ids, trace)
    assert len(trace.of("follow")) <= 2


@pytest.mark.parametrize("shape", [long_path, star])
def test_a_million_nodes(shape):
    index = build_index(shape(10**6), "bfl")
    assert index.reaches_ids([0, 999_999], [999_999, 0]).tolist() == [True, False]


@pytest.mark.parametrize(
    "option", [{"bits": 0}, {"bits": 193}, {"bits": "8"}, {"groups": 0.5}, {"seed": -1}]
)
def test_bad_options_are_named(option):
    with pytest.raises(OptionError, match=next(iter(option))):
        build_index(FIG1, "bfl", **option)
