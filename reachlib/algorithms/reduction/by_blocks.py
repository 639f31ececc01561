"""GK (Goralčíková and Koubek 1979): what each node reaches, as a row of bits.

A node takes its successors by rising rank and adds up their rows. A successor whose bit is set
already marks a redundant edge. The whole matrix has n² bits, so it is made for one *block* of
target columns at a time, and only for the nodes that reach the block and lie after its *floor*,
the first tail of an edge into it.

With n nodes, m edges and r edges in the reduction: time O(nm / 2048 + nr / 64), space O(n + m).
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.reduction.ranked import RankedDag
from reachlib.core.adjacency import NONE, Flags, Ints, Words, edges_of, node_count, out_degree
from reachlib.core.bits import add_row, bit_for, has_bit, lowest_bit
from reachlib.core.kernel import inner_kernel, kernel

COLUMNS = 2048  # of a block: a row is four cache lines


class BlockRows(NamedTuple):
    rows: Words  # in the order of their making; only the pages that get written take up memory
    owner: Ints  # owner[i]: the node whose row is rows[i]
    row_of: Ints  # the converse, or NONE
    pending: Words  # a bit for each node that needs a row; counted from the block's last node down


@kernel
def mark_by_blocks(dag: RankedDag, columns: int, is_redundant: Flags) -> None:
    count = node_count(dag.forward)
    block = BlockRows(
        np.empty((count, (min(columns, count) + 63) // 64), np.uint64),
        np.empty(count, np.int32),
        np.full(count, NONE, np.int32),
        np.zeros(count // 64 + 1, np.uint64),
    )
    for first in range(0, count, columns):
        mark_block(dag, block, first, min(first + columns, count), is_redundant)


@inner_kernel
def mark_block(dag: RankedDag, block: BlockRows, first: int, stop: int, marks: Flags) -> None:
    """Decide the edges into the nodes from `first` up to `stop`."""
    floor = floor_of(dag, first, stop)
    last = stop - 1
    for behind in range(stop - first):
        block.pending[behind >> 6] |= bit_for(behind)
    made = 0
    for word in range((last - floor) // 64 + 1):
        while block.pending[word] != 0:
            behind = 64 * word + lowest_bit(block.pending[word])
            block.pending[word] ^= bit_for(behind)
            node = last - behind
            block.owner[made] = node
            block.row_of[node] = made
            made += 1
            fill_row(dag, block, node, first, stop, marks)
            for slot in edges_of(dag.backward, node):
                tail = dag.backward.head[slot]
                if floor <= tail < first:
                    block.pending[(last - tail) >> 6] |= bit_for(last - tail)
    for row in range(made):
        block.row_of[block.owner[row]] = NONE


@inner_kernel
def floor_of(dag: RankedDag, first: int, stop: int) -> int:
    floor = first
    for node in range(first, stop):
        if out_degree(dag.backward, node) > 0:
            floor = min(floor, int(dag.backward.head[dag.backward.start[node]]))
    return floor


@inner_kernel
def fill_row(
    dag: RankedDag, block: BlockRows, node: int, first: int, stop: int, marks: Flags
) -> None:
    row = block.row_of[node]
    block.rows[row] = 0
    for slot in edges_of(dag.forward, node):
        head = dag.forward.head[slot]
        if head >= stop:
            break
        if head >= first and has_bit(block.rows, row, head - first):
            marks[dag.forward_edge[slot]] = True
        elif block.row_of[head] != NONE and not marks[dag.forward_edge[slot]]:
            add_row(block.rows, row, block.row_of[head])
    if node >= first:
        block.rows[row, (node - first) >> 6] |= bit_for(node - first)
