"""Our bfl, grail and feline against pyreachability's, and what more cores add to a large batch."""

import os
from functools import partial

from benchmarks.harness import STANDARD_GRAPHS, detail, geomean, real_graph, report
from benchmarks.rival import KINDS, compare, in_turns, warm_up
from reachlib import build_index
from reachlib.race.workloads import make_workload

METHODS = ("bfl", "grail", "feline")
PAIRS = 100_000
LARGE_BATCH = 4_000_000


def main() -> None:
    against_the_rival()
    gain_from_cores()


def against_the_rival() -> None:
    warm_up(real_graph("go"), METHODS)
    speedups: dict[tuple[str, str], list[float]] = {}
    for name in STANDARD_GRAPHS:
        ours, theirs = compare(real_graph(name), METHODS, METHODS, PAIRS, rounds=3)
        for method in METHODS:
            our, their = ours[method], theirs[method]
            ratios = {f"{kind} pairs": their.query[kind] / our.query[kind] for kind in KINDS}
            ratios["build"] = their.build / our.build
            detail(f"{name}, {method}: " + ", ".join(f"{k} {v:.2f}×" for k, v in ratios.items()))
            for measure, ratio in ratios.items():
                speedups.setdefault((method, measure), []).append(ratio)
    for (method, measure), each in speedups.items():
        report(f"`{method}` against pyreachability's: {measure}", geomean(each), at_least=1)


def gain_from_cores() -> None:
    graph = real_graph("citeseer")
    workload = make_workload(graph, "random", LARGE_BATCH, seed=1)
    for method in "auto", "bfl":
        warm_up(graph, [method])
        batch = partial(build_index(graph, method).reaches_ids, workload.sources, workload.targets)
        times, answers = in_turns({"one": partial(batch, threads=1), "all": batch}, 9, patience=1)
        assert (answers["one"] == answers["all"]).all()
        what = f"`{method}`, {LARGE_BATCH:,} random pairs: {os.cpu_count()} cores against one"
        report(what, times["one"] / times["all"])


if __name__ == "__main__":
    main()
