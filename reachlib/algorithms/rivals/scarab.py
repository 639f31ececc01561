"""SCARAB: a reachability backbone with a local search (Jin, Ruan, Dey and Yu 2012).

The *backbone* is a set of nodes that meets every path of two edges: the paper's one-sided backbone,
with a locality of 2. A local search from each node finds its *gates*, the first backbone nodes in
each direction. u reaches v if an edge joins them, or if a gate after u reaches a gate before v.
GRAIL answers that, on the smaller graph in which each backbone node leads to its gates.

Nodes are considered in the order of the paper's FastCover. The test that admits one is ours.

Build O(nodes × degree³), query one GRAIL query for each pair of gates, space O(nodes × degree³).
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.rivals import dominance, grail
from reachlib.algorithms.rivals.tree_cover.index import first_at_least
from reachlib.core.adjacency import (
    NONE,
    Adjacency,
    Flags,
    Ints,
    edges_of,
    graph_size,
    node_count,
    reverse,
)
from reachlib.core.errors import LimitError
from reachlib.core.kernel import inner_kernel, kernel, run
from reachlib.core.options import whole_number
from reachlib.core.oracle import Oracle, Scratch

MAX_STEPS = 200_000_000  # edges that the local searches follow, in each direction


class BackboneLabels(NamedTuple):
    exits: Adjacency  # the gates after each node, by their names in the backbone; or its own name
    entries: Adjacency  # likewise, the gates before it
    local: Adjacency  # the edges with neither end in the backbone, ascending
    backbone: dominance.Drawing


def build(dag: Adjacency, *, max_steps: int = MAX_STEPS) -> Oracle:
    max_steps = whole_number("max_steps", max_steps)
    count, work = node_count(dag), graph_size(dag)
    backward = run(reverse, dag, work=work)
    dag = run(reverse, backward, work=work)  # now with its successors ascending
    weight = np.diff(dag.start).astype(np.int64) * np.diff(backward.start)
    order = np.argsort(-weight, kind="stable").astype(np.int32)
    is_member = run(choose_backbone, dag, backward, order, work=work)
    members, everyone = np.flatnonzero(is_member).astype(np.int32), np.arange(count, dtype=np.int32)
    name = np.where(is_member, np.cumsum(is_member) - 1, NONE).astype(np.int32)

    def gates(graph: Adjacency, nodes: Ints, go_beyond: bool) -> Adjacency:
        # Only the pages that get written take up memory.
        store = np.empty(min(max_steps + count, len(nodes) * len(members)), np.int32)
        found = Adjacency(np.zeros(len(nodes) + 1, np.int32), store)
        if not run(find_gates, graph, name, nodes, go_beyond, found, max_steps, work=work):
            raise LimitError(
                f"The local searches around a backbone of {len(members):,} nodes take over "
                f"{max_steps:,} steps; use the method auto, or raise max_steps."
            )
        return Adjacency(found.start, store[: found.start[-1]].copy())

    backbone = gates(dag, members, True)
    exits, entries = gates(dag, everyone, False), gates(backward, everyone, False)
    kept = np.flatnonzero(~(np.repeat(is_member, np.diff(dag.start)) | is_member[dag.head]))
    local = Adjacency(np.searchsorted(kept, dag.start).astype(np.int32), dag.head[kept])
    inner = grail.build(backbone)
    return Oracle(
        BackboneLabels(exits, entries, local, inner.labels),
        reaches,
        inner.entries + len(backbone.head) + len(exits.head) + len(entries.head),
        inner.scratch_size,
        details={"backbone nodes": len(members), "backbone edges": len(backbone.head)},
    )


@kernel
def choose_backbone(dag: Adjacency, backward: Adjacency, order: Ints) -> Flags:
    """A node joins if it is the middle of a path of two edges that the backbone still misses."""
    is_member = np.zeros(len(order), np.bool_)
    for node in order:
        is_member[node] = leaves(dag, is_member, node) and leaves(backward, is_member, node)
    return is_member


@inner_kernel
def leaves(graph: Adjacency, is_member: Flags, node: int) -> bool:
    """Whether an edge leads from `node` to a node outside the backbone."""
    edge = graph.start[node]
    while edge < graph.start[node + 1] and is_member[graph.head[edge]]:
        edge += 1
    return edge < graph.start[node + 1]


@kernel
def find_gates(
    graph: Adjacency, name: Ints, nodes: Ints, go_beyond: bool, gates: Adjacency, steps_left: int
) -> bool:
    """Search from each of `nodes` as far as the backbone. False if the steps run out.

    A backbone node is its own gate, unless the search is to `go_beyond` it.
    """
    met_by = np.full(len(name), NONE, np.int32)
    stack = np.empty(len(name), np.int32)
    listed = 0
    for place in range(len(nodes)):
        stack[0] = nodes[place]
        depth = 1
        while depth > 0:
            depth -= 1
            node = stack[depth]
            if name[node] != NONE and not (go_beyond and node == nodes[place]):
                gates.head[listed] = name[node]
                listed += 1
                continue
            steps_left -= int(graph.start[node + 1] - graph.start[node])
            if steps_left < 0:
                return False
            for edge in edges_of(graph, node):
                if met_by[graph.head[edge]] != place:
                    met_by[graph.head[edge]] = place
                    stack[depth] = graph.head[edge]
                    depth += 1
        gates.start[place + 1] = listed
    return True


@inner_kernel
def reaches(labels: BackboneLabels, scratch: Scratch, source: int, target: int) -> bool:
    stop = labels.local.start[source + 1]
    slot = first_at_least(labels.local.head, labels.local.start[source], stop, target)
    if source == target or (slot < stop and labels.local.head[slot] == target):
        return True
    for way_on in edges_of(labels.exits, source):
        for way_off in edges_of(labels.entries, target):
            first = labels.exits.head[way_on]
            if dominance.reaches(labels.backbone, scratch, first, labels.entries.head[way_off]):
                return True
    return False
