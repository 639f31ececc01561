"""Each rule that the page calls wrong is run on the graph that it draws, and fails as drawn."""

from itertools import chain, combinations, permutations

import networkx as nx
import pytest

from reachlib.algorithms.chains.covers import cover_2008, cover_2009
from reachlib.algorithms.chains.printed import cover_as_printed
from reachlib.algorithms.rdd.printed import build_level_as_printed
from reachlib.core.adjacency import NONE
from reachlib.ui.papers.counterexample import steps_of
from reachlib.ui.papers.review import reviews
from tests.chains.helpers import Run, chains_of, width_by_networkx
from tests.papers import as_printed
from tests.rdd.test_figures import run as decompose
from tests.rdd.test_figures import wrongly_answered
from tests.reduction.test_tang_paper import edge_tests, marked
from tests.support import random_graph

DRAWINGS = {
    (int(review.name[-4:]), finding.place): finding.drawing
    for review in reviews()
    for findings in review.findings.values()
    for finding in findings
    if finding.drawing
}


class Drawn:
    def __init__(self, year, place):
        drawing = DRAWINGS[year, place]
        self.loaded, self.node = drawing.load(), drawing.node
        self.graph = self.loaded.to_networkx()
        self.case = {"nodes": list(self.loaded.nodes), "arcs": self.loaded.edges()}
        self.red, self.blue = set(steps_of(drawing.red)), set(steps_of(drawing.blue))
        self.red_paths = [path.split() for path in drawing.red.split(";")]


def links_of(run):
    return {tuple(run.names(pair)) for pair in enumerate(run.links.below) if pair[1] != NONE}


def pinned(pairs):
    return [[pair.split("-") for pair in pairs.split()]]


def test_whatever_is_called_disproved_is_drawn():
    for review in reviews():
        assert review.contributes
        assert all(finding.drawing for finding in review.findings.get("disproved", []))
    for drawing in DRAWINGS.values():
        assert "no" in {role for role, _ in drawing.picture().edges.values()}


def test_the_fallback_of_2008_makes_a_false_link():
    drawn = Drawn(2008, "Resolving virtual nodes, rule 2(ii)")
    pins = pinned("c-f d-g b-e' a-d'")
    run = Run(cover_as_printed, drawn.case, pins)
    assert links_of(run) == drawn.red | drawn.blue
    assert {link for link in links_of(run) if not nx.has_path(drawn.graph, *link)} == drawn.red
    assert run.trace.last("direct").is_false
    repaired = Run(cover_2008, drawn.case, pins)
    assert all(nx.has_path(drawn.graph, *link) for link in links_of(repaired))


def test_the_printed_run_of_2008_reports_just_its_false_links():
    for graph in map(random_graph, range(150)):
        arcs = [(str(tail), str(head)) for tail, head in graph.edges()]
        run = Run(cover_as_printed, {"nodes": list(map(str, graph.nodes)), "arcs": arcs})
        assert sorted(chain(*chains_of(run.links))) == list(range(graph.num_nodes))
        reference, links = graph.to_networkx(), [(int(u), int(v)) for u, v in links_of(run)]
        false = {link for link in links if not nx.has_path(reference, *link)}
        assert set(run.trace.last("resolved").false_links) == false
        assert {(e.parent, e.base) for e in run.trace.of("direct") if e.is_false} == false


@pytest.mark.parametrize(
    ("year", "place", "counts", "width"),
    [
        (2008, "Proposition 1", {3, 4}, 3),
        (2009, "Proposition 1", {2, 3}, 2),
        (2009, "Proposition 1, whatever the ties", {4, 5}, 3),
        (2009, "Definition 4", {3}, 2),
    ],
)
def test_the_printed_definitions_miss_the_minimum(year, place, counts, width):
    drawn = Drawn(year, place)
    rule = {2008: as_printed.definition_4_of_2008, 2009: as_printed.definitions_3_and_4_of_2009}
    assert as_printed.promised_counts(drawn.graph, rule[year]) == counts
    assert drawn.blue in as_printed.every_first_phase(drawn.graph, rule[year])
    assert len(drawn.graph) - len(drawn.blue) > width == width_by_networkx(drawn.loaded)
    assert drawn.red <= set(drawn.graph.edges)
    missed = {path[0]: path[-1] for path in drawn.red_paths}
    kept = [(u, v) for u, v in drawn.blue if u not in missed and v not in missed.values()]
    assert len(drawn.graph) - len(kept) - len(missed) == width


def test_inheritance_mends_definition_4_of_2009_but_not_its_proposition_1():
    rule = as_printed.with_inheritance
    assert as_printed.promised_counts(Drawn(2009, "Definition 4").graph, rule) == {2}
    drawn = Drawn(2009, "Proposition 1, whatever the ties")
    assert as_printed.promised_counts(drawn.graph, rule) == {4, 5}
    assert links_of(Run(cover_2009, drawn.case)) == drawn.blue


def test_resolving_as_in_2008_can_add_a_chain():
    drawn = Drawn(2008, "The proof of Proposition 1")
    run = Run(cover_as_printed, drawn.case, pinned("d-i' g-a'"))
    assert (sum(map(len, run.matchings())), len(links_of(run))) == (5, 4)
    assert links_of(run) == drawn.blue
    assert drawn.red == {("g", "e")}


def test_definition_3_of_2009_can_be_read_as_marking_a_false_link():
    drawn = Drawn(2009, "Definition 3")
    [(upper, free)] = drawn.red
    phases = as_printed.every_first_phase(drawn.graph, as_printed.definitions_3_and_4_of_2009)
    assert drawn.blue | {(upper, free + "'")} in phases
    assert as_printed.marked_by_definition_3_of_2009(drawn.graph, dict(drawn.blue), upper, free)
    assert not nx.has_path(drawn.graph, upper, free)


def test_neither_bound_of_2020_is_always_the_smaller():
    degrees = as_printed.degrees_in_the_bounds_of_2020
    assert degrees(nx.DiGraph(combinations(range(20), 2))) == (1, 19)
    assert degrees(Drawn(2020, "The remark on Table 3").graph) == (1, 3)
    assert degrees(nx.DiGraph((0, leaf) for leaf in range(1, 6))) == (5, 1)


def test_the_subscript_in_our_copy_of_2020_keeps_a_redundant_edge():
    drawn = Drawn(2020, "Algorithm 3 (TR-O+), in our copy")
    assert marked(edge_tests(drawn.loaded, "TR-O+", as_printed=True)) == []
    assert set(drawn.graph.edges) - set(nx.transitive_reduction(drawn.graph).edges) == drawn.red


def test_the_range_rule_of_2022_denies_the_drawn_path():
    drawn = Drawn(2022, "Section 4.2 and Definition 3")
    [path] = drawn.red_paths
    oracle, _ = decompose(drawn.case, False, build_level_as_printed)
    assert nx.is_path(drawn.graph, path)
    assert wrongly_answered(drawn.case, oracle) == [[path[0], path[-1]]]


def test_the_levels_of_2022_are_not_bounded_by_the_square_root():
    drawn = Drawn(2022, "Sections 1 and 7")
    _, levels = decompose(drawn.case)
    assert len(levels) == len(drawn.graph) - 1
    assert set(map(tuple, levels[0]["cross_arcs"])) == drawn.red


def test_lemma_1_of_2022_fails_on_the_drawn_path():
    drawn = Drawn(2022, "Lemma 1")
    [path], level = drawn.red_paths, decompose(drawn.case)[1][0]
    assert nx.is_path(drawn.graph, path) and not level["forward_arcs"]
    assert level["anchors"][path[0]][0] == drawn.node not in path


def test_lemma_2_of_2022_holds_without_forward_edges():
    checked = 0
    for graph in (random_graph(seed, 12) for seed in range(100)):
        if not graph.num_edges:
            continue
        level = decompose({"nodes": graph.nodes, "arcs": graph.edges()})[1][0]
        tree = nx.DiGraph(level["tree_children"])
        tree.add_nodes_from(graph.nodes)
        kept = nx.compose(tree, nx.DiGraph(level["cross_arcs"]))
        for u, v in permutations(graph.nodes, 2):
            if not nx.has_path(tree, u, v):
                for path in nx.all_simple_paths(kept, u, v):
                    assert level["anchors"][v][1] in path
                    checked += 1
    assert checked > 100


def test_a_critical_node_of_2022_can_end_a_cross_edge():
    drawn = Drawn(2022, "The proof of Proposition 3")
    [edge], level = drawn.red, decompose(drawn.case)[1][0]
    assert list(edge) in level["cross_arcs"]
    assert level["critical_nodes"] == [drawn.node] == [edge[1]]


@pytest.mark.parametrize("one_array", [False, True])
def test_the_listing_of_mdfs_leaves_a_cross_edge_that_the_text_removes(one_array):
    drawn = Drawn(2022, "Algorithm 3 (mDFS)")
    tree = as_printed.algorithm_3_of_2022(drawn.graph, "r", one_array)
    assert (tree, set(drawn.graph.edges) - tree) == (drawn.blue, drawn.red)
    assert decompose(drawn.case)[1][0]["cross_arcs"] == []
