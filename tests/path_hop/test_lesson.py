"""What the lesson says and asks agrees with the library, on any graph."""

import pytest

from reachlib import build_index
from reachlib.api.samples import samples
from reachlib.lessons.kit.course import build_course
from reachlib.lessons.kit.examples import another_example
from reachlib.lessons.path_hop.path_hop import LESSON
from tests.lessons.support import last_panel, sample_course, shown, steps_of, story
from tests.path_hop.traced import TracedBuild
from tests.support import closure_matrix, graph_from, random_graph, spec

OPTIONS = [{}, {"variant": "1"}, {"greedy": "heap"}, {"variant": "1", "greedy": "heap"}]


@pytest.mark.parametrize(("name", "place"), [("path-hop-fig1", 0), ("path-hop-two-sided", 1)])
def test_the_samples_are_the_worked_examples(name, place):
    graph, example = samples()[name].load(), graph_from(spec("path-hop")["examples"][place])
    renamed = dict(zip(example.nodes, graph.nodes, strict=True))
    assert graph.edges() == [(renamed[u], renamed[v]) for u, v in example.edges()]


@pytest.mark.parametrize("seed", range(4))
def test_another_example_has_a_hop_of_several_nodes(seed):
    options = OPTIONS[seed]
    graph = another_example(LESSON, seed, options)
    built = TracedBuild(graph, int(options.get("variant", 2)), "greedy" not in options)
    assert any(len(set(each["hop"])) == 2 and each["X"] and each["Y"] for each in built.rounds())


def test_figure_1_has_the_papers_counts():
    text = story(sample_course("path_hop", "path-hop-fig1"))
    assert "their contour: 4 on the paper's own example. A tree can branch, and leaves 2" in text
    assert "The best of all hops is 2⋯3, with 2/1" in text


def test_one_entry_beats_the_best_set_cover():
    text = story(sample_course("path_hop", "path-hop-set-cover-gap"))
    assert "The labels are done, with 1 entry" in text


def test_the_scores_are_hidden_while_the_winner_is_asked_for():
    (step,) = (
        s
        for s in steps_of(sample_course("path_hop"))
        if s.frame.get("question", {}).get("kind") == "score"
    )
    (table,) = shown(step.asked_over, "table")
    assert {row[-1][0] for row in table["rows"].values()} == {""}


@pytest.mark.parametrize("seed", range(1, 25))
def test_the_lesson_ends_with_the_librarys_sizes(seed):
    graph, options = random_graph(seed, 24), OPTIONS[seed % 4]
    course, truth = build_course(LESSON, graph, options), closure_matrix(graph)
    asked = {"variant": int(options.get("variant", 2)), "rescan": seed % 4 < 2}
    path_hop = build_index(graph, "path-hop", **asked).entries
    others = [build_index(graph, method).entries for method in ("tree-cover", "two-hop")]
    sizes = last_panel(course, "tally:Numbers stored in all")["amounts"]
    assert [size[1] for size in sizes.values()] == [others[0], path_hop]
    assert f"take {others[1]} here" in story(course)
    cells = last_panel(course, "matrix:closure")["cells"]
    assert len(cells) == truth.sum() - len(truth) and {*cells.values()} <= {"faded", "loose"}
    step_by_step, final = (
        last_panel(course, f"graph:{key}")["nodes"] for key in ("labels", "sizes")
    )
    assert [node[2] for node in step_by_step.values()] == [node[2] for node in final.values()]
