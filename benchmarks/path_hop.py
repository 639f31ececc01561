"""Path-Hop, the tree cover and 2-hop labels against the paper's sizes and pyreachability.

Every build time includes collapsing cycles. Queries run on one thread.
"""

import multiprocessing
import time
from functools import partial
from multiprocessing.connection import Connection
from typing import Any

import numpy as np
import pyreachability

from benchmarks.harness import STANDARD_GRAPHS, best_time, detail, geomean, real_graph, report
from reachlib import Graph, build_index
from reachlib.core.graph import edge_ids
from reachlib.race.workloads import make_workload

TABLE_3 = {"xmark": 19187, "citeseer": 54207, "go": 26823, "pubmed": 52997, "yago": 32984}
RIVALS = {"tree-cover": "treecover", "two-hop": "pll"}
WORKLOADS = ["random", "reachable"]
PAIRS = 200_000
PATIENCE = 30  # seconds, before the rival's Path-Hop build is stopped


def rival_graph(graph: Graph) -> Any:
    return pyreachability.Graph.from_edges(*edge_ids(graph), num_nodes=graph.num_nodes)


def rival_index(method: str, graph: Any) -> Any:
    index = pyreachability.catalog.get(method)()
    index.build(graph)
    return index


def build_time(graph: Graph, method: str) -> float:
    build_index(graph, method)  # may compile
    return best_time(partial(build_index, graph, method))


def build_rival_path_hop(name: str, parent: Connection) -> None:
    graph = rival_graph(real_graph(name))
    parent.send("starting")
    started = time.perf_counter()
    rival_index("pathhop", graph)
    parent.send(time.perf_counter() - started)


def rival_path_hop_time(name: str) -> float | None:
    """Seconds, or None if the build had to be stopped. Its clock starts once the graph is read."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=build_rival_path_hop, args=(name, sender))
    child.start()
    sender.close()
    try:
        receiver.recv()
        return receiver.recv() if receiver.poll(PATIENCE) else None
    finally:
        child.kill()
        child.join()


def path_hop() -> None:
    seconds = {name: build_time(real_graph(name), "path-hop") for name in STANDARD_GRAPHS}
    entries = {name: build_index(real_graph(name), "path-hop").entries for name in seconds}
    for name in seconds:
        detail(f"{name}: path-hop stores {entries[name]:,} in {seconds[name] * 1e3:.1f} ms")
    report("`path-hop`: standard graphs built", len(seconds), "graphs", at_least=15)
    report("`path-hop`: slowest of those builds", max(seconds.values()) * 1e3, "ms")
    gap = max(abs(entries[name] / printed - 1) for name, printed in TABLE_3.items())
    report("`path-hop`: widest gap to Table 3, to which it was fitted", 100 * gap, "%", at_most=1)
    theirs = rival_path_hop_time("go")
    bound = "" if theirs else f" (a lower bound: it was stopped after {PATIENCE} s)"
    ratio = (theirs or PATIENCE) / seconds["go"]
    report(f"`path-hop` against `pathhop`: building the graph go{bound}", ratio, at_least=100)


def speedups(name: str, method: str) -> list[float]:
    """The rival's time over ours: to build, then to answer each workload."""
    graph = real_graph(name)
    build_theirs = partial(rival_index, RIVALS[method], rival_graph(graph))
    ratios = [best_time(build_theirs) / build_time(graph, method)]
    ours, theirs = build_index(graph, method), build_theirs()
    for kind in WORKLOADS:
        workload = make_workload(graph, kind, PAIRS, seed=1)
        ask_ours = partial(ours.reaches_ids, workload.sources, workload.targets, threads=1)
        pairs = np.column_stack([workload.sources, workload.targets])
        ask_theirs = partial(theirs.query_batch, pairs)
        if not np.array_equal(ask_ours(), ask_theirs()):
            raise SystemExit(f"{method} and {RIVALS[method]} disagree on {name}.")
        ratios.append(best_time(ask_theirs) / best_time(ask_ours))
    detail(f"{name}: {method} " + ", ".join(f"{ratio:.2f}×" for ratio in ratios))
    return ratios


def main() -> None:
    path_hop()
    tasks = ["build", *(f"{kind} pairs" for kind in WORKLOADS)]
    for method, rival in RIVALS.items():
        rows = [speedups(name, method) for name in STANDARD_GRAPHS]
        for task, ratios in zip(tasks, zip(*rows, strict=True), strict=True):
            report(f"`{method}` against `{rival}`: {task}", geomean(ratios), at_least=1)


if __name__ == "__main__":
    main()
