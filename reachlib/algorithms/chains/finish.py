"""The finishing step: from any chain cover to a minimum one, with an antichain as proof.

This is bipartite matching on "u reaches v" (Fulkerson 1956), without ever storing that relation.
Every tail *asks* for a node below it. If that node has a link in, its chain parent must ask for
another in turn; if it is a head, the links are handed on and two chains become one.

A round costs O(nodes + edges). From k chains there are at most k - width + 1 rounds.
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.chains.links import Links, link
from reachlib.core.adjacency import NONE, Adjacency, Flags, Ints, edges_of, graph_size, node_count
from reachlib.core.kernel import inner_kernel, kernel
from reachlib.core.trace import Trace

NODE, ASKER, ROOT = 0, 1, 2  # a row of the queue: whose edges to scan, for whom, and for which tail
SEEN, QUEUED, MET_BY = 0, 1, 2  # a row of marks; kept together, as one cache miss fetches them all


class RoundSpace(NamedTuple):
    queue: Ints
    marks: Ints  # marks[v]: the last rounds that saw and that queued v, and the asker that met v
    clock: Ints  # clock[0]: the number of this round, so that marks never need clearing


@kernel
def round_space(count: int) -> RoundSpace:
    queue = np.empty((count, 3), np.int32)
    return RoundSpace(queue, np.zeros((count, 3), np.int32), np.zeros(1, np.int32))


@kernel
def finish(dag: Adjacency, links: Links, trace: Trace | None = None) -> Flags:
    """Make the cover minimum, in place. Returns an antichain with one node on each chain."""
    space = round_space(node_count(dag))
    nodes = np.arange(node_count(dag), dtype=np.int32)
    gained = 1
    while gained > 0:
        gained, _ = search_round(dag, links, nodes, space, graph_size(dag), trace)
    return unseen_askers(links, space, trace)


@inner_kernel
def search_round(
    dag: Adjacency,
    links: Links,
    nodes: Ints,
    space: RoundSpace,
    budget: int,
    trace: Trace | None = None,
) -> tuple[int, int]:
    """One search from all tails among `nodes`. Returns the chains saved and the edges scanned."""
    space.clock[0] += 1
    queued = 0
    for node in nodes:
        if links.below[node] == NONE:
            queued = enqueue(space, queued, node, node, node)
    if trace is not None:
        trace("round", number=space.clock[0], tails=space.queue[:queued, NODE])
    gained = 0
    scanned = 0
    taken = 0
    while taken < queued and scanned <= budget:
        node = space.queue[taken, NODE]
        asker = space.queue[taken, ASKER]
        root = space.queue[taken, ROOT]
        taken += 1
        if links.below[root] != NONE:  # this tail has been served
            continue
        for edge in edges_of(dag, node):
            child = dag.head[edge]
            scanned += 1
            if space.marks[child, SEEN] == space.clock[0]:
                continue
            space.marks[child, SEEN] = space.clock[0]
            space.marks[child, MET_BY] = asker
            rival = links.above[child]
            if trace is not None:
                trace("seen", node=child, parent=node, asker=asker, root=root, rival=rival)
            if rival == NONE:
                hand_on(links, space, child, trace)
                gained += 1
                break
            queued = enqueue(space, queued, rival, rival, root)  # the rival asks too
            queued = enqueue(space, queued, child, asker, root)  # the asker walks on
    return gained, scanned


@inner_kernel
def enqueue(space: RoundSpace, queued: int, node: int, asker: int, root: int) -> int:
    """Queue a node, unless this round already has. Returns the new length of the queue."""
    if space.marks[node, QUEUED] == space.clock[0]:
        return queued
    space.marks[node, QUEUED] = space.clock[0]
    space.queue[queued, NODE] = node
    space.queue[queued, ASKER] = asker
    space.queue[queued, ROOT] = root
    return queued + 1


@inner_kernel
def hand_on(links: Links, space: RoundSpace, node: int, trace: Trace | None = None) -> None:
    """Give a head to its asker, what that asker gives up to the one before, and so to the root."""
    while node != NONE:
        asker = space.marks[node, MET_BY]
        released = links.below[asker]
        link(links, asker, node)
        if trace is not None:
            trace("hand_on", asker=asker, node=node, released=released)
        node = released


@kernel
def unseen_askers(links: Links, space: RoundSpace, trace: Trace | None = None) -> Flags:
    """The last round saw everything below an asker, so no asker reaches one that it did not see."""
    is_seen = space.marks[:, SEEN] == space.clock[0]
    in_antichain = np.empty(len(is_seen), np.bool_)
    for node in range(len(is_seen)):
        is_asker = links.below[node] == NONE or is_seen[links.below[node]]
        in_antichain[node] = is_asker and not is_seen[node]
    if trace is not None:
        trace("antichain", members=np.flatnonzero(in_antichain), below=links.below)
    return in_antichain


@kernel
def is_antichain(dag: Adjacency, is_member: Flags) -> bool:
    """Check the proof: a search from the members' children must meet no member."""
    is_seen = is_member.copy()
    stack = np.empty(node_count(dag), np.int32)
    for member in np.flatnonzero(is_member):
        stack[0] = member
        depth = 1
        while depth > 0:
            depth -= 1
            for edge in edges_of(dag, stack[depth]):
                child = dag.head[edge]
                if is_member[child]:
                    return False
                if not is_seen[child]:
                    is_seen[child] = True
                    stack[depth] = child
                    depth += 1
    return True
