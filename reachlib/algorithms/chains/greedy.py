"""Greedy passes: depth-first searches that leave the finishing step little to do.

In a finishing round each node belongs to one tail's search, so of many tails above one narrow
passage only one is served. Here a passage stays open for as long as it leads to something.
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.chains.levels import ChainLevels
from reachlib.algorithms.chains.links import Links, link
from reachlib.core.adjacency import NONE, Adjacency, Flags, Ints, node_count
from reachlib.core.kernel import inner_kernel, kernel

WORTH_REPEATING = 64  # a pass that saves fewer chains than this is the last


class GreedyWalk(NamedTuple):
    cursor: Ints  # cursor[v]: v's next edge to try; kept for the whole pass, as no head reappears
    shortcut: Ints  # shortcut[v]: v, or a node further down a successful walk through v
    met_by: Ints  # met_by[v]: the asker that has tried to take v in this pass, or NONE
    on_path: Flags
    path: Ints
    asker: Ints  # asker[d]: the node on whose behalf path[d] is walked


@kernel
def greedy_passes(dag: Adjacency, levels: ChainLevels, links: Links) -> None:
    """First link tails to heads below them. Then let them displace others, while that pays."""
    count = node_count(dag)
    passes = 0
    gained = 0
    while passes < 2 or gained >= WORTH_REPEATING:
        walk = GreedyWalk(
            dag.start[:count].copy(),
            np.arange(count, dtype=np.int32),
            np.full(count, NONE, np.int32),
            np.zeros(count, np.bool_),
            np.empty(count, np.int32),
            np.empty(count, np.int32),
        )
        gained = 0
        for tail in levels.rows.head:
            if links.below[tail] == NONE:
                gained += find_partner(dag, links, walk, tail, passes > 0)
        passes += 1


@inner_kernel
def find_partner(dag: Adjacency, links: Links, walk: GreedyWalk, tail: int, displace: bool) -> bool:
    """Walk down from `tail` until a head turns up. A displaced chain parent walks on for itself."""
    depth = step_to(walk, -1, tail, tail)
    while depth >= 0:
        node = walk.path[depth]
        if walk.cursor[node] == dag.start[node + 1]:
            walk.on_path[node] = False
            depth -= 1
            continue
        child = dag.head[walk.cursor[node]]
        rival = links.above[child]
        if rival == NONE:
            walk.met_by[child] = walk.asker[depth]
            settle(links, walk, child, depth)
            return True
        if displace and walk.met_by[child] == NONE and is_open(dag, walk, rival):
            walk.met_by[child] = walk.asker[depth]
            depth = step_to(walk, depth, rival, rival)
        elif is_open(dag, walk, walk.shortcut[node]):
            depth = step_to(walk, depth, walk.shortcut[node], walk.asker[depth])
        elif is_open(dag, walk, child):
            depth = step_to(walk, depth, child, walk.asker[depth])
        else:
            walk.cursor[node] += 1
    return False


@inner_kernel
def is_open(dag: Adjacency, walk: GreedyWalk, node: int) -> bool:
    return not walk.on_path[node] and walk.cursor[node] < dag.start[node + 1]


@inner_kernel
def step_to(walk: GreedyWalk, depth: int, node: int, asker: int) -> int:
    walk.path[depth + 1] = node
    walk.asker[depth + 1] = asker
    walk.on_path[node] = True
    return depth + 1


@inner_kernel
def settle(links: Links, walk: GreedyWalk, node: int, depth: int) -> None:
    """Hand the links on from the head `node`, and leave shortcuts along each asker's walk.

    A shortcut goes half the way: one to the very end would be lost as soon as the end ran dry.
    """
    end = depth
    for step in range(depth, -1, -1):
        if walk.asker[step] != walk.asker[end]:
            end = step
        walk.shortcut[walk.path[step]] = walk.path[(step + end + 1) // 2]
        walk.on_path[walk.path[step]] = False
    while node != NONE:
        asker = walk.met_by[node]
        released = links.below[asker]
        link(links, asker, node)
        node = released
