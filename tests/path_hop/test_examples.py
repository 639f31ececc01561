"""The two worked examples, value by value."""

import numpy as np
import pytest

from reachlib import build_index
from reachlib.algorithms.path_hop.contour import contour
from reachlib.algorithms.rivals import two_hop
from reachlib.algorithms.rivals.tree_cover import index as tree_cover
from reachlib.api.cover import chain_cover
from reachlib.core.adjacency import NONE, group_by_tail
from reachlib.core.trace import Trace
from tests.path_hop.by_definition import greedy_two_hop_entries
from tests.path_hop.traced import TracedBuild, without_empty
from tests.support import dag_of, graph_from, spec


@pytest.fixture(params=spec("path-hop")["examples"], ids=lambda case: case["id"])
def case(request):
    return request.param


@pytest.fixture
def graph(case):
    return graph_from(case)


@pytest.fixture
def expected(case):
    return {key: entry["value"] for key, entry in case["expected"].items()}


def test_tree_and_intervals(graph, expected):
    built = TracedBuild(graph)
    assert built.by_name(built.trace.last("parent").ancestors) == expected["ancestor_count"]
    assert built.parent == expected["parent"]
    intervals = map(list, zip(built.tree.low, built.tree.post, strict=True))
    assert built.by_name(intervals) == expected["interval"]


def test_residual_closure(graph, expected):
    built = TracedBuild(graph)
    assert built.residual == expected["residual_pairs"]
    assert built.trace.last("parent").pairs == len(built.residual)
    pred = {str(built.name[e.node]): sorted(built.names(e.pred)) for e in built.trace.of("pred")}
    assert without_empty(pred) == expected["Pred"]
    assert built.label(tree_cover.build(dag_of(graph)).labels.tops) == expected["Succ"]


def test_rounds(graph, expected):
    assert TracedBuild(graph).rounds() == expected["rounds"]
    by_heap = TracedBuild(graph, rescan=False).rounds()
    assert [each["hop"] for each in by_heap] == [each["hop"] for each in expected["rounds"]]


def test_labels(graph, expected):
    built = TracedBuild(graph)
    assert built.leftovers == expected["leftover_pairs"]
    assert built.removed == expected["removed_from_Lin"]
    assert (built.lout, built.lin) == (expected["Lout"], expected["Lin"])
    back = built.by_name(up != NONE and built.name[up] for up in built.oracle.labels.back)
    assert without_empty(back) == expected["back_pointer"]


def test_sizes(graph, expected):
    def stored(**options):
        return build_index(graph, "path-hop", **options).entries - 3 * graph.num_nodes

    assert build_index(graph, "path-hop").entries == expected["index_size"]
    assert stored() == expected["label_entries"]
    assert stored(variant=1) == expected["label_entries_variant_1"]
    assert stored(longest_hop=0) == expected["label_entries_single_node_hops_only"]
    assert build_index(graph, "tree-cover").entries == expected["tree_cover_size"]
    assert greedy_two_hop_entries(graph) == expected["greedy_two_hop_entries"]


@pytest.mark.parametrize("method", ["path-hop", "tree-cover", "two-hop"])
def test_who_reaches_whom(graph, expected, method):
    index = build_index(graph, method)
    found = {
        str(u): [v for v in graph.nodes if v != u and index.reaches(u, v)] for u in graph.nodes
    }
    assert without_empty(found) == expected["reaches"]
    assert sum(map(len, found.values())) == expected["reachable_pairs"]


def test_queries_and_their_witnesses(graph, expected):
    built = TracedBuild(graph)
    for query in expected["queries"]:
        source, target = query["u"], query["v"]
        answer, trace = built.query(source, target)
        assert answer == query["answer"]
        last = trace.of("target_test", "entry_test")[-1]
        if query["decided_by"] == "tree interval":
            assert last.kind == "target_test" and built.numbered([last.top]) == [source]
            continue
        assert [source, *built.lout.get(str(source), [])] == query["Out"]
        visited = built.names(event.node for event in trace.of("visit"))
        tried = [target, *built.numbered(event.bottom for event in trace.of("entry_test"))]
        if answer:  # the query stops at its first witness
            assert visited == query["visited"][: len(visited)]
            assert tried == query["In"][: len(tried)]
            assert [*built.numbered([last.top]), tried[-1]] == query["witness"]
        else:
            assert (visited, tried) == (query["visited"], query["In"])


def test_contour(graph, expected):
    chains = expected["chains"]
    chain_of = np.repeat(np.arange(len(chains), dtype=np.int32), [len(each) for each in chains])
    members = np.array([graph.nodes.index(node) for each in chains for node in each], np.int32)
    corners = contour(dag_of(graph), group_by_tail(len(chains), chain_of, members))
    assert sorted([graph.nodes[u], graph.nodes[v]] for u, v in corners) == expected["contour"]
    assert len(chain_cover(graph).chains) == expected["minimum_chain_count"]


def test_pruned_landmarks(graph, expected):
    trace, name = Trace(), graph.nodes
    oracle = two_hop.construct(dag_of(graph), trace=trace)
    labels = {two_hop.OUT: {}, two_hop.IN: {}}
    for event in trace.of("landmark"):
        for node in event.stored_by:
            labels[event.side].setdefault(str(name[node]), []).append(name[event.landmark])
    assert expected["pruned_landmark"] == {
        "order": [name[event.landmark] for event in trace.of("landmark")[::2]],
        "Lout": {node: sorted(label) for node, label in labels[two_hop.OUT].items()},
        "Lin": {node: sorted(label) for node, label in labels[two_hop.IN].items()},
        "entries": oracle.entries,
    }


def test_figure_1_has_the_printed_values():
    case = spec("path-hop")["examples"][0]
    printed = {key: entry["value"] for key, entry in case["expected"].items()}
    built = TracedBuild(graph_from(case))
    assert len(built.residual) == printed["residual_size"]
    assert len(printed["contour"]) == printed["contour_size"]
    assert all(built.parent[str(v)] == u for u, v in printed["tree_arcs_added_to_chains"])
    reordered = TracedBuild(graph_from({**case, "nodes": case["nodes"][::-1]}))
    assert reordered.residual == printed["residual_pairs_if_parent_of_6_is_3"]
