"""The chapter on how much of the closure chains can explain, and the contour that they leave."""

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, combinations, pairwise, product

import numpy as np

from reachlib.algorithms.chains.covers import levels_of, minimum_cover
from reachlib.algorithms.path_hop.contour import contour
from reachlib.core.adjacency import NONE, Adjacency
from reachlib.core.trace import Event, Trace
from reachlib.lessons.kit.panels import Chips, Matrix
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Pair, Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.path_hop.closure import CELL_LEGEND
from reachlib.lessons.path_hop.recording import Recording, batches, paint

FIGURE_1 = "path-hop-fig1"
FIGURE_1_CHAINS = ["123", "456", "78"]  # as the paper draws them; two chains would do

CHAIN_CODE = {
    "chain": "split the nodes into chains",
    "own": "a node reaches the rest of its own chain",
    "first": "for each node u and each other chain:",
    "corner": "  store (u, the first node u reaches there),",
    "unless": "  unless the node after u reaches it too",
    "contour": "the stored pairs are the contour",
}
CHAIN_LEGEND = {"edge:chosen": "chain", "edge:implied": "chain, by a longer path"}


class Contour:
    """The chains of a graph and the trace of finding their contour."""

    def __init__(self, run: Recording) -> None:
        self.run = run
        self.chains = self._chains()
        start = np.array([0, *accumulate(map(len, self.chains))], np.int32)
        self.order = [node for chain in self.chains for node in chain]
        self.trace = Trace()
        chains = Adjacency(start, np.array(self.order, np.int32))
        self.corners = contour(run.subject.dag, chains, self.trace)

    def _chains(self) -> list[list[int]]:
        subject = self.run.subject
        if subject.sample == FIGURE_1:
            return [[subject.id_of(name) for name in chain] for chain in FIGURE_1_CHAINS]
        links, _ = minimum_cover(subject.dag, levels_of(subject.dag))
        chains = [[node] for node in subject.nodes if links.above[node] == NONE]
        for chain in chains:
            while links.below[chain[-1]] != NONE:
                chain.append(int(links.below[chain[-1]]))
        return chains

    @cached_property
    def chain_of(self) -> dict[int, list[int]]:
        return {node: chain for chain in self.chains for node in chain}

    def around(self, corner: Event) -> tuple[list[int], list[int]]:
        """The nodes up to a corner's tail on its chain, and those from its head onwards."""
        upper, lower = self.chain_of[corner.tail], self.chain_of[corner.head]
        return upper[: upper.index(corner.tail) + 1], lower[lower.index(corner.head) :]

    def draw_chains(self, picture: Picture) -> None:
        for chain in self.chains:
            for link in pairwise(chain):
                picture.edge(*link, "chosen" if link in self.run.subject.edges else "implied")


def write_chains(script: Script, run: Recording, cover: Contour) -> None:
    picture = run.plain_picture(CHAIN_LEGEND)
    matrix = run.matrix("The closure, chain by chain", order=cover.order)
    matrix.legend = CELL_LEGEND
    chains, stored = Chips("Chains"), Chips("Contour", "no pairs yet")
    script.chapter("Contour", CHAIN_CODE)
    script.show(picture, matrix, side=[chains, stored])
    cover.draw_chains(picture)
    for chain in cover.chains:
        chains.chip(str(chain[0]), run.subject.path(chain), "chosen")
    these = "The paper draws these" if run.subject.sample == FIGURE_1 else "This graph needs"
    script.step(
        "First the rival that Path-Hop set out to beat. The 3-Hop index splits the nodes into "
        f"chains: lists in which each node reaches the next. {these} "
        f"{counted(len(cover.chains), 'chain')}.",
        cover.trace.of("chain")[0],
    )
    along = [pair for chain in cover.chains for pair in combinations(chain, 2)]
    paint(matrix, along, "faded")
    script.step(
        "On a chain, each node reaches all later ones, so its position is enough. That explains "
        f"{counted(len(along), 'pair')}, and leaves the {len(run.closure) - len(along)} that lead "
        "from one chain to another.",
        line="own",
    )
    _write_corners(script, cover, picture, matrix, stored)


def _write_corners(
    script: Script, cover: Contour, picture: Picture, matrix: Matrix, stored: Chips
) -> None:
    waiting = {(u, v) for u, v in cover.run.closure if cover.chain_of[u] != cover.chain_of[v]}
    for batch in batches(cover.trace.of("corner")):
        explained = _store_corners(cover, batch, matrix, stored, waiting)
        text = f"The other {len(batch)} pairs of the contour are found in the same way."
        if len(batch) == 1:
            text = _corner_words(cover, batch[0], explained)
            picture.focus(batch[0].tail, batch[0].head)
        script.step(text, batch[0])
    script.step(
        "The stored pairs are the contour: each is the lower left corner of a block that it "
        f"explains. It has {counted(len(cover.corners), 'pair')}. Path-Hop asks whether one tree "
        "can explain more than chains do.",
        cover.trace.last("contour"),
        focus=cover.corners,
    )


def _store_corners(
    cover: Contour, corners: Sequence[Event], matrix: Matrix, stored: Chips, waiting: set[Pair]
) -> list[Pair]:
    """Returns the pairs that these corners are the first to explain."""
    explained: set[Pair] = set()
    for corner in corners:
        pair = corner.tail, corner.head
        block = waiting & set(product(*cover.around(corner)))
        waiting -= block
        explained |= block - {pair}
        paint(matrix, block, "faded")
        matrix.cell(*pair, "loose")
        matrix.focus(*block)
        stored.chip(str(pair), cover.run.pair(*pair), "loose")
    return sorted(explained)


def _corner_words(cover: Contour, corner: Event, explained: Sequence[Pair]) -> str:
    run, first = cover.run, cover.chain_of[corner.head][0]
    tail, head = run.subject.name(corner.tail), run.subject.name(corner.head)
    why = f"{tail} ends its own chain"
    if corner.following != NONE:
        why = f"{run.subject.name(corner.following)}, the node after {tail}, does not reach it"
    also = f" With the two chains, it also explains {run.pairs(explained)}." if explained else ""
    return (
        f"On the chain of {run.subject.name(first)}, the first node that {tail} reaches is {head}. "
        f"As {why}, {run.pair(corner.tail, corner.head)} is stored.{also}"
    )
