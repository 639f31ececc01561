"""Minimum chain covers against networkx and pyreachability, and at a million nodes."""

from functools import partial

import networkx as nx
import pyreachability

from benchmarks.harness import best_time, detail, geomean, in_fresh_process, real_graph, report
from reachlib import Graph, build_index
from reachlib.api.cover import chain_cover
from reachlib.core.graph import edge_ids

GRAPHS = ["arxiv", "citeseer", "go", "pubmed", "yago"]

CERTIFY = """
import time
import numpy as np
from benchmarks.harness import random_dag
from reachlib.algorithms.chains.finish import is_antichain
from reachlib.core.graph import adjacency_of
from reachlib.core.kernel import compiled
from reachlib.api.cover import chain_cover

graph = random_dag()
started = time.perf_counter()
cover = chain_cover(graph)
seconds = time.perf_counter() - started
is_member = np.zeros(graph.num_nodes, bool)
is_member[cover.antichain] = True
assert is_member.sum() == len(cover.chains)
assert compiled(is_antichain)(adjacency_of(graph), is_member)
assert sorted(node for chain in cover.chains for node in chain) == graph.nodes
print(len(cover.chains), seconds)
"""


def width_by_networkx(graph: nx.DiGraph, widths: list[int]) -> None:
    """Closure plus matching. Lower copies are ~node, and the closure is never a graph itself."""
    pairs = nx.Graph()
    pairs.add_nodes_from(graph)
    for node in graph:
        pairs.add_edges_from((node, ~other) for other in nx.descendants(graph, node))
    matching = nx.bipartite.hopcroft_karp_matching(pairs, top_nodes=graph)
    widths.append(len(graph) - len(matching) // 2)


def cover_speedup(name: str, graph: Graph) -> float:
    reference = nx.DiGraph()
    reference.add_nodes_from(range(graph.num_nodes))
    reference.add_edges_from(zip(*(ends.tolist() for ends in edge_ids(graph)), strict=True))
    widths = [len(chain_cover(graph).chains)]
    ours = best_time(partial(chain_cover, graph), repeats=20)
    theirs = best_time(partial(width_by_networkx, reference, widths))
    assert len(set(widths)) == 1, f"{name}: the widths {widths} differ"
    detail(f"{name}: width {widths[0]:,} in {ours * 1e3:.1f} ms, by networkx in {theirs:.2f} s")
    return theirs / ours


def index_speedup(name: str, graph: Graph) -> float:
    outside = pyreachability.Graph.from_edges(*edge_ids(graph), num_nodes=graph.num_nodes)
    build_index(graph, "chains")
    ours = best_time(partial(build_index, graph, "chains"), repeats=20)
    theirs = best_time(lambda: pyreachability.catalog.get("optchain")().build(outside))
    detail(f"{name}: chains builds in {ours * 1e3:.1f} ms, optchain in {theirs * 1e3:.0f} ms")
    return theirs / ours


def main() -> None:
    graphs = [(name, real_graph(name)) for name in GRAPHS]
    speedup = geomean(index_speedup(*each) for each in graphs)
    report("`chains` build against `optchain`, five graphs", speedup, at_least=10)
    speedup = geomean(cover_speedup(*each) for each in graphs)
    report(
        "`chain_cover` against networkx closure plus matching, five graphs", speedup, at_least=100
    )
    output, peak = in_fresh_process(CERTIFY)
    width, seconds = output.split()
    detail(f"random DAG: width {int(width):,}")
    report("`chain_cover` on the large DAG: time", float(seconds), "s")
    report(
        "`chain_cover` on the large DAG: peak memory, certificate check included",
        peak,
        "GB",
        at_most=1.5,
    )


if __name__ == "__main__":
    main()
