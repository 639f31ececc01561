"""The chapter in which the UP and DOWN halves are sorted and fill the queue of TR-O+."""

from itertools import groupby

from reachlib.lessons.kit.layout import Layout
from reachlib.lessons.kit.panels import Chips, Tone
from reachlib.lessons.kit.script import Question, Script
from reachlib.lessons.kit.words import counted, listed
from reachlib.lessons.reduction.board import Board, Queue, chip_key
from reachlib.lessons.reduction.runs import Runs, Trial

ONE_BY_ONE = 2  # the halves of each degree that get a step of their own

CODE = {
    "split": "split each node into DOWN ↓ and UP ↑",
    "sorted": "sort the halves by degree; ties: ↓ first",
    "walk": "for each half in that order:",
    "offer": "  queue its edges that are not queued yet",
    "stop": "stop when every edge is queued",
}
LEGEND = {"edge:active": "in the half", "edge:key": "queued", "chosen": "half used"}


class HalvesChapter:
    def __init__(self, script: Script, runs: Runs, layout: Layout) -> None:
        self.script, self.runs, self.subject = script, runs, runs.subject
        self.sorting = runs.setup.last("sorted")
        self.turns: list[int] = self.sorting.turns
        self.degree: list[int] = self.sorting.degree
        self.count = len(self.subject.nodes)
        self.board = Board(self.subject, layout, "The graph", LEGEND)
        self.unsorted = Chips("Halves, with their degrees")
        self.sorted = Chips("Sorted by degree")
        self.sorted.legend = LEGEND
        self.queue = Queue(self.subject)

    def write(self) -> None:
        self.script.chapter("Halves", CODE)
        self.split()
        self.sort()
        self.script.show(self.board, side=[self.sorted, self.queue])
        queued_by: dict[int, list[Trial]] = {}
        for trial in self.runs.tr_o_plus:
            assert trial.turn is not None
            queued_by.setdefault(trial.turn.half, []).append(trial)
        for _, group in groupby(queued_by, self.degree.__getitem__):
            halves = list(group)
            for half in halves[:ONE_BY_ONE]:
                self.offer(half, queued_by[half])
            if rest := halves[ONE_BY_ONE:]:
                self.offer_together(rest, [trial for half in rest for trial in queued_by[half]])
        self.close(list(queued_by)[-1])

    def name(self, half: int) -> str:
        return self.subject.name(half % self.count) + "↓↑"[half // self.count]

    def chip(self, row: Chips, half: int, tone: Tone = "plain") -> None:
        row.chip(f"half {half}", f"{self.name(half)}{self.degree[half]}", tone)

    def split(self) -> None:
        for node in self.subject.nodes:
            self.chip(self.unsorted, node)
            self.chip(self.unsorted, self.count + node)
        self.script.show(self.board, side=[self.unsorted, self.sorted])
        self.script.step(
            "A detour also ends with an edge, so u→v can be tested from v just as well, and v may "
            "have fewer edges to try. To compare the ends, split every node into two halves.",
            line="split",
        )
        node = max(self.subject.nodes, key=lambda v: min(self.degree[v :: self.count]))
        for half, words, verb in (node, "DOWN", "leave"), (self.count + node, "UP", "enter"):
            self.show_edges_of([half])
            self.script.step(
                f"The {words} half {self.name(half)} holds the edges that {verb} "
                f"{self.subject.name(node)}. Their number, {self.degree[half]}, is its degree.",
                line="split",
                focus=[f"half {half}"],
            )
        self.board.wipe()

    def sort(self) -> None:
        for degree, group in groupby(self.turns, self.degree.__getitem__):
            halves = list(group)
            self.show_edges_of(halves)
            for half in halves:
                self.unsorted.remove(f"half {half}")
                self.chip(self.sorted, half)
            have = "has" if len(halves) == 1 else "have"
            self.script.step(
                f"{listed(map(self.name, halves))} {have} degree {degree}{self.meaning(degree)}.",
                self.sorting,
            )

    def meaning(self, degree: int) -> str:
        if degree == 0:
            return ": no edges. We sort by degree, because a small half has few candidates to try"
        if degree == 1:
            return ", so an edge tested from there has no candidate, and costs no call"
        return f", so an edge tested from there costs at most {counted(degree - 1, 'call')}"

    def show_edges_of(self, halves: list[int]) -> None:
        self.board.wipe()
        for half in halves:
            self.board.node(half % self.count, "active")
        for tail, head in self.subject.edges:
            if tail in halves or self.count + head in halves:
                self.board.edge(tail, head, "active")

    def advance(self, last: int, trials: list[Trial]) -> list[str | tuple[int, int]]:
        """Walk the sorted halves up to `last`, and queue these edges. Returns what to highlight."""
        for half in self.turns[: self.turns.index(last) + 1]:
            self.chip(self.sorted, half, "chosen")
        self.board.wipe()
        for trial in trials:
            self.board.settle(trial.edge, "key")
            self.queue.put(trial.edge, "plain")
        edges = [trial.edge for trial in trials]
        return [f"half {last}", *edges, *map(chip_key, edges)]

    def offer(self, half: int, trials: list[Trial]) -> None:
        first = trials[0]
        ends = first.tail, self.count + first.head
        other = ends[half == ends[0]]
        edge = self.subject.edge(*first.edge)
        focus = self.advance(half, trials)
        self.board.node(half % self.count, "active")
        edges = listed(self.subject.edge(*trial.edge) for trial in trials)
        earlier = self.degree[half] - len(trials)
        rest = f" It skips {counted(earlier, 'edge')} already queued." if earlier else ""
        self.script.step(
            f"{self.name(half)} queues {edges}. The other half that holds {edge}, "
            f"{self.name(other)}, has degree {self.degree[other]} and comes later.{rest}",
            first.offer,
            focus=focus,
            question=Question(
                "half",
                f"Two halves hold {edge}. Which one queues it?",
                [self.name(half)],
                [self.name(end) for end in ends],
                focus=[first.edge],
            ),
        )

    def offer_together(self, halves: list[int], trials: list[Trial]) -> None:
        focus = self.advance(halves[-1], trials)
        self.script.step(
            f"In the same way, {counted(len(trials), 'more edge')} "
            f"{'is' if len(trials) == 1 else 'are'} queued at degree {self.degree[halves[0]]}, by "
            f"{listed(map(self.name, halves))}.",
            trials[-1].offer,
            focus=[*focus, *(f"half {half}" for half in halves)],
        )

    def close(self, last: int) -> None:
        size = self.turns.index(last) + 1
        self.board.wipe()
        for half in self.turns[size:]:
            self.chip(self.sorted, half, "faded")
        self.script.step(
            f"The first {size} of the {len(self.turns)} halves have queued every edge, so "
            "the crowded ones are never used. "
            f"The highest degree used is {self.degree[last]}, so no edge can cost "
            f"more than {counted(self.degree[last] - 1, 'call')}.",
            line="stop",
        )
