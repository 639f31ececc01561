"""`auto` against the best index of pyreachability, one thread each, and against networkx."""

from collections.abc import Callable
from functools import partial
from typing import Any

import networkx

from benchmarks.harness import (
    STANDARD_GRAPHS,
    detail,
    geomean,
    in_fresh_process,
    random_dag,
    real_graph,
    report,
)
from benchmarks.rival import KINDS, Figures, compare, in_turns, warm_up
from reachlib import build_index
from reachlib.race.workloads import make_workload

RIVALS = ("bfl", "oreach", "pll", "dl", "tfl", "preach", "ferrari", "treecover")
MATRIX = "tc"  # a bit for every pair: quick but quadratic, so it has rows of its own
LARGE_RIVALS = ("bfl", "oreach", "preach")
PAIRS = 200_000
LARGE_PAIRS = 20_000
SINGLE_PAIRS = 1_000

BUILD_LARGE = """
import numpy, reachlib
from benchmarks.harness import random_dag
ids = numpy.random.default_rng(1).integers(1_000_000, size=(2, 100_000), dtype=numpy.int32)
reachlib.build_index(random_dag()).reaches_ids(*ids)
"""


def main() -> None:
    standard_graphs()
    single_queries()
    large_graph()


def standard_graphs() -> None:
    warm_up(real_graph("go"), ["auto"])
    speedups: dict[str, list[float]] = {kind: [] for kind in KINDS}
    builds, sizes = [], []
    runs = {}
    for name in STANDARD_GRAPHS:
        ours, theirs = compare(real_graph(name), ["auto"], [*RIVALS, MATRIX], PAIRS, rounds=2)
        runs[name] = ours["auto"], dict(theirs)
        del theirs[MATRIX]
        for kind in KINDS:
            speedups[kind].append(speedup(name, kind, ours["auto"], theirs))
        builds.append(theirs["pll"].build / ours["auto"].build)
        sizes.append(ours["auto"].nbytes / theirs["pll"].nbytes)
    for kind, target in zip(KINDS, (3, 2), strict=True):
        what = f"`auto` against the best of the eight, {kind} pairs"
        report(what, geomean(speedups[kind]), at_least=target)
        report(f"{what}: worst graph", min(speedups[kind]), at_least=1)
    report("`auto` against pyreachability's `pll`: speed of building", geomean(builds), at_least=1)
    report("`auto` against pyreachability's `pll`: bytes", geomean(sizes), at_most=3)
    against_the_matrix(runs)


def against_the_matrix(runs: dict[str, tuple[Figures, dict[str, Figures]]]) -> None:
    for kind in KINDS:
        alone = {
            name: speedup(name, kind, ours, {MATRIX: theirs[MATRIX]})
            for name, (ours, theirs) in runs.items()
        }
        what, worst = f"`auto` against `{MATRIX}`, {kind} pairs", min(alone, key=alone.__getitem__)
        report(what, geomean(alone.values()))
        report(f"{what}: worst graph ({worst})", alone[worst])
        of_nine = (
            min(each.query[kind] for each in theirs.values()) / ours.query[kind]
            for ours, theirs in runs.values()
        )
        report(
            f"`auto` against the best of the eight and `{MATRIX}`, {kind} pairs", geomean(of_nine)
        )
    sizes = [(ours.nbytes, theirs[MATRIX].nbytes) for ours, theirs in runs.values()]
    report(f"`auto` against `{MATRIX}`: bytes", geomean(our / their for our, their in sizes))
    report(f"`{MATRIX}`: index size", geomean(their for _, their in sizes) / 1e6, "MB")
    report(f"`{MATRIX}`: largest index", max(their for _, their in sizes) / 1e6, "MB")


def speedup(name: str, kind: str, ours: Figures, theirs: dict[str, Figures]) -> float:
    best = min(theirs, key=lambda method: theirs[method].query[kind])
    our, their = ours.query[kind], theirs[best].query[kind]
    detail(f"{name}, {kind} pairs: auto {our * 1e9:,.1f} ns, {best} {their * 1e9:,.1f} ns")
    return their / our


def single_queries() -> None:
    speedups: dict[str, list[float]] = {kind: [] for kind in KINDS}
    for name in STANDARD_GRAPHS:
        graph = real_graph(name)
        index = build_index(graph)
        index.reaches(graph.nodes[0], graph.nodes[0])
        has_path = partial(networkx.has_path, graph.to_networkx())
        for kind in KINDS:
            workload = make_workload(graph, kind, SINGLE_PAIRS, seed=1)
            ends = [[graph.nodes[v] for v in ids] for ids in (workload.sources, workload.targets)]
            pairs = list(zip(*ends, strict=True))
            jobs: dict[str, Any] = {"auto": index.reaches, "networkx": has_path}
            times, answers = in_turns({k: partial(ask_each, f, pairs) for k, f in jobs.items()}, 5)
            assert answers["auto"] == answers["networkx"]
            each = ", ".join(f"{k} {v / SINGLE_PAIRS * 1e9:,.0f} ns" for k, v in times.items())
            detail(f"{name}, one {kind} pair: {each}")
            speedups[kind].append(times["networkx"] / times["auto"])
    for kind in KINDS:
        what = f"One `reaches(a, b)` against `networkx.has_path`, {kind} pairs"
        report(what, geomean(speedups[kind]), at_least=10)


def ask_each(reaches: Callable[[Any, Any], bool], pairs: list[tuple[Any, ...]]) -> list[bool]:
    return [reaches(source, target) for source, target in pairs]


def large_graph() -> None:
    warm_up(random_dag(30_000, 900_000), ["auto"])  # too dense for labels, like the large one
    ours, theirs = compare(random_dag(), ["auto"], LARGE_RIVALS, LARGE_PAIRS, rounds=1)
    what = "`auto` on the large DAG"
    for kind in KINDS:
        ratio = speedup("random DAG", kind, ours["auto"], theirs)
        report(f"{what}, against the best of the three: {kind} pairs", ratio, at_least=2)
    our, their = ours["auto"].build, theirs["oreach"].build
    detail(f"random DAG, build: auto {our:.2f} s, oreach {their:.2f} s")
    report(f"{what}, against its `oreach`: speed of building", their / our, at_least=1)
    report(f"{what}: peak memory", in_fresh_process(BUILD_LARGE)[1], "GB", at_most=1.5)


if __name__ == "__main__":
    main()
