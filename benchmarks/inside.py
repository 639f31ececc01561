"""Look inside: the wait for a new pair once the index is built."""

import json
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.browser import Visitor, launch, served
from benchmarks.harness import report
from reachlib import Graph, LimitError, write_graph
from reachlib.lessons.inside.building import Inside, build_inside
from reachlib.lessons.inside.course import query_course
from reachlib.lessons.inside.whole import Whole, searched
from reachlib.race.generators import Recipe
from reachlib.ui.drawing import with_networks

NODES, PAIRS = 1_000_000, 10
METHODS = ["auto", "rdd", "chains-2008", "general-tree", "path-hop", "tree-cover", "two-hop"]
METHODS += ["bfl", "feline", "tr-o+"]
TREE, RANDOM = Recipe("tree-plus", NODES, 1.05), Recipe("random-dag", NODES, 5)
# Labels suit the first. The second has long searches, and the third the longest paths.
GRAPHS = {
    "the tree": (lambda: TREE.generate(1), METHODS),
    "the random DAG": (lambda: RANDOM.generate(1), ["auto", "rdd", "bfl", "feline"]),
    "the path": (
        lambda: Graph.from_arrays(np.arange(NODES - 1), np.arange(1, NODES)),
        ["rdd", "chains-2008", "path-hop", "bfl"],
    ),
}


def pairs_in(whole: Whole) -> list[tuple[int, int]]:
    """From nodes with edges to the farthest that each reaches, and to a random one."""
    rng = np.random.default_rng(1)
    sources = rng.choice(np.flatnonzero(np.diff(whole.dag.start)), PAIRS).tolist()
    far = [(source, int(searched(whole.dag, source).met[-1])) for source in sources]
    return far + [(source, int(rng.integers(whole.count))) for source in sources]


def wait_for(whole: Whole, inside: Inside, pair: tuple[int, int]) -> float:
    started = time.process_time()
    json.dumps(with_networks(query_course(whole, inside.lens, pair)))
    return time.process_time() - started


def in_the_server() -> None:
    for family, (make, methods) in GRAPHS.items():
        whole = Whole(make())
        pairs = pairs_in(whole)
        for method in methods:
            started = time.process_time()
            try:
                inside = build_inside(whole.graph, method)
            except LimitError as error:
                print(f"`{method}` on {family}: {error}", file=sys.stderr)
                continue
            built, things = time.process_time() - started, inside.overview.things
            asked = [*inside.suggested, *(thing.pair for thing in things), *pairs]
            what = f"`{method}` on {family}, ready in {built:.0f} s: the slowest new pair"
            report(what, max(wait_for(whole, inside, pair) for pair in asked), "s", at_most=1)


def in_a_browser() -> None:
    """From picking a node in the list until the player shows its query."""
    with TemporaryDirectory() as folder, served(Path(folder)) as server, launch() as browser:
        write_graph(TREE.generate(1), Path(folder) / "upload.csv")
        visitor = Visitor(browser, server.address).open("your_graph", inside="auto")
        visitor.page.locator("input[type=file]").set_input_files(Path(folder) / "upload.csv")
        visitor.player.locator("canvas").first.wait_for(timeout=600_000)
        waits = []
        for place in range(1, 8):
            visitor.page.get_by_role("combobox", name="Matches").last.click()
            option = visitor.page.get_by_role("option").nth(place)
            shown = visitor.player.locator(".sentence", has_text=f"reach {option.inner_text()}?")
            option.click()
            started = time.perf_counter()
            shown.wait_for()
            waits.append(time.perf_counter() - started)
        report(
            "`auto` on the tree, in Chromium: the median new pair", median(waits), "s", at_most=1
        )


def main() -> None:
    in_the_server()
    in_a_browser()


if __name__ == "__main__":
    main()
