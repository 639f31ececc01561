"""Lesson: the summary of the summary, until nothing is left."""

import random
from functools import cache, partial

from reachlib.algorithms.rdd.level import build_level
from reachlib.core.graph import Graph, adjacency_of
from reachlib.lessons.kit.lesson import Lesson, Option, Subject
from reachlib.lessons.kit.panels import Tally
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.rdd.exercises import for_recursion
from reachlib.lessons.rdd.filtering import write_filter
from reachlib.lessons.rdd.levels import CITATION, LEGEND, TracedIndex, TracedLevel, figure_2
from reachlib.lessons.rdd.queries import MOST_PICTURES, Walk, ask, level_pictures, suggested_pairs
from reachlib.lessons.rdd.sequences import write_sequences
from reachlib.lessons.rdd.summary import ask_what_goes

OWN_CHAPTERS = 4  # deeper levels share one chapter
TRIAL_NODES, TRIAL_LEVELS = 300, 5

CODE = {
    "loop": "while the graph has nodes:",
    "interval": "  grow a spanning forest and number it",
    "anchors": "  store each node's interval and anchors",
    "kept": "  keep the critical nodes and the ends of cross edges",
    "summary": "  go on with the summary graph",
}


def idea(script: Script) -> None:
    index = TracedIndex(figure_2(), "all")
    subject, name = index.subject, index.subject.name
    g, k, f, c, r, p = subject.ids("g k f c r p")
    walk = Walk(index, script, "idea", has_code=False)
    walk.place(0, (r, p))
    sizes = ", ".join(str(len(level.nodes)) for level in index.levels)
    script.anchor("anchor", "summary graph")
    script.step(
        "The last lesson left us with a summary graph to search. But that is a graph too: give it "
        "its own forest, intervals and anchors, and so on. Each round is a «level»; these have "
        f"{sizes} nodes. Does {name(r)} reach {name(p)}?"
    )
    walk.write((r, p))
    for pair in (g, k), (f, c):
        opening = "Does {} reach {}? ".format(*map(name, pair))
        Walk(index, script, "idea", has_code=False, opening=opening).write(pair)
    pictures = level_pictures(index, "idea")
    for picture, level in zip(pictures, index.levels, strict=True):
        picture.mark(set(level.nodes) - set(level.kept), "faded")
        picture.legend["node:faded"] = "not on the next level"
    script.show(*pictures)
    script.step(
        "Why it is right: a level either answers, or hands on a question with the same answer. "
        "Each level is smaller: its first tree takes all that its top reaches, so that top needs "
        "no anchor and is dropped. The last has no cross edge, and there the interval test is the "
        "whole truth."
    )
    script.show(_shrinking("Nearly a tree", extra=15), _shrinking("A random graph", extra=900))
    script.step(
        "When to use it: on a tree with a few extra edges, the first level drops most nodes. On a "
        "random graph nearly every node touches a cross edge, so the levels stall and only cost "
        "space. It is better to stop there, and give what is left, the «residue», an index of "
        "another kind."
    )


def _shrinking(title: str, extra: int) -> Tally:
    tally = Tally(f"{title}: {TRIAL_NODES} nodes, {extra} edges beyond a tree", most=TRIAL_NODES)
    for depth, size in enumerate(_level_sizes(extra)):
        tally.amount(f"Level {depth}", size, counted(size, "node"))
    return tally


@cache
def _level_sizes(extra: int) -> list[int]:
    """Of a random tree with this many more random edges."""
    rng = random.Random(0)
    edges = [(rng.randrange(node), node) for node in range(1, TRIAL_NODES)]
    edges += [
        (min(ends), max(ends)) for ends in (rng.sample(range(TRIAL_NODES), 2) for _ in range(extra))
    ]
    dag, sizes = adjacency_of(Graph.from_edges(edges, nodes=range(TRIAL_NODES))), [TRIAL_NODES]
    while len(sizes) < TRIAL_LEVELS:
        level = build_level(dag, True)
        dag = level.summary
        sizes.append(len(level.kept))
    return sizes


def write(script: Script, subject: Subject) -> None:
    index = TracedIndex(subject, depth="all")
    _write_levels(script, index)
    script.offer_queries(partial(ask, index), suggested_pairs(index))
    write_sequences(script, index)
    write_filter(script, index)


def _write_levels(script: Script, index: TracedIndex) -> None:
    subject = index.subject
    sizes = Tally("Size of each level", most=len(subject.nodes))
    layout = subject.layout
    picture = Picture("Level 0", subject.labels, layout, subject.edges, legend=LEGEND)
    _note_size(sizes, 0, index.levels[0])
    script.chapter("Level 0", CODE)
    script.show(picture, side=[sizes])
    script.step(
        "Now we build the levels. Level 0 is the graph itself. Any forest and any order of edges "
        "give right answers; mDFS tends to give fewer levels.",
        line="loop",
    )

    def sum_up(depths: list[int]) -> None:
        script.step(
            f"So it goes on, to level {depths[-1]}, where no cross edge is left.", line="loop"
        )

    for depth in range(min(len(index.levels), OWN_CHAPTERS)):
        if depth:
            script.chapter(f"Level {depth}", CODE)
        picture = _write_level(script, index, depth, picture, sizes)
    if deeper := range(OWN_CHAPTERS, len(index.levels)):
        script.chapter("Deeper levels", CODE)
        for depth in script.folding(deeper, sum_up, times=0):
            picture = _write_level(script, index, depth, picture, sizes)


def _note_size(sizes: Tally, depth: int, level: TracedLevel) -> None:
    text = f"{counted(len(level.nodes), 'node')}, {counted(len(level.edges), 'edge')}"
    sizes.amount(f"Level {depth}", len(level.nodes), text)
    for key in list(sizes.amounts)[1:-7]:
        del sizes.amounts[key]


def _write_level(
    script: Script, index: TracedIndex, depth: int, picture: Picture, sizes: Tally
) -> Picture:
    """Returns the picture of the summary, from which the next level's forest glides."""
    level, subject = index.levels[depth], index.subject
    picture.place(level.layout())
    level.draw_classes(picture)
    level.note_intervals(picture)
    script.show(picture, side=[sizes])
    before = index.levels[depth - 1].cross if depth else []
    turned = [edge for edge in before if level.parent[edge[1]] == edge[0]][:1]
    text = f"Level {depth} gets a forest and intervals of its own."
    if turned:
        text += f" {subject.edge(*turned[0])} was a cross edge, and is a tree edge now."
    if not level.kept:
        text += (
            " No cross edge is left, so the intervals answer everything: this is the last level."
        )
        script.step(text, level.event("interval"), focus=turned)
        return picture
    text += f" That leaves {counted(len(level.cross), 'cross edge')}."
    script.step(text, level.event("interval"), focus=turned)
    ask_what_goes(script, level)
    forest = level.picture(f"Level {depth}", f"level {depth} beside its summary")
    summary = level.summary_picture(f"Level {depth + 1}")
    forest.mark(level.critical, "key")
    _note_size(sizes, depth + 1, index.levels[depth + 1])
    script.show(forest, summary, side=[sizes])
    dropped = subject.names(node for node in level.preorder if node not in level.kept)
    critical = f", and the critical {subject.names(level.critical)}" if level.critical else ""
    forest.mark(set(level.nodes) - set(level.kept), "faded")
    forest.legend["node:faded"] = "dropped"
    script.step(
        "Each node stores its interval and anchors. The summary keeps the ends of the cross "
        f"edges{critical}, and drops {dropped}. It becomes level {depth + 1}.",
        level.event("summary"),
    )
    return summary


LESSON = Lesson(
    slug="recursive_decomposition",
    title="Recursive decomposition",
    intro="The summary graph is a graph too, so we treat it the same way until nothing is left. A "
    "query then takes one interval test in each round.",
    costs="Each level takes O(n + m) time, four numbers per node, and one interval test in a "
    "query. There can be n − 1 levels. As the paper suggests, the library stops early on large "
    "graphs, here once a level keeps over 90% of its nodes, and indexes the rest in another way.",
    citation=CITATION,
    samples=["rdd-fig2", "courses", "rdd-in-star", "cycles", "python-containers"],
    idea=idea,
    write=write,
    exercise=for_recursion,
    shows_idea=lambda subject: 3 <= len(TracedIndex(subject, "all").levels) <= MOST_PICTURES,
    options=[Option("forest", "Forest", {"mdfs": "mDFS", "dfs": "DFS"})],
)
