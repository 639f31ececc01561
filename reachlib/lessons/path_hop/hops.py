"""The chapter of the greedy: what each hop would gain, and the one that wins each round."""

from dataclasses import dataclass

from reachlib.core.trace import Event
from reachlib.lessons.kit.panels import Matrix, Table
from reachlib.lessons.kit.questions import Question
from reachlib.lessons.kit.script import Pair, Script
from reachlib.lessons.kit.words import agree, counted
from reachlib.lessons.path_hop.labels import Labels
from reachlib.lessons.path_hop.recording import Recording, paint

RESCAN_CODE = {
    "rated": "score each hop: residual pairs covered / entries needed",
    "hop": "take the best, if it scores over 1",
    "applied": "  write its entries, and repeat",
}
HEAP_CODE = {
    "rated": RESCAN_CODE["rated"],
    "hop": "rescore only the best; take it if it still leads",
    "applied": RESCAN_CODE["applied"],
    "put_back": "else put it back, or drop it if 1 or less",
}
MOST_ROWS = 3


@dataclass(frozen=True)
class _Round:
    ranking: list[Event]  # the hops that score over 1, best first, each as last scored
    rescored: list[Event]  # with the heap, those that lost the lead
    winner: Event
    applied: Event


def _ends(hop: Event) -> Pair:
    return hop.top, hop.bottom


def _gains(hop: Event) -> list[Pair]:
    return sorted(zip(hop.drawn[0], hop.drawn[1], strict=True))


def _fraction(hop: Event) -> str:
    gain, outs, ins, density = hop.score
    return f"{gain}/{outs + ins} = {round(density, 2):g}" if gain else "0"


def _rounds(run: Recording) -> list[_Round]:
    rounds, waiting, rescored = list[_Round](), dict[Pair, Event](), list[Event]()
    for event in run.trace.of("rated", "hop", "applied", "put_back", "dropped"):
        if event.kind == "applied":
            ranking = sorted(waiting.values(), key=lambda hop: (-hop.score.density, _ends(hop)))
            winner = run.trace.of("hop")[len(rounds)]
            rounds.append(_Round(ranking, rescored, winner, event))
            rescored = []
            if run.rules.rescan:
                waiting.clear()
            elif not run.rules.peels:
                del waiting[_ends(winner)]
            continue
        waiting[_ends(event)] = event
        if event.kind in ("put_back", "dropped"):
            rescored.append(event)
        if event.kind == "dropped":
            del waiting[_ends(event)]
    return rounds


def write_hops(script: Script, labels: Labels, matrix: Matrix) -> None:
    run, greedy = labels.run, _Greedy(script, labels, matrix)
    script.chapter("Hops", RESCAN_CODE if run.rules.rescan else HEAP_CODE)
    script.show(labels.picture, side=[matrix])
    rounds = _rounds(run)
    if rounds:
        greedy.work_example(rounds[0])
    for number, this in script.folding(list(enumerate(rounds, 1)), greedy.sum_up):
        greedy.tell(number, this)
    run.show_tree(labels.picture)
    script.show(labels.picture, side=[matrix])
    left = len(run.trace.of("leftover"))
    reason = (
        "No hop is left that covers more pairs than it costs"
        if left
        else "No residual pair is left"
    )
    text = f"{reason}, so the search ends with {counted(len(rounds), 'hop')} taken."
    script.step(text, run.trace.last("greedy_done"), line="hop")


class _Greedy:
    def __init__(self, script: Script, labels: Labels, matrix: Matrix) -> None:
        self.script, self.labels, self.matrix = script, labels, matrix
        self.run, self.subject, self.picture = labels.run, labels.run.subject, labels.picture
        self.table = Table("The best hops", ["hop", "pairs", "entries", "score"])

    def name(self, hop: Event) -> str:
        top, bottom = map(self.subject.name, _ends(hop))
        return f"{top} alone" if hop.top == hop.bottom else f"{top}⋯{bottom}"

    def row(self, hop: Event, with_score: bool = True) -> None:
        gain, outs, ins, density = hop.score
        score = f"{round(density, 2):g}" if with_score else ""
        self.table.row(str(_ends(hop)), self.name(hop), gain, outs + ins, score)

    def draw(self, hop: Event) -> list[int]:
        """Returns the nodes that the hop is about."""
        self.run.show_tree(self.picture)
        return [*self.run.draw_hop(self.picture, *_ends(hop)), *hop.drawn[2], *hop.drawn[3]]

    def entries(self, hop: Event) -> str:
        sides = [(hop.drawn[2], hop.top, "out"), (hop.drawn[3], hop.bottom, "in")]
        return "; ".join(
            f"{self.subject.names(sorted(nodes))} {agree(nodes, 'stores', 'store')} “{side}: "
            f"{self.subject.name(entry)}”"
            for nodes, entry, side in sides
            if len(nodes)
        )

    def work_example(self, first: _Round) -> None:
        """Score one hop in full; if possible a long one, with nodes on both sides."""
        hop = max(
            first.ranking,
            key=lambda hop: (bool(hop.score.outs and hop.score.ins), hop.top != hop.bottom),
        )
        top, bottom = map(self.subject.name, _ends(hop))
        before = self.subject.names(u for u, v in self.run.residual if v == hop.top)
        after = self.subject.names(sorted(v for u, v in self.run.residual if u == hop.bottom))
        near = self.draw(hop)
        paint(self.matrix, _gains(hop), "key")
        self.script.step(
            f"Any tree path is a possible hop, even a single node. Try {self.name(hop)}. Before "
            f"it are the nodes with a residual pair to {top}: {before or 'none'}. After it are "
            f"those with one from {bottom}: {after or 'none'}.",
            hop,
            line="rated",
            only=near,
        )
        self.row(hop)
        self.script.show(self.picture, below=[self.table], side=[self.matrix])
        gain, outs, ins, _ = hop.score
        into = sum(head == hop.top for _, head in _gains(hop))
        self.script.step(
            f"It covers the purple pairs: {into} that end at {top}, and {gain - into} from a node "
            "before it, or an end of it, to a node after it. The entries might answer other pairs "
            "too, but only these are counted.",
            hop,
            line="rated",
            only=near,
        )
        aside = " Nodes that would lower it are left out." * self.run.rules.peels
        self.script.step(
            f"That needs {counted(outs + ins, 'entry', 'entries')}, one per node: {outs} before "
            f"the hop and {ins} after. Its «score» is pairs per entry, {_fraction(hop)}.{aside}",
            hop,
            line="rated",
            only=near,
        )
        paint(self.matrix, _gains(hop), "loose")

    def tell(self, number: int, this: _Round) -> None:
        script, hop = self.script, this.winner
        for old in this.rescored:
            self.run.show_tree(self.picture)
            outcome = "is dropped" if old.kind == "dropped" else "goes back, behind another"
            script.step(
                f"{self.name(old)} leads with its old score of {round(old.known, 2):g}. Scored "
                f"again it has {_fraction(old)}, so it {outcome}.",
                old,
                line="put_back",
                only=self.run.draw_hop(self.picture, *_ends(old)),
            )
        self.run.show_tree(self.picture)
        shown = this.ranking[:MOST_ROWS]
        self._ask(number, hop, shown)
        self.table.clear()
        for each in shown:
            self.row(each)
        near = self.draw(hop)
        paint(self.matrix, _gains(hop), "key")
        rivals = [other for other in this.ranking if _ends(other) != _ends(hop)]
        lead = f"; next is {self.name(rivals[0])} with {_fraction(rivals[0])}" if rivals else ""
        text = (
            f"Round {number}. The best of all hops is {self.name(hop)}, with "
            f"{_fraction(hop)}{lead}."
        )
        script.step(text, hop, focus=[str(_ends(hop))], only=near)
        for side, nodes, entry in ("out", hop.drawn[2], hop.top), ("in", hop.drawn[3], hop.bottom):
            for node in nodes:
                self.labels.store(side, node, entry)
        paint(self.matrix, _gains(hop), "faded")
        text = f"{self.entries(hop)}. That settles {counted(hop.score.gain, 'pair')}."
        script.step(text, this.applied, only=near)

    def _ask(self, number: int, winner: Event, shown: list[Event]) -> None:
        hops = {
            self.name(hop): hop
            for hop in sorted(shown, key=lambda hop: -hop.score.outs - hop.score.ins)[::-1]
        }
        self.table.clear()
        for hop in hops.values():
            self.row(hop, with_score=False)
        best = [name for name, hop in hops.items() if hop.score.density == winner.score.density]

        def why_not(name: str) -> str:
            return f"{name} scores {_fraction(hops[name])}. Another covers more for each entry."

        self.script.ask(Question("score", f"Which hop wins round {number}?", hops, best, why_not))

    def sum_up(self, rounds: list[tuple[int, _Round]]) -> None:
        self.run.show_tree(self.picture)
        text = f"{counted(len(rounds), 'more round')} {agree(rounds, 'goes', 'go')} the same way."
        self.script.step(text, rounds[-1][1].applied)
