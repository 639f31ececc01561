"""Whole processes, from file to result: ours against a networkx script and Graphviz's `tred`.

Each of our runs at *first use* begins with an empty cache of machine code. Python's own bytecode is
cached on both sides, as it is after `pip install`.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from benchmarks.harness import detail, report
from benchmarks.rival import in_turns
from reachlib.core.graph import edge_ids
from reachlib.race.generators import Recipe

OURS = [sys.executable, "-m", "reachlib"]
NETWORKX = """
import sys, networkx
graph = networkx.read_edgelist(sys.argv[1], create_using=networkx.DiGraph)
networkx.write_edgelist(networkx.transitive_reduction(graph), sys.argv[2], data=False)
"""
TARGETS = {600: (1.25, 1.25), 3000: (1.5, 1.25), 20_000: (2, 0.6)}  # at first use; once compiled
LARGE = 200_000

Job = Callable[[], object]


class Desk:
    """A folder with the graphs and the results, and the commands to time in it."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.environment = os.environ | {"PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
        self.environment.pop("PYTHONDONTWRITEBYTECODE", None)

    def run(self, command: list[str], **settings: str) -> None:
        subprocess.run(command, env=self.environment | settings, check=True, capture_output=True)

    def write(self, nodes: int, ending: str) -> str:
        tails, heads = edge_ids(Recipe("random-dag", nodes, 3).generate(1))
        line = "n{} -> n{};\n" if ending == "dot" else "n{} n{}\n"
        text = "".join(map(line.format, tails.tolist(), heads.tolist()))
        path = self.folder / f"{nodes}.{ending}"
        path.write_text(f"digraph G {{\n{text}}}\n" if ending == "dot" else text)
        return str(path)

    def result(self, who: str, ending: str) -> str:
        return str(self.folder / f"{who}.{ending}")

    def ours(self, file: str, ending: str) -> dict[str, Job]:
        def reduce(who: str, **settings: str) -> None:
            self.run([*OURS, "reduce", file, "-o", self.result(who, ending)], **settings)

        return {
            "first use": lambda: reduce(
                "first use", REACHLIB_CACHE=tempfile.mkdtemp(dir=self.folder)
            ),
            "once compiled": lambda: reduce("once compiled"),
        }

    def race(self, jobs: dict[str, Job], ending: str, rounds: int) -> dict[str, float]:
        times = in_turns(jobs, rounds, patience=6)[0]
        edges = [self.edges_in(self.result(who, ending)) for who in jobs]
        if not edges[0] or any(each != edges[0] for each in edges):
            sys.exit(f"The results of {', '.join(jobs)} differ.")
        detail(", ".join(f"{who} {seconds:.2f} s" for who, seconds in times.items()))
        return times

    def edges_in(self, file: str) -> set[tuple[str, str]]:
        return set(re.findall(r'(n\d+)"?(?:[ ,]| -> )"?(n\d+)', Path(file).read_text()))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        desk = Desk(Path(folder))
        desk.run([*OURS, "compile"])
        for nodes in TARGETS:
            against_networkx(desk, nodes)
        if shutil.which("tred") is None:
            sys.exit("The rest needs Graphviz's tred.")
        for nodes in *TARGETS, LARGE:
            against_tred(desk, nodes)


def against_networkx(desk: Desk, nodes: int) -> None:
    file = desk.write(nodes, "txt")
    theirs = [sys.executable, "-c", NETWORKX, file, desk.result("networkx", "csv")]
    ours = desk.ours(file, "csv")
    times = desk.race(ours | {"networkx": lambda: desk.run(theirs)}, "csv", rounds=7)
    for when, target in zip(ours, TARGETS[nodes], strict=True):
        what = f"Our time over a networkx script's: {nodes:,} nodes, {when}"
        report(what, times[when] / times["networkx"], at_most=target)


def against_tred(desk: Desk, nodes: int) -> None:
    file = desk.write(nodes, "dot")

    def tred() -> None:
        with open(desk.result("tred", "dot"), "wb") as result:
            subprocess.run(["tred", file], stdout=result, check=True)

    ours = desk.ours(file, "dot")
    times = desk.race(ours | {"tred": tred}, "dot", rounds=3)
    for when in ours:
        target = 1 if (nodes, when) == (LARGE, "once compiled") else None
        what = f"Our time over `tred`'s, DOT to DOT: {nodes:,} nodes, {when}"
        report(what, times[when] / times["tred"], at_most=target)


if __name__ == "__main__":
    main()
