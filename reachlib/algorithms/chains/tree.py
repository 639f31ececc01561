"""The general spanning tree of Chen 2009, whose edges may be whole paths of the graph.

Only a tail can be a leaf, and the paths from roots to leaves are chains that cover every node.
So the tree of a minimum cover has exactly as many leaves as the graph is wide.
"""

import numpy as np

from reachlib.algorithms.chains.levels import ChainLevels
from reachlib.algorithms.chains.links import Links, no_links
from reachlib.algorithms.chains.matching import Bipartite, hopcroft_karp, matching_space
from reachlib.core.adjacency import NONE, Adjacency, edges_of, node_count
from reachlib.core.forest import Forest
from reachlib.core.kernel import kernel
from reachlib.core.trace import Trace


@kernel
def hang_chains(
    dag: Adjacency, levels: ChainLevels, links: Links, trace: Trace | None = None
) -> Forest:
    """Links become tree edges, and each head hangs under its parent of lowest level."""
    parent = links.above.copy()
    for node in levels.rows.head:
        for edge in edges_of(dag, node):
            child = dag.head[edge]
            if parent[child] == NONE:
                parent[child] = node
                if trace is not None:
                    trace("hang", head=child, parent=node)
    if trace is not None:
        trace("tree", parent=parent)
    return Forest(parent, np.arange(node_count(dag), dtype=np.int32))


@kernel
def best_ordinary_tree(dag: Adjacency, levels: ChainLevels) -> Forest:
    """For comparison: of the spanning forests made of real edges, one with the fewest leaves.

    Each inner node needs a child of its own, so the most inner nodes are a maximum matching.
    """
    count = node_count(dag)
    links = no_links(count)
    edges = Bipartite(dag.start[:count], dag.start[1:], dag.head)
    hopcroft_karp(edges, np.arange(count, dtype=np.int32), links, matching_space(count), None)
    return hang_chains(dag, levels, links, None)


def leaves_of(forest: Forest) -> list[int]:
    return np.setdiff1d(forest.joined, forest.parent).tolist()
