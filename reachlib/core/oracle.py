"""What every index method hands back: its labels, and the kernel that answers from them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from reachlib.core.adjacency import Ints
from reachlib.core.kernel import inner_kernel

LAST_STAMP = 2**31 - 1
BLOCK = 1024  # the most pairs that `reaches_block` is given: its lists stay in the nearest cache


class Scratch(NamedTuple):
    """Working space for queries that search. Each thread has its own."""

    seen: Ints  # seen[v]: the stamp of the latest search that met v, so nothing needs clearing
    stack: Ints
    clock: Ints  # clock[0]: the latest stamp


def new_scratch(count: int) -> Scratch:
    return Scratch(np.zeros(count, np.int32), np.empty(count, np.int32), np.zeros(1, np.int32))


@inner_kernel
def next_stamp(scratch: Scratch) -> int:
    """A stamp that no node carries."""
    if scratch.clock[0] == LAST_STAMP:
        for node in range(len(scratch.seen)):
            scratch.seen[node] = 0
        scratch.clock[0] = 0
    scratch.clock[0] += 1
    return scratch.clock[0]


@dataclass(frozen=True)
class Oracle:
    """An index over the ids of a DAG."""

    labels: Any  # a NamedTuple of arrays and numbers, perhaps nested: all that a query reads
    reaches: Callable[..., bool]  # an inner kernel: (labels, scratch, source, target, trace=None)
    entries: int  # stored integers, counted as the method's paper counts them
    scratch_size: int = 0  # the nodes that a query may search
    notes: list[str] = field(default_factory=list)
    details: dict[str, Any] = field(default_factory=dict)  # plain figures for the race to show
    # Where many pairs at once are quicker than one by one, an inner kernel that fills `answers`:
    # (labels, scratch, sources, targets, answers, spare). It may overwrite the ids, and `spare`,
    # which is room for 3 × BLOCK integers.
    reaches_block: Callable[..., None] | None = None

    @property
    def nbytes(self) -> int:
        return _bytes_in(self.labels)


def _bytes_in(value: Any) -> int:
    if isinstance(value, tuple):
        return sum(_bytes_in(item) for item in value)
    return value.nbytes if isinstance(value, np.ndarray) else 0
