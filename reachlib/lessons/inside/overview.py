"""A whole index at a glance, as plain data whose size does not grow with the graph."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reachlib.lessons.kit.script import Pair

Numbers = NDArray[Any]

MOST_COLUMNS = 60
EXACT_UP_TO = 16  # larger amounts are counted in ranges that double
MOST_NAMED = 8
ICICLE_ROWS = 14  # few enough to write names in
ICICLE_SLOTS = 200  # a subtree narrower than one of these is drawn with its neighbours


@dataclass(frozen=True)
class Columns:
    title: str
    across: str
    up: str
    values: dict[str, float]


class Block(NamedTuple):
    """A subtree in an icicle plot, or a run of subtrees that are too small to tell apart."""

    start: int
    end: int
    row: int
    nodes: int
    pair: Pair | None  # a subtree's top, and its last node


@dataclass(frozen=True)
class Icicle:
    title: str
    blocks: list[Block]
    stride: int  # each row is this much deeper than the one above
    size: int


class Thing(NamedTuple):
    name: str
    about: str
    pair: Pair  # a query that uses it


@dataclass(frozen=True)
class Overview:
    meaning: str
    charts: list[Columns | Icicle]
    heading: str = ""
    things: list[Thing] = field(default_factory=list)


def spread(title: str, amounts: Numbers, across: str, up: str = "nodes") -> Columns:
    """How often each amount occurs."""
    most = int(amounts.max(initial=0))
    least = int(amounts.min(initial=most))
    if most <= EXACT_UP_TO:
        bounds = [*range(least, most + 2)]
    else:
        bounds = [0, *(2**power for power in range(most.bit_length() + 1))][least.bit_length() :]
    counts = np.histogram(amounts, bounds)[0].tolist()
    ranges = map(_range, bounds, bounds[1:])
    return Columns(title, across, up, dict(zip(ranges, counts, strict=True)))


def profile(title: str, widths: Numbers, across: str = "level") -> Columns:
    """A column for each level; of many levels, one for the widest of each run."""
    run = -(-len(widths) // MOST_COLUMNS)
    firsts = range(0, len(widths), run)
    values = {
        _range(at, min(at + run, len(widths))): float(widths[at : at + run].max()) for at in firsts
    }
    return Columns(title, across, "nodes" if run == 1 else "nodes on the widest", values)


def _range(first: int, end: int) -> str:
    return f"{first:,}" if end == first + 1 else f"{first:,}–{end - 1:,}"


def largest(amounts: Numbers, most: int = MOST_NAMED) -> list[int]:
    """The places of the largest amounts above 0, the largest first."""
    order = np.argsort(-amounts.astype(np.int64), kind="stable")[:most]
    return [place for place in order.tolist() if amounts[place] > 0]


def bits_set(words: Numbers) -> Numbers:
    """For each row of words, how many bits are set."""
    in_byte = np.array([byte.bit_count() for byte in range(256)], np.uint8)
    return in_byte[np.ascontiguousarray(words).view(np.uint8)].sum(axis=1, dtype=np.int64)


def share(part: float, whole: float) -> str:
    percent = 100 * part / max(whole, 1)
    if 0 < percent < 1:
        return "under 1%"
    return "over 99%" if 99 < percent < 100 else f"{percent:.0f}%"


def depths(end_at: Numbers) -> Numbers:
    """By preorder number: the intervals that have opened before it, less those that have closed."""
    count = len(end_at)
    return np.arange(count) - np.cumsum(np.bincount(end_at, minlength=count + 1))[:count]


def icicle(title: str, end_at: Numbers, node_at: Numbers) -> Icicle:
    """A forest, from each preorder number's node and the end of its interval; large trees first."""
    count, depth = len(end_at), depths(end_at)
    roots = np.flatnonzero(depth == 0)
    tree_sizes = end_at[roots] - roots
    order = np.argsort(-np.repeat(tree_sizes, tree_sizes), kind="stable")
    depth, node_at, end_at = depth[order], node_at[order], end_at[order] - order + np.arange(count)
    stride = int(depth.max()) // ICICLE_ROWS + 1
    slot = max(1, count // ICICLE_SLOTS)
    blocks = []
    for row, level in enumerate(range(0, int(depth.max()) + 1, stride)):
        starts = np.flatnonzero(depth == level)
        is_wide = end_at[starts] - starts >= slot
        for start in starts[is_wide].tolist():
            end = int(end_at[start])
            pair = int(node_at[start]), int(node_at[end - 1])
            blocks.append(Block(start, end, row, end - start, pair))
        small = starts[~is_wide]
        for run in np.split(small, np.flatnonzero(np.diff(small // slot)) + 1):
            if len(run):
                nodes = int((end_at[run] - run).sum())
                blocks.append(Block(int(run[0]), int(end_at[run[-1]]), row, nodes, None))
    return Icicle(title, blocks, stride, count)
