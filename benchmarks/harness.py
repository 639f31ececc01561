"""What the benchmarks share: the real graphs, timing, peak memory and the report."""

import os
import subprocess
import sys
import textwrap
import time
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from statistics import geometric_mean

import numpy as np

from reachlib import Graph, read_graph

_SPARSE = "agrocyc", "amaze", "anthra", "ecoo", "human", "kegg", "mtbrv", "nasa", "vchocyc", "xmark"
# Each graph's file, as GRAIL distributes it.
STANDARD_GRAPHS = {name: f"{name}_dag_uniq.gra" for name in _SPARSE} | {
    "arxiv": "arXiv_sub_6000-1.gra",
    "citeseer": "citeseer_sub_10720.gra",
    "go": "go_sub_6793.gra",
    "pubmed": "pubmed_sub_9000-1.gra",
    "yago": "yago_sub_6642.gra",
}


@cache
def real_graph(name: str) -> Graph:
    folder, file = os.environ.get("REACHLIB_DATASETS"), STANDARD_GRAPHS[name]
    for ending in "", ".gz":
        if folder and (path := Path(folder, file + ending)).exists():
            return read_graph(path)
    sys.exit(f"Set REACHLIB_DATASETS to a folder that holds {file}; see docs/performance.md.")


def random_dag(nodes: int = 1_000_000, edges: int = 5_000_000, seed: int = 1) -> Graph:
    """Uniform edges along a random order of the nodes."""
    rng = np.random.default_rng(seed)
    first = rng.integers(nodes, size=edges, dtype=np.int32)
    second = (first + rng.integers(1, nodes, size=edges, dtype=np.int32)) % nodes
    node_at = rng.permutation(nodes).astype(np.int32)
    ends = node_at[np.minimum(first, second)], node_at[np.maximum(first, second)]
    return Graph.from_arrays(*ends, num_nodes=nodes)


def best_time(work: Callable[[], object], repeats: int = 5, patience: float = 1.0) -> float:
    """The shortest of up to `repeats` runs, in seconds; fewer once `patience` seconds are spent.

    Run `work` once beforehand if it may compile.
    """
    times: list[float] = []
    while len(times) < repeats and sum(times) < patience:
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def compiled_python(code: str) -> list[str]:
    """A command that runs `code` with every kernel as machine code, as timings must."""
    start = "from reachlib.core.kernel import always_compiled\nwith always_compiled():\n"
    return [sys.executable, "-c", start + textwrap.indent(code, "    ")]


def in_fresh_process(code: str) -> tuple[str, float]:
    """What `code` prints in a new interpreter, and that process's peak memory in GB (Linux)."""
    peak = "print([l.split()[1] for l in open('/proc/self/status') if 'VmHWM' in l][0])"
    command = compiled_python(f"{code}\n{peak}")
    output = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
    *lines, kilobytes = output.splitlines()
    return "\n".join(lines), int(kilobytes) * 1024 / 1e9


def geomean(values: Iterable[float]) -> float:
    return geometric_mean(list(values))


def detail(text: str) -> None:
    """A figure for one graph, on standard error."""
    print(f"    {text}", file=sys.stderr, flush=True)


def report(
    what: str,
    value: float,
    unit: str = "×",
    *,
    at_least: float | None = None,
    at_most: float | None = None,
) -> None:
    """One row of the table in docs/performance.md, on standard output."""
    target, verdict = "", ""
    if at_least is not None:
        target, verdict = f"≥ {at_least:g}", "met" if value >= at_least else "**missed**"
    if at_most is not None:
        target, verdict = f"≤ {at_most:g}", "met" if value <= at_most else "**missed**"
    figure = f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    unit = unit if unit in ("×", "%") else f" {unit}"
    print(f"| {what} | {figure}{unit} | {target} | {verdict} |", flush=True)
