"""Lesson: a spanning forest, its intervals, and the edges that they do not explain."""

from functools import partial

from reachlib.lessons.kit.layout import layered
from reachlib.lessons.kit.lesson import Lesson, Subject
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Script
from reachlib.lessons.rdd.deepening import write_deepening
from reachlib.lessons.rdd.forest import write_forest
from reachlib.lessons.rdd.intervals import write_edge_classes, write_intervals
from reachlib.lessons.rdd.levels import CITATION, FOREST, LEGEND, TERMS, first_level
from reachlib.lessons.rdd.tree_query import ask, suggested_pairs


def write(script: Script, subject: Subject) -> None:
    level = first_level(subject)
    layout, bars = layered(subject.nodes, subject.edges), level.number_line()
    picture = Picture(
        "The graph", subject.labels, layout, subject.edges, legend=LEGEND, key="forest"
    )
    write_forest(script, level, picture)
    write_intervals(script, level, picture, bars)
    write_edge_classes(script, level, picture, bars)
    write_deepening(script, subject)
    script.offer_queries(partial(ask, level), suggested_pairs(level))


LESSON = Lesson(
    slug="spanning_trees",
    title="Spanning trees",
    intro="Can u reach v? In a tree, two numbers per node answer that at once. So we lay a "
    "spanning forest through the graph, number it, and see which edges it fails to explain.",
    costs="O(n + m) to build for n nodes and m edges, two numbers per node to store, and two "
    "comparisons per query; but a no from the forest is not yet a no.",
    citation=CITATION,
    samples=["rdd-fig2", "rdd-fig14", "cycles", "python-containers"],
    write=write,
    shows_idea=lambda subject: bool(
        first_level(subject, True).event("move") and first_level(subject).cross
    ),
    options=[FOREST],
    glossary=TERMS,
)
