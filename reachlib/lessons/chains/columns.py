"""Layouts in which a level is a row and a chain is a column."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from reachlib.core.adjacency import NONE

NEARBY = 6  # how far a column may move in one try
PASSES = 6


def chains_in(below: Mapping[int, int], nodes: Iterable[int]) -> list[list[int]]:
    """The chains from head to tail, in the order of their heads."""
    linked = set(below.values())
    chains = [[node] for node in nodes if node not in linked]
    for chain in chains:
        while chain[-1] in below:
            chain.append(below[chain[-1]])
    return chains


def link_map(below: Iterable[int]) -> dict[int, int]:
    return {upper: int(lower) for upper, lower in enumerate(below) if lower != NONE}


def columns_of(chains: Sequence[Sequence[int]], edges: Iterable[tuple[int, int]]) -> dict[int, int]:
    """Each node's column, with the chains in an order that keeps the edges short."""
    chain_of = {node: number for number, chain in enumerate(chains) for node in chain}
    weight = np.zeros((len(chains), len(chains)))
    for tail, head in edges:
        weight[chain_of[tail], chain_of[head]] += 1
    distance = np.subtract.outer(range(len(chains)), range(len(chains))) ** 2

    def length(order: list[int]) -> float:
        return (weight[order][:, order] * distance).sum()

    best = list(range(len(chains)))
    for _ in range(PASSES):
        before = best
        for place in range(len(best)):
            rest = best[:place] + best[place + 1 :]
            near = range(max(0, place - NEARBY), min(len(best), place + NEARBY + 1))
            best = min([best, *([*rest[:to], best[place], *rest[to:]] for to in near)], key=length)
        if best == before:
            break
    return {node: best.index(number) for node, number in chain_of.items()}
