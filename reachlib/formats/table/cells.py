"""Splits lines into cells.

The `csv` module forgets which cells were quoted. Here that matters: quotes keep a name's outer
blanks, and tell the name "#1" from a comment.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from reachlib.core.errors import GraphFormatError
from reachlib.formats import limits
from reachlib.formats.lines import BLANKS, COMMENT, COMMENT_STARTS, refuse_controls
from reachlib.formats.wording import Tally, shown

_BLANK_RUN = re.compile(f"[{BLANKS}]+")
# After two names and a blank, a networkx attribute dict or a remark takes the rest of the line.
_REST = re.compile(r"\{|#(?:\s|$)")


class Quoted(str):
    """A cell that stood in quotes."""


class Row(NamedTuple):
    line: int
    cells: list[str]


class Splitter:
    """Takes a file block by block. A quoted cell may run on into later lines and blocks."""

    def __init__(self, separator: str, quote: str = '"') -> None:
        self.line = 0  # the number of the last line taken
        self.doubtful_comments = Tally()  # comments that could be edges, such as "#a,b"
        self.separator, self._quote = separator, quote
        self._padding = BLANKS if separator == " " else BLANKS.replace(separator, "")
        self._row = Row(0, [])
        self._open_cell: list[str] | None = None  # the pieces of a cell whose quote is still open
        pad = f"[{self._padding}]*+"
        gap = f"[{BLANKS}]" if separator == " " else re.escape(separator)
        self._opening = re.compile(f"{pad}{quote}")
        self._inside = re.compile(f"((?:[^{quote}]++|{quote}{quote})*+)({quote})?")
        self._ending = re.compile(rf"{pad}[\r\n]*\Z|[{self._padding}]*?({gap})")
        self._bare = re.compile(rf"{pad}((?:(?!{gap})[^\r\n])*+)")

    @property
    def inside_quotes(self) -> bool:
        return self._open_cell is not None

    def rows(self, block: bytes) -> Iterator[tuple[int, list[str]]]:
        """The line number and cells of each row that ends in this block, comments left out."""
        for raw in block.splitlines(keepends=True):
            self.line += 1
            text = raw.decode()
            if self._open_cell is None:
                trimmed = text.rstrip("\r\n").strip(self._padding)
                if trimmed[:1] in COMMENT_STARTS + ";" and self._is_comment(trimmed):
                    continue
                if self._quote not in text:
                    yield self.line, self.split_plain(trimmed)
                    continue
                self._row = Row(self.line, [])
            if self._scan(text):
                yield self._row

    def finish(self) -> None:
        if self.inside_quotes:
            raise GraphFormatError(f"Line {self._row.line:,} opens a quote that is never closed.")

    def split_plain(self, text: str) -> list[str]:
        """The cells of a trimmed line without quotes."""
        if not text.isprintable():
            refuse_controls(text, self.line)
        if self.separator != " ":
            pieces = text.split(self.separator, limits.MAX_COLUMNS)
            cells = [piece.strip(BLANKS) for piece in pieces]
        else:
            cells = _BLANK_RUN.split(text, 2)
            if len(cells) == 3 and not _REST.match(cells[2]):
                cells[2:] = _BLANK_RUN.split(cells[2], limits.MAX_COLUMNS)
        if len(cells) > 2:
            limits.check_count(len(cells), limits.MAX_COLUMNS, "columns")
        return cells

    def _is_comment(self, text: str) -> bool:
        if not (COMMENT.match(text) or (text[:1] == ";" and ";" not in self.separator)):
            return False
        if re.match(r"[#%]\w", text) and self.separator in text.replace("\t", self.separator):
            self.doubtful_comments.add(self.line, text)
        return True

    def _scan(self, text: str) -> bool:
        """Add the cells of a line with quotes to the row; True if that completes it."""
        cells, position = self._row.cells, 0
        while True:
            limits.check_count(len(cells) + 1, limits.MAX_COLUMNS, "columns")
            if self._open_cell is None and self.separator == " " and len(cells) == 2:
                rest = text[position:].strip(BLANKS + "\r\n")
                if _REST.match(rest):
                    cells.append(rest)
                    return True
            end = self._scan_cell(text, position)
            if self._open_cell is not None:
                return False
            ending = self._ending.match(text, end)
            if not ending:
                raise GraphFormatError(
                    f"Line {self.line:,} has {shown(text[end:].strip())} after a closing quote; "
                    "a quote inside a quoted name is written twice."
                )
            if not ending[1]:
                return True
            position = ending.end()

    def _scan_cell(self, text: str, start: int) -> int:
        """Take one cell, or what this line holds of it, and return where that ends."""
        position = start
        if self._open_cell is None:
            opening = self._opening.match(text, start)
            if not opening or self._begins_with_a_quotation(text, opening.end()):
                bare = _matched(self._bare, text, start)
                refuse_controls(bare[1], self.line)
                self._row.cells.append(bare[1].strip(BLANKS))
                return bare.end()
            self._open_cell, position = [], opening.end()
        inside = _matched(self._inside, text, position)
        self._open_cell.append(inside[1].replace(self._quote * 2, self._quote))
        if inside[2]:
            self._row.cells.append(Quoted("".join(self._open_cell)))
            self._open_cell = None
        return inside.end()

    def _begins_with_a_quotation(self, text: str, position: int) -> bool:
        """Tab-separated files seldom quote, so there `"Big" Joe` is a name as it stands."""
        if self.separator != "\t":
            return False
        inside = _matched(self._inside, text, position)
        closed = bool(inside[2]) and "\t" not in inside[1]
        return closed and not self._ending.match(text, inside.end())


def _matched(pattern: re.Pattern[str], text: str, position: int) -> re.Match[str]:
    """For patterns that also match the empty text."""
    match = pattern.match(text, position)
    assert match is not None
    return match
