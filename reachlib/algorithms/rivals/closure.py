"""The whole transitive closure, one bit for each pair of nodes.

A node reaches itself and whatever its successors reach, so the rows are filled from the last node
of a topological order to the first, 64 columns at a time.

Build O(nodes × edges / 64), query O(1), space nodes² bits.
"""

from typing import NamedTuple

import numpy as np

from reachlib.core.adjacency import Adjacency, Words, edges_of, graph_size, node_count
from reachlib.core.bits import add_row, bit_for, has_bit
from reachlib.core.errors import LimitError
from reachlib.core.kernel import inner_kernel, kernel, run
from reachlib.core.oracle import Oracle, Scratch
from reachlib.core.order import topological_order
from reachlib.core.trace import Trace

MAX_CLOSURE_NODES = 65_536  # a matrix of 512 MiB


class BitMatrix(NamedTuple):
    rows: Words  # bit v % 64 of rows[u, v // 64]: whether u reaches v


def build(dag: Adjacency) -> Oracle:
    check_matrix_fits(node_count(dag))
    matrix = run(closure_matrix, dag, work=graph_size(dag))
    return Oracle(matrix, reaches, entries=2 * matrix.rows.size)  # in integers of 32 bits


def check_matrix_fits(count: int) -> None:
    if count > MAX_CLOSURE_NODES:
        raise LimitError(
            f"The closure of {count:,} nodes would take {count * count / 8e9:,.1f} GB, "
            f"and the limit is {MAX_CLOSURE_NODES:,} nodes; use auto instead."
        )


@kernel
def closure_matrix(dag: Adjacency, trace: Trace | None = None) -> BitMatrix:
    count = node_count(dag)
    rows = np.zeros((count, (count + 63) // 64), np.uint64)
    for node in topological_order(dag)[::-1]:
        rows[node, node >> 6] = bit_for(node)
        for edge in edges_of(dag, node):
            head = dag.head[edge]
            # If an earlier successor reaches this one, its row has nothing to add.
            if not has_bit(rows, node, head):
                add_row(rows, node, head)
        if trace is not None:
            trace("row", node=node, row=rows[node])
    return BitMatrix(rows)


@inner_kernel
def reaches(
    matrix: BitMatrix, scratch: Scratch, source: int, target: int, trace: Trace | None = None
) -> bool:
    answer = has_bit(matrix.rows, source, target)
    if trace is not None:
        trace("look_up", source=source, target=target, answer=answer)
    return answer
