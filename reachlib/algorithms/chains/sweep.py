"""Two quick passes that leave the finishing step little to do on a large graph.

The sweep builds a cover level by level, as the papers do, but a head simply stays available
instead of being copied upward: O(nodes + edges) time and O(nodes) space. The greedy pass then
joins the many tails that wait above one narrow passage, of which a round would serve only one.
"""

import numpy as np

from reachlib.algorithms.chains.finish import round_space, search_round
from reachlib.algorithms.chains.levels import ChainLevels
from reachlib.algorithms.chains.links import Links, link, no_links
from reachlib.core.adjacency import NONE, Adjacency, Ints, node_count, out_degree
from reachlib.core.kernel import inner_kernel, kernel

EFFORT = 16  # what a level may spend, for each of its nodes and edges


@kernel
def sweep(dag: Adjacency, levels: ChainLevels) -> Links:
    """From level 1 up, run finishing rounds for that level's tails alone, within a budget."""
    links = no_links(node_count(dag))
    space = round_space(node_count(dag))
    rows = levels.rows
    for level in range(1, node_count(rows)):
        row = rows.head[rows.start[level] : rows.start[level + 1]]
        budget = 0
        for node in row:
            budget += EFFORT * (1 + out_degree(dag, node))
        gained = 1
        while gained > 0 and budget > 0:
            gained, scanned = search_round(dag, links, row, space, budget, None)
            budget -= scanned + len(row)
    return links


@kernel
def greedy_pass(dag: Adjacency, levels: ChainLevels, links: Links) -> None:
    """Link each tail, lowest level first, to any head below it."""
    count = node_count(dag)
    cursor = dag.start[:count].copy()  # kept for the whole pass: no head ever appears behind it
    shortcut = np.arange(count, dtype=np.int32)  # shortcut[v]: v, or a node further down its walk
    walk = np.empty(count, np.int32)
    for tail in levels.rows.head:
        if links.below[tail] == NONE:
            head = find_head(dag, links, tail, cursor, shortcut, walk)
            if head != NONE:
                link(links, tail, head)


@inner_kernel
def find_head(
    dag: Adjacency, links: Links, tail: int, cursor: Ints, shortcut: Ints, walk: Ints
) -> int:
    """A head below `tail`, found depth first, or NONE."""
    walk[0] = tail
    depth = 0
    while depth >= 0:
        node = walk[depth]
        if cursor[node] == dag.start[node + 1]:
            depth -= 1
            continue
        child = dag.head[cursor[node]]
        if links.above[child] == NONE:
            # Shortcuts go half the way: one to the very end is lost as soon as the end runs dry.
            for step in range(depth):
                shortcut[walk[step]] = walk[(step + depth + 1) // 2]
            return child
        ahead = shortcut[node]
        if ahead == node or cursor[ahead] == dag.start[ahead + 1]:
            ahead = child
        if cursor[ahead] == dag.start[ahead + 1]:
            cursor[node] += 1
        else:
            depth += 1
            walk[depth] = ahead
    return NONE
