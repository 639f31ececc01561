"""What a search, the full table and an index cost as a graph grows: the slider on Home.

With --save, the figures go into reachlib/lessons/costs.json, which the page reads.
"""

import json
import sys

from benchmarks.harness import best_time, random_dag, report
from reachlib import build_index
from reachlib.core.graph import Graph, adjacency_of
from reachlib.core.kernel import always_compiled
from reachlib.lessons.welcome import COSTS, EDGES_A_NODE, INDEX
from reachlib.race.workloads import make_workload

SIZES = [10, 30, 100, 300, 1000, 3000, 10_000, 100_000, 1_000_000, 10_000_000]
LARGEST_TABLE = 10_000


def measure(graph: Graph, method: str, count: int) -> dict[str, float]:
    index, pairs = build_index(graph, method), make_workload(graph, "random", count, 1)
    seconds = best_time(lambda: index.reaches_ids(pairs.sources, pairs.targets, threads=1)) / count
    return {"seconds": float(f"{seconds:.2g}"), "bytes": index.nbytes}


def main() -> None:
    costs = {}
    for nodes in SIZES:
        graph = random_dag(nodes, min(EDGES_A_NODE * nodes, nodes**2 // 4))
        search = measure(graph, "search", 200_000 if nodes <= 10_000 else 2000)
        search["bytes"] = sum(array.nbytes for array in adjacency_of(graph))
        costs[nodes] = {"search": search, "index": measure(graph, INDEX, 200_000)}
        if nodes <= LARGEST_TABLE:
            costs[nodes]["table"] = {"seconds": measure(graph, "closure", 200_000)["seconds"]}
    gain = search["seconds"] / costs[nodes]["index"]["seconds"]
    report(f"`{INDEX}` against `search`, random pairs, {nodes:,} nodes", gain)
    if "--save" in sys.argv:
        COSTS.write_text(json.dumps(costs, indent=1) + "\n", "utf-8")


if __name__ == "__main__":
    with always_compiled():
        main()
