"""Lesson: a spanning forest, its intervals, and the edges that they do not explain."""

from functools import partial

from reachlib.lessons.kit.edge_classes import ANSWER_LEGEND, EDGE_LEGEND
from reachlib.lessons.kit.lesson import Lesson, Subject, typed
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.questions import yes_or_no
from reachlib.lessons.kit.script import Script
from reachlib.lessons.rdd.deepening import write_deepening
from reachlib.lessons.rdd.exercises import for_trees
from reachlib.lessons.rdd.forest import write_forest
from reachlib.lessons.rdd.intervals import write_edge_classes, write_intervals
from reachlib.lessons.rdd.levels import CITATION, FOREST, TracedLevel, first_level
from reachlib.lessons.rdd.tree_query import ask, suggested_pairs

CLASSES = (
    "Exception: LookupError OSError ValueError; LookupError: IndexError KeyError; OSError: "
    "TimeoutError; ValueError: UnicodeError"
)
TWO_BASES = "; OSError: UnsupportedOperation; ValueError: UnsupportedOperation"


def idea(script: Script) -> None:
    tree = first_level(typed(CLASSES))
    name = tree.subject.name
    top, key, system, unicode = tree.subject.ids("LookupError KeyError OSError UnicodeError")
    picture, bars = _classes(tree), tree.interval_strip()
    script.show(picture)
    script.step(
        f"An edge leads from each class to its subclasses. Does “except {name(top)}” catch "
        f"{name(key)}? It does if a path leads there: the one «reaches» the other. We want such "
        "answers without following any edge.",
        focus=[top, key],
    )
    for node in tree.nodes:
        picture.node(node, note=str(tree.span[node][0]))
    picture.region("subtree", tree.subtree(top))
    script.step(
        f"Number the classes from 0 as a depth-first search meets them. {name(top)} and all under "
        "it, its «subtree», get an unbroken run of numbers. So does every other subtree."
    )
    tree.note_intervals(picture)
    script.show(picture, below=[bars])
    first, end = tree.span[top]
    script.step(
        f"So each class keeps just its run, as an «interval»: {tree.interval(top)} means from "
        f"{first} up to but not including {end}. An interval begins with the class's own number.",
        focus=[top],
    )
    picture.node(key, "yes")
    bars.mark("target", tree.span[key][0], "yes")
    script.step(
        f"Now one test answers: {tree.comparison(top, key)}, so yes, it is caught. That is just "
        "as quick with a million classes.",
        only=(),
    )
    picture.wipe(notes=False)
    bars.remove("target")
    fact = tree.comparison(system, unicode)
    prompt = f"By the intervals, does {name(system)} reach {name(unicode)}?"
    script.ask(yes_or_no("interval", prompt, False, f"{fact}."))
    picture.node(unicode, "no")
    bars.mark("target", tree.span[unicode][0], "no")
    script.step(f"And {fact}, so it is not caught.", only=(), focus=[system])
    _two_bases(script, first_level(typed(CLASSES + TWO_BASES)))


def _classes(tree: TracedLevel) -> Picture:
    picture = tree.picture("Python's exception classes", "classes")
    picture.legend = EDGE_LEGEND | ANSWER_LEGEND | {"region:active": "a subtree"}
    return picture


def _two_bases(script: Script, tree: TracedLevel) -> None:
    subject, name = tree.subject, tree.subject.name
    ((base, new),), top = tree.cross, subject.id_of("LookupError")
    picture, bars = _classes(tree), tree.interval_strip()
    tree.note_intervals(picture)
    script.show(picture, below=[bars])
    bars.mark("target", tree.span[new][0], "no")
    script.step(
        "Add a class with two bases, and number afresh. The search meets it under "
        f"{name(tree.parent[new])}, so the test misses the orange edge: "
        f"{tree.comparison(base, new)}. That is a «cross edge».",
        focus=[(base, new)],
        only=(),
    )
    bars.remove("target")
    picture.region("subtree", tree.subtree(top))
    script.step(
        f"Why it is right: once the search enters {name(top)}, it numbers all that hangs under it "
        "before anything else. So an interval holds exactly one subtree. A number inside it "
        "proves a path, and the test can miss only paths that use a cross edge.",
        focus=[top],
    )
    picture.regions.clear()
    script.step(
        "When to use it: on a tree, such as folders or a taxonomy, nothing beats two numbers per "
        "node. With cross edges, a failed test is not yet a no. The later lessons all mend that.",
        focus=tree.cross,
    )


def write(script: Script, subject: Subject) -> None:
    level = first_level(subject)
    picture = write_forest(script, level)
    write_intervals(script, level, picture)
    write_edge_classes(script, level, picture)
    script.offer_queries(partial(ask, level), suggested_pairs(level))
    write_deepening(script)


LESSON = Lesson(
    slug="spanning_trees",
    title="Spanning trees",
    intro="Can u reach v? In a tree, two numbers per node answer that at once. So we lay a tree "
    "through the graph, number it, and see what it fails to explain.",
    costs="O(n + m) to build for n nodes and m edges, two numbers per node to store, and two "
    "comparisons per query; but a no from the forest is not yet a no.",
    citation=CITATION,
    samples=["rdd-fig2", "courses", "rdd-fig14", "cycles", "python-containers"],
    idea=idea,
    write=write,
    exercise=for_trees,
    shows_idea=lambda subject: bool(
        first_level(subject, True).event("move") and first_level(subject).cross
    ),
    options=[FOREST],
)
