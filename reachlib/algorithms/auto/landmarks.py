"""Landmarks: the nodes that many paths are likely to pass through, best first.

The first 64 share one machine word a node and side, so that one AND asks all of them "do you lie
between u and v?", and two passes over the edges stand in for 128 searches.

Time and space are O(nodes + edges).
"""

import math
from typing import NamedTuple

import numpy as np

from reachlib.algorithms.auto.layout import Layout
from reachlib.core.adjacency import Ints, Words, edges_of, graph_size
from reachlib.core.kernel import kernel, run

MASK_BITS = 64

# The two sides of a node: what it reaches, and what reaches it.
OUT = 0
IN = 1


class Landmarks(NamedTuple):
    ranking: Ints  # ranking[r]: the place of the landmark of rank r
    masks: Words  # bit r of masks[OUT, p]: p reaches ranking[r]; of masks[IN, p]: the converse


def find_landmarks(layout: Layout) -> Landmarks:
    ranking = rank_nodes(layout)
    masks = np.zeros((2, len(ranking)), np.uint64)
    first = ranking[:MASK_BITS]
    masks[:, first] = np.uint64(1) << np.arange(len(first), dtype=np.uint64)
    run(spread_bits, layout, masks, work=graph_size(layout.forward))
    return Landmarks(ranking, masks)


def rank_nodes(layout: Layout) -> Ints:
    """By (in-degree + 1) × (out-degree + 1), as in Yano et al. 2013, on a scale of quarter octaves.

    Ties are spread evenly over the places. Taken in turn, the nodes of a path would give labels
    of linear length; spread, they halve it again and again.
    """
    paths = (np.diff(layout.forward.start) + 1).astype(np.float32)
    paths *= np.diff(layout.backward.start) + 1
    grade = (255 - 4 * np.log2(paths)).astype(np.uint8)  # one byte, so the sort is a radix sort
    spread = golden_steps(len(grade))
    return spread.take(np.argsort(grade.take(spread), kind="stable"))


def golden_steps(count: int) -> Ints:
    """Each of 0 .. count-1 once, in strides of the golden ratio: every prefix is evenly spread."""
    stride = int(count * (math.sqrt(5) - 1) / 2)
    while math.gcd(stride, count) > 1:
        stride += 1
    return (np.arange(1, count + 1) * stride % max(count, 1)).astype(np.int32)


@kernel
def spread_bits(layout: Layout, bits: Words) -> None:
    """Give each node the OUT bits of all that it reaches, and the IN bits of all that reach it."""
    count = len(layout.place)
    for early in range(count):
        for edge in edges_of(layout.backward, early):
            bits[IN, early] |= bits[IN, layout.backward.head[edge]]
        late = count - 1 - early
        for edge in edges_of(layout.forward, late):
            bits[OUT, late] |= bits[OUT, layout.forward.head[edge]]
