"""Worksheets for one graph, or for a class: a different graph each, of like difficulty."""

import random
from collections.abc import Iterator, Mapping
from itertools import chain, islice
from statistics import median

from reachlib.core.errors import LimitError, OptionError
from reachlib.core.graph import Graph
from reachlib.core.kernel import never_compiled
from reachlib.lessons.kit.examples import small_dag
from reachlib.lessons.kit.exercise import Exercise
from reachlib.lessons.kit.layout import steady
from reachlib.lessons.kit.lesson import Lesson, Subject
from reachlib.lessons.kit.words import unmarked
from reachlib.lessons.sheets.pages import article, document

MOST_SHEETS = 500
NODES, EDGES = 11, range(13, 18)
TRIALS, SPREAD = 7, 0.15  # a sheet's effort is within this share of the first few sheets' median
DRAWS_A_SHEET = 3000


def worksheet(lesson: Lesson, graph: Graph, title: str, options: Mapping[str, str]) -> str:
    """One file: the sheet, and its key on pages of their own."""
    with never_compiled():
        subject = Subject(graph, _sound(lesson, options))
        exercise = _exercise(lesson, subject)
        both = [article(lesson, subject, exercise, title, is_key) for is_key in (False, True)]
    return document(f"{lesson.title}: worksheet", both)


def class_set(lesson: Lesson, count: int, seed: int, options: Mapping[str, str]) -> dict[str, str]:
    """The files by name. A larger count adds sheets, and leaves the earlier ones as they were."""
    if not 1 <= count <= MOST_SHEETS:
        raise OptionError(f"The count must be from 1 to {MOST_SHEETS}, not {count}.")
    files, keys = {}, []
    with never_compiled():
        for number, (subject, exercise) in enumerate(
            drawn_for_class(lesson, count, seed, options), 1
        ):
            name = f"sheet {number} of set {seed}"
            sheet = article(lesson, subject, exercise, name, is_key=False)
            files[f"sheet-{number:03}.html"] = document(f"{lesson.title}: {name}", [sheet])
            keys.append(article(lesson, subject, exercise, name, is_key=True))
    return files | {"key.html": document(f"{lesson.title}: key to set {seed}", keys)}


def drawn_for_class(
    lesson: Lesson, count: int, seed: int, options: Mapping[str, str]
) -> list[tuple[Subject, Exercise]]:
    draws = _draws(lesson, seed, _sound(lesson, options), DRAWS_A_SHEET * (count + TRIALS))
    first = list(islice(draws, TRIALS))
    usual = median(effort(exercise) for _, exercise in first)
    alike = (each for each in chain(first, draws) if abs(effort(each[1]) - usual) <= SPREAD * usual)
    return list(islice(alike, count))


def effort(exercise: Exercise) -> int:
    """The words to write into tables, and the nodes and edges to draw."""
    tables = [task.table for task in exercise.tasks if task.table is not None]
    cells = [text for table in tables for row in table.rows.values() for text, _ in row[1:]]
    drawings = [each for task in exercise.tasks for each in task.drawings]
    return sum(len(unmarked(text).split()) for text in cells) + sum(
        len(each.nodes) + len(each.edges) for each in drawings
    )


def _draws(
    lesson: Lesson, seed: int, options: dict[str, str], most: int
) -> Iterator[tuple[Subject, Exercise]]:
    rng, seen = random.Random(seed), set()
    for _ in range(most):
        graph = small_dag(rng, NODES)
        edges = frozenset(graph.edges())
        if graph.num_nodes == NODES and len(edges) in EDGES and edges not in seen:
            seen.add(edges)
            if lesson.shows_idea(subject := Subject(graph, options)):
                yield subject, _exercise(lesson, subject)
    raise LimitError(f"Too few of {most:,} random graphs show this idea; try another seed.")


def _exercise(lesson: Lesson, subject: Subject) -> Exercise:
    subject.layout = steady(subject.nodes, subject.edges)
    return lesson.exercise(subject)


def _sound(lesson: Lesson, options: Mapping[str, str]) -> dict[str, str]:
    """Nobody should practise a rule that is shown in order to see it fail."""
    lesson.settle(options)
    return lesson.settle({name: value for name, value in options.items() if value != "printed"})
