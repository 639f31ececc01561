"""The chapter that chooses each node's parent and numbers the tree."""

from collections.abc import Sequence
from itertools import groupby

from reachlib.core.adjacency import NONE
from reachlib.core.trace import Event
from reachlib.lessons.kit.edge_classes import EDGE_LEGEND
from reachlib.lessons.kit.layout import tidy_forest
from reachlib.lessons.kit.panels import Bars, Table
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Question, Script
from reachlib.lessons.kit.words import counted, listed
from reachlib.lessons.path_hop.recording import Recording, verb

CODE = {
    "source": "each source is a root, with no ancestors",
    "each": "for each other node v, in topological order:",
    "parent": "  parent = predecessor with the most ancestors",
    "count": "  count v's ancestors, each only once",
    "intervals": "number the tree in postorder",
}
TASK = "For each node, count its ancestors, choose its parent and give its postorder interval."


def write_tree(script: Script, run: Recording) -> None:
    subject, picture = run.subject, run.plain_picture(EDGE_LEGEND, key="tree")
    table = Table("The tree", ["node", "ancestors", "parent", "interval"], task=TASK)
    for node in subject.nodes:
        table.row(node, subject.name(node))
    script.chapter("Tree", CODE)
    script.show(picture, side=[table])
    sources = [event.node for event in run.trace.of("source")]
    for node in sources:
        table.row(node, subject.name(node), 0, "–")
        picture.node(node, note="anc 0")
    script.step(
        "Path-Hop picks its spanning forest, called the tree, by counting ancestors (anc): all the "
        f"nodes that reach a node by any path. No edge enters {subject.names(sources, 'or')}, so "
        f"{verb(len(sources), 'it is a root', 'they are roots')}.",
        run.trace.of("source")[0],
        focus=sources,
    )
    choices = run.trace.of("parent")
    for has_choice, group in groupby(choices, lambda e: len(run.in_neighbours(e.node)) > 1):
        for events in [[event] for event in group] if has_choice else [list(group)]:
            for event in events:
                _hang(run, picture, table, event)
            if has_choice:
                _explain_choice(script, run, events[0])
            else:
                _explain_only_parents(script, run, events)
    _write_intervals(script, run, picture, table)


def _hang(run: Recording, picture: Picture, table: Table, event: Event) -> None:
    node, count = event.node, event.ancestors[event.node]
    table.row(node, run.subject.name(node), count, run.subject.name(event.parent))
    picture.node(node, note=f"anc {count}")
    for tail in run.in_neighbours(node):
        picture.edge(tail, node, run.edge_tone(tail, node))


def _explain_only_parents(script: Script, run: Recording, events: Sequence[Event]) -> None:
    nodes, name = [event.node for event in events], run.subject.name
    text = (
        f"{run.subject.names(sorted(nodes))} have one incoming edge each, so there is no "
        "choice. Each has one ancestor more than its parent: the parent itself."
    )
    if len(nodes) == 1:
        text = (
            f"{name(nodes[0])} has one incoming edge, so it hangs from {name(events[0].parent)}, "
            "and has that node and its ancestors as its own."
        )
    script.step(text, events[0], focus=nodes)


def _explain_choice(script: Script, run: Recording, event: Event) -> None:
    node, name, count = event.node, run.subject.name, event.ancestors
    tails = run.in_neighbours(node)
    best = [tail for tail in tails if count[tail] == count[event.parent]]
    offers = listed((f"{name(tail)} (anc {count[tail]})" for tail in tails), "or", most=4)
    choice = f"{name(event.parent)} has the most ancestors"
    if len(best) > 1:
        choice = (
            f"{run.subject.names(best)} tie for the most, and we take the later, "
            f"{name(event.parent)}"
        )
    explained = count[event.parent] + 1
    share = "all" if explained == count[node] else f"{explained} of the"
    question = Question(
        "parent",
        f"Whatever reaches the parent of {name(node)} will need no stored pair to {name(node)}. "
        "Which parent saves the most?",
        best,
        tails,
        focus=[node],
    )
    script.step(
        f"{name(node)} could hang from {offers}. {choice}. The parent and its ancestors all reach "
        f"{name(node)} by this tree edge, so it explains {share} {count[node]} ancestors of "
        f"{name(node)}.",
        event,
        focus=[node, (event.parent, node)],
        question=question if len(best) < len(tails) else None,
    )


def _write_intervals(script: Script, run: Recording, picture: Picture, table: Table) -> None:
    subject, tree, event = run.subject, run.tree, run.trace.last("intervals")
    depth = {node: sum(run.is_above(top, node) for top in subject.nodes) for node in subject.nodes}
    bars = Bars("Intervals, by postorder number", len(depth), max(depth.values()), first=1)
    picture.place(tidy_forest(tree.parent, tree.node_at[1:]))
    for node in subject.nodes:
        picture.node(node, note=run.interval(node))
        table.set(node, "interval", run.interval(node))
        bars.bar(node, tree.low[node], tree.post[node] + 1, depth[node] - 1, subject.name(node))
    script.show(picture, below=[bars], side=[table])
    script.step(
        "Number the tree in postorder: children first, then their parent. The numbers in a "
        "subtree form one run, as in preorder, but now a node's interval ends with its own number. "
        "Both ends are included.",
        event,
    )
    _try_interval(script, run, picture, bars, depth)


def _try_interval(
    script: Script, run: Recording, picture: Picture, bars: Bars, depth: dict[int, int]
) -> None:
    subject, tree = run.subject, run.tree
    lowest = max(subject.nodes, key=depth.__getitem__)
    if tree.parent[lowest] == NONE:
        return
    above = sorted((node for node in depth if run.is_above(node, lowest)), key=depth.__getitem__)
    top = above[len(above) // 2 - 1]
    bars.mark("number", tree.post[lowest])
    picture.legend["region:active"] = "the subtree in hand"
    picture.region("subtree", [node for node in subject.nodes if run.is_above(top, node)])
    script.step(
        f"Is {subject.name(lowest)} under {subject.name(top)}? Its number, {tree.post[lowest]}, "
        f"lies in {run.interval(top)}, so it is. Two comparisons stand for a tree path of "
        f"{counted(depth[lowest] - depth[top], 'edge')}, or of any length.",
        run.trace.last("intervals"),
        focus=[top, lowest],
    )
