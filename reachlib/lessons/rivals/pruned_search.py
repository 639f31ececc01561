"""Lesson: labels that can only say no, and a search for the rest (FELINE, GRAIL and BFL)."""

from functools import partial

from reachlib.lessons.kit.exercise import Exercise, Task, node_table
from reachlib.lessons.kit.lesson import Lesson, Option, Subject, typed
from reachlib.lessons.kit.panels import Tally
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.questions import Question, yes_or_no
from reachlib.lessons.kit.script import Pair, Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.reduction.oracle import OneCall, one_of_each_ending
from reachlib.lessons.rivals.filters import LEGEND, Filter, Marks, Points, Spans
from reachlib.lessons.rivals.guided import LEGEND as SEARCH_LEGEND
from reachlib.lessons.rivals.guided import Guided, plain_cost, write_saving

PACKAGES = "app: web orm; cli: orm log; bot: web log; web: net; orm: sql; log: fmt zip; net: os"

POINTS_CODE = {
    "first": "first order: reverse the order in which a depth-first search finishes",
    "position": "second: of the nodes whose predecessors are "
    "done, take the last in the first order",
    "test": "no path if v comes before u in either",
}
SPANS_CODE = {
    "first": "number the nodes as a depth-first search finishes them",
    "span": "interval: from the lowest number reached to its own",
    "again": "do so again, with the edges in the opposite order",
    "test": "no path if an interval of v is not inside u's",
}
MARKS_CODE = {
    "first": "deal each node one of 8 cells",
    "set": "its set: its own cell, and its successors' sets",
    "test": "no path if v has a cell that u lacks",
}


def idea(script: Script) -> None:
    subject = typed(PACKAGES)
    points, name = Points(subject), subject.name
    layout = {node: (points.x[node], points.x[node] % 2) for node in subject.nodes}
    line = Picture(
        "Packages, in an order in which every edge points right",
        subject.labels,
        layout,
        subject.edges,
        legend=LEGEND,
    )
    source, target, far = subject.ids("cli app os")
    middle = points.x.index(len(points.x) // 2 + 1)
    earlier = [node for node in subject.nodes if points.x[node] < points.x[middle]]
    for node in subject.nodes:
        line.node(node, "no" if node in earlier else "plain", note=str(points.x[node]))
    script.show(line)
    script.step(
        "A label that can only say no is still useful. Put the nodes in a line with every edge "
        "pointing right, and let each store its place. No path leads to the left, so "
        f"{name(middle)} reaches none of {subject.names(earlier)}. One number rules out half of "
        "all pairs.",
        focus=[middle],
    )
    picture = points.picture("idea")
    points.shade(picture, source)
    picture.node(target, "no")
    script.show(picture)
    script.step(
        "Add a second, very different order, and each node is a «point». Every edge leads right "
        f"and down, so {name(source)} can reach only the shaded corner. Does it reach "
        f"{name(target)}? No: {points.objection(source, target)}.",
        focus=[source],
    )
    picture.node(target, "plain")
    replies = {
        "There is a path": f"Follow the edges from {name(source)}: none leads on to {name(far)}.",
        "Nothing yet": "",
        "There is no path": "Only a node outside the corner is ruled out.",
    }
    prompt = f"{name(far)} is in the corner of {name(source)}. What does that prove?"
    script.ask(Question("point", prompt, replies, ["Nothing yet"], replies.__getitem__))
    script.step(
        f"But the corner proves nothing. {name(far)} is in it, and yet no path leads there. For "
        "such pairs, we have to search.",
        focus=[source, far],
    )
    _search(script, Guided(points), picture, (source, far))
    spans = Spans(subject)
    pair = _telling(spans, spans.without_path()[0])
    other = spans.picture("idea, spans")
    other.node(pair[1], "no")
    script.show(other)
    script.step(
        "Other labels do the same by containment. Here two searches number the nodes, and each "
        "node stores the span of the numbers that it reaches. Spans can only shrink along a path. "
        f"But {spans.objection(*pair)}: no path. Sets of bits work alike.",
        only=(),
    )
    picture = points.picture("idea")
    path = max((subject.route(u, v) for u in subject.nodes for v in subject.nodes), key=len)
    picture.path(path, "yes")
    script.show(picture)
    script.step(
        "Why it is right: each test holds along every single edge, and so along every path. A "
        "node that fails it has no path to the target, so skipping it loses nothing. All the rest "
        "is an ordinary search.",
        only=path,
    )
    script.show(points.picture("idea"))
    script.step(
        "When to use it: on huge graphs, as it builds in a pass or two and stores a few numbers "
        "per node. Most random pairs have no path, and end at once. If most answers are yes, it "
        "searches often, and landmarks are quicker."
    )


def _search(script: Script, guided: Guided, picture: Picture, pair: Pair) -> None:
    subject, steps = guided.subject, guided.replay(pair)
    picture.wipe(notes=False)
    picture.legend = SEARCH_LEGEND
    for step in steps:
        guided.draw(picture, *step)
    picture.mark(
        (v for v in subject.successors(pair[0]) if guided.labels.objection(v, pair[1])), "no"
    )
    picture.badges(u=pair[0], v=pair[1])
    guided.labels.shade(picture, next(node for event, _, node in steps if event.kind == "refuted"))
    script.step(
        "The labels help there too. This «pruned search» from {} to {} ".format(
            *map(subject.name, pair)
        )
        + "never enters a node whose corner lacks the target, like the shaded one. It follows "
        f"{counted(len(steps) - 1, 'edge')}, where a plain search follows "
        f"{plain_cost(subject, pair)}."
    )


def _telling(labels: Filter, pairs: list[Pair]) -> Pair:
    """If possible one that needs the label's second half, from a node with much to search."""
    subject = labels.subject
    return max(
        pairs,
        key=lambda p: (
            "second" in labels.objection(*p),
            not subject.route(p[1], p[0]),
            len(subject.reached(p[0])),
        ),
    )


def _write_filter(script: Script, labels: Filter, term: str, opening: str) -> None:
    subject, picture = labels.subject, labels.picture(term)
    script.show(picture)
    script.step(opening, labels.event, line=None if labels.event else "span")
    refuted, missed = labels.without_path()
    for pairs in filter(None, [refuted, missed or subject.edges]):
        pair = source, target = _telling(labels, pairs)
        (u, v), objection = map(subject.name, pair), labels.objection(*pair)
        picture.wipe(notes=False)
        picture.badges(u=source, v=target)
        why = f"Look: {objection}." if objection else f"Every test passes from {u} to {v}."
        script.ask(
            yes_or_no(
                term, f"Do these labels rule out a path from {u} to {v}?", bool(objection), why
            )
        )
        labels.shade(picture, source)
        text = f"From {u} to {v} every test passes, " + (
            "and there is a path."
            if subject.route(*pair)
            else "yet there is no path. Only a search can tell."
        )
        if objection:
            picture.node(target, "no")
            text = f"{u} cannot reach {v}: {objection}."
        script.step(text, line="test", focus=pair)


def write(script: Script, subject: Subject) -> None:
    points, spans, marks = Points(subject), Spans(subject), Marks(subject)
    script.chapter("Points", POINTS_CODE)
    _write_filter(
        script,
        points,
        "FELINE",
        "«FELINE» lists the nodes as a depth-first search finishes them, and reverses that for "
        "its first order. For the second, it looks at the nodes whose predecessors are all "
        "placed, and takes the one that is last in the first. That makes the two very different.",
    )
    script.chapter("Intervals", SPANS_CODE)
    _write_filter(
        script,
        spans,
        "GRAIL",
        "«GRAIL» numbers the nodes as a depth-first search finishes them. A node's span runs from "
        "the lowest number that it reaches up to its own. Unlike a subtree's interval it may take "
        "in strangers, so it cannot prove a path. A second search, in the opposite order, gives "
        "another.",
    )
    script.chapter("Bits", MARKS_CODE)
    _write_filter(
        script,
        marks,
        "BFL",
        "«BFL» deals out 8 cells, numbered from 0, in the order that a depth-first search "
        "finishes the nodes; neighbours in that order share one. A node stores the cells of all "
        "that it reaches, its own included. A second set, not drawn here, does the same backward.",
    )
    if subject.options["labels"] == "bfl":
        script.offer_queries(partial(_ask_bfl, marks), one_of_each_ending(marks.runs))
    else:
        guided = Guided(points if subject.options["labels"] == "feline" else spans)
        script.offer_queries(guided.ask, guided.suggestions())
    script.chapter("Compare")
    counts = {
        name: each.without_path()
        for name, each in [("FELINE", points), ("GRAIL", spans), ("BFL, one set", marks)]
    }
    pairs = sum(map(len, counts["FELINE"]))
    tally = Tally(f"Ruled out, of the {counted(pairs, 'pair')} with no path", most=pairs)
    for name, (refuted, _) in counts.items():
        tally.amount(name, len(refuted))
    script.show(subject.picture(key="compare"), side=[tally])
    script.step(
        "These pairs need no search at all. More orders, intervals or cells rule out more, for "
        "more space. The menu Labels, above, runs the query with each of the three."
    )


def _ask_bfl(marks: Marks, script: Script, source: int, target: int) -> None:
    call = OneCall(script, marks.runs, marks.subject.layout, (source, target))
    call.write("Query", "BFL")
    followed = sum(event.kind == "follow" for event in marks.runs.one_call(source, target)[1])
    write_saving(script, marks.subject, call.board, (source, target), followed)


def exercise(subject: Subject) -> Exercise:
    points, names = Points(subject), subject.all_names

    def reason(source: int, target: int) -> str:
        objection = points.objection(source, target)
        return f"{objection}." if objection else "The points allow a path, so we must search."

    columns = {"first": points.x.__getitem__, "second": points.y.__getitem__}
    tasks = [
        Task(
            "Give each node's place, from 1, in FELINE's two orders. The search takes sources and "
            "edges in the order of the table.",
            node_table(names, columns),
        ),
        Task("Draw each node as a point, with its edges.", drawings=[points.picture("key")]),
    ]
    asking = "Do your points rule a path out? If not, run the pruned search."
    return Exercise([subject.picture(), subject.edge_table()], tasks, reason, asking)


LESSON = Lesson(
    slug="pruned_search",
    title="Pruned search",
    intro="A few numbers per node can rule out most pairs at once. For the rest we search, and the "
    "same numbers keep the search short.",
    costs="O(n + m) to build, and a few numbers for each node beside the graph. Most queries take "
    "a few comparisons; the worst takes O(m).",
    citation="FELINE: Veloso et al. 2014. GRAIL: Yildirim, Chaoji and Zaki 2010. BFL: Su, Zhu, "
    "Wei and Yu 2017.",
    samples=["flights", "converters", "courses", "reduction-fig1"],
    idea=idea,
    write=write,
    exercise=exercise,
    shows_idea=lambda subject: bool(Points(subject).without_path()[1]),
    options=[Option("labels", "Labels", {"feline": "FELINE", "grail": "GRAIL", "bfl": "BFL"})],
)
