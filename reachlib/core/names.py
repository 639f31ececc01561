"""The two-way table between node names and ids."""

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from reachlib.core.adjacency import Ints
from reachlib.core.errors import UnknownNodeError


class Names:
    """Distinct names by id: a range, a list, or a pyarrow array of strings.

    Python objects for a million names cost more than the graph, so they are made on first use.
    """

    def __init__(self, stored: Any) -> None:
        self.stored = stored

    def __len__(self) -> int:
        return len(self.stored)

    @cached_property
    def by_id(self) -> Sequence[Any]:
        return self.stored if isinstance(self.stored, range | list) else self.stored.to_pylist()

    @cached_property
    def id_by_name(self) -> dict[Any, int]:
        return dict(zip(self.by_id, range(len(self)), strict=True))

    def id_of(self, name: Hashable) -> int:
        try:
            return self.id_by_name[name]
        except (KeyError, TypeError):
            raise self._unknown(name) from None

    def ids_of(self, names: Iterable[Hashable]) -> Ints:
        plain = names.tolist() if hasattr(names, "tolist") else list(names)
        try:
            return np.fromiter(map(self.id_by_name.__getitem__, plain), np.int32, len(plain))
        except (KeyError, TypeError):
            return np.array([self.id_of(name) for name in plain], np.int32)  # names the culprit

    def names_of(self, ids: Any) -> list[Any]:
        ids = np.asarray(ids, np.int64)
        if isinstance(self.stored, range | list):
            return [self.stored[node] for node in ids.tolist()]
        return self.stored.take(ids).to_pylist()

    def _unknown(self, name: object) -> UnknownNodeError:
        hint = ""
        if not isinstance(name, str) and str(name) in self.id_by_name:
            hint = f"; its names are text, so write {str(name)!r}"
        return UnknownNodeError(f"The graph has no node {name!r}{hint}.")
