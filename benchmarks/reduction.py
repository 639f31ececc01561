"""Transitive reduction against rustworkx and networkx, and on graphs of a million nodes.

Each library starts from its own graph object and ends with one. Ours pays for finding components
and for building its oracle.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import networkx
import numpy as np
import rustworkx

from benchmarks import harness
from benchmarks.harness import best_time, detail, geomean, report
from benchmarks.rival import in_turns
from reachlib import Graph, LimitError
from reachlib.api.reduction import transitive_reduction
from reachlib.core.graph import edge_ids
from reachlib.race.generators import FAMILIES, PER_NODE, Recipe

LARGE_RUN = """
import time
from benchmarks.harness import random_dag
from reachlib.api.reduction import reduce_graph
reduce_graph(random_dag(20_000, 60_000), {method!r})
reduce_graph(random_dag(2000, 20_000), {method!r})
graph = random_dag({nodes}, {edges})
started = time.perf_counter()
reduction = reduce_graph(graph, {method!r})
print(time.perf_counter() - started, reduction.redundant, (reduction.calls or 0) / reduction.edges)
"""
OTHERS = "tr-o+", "dfs", "bitset", "ptr"  # tr-b and tr-o only make more calls than tr-o+


class Run(NamedTuple):
    seconds: float
    redundant: float
    calls: float  # an edge
    gigabytes: float


def main() -> None:
    against_rivals()
    against_our_other_methods()
    for name, shape in ("out-star", out_star), ("in-star", in_star), ("hub", shortcut_hub):
        for method in "auto", "tr-o+":
            growth(method, name, shape)
    against_tr_o_plus("the dense DAG", 100_000, 1_000_000, target=15)
    large = against_tr_o_plus("the large DAG", 1_000_000, 5_000_000, target=3)
    larger = in_fresh_process("auto", 10_000_000, 50_000_000)
    what = "`auto` on ten times the large DAG"
    report(f"{what}: growth of time", larger.seconds / large.seconds)
    report(f"{what}: growth of peak memory", larger.gigabytes / large.gigabytes, at_most=10)


def in_fresh_process(method: str, nodes: int, edges: int) -> Run:
    code = LARGE_RUN.format(method=method, nodes=nodes, edges=edges)
    output, gigabytes = harness.in_fresh_process(code)
    seconds, redundant, calls = map(float, output.split())
    return Run(seconds, redundant, calls, gigabytes)


def against_tr_o_plus(name: str, nodes: int, edges: int, target: float) -> Run:
    auto, asking = (in_fresh_process(method, nodes, edges) for method in ("auto", "tr-o+"))
    if auto.redundant != asking.redundant:
        raise SystemExit(f"The two methods disagree on {name}.")
    report(f"`auto` against `tr-o+` on {name}", asking.seconds / auto.seconds, at_least=target)
    for method, run in ("auto", auto), ("tr-o+", asking):
        report(f"`{method}` on {name}: time", run.seconds, "s")
        report(f"`{method}` on {name}: peak memory", run.gigabytes, "GB", at_most=1.5)
    report(f"`tr-o+` on {name}: oracle calls", asking.calls, "an edge")
    return auto


def against_rivals() -> None:
    speedups: dict[str, list[float]] = {"rustworkx": [], "networkx": []}
    for name in harness.STANDARD_GRAPHS:
        graph = harness.real_graph(name)
        kept = transitive_reduction(graph).num_edges
        ours = best_time(partial(transitive_reduction, graph))
        for rival, edges_kept in rivals(graph).items():
            speedups[rival].append(checked_time(edges_kept, kept) / ours)
        ratios = ", ".join(f"{rival} {each[-1]:,.1f}×" for rival, each in speedups.items())
        detail(f"{name}: {ours * 1e3:.2f} ms; {ratios}")
    for rival, target in ("rustworkx", 10), ("networkx", 100):
        report(f"`auto` against {rival}", geomean(speedups[rival]), at_least=target)
        report(f"`auto` against {rival}, worst graph", min(speedups[rival]), at_least=1)


def against_our_other_methods() -> None:
    for method in "auto", *OTHERS:
        transitive_reduction(harness.real_graph("go"), method)
    real = {name: times_on(harness.real_graph(name), OTHERS) for name in harness.STANDARD_GRAPHS}
    generated = {}
    for name, family in FAMILIES.items():
        graph = Recipe(name, family.nodes, family.density).generate(1)
        generated[f"{name}, {family.nodes:,}"] = times_on(graph, OTHERS)
        if family.unit == PER_NODE:
            graph = Recipe(name, 100_000, family.density).generate(1)
            generated[f"{name}, 100,000"] = times_on(graph, OTHERS)
    for what, runs in ("standard graph", real), ("generated graph", generated):
        lag = {name: each["auto"] / min(each[m] for m in OTHERS) for name, each in runs.items()}
        detail(", ".join(f"{name} {ratio:.2f}" for name, ratio in lag.items()))
        worst = max(lag, key=lag.__getitem__)
        what = f"Time of `auto` over that of our best other method: worst {what} ({worst})"
        report(what, lag[worst], at_most=1.5)
    for method in "auto", "dfs", "bitset", "ptr":
        ratio = geomean(each[method] / each["tr-o+"] for each in real.values())
        report(f"`tr-o+` against our `{method}`", ratio)


def times_on(graph: Graph, methods: tuple[str, ...]) -> dict[str, float]:
    """A method that refuses the graph takes for ever."""

    def edges_kept(method: str) -> int | None:
        try:
            return transitive_reduction(graph, method).num_edges
        except LimitError:
            return None

    times, kept = in_turns({m: partial(edges_kept, m) for m in ("auto", *methods)}, rounds=9)
    if len(set(kept.values()) - {None}) != 1:
        raise SystemExit(f"Our methods keep different edges of {graph}: {kept}.")
    return {method: math.inf if kept[method] is None else times[method] for method in times}


def rivals(graph: Graph) -> dict[str, Callable[[], int]]:
    """Functions that reduce the graph and count the edges that are left."""
    pairs = list(zip(*(ends.tolist() for ends in edge_ids(graph)), strict=True))
    in_rust: rustworkx.PyDiGraph = rustworkx.PyDiGraph()
    in_rust.add_nodes_from(range(graph.num_nodes))
    in_rust.add_edges_from_no_data(pairs)
    in_python = networkx.DiGraph()
    in_python.add_nodes_from(range(graph.num_nodes))
    in_python.add_edges_from(pairs)
    return {
        "rustworkx": lambda: rustworkx.transitive_reduction(in_rust)[0].num_edges(),
        "networkx": lambda: networkx.transitive_reduction(in_python).number_of_edges(),
    }


def checked_time(edges_kept: Callable[[], int], expected: int) -> float:
    counts = set()
    seconds = best_time(lambda: counts.add(edges_kept()), patience=0.5)
    if counts != {expected}:
        raise SystemExit(f"A rival keeps {counts} edges where we keep {expected}.")
    return seconds


def growth(method: str, name: str, shape: Callable[[int], Graph]) -> None:
    """Four times the nodes take 4 times as long if the time is linear, and 16 if quadratic."""
    jobs = {
        count: partial(transitive_reduction, shape(count), method) for count in (250_000, 10**6)
    }
    small, large = in_turns(jobs, rounds=7, patience=2)[0].values()
    report(f"`{method}` on the {name} of 1M nodes", large * 1e3, "ms")
    report(
        f"`{method}` on the {name}, time at 1M nodes over that at 250,000", large / small, at_most=8
    )


def out_star(count: int) -> Graph:
    return Graph.from_arrays(np.zeros(count - 1, int), np.arange(1, count))


def in_star(count: int) -> Graph:
    return Graph.from_arrays(np.arange(1, count), np.zeros(count - 1, int))


def shortcut_hub(count: int) -> Graph:
    """Node 1 points at both ends of many edges, whose tails the search first meets from node 0."""
    tails, heads = np.arange(2, count - 1, 2), np.arange(3, count, 2)
    root, hub = np.zeros_like(tails), np.ones_like(tails)
    return Graph.from_arrays(np.r_[root, hub, hub, tails], np.r_[tails, tails, heads, heads])


if __name__ == "__main__":
    main()
