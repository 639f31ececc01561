"""Recursive DAG decomposition against networkx, and its memory at a million nodes."""

import tempfile
import time
from pathlib import Path

import networkx
import numpy as np

from benchmarks.harness import (
    STANDARD_GRAPHS,
    best_time,
    detail,
    geomean,
    in_fresh_process,
    random_dag,
    real_graph,
    report,
)
from reachlib import build_index
from reachlib.core.graph import edge_ids
from reachlib.race.entrants import builder
from reachlib.race.table import show_share
from reachlib.race.workloads import make_workload

PAIRS = 100_000
SEARCHED_PAIRS = 10_000  # networkx answers the first of them

READ_AND_INDEX = """
import time, reachlib
graph = reachlib.read_graph({path!r})
started = time.perf_counter()
index = reachlib.build_index(graph, "rdd")
print(time.perf_counter() - started, index.nbytes)
"""


def compare_queries(name: str) -> tuple[float, float]:
    """Seconds a query: ours, and networkx's."""
    graph = real_graph(name)
    pairs = make_workload(graph, "random", PAIRS, 1)
    index, reference = build_index(graph, "rdd"), graph.to_networkx()
    answers = index.reaches_ids(pairs.sources, pairs.targets, threads=1)
    ours = best_time(lambda: index.reaches_ids(pairs.sources, pairs.targets, threads=1)) / PAIRS
    named = [
        (graph.nodes[source], graph.nodes[target])
        for source, target in zip(pairs.sources[:SEARCHED_PAIRS], pairs.targets, strict=False)
    ]
    started = time.perf_counter()
    expected = [networkx.has_path(reference, source, target) for source, target in named]
    theirs = (time.perf_counter() - started) / SEARCHED_PAIRS
    assert answers[:SEARCHED_PAIRS].tolist() == expected, name
    detail(f"{name}: {ours * 1e9:.1f} ns against {theirs * 1e9:,.0f} ns")
    return ours, theirs


def print_endings() -> None:
    """The second table of the topic: what the levels settle, and what the residue does."""
    print("\n| Graph | Pairs | Filter | Levels, from 0 | Residue | Residue's share of bytes |")
    print("|---|---|--:|---|--:|--:|")
    for name in STANDARD_GRAPHS:
        built = builder("rdd", real_graph(name))()
        size = show_share(built.details["residue bytes"] / built.nbytes)
        for kind in "random", "reachable":
            pairs = make_workload(real_graph(name), kind, PAIRS, 1)
            shares = built.endings(pairs.sources, pairs.targets).values()
            first, *levels, last = map(show_share, shares)
            print(f"| {name} | {kind} | {first} | {', '.join(levels)} | {last} | {size} |")


def main() -> None:
    times = [compare_queries(name) for name in STANDARD_GRAPHS]
    gain = geomean(theirs / ours for ours, theirs in times)
    report("`rdd` batch queries against `networkx.has_path`, random pairs", gain, at_least=300)
    report("`rdd` time a query, random pairs", geomean(ours for ours, _ in times) * 1e9, "ns")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "edges.txt"
        np.savetxt(path, np.column_stack(edge_ids(random_dag())), fmt="%d")
        in_fresh_process(READ_AND_INDEX.format(path=str(path)))  # it may have to compile
        output, peak = in_fresh_process(READ_AND_INDEX.format(path=str(path)))
    seconds, size = map(float, output.split())
    report("`rdd` on the large DAG: peak memory, reading included", peak, "GB", at_most=1.5)
    report("`rdd` on the large DAG: build", seconds, "s")
    report("`rdd` on the large DAG: index size", size / 1e6, "MB")
    print_endings()


if __name__ == "__main__":
    main()
