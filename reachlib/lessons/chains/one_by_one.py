"""The chapter Resolve of the 2008 method: direct, shift or cut."""

from reachlib.core.trace import Event
from reachlib.lessons.chains.resolving import (
    about_take,
    by_level,
    close_case,
    open_case,
    what_is_left,
    write_drops,
    write_promise,
    write_result,
)
from reachlib.lessons.chains.runs import ChainRun
from reachlib.lessons.chains.view import TowerView, agree
from reachlib.lessons.kit.script import Question, Script

CODE = {
    "level": "for each virtual node v′, from the top down:",
    "drop": "  if nobody is linked to it, drop it",
    "resolve": "  else u is linked to it, with witness t",
    "direct": "  direct: t has an edge to the origin: link u to v",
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
        witness, virtual = view.name(self.witness), view.name(self.virtual)
        self._backdrop()
        view.mark([self.base], "loose")
        text = open_case(view, self.events[0])
        self.script.step(text, self.events[0], focus=[(self.parent, self.virtual)])
        prompt = (
            f"Which case resolves {virtual}? Direct: {witness} has an edge to "
            f"{view.name(view.origin[self.base])}. Shift: the alternating set of "
            f"{view.name(self.base)} holds a child of {witness}. Cut: neither."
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

    def _direct(self, event: Event, question: Question) -> None:
        view, origin = self.view, self.view.origin[self.base]
        parent, base = view.name(self.parent), view.name(self.base)
        view.picture.edge(self.witness, origin, "loose")
        view.show_flip([(self.parent, self.base)])
        self.script.step(
            f"Direct: {view.name(self.witness)} has an edge to {view.name(origin)}, so {parent} "
            f"can take {base} itself and nobody else has to move.",
            event,
            question=question,
        )
        close_case(view, self.virtual, "direct", self.parent, self.base)
        self._backdrop()
        text = f"{parent} takes {base}, and {view.name(self.virtual)} goes."
        text += f" {what_is_left(view, self.base)}"
        self.script.step(text, event, focus=[(self.parent, self.base)])

    def _shift(self, search: Event, event: Event, question: Question) -> None:
        view = self.view
        giver, released, parent = map(view.name, (event.giver, event.released, self.parent))
        view.picture.edge(self.witness, event.giver, "loose")
        view.picture.node(event.giver, badge="w")
        self.script.step(
            f"Shift: {view.name(self.witness)} has no edge to {view.name(view.origin[self.base])}. "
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
            "upper node on the search's path will swap its red link for the green one.",
            search,
            line="take",
            question=Question("released", prompt, [event.released], view.row(self.level - 1)),
        )
        for done, take in enumerate(takes, 1):
            view.below[take.upper] = take.lower
            self._show_rest(takes[done:], event)
            text = about_take(view, take.upper, take.lower, take.released)
            self.script.step(text, take, focus=[(take.upper, take.lower)])
        close_case(view, self.virtual, "shift", self.parent, event.released)
        self._backdrop()
        self.script.step(
            f"{parent} takes {released}, which it reaches through {giver}, and "
            f"{view.name(self.virtual)} goes. {what_is_left(view, event.released)}",
            event,
            focus=[(self.parent, event.released)],
        )

    def _show_rest(self, takes: list[Event], shift: Event) -> None:
        view = self.view
        self._backdrop()
        view.picture.edge(self.witness, shift.giver, "loose")
        view.picture.node(shift.giver, badge="w")
        view.show_flip((take.upper, take.lower) for take in takes)
        view.show_flip([(self.parent, shift.released)])
        view.mark([takes[0].lower if takes else shift.released], "loose")

    def _cut(self, search: Event, event: Event, question: Question) -> None:
        view, found = self.view, search.members
        witness = view.name(self.witness)
        result = "finds nobody"
        if found:
            none = agree(found, "which is no", "none of them a")
            result = f"now finds only {view.names(found)}, {none} child of {witness}"
        self.script.step(
            f"Cut: {witness} has no edge to {view.name(view.origin[self.base])}, and the search "
            f"from {view.name(self.base)} {result}. An earlier shift changed the path that "
            f"{view.name(self.virtual)} was counting on.",
            search,
            question=question,
        )
        close_case(view, self.virtual, "cut", self.parent)
        self._backdrop()
        view.mark([self.parent], "no")
        self.script.step(
            f"The promise is broken: {view.name(self.parent)} ends its chain, and the count rises "
            f"to {view.chain_count()}. The paper would replay the stored path regardless, which "
            "can give a node two links in.",
            event,
        )
