"""What the worksheets of the three lessons on decomposition ask."""

from functools import partial

from reachlib.core.adjacency import NONE
from reachlib.lessons.kit.exercise import Exercise, Task, node_table
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.words import listed
from reachlib.lessons.rdd.levels import TracedIndex, TracedLevel, first_level

LOOKS = "thick: tree edges; dotted: forward edges; dash and dot: cross edges"


def _numbered(level: TracedLevel, title: str) -> Picture:
    picture = level.picture(title)
    level.note_intervals(picture)
    return picture


def _search_rule(subject: Subject) -> str:
    search = "mDFS" if subject.options["forest"] == "mdfs" else "depth-first search"
    return f"{search}, taking sources and edges in the order of the table"


def for_trees(subject: Subject) -> Exercise:
    level = first_level(subject)
    others = [edge for edge in level.edges if level.parent[edge[1]] != edge[0]]

    def kinds(is_cross: bool) -> str:
        edges = [subject.edge(*edge) for edge in others if (edge in level.cross) == is_cross]
        return listed(edges, most=len(others)) or "none"

    def reason(source: int, target: int) -> str:
        is_certain = target in level.subtree(source) or not level.cross
        return level.comparison(source, target) + ("." if is_certain else ", so we must search.")

    tasks = [
        Task(
            f"Draw the spanning forest of {_search_rule(subject)}.",
            drawings=[_numbered(level, LOOKS)],
        ),
        Task(
            "Number the forest from 0, and give each interval.",
            node_table(subject.all_names, {"interval": level.interval}),
        ),
        Task(
            "Sort the edges that the forest leaves out into forward edges and cross edges.",
            remark=f"Forward: {kinds(False)}. Cross: {kinds(True)}.",
        ),
    ]
    asking = "Make the interval test. Does it settle the query? If not, search."
    return Exercise([subject.picture(), subject.edge_table()], tasks, reason, asking)


def _anchor_task(level: TracedLevel) -> Task:
    def name(anchors: dict[int, int], node: int) -> str:
        return "none" if anchors[node] == NONE else level.subject.name(anchors[node])

    columns = {"out-anchor": level.out_anchor, "in-anchor": level.in_anchor}
    table = node_table(
        level.subject.all_names, {key: partial(name, columns[key]) for key in columns}
    )
    return Task("Give each node's anchors, or write “none”.", table)


def _reason(index: TracedIndex, source: int, target: int) -> str:
    subject, steps = index.subject, []
    for depth, level in enumerate(index.levels):
        steps.append(
            f"Level {depth}: " * (len(index.levels) > 1) + level.comparison(source, target)
        )
        if target in level.subtree(source):
            return f"{'. '.join(steps)}."
        anchors = level.out_anchor[source], level.in_anchor[target]
        if NONE in anchors:
            lacking = (
                f"{subject.name(source)} has no out"
                if anchors[0] == NONE
                else f"{subject.name(target)} has no in"
            )
            return f"{'. '.join(steps)}, and {lacking}-anchor."
        source, target = anchors
    verb = "reaches" if subject.route(source, target) else "does not reach"
    return f"{steps[0]}. In the summary, {subject.name(source)} {verb} {subject.name(target)}."


def for_critical_nodes(subject: Subject) -> Exercise:
    index = TracedIndex(subject, depth=1)
    level = index.levels[0]
    tasks = [
        Task("Which nodes are critical?", remark=f"{subject.names(level.critical) or 'None'}."),
        _anchor_task(level),
        Task(
            "Draw the summary graph.",
            drawings=[level.summary_picture("dashed: a tree path as one edge")],
        ),
    ]
    asking = "Answer from the intervals, your anchors and your summary alone. Give each step."
    return Exercise(
        [_numbered(level, LOOKS)],
        tasks,
        partial(_reason, index),
        asking,
        is_easy=lambda u, v: v in index.levels[0].subtree(u),
    )


def for_recursion(subject: Subject) -> Exercise:
    index = TracedIndex(subject, depth="all")
    deeper = [_numbered(level, f"Level {depth}") for depth, level in enumerate(index.levels)][1:]
    tasks = [
        _anchor_task(index.levels[0]),
        Task(
            "Draw the summary as level 1, with a forest, intervals and anchors of its own. Go on "
            "so until no cross edge is left.",
            drawings=deeper or [Picture("Level 0 has no cross edge, so it is the last.", [], {})],
            remark="Other forests give other levels that are right too; the answers below stay the "
            "same.",
        ),
    ]
    asking = "Answer from your labels alone, level by level."
    return Exercise(
        [_numbered(index.levels[0], f"Level 0 ({LOOKS})")],
        tasks,
        partial(_reason, index),
        asking,
        is_easy=lambda u, v: v in index.levels[0].subtree(u),
    )
