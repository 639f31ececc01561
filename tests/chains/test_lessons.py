"""Both lessons on their samples and on random graphs: what they show is what the library finds."""

import re

import pytest

from reachlib import build_index
from reachlib.api.samples import samples
from reachlib.lessons.catalog import lesson_named
from reachlib.lessons.kit.course import build_course, states
from reachlib.lessons.kit.examples import another_example
from tests.chains.helpers import cases, width_by_networkx
from tests.lessons.support import sample_course, story
from tests.support import graph_from, random_graph

METHOD_OF = {"chains": "chains-2008", "general_trees": "general-tree"}


def course_for(slug, graph, matchings="default", **more):
    return build_course(lesson_named(slug), graph, {"matchings": matchings}, **more)


def last_panels(course):
    *_, state = states(course["frames"])
    return state["panels"]


def compared_counts(course):
    panels = last_panels(course)
    titles = [panels[f"graph:{name}"]["title"] for name in ("2008", "2009", "Finished")]
    return [int(re.search(r": (\d+) chain", title)[1]) for title in titles]


@pytest.mark.parametrize(
    ("sample", "paper", "case"),
    [
        ("chains-2008-fig1", "chains", "chen2008-fig1a"),
        ("chains-2008-fig3", "chains", "chen2008-fig3a"),
        ("chains-2008-not-minimal", "chains", "not-minimal"),
        ("chains-stale-path", "chains", "stale-path-default"),
        ("chains-false-fallback", "chains", "false-fallback"),
        ("chains-2009-fig1", "general-tree", "chen2009-fig1a"),
        ("chains-2009-fig3", "general-tree", "chen2009-fig3a"),
        ("chains-2009-fig4", "general-tree", "chen2009-fig4a"),
        ("chains-2009-not-minimal", "general-tree", "not-minimal"),
        ("chains-false-mark", "general-tree", "false-mark-default"),
    ],
)
def test_samples_are_the_checked_graphs(sample, paper, case):
    graph, expected = samples()[sample].load(), graph_from(cases(paper)[case])
    assert (graph.nodes, graph.edges()) == (expected.nodes, expected.edges())
    assert ("fig" in sample) == ("reconstruction" in samples()[sample].about)
    pinned = course_for("general_trees", graph, "pinned", sample=sample)
    assert compared_counts(pinned)[2] == cases(paper)[case]["derived"]["width"]


@pytest.mark.parametrize(
    ("sample", "matchings", "counts"),
    [
        ("chains-2008-tour", "default", [5, 5, 5]),
        ("chains-2008-tour", "pinned", [6, 6, 5]),
        ("chains-2009-tour", "default", [6, 6, 5]),
        ("chains-two-paths", "default", [6, 5, 5]),
        ("chains-2009-fig3", "default", [5, 5, 5]),
        ("chains-2009-fig3", "pinned", [6, 5, 5]),
        ("chains-2009-fig4", "default", [5, 4, 4]),
        ("chains-2008-not-minimal", "default", [4, 3, 3]),
        ("chains-2009-not-minimal", "default", [2, 3, 2]),
    ],
)
def test_the_side_by_side_counts(sample, matchings, counts):
    course = course_for("general_trees", samples()[sample].load(), matchings, sample=sample)
    assert compared_counts(course) == counts
    assert f"are left, in {counts[0]} chains" in story(
        sample_course("chains", sample, matchings=matchings)
    )


@pytest.mark.parametrize(
    ("slug", "sample", "cases"),
    [
        ("chains", None, ["direct", "shift"]),
        ("general_trees", None, ["direct", "moves"]),
        ("general_trees", "chains-2009-tour", ["direct", "moves", "cut"]),
        ("general_trees", "chains-two-paths", ["moves", "moves"]),
    ],
)
def test_the_samples_show_each_case(slug, sample, cases):
    course = course_for(slug, samples()[sample or lesson_named(slug).samples[0]].load())
    assert [row[1][0] for row in last_panels(course)["table:Promises"]["rows"].values()] == cases


@pytest.mark.parametrize(
    ("slug", "words"), [("chains", "So we shift"), ("general_trees", "Make the moves of one path")]
)
def test_another_example_shows_the_idea(slug, words):
    for seed in range(4):
        course = course_for(slug, another_example(lesson_named(slug), seed))
        assert words in story(course)


@pytest.mark.parametrize("slug", METHOD_OF)
def test_random_graphs_end_on_the_librarys_result(slug):
    for seed in range(1, 30):
        graph, matchings = random_graph(seed, 22), "pinned" if seed % 4 == 0 else "default"
        course = course_for(slug, graph, matchings)
        panels = last_panels(course)
        assert all(row[2][0] for row in panels.get("table:Promises", {"rows": {}})["rows"].values())
        if slug == "general_trees":
            assert compared_counts(course)[2] == width_by_networkx(graph)
        if matchings == "default":
            entries = sum(len(row[2][0].split()) for row in panels["table:Labels"]["rows"].values())
            assert 2 * entries == build_index(graph, METHOD_OF[slug]).entries


def test_the_printed_rule_shows_its_false_link_and_builds_no_labels_on_it():
    course = sample_course("chains", "chains-false-fallback", matchings="pinned", rule="printed")
    assert "a does not reach e" in story(course) and "a–e joins nodes that no path joins" in story(
        course
    )
    assert last_panels(course)["graph:tower"]["edges"]["e0>4"][0] == "no" and not course["queries"]
    assert "fault" not in story(
        sample_course("chains", "chains-false-fallback", matchings="pinned")
    )
