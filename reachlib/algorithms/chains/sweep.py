"""The sweep: a first cover for a graph of any size, in O(nodes + edges) time and O(nodes) space.

It works level by level, as the papers do, but a head simply stays available instead of being
copied upward. Its chains are not the papers' chains.
"""

from reachlib.algorithms.chains.finish import round_space, search_round
from reachlib.algorithms.chains.levels import ChainLevels
from reachlib.algorithms.chains.links import Links, no_links
from reachlib.core.adjacency import Adjacency, node_count, out_degree
from reachlib.core.kernel import kernel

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
