"""Figs. 2 and 14 of Chen, Chen and Zhang 2022, and the counterexamples to its text."""

from itertools import pairwise, product

import networkx as nx
import pytest

from reachlib import ReachlibError, build_index
from reachlib.algorithms.rdd.index import decompose
from reachlib.algorithms.rdd.level import build_level
from reachlib.algorithms.rdd.printed import build_level_as_printed
from reachlib.algorithms.rdd.query import IN_ANCHOR, OUT_ANCHOR, anchor_sequence
from reachlib.api.index import oracle_of
from reachlib.api.samples import samples
from reachlib.core.oracle import new_scratch
from reachlib.core.trace import Trace
from reachlib.lessons.kit.lesson import edge_list
from tests.support import assert_same, dag_of, graph_from, spec

FIG2, FIG14, CASES = (spec("rdd")[part] for part in ("fig2", "fig14", "counterexamples"))


def describe(dag, names, level, trace):
    """A level in the words of the expected values."""

    def edges(kind):
        return sorted([names[event.tail], names[event.head]] for event in trace.of(kind))

    parent = {event.head: event.tail for event in trace.of("tree_edge", "move")}
    children = {}
    for node in level.intervals.preorder:
        if node in parent:
            children.setdefault(names[parent[node]], []).append(names[node])
    own, name = trace.last("own_ranges"), [*names, None]
    return {
        "graph": {"nodes": names, "arcs": [[names[u], names[v]] for u, v in edge_list(dag)]},
        "roots": [names[event.node] for event in trace.of("root")],
        "tree_children": children,
        "intervals": {names[e.node]: [e.number, e.end] for e in trace.of("interval")},
        "forward_arcs": edges("forward_edge"),
        "cross_arcs": edges("cross_edge"),
        "start_nodes": sorted({tail for tail, _ in edges("cross_edge")}),
        "end_nodes": sorted({head for _, head in edges("cross_edge")}),
        "critical_nodes": [names[e.node] for e in trace.of("critical") if e.is_critical],
        "own_range": {names[v]: [own.low[v], own.high[v]] for v in range(len(names))},
        "subtree_range": {names[e.node]: [e.low, e.high] for e in trace.of("range")},
        "anchors": {
            names[v]: [name[level.out_anchor[v]], name[level.in_anchor[v]]]
            for v in range(len(names))
        },
        "critical_tree_arcs": edges("contract"),
        "moves": [[names[e.head], names[e.old_parent], names[e.tail]] for e in trace.of("move")],
    }


def run(case, deepen=True, build=build_level):
    """The oracle and a description of each level."""
    graph, levels = graph_from(case), []
    names = [graph.nodes]

    def next_level(dag):
        trace = Trace()
        level = build(dag, deepen, trace)
        levels.append(describe(dag, names[-1], level, trace))
        names.append([names[-1][node] for node in level.kept])
        return level

    return decompose(dag_of(graph), next_level, "all"), levels


def assert_matches(level, expected):
    for key, value in expected.items():
        assert level[key] == (sorted(value) if key.endswith("_arcs") else value), key


def wrongly_answered(case, oracle):
    reference, nodes = graph_from(case).to_networkx(), case["nodes"]
    return [
        [nodes[u], nodes[v]]
        for u, v in product(range(len(nodes)), repeat=2)
        if oracle.reaches(oracle.labels, new_scratch(0), u, v)
        != nx.has_path(reference, nodes[u], nodes[v])
    ]


@pytest.mark.parametrize("deepen", [False, True])
def test_fig2_levels(deepen):
    _, levels = run(FIG2["graph"]["value"], deepen)
    for level, expected in zip(levels, FIG2["levels"]["value"], strict=True):
        assert_matches(level, expected)


def test_fig2_sequences_and_filter():
    oracle, levels = run(FIG2["graph"]["value"])
    name_at = [name for level in levels for name in level["graph"]["nodes"]]
    for node, name in enumerate(levels[0]["graph"]["nodes"]):
        for key, column in ("A_sequences", OUT_ANCHOR), ("B_sequences", IN_ANCHOR):
            sequence = anchor_sequence(oracle.labels, node, column)
            assert [name_at[row] for row in sequence] == FIG2[key]["value"][name]
        assert oracle.labels.finish[node].tolist() == FIG2["filter_numbers"]["value"][name]


@pytest.mark.parametrize(
    "expected", FIG2["queries"]["value"], ids=lambda case: "".join(case["query"])
)
def test_fig2_queries(expected):
    oracle, levels = run(FIG2["graph"]["value"])
    name_at = [name for level in levels for name in level["graph"]["nodes"]]
    trace = Trace()
    answer = oracle.reaches(
        oracle.labels, new_scratch(0), *map(name_at.index, expected["query"]), trace
    )
    steps = [[i, name_at[e.x], name_at[e.y], e.is_under] for i, e in enumerate(trace.of("test"))]
    assert (answer, steps) == (expected["answer"], expected["steps"])
    assert trace.last("filter").rises == expected["rejected_by_filter"]


@pytest.mark.parametrize("forest", ["dfs", "mdfs"])
def test_fig14(forest):
    _, levels = run(FIG14["graph"]["value"], forest == "mdfs")
    assert_matches(levels[0], FIG14[forest]["value"])


@pytest.mark.parametrize("name", ["range_not_widened_dfs", "range_not_widened_mdfs"])
def test_the_printed_range_rule_is_wrong_and_ours_is_right(name):
    case = CASES[name]
    deepen = case["tree"] == "mdfs"
    printed, _ = run(case["graph"], deepen, build_level_as_printed)
    assert wrongly_answered(case["graph"], printed) == case["reachable_but_answered_false"]
    oracle, levels = run(case["graph"], deepen)
    assert levels[0]["anchors"] == case["correct_anchors_level0"]
    assert wrongly_answered(case["graph"], oracle) == []


def test_the_printed_rule_is_no_option():
    with pytest.raises(ReachlibError, match="its options are forest, depth"):
        build_index(graph_from(FIG2["graph"]["value"]), "rdd", rule="printed")


def test_an_end_node_is_its_own_in_anchor():
    case = CASES["in_anchor_excludes_self"]
    oracle, levels = run(case["graph"])
    assert levels[0]["anchors"] == case["correct_anchors_level0"]
    assert wrongly_answered(case["graph"], oracle) == []


@pytest.mark.parametrize("deepen", [False, True])
def test_a_path_can_avoid_the_out_anchor_without_a_forward_edge(deepen):
    case = CASES["lemma1"]
    oracle, levels = run(case["graph"], deepen)
    assert levels[0]["forward_arcs"] == []
    assert levels[0]["anchors"][case["query"][0]][0] == case["anchor"]
    path = case["path_avoiding_anchor"]
    assert case["anchor"] not in path
    assert all(list(edge) in case["graph"]["arcs"] for edge in pairwise(path))
    assert wrongly_answered(case["graph"], oracle) == []


@pytest.mark.parametrize(
    "name", ["algorithm3_B_read_as_H", "algorithm3_B_separate", "cross_arc_to_the_right"]
)
def test_mdfs_moves(name):
    case = CASES[name]
    oracle, levels = run(case["graph"])
    assert_matches(levels[0], case["mdfs"])
    assert levels[0]["intervals"] == case.get("intervals", levels[0]["intervals"])
    assert wrongly_answered(case["graph"], oracle) == []


def test_roots_are_sources():
    _, levels = run(CASES["root_not_a_source"]["graph"])
    assert [level["roots"] for level in levels] == [["a"]]


def test_an_in_star_loses_one_node_a_level():
    case = CASES["in_star"]
    index = build_index(graph_from(case["graph"]), "rdd", depth="all")
    assert [nodes for nodes, _ in oracle_of(index).details["levels"]] == [*case["level_sizes"], 0]


@pytest.mark.parametrize(
    ("sample", "case"),
    [
        ("rdd-fig2", FIG2["graph"]["value"]),
        ("rdd-fig14", FIG14["graph"]["value"]),
        ("rdd-hidden-exit", CASES["range_not_widened_dfs"]["graph"]),
        ("rdd-hidden-exit-mdfs", CASES["range_not_widened_mdfs"]["graph"]),
        ("rdd-lemma-1", CASES["lemma1"]["graph"]),
        ("rdd-in-star", CASES["in_star"]["graph"]),
    ],
)
def test_samples_are_the_figures(sample, case):
    assert_same(dag_of(samples()[sample].load()), dag_of(graph_from(case)))
