"""Lesson: the summary of the summary, until nothing is left."""

from functools import partial

from reachlib.core.adjacency import NONE
from reachlib.lessons.kit.layout import layered
from reachlib.lessons.kit.lesson import Lesson, Option, Subject
from reachlib.lessons.kit.panels import Tally
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Question, Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.rdd.anchors import AnchorView
from reachlib.lessons.rdd.filtering import write_filter
from reachlib.lessons.rdd.levels import (
    CITATION,
    LEGEND,
    TERMS,
    TracedIndex,
    TracedLevel,
    graph_name,
)
from reachlib.lessons.rdd.queries import MOST_PICTURES, ask, suggested_pairs
from reachlib.lessons.rdd.sequences import write_sequences
from reachlib.lessons.rdd.summary import forest_and_summary

OWN_CHAPTERS = 4  # deeper levels share one chapter

CODE = {
    "loop": "while the graph has nodes:",
    "interval": "  grow a spanning forest and number it",
    "kept": "  find the start, end and critical nodes",
    "anchors": "  store each node's interval and anchors",
    "summary": "  go on with the summary graph",
}


def write(script: Script, subject: Subject) -> None:
    index = TracedIndex(subject, depth="all")
    _write_levels(script, index)
    write_sequences(script, index)
    write_filter(script, index)
    script.offer_queries(partial(ask, index, True), suggested_pairs(index, True))


def _write_levels(script: Script, index: TracedIndex) -> None:
    subject = index.subject
    sizes = Tally("Size of each level", most=len(subject.nodes))
    layout = layered(subject.nodes, subject.edges)
    picture = Picture(graph_name(0), subject.labels, layout, subject.edges, legend=LEGEND)
    _note_size(sizes, 0, len(subject.nodes), len(subject.edges))
    script.chapter("Level 0", CODE)
    script.show(picture, side=[sizes])
    script.step(
        f"Call the graph {graph_name(0)}. The last lesson turned it into a forest and a smaller "
        "summary graph: that is one level. The summary is a DAG too, so we need not search it: it "
        "can be treated in the same way, again and again.",
        line="loop",
    )
    for depth, level in enumerate(index.levels):
        if 0 < depth <= OWN_CHAPTERS:
            script.chapter(f"Level {depth}" if depth < OWN_CHAPTERS else "Deeper levels", CODE)
        _write_forest(script, level, depth, picture, sizes)
        _write_kept(script, level, depth, picture)
        if level.kept:
            if depth < OWN_CHAPTERS:
                _write_anchors(script, level, depth, picture)
            picture = _write_summary(script, level, depth, sizes)


def _note_size(sizes: Tally, depth: int, nodes: int, edges: int) -> None:
    sizes.amount(graph_name(depth), nodes, f"{counted(nodes, 'node')}, {counted(edges, 'edge')}")
    for key in list(sizes.amounts)[1:-7]:
        del sizes.amounts[key]


def _write_forest(
    script: Script, level: TracedLevel, depth: int, picture: Picture, sizes: Tally
) -> None:
    title = graph_name(depth)
    picture.place(level.layout())
    level.draw_classes(picture)
    for node in level.nodes:
        picture.node(node, note=level.interval(node))
    script.show(picture, side=[sizes])
    fresh = " Edges that were cross edges before can be tree edges now." if depth == 1 else ""
    script.step(
        f"{title} gets a forest and intervals of its own, which leave "
        f"{counted(len(level.cross), 'cross edge')}.{fresh}",
        level.event("interval"),
    )


def _write_kept(script: Script, level: TracedLevel, depth: int, picture: Picture) -> None:
    subject, event = level.subject, level.event("kept")
    dropped = [node for node in level.preorder if node not in level.kept]
    level.mark_kept(picture)
    for node in dropped:
        picture.node(node, "faded")
    if not level.kept:
        script.step(
            f"With no cross edge, the intervals answer everything about {graph_name(depth)}. No "
            f"node is kept, so the recursion ends after {counted(depth + 1, 'level')}.",
            event,
        )
        return
    critical = f", and {subject.names(level.critical)}, where separate ways out meet"
    prompt = "Which node can the next level do without? Any such node counts."
    script.step(
        "The next level needs only the start and end nodes of cross edges"
        f"{critical if level.critical else ''}. It can do without {subject.names(dropped)}.",
        event,
        question=Question("dropped", prompt, dropped, any_node=True),
    )


def _write_anchors(script: Script, level: TracedLevel, depth: int, picture: Picture) -> None:
    view = AnchorView(level, picture, f"Anchors of {graph_name(depth)}")
    events, name = level.trace.of("out_anchor", "in_anchor"), level.subject.name
    for event in events:
        view.record(event)
    example = "Here no node has an anchor other than itself."
    for event in events[::-1]:
        node, anchor = level.anchor_in(event)
        if anchor not in (NONE, node):
            example = (
                f"The {event.kind.replace('_', '-')} of {name(node)} is {name(anchor)}, for one."
            )
    script.show(picture, side=[view.table])
    script.step(
        "Every node, kept or not, stores its interval and its anchors: the kept nodes that stand "
        f"in for it one level down. {example}",
        events[0],
        line="anchors",
    )


def _write_summary(script: Script, level: TracedLevel, depth: int, sizes: Tally) -> Picture:
    titles = graph_name(depth), graph_name(depth + 1)
    forest, summary = forest_and_summary(level, titles, f"level {depth} beside its summary")
    level.draw_summary(summary)
    _note_size(sizes, depth + 1, len(level.kept), len(level.summary_edges))
    script.show(forest, summary, side=[sizes])
    script.step(
        f"The summary graph {titles[1]} has the {len(level.kept)} kept nodes, the cross edges, and "
        "an edge to each node from the nearest kept node above it. So they reach one another just "
        f"as they do in {titles[0]}.",
        level.event("summary"),
    )
    return summary


LESSON = Lesson(
    slug="recursive_decomposition",
    title="Recursive decomposition",
    intro="The summary graph is a DAG too, so we decompose it again until nothing is left. A query "
    "then walks down the levels, with one interval test at each.",
    costs="Each level takes O(n + m) time, four numbers per node, and one interval test in a "
    "query. There can be n − 1 levels, so on large graphs the library stops once a level keeps "
    "over 90% of its nodes, and indexes that residue in another way.",
    citation=CITATION,
    samples=["rdd-fig2", "rdd-in-star", "cycles", "python-containers"],
    write=write,
    shows_idea=lambda subject: 3 <= len(TracedIndex(subject, "all").levels) <= MOST_PICTURES,
    options=[Option("forest", "Forest", {"mdfs": "mDFS", "dfs": "DFS"})],
    glossary=TERMS
    | {
        "A-sequence": "A node, its out-anchor, that node's out-anchor one level down, and so on.",
        "B-sequence": "A node, its in-anchor, that node's in-anchor one level down, and so on.",
        "finishing number": "The place of a node in the order in which a depth-first search is "
        "done with nodes. It falls along every edge of a DAG.",
    },
)
