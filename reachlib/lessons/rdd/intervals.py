"""The chapters that number the forest, and sort the other edges by the interval test."""

from reachlib.core.trace import Event
from reachlib.lessons.kit.evidence import reached_from
from reachlib.lessons.kit.panels import Bars, Table, Tally, Tone
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Question, Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.rdd.levels import TracedLevel

NUMBERING = {
    "roots": "for each root: visit(root)",
    "number": "visit(v): give v the next number",
    "children": "  for each child w of v: visit(w)",
    "interval": "  v's interval = [v's number, the next number)",
}
CLASSES = {
    "edges": "for each edge v→w that is not a tree edge:",
    "forward_edge": "  if w's number is in v's interval: forward edge",
    "cross_edge": "  else: cross edge",
}


def write_intervals(script: Script, level: TracedLevel, picture: Picture, bars: Bars) -> None:
    script.chapter("Intervals", NUMBERING)
    picture.title = "The forest"
    picture.place(level.layout())
    picture.legend |= {"node:active": "its subtree is being numbered", "edge:plain": "left out"}
    table = Table("Labels", ["node", "number", "interval"])
    table.task = "Number the forest in preorder from 0, and write each node's interval."
    for node in level.preorder:
        picture.node(node, "plain")
        table.row(node, level.subject.name(node))
    script.show(picture, below=[bars], side=[table])
    script.step(
        "The same graph, redrawn along its forest. We number the nodes in preorder, each before "
        "its children, because then every subtree gets an unbroken run of numbers: its interval.",
        line="roots",
    )
    for event in level.trace.of("number", "interval"):
        node = event.node
        table.set(node, "number", event.number)
        if event.kind == "interval":
            picture.node(node, "plain", note=level.interval(node))
            table.set(node, "interval", level.interval(node))
            is_first = not bars.bars
            level.draw_bar(bars, node)
            _close_interval(script, level, event, is_first)
        elif level.children(node):
            picture.node(node, "active", note=f"[{event.number},")
            script.step(
                f"{level.subject.name(node)} gets {event.number}. Its interval starts there, and "
                "its end is known once the whole subtree has numbers.",
                event,
                focus=[node],
            )


def _close_interval(script: Script, level: TracedLevel, event: Event, is_first: bool) -> None:
    node, number, end = event.node, event.number, event.end
    name, interval = level.subject.name(node), level.interval(node)
    if not level.children(node):
        notation = f" The round bracket means that {end} is not included." if is_first else ""
        script.step(
            f"{name} gets {number}. It has no child, so its interval {interval} holds just that "
            f"number.{notation}",
            event,
            focus=[node],
        )
        return
    least = max(number + 1, end - node % 3)  # so that the right choice changes its place
    guesses = [f"[{number},{guess})" for guess in range(least, least + 3)]
    prompt = f"The subtree of {name} is numbered. What is its interval?"
    script.step(
        f"The subtree of {name} ({level.subject.names(level.subtree(node))}) took the numbers "
        f"{number} to {end - 1}, so its interval is {interval}.",
        event,
        focus=[node],
        question=Question("interval", prompt, [interval], guesses, focus=[node]),
    )


def write_edge_classes(script: Script, level: TracedLevel, picture: Picture, bars: Bars) -> None:
    script.chapter("Edge classes", CLASSES)
    events = level.trace.of("forward_edge", "cross_edge")
    table = Table("Edges outside the forest", ["edge v→w", "v's interval", "w's number", "class"])
    table.task = "Say of each edge outside the forest whether it is a forward or a cross edge."
    for event in events:
        table.row(_row_of(event), level.subject.edge(event.tail, event.head))
    tables = [table] if events else []
    script.show(picture, below=[bars], side=tables)
    sorting = (
        "This test sorts the edges left out: a forward edge stays in its own subtree, and a cross "
        "edge leaves it."
    )
    script.step(
        "Now w is under v (in v's subtree, which includes v) exactly when w's number lies in v's "
        f"interval. {sorting if events else 'No edge was left out, so there is none to sort.'}",
        line="edges",
    )
    for event in events:
        bars.focus(event.tail)
        bars.mark("head", level.span[event.head][0])
        _classify(script, level, picture, table, event)
    bars.remove("head")
    tally, verdict = _weigh_forest(level)
    script.show(picture, below=[bars], side=[tally, *tables])
    script.step(verdict)


def _row_of(event: Event) -> str:
    return f"{event.tail},{event.head}"


def _classify(
    script: Script, level: TracedLevel, picture: Picture, table: Table, event: Event
) -> None:
    tail, head = edge = event.tail, event.head
    arrow, row = level.subject.edge(*edge), _row_of(event)
    tone: Tone = "faded"
    word, reason = "forward", "tree edges lead there already"
    if event.kind == "cross_edge":
        tone, word, reason = "loose", "cross", "it leaves the subtree"
    picture.edge(*edge, tone)
    table.row(row, arrow, level.interval(tail), level.span[head][0])
    table.set(row, "class", word, tone)
    table.focus(row)
    prompt = f"Which class is the edge {arrow}?"
    script.step(
        f"{level.comparison(tail, head)}, so {arrow} is a {word} edge: {reason}.",
        event,
        focus=[edge],
        question=Question("edge class", prompt, [word], ["forward", "cross"], focus=[edge]),
    )


def _weigh_forest(level: TracedLevel) -> tuple[Tally, str]:
    pairs = sum(len(reached_from(level.subject.dag, node)) - 1 for node in level.nodes)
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
