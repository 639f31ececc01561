"""The reduction `auto`: whichever way to the marks is forecast to take the fewest steps.

    searches that meet at a cut   few nodes in reach, or short edges: trees, histories, sparse DAGs
    blocks of bit rows            many nodes in reach, in a graph that is not too large
    TR-O+ with the index `auto`   the rest: hubs or long paths in a large graph

The choice rests on counts, never on a clock. A search that passes its forecast by far is dropped
for the next best way, so a wrong forecast costs a constant factor.
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.reduction.by_blocks import COLUMNS, mark_by_blocks
from reachlib.algorithms.reduction.by_meeting import mark_by_meeting
from reachlib.algorithms.reduction.forecast import steps_by_blocks, steps_by_meeting
from reachlib.algorithms.reduction.ranked import RankedDag
from reachlib.core.adjacency import Flags, graph_size, node_count
from reachlib.core.kernel import run

# In steps for each node and each edge:
CHEAP = 2  # ranking the nodes has cost more than this, so a better way would save little
INDEX_STEPS = 80  # building an index and TR-O+'s halves
LIST_ROOM = 8  # and here, in listed ancestors

FEW_NODES = 2 * COLUMNS  # so few blocks cost too little to be worth a forecast
STEPS_PER_CALL = 8
CUTS = 1, 1 / 2, 3 / 4  # as shares of the order
OVERRUN = 2  # a search may take so many times the steps of the next best way
MOST_ROOM = 2_000_000_000  # places in the lists must fit 32 bits


class Forecast(NamedTuple):
    steps: float
    cut: int


def mark_without_index(dag: RankedDag) -> Flags | None:
    """By edge, whether it is redundant; or None if asking an index is likely to be quicker."""
    work = graph_size(dag.forward)
    is_redundant = np.zeros(len(dag.forward.head), np.bool_)
    if node_count(dag.forward) <= FEW_NODES:
        run(mark_by_blocks, dag, COLUMNS, is_redundant, work=work)
        return is_redundant
    by_blocks = run(steps_by_blocks, dag, COLUMNS, work=work)
    by_index = _steps_by_index(dag) if by_blocks > INDEX_STEPS * work else np.inf
    otherwise = min(by_blocks, by_index)
    room = min(LIST_ROOM * work, MOST_ROOM)
    steps, cut = _best_cut(dag, room, otherwise)
    allowed = int(OVERRUN * otherwise)
    if steps < otherwise and run(mark_by_meeting, dag, cut, room, allowed, is_redundant, work=work):
        return is_redundant
    if by_index < by_blocks:
        return None
    run(mark_by_blocks, dag, COLUMNS, is_redundant, work=work)
    return is_redundant


def _best_cut(dag: RankedDag, room: int, enough: float) -> Forecast:
    work = graph_size(dag.forward)
    best = Forecast(enough, 0)
    for share in CUTS:
        if best.steps > CHEAP * work:
            cut = int(share * node_count(dag.forward))
            steps = run(steps_by_meeting, dag, cut, room, best.steps, work=work)
            best = min(best, Forecast(steps, cut))
    return best


def _steps_by_index(dag: RankedDag) -> float:
    """An edge takes about half as many calls as its less crowded end has other edges."""
    out_degree, in_degree = np.diff(dag.forward.start), np.diff(dag.backward.start)
    crowd = np.minimum(np.repeat(out_degree, out_degree), in_degree[dag.forward.head])
    calls = (int(crowd.sum(dtype=np.int64)) - len(crowd)) / 2
    return INDEX_STEPS * graph_size(dag.forward) + STEPS_PER_CALL * calls
