"""Both lessons on their samples and on random graphs: what they show is what the library finds."""

import re

import pytest

from reachlib import build_index
from reachlib.api.index import oracle_of
from reachlib.api.samples import samples
from reachlib.lessons.catalog import lesson_named
from reachlib.lessons.kit.course import build_course, states
from reachlib.lessons.kit.examples import another_example
from reachlib.lessons.kit.words import unmarked
from tests.chains.helpers import cases, width_by_networkx
from tests.support import closure_matrix, graph_from, random_graph

METHOD_OF = {"chains": "chains-2008", "general_trees": "general-tree"}
LONGEST_SENTENCE = 260


def course_for(slug, graph, matchings="default", **more):
    return build_course(lesson_named(slug), graph, {"matchings": matchings}, **more)


def last_panels(course):
    *_, state = states(course["frames"])
    return state["panels"]


def compared_counts(course):
    panels = last_panels(course)
    titles = [panels[f"graph:{name}"]["title"] for name in ("2008", "2009", "True width")]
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
    for slug in METHOD_OF:
        pinned = course_for(slug, graph, "pinned", sample=sample)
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
    for slug in METHOD_OF:
        course = course_for(slug, samples()[sample].load(), matchings, sample=sample)
        assert compared_counts(course) == counts


@pytest.mark.parametrize(
    ("slug", "sample", "cases"),
    [
        ("chains", None, ["shift", "direct"]),
        ("general_trees", None, ["transit", "lower path", "cut"]),
        ("general_trees", "chains-two-paths", ["upper path", "lower path"]),
    ],
)
def test_the_tours_show_an_augmenting_path_and_each_case(slug, sample, cases):
    course = course_for(slug, samples()[sample or lesson_named(slug).samples[0]].load())
    assert any("it is an augmenting path" in frame["text"] for frame in course["frames"])
    assert [row[1][0] for row in last_panels(course)["table:Promises"]["rows"].values()] == cases


def test_the_label_is_in_the_papers_notation():
    course = course_for("chains", samples()["chains-2008-fig3"].load())
    (row,) = last_panels(course)["table:Virtual nodes"]["rows"].values()
    assert unmarked(row[1][0]) == "i[(b, {(3, {d, g})}), (h, {(5, {d, g})})]"


@pytest.mark.parametrize("slug", METHOD_OF)
def test_random_graphs_end_on_the_librarys_result(slug):
    kinds = set()
    for seed in range(1, 40):
        graph, matchings = random_graph(seed, 22), "pinned" if seed % 4 == 0 else "default"
        course = course_for(slug, graph, matchings)
        assert compared_counts(course)[2] == width_by_networkx(graph)
        for frame in course["frames"]:
            assert len(unmarked(frame["text"])) <= LONGEST_SENTENCE, frame["text"]
            if question := frame.get("question"):
                kinds.add(question["kind"])
                assert question["anyNode"] or set(question["right"]) <= set(question["choices"])
        promises = last_panels(course).get("table:Promises", {"rows": {}})
        assert all(row[2][0] for row in promises["rows"].values())
        if matchings == "default":
            (table,) = (p for key, p in last_panels(course).items() if key.endswith("sequences"))
            pairs = sum(row[2][0].count(",") for row in table["rows"].values())
            index = build_index(graph, METHOD_OF[slug])
            assert 2 * pairs == index.entries
            if slug == "chains":
                assert compared_counts(course)[0] == oracle_of(index).details["chains"]
    own = {"case", "released"} if slug == "chains" else {"transit", "paths", "round", "hang"}
    assert kinds == {"free", "joined", "merge"} | own


@pytest.mark.parametrize("slug", METHOD_OF)
def test_every_query_ends_in_the_true_answer(slug):
    graph = samples()["chains-2009-fig1"].load()
    queries, reaches = course_for(slug, graph, all_pairs=True)["queries"], closure_matrix(graph)
    assert len(queries) == reaches.size
    for pair, frames in queries.items():
        is_yes = reaches[tuple(map(int, pair.split(",")))]
        assert ("So yes" in frames[-1]["text"]) == is_yes
        assert frames[-1]["question"]["right"] == ["kYes" if is_yes else "kNo"]


@pytest.mark.parametrize(("slug", "words"), [("chains", "Shift:"), ("general_trees", "flow finds")])
def test_another_example_shows_the_idea(slug, words):
    for seed in range(4):
        course = course_for(slug, another_example(lesson_named(slug), seed))
        assert any(words in frame["text"] for frame in course["frames"])
