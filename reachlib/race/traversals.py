"""The traversals that find a workload's pairs and check a method's answers. They use no index."""

import numpy as np
from numpy.typing import NDArray

from reachlib.core.adjacency import Adjacency, Flags, Ints, Words, edges_of, node_count, out_degree
from reachlib.core.kernel import inner_kernel, kernel
from reachlib.core.oracle import Scratch, next_stamp


@inner_kernel
def spread(graph: Adjacency, scratch: Scratch, source: int, limit: int) -> tuple[int, int]:
    """Search breadth first until about `limit` edges are scanned.

    Returns how many nodes were met, which `scratch.stack` lists nearest first, and the work done.
    """
    stamp = next_stamp(scratch)
    queue = scratch.stack
    queue[0] = source
    scratch.seen[source] = stamp
    taken = 0
    queued = 1
    work = 0
    while taken < queued and work < limit:
        node = queue[taken]
        taken += 1
        work += 1 + int(out_degree(graph, node))
        for edge in edges_of(graph, node):
            head = graph.head[edge]
            if scratch.seen[head] != stamp:
                scratch.seen[head] = stamp
                queue[queued] = head
                queued += 1
    return queued, work


@kernel
def far_pairs(
    dag: Adjacency,
    scratch: Scratch,
    starts: Ints,
    draws: NDArray[np.float64],
    allow_neighbours: bool,
    limit: int,
    work_per_pair: int,
) -> tuple[Ints, Ints]:
    """Up to one pair a draw: a start, and a node from the far half of what a search from it meets.

    A long search yields many pairs, which bounds the work.
    """
    sources = np.empty(len(draws), np.int32)
    targets = np.empty(len(draws), np.int32)
    found = 0
    for source in starts:
        if found == len(draws):
            break
        met, work = spread(dag, scratch, source, limit)
        nearest = 1 if allow_neighbours else 1 + int(out_degree(dag, source))
        nearest = max(nearest, met // 2)
        for _ in range(min(1 + work // work_per_pair, met - nearest, len(draws) - found)):
            sources[found] = source
            targets[found] = scratch.stack[nearest + int(draws[found] * (met - nearest))]
            found += 1
    return sources[:found], targets[:found]


@kernel
def levels_of(dag: Adjacency, order: Ints) -> Ints:
    """For each node, the edges on the longest path that ends there. `order` is topological."""
    level = np.zeros(node_count(dag), np.int32)
    for node in order:
        for edge in edges_of(dag, node):
            level[dag.head[edge]] = max(level[dag.head[edge]], level[node] + 1)
    return level


@kernel
def flood(dag: Adjacency, order: Ints, marks: Words) -> None:
    """Give each node the marks of all that reach it: 64 searches in one pass, a bit each."""
    for node in order:
        if marks[node]:
            for edge in edges_of(dag, node):
                marks[dag.head[edge]] |= marks[node]


@kernel
def answer_by_search(
    graph: Adjacency,
    scratch: Scratch,
    pairs_from: Adjacency,
    sources: Ints,
    targets: Ints,
    answers: Flags,
    is_answered: Flags,
    budget: int,
) -> None:
    """Answer pairs in order until `budget` is spent. One search settles every pair of its source.

    `pairs_from` lists, for each node, the numbers of the pairs that start there.
    """
    for first in range(len(sources)):
        if budget > 0 and not is_answered[first]:
            budget -= spread(graph, scratch, sources[first], 2**62)[1]
            for entry in edges_of(pairs_from, sources[first]):
                pair = pairs_from.head[entry]
                answers[pair] = scratch.seen[targets[pair]] == scratch.clock[0]
                is_answered[pair] = True


@kernel
def find_detours(
    dag: Adjacency, scratch: Scratch, tails: Ints, has_detour: Flags, budget: int
) -> int:
    """Flag the redundant edges of `tails` until `budget` is spent, and say how many tails are done.

    An edge is redundant if a search from its tail meets its head by way of another node.
    """
    stack = scratch.stack
    for done in range(len(tails)):
        if budget <= 0:
            return done
        if out_degree(dag, tails[done]) < 2:
            continue
        stamp = next_stamp(scratch)
        for first in edges_of(dag, tails[done]):
            stack[0] = dag.head[first]
            height = 1
            while height > 0:
                height -= 1
                for edge in edges_of(dag, stack[height]):
                    budget -= 1
                    if scratch.seen[dag.head[edge]] != stamp:
                        scratch.seen[dag.head[edge]] = stamp
                        stack[height] = dag.head[edge]
                        height += 1
        for edge in edges_of(dag, tails[done]):
            has_detour[edge] = scratch.seen[dag.head[edge]] == stamp
    return len(tails)
