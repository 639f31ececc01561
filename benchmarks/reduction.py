"""Transitive reduction against rustworkx and networkx, and on graphs of a million nodes.

Each library starts from its own graph object and ends with one. Ours pays for finding components
and for building its oracle.
"""

from collections.abc import Callable
from functools import partial

import networkx
import numpy as np
import rustworkx

from benchmarks import harness
from benchmarks.harness import best_time, detail, geomean, report
from benchmarks.rival import in_turns
from reachlib import Graph
from reachlib.api.reduction import transitive_reduction
from reachlib.core.graph import edge_ids

LARGE_RUN = """
import time
from benchmarks.harness import random_dag
from reachlib.api.reduction import reduce_graph
reduce_graph(random_dag(2000, 10000))
graph = random_dag()
started = time.perf_counter()
reduction = reduce_graph(graph)
print(time.perf_counter() - started, reduction.calls / reduction.edges)
"""


def main() -> None:
    against_rivals()
    against_older_methods()
    for name, shape in ("out-star", out_star), ("in-star", in_star), ("hub", shortcut_hub):
        growth(name, shape)
    output, gigabytes = harness.in_fresh_process(LARGE_RUN)
    seconds, calls = map(float, output.split())
    what = "`tr-o+` on the large DAG"
    report(f"{what}: peak memory", gigabytes, "GB", at_most=1.5)
    report(f"{what}: time", seconds, "s")
    report(f"{what}: oracle calls", calls, "an edge")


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
        report(f"`tr-o+` against {rival}", geomean(speedups[rival]), at_least=target)
        report(f"`tr-o+` against {rival}, worst graph", min(speedups[rival]), at_least=1)


def against_older_methods() -> None:
    graphs = [harness.real_graph(name) for name in harness.STANDARD_GRAPHS]

    def typical_time(method: str) -> float:
        transitive_reduction(graphs[0], method)
        return geomean(best_time(partial(transitive_reduction, graph, method)) for graph in graphs)

    ours = typical_time("tr-o+")
    for method in "dfs", "bitset", "ptr":
        report(f"`tr-o+` against our `{method}`", typical_time(method) / ours)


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


def growth(name: str, shape: Callable[[int], Graph]) -> None:
    """Four times the nodes take 4 times as long if the time is linear, and 16 if quadratic."""
    jobs = {count: partial(transitive_reduction, shape(count)) for count in (250_000, 10**6)}
    small, large = in_turns(jobs, rounds=7, patience=2)[0].values()
    report(f"`tr-o+` on the {name} of 1M nodes", large * 1e3, "ms")
    report(
        f"`tr-o+` on the {name}, time at 1M nodes over that at 250,000", large / small, at_most=8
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
