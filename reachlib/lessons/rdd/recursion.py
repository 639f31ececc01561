"""Lesson: the summary of the summary, until nothing is left."""

from functools import partial

from reachlib.algorithms.rdd.query import IN_ANCHOR, OUT_ANCHOR, anchor_sequence
from reachlib.lessons.layout import layered
from reachlib.lessons.lesson import Lesson, Option, Subject
from reachlib.lessons.panels import Table, Tally
from reachlib.lessons.picture import Picture
from reachlib.lessons.rdd.levels import (
    CITATION,
    LEGEND,
    TERMS,
    TracedIndex,
    TracedLevel,
    graph_name,
)
from reachlib.lessons.rdd.queries import (
    MOST_PICTURES,
    ask,
    level_pictures,
    suggested_pairs,
    traced_query,
)
from reachlib.lessons.script import Question, Script, yes_or_no
from reachlib.lessons.words import counted

OWN_CHAPTERS = 4  # deeper levels share one chapter

CODE = {
    "loop": "while the graph has nodes:",
    "interval": "  grow a spanning forest and number it",
    "kept": "  find the start, end and critical nodes",
    "anchors": "  store each node's interval and anchors",
    "summary": "  go on with the summary graph",
}
SEQUENCES = {
    "A": "A-sequence of v: v, v*, (v*)*, … level by level",
    "B": "B-sequence of v: v, v**, (v**)**, …",
}
FILTER = {
    "first": "search depth first; note when each node finishes",
    "second": "do so again, with every order reversed",
    "test": "if v finishes after u in either: u cannot reach v",
}


def write(script: Script, subject: Subject) -> None:
    index = TracedIndex(subject, depth="all")
    _write_levels(script, index)
    _write_sequences(script, index)
    _write_filter(script, index)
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
        "One level turns a DAG into a forest and a smaller summary graph. That summary is a DAG "
        "too, so it can be treated in the same way, again and again.",
        line="loop",
    )
    for depth, level in enumerate(index.levels):
        if 0 < depth <= OWN_CHAPTERS:
            script.chapter(f"Level {depth}" if depth < OWN_CHAPTERS else "Deeper levels", CODE)
        _write_forest(script, level, depth, picture, sizes)
        if level.kept:
            picture = _write_summary(script, level, depth, sizes)


def _note_size(sizes: Tally, depth: int, nodes: int, edges: int) -> None:
    sizes.amount(graph_name(depth), nodes, f"{counted(nodes, 'node')}, {counted(edges, 'edge')}")
    for key in list(sizes.amounts)[1:-7]:
        del sizes.amounts[key]


def _write_forest(
    script: Script, level: TracedLevel, depth: int, picture: Picture, sizes: Tally
) -> None:
    subject, title = level.subject, graph_name(depth)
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
    if not level.kept:
        script.step(
            f"With no cross edge, the intervals answer everything about {title}. Its summary is "
            f"empty, and the recursion ends after {counted(depth + 1, 'level')}.",
            level.event("kept"),
            question=yes_or_no("last level", f"Is {title} the last level?", True),
        )
        return
    level.mark_kept(picture)
    dropped = [node for node in level.preorder if node not in level.kept]
    critical = (
        f", and {subject.names(level.critical)} where ways out meet" if level.critical else ""
    )
    script.step(
        f"The next level needs only the nodes at the ends of cross edges{critical}. "
        f"It can do without {subject.names(dropped)}.",
        level.event("kept"),
        question=Question(
            "dropped", "Click a node that the next level can do without.", dropped, any_node=True
        ),
    )


def _write_summary(script: Script, level: TracedLevel, depth: int, sizes: Tally) -> Picture:
    subject, title = level.subject, graph_name(depth + 1)
    picture = level.picture(graph_name(depth), key=f"level {depth} beside its summary")
    level.mark_kept(picture)
    summary = Picture(title, subject.labels, level.layout(), level.summary_edges, legend=LEGEND)
    for node in set(level.nodes) - set(level.kept):
        picture.node(node, "faded")
        summary.node(node, "hidden")
    _note_size(sizes, depth + 1, len(level.kept), len(level.summary_edges))
    script.show(picture, summary, side=[sizes])
    script.step(
        f"The summary graph {title} has those {len(level.kept)} nodes, the cross edges, and one "
        f"edge for each tree path between them. Anchors lead from {graph_name(depth)} into it.",
        level.event("summary"),
    )
    return summary


def _write_sequences(script: Script, index: TracedIndex) -> None:
    subject = index.subject
    script.chapter("Sequences", SEQUENCES)
    pictures = level_pictures(index, "level")[:MOST_PICTURES]
    table = Table("Stand-ins, level by level", ["node", "A-sequence", "B-sequence"])
    table.task = "Follow each node's anchors down the levels, and write its two sequences."
    for node in subject.nodes:
        table.row(node, subject.name(node))
    script.show(*pictures, side=[table])
    script.step(
        f"This is the whole index: {counted(len(index.levels), 'level')}, in which each node has an "
        "interval and up to two anchors. The cross edges themselves are no longer needed."
    )
    for letter, column, word, part in (
        ("A", OUT_ANCHOR, "out", "starts"),
        ("B", IN_ANCHOR, "in", "ends"),
    ):
        sequences = {
            node: [index.node_at[row] for row in anchor_sequence(index.labels, node, column)]
            for node in subject.nodes
        }
        for node, sequence in sequences.items():
            table.set(node, f"{letter}-sequence", " ".join(map(subject.name, sequence)))
        example = max(sequences, key=lambda node: (len(set(sequences[node])), len(sequences[node])))
        for picture, node in zip(pictures, sequences[example], strict=False):
            picture.focus(node)
        table.focus(example)
        shown = ", ".join(map(subject.name, sequences[example][:8]))
        script.step(
            f"Following {word}-anchors gives a node's {letter}-sequence: its stand-ins in a query that "
            f"{part} there. For {subject.name(example)} it is {shown}{', …' * (len(sequences[example]) > 8)}.",
            line=letter,
        )


def _write_filter(script: Script, index: TracedIndex) -> None:
    subject, finish = index.subject, index.labels.finish.tolist()
    script.chapter("Filter", FILTER)
    picture = Picture(
        "Finishing numbers", subject.labels, layered(subject.nodes, subject.edges), subject.edges
    )
    for node in subject.nodes:
        picture.node(node, note=str(finish[node][0]))
    script.show(picture)
    script.step(
        "Most queries end in no, so a filter comes first. A depth-first search finishes a node only "
        "after all that it reaches: finishing numbers fall along every edge.",
        line="first",
    )
    for node in subject.nodes:
        picture.node(node, note="{}, {}".format(*finish[node]))
    script.step(
        "A second search, from right to left, numbers unrelated nodes the other way round. So it "
        "catches pairs that the first one lets through.",
        line="second",
    )
    queries = [traced_query(index, True, u, v) for u in subject.nodes for v in subject.nodes]
    refusals = [trace.last("filter") for answer, trace in queries if not answer]
    tally = Tally("Pairs with no path", most=len(refusals))
    caught = sum(event.rises for event in refusals)
    tally.amount("stopped by the filter", caught)
    tally.amount("need the levels", len(refusals) - caught, tone="loose")
    script.show(picture, side=[tally])
    script.step(
        f"If either number rises from u to v, there is no path. Here that settles {caught} of the "
        f"{counted(len(refusals), 'pair')} with no path, before any level is read.",
        queries[0][1].last("filter"),
        line="test",
    )


LESSON = Lesson(
    slug="recursive_decomposition",
    title="Recursive decomposition",
    intro="The summary graph is a DAG too, so we decompose it again until nothing is left. A query "
    "then walks down the levels, with one interval test at each.",
    costs="O(n + m) time and four numbers a node for each level, and one interval test a level for a "
    "query. There can be n − 1 levels, so on large graphs the library stops once a level keeps over "
    "90% of its nodes, and indexes that residue in another way.",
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
