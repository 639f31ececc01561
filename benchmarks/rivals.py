"""The papers' rivals against their likes in pyreachability, on the standard graphs.

`pwah`, `scarab` and the reduction `butr` have no like there. Its `dual` takes minutes to build on
the five denser graphs, so that pair runs on the ten sparse ones.
"""

from benchmarks.harness import STANDARD_GRAPHS, detail, geomean, real_graph, report
from benchmarks.rival import KINDS, compare, warm_up

LIKES = {
    "dual-2": "dual",
    "chains-jagadish": "chaincover",
    "tree-encoding": "treecover",
    "warren": "tc",
    "closure": "tc",
}
PAIRS = 20_000
DENSER = ("arxiv", "citeseer", "go", "pubmed", "yago")


def main() -> None:
    warm_up(real_graph("go"), LIKES)
    for method, like in LIKES.items():
        leads: dict[str, list[float]] = {"build": []} | {f"{kind} pairs": [] for kind in KINDS}
        for name in STANDARD_GRAPHS:
            if like == "dual" and name in DENSER:
                continue
            ours, theirs = compare(real_graph(name), [method], [like], PAIRS, rounds=3)
            leads["build"].append(theirs[like].build / ours[method].build)
            for kind in KINDS:
                leads[f"{kind} pairs"].append(theirs[like].query[kind] / ours[method].query[kind])
            detail(f"{method}, {name}: " + ", ".join(f"{x[-1]:.2f}×" for x in leads.values()))
        for what, ratios in leads.items():
            what = f"`{method}` against `{like}`, {what} (worst graph {min(ratios):.2g}×)"
            report(what, geomean(ratios), at_least=1)
