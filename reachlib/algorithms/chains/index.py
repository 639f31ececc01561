"""The index methods `chains-2008`, `chains` and `general-tree`."""

from typing import Any

import numpy as np

from reachlib.algorithms.chains.covers import (
    CAPS,
    cover_2008,
    cover_2009,
    levels_of,
    make_minimum,
    minimum_cover,
)
from reachlib.algorithms.chains.levels import ChainLevels
from reachlib.algorithms.chains.links import Links, chain_count
from reachlib.algorithms.chains.sequences import ChainSequences, build_sequences, reaches
from reachlib.algorithms.chains.sweep import sweep
from reachlib.algorithms.chains.tree import hang_chains
from reachlib.algorithms.chains.upward import TowerCost
from reachlib.core.adjacency import NONE, Adjacency, graph_size, node_count
from reachlib.core.errors import LimitError
from reachlib.core.forest import Forest, Intervals, number_forest
from reachlib.core.kernel import run
from reachlib.core.options import whole_number
from reachlib.core.oracle import Oracle
from reachlib.core.trace import Trace

MAX_PAIRS = 100_000_000  # in all sequences together; each takes four bytes


def build_2008(
    dag: Adjacency,
    *,
    max_virtual_nodes: int = CAPS.nodes,
    max_virtual_edges: int = CAPS.edges,
    max_pairs: int = MAX_PAIRS,
) -> Oracle:
    """Index sequences over the chains of Chen and Chen 2008."""
    caps = _caps(max_virtual_nodes, max_virtual_edges)
    max_pairs = whole_number("max_pairs", max_pairs)
    levels = levels_of(dag)
    try:
        links = cover_2008(dag, levels, caps)
    except LimitError as passed:
        raise LimitError(
            "A chain is carried through each level that it skips by a virtual node, and there are "
            f"{node_count(levels.rows):,} levels. {passed}; "
            "use the method chains, which needs none."
        ) from None
    return oracle_over(dag, levels, chain_forest(links), max_pairs, [], chains=chain_count(links))


def build_minimum(dag: Adjacency, *, max_pairs: int = MAX_PAIRS) -> Oracle:
    """Index sequences over the fewest chains."""
    max_pairs = whole_number("max_pairs", max_pairs)
    levels = levels_of(dag)
    links, _ = minimum_cover(dag, levels)
    return oracle_over(dag, levels, chain_forest(links), max_pairs, [], chains=chain_count(links))


def build_general_tree(
    dag: Adjacency,
    *,
    max_virtual_nodes: int = CAPS.nodes,
    max_virtual_edges: int = CAPS.edges,
    max_pairs: int = MAX_PAIRS,
) -> Oracle:
    """Interval sequences over the tree of Chen 2009, finished so that it has the fewest leaves."""
    caps = _caps(max_virtual_nodes, max_virtual_edges)
    max_pairs = whole_number("max_pairs", max_pairs)
    levels = levels_of(dag)
    notes = []
    try:
        links = cover_2009(dag, levels, caps)
    except LimitError as passed:
        links = run(sweep, dag, levels, work=graph_size(dag))
        notes.append(f"{passed}, so the chains come from the sweep and are not the paper's.")
    unfinished = chain_count(links)
    make_minimum(dag, levels, links)
    tree = run(hang_chains, dag, levels, links, work=graph_size(dag))
    details = {"leaves": chain_count(links), "chains before finishing": unfinished}
    return oracle_over(dag, levels, tree, max_pairs, notes, **details)


def chain_forest(links: Links) -> Forest:
    """The chains as a forest of paths, in the order of their heads."""
    return Forest(links.above, np.arange(len(links.above), dtype=np.int32))


def intervals_of(forest: Forest) -> Intervals:
    return run(number_forest, forest, work=len(forest.parent))


def label(
    dag: Adjacency,
    levels: ChainLevels,
    intervals: Intervals,
    max_pairs: int = MAX_PAIRS,
    trace: Trace | None = None,
) -> ChainSequences:
    """Every node's sequence. Raises LimitError if they would hold more than `max_pairs` pairs."""
    work = graph_size(dag)
    labels, pairs = run(build_sequences, dag, levels, intervals, max_pairs, work=work, trace=trace)
    if pairs > max_pairs:
        raise LimitError(
            f"The labels of these {node_count(dag):,} nodes need at least {pairs:,} pairs, and the"
            f" limit is {max_pairs:,}; use the method auto, or raise max_pairs."
        )
    return labels


def oracle_over(
    dag: Adjacency,
    levels: ChainLevels,
    forest: Forest,
    max_pairs: int,
    notes: list[str],
    **details: Any,
) -> Oracle:
    """The index whose sequences are over this forest, be it of chains or any other."""
    try:
        labels = label(dag, levels, intervals_of(forest), max_pairs)
    except LimitError as passed:
        leaves = node_count(dag) - np.count_nonzero(np.unique(forest.parent) != NONE)
        parts = "chains" if "chains" in details else "leaves"
        raise LimitError(
            f"Each label can need a pair for every one of {leaves:,} {parts}, and there are never "
            f"fewer {parts} than the graph is wide. {passed}"
        ) from None
    return Oracle(labels, reaches, 2 * len(labels.starts), notes=notes, details=details)


def _caps(nodes: int, edges: int) -> TowerCost:
    nodes = whole_number("max_virtual_nodes", nodes)
    edges = whole_number("max_virtual_edges", edges)
    return TowerCost(nodes, edges, CAPS.steps)
