"""The chapters TR-B, TR-O and TR-O+: the queue, each edge's candidates and the calls."""

from itertools import groupby

from reachlib.core.trace import Event
from reachlib.lessons.layout import Layout
from reachlib.lessons.panels import Chips, Tally
from reachlib.lessons.reduction.board import Board, Queue, chip_key
from reachlib.lessons.reduction.runs import Runs, Trial, calls_in, marked_in
from reachlib.lessons.script import Question, Script, yes_or_no
from reachlib.lessons.words import counted, listed

CALL_BY_CALL = 2  # the edges of a chapter whose calls get a step each
MOST_CHOICES = 8

TR_B_CODE = {
    "queue": "for each edge u→v:",
    "test": "  for each other successor w of u:",
    "call": "    call: does w reach v?",
    "mark": "    if so, mark u→v and stop asking",
    "remove": "remove the marked edges",
}
TR_O_CODE = TR_B_CODE | {
    "queue": "for each u, and its edges u→v by rank of v:",
    "test": "  for each kept u→w, rank(w) < rank(v):",
}
TR_O_PLUS_CODE = {
    "queue": "for each edge u→v in the queue:",
    "out": "  if out-degree(u) ≤ in-degree(v):",
    "test": "    for kept u→w, rank(w) < rank(v):",
    "call": "      call: does w reach v?",
    "in-test": "  else for kept w→v, rank(w) > rank(u):",
    "in-call": "      call: does u reach w?",
    "mark": "  at the first yes, mark u→v",
    "remove": "remove the marked edges",
}
PRINTED_CODE = TR_O_PLUS_CODE | {"in-test": "  else for kept w→v, rank(w) > rank(v):"}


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
        self.told_in_full = 0

    def write(self) -> None:
        self.script.chapter(self.title, self.code)
        self.script.show(self.board, below=[self.queue], side=[self.candidates, self.tally])
        self.prepare()
        self.tally.amount(self.title, 0, tone="active")
        self.script.step(self.opening(), line="queue")
        for is_free, group in groupby(self.trials, lambda trial: not trial.survivors):
            if is_free:
                self.keep_for_free(list(group))
            else:
                for trial in group:
                    self.tell(trial)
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
            "that might be a witness, are all the other successors of u."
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
        return f"{'each' if several else 'it'} is the only edge that leaves its tail"

    def question_before(self, trial: Trial) -> Question | None:
        return None

    def is_brief(self) -> bool:
        """Whether an edge's candidates and its verdict share one step."""
        return self.told_in_full >= CALL_BY_CALL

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
        question: Question | None = yes_or_no(
            "redundant", f"Is {edge} redundant?", trial.redundant, [trial.edge]
        )
        for call in trial.calls:
            self.answer(trial, call)
            if in_full and call is not trial.calls[-1]:
                source, target = self.subject.name(call.source), self.subject.name(call.target)
                text = f"Call {self.calls}: {source} does not reach {target}, so try the next."
                self.script.step(text, call, line=self.line(trial, "call"), question=question)
                question = None
        self.settle(trial)
        if trial.redundant:
            self.board.path(self.runs.detour(trial), "yes")
        self.script.step(
            self.outcome(trial),
            trial.calls[-1],
            line="mark" if trial.redundant else self.line(trial, "call"),
            focus=[trial.edge, chip_key(trial.edge)],
            question=question,
        )

    def present(self, trial: Trial) -> None:
        self.clear()
        self.board.present(trial.edge)
        self.queue.put(trial.edge, "active")
        self.candidates.title = f"Candidates for {self.subject.edge(*trial.edge)}"
        for node in trial.candidates:
            self.board.node(node, "key")
            self.candidates.chip(node, self.subject.name(node), "key")

    def answer(self, trial: Trial, call: Event) -> None:
        self.calls += 1
        self.tally.amount(self.title, self.calls, tone="active")
        pair = f"{self.subject.name(call.source)} to {self.subject.name(call.target)}"
        reply = "yes" if call.answer else "no"
        self.candidates.chip(call.candidate, f"{pair}? {reply}", "yes" if call.answer else "faded")
        self.board.node(call.candidate, "yes" if call.answer else "faded")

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


class ByRank(EdgeByEdge):
    title = "TR-O"
    caption = "The graph, with ranks"
    code = TR_O_CODE

    def prepare(self) -> None:
        self.board.note_ranks(self.runs.rank)
        self.tally.amount("TR-B", calls_in(self.runs.tr_b), tone="faded")

    def opening(self) -> str:
        return (
            "TR-O asks only about successors ranked below v. It also skips any whose edge is "
            "marked: that edge's own detour starts at a kept successor, which is asked anyway."
        )

    def closing(self) -> str:
        return f" TR-B needed {calls_in(self.runs.tr_b):,}."

    def is_brief(self) -> bool:
        return False

    def dropped(self, trial: Trial) -> tuple[list[int], list[int]]:
        """The other neighbours that rank rules out, and those whose edges are marked."""
        rest = [node for node in self.runs.others(trial) if node not in trial.survivors]
        marked = [node for node in rest if self.runs.is_between(node, trial.edge)]
        return [node for node in rest if node not in marked], marked

    def present(self, trial: Trial) -> None:
        super().present(trial)
        for nodes, reason in zip(self.dropped(trial), ("rank", "marked"), strict=True):
            for node in nodes:
                self.board.node(node, "faded")
                self.candidates.chip(node, f"{self.subject.name(node)}: {reason}", "faded")

    def why_these(self, trial: Trial) -> str:
        return f"Next is {self.subject.edge(*trial.edge)}. {self.who_is_left(trial)}"

    def who_is_left(self, trial: Trial) -> str:
        subject = self.subject
        outside, marked = self.dropped(trial)
        tail, head = map(subject.name, trial.edge)
        kind = f"successors of {tail} ranked below {head}"
        if not trial.outgoing:
            kind = f"predecessors of {head} ranked above {tail}"
        text = f"Its candidates are the kept {kind}: {subject.names(trial.survivors)}."
        if outside:
            text += f" Rank rules out {subject.names(outside)}."
        if marked:
            edges = listed(subject.edge(*trial.edge_to(node)) for node in marked)
            text += (
                f" Skip {subject.names(marked)}: {edges} {'are' if marked[1:] else 'is'} marked."
            )
        return text

    def why_free(self, several: bool) -> str:
        return (
            f"{'each' if several else 'it'} leads to the lowest-ranked successor of its tail, "
            "so there is no candidate"
        )

    def question_before(self, trial: Trial) -> Question | None:
        others = len(self.runs.others(trial))
        if not 1 < others <= MOST_CHOICES:
            return None
        prompt = f"Next is {self.subject.edge(*trial.edge)}. How many candidates does it have?"
        choices = [str(count) for count in range(others + 1)]
        return Question(
            "candidates", prompt, [str(len(trial.candidates))], choices, focus=[trial.edge]
        )


class ByDegree(ByRank):
    title = "TR-O+"
    code = TR_O_PLUS_CODE

    def prepare(self) -> None:
        super().prepare()
        self.tally.amount("TR-O", calls_in(self.runs.tr_o), tone="faded")

    def opening(self) -> str:
        return (
            "TR-O+ tests each edge from the half that queued it. From the tail that is TR-O's "
            "test. From the head it is the mirror image: does u reach another predecessor w of v?"
        )

    def closing(self) -> str:
        return f" TR-O needed {calls_in(self.runs.tr_o):,}, and TR-B {calls_in(self.runs.tr_b):,}."

    def degrees(self, trial: Trial) -> tuple[int, int]:
        return len(self.runs.successors[trial.tail]), len(self.runs.predecessors[trial.head])

    def present(self, trial: Trial) -> None:
        super().present(trial)
        leaving, entering = self.degrees(trial)
        self.board.node(trial.tail, badge=f"{leaving} out")
        self.board.node(trial.head, badge=f"{entering} in")

    def which_end(self, trial: Trial) -> str:
        leaving, entering = self.degrees(trial)
        tail, head = map(self.subject.name, trial.edge)
        tie = "a tie, " if leaving == entering else ""
        return (
            f"{tail} has {counted(leaving, 'edge')} out and {head} has {entering} in, {tie}so "
            f"{self.subject.edge(*trial.edge)} is tested from {tail if trial.outgoing else head}"
        )

    def why_these(self, trial: Trial) -> str:
        return f"{self.which_end(trial)}. {self.who_is_left(trial)}"

    def why_free(self, several: bool) -> str:
        return (
            f"at {'the less crowded end of each' if several else 'its less crowded end'}, no other "
            "neighbour ranks between tail and head"
        )

    def question_before(self, trial: Trial) -> Question | None:
        edge = self.subject.edge(*trial.edge)
        prompt = f"From which end is {edge} tested? A tie goes to the tail."
        end = trial.tail if trial.outgoing else trial.head
        return Question("end", prompt, [end], trial.edge, focus=[trial.edge])


class AsPrinted(ByDegree):
    code = PRINTED_CODE

    def opening(self) -> str:
        return (
            "This is TR-O+ as the paper prints it. From the head v, it admits a predecessor w only "
            "if rank(w) > rank(v), where it should say rank(u). Watch the edges tested that way."
        )

    def closing(self) -> str:
        missed = len(marked_in(self.runs.tr_o_plus)) - len(marked_in(self.trials))
        return f" The misprint has left {counted(missed, 'redundant edge')} in." if missed else ""

    def tell(self, trial: Trial) -> None:
        if trial.candidates:
            super().tell(trial)
            return
        self.present(trial)
        for node in trial.survivors:
            self.board.node(node, "faded")
            self.candidates.chip(node, f"{self.subject.name(node)}: never asked", "no")
        self.script.step(
            f"{self.which_end(trial)}. It should ask about {self.subject.names(trial.survivors)}, "
            f"but the printed test wants a predecessor ranked above {self.subject.name(trial.head)}"
            ", and there can be none.",
            trial.offer,
            line="in-test",
            question=self.question_before(trial),
        )
        self.settle(trial)
        edge = self.subject.edge(*trial.edge)
        right = next(other for other in self.runs.tr_o_plus if other.edge == trial.edge)
        text = f"So {edge} stays unasked. That is right only by luck: it happens to have no detour."
        if right.redundant:
            detour = self.runs.detour(right)
            self.board.path(detour, "yes")
            text = (
                f"So {edge} stays unasked, which is wrong: {self.subject.path(detour)} is a detour."
            )
        question = yes_or_no("redundant", f"Is {edge} really redundant?", right.redundant)
        self.script.step(text, trial.verdict, line="mark", focus=[trial.edge], question=question)
