"""The chapter that builds the summary graph beside the forest."""

from itertools import pairwise

from reachlib.core.trace import Event
from reachlib.lessons.kit.panels import Table
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.rdd.levels import LEGEND, TracedLevel

CODE = {
    "kept": "keep the start, end and critical nodes",
    "contract": "join each to the nearest kept node above it",
    "summary": "add the cross edges",
}


def forest_and_summary(level: TracedLevel, titles: tuple[str, str], key: str) -> list[Picture]:
    """The forest with its dropped nodes faded, and the kept nodes alone at the same places."""
    forest = level.picture(titles[0], key=key)
    level.mark_kept(forest)
    summary = Picture(titles[1], level.subject.labels, level.layout(), legend=LEGEND)
    for node in set(level.nodes) - set(level.kept):
        forest.node(node, "faded")
        summary.node(node, "hidden")
    return [forest, summary]


def write_summary(script: Script, level: TracedLevel, anchors: Table) -> None:
    script.chapter("Summary", CODE)
    titles = "The forest", "The summary graph"
    forest, summary = forest_and_summary(level, titles, "beside the summary")
    if not level.kept:
        script.show(forest, side=[anchors])
        text = "There is no cross edge, so no node is kept: the summary graph is empty."
        script.step(text, level.event("kept"))
        return
    level.mark_kept(summary)
    script.show(forest, summary, side=[anchors])
    script.step(
        f"Every anchor is a start, end or critical node. So only those {len(level.kept)} of the "
        f"{len(level.nodes)} nodes go into the summary graph.",
        level.event("kept"),
    )
    for event in level.trace.of("contract"):
        _contract(script, level, forest, summary, event)
    level.draw_summary(summary)
    is_printed = level.subject.options["rule"] == "printed"
    script.step(
        f"With the {counted(len(level.cross), 'cross edge')}, the summary is complete. "
        f"{'The paper claims that' if is_printed else 'Now'} u reaches v exactly when v is under "
        "u, or u* reaches v** in this smaller graph.",
        level.event("summary"),
    )


def _contract(
    script: Script, level: TracedLevel, forest: Picture, summary: Picture, event: Event
) -> None:
    subject, path = level.subject, level.tree_path(event.tail, event.head)
    summary.edge(event.tail, event.head, "chosen" if len(path) == 2 else "implied")
    forest.focus(*pairwise(path))
    outcome = f"the tree path {subject.path(path)} becomes one edge"
    if len(path) == 2:
        outcome = f"the tree edge {subject.path(path)} stays"
    script.step(
        f"The nearest kept node above {subject.name(event.head)} is {subject.name(event.tail)}, so "
        f"{outcome}.",
        event,
    )
