"""The chapters that give each node a way out of its subtree, and a way into it."""

from reachlib.core.adjacency import NONE
from reachlib.core.trace import Event
from reachlib.lessons.kit.panels import Table
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Question, Script
from reachlib.lessons.rdd.levels import TracedLevel

OUT_CODE = {
    "nodes": "for each node v, children first:",
    "self": "  if v is a start node or critical: v* = v",
    "child": "  else if the range of a child w escapes v: v* = w*",
    "none": "  else: v has no out-anchor",
}
IN_CODE = {
    "nodes": "for each node v, parents first:",
    "self": "  if v is an end node: v** = v",
    "parent": "  else: v** = its parent's, if it has one",
}
LONGEST_NOTE = 10


class AnchorView:
    """The anchors found so far: a table, and notes and pointers on the forest."""

    def __init__(self, level: TracedLevel, picture: Picture, title: str = "Anchors") -> None:
        self.level, self.picture = level, picture
        self.table = Table(title, ["node", "out-anchor v*", "in-anchor v**"])
        for node in level.preorder:
            self.table.row(node, level.subject.name(node))

    def clear_picture(self) -> None:
        self.picture.clear_edges("anchor")
        for node in self.level.nodes:
            self.picture.node(node, note="")

    def record(self, event: Event) -> None:
        word, stars = _notation(event)
        node, anchor = self.level.anchor_in(event)
        if anchor == NONE:
            self.table.set(node, f"{word} v{stars}", "none", "faded")
            return
        self.table.set(node, f"{word} v{stars}", self.level.subject.name(anchor))
        if anchor != node:
            self.picture.edge(node, anchor, "pointer", layer="anchor")

    def reveal(self, event: Event) -> Question:
        """Record an anchor and note it beside its node. Returns the question that asks for it."""
        self.record(event)
        subject, (word, stars) = self.level.subject, _notation(event)
        node, anchor = self.level.anchor_in(event)
        if anchor != NONE:
            note = f"{subject.labels[node]}{stars} = {subject.labels[anchor]}"
            self.picture.node(node, note=note if len(note) <= LONGEST_NOTE else "")
        prompt = f"Which node is the {word} of {subject.name(node)}?"
        right = "It has none" if anchor == NONE else anchor
        return Question(word, prompt, [right], ["It has none"], any_node=True, focus=[node])


def _notation(event: Event) -> tuple[str, str]:
    return ("out-anchor", "*") if event.kind == "out_anchor" else ("in-anchor", "**")


def write_out_anchors(script: Script, view: AnchorView) -> None:
    level = view.level
    script.chapter("Out-anchors", OUT_CODE)
    view.clear_picture()
    script.show(view.picture, side=[view.table])
    events = level.trace.of("out_anchor")
    dead_ends = [e for e in events if e.anchor == NONE and not level.children(e.node)]
    for event in dead_ends:
        view.record(event)
    script.step(
        "Each node v gets one stand-in that reaches every way out of v's subtree: its out-anchor "
        "v*. A node with no edge has no way out, and so has none.",
        line="nodes",
    )
    for event in (event for event in events if event not in dead_ends):
        line, sentence = _out_anchor_words(level, event)
        exits = level.ways_out(event.node)
        script.step(
            sentence, event, line=line, focus=[event.node, *exits], question=view.reveal(event)
        )


def _out_anchor_words(level: TracedLevel, event: Event) -> tuple[str, str]:
    """The line of the pseudo-code, and the sentence."""
    subject, node, anchor = level.subject, event.node, event.anchor
    name = subject.name(node)
    if anchor == node:
        own = [edge for edge in level.cross if edge[0] == node]
        why = f"Separate ways out meet at {name}"
        if own:
            why = f"The cross edge {subject.edge(*own[0])} starts at {name} itself"
        return "self", f"{why}, so no lower node can stand in for it. It is its own out-anchor."
    served = [] if anchor == NONE else level.subtree(anchor)
    missed = [edge for edge in level.ways_out(node) if edge[0] not in served]
    if missed:  # only under the rule as printed
        gets = "no out-anchor" if anchor == NONE else f"the out-anchor {subject.name(anchor)}"
        return "none" if anchor == NONE else "child", (
            f"The fault spreads. {subject.edge(*missed[0])} leaves the subtree of {name}, but no "
            f"range shows it, so {name} gets {gets} and that way out is lost."
        )
    if anchor == NONE:
        inner = [edge for edge in level.cross if edge[0] in level.subtree(node)]
        why = f"No cross edge starts under {name}"
        if inner:
            example = subject.edge(*inner[0])
            why = f"Every cross edge that starts under {name}, such as {example}, ends under it too"
        return "none", f"{why}. With no way out of its subtree, {name} has no out-anchor."
    return "child", (
        f"Every way out of {name}'s subtree starts in that of its child "
        f"{subject.name(event.child)}, so {name} shares that child's out-anchor, "
        f"{subject.name(anchor)}."
    )


def write_in_anchors(script: Script, view: AnchorView) -> None:
    script.chapter("In-anchors", IN_CODE)
    view.clear_picture()
    script.show(view.picture, side=[view.table])
    script.step(
        "Now the ways in. After its last cross edge a path to v can only go down the tree, so that "
        "edge ends at v or above it. The nearest such end node is v's in-anchor v**.",
        line="nodes",
    )
    events = view.level.trace.of("in_anchor")
    without = [event for event in events if event.anchor == NONE]
    questions = [view.reveal(event) for event in without]
    nodes = [event.node for event in without]
    script.step(
        f"No cross edge ends at or above {view.level.subject.names(nodes, 'or')}, so there is no "
        "in-anchor: only the nodes above them in the tree reach them.",
        without[0],
        line="parent",
        focus=nodes,
        question=questions[-1],
    )
    for event in (event for event in events if event.anchor != NONE):
        _write_in_anchor(script, view, event)


def _write_in_anchor(script: Script, view: AnchorView, event: Event) -> None:
    subject, node = view.level.subject, event.node
    entries = [edge for edge in view.level.cross if edge[1] == node]
    sentence = (
        f"The cross edge {subject.edge(*entries[0])} enters {subject.name(node)}, so it is an end "
        "node and its own in-anchor."
        if entries
        else f"No cross edge enters {subject.name(node)}, so it shares its parent's in-anchor, "
        f"{subject.name(event.anchor)}: the nearest end node above it."
    )
    line = "self" if entries else "parent"
    script.step(sentence, event, line=line, focus=[node, *entries[:1]], question=view.reveal(event))
