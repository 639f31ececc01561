"""Lesson: crossing ranges, critical nodes, anchors and the summary graph."""

from functools import partial

from reachlib.lessons.kit.lesson import Lesson, Option, Subject
from reachlib.lessons.kit.script import Script
from reachlib.lessons.rdd.anchors import AnchorView, write_in_anchors, write_out_anchors
from reachlib.lessons.rdd.levels import CITATION, FOREST, TERMS, TracedIndex, first_level
from reachlib.lessons.rdd.queries import ask, suggested_pairs
from reachlib.lessons.rdd.ranges import RangeView, write_critical_nodes, write_ranges
from reachlib.lessons.rdd.summary import write_summary


def write(script: Script, subject: Subject) -> None:
    index = TracedIndex(subject, depth=1)
    level = index.levels[0]
    picture = level.picture("The forest")
    ranges, anchors = RangeView(level, picture), AnchorView(level, picture)
    anchors.table.task = "Find each node's out-anchor and in-anchor."
    write_ranges(script, ranges)
    write_critical_nodes(script, ranges)
    write_out_anchors(script, anchors)
    write_in_anchors(script, anchors)
    write_summary(script, level, anchors.table)
    script.offer_queries(partial(ask, index, False), suggested_pairs(index, False))


LESSON = Lesson(
    slug="critical_nodes",
    title="Critical nodes",
    intro="Intervals miss every path that uses a cross edge. We give each node two anchors, a way "
    "out and a way in, which turn each such query into one about a smaller summary graph.",
    costs="O(n + m) to build for n nodes and m edges. Each node stores an interval and two "
    "anchors. The summary has fewer nodes than the graph, and never more edges.",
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
