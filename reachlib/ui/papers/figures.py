"""The papers' figures, worked out now by the code that the rest of Reach Lab runs."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from reachlib.api.index import build_index, oracle_of
from reachlib.api.reduction import reduce_graph
from reachlib.core.graph import Graph, condensation_of
from reachlib.jobs.running import report

PRINTED_LEVELS = 5


@dataclass(frozen=True)
class WorkedExample:
    """A figure that a paper prints for its own small graph."""

    paper: str
    what: str
    sample: str
    printed: list[int]
    compute: Callable[[Graph], list[Any]]


def _detail(graph: Graph, method: str, name: str, **options: Any) -> Any:
    return oracle_of(build_index(graph, method, **options)).details[name]


WORKED_EXAMPLES = [
    WorkedExample(
        "Chen and Chen 2008",
        "Chains of Fig. 1(a)",
        "chains-2008-fig1",
        [3],
        lambda graph: [_detail(graph, "chains-2008", "chains")],
    ),
    WorkedExample(
        "Chen 2009",
        "Leaves of the tree of Fig. 2, after our finishing step",
        "chains-2009-fig1",
        [3],
        lambda graph: [_detail(graph, "general-tree", "leaves")],
    ),
    WorkedExample(
        "Cai and Poon 2010",
        "Pairs that the tree of Fig. 2 leaves unexplained",
        "path-hop-fig1",
        [2],
        lambda graph: [_detail(graph, "path-hop", "residual pairs")],
    ),
    WorkedExample(
        "Tang et al. 2020",
        "Calls by TR-B, TR-O and TR-O+ on Fig. 1",
        "reduction-fig1",
        [46, 21, 8],
        lambda graph: [reduce_graph(graph, method).calls for method in ("tr-b", "tr-o", "tr-o+")],
    ),
    WorkedExample(
        "Chen, Chen and Zhang 2022",
        "Nodes of G₁, G₂ and G₃, from Fig. 2",
        "rdd-fig2",
        [7, 4, 2],
        lambda graph: [nodes for nodes, _ in _detail(graph, "rdd", "levels", depth=3)[1:]],
    ),
]


@dataclass(frozen=True)
class Computed:
    path_hop_size: int | None
    redundant_edges: int
    levels: list[list[int]]  # [nodes, edges] of G1, G2, ...
    fewest_edges: int  # that G1 can have, whatever the forest


def compute_figures(graph: Graph, with_path_hop: bool) -> Computed:
    """For a standard graph. It needs the compiler, so it runs as a job."""
    size = None
    if with_path_hop:
        report(stage="Building Path-Hop's labels")
        size = build_index(graph, "path-hop").entries
    report(stage="Finding the redundant edges", share=0.5)
    reduction = reduce_graph(graph)
    report(stage="Decomposing the graph", share=0.75)
    levels = _detail(graph, "rdd", "levels", depth=PRINTED_LEVELS)[1:]
    levels += [[0, 0]] * (PRINTED_LEVELS - len(levels))
    # An edge that is not redundant is a tree edge or a cross edge, and G1 keeps every cross edge.
    tree_edges = len(np.unique(condensation_of(graph).dag.head))
    fewest = reduction.edges - reduction.redundant - tree_edges
    return Computed(size, reduction.redundant, levels, fewest)
