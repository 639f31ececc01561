"""The chapter of the greedy: candidates, their densities, and the hop that wins each round."""

from reachlib.core.trace import Event
from reachlib.lessons.panels import Table
from reachlib.lessons.path_hop.board import Board, figure
from reachlib.lessons.path_hop.recording import IN_DETAIL, paint, verb
from reachlib.lessons.script import Pair, Question, Script
from reachlib.lessons.words import counted

RESCAN_CODE = {
    "rated": "density of x⇝y = new pairs / (|X| + |Y|)",
    "hop": "take the densest hop, if its density is over 1",
    "applied": "  add x to Lout of X, y to Lin of Y; repeat",
}
HEAP_CODE = {
    "rated": "density of x⇝y = new pairs / (|X| + |Y|)",
    "hop": "rescore the heap's top; take it if it still leads",
    "applied": "  add x to Lout of X, y to Lin of Y; repeat",
    "put_back": "else put it back, or drop it if 1 or less",
}
MOST_ROWS = 5


def write_hops(script: Script, board: Board) -> None:
    script.chapter("Hops", RESCAN_CODE if board.run.rules.rescan else HEAP_CODE)
    _Greedy(script, board).write()


def _ends(event: Event) -> Pair:
    return event.top, event.bottom


def _gains(event: Event) -> list[Pair]:
    return list(zip(event.drawn[0], event.drawn[1], strict=True))


def _fraction(event: Event) -> str:
    score = event.score
    return f"{score.gain}/{score.outs + score.ins} = {figure(score.density)}" if score.gain else "0"


class _Greedy:
    def __init__(self, script: Script, board: Board) -> None:
        self.script, self.board, self.run = script, board, board.run
        self.table = Table(
            "Hops of density over 1", ["hop", "pairs", "|X|", "|Y|", "density"], key="hops"
        )
        self.waiting: dict[Pair, Event] = {}  # each candidate's latest score
        self.is_fresh = True  # whether all those scores are up to date
        self.round = 1
        self.winner = self.run.trace.last("greedy_done")

    def write(self) -> None:
        board = self.board
        self.script.show(board.picture, board.matrix, side=[self.table, board.chips, board.plot])
        self.script.step(
            "Labels will cover the residual pairs. A hop x⇝y is a tree path from x down to y. If "
            "u stores x in its label Lout, and v stores y in its label Lin, then u reaches v."
        )
        handlers = {
            "rated": self.rate,
            "hop": self.choose,
            "applied": self.apply,
            "put_back": self.rescore,
            "dropped": self.rescore,
            "greedy_done": self.finish,
        }
        for event in self.run.trace.of(*handlers):
            handlers[event.kind](event)

    def name(self, event: Event) -> str:
        return f"{self.run.subject.name(event.top)}⇝{self.run.subject.name(event.bottom)}"

    def ranking(self) -> list[Event]:
        return sorted(self.waiting.values(), key=lambda event: (-event.score.density, _ends(event)))

    def list_candidates(self, with_density: bool) -> list[Event]:
        """The best few: ranked, or in node order while the ranking is still to be guessed."""
        shown = self.ranking()[:MOST_ROWS]
        if not with_density:
            shown.sort(key=_ends)
        self.table.clear()
        part = f", {len(shown)} of {len(self.waiting)}" if len(shown) < len(self.waiting) else ""
        self.table.title = f"Hops of density over 1{part}"
        for event in shown:
            gain, outs, ins, density = event.score
            cells = gain, outs, ins, figure(density) if with_density else ""
            self.table.row(str(_ends(event)), self.name(event), *cells)
        return shown

    def rate(self, event: Event) -> None:
        self.waiting[_ends(event)] = event

    def choose(self, event: Event) -> None:
        self.winner = self.waiting[_ends(event)] = event
        self.run.show_tree(self.board.picture)
        question = None
        if self.round == 1:
            self.work_example()
        if self.round <= IN_DETAIL:
            if self.is_fresh and len(self.waiting) > 1:
                question = self.present_candidates(event)
            self.announce_winner(event, question)
        self.show_winner(event)
        self.draw(event)
        row = str(_ends(event))
        opening = (
            "" if self.round <= IN_DETAIL else f"Round {self.round} takes {self.name(event)}. "
        )
        covers = f"The hop covers {self.run.pairs(sorted(_gains(event)))}."
        self.script.step(f"{opening}{self.sides(event)} {covers}", event, focus=[row])

    def work_example(self) -> None:
        """Score a hop, if possible one that will not win, so that the learner has seen it done."""
        others = [event for event in self.ranking() if _ends(event) != _ends(self.winner)]
        example = max(others[::-1] or [self.winner], key=lambda event: event.score.outs > 0)
        self.draw(example)
        self.board.matrix.focus(*_gains(example))
        self.script.step(
            f"Try the hop {self.name(example)}. To cover its pairs, a set X of nodes must store x, "
            f"and a set Y must store y. {self.sides(example)}",
            example,
            line="rated",
        )
        score = example.score
        self.board.matrix.focus(*_gains(example))
        peeled = " Variant 1 first leaves out nodes that would lower it." * self.run.rules.peels
        self.script.step(
            f"{counted(score.outs + score.ins, 'entry', 'entries')} would cover "
            f"{counted(score.gain, 'pair')}, so the hop's density is {_fraction(example)}. The "
            f"hop's own ends store nothing, yet their pairs count.{peeled}",
            example,
            line="rated",
        )
        self.run.show_tree(self.board.picture)

    def present_candidates(self, winner: Event) -> Question | None:
        shown = self.list_candidates(with_density=False)
        self.script.step(
            f"Round {self.round}. Every hop is scored on the "
            f"{counted(len(self.run.residual) - self.board.covered, 'uncovered pair')}, and "
            f"{len(self.waiting)} hops would cover more pairs than they cost entries.",
            self.run.trace.of("ranked")[0],
            line="rated",
        )
        best = [event for event in shown if event.score.density == winner.score.density]
        if len(best) == len(shown):
            return None
        prompt = "Which hop wins this round? If several tie, any of them counts."
        return Question("hop", prompt, [*map(self.name, best)], [*map(self.name, shown)])

    def show_winner(self, event: Event) -> None:
        self.list_candidates(with_density=True)
        self.draw_path(event)
        paint(self.board.matrix, _gains(event), "key")

    def announce_winner(self, event: Event, question: Question | None) -> None:
        self.show_winner(event)
        rivals = [other for other in self.ranking() if _ends(other) != _ends(event)]
        reason = "and no other hop is over 1"
        if rivals and rivals[0].score.density == event.score.density:
            reason = f"tied with {self.name(rivals[0])}; ties go to the earlier x, then y"
        elif rivals:
            reason = f"ahead of {self.name(rivals[0])} at {_fraction(rivals[0])}"
        if not self.is_fresh:
            reason = "freshly scored, and no older score in the heap beats it"
        self.script.step(
            f"{self.name(event)} wins round {self.round} at {_fraction(event)}, {reason}.",
            event,
            focus=[str(_ends(event))],
            question=question,
        )

    def draw_path(self, event: Event) -> None:
        picture, path = self.board.picture, self.run.tree_path(*_ends(event))
        picture.path(path, "key")
        for node in path:
            picture.node(node, "key")
        picture.node(event.bottom, badge="y")
        picture.node(event.top, badge="x" if len(path) > 1 else "x=y")

    def draw(self, event: Event) -> None:
        picture = self.board.picture
        self.draw_path(event)
        for badge, nodes in ("∈X", event.drawn[2]), ("∈Y", event.drawn[3]):
            for node in nodes:
                picture.node(node, "active", badge=badge)

    def sides(self, event: Event) -> str:
        subject, x_nodes, y_nodes = self.run.subject, sorted(event.drawn[2]), sorted(event.drawn[3])
        top, bottom = subject.name(event.top), subject.name(event.bottom)
        into = f"X is empty, as no node needs to store {top}"
        if x_nodes:
            reach = verb(len(x_nodes), "reaches", "reach")
            into = f"X is {subject.names(x_nodes)}, which {reach} {top}"
        out_of = f"Y is empty, as no node needs to store {bottom}"
        if y_nodes:
            out_of = f"Y is {subject.names(y_nodes)}, which {bottom} reaches"
        return f"{into}. {out_of}."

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
        ratio = board.cover(_gains(hop))
        self.script.step(
            f"{'; '.join(changes)}. So far {counted(board.entries, 'entry', 'entries')} "
            f"{verb(board.entries, 'covers', 'cover')} {board.covered} of the "
            f"{len(self.run.residual)} pairs: a compression ratio of {figure(ratio)}.",
            event,
        )
        self.round += 1
        self.is_fresh = self.run.rules.rescan
        if self.run.rules.rescan:
            self.waiting.clear()
        elif not self.run.rules.peels:
            del self.waiting[_ends(hop)]

    def rescore(self, event: Event) -> None:
        self.waiting[_ends(event)] = event
        outcome = "Another hop's older score now ranks ahead, so it goes back on the heap."
        if event.kind == "dropped":
            del self.waiting[_ends(event)]
            outcome = "That saves nothing, so it is dropped for good."
        if self.round <= IN_DETAIL:
            self.run.show_tree(self.board.picture)
            self.draw_path(event)
            self.list_candidates(with_density=True)
            self.script.step(
                f"{self.name(event)} tops the heap with its old density of {figure(event.known)}. "
                f"Scored again, it has {_fraction(event)}. {outcome}",
                event,
                line="put_back",
            )

    def finish(self, event: Event) -> None:
        self.run.show_tree(self.board.picture)
        self.list_candidates(with_density=True)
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
