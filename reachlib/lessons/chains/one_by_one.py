"""The chapter Resolve of the 2008 method: direct, shift or cut."""

from reachlib.core.trace import Event
from reachlib.lessons.chains.resolving import Promises, about_witness
from reachlib.lessons.chains.runs import largest_antichain
from reachlib.lessons.chains.view import Link, TowerView
from reachlib.lessons.kit.questions import Answer, Question
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted

CODE = {
    "level": "for each promise u–v′, from the top down:",
    "direct": "  direct: u has an edge to v, and takes it",
    "search": "  shift: u has an edge to w, which can make room:",
    "shift": "    swap; u takes the node that w lets go",
    "cut": "  cut: neither, so u ends its chain",
}
AS_PRINTED = {"level": CODE["level"], "search": CODE["search"], "shift": CODE["shift"]} | {
    "direct": "  else: u takes v, unchecked",
    "cut": "  (cut: the swaps are no longer possible)",
}
NOBODY = "None: it is cut"


def write_resolution(script: Script, view: TowerView) -> None:
    script.chapter("Resolve", AS_PRINTED if view.subject.options["rule"] == "printed" else CODE)
    promises = Promises(script, view)
    promises.open()
    cases: list[list[Event]] = []
    for event in view.run.trace.of("resolve", "search", "take", "direct", "shift", "cut"):
        if event.kind == "resolve":
            cases.append([])
        cases[-1].append(event)

    def kind(events: list[Event]) -> tuple[str, bool]:
        return events[-1].kind, events[-1].facts.get("is_false", False)

    for events in script.folding(cases, lambda run: promises.sum_up(run[-1]), kind):
        _Resolution(promises, events).write()
    promises.close()
    _write_result(script, view)


def _write_result(script: Script, view: TowerView) -> None:
    event, count = view.run.trace.last("resolved"), view.chain_count()
    script.anchor("Compare")
    if false := [(upper, lower) for upper, lower in event.facts.get("false_links", [])]:
        view.picture.legend["edge:no"] = "false link"
        for link in false:
            view.picture.edge(*link, "no")
        script.step(
            f"These are no chains: {view.pairs(false)} joins nodes that no path joins. Labels "
            "built on it would say yes where the answer is no. Set Resolve rule to corrected to "
            "go on.",
            event,
            focus=false,
        )
        return
    apart = largest_antichain(view.subject)
    view.picture.mark(apart, "yes")
    view.picture.legend["node:yes"] = "none reaches another"
    view.count.amount("fewest possible", len(apart), tone="yes")
    verdict = "so the method has found the fewest."
    if count > len(apart):
        verdict = (
            f"and {len(apart)} would do. The method can miss the fewest; the next lesson does not."
        )
    script.step(
        f"Only real nodes are left, in {counted(count, 'chain')}. No green node reaches another, "
        f"so each needs a chain of its own. That number, {len(apart)}, is the graph's «width», "
        f"{verdict}",
        event,
    )


class _Resolution:
    """The steps of one promise."""

    def __init__(self, promises: Promises, events: list[Event]) -> None:
        self.promises, self.script, self.view = promises, promises.script, promises.view
        self.events, self.opening, self.outcome = events, events[0], events[-1]
        self.stand_in, self.holder = self.opening.virtual, self.opening.parent
        self.witness, self.base = self.opening.witness, self.view.base[self.stand_in]
        self.origin = self.view.origin[self.base]

    def write(self) -> None:
        self.promises.drop_unused(self.view.level[self.stand_in])
        self.view.redraw()
        self.view.mark_free([self.base])
        {"direct": self._direct, "shift": self._shift, "cut": self._cut}[self.outcome.kind]()

    def _tell(self, text: str, event: Event, near: list[int], edges: list[Link]) -> None:
        promise = self.view.pairs([(self.holder, self.stand_in)])
        text = f"{promise}: {about_witness(self.view, self.opening)}{text}"
        self.script.step(text, event, focus=edges, only=near)

    def _ask(self, right: Answer, why: str) -> None:
        view, holder = self.view, self.view.name(self.holder)
        if self.witness != self.holder or view.subject.options["rule"] == "printed":
            return

        def why_not(choice: Answer) -> str:
            if isinstance(choice, int) and not view.subject.route(self.holder, view.origin[choice]):
                return (
                    f"{holder} does not reach {view.name(view.origin[choice])}, so that could be "
                    "no link."
                )
            return (
                f"{'It is not cut' if choice == NOBODY else f'Not {view.name(int(choice))}'}: "
                f"{why}."
            )

        choices: list[Answer] = [*view.row(view.level[self.base]), NOBODY]
        prompt = (
            f"{holder} holds the promise {view.name(self.stand_in)}. Which node does it end up "
            "with?"
        )
        self.script.ask(Question("promise", prompt, choices, [right], why_not))

    def _direct(self) -> None:
        view, link = self.view, (self.holder, self.base)
        holder, base = map(view.name, link)
        why = f"{view.name(self.witness)} has an edge to {view.name(self.origin)} itself"
        self._ask(self.base, f"{why}, so nobody has to move")
        self.promises.settle(self.stand_in, "direct", [link])
        text = f"{why}, so {holder} just takes {base}. {self.promises.outcome(self.base)}"
        if self.outcome.facts.get("is_false"):
            view.picture.edge(*link, "no", label="false")
            self.promises.table.set(self.stand_in, "becomes", view.pairs([link]), "no")
            text = (
                f"Here is the fault. {holder} has no edge to a node that could make room, so as "
                f"printed it takes {base}, unchecked. But {holder} does not reach {base}: it only "
                "got this promise in a shift."
            )
        elif (self.witness, self.origin) not in view.real_edges:  # only as printed
            text = f"No shift fits, so {holder} takes {base}, unchecked."
        self._tell(text, self.outcome, [], [link])

    def _shift(self) -> None:
        view, event = self.view, self.outcome
        takes = [(take.upper, take.lower) for take in self.events if take.kind == "take"][::-1]
        witness, giver, released = map(view.name, (self.witness, event.giver, event.released))
        self._ask(
            event.released,
            f"the method goes by edges, and the one to {giver} earns only what {giver} lets go",
        )
        link = self.holder, event.released
        near = view.show_swaps([*takes, link])
        self._tell(
            f"{witness} has no edge to {view.name(self.origin)}, but has one to {giver}, which can "
            f"make room. So we shift: {view.takings(takes)}, and that lets {released} go.",
            self.events[1],
            near,
            [(self.witness, event.giver)],
        )
        self.promises.settle(self.stand_in, "shift", [*takes, link])
        self.script.step(
            f"{view.name(self.holder)} takes {released}, which it reaches through {giver}. "
            + self.promises.outcome(event.released),
            event,
            focus=[link],
            only=near,
        )

    def _cut(self) -> None:
        view, found = self.view, list(self.events[1].members)
        room = f"only {view.names(found)} could" if found else "nobody could"
        why = (
            f"an earlier shift changed the links. Now {room} make room, and "
            f"{view.name(self.witness)} has no edge to {view.names([*found, self.origin], 'or')}"
        )
        self._ask(NOBODY, why)
        self.promises.settle(self.stand_in, "cut", [])
        view.picture.node(self.holder, "no")
        text = (
            f"{why}. So the promise is «cut», which costs a chain. The paper leaves this case open."
        )
        self._tell(text, self.outcome, [], [])
