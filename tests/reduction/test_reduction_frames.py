"""What the lesson shows and asks, checked against networkx and the library."""

import networkx as nx
import pytest

from reachlib import Graph
from reachlib.api.reduction import reduce_graph
from reachlib.api.samples import samples
from reachlib.lessons.catalog import lesson_named
from reachlib.lessons.kit.course import build_course, states
from reachlib.lessons.kit.examples import another_example
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.panels import key_of
from reachlib.lessons.kit.words import unmarked
from tests.support import graph_from, random_graph, spec

LESSON = lesson_named("reduction")
FIG1 = samples()["reduction-fig1"].load()
PRINTED = {"rank_test": "printed"}


def chapter_ends(course):
    """The panels in the last frame of each chapter."""
    pairs = zip(course["frames"], states(course["frames"]), strict=True)
    return {frame["chapter"]: state["panels"] for frame, state in pairs}


def drawn(panels, role=None):
    edges = panels["graph:graph"]["edges"]
    return {key for key, (shown, _) in edges.items() if role in (None, shown)}


def test_the_sample_is_figure_1():
    figure = graph_from(spec("reduction")["fig1"]["graph"]["value"])
    assert (FIG1.nodes, FIG1.edges()) == (figure.nodes, figure.edges())


@pytest.mark.parametrize("seed", range(1, 16))
def test_every_algorithm_ends_on_the_reduction_and_the_librarys_count(seed):
    graph = random_graph(seed, 16, cycles=seed % 3 == 0)
    subject = Subject(graph)
    expected = set(map(key_of, nx.transitive_reduction(nx.DiGraph(subject.edges)).edges))
    ends = chapter_ends(build_course(LESSON, graph))
    assert drawn(ends["Result"], "chosen") == expected
    for method in "TR-B", "TR-O", "TR-O+":
        calls = reduce_graph(graph, method.lower()).calls
        assert ends["Result"]["tally:Calls in all"]["amounts"][key_of(method)][1] == calls
        if subject.edges:
            assert drawn(ends[method], "chosen") == expected
            assert ends[method]["tally:Calls so far"]["amounts"][key_of(method)][1] == calls


def test_the_oracle_shows_the_tree_of_a_depth_first_search():
    tree = nx.dfs_edges(nx.DiGraph(Subject(FIG1).edges), 0)
    panels = chapter_ends(build_course(LESSON, FIG1))["Oracle"]
    assert drawn(panels, "chosen") == set(map(key_of, tree))


def test_as_printed_leaves_two_edges_of_figure_1():
    course = build_course(LESSON, FIG1, PRINTED)
    assert drawn(chapter_ends(course)["Result"], "loose") == {key_of((0, 3)), key_of((0, 8))}
    assert any("TR-O+ leaves a→d and a→i behind" in unmarked(f["text"]) for f in course["frames"])


def test_one_call_is_right_for_every_pair():
    reference, course = FIG1.to_networkx(), build_course(LESSON, FIG1, all_pairs=True)
    assert len(course["queries"]) == 225
    for pair, frames in course["queries"].items():
        source, target = (FIG1.nodes[int(node)] for node in pair.split(","))
        assert ("answers yes" in frames[-1]["text"]) == nx.has_path(reference, source, target)


def test_a_call_from_a_hub_is_told_from_the_other_end():
    graph = Graph.from_edges([(top, leaf) for top in "ab" for leaf in range(25)], nodes="ab")
    frames = build_course(LESSON, graph, pair=(1, 9))["queries"]["1,9"]
    assert "Follow b→7 backward" in unmarked(frames[-2]["text"])
    assert "answers yes" in frames[-1]["text"]


@pytest.mark.parametrize("seed", range(4))
def test_another_example_shows_each_saving_and_the_misprint(seed):
    graph = another_example(LESSON, seed)
    first, second, third = (reduce_graph(graph, m).calls for m in ("tr-b", "tr-o", "tr-o+"))
    assert first > second > third
    assert drawn(chapter_ends(build_course(LESSON, graph, PRINTED))["Result"], "loose")
