"""What the player is given, in the app and in an exported file alike."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from reachlib.core.graph import Graph, adjacency_of
from reachlib.lessons.glossary import terms_known_in
from reachlib.lessons.kit.course import Course, course_of
from reachlib.lessons.kit.layout import layered
from reachlib.lessons.kit.lesson import Lesson, edge_list
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import printable
from reachlib.ui.drawing import with_networks


def fingerprint(*parts: object) -> str:
    """The player starts afresh when this changes."""
    return hashlib.sha256(json.dumps(parts, default=str).encode()).hexdigest()[:16]


def lesson_words(lesson: Lesson) -> dict[str, Any]:
    fields = {
        name: getattr(lesson, name) for name in ("slug", "title", "intro", "costs", "citation")
    }
    return fields | {"glossary": terms_known_in(lesson.slug)}


def picture_of(graph: Graph, title: str, legend: Mapping[str, str] | None = None) -> Picture:
    """A graph as it is given, cycles and all, in layers."""
    edges = edge_list(adjacency_of(graph))
    labels = [printable(name) for name in graph.nodes]
    return Picture(
        title, labels, layered(range(len(labels)), edges), edges, legend=legend, key="one"
    )


def still(picture: Picture) -> Course:
    """A course of one frame."""
    script = Script()
    script.show(picture)
    script.step("")
    return with_networks(course_of(script))
