"""What must hold of every lesson on every graph."""

import json
import re
import subprocess
import sys
from itertools import combinations, product

import pytest

from reachlib import Graph, LimitError
from reachlib.api.samples import samples
from reachlib.lessons.catalog import lesson_named
from reachlib.lessons.kit.course import build_course, states
from reachlib.lessons.kit.examples import another_example
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.words import unmarked
from reachlib.ui.drawing import with_networks
from tests.lessons.support import every_lesson, every_setting, sample_course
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


def all_frames(course):
    return [frame for frames in (course["frames"], *course["queries"].values()) for frame in frames]


def assert_playable(course):
    json.dumps(with_networks(course), allow_nan=False)
    for frames in course["frames"], *course["queries"].values():
        for frame, state in zip(frames, states(frames), strict=True):
            assert frame["text"] and frame["chapter"] and state["main"]
            assert not re.search(r"np\.|[^.] None\b|\bnan\b", frame["text"]), frame["text"]
            for key in state["main"]:
                if "layout" in state["panels"][key]:
                    assert_apart(state["panels"][key], course["layouts"][key])


def assert_apart(picture, layouts):
    places = layouts[picture["layout"]]["places"]
    shown = [tuple(places[key]) for key, node in picture["nodes"].items() if node[1] != "hidden"]
    assert len(set(shown)) == len(shown), "two nodes share a place"


@every_lesson
def test_samples_play_in_short_sentences(lesson):
    for sample, options in product(lesson.samples, every_setting(lesson)):
        course = build_course(lesson, samples()[sample].load(), options, sample=sample)
        assert_playable(course)
        longest = max((unmarked(frame["text"]) for frame in all_frames(course)), key=len)
        assert len(longest) <= LONGEST_SENTENCE or sample.startswith(("python", "courses")), longest


@every_lesson
def test_awkward_and_random_graphs_play(lesson):
    settings = every_setting(lesson)
    graphs = [
        *AWKWARD.values(),
        *(random_graph(seed, 14, cycles=seed % 2) for seed in range(1, 20)),
    ]
    for number, graph in enumerate(graphs):
        assert_playable(build_course(lesson, graph, settings[number % len(settings)]))


@every_lesson
def test_another_example_is_seeded_and_shows_the_idea(lesson):
    graphs = [another_example(lesson, seed) for seed in (1, 2, 1)]
    assert graphs[0].edges() == graphs[2].edges() != graphs[1].edges()
    assert all(lesson.shows_idea(Subject(graph, lesson.settle({}))) for graph in graphs)


def test_a_large_graph_is_pointed_to_race():
    with pytest.raises(LimitError, match=r"61 nodes.*up to 60.*Race"):
        build_course(lesson_named("chains"), long_path(61))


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


@every_lesson
def test_the_source_is_a_kernel_without_its_reports(lesson):
    course = sample_course(lesson.slug)
    places = [frame["source"] for frame in all_frames(course) if "source" in frame]
    assert len({(number, *lines) for number, lines in places}) >= 3
    for number, lines in places:
        source = course["sources"][number]
        assert re.match("reachlib/(algorithms|core)/", source["file"])
        assert lines and not re.search(r"\btrace\b", "\n".join(source["lines"]))


def test_the_source_line_is_the_one_that_did_the_work():
    course = sample_course("spanning_trees")
    frame = next(frame for frame in course["frames"] if "is the parent of" in frame["text"])
    number, (line,) = frame["source"]
    assert course["sources"][number]["lines"][line].strip() == "parent[head] = node"


def test_a_long_chapter_stays_folded_past_200_steps():
    complete = Graph.from_edges(combinations(range(30), 2))
    frames = build_course(lesson_named("spanning_trees"), complete)["frames"]
    unfolded = [
        f["text"] for f in frames if f["chapter"] == "Forest" and f.get("fold") != "summary"
    ]
    assert 200 <= len(unfolded) < 205 and unfolded[-2].startswith("In the same way")
