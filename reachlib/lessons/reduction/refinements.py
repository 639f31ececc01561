"""The chapters TR-O and TR-O+: how each differs from TR-B, and TR-O+ as the paper prints it."""

from reachlib.lessons.kit.script import Question, yes_or_no
from reachlib.lessons.kit.words import counted, listed
from reachlib.lessons.reduction.edge_by_edge import TR_B_CODE, EdgeByEdge
from reachlib.lessons.reduction.runs import Trial, calls_in, marked_in

MOST_CHOICES = 8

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


class ByRank(EdgeByEdge):
    title = "TR-O"
    caption = "The graph, with ranks"
    code = TR_O_CODE

    def prepare(self) -> None:
        self.board.note_ranks(self.runs.rank)
        self.tally.amount("TR-B", calls_in(self.runs.tr_b), tone="faded")

    def opening(self) -> str:
        return (
            "TR-O asks only about successors of lower rank than v. It also skips any whose edge is "
            "marked: an earlier candidate reaches that successor, and so all that it reaches."
        )

    def closing(self) -> str:
        return f" TR-B needed {calls_in(self.runs.tr_b):,}."

    def is_brief(self) -> bool:
        return False

    def kinds(self, trial: Trial) -> list[str]:
        _, marked = self.dropped(trial)
        return super().kinds(trial) + ["skip"] * bool(marked)

    def saving(self, batch: list[Trial]) -> str:
        edges = {trial.edge for trial in batch}
        before = calls_in([trial for trial in self.runs.tr_b if trial.edge in edges])
        return f", where TR-B made {before:,}" if before > calls_in(batch) else ""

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
        text = f"Only {kind} can be witnesses"
        if not outside and not marked:
            return f"{text}: {subject.names(trial.survivors)}."
        text += f", which rules out {subject.names(outside)}." if outside else "."
        if marked:
            edges = listed(subject.edge(*trial.edge_to(node)) for node in marked)
            text += (
                f" Skip {subject.names(marked)}: {edges} {'are' if marked[1:] else 'is'} marked."
            )
        return f"{text} That leaves {subject.names(trial.survivors)}."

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

    def introduce(self, batch: list[Trial]) -> str:
        end = self.subject.name(batch[0].end)
        return f"Now test from {end}, the less crowded end."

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
        return Question("end", prompt, [trial.end], trial.edge, focus=[trial.edge])


class AsPrinted(ByDegree):
    code = PRINTED_CODE

    def prepare(self) -> None:
        super().prepare()
        self.corrected = {trial.edge: trial for trial in self.runs.tr_o_plus}

    def opening(self) -> str:
        return (
            "This is TR-O+ as the paper prints it. From the head v, it admits a predecessor w only "
            "if rank(w) > rank(v), where it should say rank(u). Watch the edges tested that way."
        )

    def closing(self) -> str:
        missed = len(marked_in(self.runs.tr_o_plus)) - len(marked_in(self.trials))
        return f" The misprint has left {counted(missed, 'redundant edge')} in." if missed else ""

    def is_news(self, trial: Trial) -> bool:
        return trial.candidates != trial.survivors or super().is_news(trial)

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
            "but the printed test wants a predecessor of higher rank than "
            f"{self.subject.name(trial.head)}, and there can be none.",
            trial.offer,
            line="in-test",
            question=self.question_before(trial),
        )
        self.settle(trial)
        edge = self.subject.edge(*trial.edge)
        right = self.corrected[trial.edge]
        text = f"So {edge} stays unasked. That is right only by luck: it happens to have no detour."
        if right.redundant:
            detour = self.runs.detour(right)
            self.board.path(detour, "yes")
            self.board.settle(trial.edge, "loose")
            self.queue.put(trial.edge, "loose")
            text = (
                f"So {edge} stays unasked, which is wrong: {self.subject.path(detour)} is a detour."
            )
        question = yes_or_no("redundant", f"Is {edge} really redundant?", right.redundant)
        self.script.step(text, trial.verdict, line="mark", focus=[trial.edge], question=question)
