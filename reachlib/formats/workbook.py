"""Excel workbooks: openpyxl turns a sheet into CSV, which is then read like any edge list."""

import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, time
from itertools import islice
from typing import Any

from reachlib.core.errors import GraphFormatError, ReachlibError
from reachlib.formats import limits
from reachlib.formats.lines import BLANKS
from reachlib.formats.options import Options
from reachlib.formats.parsed import Parsed
from reachlib.formats.table.headers import named_ends
from reachlib.formats.table.reader import read_table
from reachlib.formats.table.separators import TITLE_ROWS
from reachlib.formats.unpacking import open_zip
from reachlib.formats.wording import reason, shown
from reachlib.formats.writing import csv_cell

_NO_RESULT = "#FORMULA!"


def read_workbook(data: bytes, options: Options) -> Parsed:
    sheet = _Sheet()
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and other things not read
            text = sheet.as_csv(data, options)
    except (ReachlibError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets whatever a damaged part causes come through
        raise GraphFormatError(f"The file is not a readable workbook ({reason(error)}).") from None
    separator = options.separator if sheet.width == 1 else ","  # CSV pasted into one column
    if separator is None and not re.search(rb"[,;|\t]", text):
        raise GraphFormatError("The sheet has only one column, and an edge needs two.")
    parsed = read_table(text, replace(options, format=None, separator=separator))
    parsed.notes[:0] = sheet.notes
    if sheet.errors or sheet.dates:
        names = set(parsed.names if isinstance(parsed.names, list) else parsed.names.to_pylist())
        for sign in filter(names.__contains__, sheet.errors):
            raise GraphFormatError(sheet.errors[sign])
        if dates := sheet.dates & names:
            parsed.notes.append(f"Some names are dates in the workbook, such as {min(dates)}.")
    return parsed


def _open(data: bytes, values: bool) -> Any:
    import openpyxl

    file = io.BytesIO(data)
    return openpyxl.load_workbook(file, read_only=True, data_only=values, keep_links=False)


class _Sheet:
    """The sheet that holds the edges."""

    def __init__(self) -> None:
        self.notes: list[str] = []
        self.errors: dict[str, str] = {}  # such as #N/A -> what to say if it is a name
        self.dates: set[str] = set()
        self.width = 0
        self._cells = 0
        self._valueless: set[tuple[int, int]] = set()  # cells that are empty, or never calculated

    def as_csv(self, data: bytes, options: Options) -> bytes:
        with open_zip(data) as archive:
            size = sum(member.file_size for member in archive.infolist())
        limits.check_bytes(size, limits.MAX_DOCUMENT_BYTES, "Unpacked, the workbook")
        book = _open(data, values=True)
        sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        sheet = max(sheets, key=lambda sheet: self._promise(sheet, options))
        if len(book.worksheets) > 1:
            self.notes.append(f"Of the workbook's sheets, only {shown(sheet.title)} was read.")
        self._valueless.clear()
        rows = list(self._rows(sheet))
        if self._valueless:
            self._mark_formulas(_open(data, values=False)[sheet.title], rows)
        self.width = max(map(len, rows), default=0)
        if not self.width:
            raise GraphFormatError("The workbook is empty.")
        limits.check_count(len(rows) * self.width, limits.MAX_SHEET_CELLS, "cells")
        text = io.BytesIO()
        for row in rows:
            text.write(f"{self._line(row)}\n".encode())
            # One long shared string can be used by every cell.
            limits.check_bytes(text.tell(), limits.MAX_DOCUMENT_BYTES, "The text of the sheet")
        return text.getvalue()

    def _mark_formulas(self, sheet: Any, rows: list[list[str]]) -> None:
        """A program that writes formulas stores no results; those cells are not truly empty."""
        sheet.reset_dimensions()
        for row, cells in zip(rows, sheet.iter_rows(), strict=False):
            for cell in cells:
                if cell.data_type == "f" and (cell.row, cell.column) in self._valueless:
                    row += [""] * (cell.column - len(row))
                    row[cell.column - 1] = _NO_RESULT
                    advice = "a formula without a result; open the workbook and save it again"
                    self.errors.setdefault(_NO_RESULT, f"Cell {cell.coordinate} holds {advice}.")

    def _line(self, row: list[str]) -> str:
        if len(row) == 1 and (self.width == 1 or row[0].startswith("# ")):
            return " ".join(row[0].splitlines())
        return ",".join(cell and csv_cell(cell) for cell in row + [""] * (self.width - len(row)))

    def _promise(self, sheet: Any, options: Options) -> tuple[bool, bool, bool, bool]:
        """How much the top of a sheet looks like an edge list."""
        top = list(islice(self._rows(sheet), TITLE_ROWS))
        wanted = {column for column in options.columns or () if isinstance(column, str)}
        return (
            any(wanted <= set(row) if wanted else named_ends(row) for row in top),
            bool(re.search("(?i)edge|link", sheet.title)) and any(top),
            any(sum(map(bool, row)) > 1 for row in top),
            any(top),
        )

    def _rows(self, sheet: Any) -> Iterator[list[str]]:
        sheet.reset_dimensions()  # the declared size is often wrong, and would cut rows off
        for number, cells in enumerate(sheet.iter_rows(), 1):
            self._cells += len(cells)
            limits.check_count(number, limits.MAX_SHEET_ROWS, "rows in a sheet")
            limits.check_count(self._cells, limits.MAX_SHEET_CELLS, "cells")
            row = list(map(self._text, cells))
            while row and not row[-1]:
                row.pop()
            yield row

    def _text(self, cell: Any) -> str:
        """The value as the sheet shows it, as far as that matters for a name."""
        value = cell.value
        if value is None:
            if cell.data_type == "n" and hasattr(cell, "row"):
                self._valueless.add((cell.row, cell.column))
            return ""
        if cell.data_type == "e":
            self.errors.setdefault(value, f"Cell {cell.coordinate} holds the error {shown(value)}.")
        if isinstance(value, bool):
            return str(value).upper()
        if isinstance(value, int | float) and value % 1 == 0:
            zeros = cell.number_format if re.fullmatch("0{1,30}", cell.number_format) else ""
            return str(int(value)).zfill(len(zeros))
        if isinstance(value, date):
            text = str(
                value.date() if isinstance(value, datetime) and value.time() == time() else value
            )
            self.dates.add(text)
            return text
        return str(value).strip(BLANKS)
