"""Takes edges out of the text of a DOT file, and leaves all else as it was written.

An edge also declares its nodes: it gives them the defaults in force, and a place in the subgraph
round it. Where it was the one to do so, the nodes stay behind as statements of their own.
"""

from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from reachlib.core.adjacency import Flags, Ints
from reachlib.formats.dot.tokens import PLAIN_STATEMENT
from reachlib.formats.splicing import Edit, spliced, whole_line


class Compound(NamedTuple):
    """An edge statement with a chain, a group, a port or anything else unusual."""

    arrow: str
    arrows: list[tuple[int, int]]  # where each stands
    attributes: tuple[int, int]
    first_edge: int
    ends: list[dict[int, str]]  # for each side of an arrow, its nodes with their ports


@dataclass
class Statements:
    """Where the edges are written."""

    # Three numbers a statement: its position, its edge, and a bit for each end that it declares.
    plain: "array[int]" = field(default_factory=lambda: array("q"))
    compound: list[Compound] = field(default_factory=list)
    graphs: list[tuple[int, bool]] = field(default_factory=list)  # first edge; whether strict
    spellings: list[str] = field(default_factory=list)  # by node


def without_edges(
    text: str, statements: Statements, tails: Ints, heads: Ints, stays: Flags
) -> bytes:
    stays = stays.copy()
    bounds = [first for first, _ in statements.graphs] + [len(stays)]
    for (first, end), (_, is_strict) in zip(pairwise(bounds), statements.graphs, strict=True):
        if not is_strict:  # there, a repeat is the same edge with more attributes
            _drop_repeats(tails[first:end], heads[first:end], stays[first:end])
    plain = np.frombuffer(statements.plain, np.int64).reshape(-1, 3)
    edits = [_cut_plain(text, at, bits) for at, _, bits in plain[~stays[plain[:, 1]]].tolist()]
    for compound in statements.compound:
        edits += _cut_compound(text, compound, statements.spellings, stays)
    return spliced(text, sorted(edits)).encode()


def _drop_repeats(tails: Ints, heads: Ints, stays: Flags) -> None:
    """As tred does."""
    staying = np.flatnonzero(stays)
    pairs = tails[staying].astype(np.int64) << 32 | heads[staying]
    stays[:] = False
    stays[staying[np.unique(pairs, return_index=True)[1]]] = True


def _cut_plain(text: str, position: int, declares: int) -> Edit:
    statement = PLAIN_STATEMENT.match(text, position)
    assert statement is not None
    start, end = statement.start(2), statement.end()
    nodes = [f"{statement[group]};" for bit, group in ((1, 2), (2, 4)) if declares & bit]
    return (start, end, " ".join(nodes)) if nodes else whole_line(text, start, end)


def _cut_compound(text: str, compound: Compound, names: list[str], stays: Flags) -> Iterator[Edit]:
    """Each side becomes a statement, and the edges that stay follow one by one."""
    count = sum(len(tails) * len(heads) for tails, heads in pairwise(compound.ends))
    own = stays[compound.first_edge :][:count]
    if own.all():
        return
    yield from ((start, end, ";") for start, end in compound.arrows)
    start, end = compound.attributes
    pairs = (pair for u, v in pairwise(compound.ends) for pair in product(u.items(), v.items()))
    edges = [
        f"{names[tail]}{port} {compound.arrow} {names[head]}{other_port}"
        for ((tail, port), (head, other_port)), kept in zip(pairs, own.tolist(), strict=True)
        if kept
    ]
    attributes = text[start:end]
    if len(attributes) * len(edges) > 2**20:  # said once, lest the file swell without bound
        yield start, end, f"; {{ edge {attributes}; {'; '.join(edges)} }}"
    else:
        yield start, end, "".join(f"; {edge}{attributes}" for edge in edges)
