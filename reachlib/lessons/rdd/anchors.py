"""The chapters that give a node its anchors: for the ways out of its subtree, and the ways in."""

from collections.abc import Callable
from itertools import pairwise

from reachlib.core.adjacency import NONE
from reachlib.core.trace import Event
from reachlib.lessons.kit.panels import Table
from reachlib.lessons.kit.questions import Answer, Question
from reachlib.lessons.kit.script import Script
from reachlib.lessons.rdd.levels import TracedLevel

OUT_CODE = {
    "nodes": "for each node v, children first:",
    "self": "  if v is critical, or a cross edge starts at v: v itself",
    "child": "  else if a way out of v's subtree starts under a child: that child's",
    "none": "  else: v has no out-anchor",
}
IN_CODE = {
    "nodes": "for each node v, parents first:",
    "self": "  if a cross edge ends at v: v itself",
    "parent": "  else if its parent has an in-anchor: that one",
    "none": "  else: v has no in-anchor",
}
NO_ANCHOR = "It has none"


class Anchors:
    """The anchors found so far: a table, and notes on the forest."""

    def __init__(self, script: Script, level: TracedLevel) -> None:
        self.script, self.level = script, level
        self.subject, self.name = level.subject, level.subject.name
        self.picture = level.picture("The forest", "anchors")
        self.picture.legend["region:active"] = "its subtree"
        self.table = Table("Anchors", ["node", "out-anchor", "in-anchor"])
        for node in level.preorder:
            self.table.row(node, self.name(node))

    def write_out_anchors(self) -> None:
        self.script.chapter("Out-anchors", OUT_CODE)
        self.script.show(self.picture, side=[self.table])
        self.picture.mark(self.level.critical, "key")
        self.script.step(
            "Now the out-anchors, from the bottom up. A node needs one only if its subtree has a "
            "way out. The anchor must have all those ways out at or under it, so that it can "
            "stand for them.",
            line="nodes",
        )
        self._tell_each("out", self._about_out_anchor, self._why_not_out)

    def write_in_anchors(self) -> None:
        self.script.chapter("In-anchors", IN_CODE)
        self.picture.wipe()
        self.script.step(
            "Now the in-anchors, from the top down. After its last cross edge, a path to v can "
            "only go down the tree. So v looks up for the nearest node where a cross edge ends.",
            line="nodes",
            focus={head for _, head in self.level.cross},
        )
        self._tell_each("in", self._about_in_anchor, self._why_not_in)

    def _tell_each(
        self, side: str, about: Callable[[Event], str], why_not: Callable[[Event, Answer], str]
    ) -> None:
        script, picture = self.script, self.picture

        def case(event: Event) -> tuple[object, ...]:
            if side == "in":
                return (_line_of(event),)
            goes_round = _line_of(event) == "child" and bool(
                self.level.way_round(event.node, event.anchor)
            )
            loses = event.anchor == NONE and bool(self._inner_edges(event.node))
            return _line_of(event), event.node in self.level.critical, goes_round, loses

        def sum_up(events: list[Event]) -> None:
            picture.regions.clear()
            nodes = self.subject.names(event.node for event in events)
            text = f"The same rules settle {nodes}: see the table."
            script.step(text, events[-1], line="nodes", focus=[event.node for event in events])

        events = self.level.trace.of(f"{side}_anchor")
        for event in script.folding(events, sum_up, case, times=1):
            node, anchor = event.node, event.anchor
            picture.region("subtree", self.level.subtree(node) if side == "out" else [])
            self._ask(side, event, why_not)
            if anchor == NONE:
                self.table.set(node, f"{side}-anchor", "none", "faded")
            else:
                self.table.set(node, f"{side}-anchor", self.name(anchor))
                picture.node(node, note=f"{side}: {self.name(anchor)}")
            edges = self.level.ways_out(node) if side == "out" else self._entries(anchor)
            near = [] if side == "out" else self.level.path_down(node)
            script.step(about(event), event, line=_line_of(event), focus=[node, *edges], only=near)

    def _ask(self, side: str, event: Event, why_not: Callable[[Event, Answer], str]) -> None:
        node = event.node
        near = self.level.subtree(node) if side == "out" else self.level.path_down(node)
        if len(near) > 1 and self.subject.options["rule"] != "printed":
            prompt = f"Which node is the {side}-anchor of {self.name(node)}?"
            right: Answer = NO_ANCHOR if event.anchor == NONE else event.anchor
            choices: list[Answer] = [*near, NO_ANCHOR]
            self.script.ask(
                Question(f"{side}-anchor", prompt, choices, [right], lambda c: why_not(event, c))
            )

    def _inner_edges(self, node: int) -> list[tuple[int, int]]:
        return [edge for child in self.level.children(node) for edge in self.level.ways_out(child)]

    def _entries(self, node: int) -> list[tuple[int, int]]:
        return [edge for edge in self.level.cross if edge[1] == node][:1]

    def _about_out_anchor(self, event: Event) -> str:
        level, node, anchor, name = self.level, event.node, event.anchor, self.name(event.node)
        if anchor == node:
            own = [self.subject.edge(*edge) for edge in level.cross if edge[0] == node]
            why = f"The cross edge {own[0]} starts at {name}" if own else f"{name} is critical"
            return f"{why}, so no lower node could stand for it. It is its own out-anchor."
        served = [] if anchor == NONE else level.subtree(anchor)
        missed = [edge for edge in level.ways_out(node) if edge[0] not in served]
        if missed:  # only under the rule as printed
            gets = "no out-anchor" if anchor == NONE else f"the out-anchor {self.name(anchor)}"
            return (
                f"The fault spreads. {self.subject.edge(*missed[0])} leaves the subtree of {name}, "
                f"but no range shows it, so {name} gets {gets} and that way out is lost."
            )
        if anchor == NONE:
            inner = [self.subject.edge(*edge) for edge in self._inner_edges(node)]
            aside = f" {inner[0]} is a way out for a child, but ends under {name}." if inner else ""
            return f"No edge leaves the subtree of {name}, so it has no out-anchor.{aside}"
        return (
            f"Every way out of the subtree of {name} starts under its child "
            f"{self.name(event.child)}. So it shares that child's out-anchor, {self.name(anchor)}."
            + self._about_going_round(event)
        )

    def _about_going_round(self, event: Event) -> str:
        if not (path := self.level.way_round(event.node, event.anchor)):
            return ""
        self.picture.focus(*path, *pairwise(path))
        return (
            f" Not every path passes it: {self.subject.path(path)} goes round. That does no harm, "
            "as the anchor reaches the same end."
        )

    def _why_not_out(self, event: Event, choice: Answer) -> str:
        exits, name = self.level.ways_out(event.node), self.name(event.node)
        if not exits:
            return f"No edge leaves the subtree of {name}, so there is nothing to stand for."
        if isinstance(choice, str):
            return f"{self.subject.edge(*exits[0])} leaves the subtree of {name}."
        missed = [edge for edge in exits if edge[0] not in self.level.subtree(choice)]
        if missed:
            way = self.subject.edge(*missed[0])
            return f"The way out {way} does not start at or under {self.name(choice)}."
        if choice in self.level.path_down(event.anchor):
            return (
                f"{self.name(choice)} is not critical and starts no cross edge, so a lower node "
                "will do."
            )
        return f"{name} simply shares its child's out-anchor, and that is higher up."

    def _about_in_anchor(self, event: Event) -> str:
        name = self.name(event.node)
        if event.anchor == NONE:
            return (
                f"No cross edge ends at or above {name}, so it has no in-anchor. Only the tree "
                "leads there."
            )
        if event.anchor == event.node:
            entry = self.subject.edge(*self._entries(event.node)[0])
            return f"The cross edge {entry} ends at {name}, so it is its own in-anchor."
        return (
            f"No cross edge ends at {name}, so it shares its parent's in-anchor, "
            f"{self.name(event.anchor)}."
        )

    def _why_not_in(self, event: Event, choice: Answer) -> str:
        if isinstance(choice, str):
            entry = self.subject.edge(*self._entries(event.anchor)[0])
            return f"A path can come in by {entry}, and so get to {self.name(event.node)}."
        if not self._entries(choice):
            return f"No cross edge ends at {self.name(choice)}."
        entry = self.subject.edge(*self._entries(event.anchor)[0])
        return f"A path can come in lower down, by {entry}, and never pass {self.name(choice)}."


def _line_of(event: Event) -> str:
    if event.anchor in (NONE, event.node):
        return "none" if event.anchor == NONE else "self"
    return "child" if event.kind == "out_anchor" else "parent"
