"""Chain labels on stitched paths: the heuristic of Jagadish 1990, as Chen and Chen 2008 give it.

Cut the DAG into paths, then join the tail of one to the head of another that it reaches. No link
is ever undone, so there may be more chains than the graph is wide. The order of both steps is ours.

The labels and the query are those of `chains.sequences`.
"""

import numpy as np

from reachlib.algorithms.chains.covers import levels_of
from reachlib.algorithms.chains.index import MAX_PAIRS, chain_forest, oracle_over
from reachlib.algorithms.chains.links import Links, chain_count, link, no_links
from reachlib.core.adjacency import NONE, Adjacency, Ints, edges_of, graph_size, node_count
from reachlib.core.errors import LimitError
from reachlib.core.kernel import kernel, run
from reachlib.core.options import whole_number
from reachlib.core.oracle import Oracle

MAX_STEPS = 1_000_000_000  # many tails can each walk the same long way to a head


def build(dag: Adjacency, *, max_pairs: int = MAX_PAIRS) -> Oracle:
    max_pairs = whole_number("max_pairs", max_pairs)
    levels, work = levels_of(dag), graph_size(dag)
    links = run(cut_into_paths, dag, levels.rows.head, work=work)
    paths = chain_count(links)
    if not run(stitch_paths, dag, levels.rows.head, links, MAX_STEPS, work=work):
        raise LimitError(
            f"Stitching the {paths:,} paths of this graph takes over {MAX_STEPS:,} steps; "
            "use the method chains."
        )
    forest = chain_forest(links)
    return oracle_over(dag, levels, forest, max_pairs, [], paths=paths, chains=chain_count(links))


@kernel
def cut_into_paths(dag: Adjacency, upward: Ints) -> Links:
    """From the top down, each node goes on to its first successor that no path has entered."""
    links = no_links(node_count(dag))
    for node in upward[::-1]:
        for edge in edges_of(dag, node):
            if links.above[dag.head[edge]] == NONE:
                link(links, node, dag.head[edge])
                break
    return links


@kernel
def stitch_paths(dag: Adjacency, upward: Ints, links: Links, max_steps: int) -> bool:
    """Each tail searches depth first for a head. False if that takes more than `max_steps`.

    Heads only ever get fewer, so an edge that led to none need not be tried again.
    """
    cursor = dag.start[:-1].copy()  # cursor[v]: v's first edge that may still lead to a head
    path = np.empty(node_count(dag), np.int32)
    steps = 0
    for tail in upward:
        path[0] = tail
        depth = 0
        while depth >= 0 and links.below[tail] == NONE:
            steps += 1
            node = path[depth]
            if cursor[node] == dag.start[node + 1]:
                depth -= 1
                continue
            onward = dag.head[cursor[node]]
            if links.above[onward] == NONE:
                link(links, tail, onward)
            elif cursor[onward] == dag.start[onward + 1]:
                cursor[node] += 1
            else:
                depth += 1
                path[depth] = onward
        if steps > max_steps:
            return False
    return True
