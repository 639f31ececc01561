"""Lesson: a spanning forest, its intervals, and the edges that they do not explain."""

from functools import partial

from reachlib.core.adjacency import NONE
from reachlib.core.trace import Event
from reachlib.lessons.evidence import reached_from, shortest_path
from reachlib.lessons.layout import layered
from reachlib.lessons.lesson import Lesson, Subject
from reachlib.lessons.panels import Bars, Chips, Table, Tally
from reachlib.lessons.picture import Picture
from reachlib.lessons.rdd.deepening import write_deepening
from reachlib.lessons.rdd.levels import CITATION, FOREST, LEGEND, TERMS, TracedLevel, first_level
from reachlib.lessons.script import Pair, Question, Script, yes_or_no
from reachlib.lessons.words import counted

SEARCH = {
    "root": "for each source: search(source)",
    "search": "search(v): for each edge v→w, in order:",
    "tree_edge": "  if w is new: make w a child of v; search(w)",
    "move": "  else if w's parent is on the path: move w under v",
    "visited": "  else: leave the edge for later",
}
NUMBERING = {
    "roots": "for each root: visit(root)",
    "number": "visit(v): give v the next number",
    "children": "  for each child c of v: visit(c)",
    "interval": "  v's interval = [v's number, the next number)",
}
CLASSES = {
    "edges": "for each edge v→w that is not a tree edge:",
    "forward_edge": "  if w's number is in v's interval: forward edge",
    "cross_edge": "  else: cross edge",
}
QUERY = {
    "ask": "does u reach v?",
    "inside": "  if v's number is in u's interval: yes",
    "outside": "  else: only a path with a cross edge can lead there",
}


def write(script: Script, subject: Subject) -> None:
    level = first_level(subject)
    legend = LEGEND | {"node:active": "on the current path", "node:chosen": "finished"}
    layout = layered(subject.nodes, subject.edges)
    picture = Picture(
        "The graph", subject.labels, layout, subject.edges, legend=legend, key="forest"
    )
    _grow_forest(script, level, picture)
    bars = _number_nodes(script, level, picture)
    _classify_edges(script, level, picture, bars)
    write_deepening(script, subject)
    script.offer_queries(partial(_ask, level), _suggested_pairs(level))


def _grow_forest(script: Script, level: TracedLevel, picture: Picture) -> None:
    subject = level.subject
    deepens = subject.options["forest"] == "mdfs"
    script.chapter(
        "Forest", {key: line for key, line in SEARCH.items() if deepens or key != "move"}
    )
    stack = Chips("Current path")
    table = Table("Edges", ["node", "its edges, in order", "parent"], given=2)
    table.task = "Search depth first from each source, and note each node's parent."
    for node in subject.nodes:
        heads = [subject.name(head) for tail, head in subject.edges if tail == node]
        table.row(node, subject.name(node), " ".join(heads) or "–")
    script.show(picture, side=[stack, table])
    script.step(
        "Searching a graph for every query is slow, but in a tree “is v below u?” has a quick "
        "answer. So we begin by picking, for each node, one edge into it: a spanning forest."
    )
    path: list[int] = []
    for event in level.trace.of("root", "tree_edge", "move", "visited"):
        at = event.node if event.kind == "root" else event.tail
        kept = path[: path.index(at) + 1] if at in path else []
        for node in path[len(kept) :]:
            picture.node(node, "chosen")
            stack.remove(node)
        went_back = len(kept) < len(path)
        path = kept
        entered = at if event.kind == "root" else event.head
        if event.kind in ("root", "tree_edge"):
            path.append(entered)
            picture.node(entered, "active")
            stack.chip(entered, subject.name(entered), "active")
        if event.kind == "move":
            picture.edge(event.old_parent, entered)
        if event.kind in ("tree_edge", "move"):
            picture.edge(at, entered, "chosen")
        if event.kind != "visited":
            table.set(entered, "parent", "none" if event.kind == "root" else subject.name(at))
        prompt = "Which edge does the search try next? Click the node that it leads to."
        asks = went_back and event.kind != "root"
        question = Question("next edge", prompt, [entered], any_node=True) if asks else None
        sentence = _search_sentence(subject, event, went_back)
        script.step(sentence, event, focus=[entered, (at, entered)], question=question)
    for node in path:
        picture.node(node, "chosen")
    stack.clear()
    roots = len(level.children(NONE))
    others = len(level.edges) - len(level.nodes) + roots
    script.step(
        f"Every node has its place, in {counted(roots, 'tree')}. The forest leaves out "
        f"{counted(others, 'edge')}; first we see how much it can answer alone.",
        focus=level.children(NONE),
    )


def _search_sentence(subject: Subject, event: Event, went_back: bool) -> str:
    if event.kind == "root":
        return f"No edge enters {subject.name(event.node)}: it is a source, so it starts a tree."
    tail, head = subject.name(event.tail), subject.name(event.head)
    edge = subject.edge(event.tail, event.head)
    opening = f"Back at {tail}, its next edge {edge}" if went_back else f"The edge {edge}"
    if event.kind == "tree_edge":
        return f"{opening} leads to a new node, so it becomes a tree edge and {head} is searched."
    if event.kind == "move":
        parent = subject.name(event.old_parent)
        return (
            f"{opening} meets {head} again. Its parent {parent} is on the current path and so stays "
            f"above it, even if {head} moves down under {tail}. mDFS moves it."
        )
    parent = subject.name(event.parent)
    return (
        f"{opening} meets {head} again. It has a parent already, {parent}, so this edge stays out."
    )


def _number_nodes(script: Script, level: TracedLevel, picture: Picture) -> Bars:
    subject, name = level.subject, level.subject.name
    script.chapter("Intervals", NUMBERING)
    picture.title = "The forest"
    picture.place(level.layout())
    picture.legend |= {"node:active": "numbered, but its subtree is not yet"}
    table = Table("Labels", ["node", "number", "interval"])
    table.task = "Number the forest in preorder from 0, and write each node's interval."
    for node in level.preorder:
        picture.node(node, "plain")
        table.row(node, name(node))
    bars = level.number_line()
    script.show(picture, below=[bars], side=[table])
    script.step(
        "The same graph, redrawn as a tree. We number its nodes in preorder, each node before its "
        "children, because then every subtree gets an unbroken run of numbers.",
        line="roots",
    )
    for event in level.trace.of("number", "interval"):
        node, number = event.node, event.number
        table.set(node, "number", number)
        if event.kind == "number":
            if level.children(node):
                picture.node(node, "active", note=f"[{number},")
                sentence = f"{name(node)} gets {number}. Its interval stays open until its whole subtree has numbers."
                script.step(sentence, event, focus=[node])
            continue
        picture.node(node, "plain", note=level.interval(node))
        table.set(node, "interval", level.interval(node))
        level.draw_bar(bars, node)
        if level.children(node):
            guesses = [f"[{number},{end})" for end in range(event.end - 1, event.end + 2)]
            guesses = [*guesses, f"[{number},{event.end + 2})"][node % 2 :][:3]
            prompt = f"The subtree of {name(node)} is numbered. What is its interval?"
            script.step(
                f"The subtree of {name(node)} ({subject.names(level.subtree(node))}) took the numbers "
                f"{number} to {event.end - 1}, so its interval is {level.interval(node)}.",
                event,
                focus=[node],
                question=Question(
                    "interval", prompt, [level.interval(node)], guesses, focus=[node]
                ),
            )
        else:
            sentence = f"{name(node)} gets {number}. It has no child, so its interval {level.interval(node)} holds just that number."
            script.step(sentence, event, focus=[node])
    return bars


def _classify_edges(script: Script, level: TracedLevel, picture: Picture, bars: Bars) -> None:
    subject, name = level.subject, level.subject.name
    script.chapter("Edge classes", CLASSES)
    events = level.trace.of("forward_edge", "cross_edge")
    table = Table("Edges outside the forest", ["edge v→w", "v's interval", "w's number", "class"])
    table.task = "Say of each edge outside the forest whether it is a forward or a cross edge."
    for event in events:
        table.row(f"{event.tail},{event.head}", subject.edge(event.tail, event.head))
    script.show(picture, below=[bars], side=[table] if events else [])
    script.step(
        "Now w is under v exactly when w's number lies in v's interval. The same test sorts the "
        "edges that the forest left out into harmless and troublesome ones.",
        line="edges",
    )
    for event in events:
        tail, head = edge = event.tail, event.head
        is_cross = event.kind == "cross_edge"
        word, number = "cross" if is_cross else "forward", level.span[head][0]
        picture.edge(tail, head, "loose" if is_cross else "faded")
        table.row(f"{tail},{head}", subject.edge(*edge), level.interval(tail), number)
        table.set(f"{tail},{head}", "class", word, "loose" if is_cross else "faded")
        table.focus(f"{tail},{head}")
        bars.focus(tail)
        bars.mark("head", number)
        reason = "it leaves the subtree" if is_cross else "the tree says as much already"
        prompt = f"Which class is the edge {subject.edge(*edge)}?"
        script.step(
            f"{name(head)}'s number {number} is {'outside' if is_cross else 'inside'} "
            f"{name(tail)}'s interval {level.interval(tail)}, so {subject.edge(*edge)} is a "
            f"{word} edge: {reason}.",
            event,
            focus=[edge],
            question=Question("edge class", prompt, [word], ["forward", "cross"], focus=[edge]),
        )
    bars.remove("head")
    _weigh_forest(script, level, picture, bars, table)


def _weigh_forest(
    script: Script, level: TracedLevel, picture: Picture, bars: Bars, table: Table
) -> None:
    dag = level.subject.dag
    pairs = sum(len(reached_from(dag, node)) - 1 for node in level.nodes)
    in_tree = sum(len(level.subtree(node)) - 1 for node in level.nodes)
    tally = Tally("Pairs in which one node reaches another", most=pairs)
    tally.amount("shown by an interval", in_tree)
    tally.amount("need a cross edge", pairs - in_tree, tone="loose")
    script.show(picture, below=[bars], side=[tally, *([table] if table.rows else [])])
    script.step(
        f"Two numbers a node explain {in_tree} of the {counted(pairs, 'reachable pair')}. The rest "
        f"depend on {counted(len(level.cross), 'cross edge')}, so the fewer of those, the better."
        if level.cross
        else "There is no cross edge, so on this graph the intervals answer every query alone."
    )


def _suggested_pairs(level: TracedLevel) -> list[Pair]:
    """One that the tree shows, one that it misses, and one with no path."""
    root = level.preorder[0]
    deepest = max(level.subtree(root), key=lambda node: len(level.path_down(node)))
    missed = [(tail, level.subtree(head)[-1]) for tail, head in level.cross[-1:]]
    return [(root, deepest), *missed, (deepest, root)]


def _ask(level: TracedLevel, script: Script, source: int, target: int) -> None:
    subject, name = level.subject, level.subject.name
    script.chapter("Query", QUERY)
    picture, bars = level.picture("The forest", key="query"), level.number_line()
    picture.legend |= {"edge:yes": "a path", "region:active": "under u"}
    for node in level.preorder:
        picture.node(node, note=level.interval(node))
        level.draw_bar(bars, node)
    picture.node(source, badge="u")
    picture.node(target, badge="u v" if source == target else "v")
    script.show(picture, side=[bars])
    number, is_under = level.span[target][0], target in level.subtree(source)
    script.step(
        f"Does {name(source)} reach {name(target)}? We compare one number with one interval.",
        line="ask",
        focus=[source, target],
    )
    picture.region("under", level.subtree(source))
    bars.mark("target", number, "yes" if is_under else "no")
    bars.focus(source)
    fact = f"{name(target)}'s number {number} is {'inside' if is_under else 'outside'} {name(source)}'s interval {level.interval(source)}"
    question = yes_or_no(
        "query", "Can the interval test alone say yes?", is_under, [source, target]
    )
    if is_under:
        down = level.path_down(target)
        picture.path(down[down.index(source) :], "yes")
        script.step(f"Yes: {fact}, so tree edges lead there.", line="inside", question=question)
        return
    script.step(
        f"{fact}, so no tree path leads there. That is not yet a no.",
        line="outside",
        question=question,
    )
    path = shortest_path(subject.dag, source, target)
    if path is None:
        picture.node(target, "no")
        found = "A search finds no path either, so the answer is no."
    else:
        picture.path(path, "yes")
        found = (
            f"A search finds {subject.path(path)}, by way of a cross edge, so the answer is yes."
        )
    script.step(f"{found} The next lesson settles such queries without searching.", line="outside")


LESSON = Lesson(
    slug="spanning_trees",
    title="Spanning trees",
    intro="Can u reach v? In a tree, two numbers a node answer that at once. So we lay a spanning "
    "forest through the graph, number it, and see which edges it fails to explain.",
    costs="O(n + m) to build for n nodes and m edges, two numbers a node to store, and two "
    "comparisons a query; but a no from the forest is not yet a no.",
    citation=CITATION,
    samples=["rdd-fig2", "rdd-fig14", "cycles", "python-containers"],
    write=write,
    shows_idea=lambda subject: bool(
        first_level(subject, True).event("move") and first_level(subject).cross
    ),
    options=[FOREST],
    glossary=TERMS,
)
