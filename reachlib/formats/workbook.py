"""Excel workbooks: openpyxl turns a sheet into CSV, which is then read like any edge list."""

import io
import re
import warnings
from bisect import bisect
from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from dataclasses import replace
from datetime import date, datetime, time
from functools import partial
from itertools import islice
from typing import Any

from reachlib.core.adjacency import Flags
from reachlib.core.errors import GraphFormatError, ReachlibError
from reachlib.formats import limits
from reachlib.formats.lines import BLANKS
from reachlib.formats.options import Options
from reachlib.formats.parsed import Parsed
from reachlib.formats.table.headers import named_ends
from reachlib.formats.table.keeping import Table
from reachlib.formats.table.reader import table_of
from reachlib.formats.table.separators import TITLE_ROWS
from reachlib.formats.unpacking import open_zip
from reachlib.formats.wording import reason, shown
from reachlib.formats.writing import csv_cell

_NO_RESULT = "#FORMULA!"
_MERGED = re.compile(rb"""[<:]mergeCell\s+ref=["']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})""")


@contextmanager
def _damage_as_an_error() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and other things not read
            yield
    except (ReachlibError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets whatever a damaged part causes come through
        raise GraphFormatError(f"The file is not a readable workbook ({reason(error)}).") from None


def read_workbook(data: bytes, options: Options) -> Parsed:
    sheet = _Sheet()
    with _damage_as_an_error():
        text = sheet.as_csv(data, options)
    separator = options.separator if sheet.width == 1 else ","  # CSV pasted into one column
    if separator is None and not re.search(rb"[,;|\t]", text):
        raise GraphFormatError("The sheet has only one column, and an edge needs two.")
    table = table_of(text, replace(options, format=None, separator=separator, ending=""))
    parsed = table.parsed
    if sheet.width > 1:
        parsed.rewriters["xlsx"] = partial(sheet.without_edges, data, table)
    parsed.rewriters |= table.converters()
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
        self._title = ""
        self._row_of_line: dict[int, int] = {}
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
        self._title = sheet.title
        self._fill_merged_cells(data, sheet, rows)
        self.width = max(map(len, rows), default=0)
        if not self.width:
            raise GraphFormatError("The workbook is empty.")
        limits.check_count(len(rows) * self.width, limits.MAX_SHEET_CELLS, "cells")
        text = io.BytesIO()
        lines = 0
        for number, row in enumerate(rows, 1):
            text.write(line := f"{self._line(row)}\n".encode())
            self._row_of_line[lines + 1] = number
            lines += len(line.splitlines())
            # One long shared string can be used by every cell.
            limits.check_bytes(text.tell(), limits.MAX_DOCUMENT_BYTES, "The text of the sheet")
        return text.getvalue()

    @_damage_as_an_error()
    def without_edges(self, data: bytes, table: Table, stays: Flags) -> bytes:
        """The workbook with its styles and other sheets. Formulas give way to their results."""
        import openpyxl
        from openpyxl.worksheet.cell_range import CellRange

        with open_zip(data) as archive:  # openpyxl makes an object for each cell of a merged area
            areas = [
                area for name in archive.namelist() for area in _MERGED.findall(archive.read(name))
            ]
        sizes = [CellRange(area.decode()).size for area in areas]
        merged = sum(size["rows"] * size["columns"] for size in sizes)
        limits.check_count(merged, limits.MAX_SHEET_ROWS, "merged cells")
        book = openpyxl.load_workbook(io.BytesIO(data), data_only=True, keep_links=False)
        sheet, gone = book[self._title], set()
        for area in list(sheet.merged_cells.ranges):
            if area.max_row >= self._row_of_line.get(table.layout.first_line, 1):
                sheet.unmerge_cells(area.coord)
                first = sheet.cell(area.min_row, area.min_col)
                for row in range(area.min_row + 1, area.max_row + 1):
                    sheet._cells[row, area.min_col] = copy(first)
        for change in table.changes(stays):
            row = self._row_of_line[change.lines[0]]
            if change.cells is None:
                gone.add(row)
            for column in change.lists if change.cells else ():
                cell, text = sheet.cell(row, column + 1), str((change.cells or [])[column])
                cell.value = 0 if table.layout.matrix else text or None
                cell.data_type = "s" if isinstance(cell.value, str) else "n"
        order = sorted(gone)  # `delete_rows` would move all later cells once for each row
        cells = {key: cell for key, cell in sheet._cells.items() if key[0] not in gone}
        sheet._cells.clear()
        for (row, column), cell in cells.items():
            cell.row = row - bisect(order, row)
            sheet._cells[cell.row, column] = cell
        file = io.BytesIO()
        book.save(file)
        return file.getvalue()

    def _fill_merged_cells(self, data: bytes, sheet: Any, rows: list[list[str]]) -> None:
        """A merged cell holds for each of its rows. openpyxl's stream does not tell of them."""
        from openpyxl.utils import range_boundaries

        with open_zip(data) as archive:
            areas = _MERGED.findall(archive.read(sheet._worksheet_path))
        filled = 0
        for area in areas:
            column, first, _, last = range_boundaries(area.decode())
            value = "".join(rows[first - 1][column - 1 : column]) if first <= len(rows) else ""
            self._cells += min(last, len(rows)) - first
            limits.check_count(self._cells, limits.MAX_SHEET_CELLS, "cells")
            for row in rows[first:last] if value else ():
                if any(row):  # rather than a title that is two rows high
                    row += [""] * (column - len(row))
                    row[column - 1], filled = value, filled + 1
        if filled:
            self.notes.append("A merged cell was read as standing in each of its rows.")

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
