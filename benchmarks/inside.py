"""Look inside: the wait for a new pair once the index is built, from ids to the player's data."""

import json
import sys
import time

import numpy as np

from benchmarks.harness import report
from reachlib.jobs.running import Budget, run_job
from reachlib.lessons.inside.course import query_course
from reachlib.lessons.inside.whole import Whole, searched
from reachlib.race.generators import Recipe
from reachlib.ui.drawing import with_networks

NODES, PAIRS = 1_000_000, 10
METHODS = ["auto", "rdd", "chains-2008", "general-tree", "path-hop", "tree-cover", "two-hop"]
METHODS += ["bfl", "feline", "tr-o+"]
# Every method takes the first. Labels fail on the second, where searches are long.
GRAPHS = {
    Recipe("tree-plus", NODES, 1.05): METHODS,
    Recipe("random-dag", NODES, 5): ["auto", "rdd", "bfl", "feline"],
}


def pairs_in(whole: Whole) -> list[tuple[int, int]]:
    """From nodes with edges to the farthest that each reaches, and to a random one."""
    rng = np.random.default_rng(1)
    sources = rng.choice(np.flatnonzero(np.diff(whole.dag.start)), PAIRS).tolist()
    far = [(source, int(searched(whole.dag, source).met[-1])) for source in sources]
    return far + [(source, int(rng.integers(whole.count))) for source in sources]


def main() -> None:
    for recipe, methods in GRAPHS.items():
        whole = Whole(recipe.generate(1))
        pairs = pairs_in(whole)
        for method in methods:
            started = time.perf_counter()
            outcome = run_job(
                "reachlib.lessons.inside.building:build_inside",
                {"graph": whole.graph, "method": method},
                budget=Budget(seconds=120),
            )
            if outcome.status != "done":
                print(f"`{method}` on {recipe.title}: {outcome.problem}", file=sys.stderr)
                continue
            inside, built, waits = outcome.result, time.perf_counter() - started, []
            for pair in [
                *inside.suggested,
                *(each.pair for each in inside.overview.things),
                *pairs,
            ]:
                started = time.perf_counter()
                json.dumps(with_networks(query_course(whole, inside.lens, pair)))
                waits.append(time.perf_counter() - started)
            what = f"`{method}`, {recipe.title}, built in {built:.0f} s: the slowest new pair"
            report(what, max(waits), "s", at_most=1)


if __name__ == "__main__":
    main()
