"""The chapter in which a depth-first search grows the spanning forest."""

from reachlib.core.adjacency import NONE
from reachlib.core.trace import Event
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.panels import Chips, Table
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Question, Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.rdd.levels import TracedLevel

CODE = {
    "root": "for each source: search(source)",
    "search": "search(v): for each edge v→w, in order:",
    "tree_edge": "  if w is new: make w a child of v; search(w)",
    "move": "  else if w's parent is on the path: move w under v",
    "visited": "  else: leave the edge for later",
}
LEGEND = {"node:active": "on the current path", "node:chosen": "finished"}
TASK = "Search depth first from each source, and note each node's parent."
NEXT_EDGE = "The search has no edge left to try here. Which node does the next edge lead to?"


class _Search:
    """The picture, the current path and the table of parents, kept in step."""

    def __init__(self, subject: Subject, picture: Picture) -> None:
        self.subject, self.picture = subject, picture
        self.path: list[int] = []
        self.stack = Chips("Current path")
        columns = ["node", "its edges lead to", "parent"]
        self.table = Table("Edges, in order", columns, task=TASK, given=2)
        for node in subject.nodes:
            heads = [subject.name(head) for tail, head in subject.edges if tail == node]
            self.table.row(node, subject.name(node), ", ".join(heads) or "–")

    def back_up_to(self, node: int) -> bool:
        """Finish the nodes of the path below `node`. Returns whether there were any."""
        depth = len(self.path)
        while self.path and self.path[-1] != node:
            self.picture.node(self.path[-1], "chosen")
            self.stack.remove(self.path.pop())
        return len(self.path) < depth

    def enter(self, node: int) -> None:
        self.path.append(node)
        self.picture.node(node, "active")
        self.stack.chip(node, self.subject.name(node), "active")

    def follow(self, event: Event) -> None:
        if event.kind == "visited":
            return
        if event.kind == "move":
            self.picture.edge(event.old_parent, event.head)
        else:
            self.enter(event.head)
        self.picture.edge(event.tail, event.head, "chosen")
        self.table.set(event.head, "parent", self.subject.name(event.tail))


def write_forest(script: Script, level: TracedLevel, picture: Picture) -> None:
    subject = level.subject
    deepens = subject.options["forest"] == "mdfs"
    script.chapter("Forest", {key: line for key, line in CODE.items() if deepens or key != "move"})
    picture.legend |= LEGEND
    search = _Search(subject, picture)
    script.show(picture, side=[search.stack, search.table])
    script.step(
        "Searching a graph for every query is slow, but in a tree “is v under u?” has a quick "
        "answer. So we let a depth-first search pick at most one edge into each node. These edges "
        "form trees: a spanning forest."
    )
    for event in level.trace.of("root", "tree_edge", "move", "visited"):
        (_start_tree if event.kind == "root" else _try_edge)(script, search, event)
    search.back_up_to(NONE)
    roots = level.children(NONE)
    others = len(level.edges) - len(level.nodes) + len(roots)
    script.step(
        f"Every node has its place, in {counted(len(roots), 'tree')}. The forest leaves out "
        f"{counted(others, 'edge')}; first we see how much it can answer alone.",
        focus=roots,
    )


def _start_tree(script: Script, search: _Search, event: Event) -> None:
    search.back_up_to(NONE)
    search.enter(event.node)
    search.table.set(event.node, "parent", "none")
    script.step(
        f"No edge enters {search.subject.name(event.node)}: it is a source, so it is the root of a "
        "new tree.",
        event,
        focus=[event.node],
    )


def _try_edge(script: Script, search: _Search, event: Event) -> None:
    subject, edge = search.subject, (event.tail, event.head)
    went_back = search.back_up_to(event.tail)
    search.follow(event)
    opening, question = f"The edge {subject.edge(*edge)}", None
    if went_back:
        opening = (
            f"The search backs up to {subject.name(event.tail)}, the nearest node with an untried "
            f"edge. {subject.edge(*edge)}"
        )
        question = Question("next edge", NEXT_EDGE, [event.head], any_node=True)
    text = f"{opening} {_outcome(subject, event)}"
    script.step(text, event, focus=[event.head, edge], question=question)


def _outcome(subject: Subject, event: Event) -> str:
    tail, head = subject.name(event.tail), subject.name(event.head)
    if event.kind == "tree_edge":
        return f"leads to a new node, so it becomes a tree edge and {head} is searched."
    if event.kind == "move":
        return (
            f"meets {head} again. Its parent {subject.name(event.old_parent)} is on the current "
            f"path, so mDFS moves {head} down under {tail}: all that was above {head} stays above "
            "it."
        )
    parent = subject.name(event.parent)
    if subject.options["forest"] == "mdfs":
        return (
            f"meets {head} again. Its parent {parent} is not on the current path, so {head} does "
            "not move and this edge stays out."
        )
    return f"meets {head} again. It has a parent already, {parent}, so this edge stays out."
