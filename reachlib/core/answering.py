"""The loops that put pairs of ids to an oracle. Each takes the oracle's kernel first."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reachlib.core.adjacency import NONE, Flags, Ints
from reachlib.core.kernel import inner_kernel, kernel
from reachlib.core.oracle import BLOCK, Scratch


@inner_kernel
def answer_one(reaches: Callable[..., bool], cell: Any, source: int, target: int) -> bool:
    """`cell[0]` holds the labels, the scratch space and the components. The ids must be valid."""
    labels, scratch, component = cell[0]
    return reaches(labels, scratch, dag_id(component, source), dag_id(component, target))


@inner_kernel
def dag_id(component: Ints, node: int) -> int:
    """A graph without cycles keeps its ids, and has an empty `component`."""
    return component[node] if len(component) > 0 else node


@kernel
def answer_pairs(
    reaches: Callable[..., bool],
    labels: Any,
    scratch: Scratch,
    component: Ints,
    count: int,
    sources: Ints,
    targets: Ints,
    answers: Flags,
) -> int:
    """Fill `answers`. Returns the first pair with an id outside 0 .. count-1, or NONE."""
    for pair in range(len(answers)):
        source = sources[pair]
        target = targets[pair]
        if not (0 <= source < count and 0 <= target < count):
            return pair
        source = dag_id(component, source)
        target = dag_id(component, target)
        answers[pair] = reaches(labels, scratch, source, target)
    return NONE


@kernel
def answer_blocks(
    reaches_block: Callable[..., None],
    labels: Any,
    scratch: Scratch,
    component: Ints,
    count: int,
    sources: Ints,
    targets: Ints,
    answers: Flags,
) -> int:
    """As `answer_pairs`, a block at a time. Unsigned ids spare each fetch a test for negatives."""
    tails = np.empty(BLOCK, np.uint32)
    heads = np.empty(BLOCK, np.uint32)
    spare = np.empty(3 * BLOCK, np.uint32)
    for first in range(0, len(answers), BLOCK):
        stop = min(first + BLOCK, len(answers))
        is_valid = copy_ids(sources[first:stop], component, count, tails)
        if not (is_valid and copy_ids(targets[first:stop], component, count, heads)):
            for pair in range(first, stop):
                if not (0 <= sources[pair] < count and 0 <= targets[pair] < count):
                    return pair
        reaches_block(labels, scratch, tails, heads, answers[first:stop], spare)
    return NONE


@inner_kernel
def copy_ids(ids: Ints, component: Ints, count: int, dag_ids: NDArray[np.uint32]) -> bool:
    """Whether all are valid, and if so their ids in the DAG. Unsigned, a negative id is huge."""
    highest = np.uint64(0)
    for place in range(len(ids)):
        highest = max(highest, np.uint64(ids[place]))
        dag_ids[place] = np.uint32(ids[place])
    if highest >= np.uint64(count):
        return False
    if len(component) > 0:
        for place in range(len(ids)):
            dag_ids[place] = component[dag_ids[place]]
    return True
