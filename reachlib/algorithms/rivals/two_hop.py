"""2-hop labels by pruned landmarks: u reaches v when Lout(u) and Lin(v) share a landmark.

Each node in turn, the best connected first, is a landmark. It searches forwards and joins the
Lin of the nodes it meets, then backwards and joins their Lout. A search stops wherever earlier
landmarks already give the answer. Labels hold ranks in that order, so they are sorted and a query
is one merge. Space O(n²) at worst. Cohen, Halperin, Kaplan and Zwick 2002 (the labels); Yano,
Akiba, Iwata and Yoshida 2013 (the build).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reachlib.algorithms.rivals.two_hop_query import IN, OUT, reaches, summarise
from reachlib.core.adjacency import (
    NONE,
    Adjacency,
    Flags,
    Ints,
    edges_of,
    graph_size,
    node_count,
    out_degree,
    reverse,
)
from reachlib.core.errors import LimitError
from reachlib.core.kernel import inner_kernel, kernel, run
from reachlib.core.options import whole_number
from reachlib.core.oracle import Oracle
from reachlib.core.order import positions_in
from reachlib.core.trace import Trace

MAX_ENTRIES = 10_000_000
STEPS_PER_ENTRY = 300  # long labels make pruning slow, so the cap bounds the time as well

FIRST = 0  # blocks[label, FIRST]: where the label starts in the pool
LENGTH = 1
MET_BY = 2  # the rank of the latest landmark whose search came to the label
CLOSED = 2**31 - 1  # in place of that rank: no later landmark can join the label


class LandmarkSearch(NamedTuple):
    rank: Ints  # rank[v]: v's place among the landmarks
    blocks: Ints  # each label's FIRST, LENGTH and MET_BY, side by side to share a cache line
    is_known: Flags  # by rank: the landmarks in the searching landmark's own label
    queue: Ints
    spent: NDArray[np.int64]  # spent[0]: the steps so far


def build(dag: Adjacency, *, max_entries: int = MAX_ENTRIES) -> Oracle:
    return construct(dag, whole_number("max_entries", max_entries))


def construct(dag: Adjacency, max_entries: int = MAX_ENTRIES, trace: Trace | None = None) -> Oracle:
    count = node_count(dag)
    max_steps = STEPS_PER_ENTRY * max(max_entries, MAX_ENTRIES)
    labels, entries, done = run(
        label_all,
        dag,
        landmark_order(dag),
        max_entries,
        max_steps,
        trace=trace,
        work=graph_size(dag),
    )
    if done < count:
        limit = (
            f"{max_entries:,} label entries" if entries > max_entries else f"{max_steps:,} steps"
        )
        raise LimitError(
            f"two-hop passed its limit of {limit} after {done:,} of {count:,} landmarks; "
            "use the method auto or bfl instead."
        )
    return Oracle(run(summarise, labels, work=graph_size(dag)), reaches, entries)


def landmark_order(dag: Adjacency) -> Ints:
    """By falling (in-degree + 1) × (out-degree + 1); on a tie, the earlier node."""
    in_degree = np.bincount(dag.head, minlength=node_count(dag))
    weight = (in_degree + 1) * (np.diff(dag.start) + 1)
    return np.argsort(-weight, kind="stable").astype(np.int32)


@kernel
def label_all(
    dag: Adjacency, order: Ints, max_entries: int, max_steps: int, trace: Trace | None = None
) -> tuple[Adjacency, int, int]:
    """The labels, their entries, and how many landmarks were done within the limits."""
    count = node_count(dag)
    backwards = reverse(dag)
    search = LandmarkSearch(
        positions_in(order),
        np.zeros((2 * count, 3), np.int32),
        np.zeros(count, np.bool_),
        np.empty(count, np.int32),
        np.zeros(1, np.int64),
    )
    for label in range(2 * count):
        search.blocks[label, MET_BY] = NONE
    pool = np.empty(8 * count, np.int32)
    used = 0
    entries = 0
    for done in range(count):
        landmark = order[done]
        for side in (IN, OUT):
            if side == IN:
                found = pruned_search(dag, search, pool, landmark, side, trace)
            else:
                found = pruned_search(backwards, search, pool, landmark, side, trace)
            entries += found
            if entries > max_entries or search.spent[0] > max_steps:
                return dag, entries, done
            needed = used + room_needed(search, found, side)
            if needed > len(pool):
                pool = np.concatenate((pool, np.empty(needed, np.int32)))
            used = add_entries(search, pool, used, found, side)
    return pack_labels(search, pool, entries), entries, count


@inner_kernel
def pruned_search(
    graph: Adjacency,
    search: LandmarkSearch,
    pool: Ints,
    landmark: int,
    side: int,
    trace: Trace | None = None,
) -> int:
    """Queue the landmark, then the nodes that must store it. Returns how many those are."""
    rank = search.rank[landmark]
    own_label = 2 * landmark + 1 - side
    can_prune = search.blocks[own_label, LENGTH] > 0
    mark_known(search, pool, own_label, True)
    search.blocks[2 * landmark + side, MET_BY] = CLOSED
    search.queue[0] = landmark
    taken = 0
    queued = 1
    while taken < queued:
        search.spent[0] += out_degree(graph, search.queue[taken])
        for edge in edges_of(graph, search.queue[taken]):
            node = graph.head[edge]
            if search.blocks[2 * node + side, MET_BY] >= rank:
                continue  # met already, or itself an earlier landmark
            search.blocks[2 * node + side, MET_BY] = rank
            if can_prune and holds_known(search, pool, node, side):
                if trace is not None:
                    trace("pruned", landmark=landmark, node=node, side=side)
                continue
            search.queue[queued] = node
            queued += 1
        taken += 1
    mark_known(search, pool, own_label, False)
    if trace is not None:
        trace("landmark", landmark=landmark, side=side, stored_by=search.queue[1:queued])
    return queued - 1


@inner_kernel
def mark_known(search: LandmarkSearch, pool: Ints, label: int, mark: bool) -> None:
    first = search.blocks[label, FIRST]
    for slot in range(first, first + search.blocks[label, LENGTH]):
        search.is_known[pool[slot]] = mark


@inner_kernel
def holds_known(search: LandmarkSearch, pool: Ints, node: int, side: int) -> bool:
    """Whether an earlier landmark already lies between the searching one and `node`."""
    first = search.blocks[2 * node + side, FIRST]
    length = search.blocks[2 * node + side, LENGTH]
    search.spent[0] += length
    for slot in range(first, first + length):
        if search.is_known[pool[slot]]:
            return True
    return False


@inner_kernel
def next_block_size(length: int) -> int:
    """The size of the block that a label must move to before it grows, or 0 if it has room.

    Blocks hold 2, 4, 8, ... entries, so a label stays in one piece and seldom moves.
    """
    if length == 0:
        return 2
    return 2 * int(length) if length > 1 and length & (length - 1) == 0 else 0


@inner_kernel
def room_needed(search: LandmarkSearch, found: int, side: int) -> int:
    room = 0
    for place in range(1, found + 1):
        room += next_block_size(search.blocks[2 * search.queue[place] + side, LENGTH])
    return room


@inner_kernel
def add_entries(search: LandmarkSearch, pool: Ints, used: int, found: int, side: int) -> int:
    """Add the landmark to the labels of the nodes found. Returns how much of the pool is used."""
    rank = search.rank[search.queue[0]]
    for place in range(1, found + 1):
        label = 2 * search.queue[place] + side
        length = search.blocks[label, LENGTH]
        if next_block_size(length) > 0:
            for entry in range(length):
                pool[used + entry] = pool[search.blocks[label, FIRST] + entry]
            search.blocks[label, FIRST] = used
            used += next_block_size(length)
        pool[search.blocks[label, FIRST] + length] = rank
        search.blocks[label, LENGTH] = length + 1
    return used


@kernel
def pack_labels(search: LandmarkSearch, pool: Ints, entries: int) -> Adjacency:
    """The labels end to end, each closed by its node's own rank, which is the highest in it."""
    count = len(search.blocks)
    labels = Adjacency(np.zeros(count + 1, np.int32), np.empty(entries + count, np.int32))
    packed = 0
    for label in range(count):
        first = search.blocks[label, FIRST]
        for slot in range(first, first + search.blocks[label, LENGTH]):
            labels.head[packed] = pool[slot]
            packed += 1
        labels.head[packed] = search.rank[label // 2]
        packed += 1
        labels.start[label + 1] = packed
    return labels
