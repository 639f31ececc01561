"""What the race's child processes do: lay out the course, then time one method each."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial

import numpy as np

from reachlib.api.reduction import reduce_graph
from reachlib.core.adjacency import Flags
from reachlib.core.graph import Graph
from reachlib.core.kernel import always_compiled
from reachlib.jobs.running import report, restart_clock
from reachlib.race.entrants import Built, builder, is_outside
from reachlib.race.generators import Recipe
from reachlib.race.meters import COMPILE_SECONDS, CompileClock, compile_clock, cost_of, stopwatch
from reachlib.race.referee import AnswerKey, ReductionKey, answer_key, reduction_key
from reachlib.race.results import Row, Timing
from reachlib.race.workloads import make_workload

BATCHES = 15
FEWEST_BATCHES = 3
BATCH_SECONDS = 0.05  # a method that would take longer over all the pairs gets fewer at a time
FIRST_PAIRS = 8
BUSY = 0.8  # with less of a processor than this, its caches are shared too


@dataclass(frozen=True)
class Course:
    """A graph and what is asked about it, with the right answers."""

    graph: Graph
    generate_seconds: float | None
    answer_keys: list[AnswerKey]
    reduction_key: ReductionKey | None


def lay_course(
    source: Graph | Recipe, workloads: Sequence[str] | None, pairs: int, seed: int
) -> Course:
    """Without workloads, the course is one for reductions."""
    with compile_clock() as clock:
        seconds = None
        if isinstance(source, Recipe):
            _begin("generating the graph")
            Recipe("random-dag", 1000, 2).generate(seed)  # loads what generating needs
            started = clock.now()
            source = source.generate(seed)
            seconds = clock.now() - started
        if workloads is None:
            _begin("searching for redundant edges, to check against")
            return Course(source, seconds, [], reduction_key(source, seed))
        keys = []
        for kind in workloads:
            _begin(f"drawing {kind} pairs and searching for their answers")
            keys.append(answer_key(source, make_workload(source, kind, pairs, seed)))
        return Course(source, seconds, keys, None)


def time_index(method: str, course: Course, seconds: float) -> Row:
    """Build the index and time each workload, for a small part of the budget of `seconds`."""
    row = Row(method)
    with _measuring(row) as clock:
        ids = np.arange(FIRST_PAIRS, dtype=np.int32)
        builder(method, _warm_up_graph())().batch(ids, ids)()
        _begin("building")
        cost = cost_of(builder(method, course.graph), clock)
        built = cost.result
        row.seconds, row.peak_bytes = cost.seconds, cost.peak_bytes
        row.index_bytes, row.entries = built.nbytes, built.entries
        row.notes, row.details = built.notes, built.details
        for key in course.answer_keys:
            _begin(f"answering {key.workload.kind} pairs")
            row.timings[key.workload.kind] = time_queries(built, key, min(3.0, seconds / 4))
    return row


def time_queries(built: Built, key: AnswerKey, patience: float) -> Timing:
    """Time batches that go through the workload in turn, and round again if there is time."""
    sources, targets = key.workload.sources, key.workload.targets
    size = _batch_size(built, key)
    answers = np.empty(len(sources), np.bool_)
    starts = range(0, len(sources), size)
    times: list[float] = []
    timed, deadline = 0, time.perf_counter() + patience
    while len(times) < FEWEST_BATCHES or (len(times) < BATCHES and time.perf_counter() < deadline):
        first = min(starts[len(times) % len(starts)], len(sources) - size)  # all of one size
        part = slice(first, first + size)
        answers[part], seconds = _timed(built.batch(sources[part], targets[part]))
        times.append(seconds / size)
        timed = max(timed, part.stop)
    low, median, high = np.quantile(times, [0.25, 0.5, 0.75]).tolist()
    endings = built.endings(sources[:timed], targets[:timed])
    return Timing(median, low, high, timed, key.check(answers[:timed]), endings)


def _batch_size(built: Built, key: AnswerKey) -> int:
    """Try ever more pairs until they take long enough to tell how many fit in a batch."""
    sources, targets = key.workload.sources, key.workload.targets
    built.batch(sources[:1], targets[:1])()  # may compile
    size = FIRST_PAIRS
    while True:
        size = min(size, len(sources))
        _, seconds = _timed(built.batch(sources[:size], targets[:size]))
        if size == len(sources) or seconds > BATCH_SECONDS / 2:
            fitting = int(size * BATCH_SECONDS / seconds)
            return min(max(fitting, FIRST_PAIRS), len(sources))
        size *= 4


def _timed(answer: Callable[[], Flags]) -> tuple[Flags, float]:
    started = stopwatch()
    answers = answer()
    return answers, max(stopwatch() - started, 1e-9)


def time_reduction(
    method: str, course: Course, oracle: str | None, keep: bool
) -> tuple[Row, Graph | None]:
    """Reduce the graph, the oracle's build included. With `keep`, hand back the result."""
    assert course.reduction_key is not None
    row, graph = Row(method), course.graph
    oracle = None if method == "auto" else oracle  # it chooses its own
    with _measuring(row) as clock:
        reduce_graph(_warm_up_graph(), method, oracle)
        _begin("reducing")
        cost = cost_of(partial(reduce_graph, graph, method, oracle), clock)
    reduction = cost.result
    row.seconds, row.peak_bytes = cost.seconds, cost.peak_bytes
    row.notes = reduction.graph.notes
    row.removed = graph.num_edges - reduction.graph.num_edges
    if reduction.calls is not None:
        row.calls_per_edge = reduction.calls / max(1, reduction.edges)
    _begin("checking")
    restart_clock(COMPILE_SECONDS)  # the referee's time is not the method's
    row.check = course.reduction_key.check(graph, reduction.graph)
    return row, reduction.graph if keep else None


@contextmanager
def _measuring(row: Row) -> Iterator[CompileClock]:
    """Run compiled on any graph, and note what the compiler and other programs cost."""
    restart_clock(COMPILE_SECONDS)  # importing and warming up are not the method's work
    with ExitStack() as stack:
        clock = CompileClock()
        if not is_outside(row.method):
            stack.enter_context(always_compiled())
            clock = stack.enter_context(compile_clock())
        started, used = time.perf_counter(), time.process_time()
        yield clock
        share = (time.process_time() - used) / (time.perf_counter() - started)
    row.compile_seconds = None if is_outside(row.method) else clock.seconds
    row.was_crowded = share < BUSY and time.perf_counter() - started > 0.2


def _warm_up_graph() -> Graph:
    """Small, but enough to make a method import and compile nearly all that it needs."""
    return Recipe("random-dag", 60, 3).generate(0)


def _begin(stage: str) -> None:
    report(stage=stage)
    restart_clock()
