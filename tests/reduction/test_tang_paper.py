"""The worked examples and the errata of Tang et al. 2020, read off the kernels' traces."""

from functools import partial

import networkx as nx
import numpy as np
import pytest

from reachlib.algorithms.reduction import by_oracle
from reachlib.algorithms.reduction.halves import rank_nodes, sort_halves, split_nodes
from reachlib.algorithms.rivals import bfl
from reachlib.api.reduction import reduce_graph
from reachlib.core.kernel import always_compiled, compiled
from reachlib.core.oracle import new_scratch
from reachlib.core.trace import Trace
from tests.support import assert_same, dag_of, graph_from, random_graph, spec

PAPER = spec("reduction")["fig1"]
PRINTED = {name: fact["value"] for name, fact in PAPER["printed"].items()}
COUNTEREXAMPLES = spec("reduction")["counterexamples"]
FIG1 = graph_from(PAPER["graph"]["value"])
METHODS = ["TR-B", "TR-O", "TR-O+"]


def edge_tests(graph, method, as_printed=False):
    """What the interpreted kernel does to each edge, in the form of the recorded traces."""
    dag, name, trace = dag_of(graph), graph.nodes, Trace()
    context = bfl.reaches, bfl.build(dag).labels, new_scratch(len(name)), by_oracle.new_ledger(dag)
    halves = split_nodes(dag)
    sweep = partial(by_oracle.sweep_halves, *context, halves, as_printed=as_printed, trace=trace)
    if method == "TR-B":
        by_oracle.ask_every_sibling(*context, dag, trace)
    else:
        sweep(sort_halves(halves) if method == "TR-O+" else np.arange(len(name)))
    tests = []
    for event in trace:
        if event.kind == "test":
            ends = [name[event.test.tail], name[event.test.head]]
            tests.append({"arc": ends, "side": "out" if event.test.outgoing else "in", "calls": []})
        elif event.kind == "call":
            tests[-1]["calls"].append([name[event.source], name[event.target], event.answer])
        elif event.kind == "verdict":
            tests[-1]["redundant"] = event.redundant
    return tests


def marked(tests):
    return sorted(test["arc"] for test in tests if test["redundant"])


def calls(tests):
    return sum(len(test["calls"]) for test in tests)


@pytest.mark.parametrize(("method", "count"), [("TR-B", 46), ("TR-O", 21), ("TR-O+", 8)])
def test_figure_1_call_by_call(method, count):
    assert edge_tests(FIG1, method) == PAPER["traces"]["value"][method]
    reduction = reduce_graph(FIG1, method.lower())
    assert (reduction.calls, reduction.edges, reduction.redundant) == (count, 28, 8)


def test_the_printed_order_of_halves_and_the_printed_queue():
    turns = sort_halves(split_nodes(dag_of(FIG1)))
    assert [FIG1.nodes[half % 15] + "-+"[half // 15] for half in turns] == PRINTED["half_order"]
    assert [test["arc"] for test in edge_tests(FIG1, "TR-O+")] == PRINTED["queue"]


def test_the_printed_rank_test_leaves_redundant_edges():
    tests = edge_tests(FIG1, "TR-O+", as_printed=True)
    missed = [edge for edge in PAPER["redundant_arcs"]["value"] if edge not in marked(tests)]
    assert (calls(tests), missed) == (6, [["a", "d"], ["a", "i"]])
    smallest = graph_from(COUNTEREXAMPLES["wrong_rank_test"]["graph"])
    assert marked(edge_tests(smallest, "TR-O+", as_printed=True)) == []
    assert marked(edge_tests(smallest, "TR-O+")) == [["u", "v"]]


def test_tr_o_plus_can_make_more_calls_than_tr_o():
    graph = graph_from(COUNTEREXAMPLES["plus_is_not_always_cheaper"]["graph"])
    assert [reduce_graph(graph, method).calls for method in ("tr-o", "tr-o+")] == [3, 4]


@pytest.mark.parametrize("method", METHODS)
def test_traced_and_compiled_runs_agree(method):
    for graph in map(random_graph, range(30)):
        tests = edge_tests(graph, method)
        with always_compiled():
            reduction = reduce_graph(graph, method.lower())
        removed = set(graph.edges()) - set(reduction.graph.edges())
        assert (marked(tests), calls(tests)) == (sorted(map(list, removed)), reduction.calls)


def test_ranks_take_the_first_ready_node():
    for seed, most_nodes in enumerate([30] * 20 + [3000] * 4):
        graph = random_graph(seed, most_nodes)
        dag = dag_of(graph)
        expected = list(nx.lexicographical_topological_sort(graph.to_networkx()))
        assert rank_nodes(dag).tolist() == expected
        assert_same(split_nodes(dag), compiled(split_nodes)(dag))


def test_the_bound_behind_the_call_limit_is_a_lower_bound():
    for graph in map(random_graph, range(40)):
        bound = by_oracle.unavoidable_calls(dag_of(graph), rank_nodes(dag_of(graph)))
        assert bound <= min(reduce_graph(graph, method).calls for method in ("tr-b", "tr-o"))
