"""Reading edge lists: against networkx, at two sizes, and at the size of the patent graph."""

import tempfile
from pathlib import Path

import networkx as nx
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from benchmarks.harness import best_time, detail, in_fresh_process, random_dag, report
from reachlib.core.graph import edge_ids
from reachlib.formats import read_graph


def write_edges(path: Path, nodes: int, edges: int, prefix: str = "", first: int = 0) -> Path:
    """A random DAG's edges, in random order. A name is `prefix` and a number from `first`."""
    tails, heads = edge_ids(random_dag(nodes, edges))
    order = np.random.default_rng(1).permutation(len(tails))
    numbers = (pa.array(end[order] + first).cast(pa.string()) for end in (tails, heads))
    columns = [pc.binary_join_element_wise(prefix, column, "") for column in numbers]
    options = csv.WriteOptions(include_header=False, delimiter=" ", quoting_style="none")
    csv.write_csv(pa.table(columns, names=["tail", "head"]), path, options)
    return path


def reading_time(path: Path) -> float:
    read_graph(path)  # may compile
    seconds = best_time(lambda: read_graph(path), repeats=3, patience=5)
    detail(f"{path.name}: {path.stat().st_size / 1e6:.0f} MB in {seconds:.2f} s")
    return seconds


def networkx_time(path: Path) -> float:
    seconds = best_time(lambda: nx.read_edgelist(path, create_using=nx.DiGraph), repeats=1)
    detail(f"{path.name}: networkx takes {seconds:.1f} s")
    return seconds


def memory_for(path: Path) -> float:
    """The peak, in GB, of a process that does nothing but read the file."""
    code = f"from reachlib.formats import read_graph; read_graph({str(path)!r})"
    gigabytes = in_fresh_process(code)[1]
    detail(f"{path.name}: {gigabytes:.2f} GB at the peak")
    return gigabytes


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        small = write_edges(folder / "500k.txt", 100_000, 500_000)
        large = write_edges(folder / "5M.txt", 1_000_000, 5_000_000)
        named = write_edges(folder / "5M-named.txt", 1_000_000, 5_000_000, prefix="n")
        patents = write_edges(folder / "16.5M.txt", 3_774_768, 16_518_948, first=10_000_000)

        seconds = reading_time(large)
        what = "Reading the large DAG, against `networkx.read_edgelist`"
        report(what, networkx_time(large) / seconds, at_least=10)
        report("Time to read text names over time to read numbers", reading_time(named) / seconds)
        # The files' sizes differ by a factor of 11.7, since the names grow by a digit.
        report("Time to read 5M edges over time to read 500k", seconds / reading_time(small))
        report("Peak memory for 5M edges over that for 500k", memory_for(large) / memory_for(small))
        report("Reading 16.5M edges", reading_time(patents), "s")
        report("Peak memory for reading 16.5M edges", memory_for(patents), "GB")


if __name__ == "__main__":
    main()
