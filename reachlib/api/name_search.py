"""Finding nodes by a part of their names, among millions, without a Python string for each."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from reachlib.core.graph import Graph, names_of


class Matches(NamedTuple):
    best: list[int]  # ids
    total: int


class NameSearch:
    """Searches the names of one graph, as text and whatever their case.

    >>> NameSearch(Graph.from_edges([("posix", "OSError"), ("os", "re")])).find("os", limit=2)
    Matches(best=[2, 1], total=3)
    """

    def __init__(self, graph: Graph) -> None:
        stored = names_of(graph).stored
        if isinstance(stored, range):
            stored = pa.array(np.arange(len(stored))).cast(pa.string())
        elif isinstance(stored, list):
            stored = pa.array(map(str, stored), pa.large_string(), size=len(stored))
        self.texts: Any = stored  # the names by id, as a pyarrow array

    @cached_property
    def _folded(self) -> Any:
        return pc.utf8_lower(self.texts)

    @cached_property
    def _lengths(self) -> Any:
        return np.asarray(pc.binary_length(self.texts), np.int64)

    def find(self, text: str, limit: int) -> Matches:
        """The names that hold `text`: the very name, those that begin so, then the rest.

        Among equals the shorter name comes first, since typing more can never single it out.
        """
        if not text:
            return Matches(list(range(min(limit, len(self.texts)))), len(self.texts))
        folded = pc.utf8_lower(pa.scalar(text)).as_py()
        place = np.asarray(pc.find_substring(self._folded, folded))
        found = np.flatnonzero(place >= 0)
        rank = self._lengths[found] + (place[found] > 0) * 2**32
        rank[np.asarray(pc.equal(self.texts, text))[found]] = 0
        return Matches(found[np.argsort(rank, kind="stable")[:limit]].tolist(), len(found))
