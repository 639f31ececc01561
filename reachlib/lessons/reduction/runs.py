"""The three algorithms run on a lesson's graph, with their traces grouped by edge."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from reachlib.algorithms.reduction.by_oracle import ask_every_sibling, new_ledger, sweep_halves
from reachlib.algorithms.reduction.halves import sort_halves, split_nodes
from reachlib.algorithms.rivals import bfl
from reachlib.core.oracle import new_scratch
from reachlib.core.trace import Event, Trace
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.script import Pair

BITS = 8  # few enough to read, and handed out in turn rather than at random


@dataclass
class Trial:
    """What happened to one edge. `offer` is None for TR-B, which admits every candidate."""

    opening: Event
    offer: Event | None
    calls: list[Event] = field(default_factory=list)
    verdict: Event = field(init=False)

    def __post_init__(self) -> None:
        _, self.tail, self.head, self.outgoing, _ = self.opening.test
        self.edge: Pair = self.tail, self.head
        self.end: int = self.tail if self.outgoing else self.head  # from which it is tested
        self.candidates: list[int] = self.opening.candidates
        # Those that the right rank test admits; more than `candidates` only as printed.
        self.survivors: list[int] = self.offer.survivors if self.offer else self.candidates

    @property
    def redundant(self) -> bool:
        return self.verdict.redundant


def calls_in(trials: list[Trial]) -> int:
    return sum(len(trial.calls) for trial in trials)


def marked_in(trials: list[Trial]) -> list[Pair]:
    return [trial.edge for trial in trials if trial.redundant]


class Runs:
    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.setup = Trace()  # labelling, ranking and sorting
        count = len(subject.nodes)
        self.run_length = -(-count // BITS)
        run_bits = np.tile(np.arange(BITS, dtype=np.int32), (2, 1))
        record = bfl.empty_records(count)
        self.labels = bfl.label_nodes(subject.dag, record, run_bits, self.run_length, self.setup)
        self.halves = split_nodes(subject.dag, self.setup)
        self.turns = sort_halves(self.halves, self.setup)
        self.rank: list[int] = self.setup.last("ranked").rank

    @cached_property
    def tr_b(self) -> list[Trial]:
        return self._trials(ask_every_sibling, self.subject.dag)

    @cached_property
    def tr_o(self) -> list[Trial]:
        return self._trials(sweep_halves, self.halves, np.array(self.subject.nodes), False)

    @cached_property
    def tr_o_plus(self) -> list[Trial]:
        return self._trials(sweep_halves, self.halves, self.turns, False)

    @cached_property
    def as_printed(self) -> list[Trial]:
        return self._trials(sweep_halves, self.halves, self.turns, True)

    def _trials(self, test_edges: Callable[..., None], *arguments: Any) -> list[Trial]:
        trace = Trace()
        scratch, ledger = new_scratch(len(self.subject.nodes)), new_ledger(self.subject.dag)
        test_edges(bfl.reaches, self.labels, scratch, ledger, *arguments, trace)
        trials: list[Trial] = []
        latest: dict[str, Event] = {}
        for event in trace:
            latest[event.kind] = event
            if event.kind == "test":
                trials.append(Trial(event, latest.get("offer")))
            elif event.kind == "call":
                trials[-1].calls.append(event)
            elif event.kind == "verdict":
                trials[-1].verdict = event
        return trials

    def one_call(self, source: int, target: int) -> tuple[bool, list[Event]]:
        trace = Trace()
        scratch = new_scratch(len(self.subject.nodes))
        return bool(bfl.reaches(self.labels, scratch, source, target, trace)), trace.events

    def detour(self, trial: Trial) -> list[int]:
        """A longer path between the ends of a redundant edge, through its witness."""
        path = self.subject.route(trial.calls[-1].source, trial.calls[-1].target)
        return [trial.tail, *path] if trial.outgoing else [*path, trial.head]

    def others(self, trial: Trial) -> list[int]:
        """The other neighbours at the end from which an edge is tested."""
        crowd = (
            self.subject.successors(trial.tail)
            if trial.outgoing
            else self.subject.predecessors(trial.head)
        )
        return [node for node in crowd if node not in trial.edge]

    def is_between(self, node: int, edge: Pair) -> bool:
        return self.rank[edge[0]] < self.rank[node] < self.rank[edge[1]]
