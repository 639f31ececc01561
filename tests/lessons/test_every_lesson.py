"""What must hold of every lesson on every graph."""

import json
import re
import subprocess
import sys
from itertools import combinations, product

import pytest

from reachlib import Graph, LimitError
from reachlib.api.samples import samples
from reachlib.lessons.catalog import LESSONS, lesson_named
from reachlib.lessons.glossary import all_terms
from reachlib.lessons.kit.course import build_course, states
from reachlib.lessons.kit.examples import another_example
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.words import unmarked
from reachlib.ui.drawing import with_networks
from tests.support import long_path, random_graph, star

LONGEST_SENTENCE = 300  # two lines on a projector

AWKWARD = {
    "one node": Graph.from_edges([], nodes=["a"]),
    "one loop": Graph.from_edges([("a", "a")]),
    "no edges": Graph.from_edges([], nodes=range(7)),
    "one cycle": Graph.from_edges([(0, 1), (1, 2), (2, 0)]),
    "two pieces": Graph.from_edges([(0, 1), (2, 3), (2, 4), (5, 4)]),
    "long path": long_path(60),
    "in-star": star(60, inward=True),
    "sixty nodes": Graph.from_edges(
        [(u, v) for u, v in combinations(range(60), 2) if (u * 7 + v * v) % 17 == 0], range(60)
    ),
}

every_lesson = pytest.mark.parametrize("lesson", [*map(lesson_named, LESSONS)], ids=list(LESSONS))


def every_setting(lesson):
    names = [option.name for option in lesson.options]
    choices = product(*(option.choices for option in lesson.options))
    return [dict(zip(names, values, strict=True)) for values in choices]


def all_frames(course):
    return [frame for frames in (course["frames"], *course["queries"].values()) for frame in frames]


def assert_playable(course):
    json.dumps(with_networks(course), allow_nan=False)
    for frames in course["frames"], *course["queries"].values():
        before = {}
        for frame, state in zip(frames, states(frames), strict=True):
            assert frame["text"] and frame["chapter"] and state["main"]
            assert not re.search(r"np\.|None\b|\bnan\b", frame["text"]), frame["text"]
            for key in state["main"]:
                if "layout" in state["panels"][key]:
                    assert_apart(state["panels"][key], course["layouts"][key])
            if "question" in frame:
                assert_answerable(frame["question"], before)
            before = state


def assert_apart(picture, layouts):
    places = layouts[picture["layout"]]["places"]
    shown = [tuple(places[key]) for key, node in picture["nodes"].items() if node[1] != "hidden"]
    assert len(set(shown)) == len(shown), "two nodes share a place"


def assert_answerable(question, state):
    offered = set(question["choices"])
    if question["anyNode"]:
        for key in state["main"]:
            nodes = state["panels"][key].get("nodes", {})
            offered |= {key for key, node in nodes.items() if node[1] != "hidden"}
    assert question["right"] and offered >= set(question["right"]), question


@every_lesson
def test_samples_play_in_short_sentences_with_two_kinds_of_question(lesson):
    kinds = set()
    for sample, options in product(lesson.samples, every_setting(lesson)):
        course = build_course(lesson, samples()[sample].load(), options, sample=sample)
        assert_playable(course)
        longest = max((unmarked(frame["text"]) for frame in all_frames(course)), key=len)
        assert len(longest) <= LONGEST_SENTENCE or sample.startswith("python"), longest
        if sample == lesson.samples[0]:
            kinds |= {
                frame["question"]["kind"] for frame in all_frames(course) if "question" in frame
            }
    assert len(kinds) >= 2


@every_lesson
def test_awkward_and_random_graphs_play(lesson):
    settings = every_setting(lesson)
    graphs = [
        *AWKWARD.values(),
        *(random_graph(seed, 14, cycles=seed % 2) for seed in range(1, 40)),
    ]
    for number, graph in enumerate(graphs):
        assert_playable(build_course(lesson, graph, settings[number % len(settings)]))


@every_lesson
def test_source_lines_are_the_kernels_own_reports(lesson):
    course = build_course(lesson, samples()[lesson.samples[0]].load(), sample=lesson.samples[0])
    places = {tuple(frame["source"]) for frame in all_frames(course) if "source" in frame}
    assert len(places) >= 4
    for number, line in places:
        source = course["sources"][number]
        assert re.match("reachlib/(algorithms|core)/", source["file"])
        assert source["lines"][line - source["first"]].strip().startswith("trace(")


@every_lesson
def test_another_example_is_seeded_and_shows_the_idea(lesson):
    graphs = [another_example(lesson, seed) for seed in (1, 2, 1)]
    assert graphs[0].edges() == graphs[2].edges() != graphs[1].edges()
    assert all(lesson.shows_idea(Subject(graph, lesson.settle({}))) for graph in graphs)


def test_a_large_graph_is_pointed_to_race():
    with pytest.raises(LimitError, match=r"61 nodes.*up to 60.*Race"):
        build_course(lesson_named("chains"), long_path(61))


def test_a_long_chapter_skips_to_its_end():
    complete = Graph.from_edges(combinations(range(30), 2))
    frames = build_course(lesson_named("spanning_trees"), complete)["frames"]
    forest = [frame["text"] for frame in frames if frame["chapter"] == "Forest"]
    assert len(forest) == 201
    assert forest[-1].startswith("Every node has its place") and "237 steps" in forest[-1]


def test_a_term_has_one_meaning():
    terms = [term.lower() for term, _ in all_terms()]
    assert sorted({term for term in terms if terms.count(term) > 1}) == []


def test_no_lesson_loads_the_compiler():
    code = """if True:
        import sys
        from reachlib.lessons.catalog import LESSONS, lesson_named
        from reachlib.ui.lesson.desk import sample_sheets
        from reachlib.lessons.kit.course import build_course
        for lesson in map(lesson_named, LESSONS):
            build_course(lesson, sample_sheets()[lesson.samples[0]].graph)
        print("numba" in sys.modules)"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
