"""Adjacency matrices: a filled cell is an edge from its row to its column."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from reachlib.core.errors import GraphFormatError
from reachlib.formats.lines import blocks
from reachlib.formats.parsed import Collector, Parsed
from reachlib.formats.table.cells import Row, Splitter
from reachlib.formats.table.headers import Cells, are_row_names, is_integer, is_value, named_ends
from reachlib.formats.wording import counted, shown

_BIT = re.compile(r"(?i)[01]([.,]0*(e\+00)?)?|true|false").fullmatch
_MARGINS = "Total", "TOTAL", "Grand Total", "Sum", "All"  # a cross table's last row and column
_MARKS = dict.fromkeys(["x", "y", "yes", "true", "t", "*", "✓", "✔", "●", "•"], True)
_MARKS |= dict.fromkeys(
    ["", "-", ".", "n", "no", "false", "f", "na", "n/a", "nan", "inf", "∞"], False
)


class Matrix(NamedTuple):
    first_line: int  # of the rows of values
    columns: list[str]  # their names
    has_row_names: bool
    is_numbered: bool = False  # those are mere numbers, and the rows are in the columns' order


@lru_cache(4096)
def is_edge(cell: str) -> bool:
    """Raises `ValueError` for what is neither a number nor a mark."""
    if (mark := _MARKS.get(cell.lower())) is not None:
        return mark
    try:
        return float(cell.replace(",", ".")) != 0
    except ValueError:
        raise ValueError(f"has {shown(cell)}, which is neither a number nor a mark") from None


def find_matrix(rows: Sequence[Row], is_whole: bool, insist: bool) -> Matrix | None:
    """What the first rows show, if it is a matrix. `is_whole` says that there are no others."""
    titles = next((at for at, row in enumerate(rows[:4]) if sum(map(bool, row.cells)) > 1), 0)
    if titles and not any(is_value(cell) for row in rows[:titles] for cell in row.cells[1:]):
        rows = rows[titles:]
    if len(rows) < 2 - insist or (named_ends(rows[0].cells) and not insist):
        return None
    top, body = rows[0].cells, [row.cells for row in rows[1:]]
    width = max(map(len, body), default=0)
    if body and len(top) in (width, width - 1) and (width > 2 or insist):
        across = top[len(top) - width + 1 :]
        while across and not across[-1]:
            across = across[:-1]
        corner = top[0] if len(top) == width else ""
        if _names_fit(corner, across, body, is_whole, insist):
            return Matrix(rows[1].line, across, True)
        down, is_square = [row[0] for row in body], len(body) == len(across) > 2
        if (
            not corner
            and is_square
            and are_row_names(down)
            and _are_values([row[1:] for row in body], insist)
        ):
            return Matrix(
                rows[1].line, down if across[0] in ("V1", "X1") else across, True, True
            )  # R
    size, grid = len(top), [top, *body]
    if any(len(row) != size for row in body) or (size < 3 and not insist):
        return None
    if len(body) == size or (not is_whole and len(body) < size and not all(map(_BIT, top))):
        are_names = not any(map(is_value, top)) or top == [str(at) for at in range(size)]
        are_names |= top == [str(at + 1) for at in range(size)]
        if are_names and len(set(top)) == size and _are_values(body, insist):
            return Matrix(rows[1].line, top, False)
    if (len(grid) == size or (not is_whole and len(grid) < size)) and _are_values(grid, insist):
        return Matrix(rows[0].line, [str(at) for at in range(size)], False)
    return None


def _names_fit(
    corner: str, across: Cells, body: list[list[str]], is_whole: bool, insist: bool
) -> bool:
    down = [row[0] for row in body]
    if not (all(down) and all(across)) or len(set(down)) < len(down) or is_value(corner):
        return False
    if set(down) == set(across) or (not is_whole and set(down) < set(across)):
        return insist or (_are_cells(body, 1) and (len(down) > 2 or not is_integer(down[0])))
    if all(map(is_integer, down)) and (not insist or all(map(_BIT, down))):
        return False
    # A cross table lists only the nodes that have edges out, and those that have edges in.
    if insist:
        return not corner or not _are_cells(body, 0)
    shared = len(set(down) & set(across))
    return 3 * shared >= min(len(down), len(across)) and _are_cells(body, 1)


def refuse_a_flawed_matrix(rows: Sequence[Row]) -> None:
    """Names that run both across and down, round numbers, are no edge list."""
    for at, (line, top) in enumerate(rows[:3]):
        across, body = {cell.lower() for cell in top if cell}, [row.cells for row in rows[at + 1 :]]
        if len(across) < 3 or any(map(is_value, across)) or named_ends(top):
            continue
        for side in 0, -1:
            if len(across & {row[side].lower() for row in body}) < 3:
                continue
            cells = [cell for row in body for cell in row[:300]]
            if 2 * sum(bool(is_value(cell)) for cell in cells) >= len(cells):
                raise GraphFormatError(
                    f"The table looks like an adjacency matrix, but line {line:,} and the first "
                    "column do not hold the same names, or a cell is no number; mend that, or set "
                    "the columns if it is an edge list."
                )


def _are_cells(rows: Sequence[Cells], start: int) -> bool:
    try:
        for row in rows:
            for cell in set(row[start:]):
                is_edge(cell)
    except ValueError:
        return False
    return True


def _are_values(grid: Sequence[Cells], insist: bool) -> bool:
    """With no names to go by: only 0 and 1, or numbers round a diagonal of zeros."""
    if all(map(_BIT, {cell for row in grid for cell in row})):
        return True
    if not all(is_value(cell) for row in grid for cell in set(row)) or not _are_cells(grid, 0):
        return False
    return insist or not any(is_edge(row[at]) for at, row in enumerate(grid) if at < len(row))


def matrix_rows(data: bytes, matrix: Matrix, splitter: Splitter) -> Iterator[tuple[str, Row]]:
    """Each row of values, with the name of its node."""
    rows = (Row(*row) for row in chain.from_iterable(map(splitter.rows, blocks(data))))
    size, is_named = len(matrix.columns), matrix.has_row_names and not matrix.is_numbered
    for at, row in enumerate(
        row for row in rows if row.line >= matrix.first_line and any(row.cells)
    ):
        width = size + matrix.has_row_names
        is_short = len(row.cells) < width and splitter.separator == " "
        if is_short or any(row.cells[width:]) or not (row.cells[0] if is_named else at < size):
            raise GraphFormatError(
                f"Line {row.line:,} does not fit a matrix of {counted(size, 'column')}."
            )
        yield row.cells[0] if is_named else matrix.columns[at], row
    splitter.finish()


def read_matrix(data: bytes, matrix: Matrix, splitter: Splitter) -> Parsed:
    graph, tails, notes = Collector(), set(), []
    has_margin = matrix.has_row_names and "".join(matrix.columns[-1:]) in _MARGINS
    columns = matrix.columns[:-1] if has_margin else matrix.columns
    heads = [graph.node(str(name)) for name in columns]
    if len(graph.ids) < len(heads):
        raise GraphFormatError("Two columns of the matrix have the same name.")
    for name, (line, cells) in matrix_rows(data, matrix, splitter):
        if name in _MARGINS and name not in graph.ids:
            notes.append(f"Skipped the sums under {shown(name)}.")
            continue
        if (tail := graph.node(str(name))) in tails:
            raise GraphFormatError(f"Line {line:,} of the matrix repeats the row {shown(name)}.")
        tails.add(tail)
        try:
            values = zip(heads, map(is_edge, cells[matrix.has_row_names :]), strict=False)
            graph.join([tail], [head for head, is_filled in values if is_filled], False)
        except ValueError as problem:
            raise GraphFormatError(f"Line {line:,} of the matrix {problem}.") from None
    if not matrix.has_row_names and len(tails) < len(heads):
        raise GraphFormatError(
            f"The matrix has {len(heads):,} columns but only {len(tails):,} rows."
        )
    return graph.finish(
        [
            "The table was read as an adjacency matrix: each cell that is neither empty nor 0 is "
            "an edge from its row to its column.",
            *notes[:1],
        ]
    )
