"""The chapter Resolve of the 2008 method: direct, shift or cut."""

from reachlib.core.trace import Event
from reachlib.lessons.chains.resolving import by_level, write_drops, write_promise, write_result
from reachlib.lessons.chains.runs import ChainRun
from reachlib.lessons.chains.view import TowerView, agree
from reachlib.lessons.script import Question, Script

CODE = {
    "level": "for each virtual node v′, from the top down:",
    "drop": "  if nobody is linked to it, drop it",
    "resolve": "  else u is linked to it, with witness t",
    "direct": "  direct: t has an edge to v's source: link u to v",
    "search": "  shift: v's alternating set has a child w of t:",
    "take": "    flip the path from v to w",
    "shift": "    link u to the node that w let go",
    "cut": "  cut: neither, so u ends its chain",
}
CASES = {"direct": "Direct", "shift": "Shift", "cut": "Cut"}


def write_resolution(script: Script, view: TowerView, run: ChainRun, width: int) -> None:
    script.chapter("Resolve", CODE)
    write_promise(script, view)
    for level, events in by_level(view, run.trace.of(*CODE)):
        write_drops(script, view, events)
        steps = [event for event in events if event.kind != "drop"]
        firsts = [place for place, event in enumerate(steps) if event.kind == "resolve"]
        for first, last in zip(firsts, [*firsts[1:], len(steps)], strict=False):
            _Resolution(script, view, level, steps[first:last]).write()
    view.count.amount("true width", width, tone="yes")
    verdict = f"The true width, the fewest chains possible, is {width}"
    missed = view.chain_count() > width
    write_result(script, view, run, verdict + (": the method missed it." if missed else " too."))


class _Resolution:
    """The frames of one virtual node that somebody is linked to."""

    def __init__(self, script: Script, view: TowerView, level: int, events: list[Event]) -> None:
        self.script, self.view, self.level, self.events = script, view, level, events
        opening = events[0]
        self.virtual, self.parent, self.witness = opening.virtual, opening.parent, opening.witness
        self.base = view.base[self.virtual]

    def write(self) -> None:
        view, outcome = self.view, self.events[-1]
        parent, witness, virtual = map(view.name, (self.parent, self.witness, self.virtual))
        self._backdrop()
        view.mark([self.base], "loose")
        if self.parent == self.witness:
            why = "It earned that link by its own edges, so it is also the witness."
        else:
            why = f"It got that link through {witness}, which it reaches: {witness} is the witness."
        self.script.step(
            f"{parent} is linked to {virtual} and needs a node below instead. {why}",
            self.events[0],
            focus=[(self.parent, self.virtual)],
        )
        prompt = (
            f"Which case resolves {virtual}? Direct: {witness} has an edge to "
            f"{view.name(view.source[self.base])}. Shift: an alternating path from "
            f"{view.name(self.base)} leads to a child of {witness}. Cut: neither."
        )
        question = Question("case", prompt, [CASES[outcome.kind]], list(CASES.values()))
        if outcome.kind == "direct":
            self._direct(outcome, question)
            return
        search = self.events[1]
        entered = dict(zip(search.members, search.entered_from, strict=True))
        self._backdrop()
        view.show_search(self.base, entered)
        if outcome.kind == "shift":
            self._shift(search, outcome, question)
        else:
            self._cut(search, outcome, question)

    def _backdrop(self) -> None:
        view = self.view
        view.redraw(self.level)
        for tail, head in view.subject.edges:
            if tail == self.witness and view.below.get(tail) != head:
                view.picture.edge(tail, head, "plain")
        view.picture.node(self.witness, badge="t")
        view.picture.node(self.parent, badge="u = t" if self.parent == self.witness else "u")

    def _relink(self, lower: int) -> str:
        """Replace the promise. Returns what is left to do, if anything."""
        view = self.view
        view.standing.remove(self.virtual)
        view.below[self.parent] = lower
        self._backdrop()
        if lower in view.base:
            return f"{view.name(lower)} is virtual too, so the promise moves one level down."
        return "The promise is kept, and the count stays."

    def _direct(self, event: Event, question: Question) -> None:
        view, source = self.view, self.view.source[self.base]
        rest = self._relink(self.base)
        if (self.witness, source) != (self.parent, self.base):
            view.picture.edge(self.witness, source, "loose")
        self.script.step(
            f"Direct: {view.name(self.witness)} has an edge to {view.name(source)}, so "
            f"{view.name(self.parent)} can take {view.name(self.base)} itself and nobody else has "
            f"to move. {rest}",
            event,
            focus=[(self.parent, self.base)],
            question=question,
        )

    def _shift(self, search: Event, event: Event, question: Question) -> None:
        view = self.view
        giver, released, parent = map(view.name, (event.giver, event.released, self.parent))
        view.picture.edge(self.witness, event.giver, "loose")
        view.picture.node(event.giver, badge="w")
        self.script.step(
            f"Shift: {view.name(self.witness)} has no edge to {view.name(view.source[self.base])}. "
            f"But a search from {view.name(self.base)}, up edges and down links, finds {giver}, "
            f"and {giver} is a child of {view.name(self.witness)}.",
            search,
            question=question,
        )
        takes = self.events[2:-1][::-1]
        self._show_rest(takes, event)
        prompt = f"The path will be flipped. Which node does {parent} get?"
        self.script.step(
            f"So {parent} reaches {released}, the partner of {giver}. To set {released} free, each "
            "upper node on the path swaps its link for the green edge.",
            search,
            line="take",
            question=Question("released", prompt, [event.released], view.row(self.level - 1)),
        )
        for done, take in enumerate(takes, 1):
            view.below[take.upper] = take.lower
            self._show_rest(takes[done:], event)
            self.script.step(
                f"{view.name(take.upper)} takes the free {view.name(take.lower)} and lets go of "
                f"{view.name(take.released)}. Now {view.name(take.released)} is the free one.",
                take,
                focus=[(take.upper, take.lower)],
            )
        rest = self._relink(event.released)
        self.script.step(
            f"{parent} takes {released}, which it reaches through {giver}, and "
            f"{view.name(self.virtual)} goes. {rest}",
            event,
            focus=[(self.parent, event.released)],
        )

    def _show_rest(self, takes: list[Event], shift: Event) -> None:
        view = self.view
        self._backdrop()
        view.picture.edge(self.witness, shift.giver, "loose")
        view.picture.node(shift.giver, badge="w")
        view.show_flip((take.upper, take.lower) for take in takes)
        view.mark([takes[0].lower if takes else shift.released], "loose")

    def _cut(self, search: Event, event: Event, question: Question) -> None:
        view, found = self.view, search.members
        witness = view.name(self.witness)
        result = "finds nobody"
        if found:
            none = agree(found, "which is no", "none of them a")
            result = f"now finds only {view.names(found)}, {none} child of {witness}"
        self.script.step(
            f"Cut: {witness} has no edge to {view.name(view.source[self.base])}, and the search "
            f"from {view.name(self.base)} {result}. An earlier shift changed the path that "
            f"{view.name(self.virtual)} was counting on.",
            search,
            question=question,
        )
        view.standing.remove(self.virtual)
        del view.below[self.parent]
        self._backdrop()
        view.mark([self.parent], "no")
        view.count.amount("now", view.chain_count(), tone="no")
        self.script.step(
            f"The promise is broken: {view.name(self.parent)} ends its chain, and the count rises "
            f"to {view.chain_count()}. The paper would replay the stored path regardless, which "
            "can give a node two links in.",
            event,
        )
