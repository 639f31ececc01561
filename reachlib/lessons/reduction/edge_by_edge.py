"""The chapter TR-B, and the model for the other two: a queue, candidates and calls."""

from collections import Counter
from itertools import groupby

from reachlib.core.trace import Event
from reachlib.lessons.kit.layout import Layout
from reachlib.lessons.kit.panels import Chips, Tally
from reachlib.lessons.kit.script import Question, Script, yes_or_no
from reachlib.lessons.kit.words import counted, listed
from reachlib.lessons.reduction.board import Board, Queue, chip_key
from reachlib.lessons.reduction.runs import Runs, Trial, calls_in, marked_in

CALL_BY_CALL = 2  # the edges of a chapter whose calls get a step each
EXAMPLES = 2  # of each kind of edge; after those, the edges at one node share a step
MOST_CHIPS = 12

TR_B_CODE = {
    "queue": "for each edge u→v:",
    "test": "  for each other successor w of u:",
    "call": "    call: does w reach v?",
    "mark": "    if so, mark u→v and stop asking",
    "remove": "remove the marked edges",
}


class EdgeByEdge:
    """TR-B, and what the other two share with it."""

    title = "TR-B"
    caption = "The graph"
    code = TR_B_CODE

    def __init__(self, script: Script, runs: Runs, layout: Layout, trials: list[Trial]) -> None:
        self.script, self.runs, self.subject, self.trials = script, runs, runs.subject, trials
        self.board = Board(self.subject, layout, self.caption)
        self.queue = Queue(self.subject, [trial.edge for trial in trials])
        self.candidates = Chips("Candidates", empty="none")
        self.tally = Tally("Calls so far", most=calls_in(runs.tr_b))
        self.calls = 0
        self.told: Counter[str] = Counter()  # the edges that had steps of their own, by kind
        self.told_in_full = 0
        self.summaries = 0

    def write(self) -> None:
        self.script.chapter(self.title, self.code)
        self.script.show(self.board, side=[self.candidates, self.tally, self.queue])
        self.prepare()
        self.tally.amount(self.title, 0, tone="active")
        self.script.step(self.opening(), line="queue")
        batches = [list(batch) for _, batch in groupby(self.trials, lambda t: (t.end, t.outgoing))]
        for is_free, run in groupby(batches, lambda batch: not any(t.survivors for t in batch)):
            if is_free:
                self.keep_for_free([trial for batch in run for trial in batch])
            else:
                for batch in run:
                    self.tell_batch(batch)
        self.clear()
        for edge in marked_in(self.trials):
            self.board.edge(*edge, "hidden")
        self.script.step(
            f"The queue is done. {self.title} removes "
            f"{counted(len(marked_in(self.trials)), 'marked edge')}, after "
            f"{counted(self.calls, 'call')}.{self.closing()}",
            line="remove",
        )

    def prepare(self) -> None:
        """Set up what only this chapter shows."""

    def opening(self) -> str:
        return (
            "TR-B, the baseline, takes the edges as they come. For u→v its candidates, the nodes "
            "that might be a witness, are all the other successors of u. If one is, u→v is marked, "
            "to be removed at the end."
        )

    def closing(self) -> str:
        wasted = calls_in([trial for trial in self.trials if not trial.redundant])
        return f" Of those, {wasted:,} went on edges that stayed." if wasted else ""

    def why_these(self, trial: Trial) -> str:
        """The sentence that introduces an edge's candidates."""
        return (
            f"A detour for {self.subject.edge(*trial.edge)} would have to leave "
            f"{self.subject.name(trial.tail)} through {self.subject.names(trial.candidates, 'or')}."
        )

    def why_free(self, several: bool) -> str:
        subject = "each" if several else "it"
        return f"{subject} is the only edge out of its tail, so a detour has no way to begin"

    def question_before(self, trial: Trial) -> Question | None:
        return None

    def is_brief(self) -> bool:
        """Whether an edge's candidates and its verdict share one step."""
        return self.told_in_full >= CALL_BY_CALL

    def kinds(self, trial: Trial) -> list[str]:
        """What there is to learn from an edge."""
        return [self.line(trial, "marked" if trial.redundant else "kept")] if trial.calls else []

    def is_news(self, trial: Trial) -> bool:
        return any(self.told[kind] < EXAMPLES for kind in self.kinds(trial))

    def introduce(self, batch: list[Trial]) -> str:
        return f"Now the edges out of {self.subject.name(batch[0].end)}."

    def saving(self, batch: list[Trial]) -> str:
        """How an earlier algorithm fared on these edges."""
        return ""

    def line(self, trial: Trial, key: str) -> str:
        return key if trial.outgoing else f"in-{key}"

    def clear(self) -> None:
        self.board.wipe()
        self.candidates.clear()
        self.candidates.title = "Candidates"

    def keep_for_free(self, trials: list[Trial]) -> None:
        self.clear()
        for trial in trials:
            self.settle(trial)
        edges, several = [trial.edge for trial in trials], len(trials) > 1
        self.script.step(
            f"{listed((self.subject.edge(*edge) for edge in edges), most=5)} "
            f"{'stay' if several else 'stays'} without a call: {self.why_free(several)}.",
            trials[-1].opening,
            line=self.line(trials[-1], "test"),
            focus=[*edges, *map(chip_key, edges)],
        )

    def tell_batch(self, batch: list[Trial]) -> None:
        """Edges that are tested in a row from the same end."""
        if not any(map(self.is_news, batch)):
            self.sum_up(batch)
            return
        for is_free, trials in groupby(batch, lambda trial: not trial.survivors):
            if is_free:
                self.keep_for_free(list(trials))
            else:
                for trial in trials:
                    self.told.update(self.kinds(trial))
                    self.tell(trial)

    def sum_up(self, batch: list[Trial]) -> None:
        self.clear()
        self.board.node(batch[0].end, "active", badge="u" if batch[0].outgoing else "v")
        calls = [call for trial in batch for call in trial.calls]
        self.count(len(calls))
        self.candidates.title = "Calls" if len(calls) <= MOST_CHIPS else "The first calls"
        for number, call in enumerate(calls[:MOST_CHIPS]):
            self.show_call(f"call {number}", call)
        redundant = [trial for trial in batch if trial.redundant]
        for trial in batch:
            self.settle(trial)
        if len(redundant) == 1:
            self.board.path(self.runs.detour(redundant[0]), "yes")
        self.summaries += 1
        asked = batch[self.summaries % len(batch)]
        prompt = f"Is {self.subject.edge(*asked.edge)} redundant?"
        self.script.step(
            f"{self.introduce(batch)} {self.verdicts(batch)}. That takes "
            f"{counted(len(calls), 'call')}{self.saving(batch)}.",
            calls[-1],
            line="mark" if redundant else self.line(batch[0], "call"),
            focus=[item for trial in batch for item in (trial.edge, chip_key(trial.edge))],
            question=yes_or_no("redundant", prompt, asked.redundant, [asked.edge]),
        )

    def verdicts(self, batch: list[Trial]) -> str:
        subject, redundant = self.subject, [trial for trial in batch if trial.redundant]
        marked = listed((subject.edge(*trial.edge) for trial in redundant), most=3)
        kept = [subject.edge(*trial.edge) for trial in batch if not trial.redundant]
        parts = []
        if len(redundant) == 1:
            parts.append(
                f"Mark {marked}, for its detour {subject.path(self.runs.detour(*redundant))}"
            )
        elif redundant:
            parts.append(f"Mark {marked}, for their detours")
        if kept:
            verbs = "have no witness and stay" if kept[1:] else "has no witness and stays"
            parts.append(f"{listed(kept, most=4)} {verbs}")
        return "; ".join(parts)

    def tell(self, trial: Trial) -> None:
        self.present(trial)
        if not self.is_brief():
            self.script.step(
                self.why_these(trial),
                trial.opening,
                line=self.line(trial, "test"),
                question=self.question_before(trial),
            )
        in_full = self.told_in_full < CALL_BY_CALL
        self.told_in_full += 1
        edge = self.subject.edge(*trial.edge)
        for call in trial.calls:
            self.answer(call)
            if in_full and call is not trial.calls[-1]:
                source, target = self.subject.name(call.source), self.subject.name(call.target)
                text = f"Call {self.calls}: {source} does not reach {target}, so try the next."
                self.script.step(text, call, line=self.line(trial, "call"))
        self.settle(trial)
        if trial.redundant:
            self.board.path(self.runs.detour(trial), "yes")
        self.script.step(
            self.outcome(trial),
            trial.calls[-1],
            line="mark" if trial.redundant else self.line(trial, "call"),
            focus=[trial.edge, chip_key(trial.edge)],
            question=yes_or_no("redundant", f"Is {edge} redundant?", trial.redundant, [trial.edge]),
        )

    def present(self, trial: Trial) -> None:
        self.clear()
        self.board.present(trial.edge)
        self.queue.put(trial.edge, "active")
        self.candidates.title = f"Candidates for {self.subject.edge(*trial.edge)}"
        for node in trial.candidates:
            self.board.node(node, "key")
            self.candidates.chip(node, self.subject.name(node), "key")

    def answer(self, call: Event) -> None:
        self.count(1)
        self.show_call(call.candidate, call)
        self.board.node(call.candidate, "yes" if call.answer else "faded")

    def count(self, calls: int) -> None:
        self.calls += calls
        self.tally.amount(self.title, self.calls, tone="active")

    def show_call(self, key: int | str, call: Event) -> None:
        pair = f"{self.subject.name(call.source)} to {self.subject.name(call.target)}"
        reply = "yes" if call.answer else "no"
        self.candidates.chip(key, f"{pair}? {reply}", "yes" if call.answer else "faded")

    def settle(self, trial: Trial) -> None:
        self.board.settle(trial.edge, "no" if trial.redundant else "chosen")
        self.queue.put(trial.edge, "no" if trial.redundant else "chosen")

    def outcome(self, trial: Trial) -> str:
        subject, last = self.subject, trial.calls[-1]
        edge, cost = subject.edge(*trial.edge), counted(len(trial.calls), "call")
        source, target = subject.name(last.source), subject.name(last.target)
        if trial.redundant:
            detour = subject.path(self.runs.detour(trial))
            return f"{source} reaches {target}, so {detour} is a detour. Mark {edge} ({cost})."
        asked = subject.names(trial.candidates, "or")
        if not trial.outgoing:
            failure = f"{source} does not reach {asked}"
        elif len(trial.calls) == 1:
            failure = f"{source} does not reach {target}"
        else:
            failure = f"No path leads to {target} from {asked}"
        return f"{failure}, so {edge} has no detour and stays ({cost})."
