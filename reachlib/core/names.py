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

    def __init__(self, stored: Any, aliases: dict[int, str] | None = None) -> None:
        self.stored = stored
        self.aliases = aliases or {}  # by id: a node's label, or the file's id if labels are names

    def __len__(self) -> int:
        return len(self.stored)

    @cached_property
    def by_id(self) -> Sequence[Any]:
        return self.stored if isinstance(self.stored, range | list) else self.stored.to_pylist()

    @cached_property
    def id_by_name(self) -> dict[Any, int]:
        return dict(zip(self.by_id, range(len(self)), strict=True))

    @cached_property
    def ids_by_alias(self) -> dict[str, list[int]]:
        ids: dict[str, list[int]] = {}
        for node, alias in self.aliases.items():
            ids.setdefault(alias, []).append(node)
        return ids

    def id_of(self, name: Hashable) -> int:
        try:
            return self.id_by_name[name]
        except (KeyError, TypeError):
            if len(nodes := self.ids_by_alias.get(name, []) if isinstance(name, str) else []) == 1:
                return nodes[0]
            raise self._unknown(name, nodes) from None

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

    def _unknown(self, name: object, namesakes: list[int]) -> UnknownNodeError:
        if namesakes:
            ids = ", ".join(map(repr, self.names_of(namesakes[:4]))) + ", …" * (len(namesakes) > 4)
            return UnknownNodeError(
                f"{len(namesakes):,} nodes have the label {name!r}; give one of their ids: {ids}."
            )
        hint = ""
        if not isinstance(name, str) and str(name) in self.id_by_name:
            hint = f"; its names are text, so write {str(name)!r}"
        return UnknownNodeError(f"The graph has no node {name!r}{hint}.")
