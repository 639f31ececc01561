"""The chapter in which a depth-first search grows the spanning forest."""

from reachlib.core.adjacency import NONE
from reachlib.core.trace import Event
from reachlib.lessons.kit.panels import Chips, Table
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.questions import Question
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted, listed
from reachlib.lessons.rdd.levels import TracedLevel

CODE = {
    "root": "for each node that no edge enters: search(it)",
    "search": "search(v): for each edge v→w, in order:",
    "tree_edge": "  if w is new: make v its parent; search(w)",
    "move": "  else if w's parent is on the path: move w under v",
    "visited": "  else: leave the edge out",
}
LEGEND = {
    "edge:chosen": "tree edge",
    "edge:faded": "left out",
    "node:active": "on the current path",
    "node:chosen": "finished",
}


def write_forest(script: Script, level: TracedLevel) -> Picture:
    search = _Search(script, level)
    script.step(
        "Now the same on any graph; cycles, if it has any, are first merged into single nodes. A "
        "depth-first search picks one edge into each node: the first by which it arrives. It "
        "tries each node's edges in the table's order."
    )
    events = level.trace.of("root", "tree_edge", "move", "visited")
    for event in script.folding(events, search.sum_up, search.case, times=1):
        (search.start_tree if event.kind == "root" else search.try_edge)(event)
    search.back_up_to(NONE)
    roots = level.children(NONE)
    others = len(level.edges) - len(level.nodes) + len(roots)
    script.step(
        f"Every node has its place. The trees, one for each source and so {len(roots)} here, are "
        f"a «spanning forest». It leaves out {counted(others, 'edge')}. First we see how much it "
        "answers alone."
    )
    return search.picture


class _Search:
    """The picture, the current path and the table of parents, kept in step."""

    def __init__(self, script: Script, level: TracedLevel) -> None:
        self.script, self.subject = script, level.subject
        subject = level.subject
        self.deepens = subject.options["forest"] == "mdfs"
        script.chapter("Forest", {key: CODE[key] for key in CODE if self.deepens or key != "move"})
        layout = subject.layout
        self.picture = Picture(
            "The graph", subject.labels, layout, subject.edges, legend=LEGEND, key="forest"
        )
        self.path: list[int] = []
        self.deepest = NONE  # where the search stood after the last event that `case` saw
        self.stack = Chips("Current path")
        self.table = Table("Edges, in order", ["node", "its edges lead to", "parent"])
        for node in subject.nodes:
            heads = ", ".join(map(subject.name, subject.successors(node)))
            self.table.row(node, subject.name(node), heads or "–")
        script.show(self.picture, side=[self.stack, self.table])

    def case(self, event: Event) -> tuple[str, bool]:
        if event.kind == "root":
            self.deepest = event.node
            return "root", False
        backs_up = event.tail != self.deepest
        self.deepest = event.head if event.kind == "tree_edge" else event.tail
        return event.kind, backs_up and event.kind == "tree_edge"

    def back_up_to(self, node: int) -> None:
        while self.path and self.path[-1] != node:
            self.picture.node(self.path[-1], "chosen")
            self.stack.remove(self.path.pop())

    def enter(self, node: int) -> None:
        self.path.append(node)
        self.picture.node(node, "active")
        self.stack.chip(node, self.subject.name(node), "active")

    def start_tree(self, event: Event) -> None:
        self.back_up_to(NONE)
        self.enter(event.node)
        self.table.set(event.node, "parent", "none")
        name = self.subject.name(event.node)
        text = f"No edge enters {name}: it is a «source», and a tree starts there."
        self.script.step(text, event, focus=[event.node])

    def try_edge(self, event: Event) -> None:
        edge, name = (event.tail, event.head), self.subject.name
        opening = self.subject.edge(*edge)
        if self.path[-1] != event.tail:
            self.ask_where_next(event.tail)
            opening = (
                f"{name(self.path[-1])} has no edge left, so the search backs up to "
                f"{name(event.tail)}. {opening}"
            )
        self.back_up_to(event.tail)
        self.picture.edge(*edge, "faded" if event.kind == "visited" else "chosen")
        if event.kind == "move":
            self.picture.edge(event.old_parent, event.head, "faded")
        if event.kind == "tree_edge":
            self.enter(event.head)
        if event.kind != "visited":
            self.table.set(event.head, "parent", name(event.tail))
        self.script.step(f"{opening} {self.outcome(event)}", event, focus=[event.head, edge])

    def ask_where_next(self, tail: int) -> None:
        name, path = self.subject.name, self.path[:]

        def why_not(node: int) -> str:
            if path.index(node) > path.index(tail):
                return f"Every edge of {name(node)} has been tried, so the search leaves it too."
            return f"It gets back to {name(node)} only when every node below it is finished."

        prompt = f"{name(path[-1])} has no edge left. From which node does the search go on?"
        self.script.ask(Question("spanning forest", prompt, path[:-1], [tail], why_not))

    def outcome(self, event: Event) -> str:
        tail, head = self.subject.name(event.tail), self.subject.name(event.head)
        if event.kind == "tree_edge":
            return (
                f"leads to a new node, so it is a «tree edge»: {tail} is the parent of {head}, and "
                "the search goes on from there."
            )
        if event.kind == "move":
            return (
                f"meets {head} again. Its parent {self.subject.name(event.old_parent)} is on the "
                f"current path, so mDFS moves {head} under {tail}: all that was above it still is."
            )
        where = ", which is not on the current path" * self.deepens
        parent = self.subject.name(event.parent)
        return (
            f"meets {head} again. It has a parent already, {parent}{where}. The edge is left out."
        )

    def sum_up(self, events: list[Event]) -> None:
        edges = [event for event in events if event.kind != "root"]
        parts = {
            "starts a tree at": [self.subject.name(e.node) for e in events if e.kind == "root"],
            "takes": [self.subject.edge(e.tail, e.head) for e in edges if e.kind != "visited"],
            "leaves out": [self.subject.edge(e.tail, e.head) for e in edges if e.kind == "visited"],
        }
        done = "; ".join(
            f"{verb} {listed(items, most=5)}" for verb, items in parts.items() if items
        )
        self.script.step(f"In the same way, the search {done}.", events[-1], line="search")
