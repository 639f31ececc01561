"""Lesson: crossing ranges, critical nodes, anchors and the summary graph."""

from functools import partial

from reachlib.core.adjacency import NONE
from reachlib.core.trace import Event
from reachlib.lessons.lesson import Lesson, Option, Subject
from reachlib.lessons.panels import Table
from reachlib.lessons.picture import Picture
from reachlib.lessons.rdd.levels import (
    CITATION,
    FOREST,
    LEGEND,
    TERMS,
    TracedIndex,
    TracedLevel,
    first_level,
)
from reachlib.lessons.rdd.queries import ask, suggested_pairs
from reachlib.lessons.rdd.ranges import write_critical_nodes, write_ranges
from reachlib.lessons.script import Question, Script
from reachlib.lessons.words import counted

OUT_ANCHORS = {
    "nodes": "for each node v, children first:",
    "self": "  if v is a start node or critical: v* = v",
    "child": "  else if one child c escapes v: v* = c*",
    "none": "  else: v has no out-anchor",
}
IN_ANCHORS = {
    "nodes": "for each node v, parents first:",
    "self": "  if v is an end node: v** = v",
    "parent": "  else: v** = its parent's, if there is one",
}
SUMMARY = {
    "kept": "keep the start, end and critical nodes",
    "contract": "join each to its nearest kept ancestor",
    "summary": "add the cross edges",
}


def write(script: Script, subject: Subject) -> None:
    index = TracedIndex(subject, depth=1)
    level = index.levels[0]
    picture = level.picture("The forest")
    ranges = write_ranges(script, level, picture)
    write_critical_nodes(script, level, picture, ranges)
    anchors = Table("Anchors", ["node", "out-anchor v*", "in-anchor v**"])
    anchors.task = "Find each node's out-anchor and in-anchor."
    for node in level.preorder:
        anchors.row(node, subject.name(node))
    _write_out_anchors(script, level, picture, anchors)
    _write_in_anchors(script, level, picture, anchors)
    _write_summary(script, level, anchors)
    script.offer_queries(partial(ask, index, False), suggested_pairs(index, False))


def _begin_anchors(script: Script, level: TracedLevel, picture: Picture, table: Table) -> None:
    picture.clear_edges("anchor")
    for node in level.nodes:
        picture.node(node, note="")
    script.show(picture, side=[table])


def _record_anchor(subject: Subject, picture: Picture, table: Table, event: Event) -> Question:
    """Show an anchor, and return the question that asks for it."""
    word, stars = ("out-anchor", "*") if event.kind == "out_anchor" else ("in-anchor", "**")
    node, anchor = event.node, event.anchor
    if anchor == NONE:
        table.set(node, f"{word} v{stars}", "none", "faded")
    else:
        table.set(node, f"{word} v{stars}", subject.name(anchor))
        equation = f"{subject.labels[node]}{stars} = {subject.labels[anchor]}"
        picture.node(node, note=equation if len(equation) <= 10 else "")
    if anchor not in (NONE, node):
        picture.edge(node, anchor, "pointer", layer="anchor")
    prompt = f"Which node is the {word} of {subject.name(node)}?"
    right = "It has none" if anchor == NONE else anchor
    return Question(word, prompt, [right], ["It has none"], any_node=True, focus=[node])


def _write_out_anchors(script: Script, level: TracedLevel, picture: Picture, table: Table) -> None:
    subject, name = level.subject, level.subject.name
    script.chapter("Out-anchors", OUT_ANCHORS)
    _begin_anchors(script, level, picture, table)
    events = level.trace.of("out_anchor")
    dull = [e for e in events if e.anchor == NONE and not level.children(e.node)]
    for event in dull:
        _record_anchor(subject, picture, table, event)
    script.step(
        "Each node v gets one stand-in for all the ways out of its subtree: its out-anchor v*. "
        "A leaf with no cross edge has no way out, and so has none.",
        line="nodes",
    )
    for event in (event for event in events if event not in dull):
        node, anchor = event.node, event.anchor
        if anchor == node:
            why = "Separate ways out meet at" if node in level.critical else "A cross edge leaves"
            line = "self"
            sentence = f"{why} {name(node)}, so no lower node can stand in for it. It is its own out-anchor."
        elif anchor == NONE:
            line = "none"
            sentence = f"No child's range escapes {name(node)} and no cross edge leaves it, so it has no out-anchor."
        else:
            line = "child"
            sentence = (
                f"Every way out of {name(node)}'s subtree starts under its child {name(event.child)}, "
                f"so {name(node)} shares that child's out-anchor, {name(anchor)}."
            )
        question = _record_anchor(subject, picture, table, event)
        script.step(sentence, event, line=line, focus=[node], question=question)


def _write_in_anchors(script: Script, level: TracedLevel, picture: Picture, table: Table) -> None:
    subject, name = level.subject, level.subject.name
    script.chapter("In-anchors", IN_ANCHORS)
    _begin_anchors(script, level, picture, table)
    script.step(
        "Now the ways in. After its last cross edge a path can only go down the tree, so it must "
        "land at v or above. The nearest such landing place is v's in-anchor v**.",
        line="nodes",
    )
    without = []
    for event in level.trace.of("in_anchor"):
        node, anchor = event.node, event.anchor
        if anchor == NONE:
            without.append(event)
            continue
        question = _record_anchor(subject, picture, table, event)
        script.step(
            f"A cross edge enters {name(node)}, so it is an end node and its own in-anchor."
            if anchor == node
            else f"No cross edge enters {name(node)}, so it shares its parent's in-anchor, "
            f"{name(anchor)}: the nearest end node above it.",
            event,
            line="self" if anchor == node else "parent",
            focus=[node],
            question=question,
        )
    for event in without:
        _record_anchor(subject, picture, table, event)
    nodes = [event.node for event in without]
    script.step(
        f"No cross edge lands at or above {subject.names(nodes, 'or')}, so there is no in-anchor: "
        "only tree edges lead there.",
        without[0],
        line="parent",
        focus=nodes,
    )


def _write_summary(script: Script, level: TracedLevel, table: Table) -> None:
    subject, name = level.subject, level.subject.name
    script.chapter("Summary", SUMMARY)
    picture = level.picture("The forest", key="beside the summary")
    level.mark_kept(picture)
    script.show(picture, side=[table])
    if not level.kept:
        script.step(
            "There is no cross edge, so no node is kept: the summary graph is empty.",
            level.event("kept"),
        )
        return
    legend = LEGEND | {"edge:implied": "tree path, contracted"}
    summary = Picture("The summary graph", subject.labels, level.layout(), legend=legend)
    for node in set(level.nodes) - set(level.kept):
        picture.node(node, "faded")
        summary.node(node, "hidden")
    level.mark_kept(summary)
    script.show(picture, summary, side=[table])
    script.step(
        f"Every anchor is a start, end or critical node. So only those {len(level.kept)} of the "
        f"{len(level.nodes)} nodes go into the summary graph.",
        level.event("kept"),
    )
    for event in level.trace.of("contract"):
        down = level.path_down(event.head)
        path = down[down.index(event.tail) :]
        summary.edge(event.tail, event.head, "chosen" if len(path) == 2 else "implied")
        picture.focus(*zip(path, path[1:], strict=False))
        script.step(
            f"The nearest kept node above {name(event.head)} is {name(event.tail)}, so the tree "
            f"path {subject.path(path)} stays, as one edge.",
            event,
        )
    for edge in level.cross:
        summary.edge(*edge, "loose")
    script.step(
        f"With the {counted(len(level.cross), 'cross edge')}, the summary is complete. Now u reaches "
        "v when v is under u, or when u* reaches v** in this smaller graph.",
        level.event("summary"),
    )


LESSON = Lesson(
    slug="critical_nodes",
    title="Critical nodes",
    intro="Intervals miss every path that uses a cross edge. We give each node two anchors, a way "
    "out and a way in, which turn each such query into one about a smaller summary graph.",
    costs="O(n + m) to build for n nodes and m edges. Each node stores an interval and two anchors. "
    "The summary has fewer nodes than the graph, and never more edges.",
    citation=f"{CITATION} Their Definition 3 widens only the ranges of critical nodes, which gives "
    "wrong answers; their Algorithm 2 is right.",
    samples=["rdd-fig2", "rdd-hidden-exit", "rdd-hidden-exit-mdfs", "cycles"],
    write=write,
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
    glossary=TERMS,
)
