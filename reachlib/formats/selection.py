"""The option `where`, and the note that offers it."""

import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from reachlib.core.errors import GraphFormatError
from reachlib.formats.wording import counted, listed, shown

Where = Mapping[str, Collection[str]]

RELATION = "relation"
FEW_VALUES = 12

_KINDS = re.compile(
    r"(?i)(edge|rel|relation|relationship|link|dep|dependency|interaction)?[_ :]?"
    r"(type|kind|scope|status|relation|relationship|predicate|interaction)(_?id)?"
)
_FLAGS = re.compile(r"(?i)(is_?)?(active|enabled|disabled|deleted|obsolete|valid|optional|current)")
_TRUTHS = {"0", "1", "true", "false", "t", "f", "yes", "no", "y", "n"}


class Selection:
    """Judges edges by their attributes, and remembers enough to say what it did."""

    def __init__(self, where: Where | None, noun: str = "edge") -> None:
        self.where = where or {}
        self._noun = noun
        self._values: dict[str, dict[str, None]] = {}  # the first few under each key
        self._kept = self._dropped = 0

    def keeps(self, attributes: Mapping[str, Any]) -> bool:
        for key, value in attributes.items():
            if len(seen := self._values.setdefault(key, {})) <= FEW_VALUES:
                seen[as_text(value)] = None
        if not self.where:
            return True
        kept = all(_is_among(attributes.get(key, ""), values) for key, values in self.where.items())
        self.count(kept, not kept)
        return kept

    def accepts(self, key: str, value: str) -> bool:
        """For a reader that judges a column's distinct values, and then calls `count`."""
        if len(seen := self._values.setdefault(key, {})) <= FEW_VALUES:
            seen[value] = None
        return _is_among(value, self.where[key])

    def count(self, kept: int, dropped: int) -> None:
        self._kept += kept
        self._dropped += dropped

    def notes(self) -> list[str]:
        """Raises if nothing matched: an empty graph is never what was meant."""
        if not self.where:
            return offers(self._values, self._noun)
        asked = " and ".join(
            f"{shown(key)} is {' or '.join(map(shown, values))}"
            for key, values in self.where.items()
        )
        if self._kept:
            total = counted(self._kept + self._dropped, self._noun)
            return [f"Kept {self._kept:,} of {total}, where {asked[:200]}."]
        for key in self.where.keys() - self._values.keys():
            has = f"; there are {listed(list(self._values), 8)}" * bool(self._values)
            raise GraphFormatError(f"No {self._noun} has the attribute {shown(key)}{has}.")
        key = next(iter(self.where))
        raise GraphFormatError(
            f"There is no {self._noun} where {asked[:200]}; "
            f"{shown(key)} has the values {listed(list(self._values[key]))}."
        )


def of_relations(where: Where | None, default: Collection[str] = ()) -> Where:
    """For a format whose edges have a type and nothing else, so that any word for it will do."""
    if not where:
        return {RELATION: default} if default else {}
    return {RELATION if _KINDS.fullmatch(key) else key: values for key, values in where.items()}


def offers(values: Mapping[str, Iterable[str]], noun: str, is_whole: bool = True) -> list[str]:
    """A note for each column that looks like a flag or type. In a sample, one value will do."""
    notes = []
    for key, found in values.items():
        distinct = [value for value in dict.fromkeys(found) if value]
        folded = {value.lower() for value in distinct}
        is_flag = folded <= _TRUTHS and (_FLAGS.fullmatch(key) or not folded <= {"0", "1"})
        is_type = _KINDS.fullmatch(key) and not folded <= {"directed", "undirected", "mutual"}
        if len(distinct) > is_whole and (is_flag or is_type):
            example = min(distinct, key=lambda value: value.lower() in ("0", "false", "no", "f"))
            notes.append(
                f"{shown(key)} looks like a {'flag' if is_flag else 'type'} ({listed(distinct, 4)})"
                f", and every {noun} was read; set where to keep only some, such as "
                f"{shown(f'{key}={example}', 80)}."
            )
    return notes[:3]


def as_text(value: Any) -> str:
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def _is_among(value: Any, wanted: Collection[str]) -> bool:
    """Programs spell one value as true, True or TRUE, and another as 1 or 1.0."""
    text = as_text(value)
    if text in wanted:
        return True
    if text.lower() in ("true", "false"):
        return any(text.lower() == other.lower() for other in wanted)
    return text.endswith(".0") and text[:-2] in wanted
