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
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reachlib.algorithms.reduction.halves import RankedHalves
from reachlib.core.adjacency import Adjacency, Flags, Ints, edges_of, node_count, out_degree
from reachlib.core.kernel import inner_kernel, kernel
from reachlib.core.oracle import Scratch
from reachlib.core.trace import Trace

Reaches = Callable[..., bool]  # any oracle's query kernel


class EdgeLedger(NamedTuple):
    is_tested: Flags  # by edge
    is_redundant: Flags  # by edge: the marks
    candidates: Ints  # those of the current edge, in the order they are tried
    calls: NDArray[np.int64]  # calls[0]: the calls so far


class EdgeTest(NamedTuple):
    edge: int
    tail: int
    head: int
    outgoing: bool  # the out-test, from the tail's half; otherwise the in-test, from the head's
    candidate_count: int


def new_ledger(dag: Adjacency) -> EdgeLedger:
    is_tested, is_redundant = np.zeros((2, len(dag.head)), np.bool_)
    candidates = np.empty(node_count(dag), np.int32)
    return EdgeLedger(is_tested, is_redundant, candidates, np.zeros(1, np.int64))


@inner_kernel
def try_candidates(
    reaches: Reaches,
    labels: Any,
    scratch: Scratch,
    ledger: EdgeLedger,
    test: EdgeTest,
    trace: Trace | None = None,
) -> None:
    """Ask about each candidate until one is a witness, and mark the edge if so."""
    edge, tail, head, outgoing, candidate_count = test
    if trace is not None:
        trace("test", test=test, candidates=ledger.candidates[:candidate_count])
    ledger.is_tested[edge] = True
    for place in range(candidate_count):
        candidate = ledger.candidates[place]
        source = candidate if outgoing else tail
        target = head if outgoing else candidate
        answer = reaches(labels, scratch, source, target)
        ledger.calls[0] += 1
        if trace is not None:
            trace("call", candidate=candidate, source=source, target=target, answer=answer)
        if answer:
            ledger.is_redundant[edge] = True
            break
    if trace is not None:
        trace("verdict", redundant=ledger.is_redundant[edge], calls=ledger.calls[0])


@inner_kernel
def ask_every_sibling(
    reaches: Reaches,
    labels: Any,
    scratch: Scratch,
    ledger: EdgeLedger,
    dag: Adjacency,
    trace: Trace | None = None,
) -> None:
    """TR-B: the out-test, with every other successor as a candidate."""
    for tail in range(node_count(dag)):
        first = dag.start[tail]
        others = out_degree(dag, tail) - 1
        for place in range(others):
            ledger.candidates[place] = dag.head[first + place + 1]
        for edge in edges_of(dag, tail):
            if edge > first:  # the previous head takes this one's place among the candidates
                ledger.candidates[edge - first - 1] = dag.head[edge - 1]
            test = EdgeTest(edge, tail, dag.head[edge], True, others)
            try_candidates(reaches, labels, scratch, ledger, test, trace)


@inner_kernel
def sweep_halves(
    reaches: Reaches,
    labels: Any,
    scratch: Scratch,
    ledger: EdgeLedger,
    halves: RankedHalves,
    turns: Ints,
    as_printed: bool,
    trace: Trace | None = None,
) -> None:
    """Each half in `turns` tests its untested edges, nearest neighbour first.

    TR-O gives a turn to each outgoing half, TR-O+ to all halves by rising degree. The order in
    which edges come up is the paper's queue, which need not be stored.

    Survivor list: an edge's candidates are the half's nearer neighbours whose edges were kept.
    Collecting them on the way means that no marked edge is stepped over twice.
    """
    count = len(halves.rank)
    for half in turns:
        outgoing = half < count
        node = half if outgoing else half - count
        if trace is not None:
            trace("turn", half=half, node=node, outgoing=outgoing)
        kept = 0
        for slot in edges_of(halves.lists, half):
            edge = halves.edge[slot]
            neighbour = halves.lists.head[slot]
            if not ledger.is_tested[edge]:
                tail = node if outgoing else neighbour
                head = neighbour if outgoing else node
                # As printed, the in-test wants predecessors ranked above the head. None is.
                admitted = 0 if as_printed and not outgoing else kept
                if trace is not None:
                    trace("offer", edge=edge, survivors=ledger.candidates[:kept])
                test = EdgeTest(edge, tail, head, outgoing, admitted)
                try_candidates(reaches, labels, scratch, ledger, test, trace)
            if not ledger.is_redundant[edge]:
                ledger.candidates[kept] = neighbour
                kept += 1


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
