"""The home page: a live graph, then the way through the lessons."""

from functools import cache
from typing import Any

import streamlit as st

from reachlib.api.samples import samples
from reachlib.lessons import welcome
from reachlib.lessons.catalog import LESSONS
from reachlib.lessons.kit.course import build_course, course_of
from reachlib.lessons.kit.script import Script
from reachlib.ui.component import show_player
from reachlib.ui.drawing import with_networks
from reachlib.ui.payload import lesson_words
from reachlib.ui.shell import page_path

IDEAS = {
    "spanning_trees": "Two numbers a node answer every query that a tree can.",
    "critical_nodes": "Move what the tree misses into a smaller graph.",
    "recursive_decomposition": "Do it again, until nothing is left.",
    "chains": "Cover the graph with a few chains instead of a tree.",
    "general_trees": "Join the chains into a tree with the fewest leaves.",
    "path_hop": "Let one tree path stand for many missing pairs.",
    "reduction": "Use an index to drop every edge that adds nothing.",
    "landmarks": "Note the hubs, and look for a shared one.",
    "pruned_search": "Rule most pairs out, and search for the rest.",
}


def show_home() -> None:
    st.title("Can u reach v?", anchor=False)
    st.write(
        "Which courses must come before this one? Which packages depend on that? You can search "
        "the graph for each such question, store every answer in a table, or build an **index**."
    )
    show_player(_live_graph(), "home")
    show_player(_costs(), "home_costs")
    st.caption(
        f"Random pairs on random graphs with up to {welcome.EDGES_A_NODE} edges a node; the index "
        f"is `{welcome.INDEX}`, and its memory includes the graph's. The table's memory is "
        "calculated, at one bit a pair. All else was measured on one machine, and leaves out the "
        "time to build."
    )
    st.subheader("The way through", anchor=False)
    cards = [(slug, f"{i}\\. {LESSONS[slug][0]}", IDEAS[slug]) for i, slug in enumerate(LESSONS, 1)]
    cards += [
        (
            "your_graph",
            "Your graph",
            "Load a file of your own, ask it questions, take the results.",
        ),
        ("race", "Race", "Time the very code of the lessons on a million nodes."),
        ("papers", "The papers, checked", "What each paper claims, and how it held up."),
    ]
    for first in range(0, len(cards), 4):
        for column, (slug, title, idea) in zip(
            st.columns(4, border=True), cards[first:], strict=False
        ):
            column.page_link(page_path(slug), label=f"**{title}**")
            column.caption(idea)


@cache
def _live_graph() -> dict[str, Any]:
    lesson = welcome.LESSON
    course = build_course(lesson, samples()[lesson.samples[0]].load(), all_pairs=True)
    data = {"mode": "demo", "id": lesson.slug, "lesson": lesson_words(lesson), "height": 390}
    return data | {"course": with_networks(course)}


@cache
def _costs() -> dict[str, Any]:
    script = Script()
    welcome.write_costs(script)
    course = with_networks(course_of(script))
    words = lesson_words(welcome.LESSON)
    return {"mode": "demo", "id": "costs", "lesson": words, "height": 225, "course": course}
