"""The tower: the levels with their virtual nodes, and the bipartite graphs B(i) between them.

Real nodes keep their ids. Virtual nodes follow, level by level, in the order of their creation.
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.chains.levels import ChainLevels
from reachlib.algorithms.chains.links import Links
from reachlib.algorithms.chains.matching import Bipartite
from reachlib.core.adjacency import NONE, Adjacency, Ints, edges_of, node_count, out_degree
from reachlib.core.kernel import inner_kernel, kernel


class Tower(NamedTuple):
    level: Ints  # level[v], for real v
    rows: Adjacency  # list i: the real nodes of level i
    first_virtual: Ints  # level i has the virtual nodes from first_virtual[i] up to the next entry
    base: Ints  # base[v]: the node that the virtual node v stands in for
    origin: Ints  # origin[v]: the real node at the bottom of v's stack; v itself if v is real
    witness: Ints  # witness[v]: the real node whose edges justify the link into v
    links: Links
    up: Adjacency  # list v: v's neighbours on the level above
    down: Bipartite  # the same edges, from their upper ends


@kernel
def new_tower(dag: Adjacency, levels: ChainLevels, more_nodes: int, more_edges: int) -> Tower:
    """A tower of the real nodes, with room for more. Room costs no memory until it is written."""
    count = node_count(dag)
    nodes = count + more_nodes
    edges = len(dag.head) + more_edges
    tower = Tower(
        levels.level,
        levels.rows,
        np.full(node_count(levels.rows) + 1, count, np.int32),
        np.empty(nodes, np.int32),
        np.empty(nodes, np.int32),
        np.empty(nodes, np.int32),
        Links(np.empty(nodes, np.int32), np.empty(count, np.int32)),
        Adjacency(np.empty(nodes + 1, np.int32), np.empty(edges, np.int32)),
        Bipartite(np.zeros(count, np.int32), np.zeros(count, np.int32), np.empty(edges, np.int32)),
    )
    tower.up.start[0] = 0
    for node in range(count):
        tower.origin[node] = node
        tower.links.above[node] = NONE
        tower.links.below[node] = NONE
    return tower


@inner_kernel
def add_virtual(tower: Tower, level: int, base: int) -> int:
    """Put a stand-in for `base` on `level`, as yet without edges."""
    virtual = tower.first_virtual[level + 1]
    tower.first_virtual[level + 1] += 1
    tower.base[virtual] = base
    tower.origin[virtual] = tower.origin[base]
    tower.links.above[virtual] = NONE
    tower.up.start[virtual + 1] = tower.up.start[virtual]
    return virtual


@inner_kernel
def add_edge_up(tower: Tower, lower: int, upper: int) -> None:
    """Give the newest node a neighbour on the level above."""
    tower.up.head[tower.up.start[lower + 1]] = upper
    tower.up.start[lower + 1] += 1


@inner_kernel
def virtual_nodes(tower: Tower, level: int) -> range:
    return range(tower.first_virtual[level], tower.first_virtual[level + 1])


@inner_kernel
def is_virtual(tower: Tower, node: int) -> bool:
    return node >= len(tower.level)


@inner_kernel
def row_size(tower: Tower, level: int) -> int:
    return out_degree(tower.rows, level) + len(virtual_nodes(tower, level))


@inner_kernel
def row_node(tower: Tower, level: int, place: int) -> int:
    """A node of `level`, counting the real ones first."""
    real = out_degree(tower.rows, level)
    if place < real:
        return tower.rows.head[tower.rows.start[level] + place]
    return tower.first_virtual[level] + place - real


@inner_kernel
def link_with_witness(tower: Tower, upper: int, lower: int, witness: int) -> None:
    tower.links.below[upper] = lower
    tower.links.above[lower] = upper
    tower.witness[lower] = witness


@inner_kernel
def mark_children(dag: Adjacency, node: int, child_of: Ints) -> None:
    """Afterwards `child_of[v] == node` says whether `node` has an edge to v."""
    for edge in edges_of(dag, node):
        child_of[dag.head[edge]] = node


@kernel
def real_links(tower: Tower) -> Links:
    """The cover that is left once every virtual node is resolved."""
    return Links(tower.links.above[: len(tower.level)].copy(), tower.links.below)
