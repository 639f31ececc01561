"""Landmarks: the nodes that many paths are likely to pass through, best first.

The first 64 share one machine word a node and side, so that one AND asks all of them "do you lie
between u and v?", and two passes over the edges stand in for 128 searches.

Time and space are O(nodes + edges).
"""

import math
from typing import NamedTuple

import numpy as np

from reachlib.algorithms.baselines.closure import bit_for
from reachlib.core.adjacency import Adjacency, Ints, Words, edges_of, graph_size, reverse
from reachlib.core.kernel import kernel, run
from reachlib.core.order import topological_order

MASK_BITS = 64

# The two sides of a node: what it reaches, and what reaches it.
OUT = 0
IN = 1


class Survey(NamedTuple):
    """What both the labels and the filters are built from."""

    dag: Adjacency
    reversed_dag: Adjacency
    order: Ints  # a topological order
    ranking: Ints  # ranking[r]: the landmark of rank r
    masks: Words  # bit r of masks[OUT, v]: v reaches ranking[r]; of masks[IN, v]: the converse


def survey_of(dag: Adjacency) -> Survey:
    work = graph_size(dag)
    reversed_dag = run(reverse, dag, work=work)
    order = run(topological_order, dag, work=work)
    ranking = rank_landmarks(dag, reversed_dag, order)
    masks = run(landmark_masks, dag, order, ranking[:MASK_BITS], work=work)
    return Survey(dag, reversed_dag, order, ranking, masks)


def rank_landmarks(dag: Adjacency, reversed_dag: Adjacency, order: Ints) -> Ints:
    """By (in-degree + 1) × (out-degree + 1), as in Yano et al. 2013, on a scale of quarter octaves.

    Ties are spread evenly over the topological order. Taken in turn, the nodes of a path would
    give labels of linear length; spread, they halve it again and again.
    """
    paths = (np.diff(dag.start) + 1.0) * (np.diff(reversed_dag.start) + 1.0)
    grade = (255 - 4 * np.log2(paths)).astype(np.uint8)  # one byte, so the sort is a radix sort
    spread = order[golden_steps(len(order))]
    return spread[np.argsort(grade[spread], kind="stable")]


def golden_steps(count: int) -> np.ndarray:
    """Each of 0 .. count-1 once, in strides of the golden ratio: every prefix is evenly spread."""
    stride = int(count * (math.sqrt(5) - 1) / 2)
    while math.gcd(stride, count) > 1:
        stride += 1
    return np.arange(1, count + 1) * stride % max(count, 1)


@kernel
def landmark_masks(dag: Adjacency, order: Ints, landmarks: Ints) -> Words:
    masks = np.zeros((2, len(order)), np.uint64)
    for rank in range(len(landmarks)):
        masks[OUT, landmarks[rank]] = bit_for(rank)
        masks[IN, landmarks[rank]] = bit_for(rank)
    for place in range(len(order)):
        early = order[place]
        for edge in edges_of(dag, early):
            masks[IN, dag.head[edge]] |= masks[IN, early]
        late = order[len(order) - 1 - place]
        for edge in edges_of(dag, late):
            masks[OUT, late] |= masks[OUT, dag.head[edge]]
    return masks
