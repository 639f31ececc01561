"""Two older reductions, which work out for each node what it reaches.

Both take a node's successors by rising rank. A successor that an earlier one reaches marks a
redundant edge. They differ in how they remember what is reached; with n nodes, m edges, r edges in
the reduction and k paths:

    search   a fresh search from each node                     O(nm) time, O(n + m) space
    paths    the first node reached on each path (Simon 1988)  O(m + kr) time, O(kn) space
"""

import numpy as np

from reachlib.algorithms.reduction.halves import RankedHalves
from reachlib.core.adjacency import NONE, Flags, Ints, edges_of, out_degree
from reachlib.core.kernel import kernel


@kernel
def mark_by_search(halves: RankedHalves) -> Flags:
    """DFS. A search stops at the rank of the node's last successor: no detour passes that."""
    order, rank, lists, edge = halves
    is_redundant = np.zeros(len(edge) // 2, np.bool_)
    reached_from = np.full(len(order), NONE, np.int32)  # the latest node whose search met v
    stack = np.empty(len(order), np.int32)
    for tail in order:
        if out_degree(lists, tail) < 2:
            continue
        last_rank = rank[lists.head[lists.start[tail + 1] - 1]]
        for slot in edges_of(lists, tail):
            is_redundant[edge[slot]] = reached_from[lists.head[slot]] == tail
            stack[0] = lists.head[slot]
            depth = 0 if is_redundant[edge[slot]] else 1
            while depth > 0:
                depth -= 1
                for onward in edges_of(lists, stack[depth]):
                    node = lists.head[onward]
                    if rank[node] > last_rank:
                        break
                    if reached_from[node] != tail:
                        reached_from[node] = tail
                        stack[depth] = node
                        depth += 1
    return is_redundant


@kernel
def greedy_paths(halves: RankedHalves) -> tuple[Ints, int]:
    """Each rank's path, and the number of paths. A path goes on to the nearest free successor."""
    order, rank, lists, _ = halves
    path_of = np.full(len(order), NONE, np.int32)
    paths = 0
    for place in range(len(order)):
        if path_of[place] == NONE:
            path_of[place] = paths
            paths += 1
        for slot in edges_of(lists, order[place]):
            if path_of[rank[lists.head[slot]]] == NONE:
                path_of[rank[lists.head[slot]]] = path_of[place]
                break
    return path_of, paths


@kernel
def mark_by_paths(halves: RankedHalves, path_of: Ints, store: Ints) -> tuple[Flags, bool]:
    """PTR. Returns the marks, and whether `store` was large enough to finish them.

    Sparse rows: a node's row holds a rank only for the paths that it reaches, so a wide graph does
    not cost nodes × paths. The rows lie end to end in `store`, the highest rank's first.
    """
    order, rank, lists, edge = halves
    count = len(order)
    is_redundant = np.zeros(len(edge) // 2, np.bool_)
    row_end = np.zeros(count + 1, np.int32)  # row r runs from row_end[r + 1] up to row_end[r]
    first_reached = np.full(count, count, np.int32)  # by path, for the current node
    touched = np.empty(count, np.int32)  # the paths that the current node reaches
    for row in range(count - 1, -1, -1):
        length = 0
        for slot in edges_of(lists, order[row]):
            below = rank[lists.head[slot]]
            if first_reached[path_of[below]] <= below:
                is_redundant[edge[slot]] = True
                continue
            for entry in range(row_end[below + 1], row_end[below]):
                path = path_of[store[entry]]
                if first_reached[path] == count:
                    touched[length] = path
                    length += 1
                first_reached[path] = min(first_reached[path], store[entry])
        if first_reached[path_of[row]] == count:
            touched[length] = path_of[row]
            length += 1
        first_reached[path_of[row]] = row
        if row_end[row + 1] + length > len(store):
            return is_redundant, False
        row_end[row] = row_end[row + 1] + length
        for place in range(length):
            store[row_end[row + 1] + place] = first_reached[touched[place]]
            first_reached[touched[place]] = count
    return is_redundant, True
