"""A sheet and its key as HTML."""

import random
from collections.abc import Sequence
from html import escape
from itertools import permutations
from pathlib import Path

from reachlib.lessons.kit.exercise import Exercise, Task
from reachlib.lessons.kit.lesson import Lesson, Subject
from reachlib.lessons.kit.panels import Table
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Pair
from reachlib.lessons.kit.words import CLOSE, OPEN
from reachlib.lessons.sheets.svg import picture_svg

QUERIES = 3
WIDEST_TABLE = 13  # nodes; with more, a table has a row for each instead of a column

_STYLE = Path(__file__).with_name("sheet.css").read_text("utf-8")
_PAGE = """<!doctype html>
<html lang="en"><head><meta charset="utf-8"><link rel="icon" href="data:,">
<meta name="viewport" content="width=device-width, initial-scale=1"><title>{title}</title><style>
{style}</style></head><body>{body}</body></html>
"""


def document(title: str, articles: Sequence[str]) -> str:
    return _PAGE.format(title=escape(title), style=_STYLE, body="\n".join(articles))


def article(lesson: Lesson, subject: Subject, exercise: Exercise, name: str, is_key: bool) -> str:
    heading = f"{lesson.title}: {'key to ' * is_key}{name}"
    parts = [f"<h1>{escape(heading)}</h1>", "" if is_key else f"<p>Name: {'_' * 40}</p>"]
    parts += _figures([each for each in exercise.given if isinstance(each, Picture)])
    parts += (_table(each, True) for each in exercise.given if isinstance(each, Table))
    parts += (_task(number, task, is_key) for number, task in enumerate(exercise.tasks, 1))
    items = []
    for source, target in queries_for(subject, exercise):
        question = f"Does {subject.name(source)} reach {subject.name(target)}?"
        answer = (
            f" {'Yes' if subject.route(source, target) else 'No'}. "
            f"{exercise.reason(source, target)}"
        )
        items.append(f"<li>{_words(question + answer * is_key)}</li>")
    parts.append(
        f"<section><p><b>{len(exercise.tasks) + 1}.</b> {escape(exercise.asking)}</p>"
        f'<ol type="a" class="{"" if is_key else "open"}">{"".join(items)}</ol></section>'
    )
    return f"<article>{''.join(parts)}</article>"


def queries_for(subject: Subject, exercise: Exercise) -> list[Pair]:
    """A far yes, a no that is not just a yes turned round, and one of either; shuffled."""
    rng = random.Random(str(subject.edges))
    pairs = list(permutations(subject.nodes, 2)) or [(0, 0)]
    rng.shuffle(pairs)
    yes = sorted((p for p in pairs if subject.route(*p)), key=lambda p: len(subject.route(*p)) < 3)
    yes.sort(key=lambda pair: exercise.is_easy(*pair))
    no = [pair for pair in pairs if not subject.route(*pair)]
    no.sort(key=lambda pair: (bool(subject.route(*pair[::-1])), not subject.successors(pair[0])))
    chosen = [*yes[:1], *no[:1], *rng.sample([yes[1:2], no[1:2]], 2)[0], *yes[1:], *no[1:]]
    chosen = list(dict.fromkeys(chosen))[:QUERIES]
    return rng.sample(chosen, len(chosen))


def _words(text: str) -> str:
    return escape(text).replace(OPEN, "<b>").replace(CLOSE, "</b>")


def _task(number: int, task: Task, is_key: bool) -> str:
    parts = [f"<p><b>{number}.</b> {_words(task.prompt)}</p>"]
    if task.drawings:
        parts += _figures(task.drawings) if is_key else ['<div class="room"></div>']
    if task.table is not None:
        parts.append(_table(task.table, is_key))
    if is_key and task.remark:
        parts.append(f"<p>{_words(task.remark)}</p>")
    if not is_key and not task.drawings and task.table is None:
        parts.append("<p><br><br></p>")
    return f"<section>{''.join(parts)}</section>"


def _figures(pictures: Sequence[Picture]) -> list[str]:
    figures = (
        f"<figure>{picture_svg(each)}<figcaption>{_words(each.title)}</figcaption></figure>"
        for each in pictures
    )
    return ['<div class="pictures">', *figures, "</div>"]


def _table(table: Table, is_filled: bool) -> str:
    grid = [[f"<th>{escape(column)}</th>" for column in table.columns]]
    for (name, _), *cells in table.rows.values():
        grid.append(
            [
                f"<th>{_words(name)}</th>",
                *(f"<td>{_words(text) * is_filled}</td>" for text, _ in cells),
            ]
        )
    rows = zip(*grid, strict=True) if len(table.rows) <= WIDEST_TABLE else grid
    return f"<table>{''.join('<tr>' + ''.join(row) + '</tr>' for row in rows)}</table>"
