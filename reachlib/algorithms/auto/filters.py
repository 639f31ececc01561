"""Constant-time tests that settle many pairs, stored with the edges in one block a node.

- Yes, if one of the first 64 landmarks lies between u and v, or v is under u in a depth-first tree.
- No, if v comes before u in any of three topological orders.
- No, if v reaches a landmark or sink that u does not, or some landmark or source reaches u but not
  v (Su et al. 2017; Hanauer, Schulz and Trummer 2021).

On a large graph, a search spends its time waiting for memory. So all that it needs of a node lies
together, and a node is named by the *address* of its header, which spares looking that up:

    END | predecessors, nearest last | header | successors, nearest first | END

Blocks follow the topological order, so every edge leads to a higher address.

Time and space are O(nodes + edges).
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.auto.landmarks import find_landmarks, spread_bits
from reachlib.algorithms.auto.layout import Layout
from reachlib.algorithms.rivals.walk import depth_first_walk
from reachlib.core.adjacency import Ints, Words, edges_of, graph_size
from reachlib.core.kernel import inner_kernel, kernel, run

END = -1  # closes the lists on both sides of it
RUNS = 1280  # the finishing order is cut into this many runs, whose nodes share a Bloom bit

# The cells of a header. Each set is two cells of landmarks, then a Bloom filter in four.
OUT_SET = 0  # the landmarks and sinks that the node reaches
IN_SET = 6  # the landmarks and sources that reach it
SET_CELLS = 6
LANDMARK_CELLS = 2
TREES = 12  # for each of two depth-first walks, the first and last finishing number in its subtree
HEADER = 16


class FilteredGraph(NamedTuple):
    address: Ints  # address[v]: where v's header begins
    cell: Ints  # all blocks


def filtered_graph(layout: Layout) -> FilteredGraph:
    place, forward, backward = layout
    work = graph_size(forward)
    places = np.arange(len(place), dtype=np.int32)
    walk = run(depth_first_walk, forward, places, False, work=work)
    mirrored_walk = run(depth_first_walk, forward, places, True, work=work)
    words = np.stack([find_landmarks(layout).masks, *bloom_filters(layout, walk.finish)], axis=2)
    trees = walk.first, walk.finish, mirrored_walk.first, mirrored_walk.finish
    header = np.column_stack([*words.view(np.int32), *trees])
    address = (HEADER + 1) * places + forward.start[:-1] + backward.start[1:] + 1
    cell = np.full((HEADER + 1) * len(place) + 2 * len(forward.head) + 1, END, np.int32)
    run(fill_blocks, layout, header, address, cell, work=work)
    return FilteredGraph(address[place], cell)


def bloom_filters(layout: Layout, finish: Ints) -> list[Words]:
    """Two words a side. Nodes that finish together are reached together, so they share a bit."""
    bit = finish.astype(np.uint64) * RUNS // len(finish) % 128
    is_end = np.diff([layout.forward.start, layout.backward.start]) == 0
    words = [(is_end & (bit // 64 == word)).astype(np.uint64) << bit % 64 for word in range(2)]
    for word in words:
        run(spread_bits, layout, word, work=graph_size(layout.forward))
    return words


@kernel
def fill_blocks(layout: Layout, header: Ints, address: Ints, cell: Ints) -> None:
    _, forward, backward = layout
    for node in range(len(address)):
        for offset in range(HEADER):
            cell[address[node] + offset] = header[node, offset]
        for edge in edges_of(forward, node):
            cell[address[node] + HEADER + edge - forward.start[node]] = address[forward.head[edge]]
        for edge in edges_of(backward, node):
            cell[address[node] + edge - backward.start[node + 1]] = address[backward.head[edge]]


@inner_kernel
def field(cell: Ints, node: int, offset: int) -> int:
    """One cell of a header. An unsigned index spares the test for a negative one."""
    return cell[np.uint64(node) + np.uint64(offset)]


@inner_kernel
def surely_reaches(cell: Ints, source: int, target: int) -> bool:
    """Here and below, | and & stand for `or` and `and`: without branches, fetches overlap."""
    between = 0
    for part in range(LANDMARK_CELLS):
        between |= field(cell, source, OUT_SET + part) & field(cell, target, IN_SET + part)
    is_certain = between != 0
    for tree in range(TREES, HEADER, 2):
        first = field(cell, source, tree)
        last = field(cell, source, tree + 1)
        finish = field(cell, target, tree + 1)
        is_certain |= (first <= finish) & (finish <= last)
    return is_certain


@inner_kernel
def may_reach(cell: Ints, source: int, target: int) -> bool:
    missing = 0
    for part in range(SET_CELLS):
        missing |= field(cell, target, OUT_SET + part) & ~field(cell, source, OUT_SET + part)
        missing |= field(cell, source, IN_SET + part) & ~field(cell, target, IN_SET + part)
    is_possible = missing == 0
    for tree in range(TREES, HEADER, 2):
        is_possible &= field(cell, target, tree + 1) <= field(cell, source, tree + 1)
    return is_possible
