"""`transitive_reduction`: names, cycles and notes around the reductions of a DAG."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, TypeVar

import numpy as np

from reachlib.algorithms.reduction import marking
from reachlib.core.adjacency import Adjacency, Flags, node_count
from reachlib.core.components import Condensation
from reachlib.core.errors import OptionError
from reachlib.core.graph import Graph, adjacency_of, as_graph, condensation_of, edge_ids, names_of
from reachlib.core.kernel import job
from reachlib.methods import method_named

AnyGraph = TypeVar("AnyGraph")  # ours or one of networkx

_ROWS = {
    "auto": (marking.auto, "Searches, rows of bits or an index: whichever suits the graph"),
    "tr-b": (marking.tr_b, "Ask an index about every other successor (Tang et al. 2020)"),
    "tr-o": (marking.tr_o, "Ask only about kept successors of lower rank (Tang et al. 2020)"),
    "tr-o+": (marking.tr_o_plus, "Ask from each edge's less crowded end (Tang et al. 2020)"),
    "dfs": (marking.dfs, "A depth-first search from every node (the textbook method)"),
    "bitset": (marking.bitset, "GK: the closure as rows of bits (Goralčíková and Koubek 1979)"),
    "ptr": (marking.ptr, "PTR: the closure by a decomposition into paths (Simon 1988)"),
    "butr": (marking.butr, "buTR: reuse one successor's descendants (Zhou et al. 2017)"),
}
REDUCTION_METHODS: Mapping[str, str] = MappingProxyType(
    {name: description for name, (_, description) in _ROWS.items()}
)


@dataclass(frozen=True)
class Reduction:
    graph: Graph
    calls: int | None  # questions put to the oracle; None if there was none
    edges: int  # the edges of the graph of components, all of which were examined
    redundant: int  # how many of those were removed


def transitive_reduction(
    graph: AnyGraph, method: str = "auto", *, oracle: str | None = None
) -> AnyGraph:
    """The graph without the edges that a longer path makes redundant.

    The result has the same nodes and the same reachability. For a DAG it is the one smallest such
    graph. With cycles, edges inside a strongly connected component all stay, self-loops go, and
    each link that survives between two components keeps its first edge; `notes` says so.
    Given a networkx graph, it returns a copy of that, with the attributes of all that stays.

    `method` is auto, which chooses for itself; tr-b, tr-o or tr-o+, which ask the index named by
    `oracle` (a key of `METHODS`, by default bfl); or dfs, bitset, ptr or butr, which need none.
    All give the same graph. Naming an oracle turns auto into tr-o+.

    >>> transitive_reduction(Graph.from_edges([("a", "b"), ("b", "c"), ("a", "c")])).edges()
    [('a', 'b'), ('b', 'c')]
    """
    reduced: Any = reduce_graph(as_graph(graph), method, oracle).graph
    return reduced if isinstance(graph, Graph) else _networkx_part(graph, reduced)


def _networkx_part(graph: Any, reduced: Graph) -> Any:
    staying, part = set(reduced.edges()), graph.copy()
    part.remove_edges_from([edge for edge in graph.edges if edge[:2] not in staying])
    return part


@job(passes=7)
def reduce_graph(graph: Graph, method: str = "auto", oracle: str | None = None) -> Reduction:
    """`transitive_reduction`, with the counts that the race and the command line show."""
    if method not in _ROWS:
        raise OptionError(
            f"There is no reduction method {method!r}; choose from {', '.join(_ROWS)}."
        )
    if oracle is None:
        oracle = "auto" if method == "auto" else "bfl"
    elif method == "auto":
        method = "tr-o+"
    index_method = method_named(oracle)
    condensation = condensation_of(graph)
    is_redundant, calls = _ROWS[method][0](condensation.dag, index_method.build)
    notes: list[str] = []
    if len(is_redundant) == graph.num_edges and node_count(condensation.dag) == graph.num_nodes:
        stays = ~is_redundant
    else:
        stays, notes = _original_edges(graph, condensation, is_redundant)
    reduced = Graph(names_of(graph), _subgraph(adjacency_of(graph), stays), notes)
    return Reduction(reduced, calls, len(is_redundant), int(np.count_nonzero(is_redundant)))


def _subgraph(graph: Adjacency, stays: Flags) -> Adjacency:
    staying_before = np.zeros(len(stays) + 1, np.int32)
    np.cumsum(stays, dtype=np.int32, out=staying_before[1:])
    return Adjacency(staying_before.take(graph.start), graph.head[stays])


def _original_edges(
    graph: Graph, condensation: Condensation, is_redundant: Flags
) -> tuple[Flags, list[str]]:
    """Which edges of a graph with cycles stay, given the marks on its graph of components."""
    component, dag = condensation
    count = node_count(dag)
    tails, heads = edge_ids(graph)
    is_inside = component[tails] == component[heads]
    stays = is_inside & (tails != heads)
    inside, loops = int(stays.sum()), int((tails == heads).sum())

    # Sorted by their pairs of components, the distinct crossings line up with the DAG's edges.
    crossing = np.flatnonzero(~is_inside)
    pairs = component[tails[crossing]].astype(np.int64) * count + component[heads[crossing]]
    first_with_pair = crossing[np.unique(pairs, return_index=True)[1]]
    dag_pairs = np.repeat(np.arange(count, dtype=np.int64), np.diff(dag.start)) * count + dag.head
    stays[first_with_pair] = ~is_redundant[np.argsort(dag_pairs)]

    notes = []
    if inside:
        notes.append(
            f"The graph has cycles: all {inside:,} edges inside its strongly connected components "
            "were kept, and one original edge for each link that survives between components."
        )
    if loops:
        dropped = "1 self-loop was" if loops == 1 else f"{loops:,} self-loops were"
        notes.append(f"{dropped} dropped, since every node reaches itself.")
    return stays, notes
