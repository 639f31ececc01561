"""The chapters TR-B, TR-O and TR-O+. They differ in whom they ask about an edge."""

from collections.abc import Hashable

from reachlib.lessons.kit.layout import Layout
from reachlib.lessons.kit.panels import Chips, Tally
from reachlib.lessons.kit.questions import Answer, Question
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import agree, counted, listed
from reachlib.lessons.reduction.board import Board
from reachlib.lessons.reduction.runs import Runs, Trial, calls_in, marked_in

MOST_CHIPS = 12
NOBODY = "None: it stays"

TR_B_CODE = {
    "queue": "for each edge u→v:",
    "test": "  for each other successor w of u:",
    "call": "    call: does w reach v?",
    "mark": "    if so, mark u→v and stop asking",
    "remove": "remove the marked edges",
}
TR_O_CODE = TR_B_CODE | {
    "queue": "for each u, and its edges u→v by rank of v:",
    "test": "  for each unmarked edge u→w with w before v:",
}
TR_O_PLUS_CODE = {
    "queue": "for each edge u→v, small ends first:",
    "test": "  if u has no more edges out than v has in:",
    "call": "    for unmarked u→w, w before v: does w reach v?",
    "in-test": "  else:",
    "in-call": "    for unmarked w→v, w after u: does u reach w?",
    "mark": "  at the first yes, mark u→v",
    "remove": "remove the marked edges",
}


class EveryOther:
    """TR-B, and what the other two share with it."""

    title, code = "TR-B", TR_B_CODE
    opening = (
        "The plain method, «TR-B», takes the edges as they come. For u→v it asks each other "
        "successor of u whether it reaches v, and stops at the first yes. We count its calls."
    )

    def __init__(self, script: Script, runs: Runs, layout: Layout, trials: list[Trial]) -> None:
        self.script, self.runs, self.subject, self.trials = script, runs, runs.subject, trials
        self.name, self.calls = runs.subject.name, 0
        self.board = Board(self.subject, layout, "The graph")
        self.asked = Chips("Calls for this edge", empty="none")
        self.tally = Tally("Calls so far", most=calls_in(runs.tr_b))

    def write(self, *aliases: str) -> None:
        script = self.script
        script.chapter(self.title, self.code)
        script.anchor(*aliases)
        script.show(self.board, side=[self.asked, self.tally])
        self.prepare()
        self.tally.amount(self.title, 0, tone="active")
        script.step(self.opening, line="queue")
        for trial in script.folding(self.trials, self.sum_up, self.case, times=1):
            self.tell(trial)
        self.clear()
        marked = marked_in(self.trials)
        for edge in marked:
            self.board.edge(*edge, "hidden")
        text = (
            f"{self.title} removes {counted(len(marked), 'marked edge')}, after "
            f"{counted(self.calls, 'call')}."
        )
        script.step(text + self.closing(), line="remove")

    def prepare(self) -> None:
        """Set up what only this chapter shows."""

    def closing(self) -> str:
        wasted = calls_in([trial for trial in self.trials if not trial.redundant])
        return (
            f" Of those, {wasted:,} went on edges that stayed. Can we ask less?" if wasted else ""
        )

    def case(self, trial: Trial) -> Hashable:
        return trial.redundant, bool(trial.calls), trial.redundant and len(trial.calls) > 1

    def whom(self, trial: Trial) -> str:
        """Why these nodes are asked about, or none."""
        edge, tail = self.subject.edge(*trial.edge), self.name(trial.tail)
        if not trial.candidates:
            return f"{edge} is the only edge out of {tail}, so a detour has no way to begin."
        return (
            f"A detour for {edge} would leave {tail} through "
            f"{self.subject.names(trial.candidates, 'or')}."
        )

    def ask(self, trial: Trial) -> None:
        subject, head = self.subject, self.name(trial.head)
        right: list[Answer] = [w for w in trial.candidates if subject.route(w, trial.head)]

        def why_not(choice: Answer) -> str:
            if isinstance(choice, str):
                return f"{subject.path(self.runs.detour(trial))} is a detour."
            return f"No path leads from {self.name(choice)} to {head}."

        prompt = f"Through which successor does {subject.edge(*trial.edge)} have a detour?"
        choices: list[Answer] = [*trial.candidates, NOBODY]
        self.script.ask(Question("detour", prompt, choices, right or [NOBODY], why_not))

    def clear(self) -> None:
        self.board.wipe()
        self.asked.clear()

    def tell(self, trial: Trial) -> None:
        board, side = self.board, "" if trial.outgoing else "in-"
        self.clear()
        board.present(trial.edge)
        self.ask(trial)
        self.calls += len(trial.calls)
        self.tally.amount(self.title, self.calls, tone="active")
        for call in trial.calls[-MOST_CHIPS:]:
            words = (
                f"{self.name(call.source)} to {self.name(call.target)}? "
                f"{'yes' if call.answer else 'no'}"
            )
            self.asked.chip(call.candidate, words, "yes" if call.answer else "plain")
        board.mark((call.candidate for call in trial.calls), "key")
        board.settle(trial.edge, "no" if trial.redundant else "chosen")
        detour = self.runs.detour(trial) if trial.redundant else []
        board.path(detour, "yes")
        line = "mark" if trial.redundant else side + ("call" if trial.calls else "test")
        event = trial.calls[-1] if trial.calls else trial.opening
        text = f"{self.whom(trial)} {self.outcome(trial)}"
        near = [*self.runs.others(trial), *detour]
        self.script.step(text, event, line=line, focus=[trial.edge], only=near)

    def outcome(self, trial: Trial) -> str:
        if not trial.calls:
            return "It stays, with no call."
        cost, last = counted(len(trial.calls), "call"), trial.calls[-1]
        if trial.redundant:
            return (
                f"{self.name(last.source)} reaches {self.name(last.target)}, so the edge is "
                f"marked, after {cost}."
            )
        return (
            f"The answer is {agree(trial.calls, '', 'always ')}no, so the edge stays, after {cost}."
        )

    def sum_up(self, trials: list[Trial]) -> None:
        self.clear()
        marked = marked_in(trials)
        found = listed((self.subject.edge(*edge) for edge in marked), most=4) or "none"
        self.script.step(
            f"The next {len(trials)} edges take {counted(calls_in(trials), 'call')}. Marked: "
            f"{found}.",
            line="queue",
            focus=marked,
        )


class ByRank(EveryOther):
    title, code = "TR-O", TR_O_CODE
    opening = (
        "«TR-O» takes a node's edges in order of rank, and asks only about successors that come "
        "before v. It also skips one whose own edge is marked: an earlier successor reaches that "
        "one, and so all that it reaches."
    )

    def prepare(self) -> None:
        self.board.title = "The graph, with ranks"
        self.board.note_ranks(self.runs.rank)
        self.tally.amount("TR-B", calls_in(self.runs.tr_b), tone="faded")

    def closing(self) -> str:
        return f" TR-B needed {calls_in(self.runs.tr_b):,}."

    def skipped(self, trial: Trial) -> list[int]:
        """The neighbours between the two ends whose own edges are marked."""
        between = [w for w in self.runs.others(trial) if self.runs.is_between(w, trial.edge)]
        return [node for node in between if node not in trial.survivors]

    def case(self, trial: Trial) -> Hashable:
        return bool(self.skipped(trial)) or (trial.redundant, bool(trial.calls))

    def whom(self, trial: Trial) -> str:
        return f"Next is {self.subject.edge(*trial.edge)}. {self.who_is_left(trial)}"

    def who_is_left(self, trial: Trial) -> str:
        names, (tail, head), skipped = (
            self.subject.names,
            map(self.name, trial.edge),
            self.skipped(trial),
        )
        kind, where = (f"successor of {tail}", f"before {head}")
        if not trial.outgoing:
            kind, where = f"predecessor of {head}", f"after {tail}"
        if not (between := [*trial.survivors, *skipped]):
            return f"No {kind} comes {where}."
        text = f"{kind.replace(' of', agree(between, ' of', 's of'), 1)} {where}: {names(between)}."
        skip = f" Skip {names(skipped)}, marked already." if skipped else ""
        return f"The {text}{skip}"

    def ask(self, trial: Trial) -> None:
        others, count = self.runs.others(trial), len(trial.candidates)

        def why_not(guess: str) -> str:
            return f"Too {'few' if int(guess) < count else 'many'}. {self.who_is_left(trial)}"

        if len(others) < MOST_CHIPS and count:
            prompt = f"For {self.subject.edge(*trial.edge)}, how many nodes might TR-O ask about?"
            counts = map(str, range(len(others) + 1))
            self.script.ask(Question("TR-O", prompt, counts, [str(count)], why_not), only=others)


class BySmallerEnd(ByRank):
    title, code = "TR-O+", TR_O_PLUS_CODE
    opening = (
        "«TR-O+» tests each edge from the end that has fewer edges in the given graph. It takes "
        "one end after another, the smallest first. From u that is the same test as before. From "
        "v it is the mirror image: does u reach another predecessor of v?"
    )

    def prepare(self) -> None:
        super().prepare()
        self.tally.amount("TR-O", calls_in(self.runs.tr_o), tone="faded")

    def closing(self) -> str:
        return f" TR-O needed {calls_in(self.runs.tr_o):,}, and TR-B {calls_in(self.runs.tr_b):,}."

    def case(self, trial: Trial) -> Hashable:
        return bool(trial.survivors) and (trial.outgoing, trial.redundant)

    def ends(self, trial: Trial) -> str:
        leaving, entering = (
            self.subject.successors(trial.tail),
            self.subject.predecessors(trial.head),
        )
        tail, head = map(self.name, trial.edge)
        return f"{tail} has {counted(len(leaving), 'edge')} out and {head} has {len(entering)} in"

    def whom(self, trial: Trial) -> str:
        edge = self.subject.edge(*trial.edge)
        return (
            f"{edge}: {self.ends(trial)}, so test from {self.name(trial.end)}. "
            f"{self.who_is_left(trial)}"
        )

    def ask(self, trial: Trial) -> None:
        prompt = f"From which end is {self.subject.edge(*trial.edge)} tested? A tie goes to u."
        why = f"{self.ends(trial)}, so there is no less to ask from that end."
        self.script.ask(Question("TR-O+", prompt, trial.edge, [trial.end], lambda _: why))


class AsInOurCopy(BySmallerEnd):
    code = TR_O_PLUS_CODE | {"in-call": "    for unmarked w→v, w after v: does u reach w?"}
    opening = (
        "This is «TR-O+» as our copy of the paper has it. From v, it asks about a predecessor "
        "only if that comes after v, where u is meant. No predecessor does. Watch the edges "
        "tested from v."
    )

    def missed(self) -> list[Trial]:
        marked = marked_in(self.trials)
        return [
            trial for trial in self.runs.tr_o_plus if trial.redundant and trial.edge not in marked
        ]

    def closing(self) -> str:
        missed = self.missed()
        return f" The wrong subscript has left {counted(len(missed), 'redundant edge')} in." * bool(
            missed
        )

    def case(self, trial: Trial) -> Hashable:
        return (
            trial.edge
            if trial.edge in [each.edge for each in self.missed()]
            else super().case(trial)
        )

    def outcome(self, trial: Trial) -> str:
        if trial.candidates == trial.survivors:
            return super().outcome(trial)
        for right in self.missed():
            if right.edge == trial.edge:
                self.board.path(self.runs.detour(right), "yes")
                self.board.settle(trial.edge, "loose")
                return "But nobody is asked, so the edge stays, though it has a detour."
        return "Nobody is asked, so the edge stays; by luck, it has no detour."
