"""Lesson: critical nodes, anchors and the summary graph; then ranges, which find them quickly."""

from functools import partial

from reachlib.lessons.kit.edge_classes import ANSWER_LEGEND
from reachlib.lessons.kit.lesson import Lesson, Option, Subject
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.questions import yes_or_no
from reachlib.lessons.kit.script import Script
from reachlib.lessons.rdd.anchors import Anchors
from reachlib.lessons.rdd.exercises import for_critical_nodes
from reachlib.lessons.rdd.levels import (
    CITATION,
    FOREST,
    LEGEND,
    TracedIndex,
    TracedLevel,
    figure_2,
    first_level,
)
from reachlib.lessons.rdd.queries import ask, suggested_pairs
from reachlib.lessons.rdd.ranges import write_ranges
from reachlib.lessons.rdd.summary import write_summary
from reachlib.lessons.rdd.ways_out import write_critical_nodes

PARTS = {
    "edge:chosen": "down the tree",
    "edge:key": "the middle",
    "edge:yes": "down the tree again",
    "region:active": "the subtree of r",
}


def idea(script: Script) -> None:
    level = first_level(figure_2())
    subject, name = level.subject, level.subject.name
    r, p = subject.ids("r p")
    path, out, into = subject.route(r, p), level.out_anchor[r], level.in_anchor[p]
    middle = path[path.index(out) : path.index(into) + 1]
    picture = level.picture("The forest of the last lesson", "idea")
    level.note_intervals(picture, [r, p])
    script.show(picture)
    script.step(
        f"{name(r)} reaches {name(p)}, by {subject.path(path)}. Yet the interval test fails: "
        f"{level.comparison(r, p)}. The path uses a cross edge, and intervals know nothing of "
        "those.",
        only=(),
    )
    picture.wipe()
    _colour_parts(level, picture, path, middle)
    script.step(
        f"Split it in three. Every path out of the subtree of {name(r)} begins down the tree, "
        f"{subject.edge(r, out)}. Every path to {name(p)} ends down the tree, "
        f"{subject.edge(into, p)}. Intervals can handle those parts. Only the middle, "
        f"{subject.path(middle)}, has cross edges and needs a graph.",
        only=(),
    )
    picture.node(r, note=f"out: {name(out)}")
    picture.node(p, note=f"in: {name(into)}")
    script.step(
        f"Each end of the middle is an «anchor». {name(r)} stores {name(out)} as its "
        f"«out-anchor»: every cross edge that leaves its subtree starts there or below. {name(p)} "
        f"stores {name(into)} as its «in-anchor»: the nearest node at or above it where a cross "
        "edge ends.",
        focus=[out, into],
        only=path,
    )
    summary = level.summary_picture("The summary graph", "idea summary")
    summary.legend = PARTS
    summary.clear_edges()
    for edge in level.summary_edges:
        summary.edge(*edge)
    summary.path(middle, "key")
    script.show(picture, summary)
    script.step(
        f"All the anchors, {len(level.kept)} of the {len(level.nodes)} nodes, and the paths "
        f"between them form a smaller «summary graph». To ask about {name(r)} and {name(p)}, ask "
        f"about their anchors there: {name(out)} reaches {name(into)}, so yes.",
    )
    _take_away(script, level, picture)
    _why(script, level, picture, path, middle)


def _colour_parts(level: TracedLevel, picture: Picture, path: list[int], middle: list[int]) -> None:
    picture.legend = PARTS
    for edge in level.edges:
        picture.edge(*edge, "chosen" if level.parent[edge[1]] == edge[0] else "faded")
    picture.path(middle, "key")
    picture.path(path[path.index(middle[-1]) :], "yes")


def _take_away(script: Script, level: TracedLevel, picture: Picture) -> None:
    subject, name = level.subject, level.subject.name
    r, e, b, g = subject.ids("r e b g")
    exits = level.ways_out(r)
    starts = list(dict.fromkeys(tail for tail, _ in exits))
    picture.wipe()
    picture.legend = LEGEND | {"node:no": ANSWER_LEGEND["node:no"], "region:active": "a subtree"}
    level.draw_classes(picture)
    picture.region("subtree", level.subtree(r))
    picture.node(r, note=f"out: {', '.join(map(name, starts))}?")
    script.show(picture)
    script.step(
        f"Why is the anchor {name(e)}, where no cross edge starts? Each cross edge that leaves a "
        f"subtree is a «way out» of it. Here they start at {subject.names(starts)}. Without "
        f"{name(e)}, {name(r)} would need both, and in general a whole list.",
        focus=exits,
        only=(),
    )
    picture.node(r, note=f"out: {name(e)}")
    picture.node(e, "key")
    script.step(
        f"{name(e)} is the lowest node above all those ways out, so it can stand for them all. A "
        "node is a «critical node» if ways out of its own subtree start in two or more of its "
        "children's subtrees. Keeping those, one out-anchor per node is always enough.",
        only=[head for _, head in exits],
    )
    picture.wipe()
    why = f"Every edge that starts in the subtree of {name(b)} also ends in it."
    script.ask(yes_or_no("way out", f"Can any path leave the subtree of {name(b)}?", False, why))
    picture.region("subtree", level.subtree(b))
    picture.node(b, note="out: none")
    picture.node(g, "no")
    script.step(
        f"A node may have no anchor. No cross edge leaves the subtree of {name(b)}, so it has no "
        f"out-anchor. If the interval test fails, as it does for {name(g)}, the answer is no at "
        "once.",
        only=(),
    )


def _why(
    script: Script, level: TracedLevel, picture: Picture, path: list[int], middle: list[int]
) -> None:
    picture.wipe()
    _colour_parts(level, picture, path, middle)
    picture.badges(u=path[0], v=path[-1])
    picture.node(middle[0], note="out-anchor")
    picture.node(middle[-1], note="in-anchor")
    script.step(
        "Why it is right: if v is not under u, a path must take a way out, and u's out-anchor is "
        "above them all. After its last cross edge it goes down the tree, through v's in-anchor. "
        "So then anchor reaches anchor; and whenever anchor reaches anchor, the tree does the "
        "rest.",
        only=path,
    )
    picture.wipe()
    picture.legend = LEGEND
    level.draw_classes(picture)
    script.show(picture, level.summary_picture("The summary graph", "idea summary"))
    script.step(
        "When to use it: on a graph that is nearly a tree, few nodes touch a cross edge, so the "
        "summary is tiny and quick to ask. If most nodes touch one, the summary is nearly the "
        "whole graph, and little is gained."
    )


def write(script: Script, subject: Subject) -> None:
    index = TracedIndex(subject, depth=1)
    level, as_printed = index.levels[0], subject.options["rule"] == "printed"
    if as_printed:  # the fault lies in the ranges, and all the rest follows from it
        write_ranges(script, level)
    write_critical_nodes(script, level)
    anchors = Anchors(script, level)
    anchors.write_out_anchors()
    anchors.write_in_anchors()
    write_summary(script, level)
    script.offer_queries(partial(ask, index), suggested_pairs(index))
    if not as_printed:
        write_ranges(script, level)


LESSON = Lesson(
    slug="critical_nodes",
    title="Critical nodes",
    intro="Intervals miss every path that uses a cross edge. Two more numbers per node turn each "
    "such query into one about a smaller graph.",
    costs="O(n + m) to build for n nodes and m edges. Each node stores an interval and two "
    "anchors. The summary has fewer nodes than the graph, and never more edges.",
    citation=f"{CITATION} Their Definition 3 widens only the ranges of critical nodes, which can "
    "lose a path; their own Algorithm 2 corrects it.",
    samples=["rdd-fig2", "courses", "rdd-hidden-exit", "rdd-hidden-exit-mdfs", "cycles"],
    idea=idea,
    write=write,
    exercise=for_critical_nodes,
    shows_idea=lambda subject: bool(first_level(subject).critical),
    options=[
        FOREST,
        Option(
            "rule",
            "Range rule",
            {"corrected": "corrected", "printed": "as printed"},
            shown_by={"printed": "rdd-hidden-exit"},
        ),
    ],
)
