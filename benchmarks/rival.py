"""Timing our indexes and those of pyreachability side by side, on the same pairs."""

import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from time import perf_counter
from typing import Any

import numpy as np

from reachlib import Graph, Index, build_index
from reachlib.core.graph import edge_ids
from reachlib.race.workloads import make_workload

KINDS = ("random", "reachable")


@dataclass
class Figures:
    build: float  # seconds, with the collapsing of cycles
    nbytes: int
    query: dict[str, float]  # by workload: seconds a pair, in a batch on one thread


def compare(
    graph: Graph, ours: Iterable[str], theirs: Iterable[str], pairs: int, rounds: int
) -> tuple[dict[str, Figures], dict[str, Figures]]:
    """The best figures of `rounds` turns each, by method. Exits if any two answers differ."""
    import pyreachability

    their_graph = pyreachability.Graph.from_edges(*edge_ids(graph), num_nodes=graph.num_nodes)

    def build_theirs(method: str) -> Any:
        index = pyreachability.catalog.get(method)()
        index.build(their_graph)
        return index

    builders = {(True, method): partial(build_index, graph, method) for method in ours}
    builders |= {(False, method): partial(build_theirs, method) for method in theirs}
    build_times, indexes = in_turns(builders, rounds)
    figures = {key: Figures(build_times[key], _size(index), {}) for key, index in indexes.items()}
    for kind in KINDS:
        workload = make_workload(graph, kind, pairs, seed=1)
        batches = {
            key: _batch(index, workload.sources, workload.targets) for key, index in indexes.items()
        }
        times, answers = in_turns(batches, 2 * rounds + 1)
        expected = next(iter(answers.values())) if kind == "random" else np.ones(pairs, bool)
        for key, seconds in times.items():
            if not np.array_equal(answers[key], expected):
                sys.exit(f"The answers of {key[1]} to {kind} pairs differ, on {graph}.")
            figures[key].query[kind] = seconds / pairs
    return (
        {method: each for (is_ours, method), each in figures.items() if is_ours},
        {method: each for (is_ours, method), each in figures.items() if not is_ours},
    )


def in_turns(
    jobs: Mapping[Any, Callable[[], Any]], rounds: int, patience: float = 0.25
) -> tuple[dict[Any, float], dict[Any, Any]]:
    """Each job's best time and last result. Taking turns spreads a slow spell over all of them.

    A job drops out once it has used `patience` seconds.
    """
    times: dict[Any, list[float]] = {key: [] for key in jobs}
    results = {}
    for _ in range(rounds):
        for key, job in jobs.items():
            if sum(times[key]) < patience:
                started = perf_counter()
                result = job()
                times[key].append(perf_counter() - started)
                results[key] = result
    return {key: min(each) for key, each in times.items()}, results


def warm_up(graph: Graph, methods: Iterable[str]) -> None:
    """Compile, or load, all that these methods need for a graph like this one."""
    ids = np.zeros(1, np.int32)
    for method in methods:
        build_index(graph, method).reaches_ids(ids, ids)


def _size(index: Any) -> int:
    return index.nbytes if isinstance(index, Index) else index.index_size_bytes


def _batch(index: Any, sources: Any, targets: Any) -> Callable[[], Any]:
    """Each library's fastest road, with the pairs already in the form that it wants."""
    if isinstance(index, Index):
        return partial(index.reaches_ids, sources, targets, threads=1)
    return partial(index.query_batch, np.column_stack([sources, targets]))
