"""The closure as a bit matrix, by the two passes of Warren 1975. It needs no order of the nodes.

Wherever row i has bit j, row j is added to row i: first for all j below i, then for all j above.
The speed trick is ours: the second pass takes the rows from last to first. Each row that it adds
is then complete, so the bits which that row brings need no turn of their own.

Build O(nodes³ / 64), query O(1), space nodes² bits.
"""

import numpy as np

from reachlib.algorithms.rivals.closure import BitMatrix, check_matrix_fits, reaches
from reachlib.core.adjacency import Adjacency, Words, edges_of, graph_size, node_count, out_degree
from reachlib.core.bits import add_row, bit_for, has_bit, lowest_bit
from reachlib.core.errors import LimitError
from reachlib.core.kernel import inner_kernel, kernel, run
from reachlib.core.oracle import Oracle

MAX_STEPS = 10_000_000_000  # words added to other words


def build(dag: Adjacency) -> Oracle:
    count = node_count(dag)
    check_matrix_fits(count)
    rows = np.zeros((count + 1, (count + 63) // 64), np.uint64)  # the last is working space
    if not run(two_passes, dag, rows, MAX_STEPS // max(1, rows.shape[1]), work=graph_size(dag)):
        raise LimitError(
            f"Warren's passes over these {count:,} nodes take over {MAX_STEPS:,} steps; "
            "use the method closure, which fills the same matrix in topological order."
        )
    return Oracle(BitMatrix(rows[:count]), reaches, entries=2 * rows[:count].size)


@kernel
def two_passes(dag: Adjacency, rows: Words, max_additions: int) -> bool:
    """Fill `rows`. False if that takes more than so many additions of a row."""
    additions = 0
    for node in range(node_count(dag)):
        rows[node, node >> 6] = bit_for(node)
        for edge in edges_of(dag, node):
            rows[node, dag.head[edge] >> 6] |= bit_for(dag.head[edge])
        if out_degree(dag, node) > 0:
            additions += add_rows_below(dag, rows, node)
        if additions > max_additions:
            return False
    for node in range(node_count(dag) - 1, -1, -1):
        if out_degree(dag, node) > 0:
            additions += add_rows_above(dag, rows, node)
        if additions > max_additions:
            return False
    return True


@inner_kernel
def add_rows_below(dag: Adjacency, rows: Words, node: int) -> int:
    """Afterwards the row has all that `node` reaches by way of lower nodes."""
    additions = 0
    other = next_column(rows, node, 0, node)
    while other < node:
        if out_degree(dag, other) > 0:  # a sink has nothing to add
            add_row(rows, node, other)
            additions += 1
        other = next_column(rows, node, other + 1, node)
    return additions


@inner_kernel
def add_rows_above(dag: Adjacency, rows: Words, node: int) -> int:
    """Complete the row. The higher rows are gathered apart, to tell which of them are needless."""
    count = gathered = node_count(dag)
    additions = 0
    other = next_column(rows, node, node + 1, count)
    while other < count:
        if out_degree(dag, other) > 0 and not has_bit(rows, gathered, other):
            add_row(rows, gathered, other)
            additions += 1
        other = next_column(rows, node, other + 1, count)
    if additions > 0:
        add_row(rows, node, gathered)
        rows[gathered] = 0
    return additions


@inner_kernel
def next_column(rows: Words, row: int, first: int, stop: int) -> int:
    """The first bit of the row from column `first` on; `stop` or more if none lies before that."""
    wanted = ~(bit_for(first) - np.uint64(1))
    for place in range(first >> 6, (stop + 63) >> 6):
        if rows[row, place] & wanted != 0:
            return 64 * place + lowest_bit(rows[row, place] & wanted)
        wanted = ~np.uint64(0)
    return stop
