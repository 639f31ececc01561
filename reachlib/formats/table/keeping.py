"""Gives a table back with its own header and columns, without the rows of the edges that went."""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import NamedTuple

from reachlib.core.adjacency import Flags
from reachlib.core.names import Names
from reachlib.formats.formulas import guard
from reachlib.formats.lines import blocks
from reachlib.formats.parsed import Parsed, Rewriter
from reachlib.formats.table.cells import Quoted, Splitter
from reachlib.formats.table.layout import Layout
from reachlib.formats.table.lists import AND, Parts
from reachlib.formats.table.matrix import is_edge, matrix_rows
from reachlib.formats.table.rows import RowReader
from reachlib.formats.writing import csv_cell


class Change(NamedTuple):
    """A row that goes, or whose cells change."""

    record: int  # the rows above it, the header among them
    lines: range
    cells: list[str] | None  # None if it goes
    lists: dict[int, list[str]]  # by column, the nodes that a changed cell still names


@dataclass
class Table:
    """A table as it was read."""

    data: bytes
    layout: Layout
    parsed: Parsed
    parts: tuple[Parts, Parts] = ({}, {})

    def rewriters(self) -> dict[str, Rewriter]:
        own = "tsv" if self.layout.separator == "\t" else "csv"
        return {own: self._as_written} | {k: v for k, v in self.converters().items() if k != own}

    def converters(self) -> dict[str, Rewriter]:
        return {"csv": partial(self._converted, ","), "tsv": partial(self._converted, "\t")}

    def changes(self, stays: Flags) -> Iterator[Change]:
        names, layout = Names(self.parsed.names), self.layout
        ends = (names.names_of(end[stays]) for end in (self.parsed.tails, self.parsed.heads))
        staying = set(zip(*ends, strict=True))
        if layout.matrix:
            return self._matrix_changes(staying)
        return self._row_changes(staying, set(chain.from_iterable(staying)))

    def _row_changes(self, staying: set[tuple[str, str]], joined: set[str]) -> Iterator[Change]:
        layout, reader = self.layout, RowReader(self.layout)
        rows = chain.from_iterable(map(reader.splitter.rows, blocks(self.data)))
        for record, (line, cells) in enumerate(rows):
            if line < layout.first_line or not any(cells):
                continue
            lines = range(line, reader.splitter.line + 1)
            ends = reader.ends_of(line, cells)
            lists, is_needed = {}, False
            for column, pair in zip(layout.targets, ends or (), strict=False):
                side = int(pair[0] not in self.parts[0])
                cell, key = pair[side], pair[1 - side]
                if cell is None or key is None:
                    is_needed |= len(layout.targets) == 1
                    continue
                nodes = self.parts[side].get(cell, [cell])
                edges = [(key, node) if side else (node, key) for node in nodes]
                kept = [
                    node
                    for node, edge in zip(nodes, edges, strict=True)
                    # A self-loop stays if nothing else would name its node.
                    if edge[:: -1 if layout.turned else 1] in staying or key == node not in joined
                ]
                is_needed |= bool(kept) or not nodes
                if len(kept) < len(nodes):
                    lists[column if side else layout.source] = kept
            if ends is None or (lists and not is_needed):
                yield Change(record, lines, None, {})
            elif lists:
                new = [_listed(c, lists[at]) if at in lists else c for at, c in enumerate(cells)]
                yield Change(record, lines, new, lists)

    def _matrix_changes(self, staying: set[tuple[str, str]]) -> Iterator[Change]:
        matrix, splitter = self.layout.matrix, Splitter(self.layout.separator, self.layout.quote)
        assert matrix is not None
        nodes = set(self.parsed.names)  # which leaves sums out
        for record, (tail, (line, cells)) in enumerate(matrix_rows(self.data, matrix, splitter), 1):
            gone: dict[int, list[str]] = {}
            for at, head in enumerate(matrix.columns, matrix.has_row_names):
                if (
                    at < len(cells)
                    and {tail, head} <= nodes
                    and is_edge(cells[at])
                    and (tail, head) not in staying
                ):
                    cells[at], gone[at] = "0", []
            if gone:
                yield Change(record, range(line, splitter.line + 1), cells, gone)

    def _as_written(self, stays: Flags) -> bytes:
        lines, gone = self.data.splitlines(keepends=True), 0
        for change in self.changes(stays):
            last = lines[change.lines[-1] - 1]
            for line in change.lines:
                lines[line - 1] = b""
            gone += change.cells is None
            if change.cells is not None:
                text = self.layout.separator.join(map(self._spelled, change.cells))
                lines[change.lines[0] - 1] = text.encode() + last[len(last.rstrip(b"\r\n")) :]
        self._recount(lines, gone)
        return b"".join(lines)

    def _recount(self, lines: list[bytes], gone: int) -> None:
        """A count of the edges, above them or in SNAP's comment, must stay true."""
        counts = self.layout.counts
        for at, line in enumerate(lines[: max(self.layout.first_line, 20)]):
            is_count = counts and counts.edges is not None and at + 1 == counts.line
            if is_count or re.match(rb"#\s*Nodes: \d+ Edges: \d+\s*$", line):
                lines[at] = re.sub(
                    rb"\d{1,18}(?=\D*$)", lambda old: b"%d" % (int(old[0]) - gone), line
                )

    def _spelled(self, cell: str) -> str:
        quote, separator = self.layout.quote, self.layout.separator
        if isinstance(cell, Quoted) or separator in cell or (separator == " " and not cell):
            return quote + cell.replace(quote, quote * 2) + quote
        return cell

    def _converted(self, separator: str, stays: Flags) -> bytes:
        changes = {change.lines[0]: change.cells for change in self.changes(stays)}
        splitter, lines = Splitter(self.layout.separator, self.layout.quote), []
        for line, old in chain.from_iterable(map(splitter.rows, blocks(self.data))):
            is_count = self.layout.counts and line < self.layout.first_line
            if (cells := changes.get(line, old)) is not None and not is_count:
                lines.append(
                    separator.join(self._guarded(cell, separator) for cell in cells) + "\n"
                )
        return "".join(lines).encode()

    def _guarded(self, cell: str, separator: str) -> str:
        if not cell or re.fullmatch(r"-?\d[\d.]*", cell):
            return cell
        is_guarded = self.layout.guards_formulas and cell.startswith("'")
        return csv_cell(cell if is_guarded else guard(cell, separator))


def _listed(cell: str, nodes: list[str]) -> str:
    """The nodes, listed the way that the cell lists them."""
    if not nodes:
        return ""
    if cell[:1] + cell[-1:] in ("[]", "{}"):
        spell: Callable[[str], str] = (
            partial(json.dumps, ensure_ascii=False) if '"' in cell else repr if "'" in cell else str
        )
        return Quoted(cell[0] + ", ".join(map(spell, nodes)) + cell[-1])
    sign = re.search(r" ?(\r?\n|[;|]) ?", cell) or re.search(", ?", cell) or AND.search(cell)
    return type(cell)((sign[0] if sign else " ").join(nodes))
