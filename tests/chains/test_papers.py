"""The figures and counterexamples of both papers."""

import pytest

from reachlib.algorithms.chains.covers import cover_2008, cover_2009, make_minimum
from reachlib.algorithms.chains.index import chain_forest, intervals_of, label
from reachlib.algorithms.chains.links import chain_count
from reachlib.algorithms.chains.network import UPPER_PARENT
from reachlib.algorithms.chains.tree import best_ordinary_tree, hang_chains, leaves_of
from reachlib.core.adjacency import NONE
from reachlib.core.errors import OptionError
from tests.chains.helpers import Run, assert_cover, cases, chains_of

OF_2008, OF_2009 = cases("chains"), cases("general-tree")


def recorded_runs(all_cases):
    return [
        pytest.param(case, kind, id=f"{name}-{kind}")
        for name, case in all_cases.items()
        for kind in ["pinned", "default", "settled"]
        if kind in case["derived"]
    ]


def checked_run(method, case, kind):
    expected = case["derived"][kind]
    by_default = kind == "default" or case["derived"].get("default_matchings_give_this")
    run = Run(method, case, () if by_default else expected["matchings"])
    assert run.rows() == (case["derived"].get("levels") or case["printed"]["levels"])
    assert run.matchings() == expected["matchings"]
    assert run.virtual_parents() == expected["virtual_parents"]
    assert run.chains() == expected["chains"]
    assert chain_count(run.links) == expected["chain_count"]
    return run, expected["resolution"]


def assert_finishes(run, derived):
    antichain = make_minimum(run.dag, run.levels, run.links)
    assert_cover(run.graph, run.links)
    assert chain_count(run.links) == antichain.sum() == derived["width"]
    if "finished" in derived:
        assert run.names(antichain.nonzero()[0]) == derived["finished"]["antichain"]


def sequences(run, forest):
    intervals = intervals_of(forest)
    labels = label(run.dag, run.levels, intervals)
    return intervals, [labels.starts[first:last].tolist() for _, first, last in labels.nodes]


@pytest.mark.parametrize(("case", "kind"), recorded_runs(OF_2008))
def test_2008_step_by_step(case, kind):
    run, expected = checked_run(cover_2008, case, kind)
    steps = []
    for event in run.trace.of("resolve", "take", "direct", "shift", "cut"):
        if event.kind == "resolve":
            steps.append({"parent": run.name[event.parent], "virtual": run.name[event.virtual]})
            taken = []
        elif event.kind == "take":
            taken.append(run.names([event.upper, event.lower]))
        else:
            steps[-1]["action"] = event.kind
            if event.kind == "shift":
                steps[-1]["new_links"] = [run.names([event.parent, event.released]), *taken]
    assert steps == expected
    assert_finishes(run, case["derived"])


@pytest.mark.parametrize(("case", "kind"), recorded_runs(OF_2009))
def test_2009_step_by_step(case, kind):
    run, expected = checked_run(cover_2009, case, kind)
    steps = []
    for event in run.trace.of("transit", "network", "paths", "flipped"):
        if event.kind == "network":
            network = event.network
        elif event.kind == "paths":
            following = event.following
        elif event.kind == "transit":
            steps.append((run.name[event.virtual], "transit", None))
        else:
            path = [event.start]
            while following[path[-1]] != NONE:
                path.append(following[path[-1]])
            part = "upper path" if network.role[path[1]] == UPPER_PARENT else "lower path"
            steps.append((run.name[event.virtual], part, run.names(network.node[s] for s in path)))
    assert steps == [(step["virtual"], step["action"], step.get("path")) for step in expected]
    assert_finishes(run, case["derived"])


@pytest.mark.parametrize("name", ["chen2008-fig1a", "chen2008-fig3a"])
def test_labels_of_virtual_nodes_and_index_sequences(name):
    expected = OF_2008[name]["derived"]["pinned"]
    run = Run(cover_2008, OF_2008[name], expected["matchings"])
    for event in run.trace.of("label"):
        entries = [
            [[position, run.name[node], run.names(parents)] for position, node, parents in entry]
            for entry in event.entries
        ]
        assert entries == [
            each["positions"] for each in expected["labels"][run.name[event.virtual]]
        ]
    chains = enumerate(chains_of(run.links), 1)
    index = {v: [number, place] for number, chain in chains for place, v in enumerate(chain, 1)}
    intervals, starts = sequences(run, chain_forest(run.links))
    for node, node_name in enumerate(run.graph.nodes):
        assert index[node] == expected["index"][node_name]
        found = [index[intervals.preorder[start]] for start in starts[node]]
        assert found == expected["index_sequences"][node_name]


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("chen2009-fig1a", "finished"),
        ("chen2009-fig3a", "with_printed_paths"),
        ("chen2009-fig4a", "default"),
    ],
)
def test_trees_and_interval_sequences(name, kind):
    printed, expected = OF_2009[name]["printed"], OF_2009[name]["derived"][kind]
    pins = printed.get("matchings", ()), printed.get("disjoint_paths", ())
    run = Run(cover_2009, OF_2009[name], *pins)
    make_minimum(run.dag, run.levels, run.links)
    assert run.chains() == expected["chains"]
    tree = hang_chains(run.dag, run.levels, run.links)
    assert run.names(leaves_of(tree)) == expected["leaves"]
    intervals, starts = sequences(run, tree)
    for node, node_name in enumerate(run.graph.nodes):
        parent = None if tree.parent[node] == NONE else run.name[tree.parent[node]]
        assert parent == expected["tree_parent"][node_name]
        assert [intervals.number[node], intervals.end[node]] == expected["intervals"][node_name]
        found = [[start, intervals.end[intervals.preorder[start]]] for start in starts[node]]
        assert found == expected["interval_sequences"][node_name]


def test_no_ordinary_tree_of_fig_1_has_three_leaves():
    run = Run(cover_2009, OF_2009["chen2009-fig1a"])
    assert len(leaves_of(best_ordinary_tree(run.dag, run.levels))) == 4
    assert len(leaves_of(hang_chains(run.dag, run.levels, run.links))) == 4


def test_one_matching_turns_five_chains_into_six_by_2008_but_not_by_2009():
    case, pins = OF_2009["chen2009-fig3a"], [[["d", "i'"], ["g", "a′"]]]
    assert chain_count(Run(cover_2008, case).links) == 5
    assert chain_count(Run(cover_2008, case, pins).links) == 6
    assert chain_count(Run(cover_2009, case, pins).links) == 5


@pytest.mark.parametrize(
    ("pairs", "paths", "message"),
    [
        ([["d", "z"]], [], "no such node"),
        ([["d", "i"]], [], "level just below"),
        ([["b", "f"]], [], "no such edge"),
        ([["d", "e"], ["g", "e"]], [], "another pinned pair"),
        ([["d", "i'"], ["g", "a'"]], [["i'", "d"]], "not a path"),
        ([["d", "i'"], ["g", "a'"]], [["i'", "d", "e"], ["a'", "g", "e"]], "not disjoint"),
    ],
)
def test_bad_pins_are_refused(pairs, paths, message):
    with pytest.raises(OptionError, match=message):
        Run(cover_2009, OF_2009["chen2009-fig3a"], [pairs], paths)


def test_pins_must_fit_a_maximum_matching():
    case = {"nodes": "abcd", "arcs": [("a", "c"), ("a", "d"), ("b", "c")]}
    with pytest.raises(OptionError, match="No maximum matching of level 1"):
        Run(cover_2008, case, [[["a", "c"]]])
