"""The chapters that number the forest, and sort the other edges by the interval test."""

from functools import partial

from reachlib.core.trace import Event
from reachlib.lessons.kit.edge_classes import EDGE_LEGEND
from reachlib.lessons.kit.panels import Bars, Table, Tally, Tone
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.questions import Question
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted, listed
from reachlib.lessons.rdd.levels import TracedLevel

NUMBERING = {
    "roots": "for the top of each tree: visit(it)",
    "number": "visit(v): give v the next number",
    "children": "  for each child w of v: visit(w)",
    "interval": "  v's interval = [v's number, the next number)",
}
CLASSES = {
    "edges": "for each edge v→w that is not a tree edge:",
    "forward_edge": "  if w's number is in v's interval: forward edge",
    "cross_edge": "  else: cross edge",
}


def write_intervals(script: Script, level: TracedLevel, picture: Picture) -> None:
    script.chapter("Intervals", NUMBERING)
    name, bars = level.subject.name, level.number_line()
    picture.title = "The forest"
    picture.place(level.layout())
    picture.wipe()
    table = Table("Labels", ["node", "number", "interval"])
    for node in level.preorder:
        table.row(node, name(node))
    script.show(picture, below=[bars], side=[table])
    script.step(
        "The same graph, redrawn along its forest. We number it from 0, each node before its "
        "children and the children from left to right. That order is «preorder».",
        line="roots",
    )

    def case(event: Event) -> str:
        return event.kind if level.children(event.node) else "leaf"

    def sum_up(events: list[Event]) -> None:
        nodes = level.subject.names(dict.fromkeys(event.node for event in events))
        script.step(
            f"It goes on in the same way, for the numbers and intervals of {nodes}.", events[-1]
        )

    events = level.trace.of("number", "interval")
    steps = [event for event in events if event.kind == "interval" or level.children(event.node)]
    for event in script.folding(steps, sum_up, case):
        if event.kind == "interval":
            _close_interval(script, level, picture, table, bars, event)
            continue
        table.set(event.node, "number", event.number)
        picture.node(event.node, note=f"[{event.number},")
        script.step(
            f"{name(event.node)} gets {event.number}. Its interval starts there, and its end is "
            "known once the whole subtree has numbers.",
            event,
            focus=[event.node],
        )


def _close_interval(
    script: Script, level: TracedLevel, picture: Picture, table: Table, bars: Bars, event: Event
) -> None:
    node, number, end = event.node, event.number, event.end
    name, interval, inside = level.subject.name(node), level.interval(node), level.subtree(node)
    text = f"{name} gets {number}. It has no child, so its interval {interval} holds only that."
    if level.children(node):
        last = level.subject.name(inside[-1])
        replies = {
            f"[{number},{end - 1})": f"The end is not included, so that would leave out {last}, "
            f"number {end - 1}.",
            interval: "",
            f"[{number},{end + 1})": f"That would take in {end}, but the last number under {name} "
            f"is that of {last}, {end - 1}.",
            f"[{number + 1},{end})": f"An interval begins with the node's own number: {name} "
            "is in its own subtree.",
        }
        prompt = f"All under {name} is numbered. What is its interval?"
        script.ask(Question("interval", prompt, replies, [interval], replies.__getitem__))
        text = (
            f"The subtree of {name} took the numbers {number} to {end - 1}, so its interval is "
            f"{interval}."
        )
    table.row(node, name, number, interval)
    picture.node(node, note=interval)
    level.draw_bar(bars, node)
    script.step(text, event, focus=[node])


def write_edge_classes(script: Script, level: TracedLevel, picture: Picture) -> None:
    script.chapter("Edge classes", CLASSES)
    bars, events = level.interval_strip(), level.trace.of("forward_edge", "cross_edge")
    picture.legend = EDGE_LEGEND | {"edge:plain": "not sorted yet"}
    table = Table("Edges left out", ["edge v→w", "v's interval", "w's number", "class"])
    for event in events:
        picture.edge(event.tail, event.head)
        table.row(_row_of(event), level.subject.edge(event.tail, event.head))
    tables = [table] if events else []
    script.show(picture, below=[bars], side=tables)
    script.step(
        "Which of the edges left out does the forest miss? The interval test tells: it is enough "
        "to ask whether the edge ends inside the subtree in which it starts."
        if events
        else "No edge was left out, so there is none to sort.",
        line="edges",
    )

    def sum_up(repeats: list[Event]) -> None:
        bars.remove("head")
        cross = sum(event.kind == "cross_edge" for event in repeats)
        kinds = {"cross edge": cross, "forward edge": len(repeats) - cross}
        found = listed(counted(count, kind) for kind, count in kinds.items() if count)
        script.step(f"The same test sorts {len(repeats)} more: {found}.", repeats[-1], line="edges")

    for event in script.folding(events, sum_up, lambda event: event.kind):
        bars.remove("head")
        _classify(script, level, picture, table, bars, event)
    bars.remove("head")
    tally, verdict = _weigh_forest(level)
    script.show(picture, below=[bars], side=[tally, *tables])
    script.step(verdict)


def _row_of(event: Event) -> str:
    return f"{event.tail},{event.head}"


def _classify(
    script: Script, level: TracedLevel, picture: Picture, table: Table, bars: Bars, event: Event
) -> None:
    tail, head = edge = event.tail, event.head
    arrow, row, is_cross = level.subject.edge(*edge), _row_of(event), event.kind == "cross_edge"
    choices = ["Yes, a cross edge", "No, the tree covers it"]
    prompt = f"Does the interval test miss the edge {arrow}?"
    why_not = partial(_why_not_that_class, level, edge)
    script.ask(Question("cross edge", prompt, choices, [choices[not is_cross]], why_not))
    tone: Tone = "loose" if is_cross else "faded"
    picture.edge(*edge, tone)
    table.row(row, arrow, level.interval(tail), level.span[head][0])
    table.set(row, "class", "cross" if is_cross else "forward", tone)
    bars.mark("head", level.span[head][0])
    bars.focus(tail)
    verdict = "a «forward edge»: tree edges lead there already, so nothing is lost"
    if is_cross:
        verdict = "a cross edge: the intervals know nothing of it"
    text = f"{level.comparison(tail, head)}, so {arrow} is {verdict}."
    script.step(text, event, focus=[edge, row], only=level.subtree(tail))


def _why_not_that_class(level: TracedLevel, edge: tuple[int, int], _: str) -> str:
    if edge in level.cross:
        return f"{level.comparison(*edge)}, so no tree path leads there."
    return f"The tree path {level.subject.path(level.tree_path(*edge))} leads there as well."


def _weigh_forest(level: TracedLevel) -> tuple[Tally, str]:
    pairs = sum(len(level.subject.reached(node)) - 1 for node in level.nodes)
    in_tree = sum(len(level.subtree(node)) - 1 for node in level.nodes)
    tally = Tally("Pairs in which one node reaches another", most=pairs)
    tally.amount("shown by an interval", in_tree)
    tally.amount("need a cross edge", pairs - in_tree, tone="loose")
    if not level.cross:
        return tally, "There is no cross edge, so here the intervals answer every query alone."
    return tally, (
        f"The intervals explain {in_tree} of the {counted(pairs, 'pair')} that have a path. The "
        f"rest depend on {counted(len(level.cross), 'cross edge')}, so the fewer of those, the "
        "better."
    )
