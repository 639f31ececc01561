"""Figures that describe a graph: cycles, height, width, and how many pairs are joined by a path.

`basic_figures` takes O(nodes + edges) time. `reachable_pairs` takes O(nodes × edges / 64) at worst,
far less on sparse graphs, and O(nodes + edges) space.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from reachlib.algorithms.chains.covers import levels_of, minimum_cover
from reachlib.algorithms.shape import count_pairs, height
from reachlib.core.adjacency import (
    Ints,
    graph_size,
    node_count,
)
from reachlib.core.graph import Graph, condensation_of, edge_ids
from reachlib.core.kernel import job, run


class Figure(NamedTuple):
    label: str
    meaning: str


# From "condensed_edges" on, the figures describe the graph of components.
FIGURES = {
    "nodes": Figure("Nodes", "distinct names"),
    "edges": Figure("Edges", "distinct edges, self-loops among them"),
    "self_loops": Figure("Self-loops", "edges from a node to itself"),
    "components": Figure("Components", "largest groups whose nodes all reach one another"),
    "cyclic_components": Figure("Cyclic components", "components of more than one node"),
    "largest_component": Figure("Largest component", "the most nodes in one component"),
    "condensed_edges": Figure("Component edges", "edges left once each component is one node"),
    "sources": Figure("Sources", "components that no other reaches"),
    "sinks": Figure("Sinks", "components that reach no other"),
    "height": Figure("Height", "components on a longest path"),
    "width": Figure("Width", "most components of which none reaches another"),
    "redundant_edges": Figure(
        "Redundant edges", "edges between components that a longer path implies"
    ),
    "reachable_pairs": Figure("Reachable pairs", "pairs of components joined by a path"),
}


@job(passes=4)
def basic_figures(graph: Graph) -> dict[str, int]:
    """The `FIGURES` that take linear time.

    >>> figures = basic_figures(Graph.from_edges([("a", "b"), ("b", "a"), ("b", "c")]))
    >>> figures["components"], figures["cyclic_components"], figures["height"]
    (2, 1, 2)
    """
    component, dag = condensation_of(graph)
    tails, heads = edge_ids(graph)
    sizes = np.bincount(component)
    figures = {
        "nodes": graph.num_nodes,
        "edges": graph.num_edges,
        "self_loops": np.count_nonzero(tails == heads),
        "components": node_count(dag),
        "cyclic_components": np.count_nonzero(sizes > 1),
        "largest_component": sizes.max(initial=0),
        "condensed_edges": len(dag.head),
        "sources": node_count(dag) - np.count_nonzero(np.bincount(dag.head)),
        "sinks": np.count_nonzero(np.diff(dag.start) == 0),
        "height": run(height, dag, work=graph_size(dag)),
    }
    return {name: int(value) for name, value in figures.items()}


@job(passes=5)
def level_widths(graph: Graph) -> Ints:
    """For each level, its components. A level is the number of edges on a longest path to a sink.

    >>> level_widths(Graph.from_edges([("a", "b"), ("b", "c"), ("a", "d")])).tolist()
    [2, 1, 1]
    """
    return np.diff(levels_of(condensation_of(graph).dag).rows.start)


@job(passes=10)
def width(graph: Graph) -> int:
    """The number of chains in `chain_cover`, without listing their names."""
    dag = condensation_of(graph).dag
    _, in_antichain = minimum_cover(dag, levels_of(dag))
    return int(np.count_nonzero(in_antichain))


@job(passes=10)
def reachable_pairs(graph: Graph, progress: Callable[[float], None] | None = None) -> int:
    """The ordered pairs of different components in which the first reaches the second.

    `progress` is told the share of the work that is done.

    >>> reachable_pairs(Graph.from_edges([("a", "b"), ("b", "c"), ("b", "d")]))
    5
    """
    return count_pairs(condensation_of(graph).dag, progress)
