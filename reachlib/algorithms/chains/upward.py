"""Phase 1 of both papers: match each level with the one below, and copy free nodes upward.

There can be nodes * levels virtual nodes, each with a search of its own, so the phase runs under
caps and stops as soon as it passes one.
"""

from typing import TYPE_CHECKING, NamedTuple

from reachlib.algorithms.chains.joining import Joining, join_by_label, join_by_region, new_joining
from reachlib.algorithms.chains.levels import ChainLevels, reverse_in_order
from reachlib.algorithms.chains.matching import hopcroft_karp, matching_space
from reachlib.algorithms.chains.tower import (
    Tower,
    add_edge_up,
    add_virtual,
    new_tower,
    row_node,
    row_size,
    virtual_nodes,
)
from reachlib.core.adjacency import NONE, Adjacency, Ints, edges_of, node_count
from reachlib.core.kernel import inner_kernel, kernel
from reachlib.core.trace import Trace

if TYPE_CHECKING:
    from reachlib.algorithms.chains.pins import Pins


class TowerCost(NamedTuple):
    """What the phase has spent, or may spend."""

    nodes: int  # virtual nodes
    edges: int  # virtual edges, and the region members kept to make more
    steps: int  # edges scanned on the way


@kernel
def match_upward(
    dag: Adjacency,
    levels: ChainLevels,
    by_region: bool,
    caps: TowerCost,
    pins: "Pins | None" = None,
    trace: Trace | None = None,
) -> tuple[Tower, TowerCost]:
    """The matched tower and its cost. If the cost is above the caps, the tower is unfinished."""
    count = node_count(dag)
    height = node_count(levels.rows)
    parents = reverse_in_order(dag, levels.rows.head)
    tower = new_tower(dag, levels, caps.nodes + 1, caps.edges + count)
    join_real_nodes(tower, parents)
    joining = new_joining(parents, caps.edges + 2 * count if by_region else 0)
    space = matching_space(count)
    cost = TowerCost(0, 0, 0)
    listed = 0  # the edges of all bipartite graphs so far
    for level in range(1, height):
        uppers = levels.rows.head[levels.rows.start[level] : levels.rows.start[level + 1]]
        listed = build_bipartite(dag, tower, level, uppers, listed)
        if trace is not None:
            trace("bipartite", level=level, uppers=uppers, neighbours=neighbours(tower, uppers))
        if pins is not None:
            pins.match(tower, level, uppers, space, trace)
        hopcroft_karp(tower.down, uppers, tower.links, space, trace)
        set_witnesses(tower, uppers)
        if trace is not None:
            trace("matched", level=level, below=tower.links.below)
        tower.first_virtual[level + 1] = tower.first_virtual[level]  # none on this level yet
        if level < height - 1:
            cost = copy_free_nodes(tower, joining, level, by_region, cost, caps, trace)
            if is_over(cost, caps):
                break
    return tower, cost


@inner_kernel
def join_real_nodes(tower: Tower, parents: Adjacency) -> None:
    """Of a real node's parents, only those on the very next level are its neighbours."""
    for node in range(node_count(parents)):
        tower.up.start[node + 1] = tower.up.start[node]
        for edge in edges_of(parents, node):
            if tower.level[parents.head[edge]] == tower.level[node] + 1:
                add_edge_up(tower, node, parents.head[edge])


@inner_kernel
def build_bipartite(dag: Adjacency, tower: Tower, level: int, uppers: Ints, listed: int) -> int:
    """List B(level) from above: real neighbours, then virtual. Returns the edges listed so far."""
    down = tower.down
    for virtual in virtual_nodes(tower, level - 1):
        for edge in edges_of(tower.up, virtual):
            down.last[tower.up.head[edge]] += 1
    for upper in uppers:
        virtual_neighbours = down.last[upper]
        down.first[upper] = listed
        for edge in edges_of(dag, upper):
            if tower.level[dag.head[edge]] == level - 1:
                down.lower[listed] = dag.head[edge]
                listed += 1
        down.last[upper] = listed
        listed += virtual_neighbours
    for virtual in virtual_nodes(tower, level - 1):
        for edge in edges_of(tower.up, virtual):
            upper = tower.up.head[edge]
            down.lower[down.last[upper]] = virtual
            down.last[upper] += 1
    return listed


def neighbours(tower: Tower, uppers: Ints) -> list[Ints]:
    return [tower.down.lower[tower.down.first[node] : tower.down.last[node]] for node in uppers]


@inner_kernel
def set_witnesses(tower: Tower, uppers: Ints) -> None:
    """A matched node got its link by its own edges, so it is that link's witness."""
    for upper in uppers:
        if tower.links.below[upper] != NONE:
            tower.witness[tower.links.below[upper]] = upper


@inner_kernel
def copy_free_nodes(
    tower: Tower,
    joining: Joining,
    level: int,
    by_region: bool,
    cost: TowerCost,
    caps: TowerCost,
    trace: Trace | None = None,
) -> TowerCost:
    """Give each node that M(level) left free below a stand-in on `level`. Returns the new cost."""
    for place in range(row_size(tower, level - 1)):
        lower = row_node(tower, level - 1, place)
        if tower.links.above[lower] != NONE:
            continue
        virtual = add_virtual(tower, level, lower)
        if trace is not None:
            trace("virtual", node=virtual, base=lower, origin=tower.origin[lower], level=level)
        if by_region:
            work = join_by_region(tower, joining, virtual, level, trace)
        else:
            work = join_by_label(tower, joining, virtual, level, trace)
        edges = tower.up.start[virtual + 1] - tower.up.start[len(tower.level)]
        cost = TowerCost(cost.nodes + 1, int(edges + joining.stored[0]), cost.steps + int(work))
        if is_over(cost, caps):
            break
    return cost


@inner_kernel
def is_over(cost: TowerCost, caps: TowerCost) -> bool:
    return cost.nodes > caps.nodes or cost.edges > caps.edges or cost.steps > caps.steps
