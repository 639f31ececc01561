"""Running a lesson on a graph. The result, a course, is plain data that the player can show."""

from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any

from reachlib.core.graph import Graph
from reachlib.core.kernel import never_compiled
from reachlib.lessons.kit.cycles import write_cycles
from reachlib.lessons.kit.lesson import Lesson, Subject
from reachlib.lessons.kit.patches import patched
from reachlib.lessons.kit.script import Pair, Script

Course = dict[str, Any]

IDEA = "The idea"
ALL_PAIRS_NODES = 20  # up to here, a course that must stand alone holds the query for every pair


def build_course(
    lesson: Lesson,
    graph: Graph,
    options: Mapping[str, str] | None = None,
    *,
    sample: str | None = None,
    pair: Pair | None = None,
    all_pairs: bool = False,
) -> Course:
    """The lesson's frames, and those of the query on `pair` (ids of the graph's components)."""
    with never_compiled():
        return _run(lesson, Subject(graph, lesson.settle(options or {}), sample), pair, all_pairs)


def _run(lesson: Lesson, subject: Subject, pair: Pair | None, all_pairs: bool) -> Course:
    script = Script()
    script.chapter(IDEA)
    lesson.idea(script)
    walkthrough = len(script.frames)
    write_cycles(script, subject)
    lesson.write(script, subject)
    course: Course = course_of(script) | {"labels": subject.labels, "walkthrough": walkthrough}
    if script.queries is None:
        return course
    suggested = list(script.queries.suggested)
    if pair is None or not all(node in subject.nodes for node in pair):
        pair = suggested[0]
    pairs = [pair, *suggested]
    if all_pairs and len(subject.nodes) <= ALL_PAIRS_NODES:
        pairs += product(subject.nodes, subject.nodes)
    for source, target in dict.fromkeys(pairs):
        query = Script(script.props)
        script.queries.ask(query, source, target)
        course["queries"][f"{source},{target}"] = query.frames
    return course | {"pair": pair, "suggested": suggested, "queryAt": script.queries.place}


def course_of(script: Script) -> Course:
    return {"frames": script.frames, "queries": {}, **vars(script.props)}


def states(frames: list[dict[str, Any]]) -> Iterator[dict[str, Any]]:
    """The whole state of the panels at each frame."""
    state: dict[str, Any] = {}
    for frame in frames:
        state = patched(state, frame["patch"])
        yield state


def asides(frame: dict[str, Any]) -> list[dict[str, Any]]:
    """A frame's question and slider stops. Each has a patch on the state before the frame."""
    question = [frame["question"]] if "question" in frame else []
    return question + frame.get("slider", {}).get("stops", [])
