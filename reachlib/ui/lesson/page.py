"""A lesson's page: the visitor's desk, shown in the player."""

from base64 import b64encode
from functools import lru_cache
from io import BytesIO
from typing import Any
from uuid import uuid4
from zipfile import ZIP_DEFLATED, ZipFile

import streamlit as st

from reachlib.api.samples import samples
from reachlib.core.errors import OptionError, ReachlibError
from reachlib.core.graph import Graph
from reachlib.core.kernel import never_compiled
from reachlib.formats import adjacency_text
from reachlib.lessons.catalog import LESSONS, lesson_named
from reachlib.lessons.kit.course import Course, build_course
from reachlib.lessons.kit.lesson import Lesson
from reachlib.lessons.kit.script import Pair
from reachlib.lessons.sheets.classes import class_set, worksheet
from reachlib.ui.component import Action, show_player
from reachlib.ui.drawing import with_networks
from reachlib.ui.lesson.desk import OWN, Desk, Sheet, sample_menu
from reachlib.ui.lesson.export import lesson_html
from reachlib.ui.lesson.links import graph_from_json, graph_json, read_link, share_link
from reachlib.ui.payload import fingerprint, lesson_words, picture_of, still
from reachlib.ui.shell import open_page, page_path
from reachlib.ui.text import plain

COURSES_KEPT = 48  # keyed by a graph's whole content, so visitors share only what they both have
MOST_SHEETS = 100  # they are made while the visitor waits


def show_lesson(slug: str) -> None:
    open_page()
    with never_compiled():
        _show(lesson_named(slug), _desk())


def _show(lesson: Lesson, desk: Desk) -> None:
    slug = lesson.slug
    # Streamlit repeats the address that it last heard of, whatever has changed since.
    address = slug, st.query_params.to_dict()
    is_new, desk.address = address != desk.address, address
    news = st.session_state.pop("lesson_news", {}) or _follow_link(lesson, desk, is_new)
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
    st.session_state["lesson_news"] = {"place": {}}  # straight to the walkthrough


def _desk() -> Desk:
    return st.session_state.setdefault("desk", Desk())


def _follow_link(lesson: Lesson, desk: Desk, is_new: bool) -> dict[str, Any]:
    """Open what the address holds. The player keeps it equal to the share link."""
    try:
        link = read_link(st.query_params.to_dict())
        if link is not None and is_new:
            desk.follow(lesson, link)
    except ReachlibError as error:
        return (
            {"problem": f"{error} The lesson opens on its usual graph instead."} if is_new else {}
        )
    return {} if link is None else {"place": link.place}


def _act(lesson: Lesson, desk: Desk, action: Action) -> None:
    """Apply an action, leaving news for the rerun that follows."""
    news: dict[str, Any] = {"turn": uuid4().hex}  # so that the player always hears back
    st.session_state["lesson_news"] = news
    try:
        with never_compiled():
            if action.get("type") == "restore":
                desk.restore(lesson, action)
                action = action.get("then") or {}
            desk.act(lesson, action)
            if file := _file_for(lesson, desk, action):
                news["file"] = {
                    "id": news["turn"],
                    "name": file[0],
                    "bytes": b64encode(file[1]).decode(),
                }
    except ReachlibError as error:
        news["problem"] = str(error)


def _file_for(lesson: Lesson, desk: Desk, action: Action) -> tuple[str, bytes] | None:
    slug, sheet, options = lesson.slug, desk.sheet(lesson), desk.options(lesson)
    match action:
        case {"type": "download"}:
            return f"{slug}.html", lesson_html(lesson, sheet, options, desk.pair).encode()
        case {"type": "worksheet"}:
            return f"{slug}-worksheet.html", worksheet(
                lesson, sheet.graph, sheet.title, options
            ).encode()
        case {"type": "class_set", "count": int(count), "seed": int(seed)} if (
            0 < count <= MOST_SHEETS
        ):
            packed = BytesIO()
            with ZipFile(packed, "w", ZIP_DEFLATED) as archive:
                for name, text in class_set(lesson, count, seed, options).items():
                    archive.writestr(name, text)
            return f"{slug}-worksheets.zip", packed.getvalue()
        case {"type": "class_set"}:
            raise OptionError(
                f"A class set needs from 1 to {MOST_SHEETS} sheets, and a whole number as its "
                "seed. The command reachlib worksheets makes larger sets."
            )
    return None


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
    groups = {"Yours": [(OWN, desk.own.title)] if desk.own else []} | sample_menu(lesson)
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
        "visit": desk.visit,
        "sheet": {
            "graph": graph_json(sheet.graph),
            "title": sheet.title,
            "sample": sheet.sample,
            "options": options,
        },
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
