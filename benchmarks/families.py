"""The index `auto` against our other indexes on generated graphs, and its growth with their size.

An index that refuses a graph is left out for that graph.
"""

import math
from contextlib import suppress
from functools import partial

import numpy as np

from benchmarks.harness import detail, report
from benchmarks.rival import KINDS, in_turns, warm_up
from reachlib import METHODS, Graph, Index, LimitError, build_index
from reachlib.race.generators import FAMILIES, PER_NODE, Recipe
from reachlib.race.workloads import Workload, make_workload

NODES = 100_000
PAIRS = 100_000
TRIAL_PAIRS = 200
OUT_OF_REACH = 10  # an index that is so many times slower than `auto` on trial gets no full batch
# At this size `dense` would have a billion edges.
RECIPES = [
    Recipe(name, NODES, each.density) for name, each in FAMILIES.items() if each.unit == PER_NODE
] + [Recipe("random-dag", NODES, 3)]
OTHERS = [name for name in METHODS if name not in ("auto", "closure")]


def main() -> None:
    for recipe in RECIPES:
        against_the_others(recipe)
    for recipe in Recipe("random-dag", NODES, 3), Recipe("history", NODES, 1.3):
        growth(recipe)


def name_of(recipe: Recipe) -> str:
    return f"`{recipe.family}`, {recipe.density:g} edges a node"


def against_the_others(recipe: Recipe) -> None:
    graph = recipe.generate(1)
    auto = build_index(graph)
    workloads = [make_workload(graph, kind, PAIRS, seed=1) for kind in KINDS]
    leads: dict[str, dict[str, float]] = {kind: {} for kind in KINDS}
    for method in OTHERS:
        with suppress(LimitError):
            other = build_index(graph, method)
            for workload in workloads:
                leads[workload.kind][method] = lead(auto, other, workload)
    for kind, by_method in leads.items():
        detail(
            f"{recipe.title}, {kind}: " + ", ".join(f"{m} {x:.1f}×" for m, x in by_method.items())
        )
        best = min(by_method, key=by_method.__getitem__)
        what = f"{name_of(recipe)}, {kind} pairs: `auto` against `{best}`"
        report(what, by_method[best], at_least=1)


def lead(auto: Index, other: Index, workload: Workload) -> float:
    for count in TRIAL_PAIRS, PAIRS:
        pairs = workload.sources[:count], workload.targets[:count]
        jobs = {each: partial(each.reaches_ids, *pairs, threads=1) for each in (auto, other)}
        for job in jobs.values():
            job()  # may compile
        times, answers = in_turns(jobs, rounds=25)
        if not np.array_equal(answers[auto], answers[other]):
            raise SystemExit(f"The answers of auto and {other.method} differ.")
        if times[other] > OUT_OF_REACH * times[auto]:
            break
    return times[other] / times[auto]


def growth(recipe: Recipe) -> None:
    graphs: list[Graph] = [
        Recipe(recipe.family, nodes, recipe.density).generate(1) for nodes in (NODES, 10 * NODES)
    ]
    warm_up(graphs[0], ["auto"])
    times, indexes = in_turns({g: partial(build_index, g) for g in graphs}, 3, patience=math.inf)
    small, large = graphs
    what = f"{name_of(recipe)}, 1M nodes over 100,000"
    report(f"{what}: time to build `auto`", times[large] / times[small])
    report(f"{what}: its bytes", indexes[large].nbytes / indexes[small].nbytes)


if __name__ == "__main__":
    main()
