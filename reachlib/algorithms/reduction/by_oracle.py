"""TR-B, TR-O and TR-O+: one edge at a time, by asking a reachability index (Tang et al. 2020).

Out-test: u → v is redundant exactly when another successor of u reaches v.
In-test:  u → v is redundant exactly when u reaches another predecessor of v.

The neighbours that are tried are the *candidates*, and one that succeeds is the *witness*. Each
question to the index, the *oracle*, is a *call*. Redundant edges are only marked, so the oracle's
graph never changes.

Calls for u → v: TR-B up to outdeg(u) - 1; TR-O up to u's out-degree in the reduction; TR-O+ up to
min(outdeg(u), indeg(v)) - 1. Space O(nodes + edges) beside the oracle.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from reachlib.algorithms.reduction.halves import RankedHalves
from reachlib.core.adjacency import NONE, Adjacency, Flags, Ints, edges_of, node_count
from reachlib.core.kernel import kernel
from reachlib.core.oracle import Scratch
from reachlib.core.trace import Trace


@kernel
def ask_every_sibling(
    reaches: Callable[..., bool],
    labels: Any,
    scratch: Scratch,
    dag: Adjacency,
    trace: Trace | None = None,
) -> tuple[Flags, int]:
    """TR-B: the out-test, with every other successor as a candidate. Returns marks and calls."""
    is_redundant = np.zeros(len(dag.head), np.bool_)
    calls = 0
    for tail in range(node_count(dag)):
        for edge in edges_of(dag, tail):
            head = dag.head[edge]
            if trace is not None:
                siblings = [dag.head[other] for other in edges_of(dag, tail) if other != edge]
                trace("test", tail=tail, head=head, outgoing=True, candidates=siblings)
            witness = NONE
            for other in edges_of(dag, tail):
                if other == edge:
                    continue
                candidate = dag.head[other]
                answer = reaches(labels, scratch, candidate, head)
                calls += 1
                if trace is not None:
                    trace("call", source=candidate, target=head, answer=answer, calls=calls)
                if answer:
                    witness = candidate
                    break
            is_redundant[edge] = witness != NONE
            if trace is not None:
                trace("verdict", tail=tail, head=head, witness=witness, calls=calls)
    return is_redundant, calls


@kernel
def sweep_halves(
    reaches: Callable[..., bool],
    labels: Any,
    scratch: Scratch,
    halves: RankedHalves,
    turns: Ints,
    as_printed: bool,
    trace: Trace | None = None,
) -> tuple[Flags, int]:
    """Each half in `turns` tests its untested edges, nearest first. Returns marks and calls.

    TR-O gives a turn to each outgoing half, TR-O+ to all halves by rising degree. The order in
    which edges come up is the paper's queue, which need not be stored.

    Survivor list: an edge's candidates are the half's earlier neighbours whose edges were kept.
    Collecting them on the way means that no marked edge is stepped over twice.
    """
    count = len(halves.rank)
    is_tested = np.zeros(len(halves.edge) // 2, np.bool_)
    is_redundant = np.zeros(len(is_tested), np.bool_)
    survivors = np.empty(count, np.int32)
    calls = 0
    for half in turns:
        outgoing = half < count
        node = half if outgoing else half - count
        kept = 0
        if trace is not None:
            trace("turn", half=half, node=node, outgoing=outgoing)
        for slot in edges_of(halves.lists, half):
            edge = halves.edge[slot]
            neighbour = halves.lists.head[slot]
            if not is_tested[edge]:
                tail = node if outgoing else neighbour
                head = neighbour if outgoing else node
                if trace is not None:
                    nearer = survivors[:kept]
                    trace("test", tail=tail, head=head, outgoing=outgoing, candidates=nearer)
                witness = NONE
                for place in range(kept):
                    candidate = survivors[place]
                    if as_printed and not outgoing and halves.rank[candidate] <= halves.rank[head]:
                        # The paper's Algorithm 3 compares with the head where it means the tail.
                        if trace is not None:
                            trace("misprint", tail=tail, head=head, candidate=candidate)
                        continue
                    source = candidate if outgoing else tail
                    target = head if outgoing else candidate
                    answer = reaches(labels, scratch, source, target)
                    calls += 1
                    if trace is not None:
                        trace("call", source=source, target=target, answer=answer, calls=calls)
                    if answer:
                        witness = candidate
                        break
                is_tested[edge] = True
                is_redundant[edge] = witness != NONE
                if trace is not None:
                    trace("verdict", tail=tail, head=head, witness=witness, calls=calls)
            if not is_redundant[edge]:
                survivors[kept] = neighbour
                kept += 1
    return is_redundant, calls


@kernel
def unavoidable_calls(dag: Adjacency, order: Ints) -> int:
    """A lower bound on the calls of TR-B and TR-O, found in linear time.

    An edge that goes down just one level of the longest-path layering has no detour. If k such
    edges leave a node, every pair of them costs a call.
    """
    level = np.zeros(len(order), np.int32)
    for node in order:
        for edge in edges_of(dag, node):
            level[dag.head[edge]] = max(level[dag.head[edge]], level[node] + 1)
    calls = 0
    for node in order:
        surely_kept = 0
        for edge in edges_of(dag, node):
            if level[dag.head[edge]] == level[node] + 1:
                calls += surely_kept
                surely_kept += 1
    return calls
