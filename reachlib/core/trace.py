"""The recorder to which a kernel reports what it does."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Event:
    """One report: its kind, its facts (also readable as attributes) and the line that made it."""

    kind: str
    facts: dict[str, Any]
    file: str
    line: int

    def __getattr__(self, name: str) -> Any:
        try:
            return self.__dict__["facts"][name]
        except KeyError:
            raise AttributeError(name) from None


class Trace:
    """Collects events. Facts are copied into plain Python values, so later writes do not show.

    >>> trace = Trace()
    >>> trace("tree_edge", tail=np.int32(0), head=1)
    >>> trace.last("tree_edge").facts
    {'tail': 0, 'head': 1}
    """

    def __init__(self) -> None:
        self.events: list[Event] = []

    def __call__(self, kind: str, /, **facts: Any) -> None:
        caller = sys._getframe(1)
        copies = {name: snapshot(value) for name, value in facts.items()}
        self.events.append(Event(kind, copies, caller.f_code.co_filename, caller.f_lineno))

    def __iter__(self) -> Iterator[Event]:
        return iter(self.events)

    def of(self, *kinds: str) -> list[Event]:
        """The events of the given kinds, in order."""
        return [event for event in self.events if event.kind in kinds]

    def last(self, kind: str) -> Event:
        """The latest event of a kind that is known to have occurred."""
        return self.of(kind)[-1]


def snapshot(value: Any) -> Any:
    """A copy of `value` with arrays as lists and NumPy scalars as Python's own."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, list):
        return [snapshot(item) for item in value]
    if isinstance(value, tuple):
        rebuild = getattr(value, "_make", tuple)
        return rebuild(snapshot(item) for item in value)
    return value
