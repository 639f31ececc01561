"""A lesson's page: the visitor's desk, shown in the player."""

from functools import lru_cache
from typing import Any
from uuid import uuid4

import streamlit as st

from reachlib.api.samples import samples
from reachlib.core.errors import ReachlibError
from reachlib.core.graph import Graph
from reachlib.core.kernel import never_compiled
from reachlib.formats import adjacency_text
from reachlib.lessons.catalog import LESSONS, lesson_named
from reachlib.lessons.kit.course import Course, build_course
from reachlib.lessons.kit.lesson import Lesson
from reachlib.lessons.kit.script import Pair
from reachlib.ui.component import Action, show_player
from reachlib.ui.drawing import with_networks
from reachlib.ui.lesson.desk import OWN, Desk, Sheet, sample_sheets
from reachlib.ui.lesson.export import lesson_html
from reachlib.ui.lesson.links import graph_from_json, graph_json, read_link, share_link
from reachlib.ui.payload import fingerprint, lesson_words, picture_of, still
from reachlib.ui.shell import open_page, page_path
from reachlib.ui.text import plain

COURSES_KEPT = 48  # keyed by a graph's whole content, so visitors share only what they both have


def show_lesson(slug: str) -> None:
    open_page()
    with never_compiled():
        _show(lesson_named(slug), _desk())


def _show(lesson: Lesson, desk: Desk) -> None:
    slug = lesson.slug
    news = st.session_state.pop("lesson_news", {}) or _follow_link(lesson, desk)
    sheet, options = desk.sheet(lesson), desk.options(lesson)
    graph = graph_json(sheet.graph)
    data = {
        "mode": "lesson",
        "id": fingerprint(slug, graph, options, sheet.sample),
        "graphId": fingerprint(graph),
        "graphTitle": sheet.title,
        "lesson": lesson_words(lesson),
        "course": _course(slug, graph, tuple(options.items()), sheet.sample, desk.pair),
        "app": _controls(lesson, desk),
    }
    show_player(data | news, f"lesson_{slug}", lambda action: _act(lesson, desk, action))
    _show_footer(slug, sheet)


def use_in_lessons(graph: Graph, title: str) -> None:
    """Open every lesson on this graph from now on. Raises LimitError if it is too large."""
    named = Graph.from_edges([(str(u), str(v)) for u, v in graph.edges()], map(str, graph.nodes))
    _desk().take_own(Sheet(named, title))


def _desk() -> Desk:
    return st.session_state.setdefault("desk", Desk())


def _follow_link(lesson: Lesson, desk: Desk) -> dict[str, Any]:
    """Open what the address holds. It stays there, for a reload, until the learner acts."""
    try:
        link = read_link(st.query_params.to_dict())
        if link is not None:
            desk.follow(lesson, link)
    except ReachlibError as error:
        return {"problem": f"{error} The lesson opens on its usual graph instead."}
    return {} if link is None else {"place": link.place}


def _act(lesson: Lesson, desk: Desk, action: Action) -> None:
    """Apply an action, leaving news for the rerun that follows."""
    news: dict[str, Any] = {"turn": uuid4().hex}  # so that the player always hears back
    st.session_state["lesson_news"] = news
    if st.query_params:
        st.query_params.clear()
    try:
        with never_compiled():
            desk.act(lesson, action)
    except ReachlibError as error:
        news["problem"] = str(error)
    if action == {"type": "download", "pair": action.get("pair")}:
        html = lesson_html(lesson, desk.sheet(lesson), desk.options(lesson), desk.pair)
        news["file"] = {"id": news["turn"], "name": f"{lesson.slug}.html", "text": html}


@lru_cache(maxsize=COURSES_KEPT)
def _course(
    slug: str,
    graph: str,
    options: tuple[tuple[str, str], ...],
    sample: str | None,
    pair: Pair | None,
) -> Course:
    lesson = lesson_named(slug)
    course = build_course(lesson, graph_from_json(graph), dict(options), sample=sample, pair=pair)
    return with_networks(course)


@lru_cache(maxsize=COURSES_KEPT)
def _editor(graph: str) -> dict[str, Any]:
    given = graph_from_json(graph)
    return {"course": still(picture_of(given, "The graph")), "text": adjacency_text(given)}


def _controls(lesson: Lesson, desk: Desk) -> dict[str, Any]:
    sheet, options = desk.sheet(lesson), desk.options(lesson)
    titles = {name: each.title for name, each in sample_sheets().items()}
    groups = {
        "Yours": [(OWN, desk.own.title)] if desk.own else [],
        "For this lesson": [(name, titles[name]) for name in lesson.samples],
        "Other samples": [item for item in titles.items() if item[0] not in lesson.samples],
    }
    return {
        "graphs": [group for group in groups.items() if group[1]],
        "graph": sheet.sample or OWN,
        "options": [
            {
                "name": o.name,
                "label": o.label,
                "choices": [*o.choices.items()],
                "value": options[o.name],
            }
            for o in lesson.options
        ],
        "link": share_link(sheet.graph, sheet.sample, options),
        "editor": _editor(graph_json(sheet.graph)),
        "canUndo": bool(desk.history),
        "isEdit": desk.is_edit,
    }


def _show_footer(slug: str, sheet: Sheet) -> None:
    about = [samples()[sheet.sample].about] if sheet.sample else sheet.graph.notes
    if any(about):
        st.caption(f"**This graph.** {plain(' '.join(about))}")
    following = dict(zip(LESSONS, list(LESSONS)[1:], strict=False)).get(slug)
    with st.container(horizontal=True):
        if following is not None:
            st.page_link(page_path(following), label=f"Next lesson: {LESSONS[following][0]} →")
        st.page_link(page_path("race"), label="Time this code on a large graph")
        st.page_link(page_path("glossary"), label="Glossary")
