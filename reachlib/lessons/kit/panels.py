"""The panels that a lesson can show, other than the graph.

A lesson changes a panel in place. Each step of the script takes a snapshot, and the player marks
what differs from the step before. Whatever is keyed by an integer belongs to that node: pointing
at the one lights the other.
"""

from collections.abc import Iterable, Sequence
from typing import Any, Literal

# One meaning a colour, in every lesson and every panel.
Tone = Literal[
    "plain",
    "faded",  # grey: explained already, dropped or out of play
    "active",  # sky blue: being searched or considered
    "chosen",  # blue: the structure that we build (tree, chain, matching, kept edge)
    "loose",  # orange: what that structure does not explain yet (cross edge, free node)
    "key",  # purple: the helper that the method adds (critical node, virtual node, hop)
    "yes",  # green: a path, a witness, a yes
    "no",  # red: a no, a cut, a removal, a wrong answer
]
Key = int | str
Focus = Key | tuple[int, int]  # a node, a row, a bar or a chip; or an edge or a matrix cell


def key_of(item: Focus) -> str:
    """How the player knows an item. The prefix keeps JavaScript from reordering numeric keys."""
    if isinstance(item, tuple):
        return f"e{item[0]}>{item[1]}"
    return f"k{item}" if isinstance(item, str) else f"n{item}"


class Panel:
    """Panels with the same `key` (by default, the title) are the same one on screen."""

    kind = ""

    def __init__(self, title: str, key: str | None = None, weight: float = 1) -> None:
        self.title = title
        self.key = f"{self.kind}:{key or title}"
        self.weight = weight  # its share of the width, among main panels
        self.focused: list[str] = []
        self.legend: dict[str, str] = {}  # what a tone means here; shown while it is in view

    def focus(self, *items: Focus) -> None:
        """Highlight items during the next step only."""
        self.focused += map(key_of, items)

    def snapshot(self) -> dict[str, Any]:
        """The state as dicts, which the script sends as changes, and values that never change."""
        common = {"kind": self.kind, "title": self.title, "weight": self.weight}
        return common | {"focus": self.focused[:], "legend": dict(self.legend)} | self.contents()

    def contents(self) -> dict[str, Any]:
        raise NotImplementedError


class Table(Panel):
    """Rows of text."""

    kind = "table"

    def __init__(self, title: str, columns: Sequence[str], **more: Any) -> None:
        super().__init__(title, **more)
        self.columns = list(columns)
        self.rows: dict[str, tuple[tuple[str, Tone], ...]] = {}

    def row(self, key: Key, *cells: object, tone: Tone = "plain") -> None:
        """Add a row, or replace it where it stands. Missing cells are blank."""
        texts = [*map(str, cells), *[""] * (len(self.columns) - len(cells))]
        self.rows[key_of(key)] = tuple((text, tone) for text in texts)

    def set(self, key: Key, column: str, text: object, tone: Tone = "plain") -> None:
        cells = list(self.rows[key_of(key)])
        cells[self.columns.index(column)] = (str(text), tone)
        self.rows[key_of(key)] = tuple(cells)

    def remove(self, key: Key) -> None:
        self.rows.pop(key_of(key), None)

    def clear(self) -> None:
        self.rows.clear()

    def contents(self) -> dict[str, Any]:
        return {"columns": self.columns[:], "order": [*self.rows], "rows": dict(self.rows)}


class Bars(Panel):
    """Intervals over `length` numbered slots, in `lanes` from the top. `first` numbers slot 0."""

    kind = "bars"

    def __init__(self, title: str, length: int, lanes: int, first: int = 0, **more: Any) -> None:
        super().__init__(title, **more)
        self.axis = (first, length, lanes)
        self.bars: dict[str, tuple[int, int, int, str, Tone, bool]] = {}
        self.marks: dict[str, tuple[int, Tone]] = {}

    def bar(
        self,
        key: Key,
        start: int,
        end: int,
        lane: int,
        label: str = "",
        tone: Tone = "chosen",
        bracket: bool = False,
    ) -> None:
        """A bar, or an open bracket, over the numbers from `start` up to but not `end`."""
        self.bars[key_of(key)] = (start, end, lane, label, tone, bracket)

    def mark(self, key: Key, number: int, tone: Tone = "active") -> None:
        """A band down through all the lanes at one number."""
        self.marks[key_of(key)] = (number, tone)

    def remove(self, key: Key) -> None:
        self.bars.pop(key_of(key), None)
        self.marks.pop(key_of(key), None)

    def clear(self) -> None:
        self.bars.clear()
        self.marks.clear()

    def contents(self) -> dict[str, Any]:
        return {"axis": self.axis, "bars": dict(self.bars), "marks": dict(self.marks)}


class Matrix(Panel):
    """A cell for each ordered pair of nodes; rows and columns run in `order`."""

    kind = "matrix"

    def __init__(
        self, title: str, labels: Sequence[str], order: Iterable[int] | None = None, **more: Any
    ) -> None:
        super().__init__(title, **more)
        nodes = range(len(labels)) if order is None else order
        self.heads = [(node, labels[node]) for node in nodes]
        self.cells: dict[str, Tone] = {}

    def cell(self, row: int, column: int, tone: Tone | None) -> None:
        """Fill a cell; None empties it."""
        if tone is None:
            self.cells.pop(key_of((row, column)), None)
        else:
            self.cells[key_of((row, column))] = tone

    def contents(self) -> dict[str, Any]:
        return {"heads": self.heads[:], "cells": dict(self.cells)}


class Chips(Panel):
    """A row of short texts that wraps: a stack, a queue, a label, a counter."""

    kind = "chips"

    def __init__(self, title: str, empty: str = "empty", **more: Any) -> None:
        super().__init__(title, **more)
        self.empty = empty
        self.chips: dict[str, tuple[str, Tone]] = {}

    def chip(self, key: Key, text: str, tone: Tone = "plain") -> None:
        """Add a chip at the end, or change it where it stands."""
        self.chips[key_of(key)] = (text, tone)

    def remove(self, key: Key) -> None:
        self.chips.pop(key_of(key), None)

    def clear(self) -> None:
        self.chips.clear()

    def contents(self) -> dict[str, Any]:
        return {"empty": self.empty, "order": [*self.chips], "chips": dict(self.chips)}


class Tally(Panel):
    """Amounts to compare, as bars. A full bar is `most`, or else the largest amount."""

    kind = "tally"

    def __init__(self, title: str, most: float = 0, **more: Any) -> None:
        super().__init__(title, **more)
        self.most = most
        self.amounts: dict[str, tuple[str, float, str, Tone]] = {}

    def amount(self, label: str, value: float, text: str = "", tone: Tone = "chosen") -> None:
        self.amounts[key_of(label)] = (label, value, text or f"{value:,g}", tone)

    def contents(self) -> dict[str, Any]:
        return {"most": self.most, "order": [*self.amounts], "amounts": dict(self.amounts)}
