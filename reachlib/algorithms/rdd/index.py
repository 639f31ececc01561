"""The recursion: levels while they pay, then an index over what is left, the residue.

Build O(nodes + edges) a level. Space: four numbers a node a level, two a node for the filter,
and the residue. Query O(levels), plus one question to the residue.
"""

from collections.abc import Callable
from typing import Any, Literal

import numpy as np

from reachlib.algorithms.rdd import query
from reachlib.algorithms.rdd.level import Level, build_level, ids_in_summary
from reachlib.algorithms.rdd.query import END, IN_ANCHOR, NUMBER, OUT_ANCHOR, Decomposition
from reachlib.algorithms.rivals import bfl, closure
from reachlib.core.adjacency import NONE, Adjacency, Ints, graph_size, node_count
from reachlib.core.errors import LimitError, OptionError
from reachlib.core.kernel import kernel, run, runnable
from reachlib.core.oracle import Oracle

MOST_LEVELS = 16
WORTHWHILE_SHARE = 0.9  # a level that keeps more of its nodes than this is the last
MATRIX_NODES = 16_384  # the largest residue that is stored as a bit matrix (32 MiB)
MOST_ROWS = 50_000_000  # a depth that is asked for can need quadratic space

Depth = int | Literal["all"] | None


def build(dag: Adjacency, *, forest: str = "mdfs", depth: Depth = None) -> Oracle:
    """`forest` is "mdfs" or "dfs". `depth` is a number of levels, "all", or None to choose."""
    if forest not in ("mdfs", "dfs"):
        raise OptionError(f"The forest is 'mdfs' or 'dfs', not {forest!r}.")
    if depth not in (None, "all") and not (isinstance(depth, int | np.integer) and depth >= 1):
        raise OptionError(f"The depth is a whole number from 1 up, 'all' or None, not {depth!r}.")
    next_level = runnable(build_level, work=graph_size(dag))
    return decompose(dag, lambda graph: next_level(graph, forest == "mdfs"), depth)


def decompose(dag: Adjacency, next_level: Callable[[Adjacency], Level], depth: Depth) -> Oracle:
    """Make levels with `next_level` until the stopping rule holds, then index the residue."""
    blocks = [np.empty((0, 4), np.int32)]
    sizes = [[node_count(dag), len(dag.head)]]
    graph, row_count = dag, 0
    while node_count(graph) > 0 and not _is_deep_enough(sizes, depth):
        row_count += node_count(graph)
        if depth is not None and row_count > max(MOST_ROWS, node_count(dag)):
            raise LimitError(
                f"After {len(sizes) - 1:,} levels rdd would pass {MOST_ROWS:,} rows; "
                "leave the depth unset to stop when levels no longer pay."
            )
        level = next_level(graph)
        blocks.append(run(level_rows, level, row_count, work=graph_size(dag)))
        graph = level.summary
        sizes.append([node_count(graph), len(graph.head)])
    finish = run(query.finishing_numbers, dag, work=graph_size(dag))
    return _with_residue(finish, np.concatenate(blocks), graph, sizes)


def _is_deep_enough(sizes: list[list[int]], depth: Depth) -> bool:
    levels = len(sizes) - 1
    if depth is not None:
        return levels == depth
    return levels == MOST_LEVELS or (levels > 0 and sizes[-1][0] > WORTHWHILE_SHARE * sizes[-2][0])


@kernel
def level_rows(level: Level, next_first_row: int) -> Ints:
    """Each node's interval, and its anchors as rows of the next level, side by side."""
    count = len(level.out_anchor)
    new_id = ids_in_summary(level.kept, count)
    rows = np.full((count, 4), NONE, np.int32)
    for node in range(count):
        rows[node, NUMBER] = level.intervals.number[node]
        rows[node, END] = level.intervals.end[node]
        if level.out_anchor[node] != NONE:
            rows[node, OUT_ANCHOR] = next_first_row + new_id[level.out_anchor[node]]
        if level.in_anchor[node] != NONE:
            rows[node, IN_ANCHOR] = next_first_row + new_id[level.in_anchor[node]]
    return rows


def _with_residue(finish: Ints, rows: Ints, graph: Adjacency, sizes: list[list[int]]) -> Oracle:
    count, levels = node_count(graph), len(sizes) - 1
    fits_matrix = count <= MATRIX_NODES
    residue = closure.build(graph) if fits_matrix else bfl.build(graph)
    reaches: Any = query.reaches_by_matrix if fits_matrix else query.reaches_by_bfl
    after = f"After {levels} level{'' if levels == 1 else 's'}"
    if count == 0:
        note = f"{after} nothing is left."
    elif fits_matrix:
        note = f"{after} a residue of {count:,} nodes is left, and is stored as a bit matrix."
    else:
        note = f"{after} a residue of {count:,} nodes is left to BFL, so a query may need a search."
    return Oracle(
        Decomposition(finish, rows, residue.labels),
        reaches,
        entries=finish.size + rows.size + residue.entries,
        scratch_size=residue.scratch_size,
        notes=[note],
        details={"levels": sizes, "residue bytes": residue.nbytes},
    )
