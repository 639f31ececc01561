"""The chapter Finish: rounds of search down to the width, and the antichain that proves it."""

from itertools import groupby

from reachlib.core.adjacency import NONE
from reachlib.core.trace import Event
from reachlib.lessons.chains.runs import ChainRun
from reachlib.lessons.chains.view import TowerView, agree
from reachlib.lessons.kit.panels import Tally
from reachlib.lessons.kit.script import Question, Script

CODE = {
    "round": "repeat: every tail asks for a node below it",
    "seen": "  walk down the edges; on first seeing y:",
    "rival": "    if y is taken, its chain parent asks too",
    "hand_on": "    if y is a head, hand the links on: one fewer",
    "stop": "until a round gains nothing",
    "antichain": "the askers that nobody saw are an antichain",
}
LEGEND = {
    "edge:chosen": "link",
    "edge:implied": "link that is a path",
    "edge:active": "walked",
    "edge:faded": "other edge",
    "edge:yes": "link to make",
    "edge:no": "link to give up",
    "node:active": "seen",
    "node:loose": "free",
    "node:yes": "antichain",
}


def write_finishing(script: Script, view: TowerView, done: ChainRun) -> None:
    script.chapter("Finish", CODE)
    view.picture.legend = LEGEND
    view.count = Tally("Chains", most=view.chain_count())
    view.show_count("by the paper")
    view.show_count("now")
    script.show(view.picture, side=[view.count])
    events = done.trace.of("round", "seen", "hand_on")
    firsts = [place for place, event in enumerate(events) if event.kind == "round"]
    for first, last in zip(firsts, [*firsts[1:], len(events)], strict=True):
        search = _Round(script, view, events[first])
        search.write(events[first + 1 : last])
    search.write_proof(done.trace.last("antichain"))


class _Round:
    def __init__(self, script: Script, view: TowerView, opening: Event) -> None:
        self.script, self.view, self.opening = script, view, opening
        self.askers = set(opening.tails)
        self.seen: dict[int, int] = {}  # node -> the parent from which it was first seen

    def _redraw(self) -> None:
        view = self.view
        view.redraw()
        for node, parent in self.seen.items():
            if view.below.get(parent) != node:
                view.picture.edge(parent, node, "active")
        view.mark(self.seen, "active")
        for asker in self.askers:
            view.picture.node(asker, badge="?")

    def write(self, events: list[Event]) -> None:
        view, tails = self.view, self.opening.tails
        self._redraw()
        purpose = "Can a chain be saved? " if self.opening.number == 1 else ""
        self.script.step(
            f"{purpose}Round {self.opening.number}: the last node of each chain, its tail, asks "
            f"for a node that it reaches, to go on with. “?” shows who asks: {view.names(tails)}.",
            self.opening,
        )
        gains = any(event.kind == "hand_on" for event in events)
        for _, group in groupby(events, lambda event: (event.kind, event.facts.get("parent"))):
            batch = list(group)
            if batch[0].kind == "seen":
                self._walk(batch)
            else:
                self._hand_on(batch)
        if not gains:
            self._redraw()
            why = "met no head" if events else "had no edge to follow"
            text = f"The search {why}, so nothing changes, and another round would go the same way."
            self.script.step(text, self.opening, line="stop", focus=tails)

    def _walk(self, events: list[Event]) -> None:
        view, first, last = self.view, events[0], events[-1]
        new = [e.rival for e in events if e.rival != NONE and e.rival not in self.askers]
        self.askers.update(new)
        self.seen |= {event.node: event.parent for event in events}
        self._redraw()
        nodes = [event.node for event in events]
        way = "" if first.parent == first.asker else f", through {view.name(first.parent)},"
        text = f"{view.name(first.asker)}{way} sees {view.names(nodes)}."
        question = None
        if last.rival == NONE:
            view.mark([last.node], "loose")
            text += f" Nobody has {view.name(last.node)}: it is the head of a chain, free to take."
        elif new:
            text += (
                f" Taking {agree(nodes, 'it', 'one')} would leave {view.names(new, 'or')} without "
                f"a partner, so {agree(new, 'that node asks', 'they ask')} too."
            )
        else:
            text += f" Whoever has {agree(nodes, 'it', 'them')} is asking already."
        if len(nodes) == 1 and (new or last.rival == NONE):
            prompt = (
                f"{view.name(first.asker)} is about to see {view.name(last.node)}. What follows?"
            )
            choices = ["A chain is saved", "Another node must ask"]
            question = Question("round", prompt, [choices[bool(new)]], choices, focus=nodes)
        line = "rival" if new and last.rival != NONE else "seen"
        self.script.step(text, last, line=line, focus=nodes, question=question)

    def _hand_on(self, events: list[Event]) -> None:
        view = self.view
        for done, event in enumerate(events, 1):
            view.below[event.asker] = event.node
            self.askers.discard(event.asker)
            self._redraw()
            view.show_flip((later.asker, later.node) for later in events[done:])
            text = f"{view.name(event.asker)} takes {view.name(event.node)}"
            if event.released == NONE:
                view.show_count("now")
                text += f". It was a tail, so two chains become one, leaving {view.chain_count()}."
            else:
                view.mark([event.released], "loose")
                released, asker = view.name(event.released), view.name(events[done].asker)
                text += f", and so can hand {released} on to {asker}, which asked for it."
            self.script.step(text, event, focus=[(event.asker, event.node)])

    def write_proof(self, event: Event) -> None:
        view, members = self.view, event.members
        view.straighten()
        self._redraw()
        view.mark(members, "yes")
        view.count.amount("antichain", len(members), tone="yes")
        self.script.step(
            f"All that an asker reaches was seen, so the unseen askers, {view.names(members)}, "
            "reach none of one another: an antichain. Each needs a chain of its own, so "
            f"the width is exactly {len(members)}.",
            event,
            focus=members,
        )
