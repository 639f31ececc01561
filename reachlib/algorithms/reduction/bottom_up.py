"""buTR: reduce from the sinks up, reusing one successor's descendants (Zhou et al. 2017).

Each node leans on one successor, its *base*, which makes a forest with the sinks as roots. A walk
down that forest keeps the descendants of the current node marked. So a node searches only what its
base does not reach, and going back takes those marks off again.

This follows the account of Tang et al. 2020. Ours are the choice of the base, and that a node on
which none leans searches no further than its last successor.

Time O(nodes + edges × Δ), where a node adds Δ descendants to those of its base; space O(nodes).
"""

import numpy as np

from reachlib.algorithms.reduction.ranked import RankedDag
from reachlib.core.adjacency import NONE, Adjacency, Flags, Ints, edges_of, node_count
from reachlib.core.forest import Intervals
from reachlib.core.kernel import kernel

MOST_PATHS = 1e300  # sums of such counts stay finite


@kernel
def choose_bases(dag: Adjacency) -> Ints:
    """The successor from which most paths start, as a guess at the most descendants.

    Ties go to the lowest rank, so no other successor reaches the base.
    """
    base = np.full(node_count(dag), NONE, np.int32)
    paths = np.ones(node_count(dag), np.float64)
    for node in range(node_count(dag) - 1, -1, -1):
        for slot in edges_of(dag, node):
            head = dag.head[slot]
            paths[node] = min(paths[node] + paths[head], MOST_PATHS)
            if base[node] == NONE or paths[head] > paths[base[node]]:
                base[node] = head
    return base


@kernel
def mark_bottom_up(ranked: RankedDag, base: Ints, walk: Intervals) -> Flags:
    """A successor that is marked when its turn comes, by rising rank, has a detour."""
    dag = ranked.forward
    is_redundant = np.zeros(len(dag.head), np.bool_)
    is_marked = np.zeros(len(base), np.bool_)
    marked = np.empty(len(base), np.int32)  # in the order of marking; also the search's queue
    count_at = np.empty(len(base), np.int32)  # count_at[v]: how many are marked when v is done
    count = 0
    for node in walk.preorder:
        kept = 0 if base[node] == NONE else count_at[base[node]]
        while count > kept:
            count -= 1
            is_marked[marked[count]] = False
        last_rank = len(base)
        if base[node] != NONE and walk.end[node] == walk.number[node] + 1:
            last_rank = dag.head[dag.start[node + 1] - 1]
        for slot in edges_of(dag, node):
            head = dag.head[slot]
            if is_marked[head]:
                is_redundant[ranked.forward_edge[slot]] = head != base[node]
                continue
            is_marked[head] = True
            marked[count] = head
            taken = count
            count += 1
            while taken < count:
                for onward in edges_of(dag, marked[taken]):
                    below = dag.head[onward]
                    if below > last_rank:
                        break
                    if not is_marked[below]:
                        is_marked[below] = True
                        marked[count] = below
                        count += 1
                taken += 1
        is_marked[node] = True
        marked[count] = node
        count += 1
        count_at[node] = count
    return is_redundant
