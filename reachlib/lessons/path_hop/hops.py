"""The chapter of the greedy: candidates, their densities, and the hop that wins each round."""

from reachlib.core.trace import Event
from reachlib.lessons.kit.script import Question, Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.path_hop.board import Board, figure
from reachlib.lessons.path_hop.candidates import (
    Candidates,
    draw_hop,
    draw_path,
    ends,
    fraction,
    gains,
    hop_name,
    sides,
)
from reachlib.lessons.path_hop.recording import IN_DETAIL, paint, verb

RESCAN_CODE = {
    "rated": "density of x⋯y = new pairs / (|X| + |Y|)",
    "hop": "take the densest hop, if its density is over 1",
    "applied": "  add x to Lout of X, y to Lin of Y; repeat",
}
HEAP_CODE = {
    "rated": "density of x⋯y = new pairs / (|X| + |Y|)",
    "hop": "rescore the heap's top; take it if it still leads",
    "applied": "  add x to Lout of X, y to Lin of Y; repeat",
    "put_back": "else put it back, or drop it if 1 or less",
}


def write_hops(script: Script, board: Board) -> None:
    script.chapter("Hops", RESCAN_CODE if board.run.rules.rescan else HEAP_CODE)
    _Greedy(script, board).write()


class _Greedy:
    def __init__(self, script: Script, board: Board) -> None:
        self.script, self.board, self.run = script, board, board.run
        self.candidates = Candidates(self.run)
        self.is_fresh = True  # whether all those scores are up to date
        self.round = 1
        self.winner = self.run.trace.last("greedy_done")

    def write(self) -> None:
        board = self.board
        self.script.show(
            board.picture, board.matrix, side=[self.candidates.table, board.chips, board.plot]
        )
        self.script.step(
            "A hop x⋯y is a tree path from x down to y. If u reaches x, it can store x in its "
            "label Lout; if y reaches v, v can store y in its label Lin. Two such entries prove "
            "that u reaches v, and each can serve many pairs."
        )
        handlers = {
            "rated": self.candidates.note,
            "hop": self.choose,
            "applied": self.apply,
            "put_back": self.rescore,
            "dropped": self.rescore,
            "greedy_done": self.finish,
        }
        for event in self.run.trace.of(*handlers):
            handlers[event.kind](event)

    def choose(self, event: Event) -> None:
        self.winner = event
        self.candidates.note(event)
        self.run.show_tree(self.board.picture)
        question = None
        if self.round == 1:
            self.work_example()
        if self.round <= IN_DETAIL:
            if self.is_fresh and len(self.candidates.waiting) > 1:
                question = self.present_candidates(event)
            self.announce_winner(event, question)
        self.show_winner(event)
        draw_hop(self.board, event)
        row = str(ends(event))
        opening = (
            ""
            if self.round <= IN_DETAIL
            else f"Round {self.round} takes {hop_name(self.run, event)}. "
        )
        covers = f"The hop covers {self.run.pairs(sorted(gains(event)))}."
        self.script.step(f"{opening}{sides(self.run, event)} {covers}", event, focus=[row])

    def work_example(self) -> None:
        """Score a hop, if possible one that will not win, so that the learner has seen it done."""
        others = [event for event in self.candidates.ranking() if ends(event) != ends(self.winner)]
        example = max(others[::-1] or [self.winner], key=lambda event: event.score.outs > 0)
        draw_hop(self.board, example)
        self.board.matrix.focus(*gains(example))
        single = ", a path of one node" if example.top == example.bottom else ""
        self.script.step(
            f"Try the hop {hop_name(self.run, example)}{single}. X is the nodes that would store x "
            f"to cover a residual pair, and Y those that would store y. {sides(self.run, example)}",
            example,
            line="rated",
        )
        score = example.score
        # Under its real key this row would not be marked as new next, a hint that it loses.
        self.candidates.add_row("example", example, with_density=True)
        self.board.matrix.focus(*gains(example))
        peeled = " Variant 1 first leaves out nodes that would lower it." * self.run.rules.peels
        self.script.step(
            f"{counted(score.outs + score.ins, 'entry', 'entries')} would cover "
            f"{counted(score.gain, 'pair')}, so the hop's density is {fraction(example)}. The "
            f"hop's own ends store nothing, yet the entries prove their pairs too.{peeled}",
            example,
            line="rated",
        )
        self.run.show_tree(self.board.picture)

    def present_candidates(self, winner: Event) -> Question | None:
        shown = self.candidates.list_best(with_density=False)
        self.script.step(
            f"Round {self.round}. Every hop is scored on the "
            f"{counted(len(self.run.residual) - self.board.covered, 'uncovered pair')}, and "
            f"{len(self.candidates.waiting)} hops would cover more pairs than they cost entries.",
            self.run.trace.of("ranked")[0],
            line="rated",
        )
        best = [event for event in shown if event.score.density == winner.score.density]
        if len(best) == len(shown):
            return None
        prompt = "Which hop wins this round? If several tie, any of them counts."
        right, choices = ([hop_name(self.run, hop) for hop in hops] for hops in (best, shown))
        return Question("hop", prompt, right, choices)

    def show_winner(self, event: Event) -> None:
        self.candidates.list_best(with_density=True)
        draw_path(self.board, event)
        paint(self.board.matrix, gains(event), "key")

    def announce_winner(self, event: Event, question: Question | None) -> None:
        self.show_winner(event)
        rivals = [other for other in self.candidates.ranking() if ends(other) != ends(event)]
        reason = "and no other hop is over 1"
        if rivals and rivals[0].score.density == event.score.density:
            reason = f"tied with {hop_name(self.run, rivals[0])}; ties go to the earlier x, then y"
        elif rivals:
            reason = f"ahead of {hop_name(self.run, rivals[0])} at {fraction(rivals[0])}"
        if not self.is_fresh:
            reason = "freshly scored, and no older score in the heap beats it"
        self.script.step(
            f"{hop_name(self.run, event)} wins round {self.round} at {fraction(event)}, {reason}.",
            event,
            focus=[str(ends(event))],
            question=question,
        )

    def apply(self, event: Event) -> None:
        board, subject, hop = self.board, self.run.subject, self.winner
        changes = []
        for side, nodes, entry in (
            ("Lout", hop.drawn[2], hop.top),
            ("Lin", hop.drawn[3], hop.bottom),
        ):
            for node in sorted(nodes):
                board.store(side, node, entry)
            if nodes:
                changes.append(
                    f"{subject.name(entry)} joins {side} of {subject.names(sorted(nodes))}"
                )
        ratio = board.cover(gains(hop))
        self.script.step(
            f"{'; '.join(changes)}. So far {counted(board.entries, 'entry', 'entries')} "
            f"{verb(board.entries, 'covers', 'cover')} {board.covered} of the "
            f"{len(self.run.residual)} pairs: a compression ratio of {figure(ratio)}.",
            event,
        )
        self.round += 1
        self.is_fresh = self.run.rules.rescan
        if self.run.rules.rescan:
            self.candidates.waiting.clear()
        elif not self.run.rules.peels:
            del self.candidates.waiting[ends(hop)]

    def rescore(self, event: Event) -> None:
        self.candidates.note(event)
        outcome = "Another hop's older score now ranks ahead, so it goes back on the heap."
        if event.kind == "dropped":
            del self.candidates.waiting[ends(event)]
            outcome = "That saves nothing, so it is dropped for good."
        if self.round <= IN_DETAIL:
            self.run.show_tree(self.board.picture)
            draw_path(self.board, event)
            self.candidates.list_best(with_density=True)
            self.script.step(
                f"{hop_name(self.run, event)} tops the heap with its old density of "
                f"{figure(event.known)}. Scored again, it has {fraction(event)}. {outcome}",
                event,
                line="put_back",
            )

    def finish(self, event: Event) -> None:
        self.run.show_tree(self.board.picture)
        self.candidates.list_best(with_density=True)
        left = len(self.run.residual) - self.board.covered
        reason = "No hop covers more pairs than it costs entries"
        if not self.run.rules.rescan:
            reason = "The heap is empty"
        if left == 0:
            reason = "No residual pair is uncovered"
        self.script.step(
            f"{reason}, so the greedy stops with {counted(event.hops, 'hop')} taken.",
            event,
            line="hop",
        )
