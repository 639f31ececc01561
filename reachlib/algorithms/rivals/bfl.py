"""BFL: Bloom filter labels (Su, Zhu, Wei and Yu 2017).

Each node gets a depth-first interval and two sets of s bits. Out(v) has a bit for every node that
v reaches, In(v) one for every node that reaches v. If u reaches v, then Out(u) contains Out(v) and
In(v) contains In(u), so one missing bit proves a no. Nested intervals prove a yes. What is left is
settled by a search that applies the same tests to every node it meets.

Build O(s (nodes + edges)) bit operations, query O(1) mostly and O(edges) at worst, space 64 bytes
a node for s up to 192, plus the graph.
"""

from typing import NamedTuple

import numpy as np

from reachlib.core.adjacency import (
    Adjacency,
    Ints,
    Words,
    edges_of,
    graph_size,
    node_count,
    out_degree,
    reverse,
)
from reachlib.core.bits import bit_for
from reachlib.core.kernel import inner_kernel, kernel, run
from reachlib.core.options import LARGEST_SEED, whole_number
from reachlib.core.oracle import Oracle, Scratch, next_stamp
from reachlib.core.trace import Trace

HEAD_START = 16  # the edges that a search follows from the source before the target joins in

# A node's record fills one cache line: its interval, then three words for each of its two sets.
FIRST, END, OUT, IN, RECORD_WORDS = 0, 1, 2, 5, 8
SET_WORDS = 3
MAX_BITS = 64 * SET_WORDS

NO, YES, UNDECIDED = 0, 1, 2


class BloomLabels(NamedTuple):
    record: Words  # record[v]: v's interval and sets, side by side so that one fetch brings all
    successors: Adjacency
    predecessors: Adjacency


def build(
    dag: Adjacency, *, bits: int = MAX_BITS, groups: int | None = None, seed: int = 0
) -> Oracle:
    """`bits` to a set; nodes share a bit in about `groups` runs, by default ten for each bit."""
    bits = whole_number("bits", bits, MAX_BITS, least=1)
    groups = 10 * bits if groups is None else whole_number("groups", groups, least=1)
    seed = whole_number("seed", seed, LARGEST_SEED)
    count = node_count(dag)
    run_length = max(1, count // groups)
    run_bits = np.random.default_rng(seed).integers(
        bits, size=(2, count // run_length + 1), dtype=np.int32
    )
    record = empty_records(count)
    labels = run(label_nodes, dag, record, run_bits, run_length, work=graph_size(dag))
    return Oracle(labels, reaches, record.size, scratch_size=count, details={"bits": bits})


def empty_records(count: int) -> Words:
    """Zeroed records, each starting on a cache line."""
    words = np.zeros((count + 1) * RECORD_WORDS, np.uint64)
    skipped = -words.ctypes.data % 64 // 8
    return words[skipped : skipped + count * RECORD_WORDS].reshape(count, RECORD_WORDS)


@kernel
def label_nodes(
    dag: Adjacency, record: Words, run_bits: Ints, run_length: int, trace: Trace | None = None
) -> BloomLabels:
    """Fill `record`. Run r of the finishing order gets bit `run_bits[0, r]`, or `[1, r]` for In."""
    predecessors = reverse(dag)
    search_and_fill(predecessors, dag, run_bits[1], run_length, record, IN, trace)
    search_and_fill(dag, predecessors, run_bits[0], run_length, record, OUT, trace)
    if trace is not None:
        trace("intervals")  # those of the second search are the ones that stay
    return BloomLabels(record, dag, predecessors)


@kernel
def search_and_fill(
    dag: Adjacency,
    reversed_dag: Adjacency,
    run_bit: Ints,
    run_length: int,
    record: Words,
    column: int,
    trace: Trace | None = None,
) -> None:
    """Search depth first from every source, writing each node's interval and one of its sets.

    The set is the node's own bit and the sets of all its successors. The search comes back to the
    edge that it went down, and so takes in a child's set just as it does any finished node's.
    """
    count = node_count(dag)
    is_finished = np.zeros(count, np.bool_)
    path = np.empty(count, np.uint32)  # by depth, from 1: the node to come back to,
    cursor = np.empty(count, np.int32)  # and the edge by which the search left it
    visits = 0
    finishes = 0
    for root in range(count):
        if out_degree(reversed_dag, root) > 0:
            continue
        depth = 0
        node = np.uint32(root)
        edge = dag.start[node]
        record[node, FIRST] = visits
        visits += 1
        while depth >= 0:
            if edge == dag.start[node + 1]:
                bit = run_bit[np.uint32(finishes) // np.uint32(run_length)]
                record[node, column + (bit >> 6)] |= bit_for(bit)
                record[node, END] = visits
                is_finished[node] = True
                finishes += 1
                if trace is not None:
                    trace("set", column=column, node=node, bit=bit)
                node = path[depth]
                edge = cursor[depth]
                depth -= 1
                continue
            head = np.uint32(dag.head[edge])
            if is_finished[head]:
                for word in range(SET_WORDS):
                    record[node, column + word] |= record[head, column + word]
                edge += 1
            else:
                depth += 1
                path[depth] = node
                cursor[depth] = edge
                node = head
                edge = dag.start[node]
                record[node, FIRST] = visits
                visits += 1


@inner_kernel
def compare(record: Words, source: int, target: int, trace: Trace | None = None) -> int:
    """What the labels of two nodes say: YES, NO or UNDECIDED.

    The three proofs of a no are worked out together, which leaves the processor one branch to
    guess. Unsigned ids spare each fetch a test for a negative index.
    """
    u = np.uint32(source)
    v = np.uint32(target)
    finished_earlier = record[u, END] < record[v, END]
    out_lacks = np.uint64(0)  # the bits of Out(v) that Out(u) lacks
    in_lacks = np.uint64(0)  # the bits of In(u) that In(v) lacks
    for word in range(SET_WORDS):
        out_lacks |= record[v, OUT + word] & ~record[u, OUT + word]
        in_lacks |= record[u, IN + word] & ~record[v, IN + word]
    if np.uint64(finished_earlier) | out_lacks | in_lacks:
        if trace is not None:
            trace("no", u=u, v=v, earlier=finished_earlier, out_lacks=out_lacks, in_lacks=in_lacks)
        return NO
    if record[u, FIRST] <= record[v, FIRST]:  # u began before v and finished after it
        if trace is not None:
            trace("yes", u=u, v=v)
        return YES
    if trace is not None:
        trace("undecided", u=u, v=v)
    return UNDECIDED


@inner_kernel
def reaches(
    labels: BloomLabels, scratch: Scratch, source: int, target: int, trace: Trace | None = None
) -> bool:
    verdict = compare(labels.record, source, target, trace)
    if verdict != UNDECIDED:
        return verdict == YES
    return search(labels, scratch, source, target, trace)


@inner_kernel
def search(
    labels: BloomLabels, scratch: Scratch, source: int, target: int, trace: Trace | None = None
) -> bool:
    """Go on from undecided nodes only, depth first.

    Two-ended search: once the source has used up its head start, the target searches backward
    and whichever end has followed fewer edges goes next. A node with a million successors would
    otherwise be scanned by every query that passes it.
    """
    record, successors, predecessors = labels
    seen, stack, _ = scratch
    stamp = next_stamp(scratch)  # the target's end marks its nodes with -stamp
    seen[source] = stamp
    seen[target] = -stamp
    low = 0  # the source's stack grows up from the start of the array,
    high = len(stack) - 1  # and the target's grows down from its end
    stack[low] = source
    stack[high] = target
    lead = -HEAD_START  # edges followed forward, less those followed backward
    while low >= 0 and high < len(stack):
        if lead + out_degree(successors, stack[low]) <= out_degree(predecessors, stack[high]):
            node = stack[low]
            low -= 1
            lead += out_degree(successors, node)
            for edge in edges_of(successors, node):
                head = successors.head[edge]
                if seen[head] == stamp:
                    continue
                if trace is not None:
                    trace("follow", tail=node, head=head, forward=True, met=seen[head] == -stamp)
                if seen[head] == -stamp:
                    return True
                seen[head] = stamp
                verdict = compare(record, head, target, trace)
                if verdict == YES:
                    return True
                if verdict == UNDECIDED:
                    low += 1
                    stack[low] = head
        else:
            node = stack[high]
            high += 1
            lead -= out_degree(predecessors, node)
            for edge in edges_of(predecessors, node):
                tail = predecessors.head[edge]
                if seen[tail] == -stamp:
                    continue
                if trace is not None:
                    trace("follow", tail=tail, head=node, forward=False, met=seen[tail] == stamp)
                if seen[tail] == stamp:
                    return True
                seen[tail] = -stamp
                verdict = compare(record, source, tail, trace)
                if verdict == YES:
                    return True
                if verdict == UNDECIDED:
                    high -= 1
                    stack[high] = tail
    return False
