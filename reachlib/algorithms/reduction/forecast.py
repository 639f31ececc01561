"""What `by_blocks` and `by_meeting` would cost on a graph, judged from a few sample searches.

Costs are in *steps*: a look at one edge, which takes a few nanoseconds.
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.reduction.by_blocks import floor_of
from reachlib.algorithms.reduction.ranked import RankedDag
from reachlib.core.adjacency import NONE, Adjacency, Ints, edges_of, node_count, out_degree
from reachlib.core.kernel import inner_kernel, kernel

STEPS_PER_ROW = 4  # to clear a row of bits, or to add it to another
BLOCKS_PER_SAMPLE = 16
MOST_BLOCKS = 6  # each may search the whole graph
NODES_PER_SAMPLE = 256
FEWEST_SAMPLES = 16  # of nodes


class Probe(NamedTuple):
    met_by: Ints  # met_by[v]: the root of the latest search that met v
    queue: Ints


@kernel
def new_probe(count: int) -> Probe:
    return Probe(np.full(count, NONE, np.int32), np.empty(count, np.int32))


@inner_kernel
def explore(graph: Adjacency, probe: Probe, roots: range, low: int, high: int) -> tuple[int, int]:
    """Search among the nodes from `low` up to `high`. Returns the nodes met, and their edges."""
    queued = 0
    for root in roots:
        probe.met_by[root] = roots.start
        probe.queue[queued] = root
        queued += 1
    taken = 0
    edges = 0
    while taken < queued:
        edges += int(out_degree(graph, probe.queue[taken]))
        for slot in edges_of(graph, probe.queue[taken]):
            node = graph.head[slot]
            if low <= node < high and probe.met_by[node] != roots.start:
                probe.met_by[node] = roots.start
                probe.queue[queued] = node
                queued += 1
        taken += 1
    return queued, edges


@kernel
def steps_by_blocks(dag: RankedDag, columns: int) -> float:
    """A block costs a row for each of its ancestors down to its floor, and one for each edge."""
    count = node_count(dag.forward)
    probe = new_probe(count)
    samples = min(count // (columns * BLOCKS_PER_SAMPLE) + 1, MOST_BLOCKS)
    width = min(columns, count)
    steps = 0
    for sample in range(samples):
        first = (count - width) * (2 * sample + 1) // (2 * samples)
        floor = floor_of(dag, first, first + width)
        nodes, edges = explore(dag.backward, probe, range(first, first + width), floor, first)
        steps += STEPS_PER_ROW * (nodes + edges)
    return steps / samples * count / max(width, 1)


@kernel
def steps_by_meeting(dag: RankedDag, cut: int, room: int, enough: float) -> float:
    """Infinite, as soon as it is clear that the steps pass `enough` or the lists their `room`."""
    forward, backward = dag.forward, dag.backward
    count = node_count(forward)
    probe = new_probe(count)
    samples = min(count, FEWEST_SAMPLES + count // NODES_PER_SAMPLE)
    steps = 0.0
    listed = 0.0
    for sample in range(samples):
        node = count * (2 * sample + 1) // (2 * samples)
        roots = range(node, node + 1)
        if node >= cut:
            nodes, _ = explore(backward, probe, roots, cut, count)
            listed += (nodes - 1) * count / samples
            steps += nodes * int(out_degree(backward, node)) * count / samples
        elif out_degree(forward, node) > 1:
            last = int(forward.head[forward.start[node + 1] - 1])
            _, edges = explore(forward, probe, roots, node, min(cut, last))
            steps += edges * count / samples
        if steps > enough or listed > room:
            return np.inf
    return steps
