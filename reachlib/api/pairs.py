"""Answering a file of pairs in bulk, for the command line and the page."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from reachlib.api.index import build_index
from reachlib.core.adjacency import NONE, Ints
from reachlib.core.graph import Graph, names_of
from reachlib.formats.writing import write_pairs

NO, YES, UNKNOWN = range(3)
WORDS = ["no", "yes", "unknown"]

FIRST_STEP, LARGEST_STEP = 2**12, 2**20  # pairs between two reports of progress


@dataclass(frozen=True)
class Pairs:
    """Questions about one graph, in the order asked."""

    sources: Sequence[str]
    targets: Sequence[str]
    ids: Ints  # a row of sources and a row of targets; NONE for a name that is no node

    @classmethod
    def about(cls, graph: Graph, sources: Sequence[str], targets: Sequence[str]) -> "Pairs":
        names = names_of(graph)
        labelled = {label: ids[0] for label, ids in names.ids_by_alias.items() if len(ids) == 1}
        id_of = (labelled | names.id_by_name if labelled else names.id_by_name).get
        ids = [[id_of(name, NONE) for name in end] for end in (sources, targets)]
        return cls(sources, targets, np.array(ids, np.int32))

    def first_unknown(self) -> str | None:
        """A sentence on the first name that is no node, if there is one."""
        rows = np.flatnonzero(self.ids.min(axis=0) == NONE)
        if len(rows) == 0:
            return None
        row = int(rows[0])
        name = self.sources[row] if self.ids[0, row] == NONE else self.targets[row]
        others = f", the first of {len(rows):,} such pairs" if len(rows) > 1 else ""
        return f"The graph has no node {name!r}, which is in pair {row + 1:,}{others}."

    def rows(self, answers: NDArray[Any]) -> Iterator[tuple[str, str, str]]:
        words = map(WORDS.__getitem__, answers.data)
        return zip(self.sources, self.targets, words, strict=True)

    def write(self, file: IO[bytes], answers: NDArray[Any]) -> None:
        words = map(WORDS.__getitem__, answers.data)
        write_pairs(file, self.sources, self.targets, "reaches", words)


def answer_ids(
    graph: Graph, ids: Ints, method: str = "auto", progress: Callable[[float], None] | None = None
) -> NDArray[np.int8]:
    """NO, YES or UNKNOWN for each column of `ids`. `progress` is told the share that is done."""
    index = build_index(graph, method)
    answers = np.full(ids.shape[1], UNKNOWN, np.int8)
    known = np.flatnonzero(ids.min(axis=0) != NONE)
    done, step = 0, FIRST_STEP
    while done < len(known):
        part = known[done : done + step]
        answers[part] = index.reaches_ids(ids[0, part], ids[1, part])
        done, step = done + len(part), min(2 * step, LARGEST_STEP)
        if progress is not None:
            progress(done / len(known))
    return answers


def tally(answers: NDArray[np.int8]) -> str:
    """The answers in one sentence."""
    no, yes, unknown = np.bincount(answers, minlength=len(WORDS)).tolist()
    rest = f", {unknown:,} unknown" if unknown else ""
    return f"Answers: {yes:,} yes, {no:,} no{rest}."
