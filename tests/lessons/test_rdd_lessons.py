"""The last frames of the lessons on decomposition show what the compiled library computes."""

import math
import re

import pytest

from reachlib import build_index
from reachlib.algorithms.rdd.level import build_level
from reachlib.api.index import oracle_of
from reachlib.api.samples import samples
from reachlib.core.kernel import compiled
from reachlib.lessons import welcome
from reachlib.lessons.catalog import lesson_named
from reachlib.lessons.kit.course import build_course
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import unmarked
from tests.lessons.support import last_panel, sample_course, story
from tests.support import closure_matrix, dag_of, long_path, random_graph

GRAPHS = [
    random_graph(seed, 60 if seed % 10 == 0 else 12, cycles=seed % 2) for seed in range(1, 31)
]


def column(table, place):
    return [unmarked(table["rows"][f"n{node}"][place][0]) for node in range(len(table["rows"]))]


def test_intervals_and_anchors():
    for graph in GRAPHS:
        level = compiled(build_level)(dag_of(graph), False)
        trees = build_course(lesson_named("spanning_trees"), graph)
        spans = zip(level.intervals.number, level.intervals.end, strict=True)
        assert column(last_panel(trees, "table:Labels"), 2) == [f"[{a},{b})" for a, b in spans]
        anchors = last_panel(build_course(lesson_named("critical_nodes"), graph), "table:Anchors")
        name = [*trees["labels"], "none"]
        assert column(anchors, 1) == [name[node] for node in level.out_anchor]
        assert column(anchors, 2) == [name[node] for node in level.in_anchor]


def test_level_sizes():
    for graph in GRAPHS:
        course = build_course(lesson_named("recursive_decomposition"), graph)
        shown = [
            amount[1]
            for amount in last_panel(course, "tally:Size of each level")["amounts"].values()
        ]
        sizes = [
            nodes
            for nodes, _ in oracle_of(build_index(graph, "rdd", depth="all")).details["levels"]
        ]
        assert shown == sizes[:1] + sizes[1:-1][-7:]


@pytest.mark.parametrize(
    ("sample", "forest"), [("rdd-hidden-exit", "dfs"), ("rdd-hidden-exit-mdfs", "mdfs")]
)
def test_the_printed_rule_opens_on_its_wrong_answer(sample, forest):
    options = {"rule": "printed", "forest": forest}
    course = build_course(lesson_named("critical_nodes"), samples()[sample].load(), options)
    assert [course["labels"][node] for node in course["pair"]] == ["p", "z"]
    assert any("Here is the fault" in frame["text"] for frame in course["frames"])
    assert "q→z leaves the subtree of p, but no range shows it" in story(course)
    ending = unmarked(course["queries"]["{},{}".format(*course["pair"])][-1]["text"])
    assert ending.startswith("That answer is wrong: p→s→q→z is a path.")


def test_the_printed_rule_says_when_it_does_no_harm():
    options = {"rule": "printed", "forest": "mdfs"}
    course = build_course(
        lesson_named("critical_nodes"), samples()["rdd-hidden-exit"].load(), options
    )
    assert "no harm here; it fails on “A hidden way out, for mDFS" in story(course)
    assert "fault" not in story(course)


def test_the_corrected_rule_never_loses_a_way_out():
    for graph in GRAPHS:
        assert "fault" not in story(build_course(lesson_named("critical_nodes"), graph))


def test_without_cross_edges_the_interval_test_says_no_by_itself():
    course = build_course(lesson_named("spanning_trees"), long_path(3), pair=(2, 0))
    assert course["queries"]["2,0"][-1]["text"].startswith("No:")


def test_the_filters_examples_have_no_path():
    examples = 0
    for graph in (random_graph(seed, 12) for seed in range(1, 21)):
        course, truth = (
            build_course(lesson_named("recursive_decomposition"), graph),
            closure_matrix(graph),
        )
        text = story(course, "Filter")
        for pair in re.findall(r"From (\S+) to (\S+) ", text):
            assert not truth[tuple(map(course["labels"].index, pair))]
            examples += 1
    assert examples > 10


def test_the_counterexamples_of_the_papers_page_are_shown():
    assert "v→a→y→z goes round" in story(sample_course("critical_nodes", "rdd-lemma-1"))
    assert "e is critical. That the cross edge h→e ends" in story(sample_course("critical_nodes"))


def test_home_answers_every_pair_truly():
    graph = samples()["courses"].load()
    truth = closure_matrix(graph)
    queries = build_course(welcome.LESSON, graph, all_pairs=True)["queries"]
    assert len(queries) == truth.size
    for pair, (frame,) in queries.items():
        assert ("? Yes" in frame["text"]) == truth[tuple(map(int, pair.split(",")))]


def test_home_says_where_the_table_stops_being_the_smallest():
    script = Script()
    welcome.write_costs(script)
    stops = script.frames[0]["slider"]["stops"]
    for stop in stops:
        nodes = int(stop["reading"].split()[0].replace(",", ""))
        search, table, index = (
            a[1] for a in stop["patch"]["panels"]["tally:Memory"]["amounts"].values()
        )
        assert table == math.ceil(nodes * nodes / 8)
        assert ("table is the smallest" in stop["text"]) == (table < search)
        assert ("just store every answer" in stop["text"]) == (table < index)
    assert (stops[0]["reading"], stops[-1]["reading"]) == ("10", "10,000,000")
