"""Decides from the top of a table where its edges begin and which columns hold them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

from reachlib.core.errors import GraphFormatError
from reachlib.formats.lines import Top, blocks
from reachlib.formats.options import Options
from reachlib.formats.table import headers
from reachlib.formats.table.cells import Quoted, Row, Splitter
from reachlib.formats.table.separators import TITLE_ROWS, guess_quote, guess_separator
from reachlib.formats.wording import counted, listed, shown

SAMPLE_ROWS = 200


@dataclass
class Layout:
    separator: str  # " " stands for any run of blanks
    quote: str = '"'
    first_line: int = 1  # the rows above it are title and header
    header: list[str] = field(default_factory=list)
    width: int = 2  # the cells in the header, or else in the first edge
    source: int = 0
    target: int = 1
    type_column: int | None = None  # where Gephi writes Directed or Undirected
    may_vary: bool = True  # the first edge is plainly an edge, whatever else its row holds
    separator_given: bool = False
    columns_given: bool = False
    notes: list[str] = field(default_factory=list)

    @property
    def guards_formulas(self) -> bool:
        """Only our own writer quotes a guarded name yet leaves this header bare."""
        return self.header[:2] == ["source", "target"] and not isinstance(self.header[0], Quoted)

    @property
    def guards_inside(self) -> bool:
        """See `formats.formulas`."""
        return self.guards_formulas and isinstance(self.header[1], Quoted)


def find_layout(data: bytes, top: Top, options: Options, hint: str) -> Layout:
    notes: list[str] = []
    declared = re.match(rb'"?sep=([ -~\t])"?[\r\n]', data)  # a first line that Excel obeys
    separator = options.separator or (declared[1].decode() if declared else None)
    if separator is None:
        separator = guess_separator(top.lines, hint, notes)
        if separator == " " and options.format == "csv":
            separator, notes = ",", []
    layout = Layout(separator, guess_quote(top.lines), notes=notes)
    layout.separator_given = options.separator is not None
    layout.columns_given = options.columns is not None
    rows = _sample(data, layout)[bool(declared) :]
    layout.first_line = 2 if declared else 1
    if options.header is not False:
        rows = _take_title_and_header(rows, layout, options, top.comments)
    _choose_columns([row.cells for row in rows], layout, options.columns)
    return layout


def are_attributes(cells: Sequence[str], target: int, separator: str) -> bool:
    """Whether the cells after the target can be neither more successors nor parts of names."""
    whole_numbers_too = separator != " " and not headers.is_integer(cells[target])
    return all(
        not cell
        or re.match(r"\{|#(\s|$)", cell)
        or (headers.is_value(cell) and (whole_numbers_too or not headers.is_integer(cell)))
        for cell in cells[target + 1 :]
    )


def _sample(data: bytes, layout: Layout) -> list[Row]:
    splitter = Splitter(layout.separator, layout.quote)
    rows = (Row(*row) for block in blocks(data) for row in splitter.rows(block) if any(row[1]))
    return list(islice(rows, SAMPLE_ROWS))


def _take_title_and_header(
    rows: list[Row], layout: Layout, options: Options, comments: Sequence[str]
) -> list[Row]:
    """Record both in the layout, and return the rows below them."""
    wanted = [column for column in options.columns or () if isinstance(column, str)]
    place = _certain_header(rows, wanted)
    if place is None and _take_commented_header(rows, layout, comments) and not options.header:
        return rows
    titles = _title_rows(rows) if place is None else place
    if titles:
        title = " ".join(cell for cell in rows[0].cells if cell)
        layout.notes.append(f"Skipped {counted(titles, 'title line')} ({shown(title)}).")
        layout.first_line, rows = rows[titles].line, rows[titles:]
    if not rows:
        return rows
    first, below = rows[0], [row.cells for row in rows[1:]]
    if place is not None or options.header or wanted or headers.is_header(first.cells, below):
        layout.header, layout.first_line = first.cells, first.line + 1
        layout.notes.append(f"Line {first.line:,} was read as a header ({listed(first.cells)}).")
        return _take_units(rows[1:], layout)
    return rows


def _take_units(rows: list[Row], layout: Layout) -> list[Row]:
    """Skip a row of dashes below the header, which may have units among them."""
    cells = rows[0].cells if rows else []
    if sum(set(cell) == {"-"} and not isinstance(cell, Quoted) for cell in cells) < 2:
        return rows
    layout.notes.append(f"Skipped the dashes on line {rows[0].line:,}.")
    layout.first_line = rows[0].line + 1
    return rows[1:]


def _certain_header(rows: Sequence[Row], wanted: Sequence[str]) -> int | None:
    """The place of a row that names the ends, provided that only titles stand above it."""
    for place, row in enumerate(rows[:TITLE_ROWS]):
        found = [headers.find_column(row.cells, name) is not None for name in wanted]
        if all(found) if wanted else headers.named_ends(row.cells):
            above = range(place)
            return place if all(_could_be_title(rows, title, place) for title in above) else None
    return None


def _could_be_title(rows: Sequence[Row], title: int, header: int) -> bool:
    cells = [cell for cell in rows[title].cells if cell]
    if len(cells) == 1:
        return True
    set_apart = rows[header].line - rows[title].line > header - title
    odd = len(cells) != len(rows[header].cells) or re.search("[ :]", "".join(cells))
    return bool(set_apart or odd) and not _recurs(cells, rows[header + 1 :])


def _title_rows(rows: Sequence[Row]) -> int:
    """How many rows at the top are single cells above a header, or words above an empty line."""
    singles = next((place for place, row in enumerate(rows) if sum(map(bool, row.cells)) > 1), 0)
    below = [row.cells for row in rows[singles + 1 :]]
    if 0 < singles < 4 and headers.is_header(rows[singles].cells, below):
        return singles
    for count in range(1, min(len(rows), 4)):
        cells = [cell for cell in rows[count - 1].cells if cell]
        wordy = len(cells) > 2 or any(" " in cell for cell in cells)
        widths = {sum(map(bool, row.cells)) for row in rows[count : count + 3]}
        if not wordy or any(map(headers.is_value, cells[:1])) or _recurs(cells, rows[count:]):
            return 0
        if rows[count].line > rows[count - 1].line + 1:
            return 0 if len(cells) in widths else count
    return 0


def _recurs(cells: Sequence[str], rows: Sequence[Row]) -> bool:
    return not set(cells).isdisjoint(cell for row in rows for cell in row.cells[:2])


def _take_commented_header(rows: Sequence[Row], layout: Layout, comments: Sequence[str]) -> bool:
    """`# target,source`, as NumPy writes a header. The usual order needs no such help."""
    if not rows or not comments:
        return False
    text = comments[-1].lstrip("#%/ ")
    cells = [cell.strip() for cell in text.split(layout.separator.strip(" ") or None)]
    ends = headers.named_ends(cells)
    if len(cells) != len(rows[0].cells) or ends is None or (ends, len(cells)) == ((0, 1), 2):
        return False
    layout.header = cells
    layout.notes.append(f"The comment above the edges was read as a header ({listed(cells)}).")
    return True


def _choose_columns(
    rows: Sequence[list[str]], layout: Layout, columns: Sequence[str | int] | None
) -> None:
    header = layout.header
    model = header or next((cells for cells in rows if len(cells) > 1), ["", ""])
    layout.width = max(len(model), 2)
    if columns:
        layout.source, layout.target = (_position(column, layout) for column in columns)
        if layout.source == layout.target:
            raise GraphFormatError("Source and target are the same column; choose two.")
    else:
        _refuse_a_matrix([header, *rows] if header else rows)
        if header:
            layout.source, layout.target = headers.choose_ends(header, rows)
        else:  # a table need not begin in the first column
            empty = min((next(c for c, cell in enumerate(row) if cell) for row in rows), default=0)
            layout.source = min(empty, layout.width - 2)
            layout.target = layout.source + 1
            _refuse_other_likely_ends(rows, layout)
            layout.may_vary = are_attributes(model, layout.target, layout.separator)
    ends = layout.source, layout.target
    types = [c for c, name in enumerate(header) if name.lower() == "type" and c not in ends]
    layout.type_column = types[0] if types else None
    if len(header) > max(ends) and (ends != (0, 1) or not headers.named_ends(header)):
        tail, head = (shown(header[column]) for column in ends)
        layout.notes.append(f"Edges run from column {tail} to column {head}.")


def _position(column: str | int, layout: Layout) -> int:
    if isinstance(column, int):
        if column >= layout.width:
            raise GraphFormatError(
                f"The table has only {layout.width} columns, and one beyond them was asked for."
            )
        return column
    position = headers.find_column(layout.header, column)
    if position is None:
        has = f"has {listed(layout.header, 12)}" if layout.header else "is turned off"
        raise GraphFormatError(f"There is no column {shown(column)}; the header {has}.")
    return position


def _refuse_other_likely_ends(rows: Sequence[list[str]], layout: Layout) -> None:
    """In `1,a,b` above `2,b,c`, or `a,likes,b` above `b,likes,c`, the third column is an end."""
    triples = [row[layout.source :][:3] for row in rows if len(row) > layout.target + 1]
    if layout.separator == " " or not triples:
        return
    first, second, third = map(set, zip(*triples, strict=True))
    names = {cell for cell in third if cell and not headers.is_value(cell)}
    if names & (first | second) and not first & second:
        raise GraphFormatError(
            "The third column holds names of nodes, and no header says which two columns are the "
            "ends of an edge; set the columns, or the format to adjacency."
        )


def _refuse_a_matrix(rows: Sequence[list[str]]) -> None:
    if len(rows) < 3 or len(rows[1]) < 3:
        return
    width = len(rows[1])
    square = len(rows) == width or SAMPLE_ROWS == len(rows) < width
    bits = all(re.fullmatch(r"[01](\.0*(e\+00)?)?", cell) for row in rows for cell in row)
    down, across = [row[0] for row in rows[1:]], rows[0][1 - width :]
    values = all(headers.is_value(cell) for row in rows[1:] for cell in row[1:] if cell)
    corner = rows[0][0] if len(rows[0]) == width else ""
    labelled = values and down == across[: len(down)] and not headers.is_value(corner)
    if square and (bits or labelled):
        raise GraphFormatError(
            "The table looks like an adjacency matrix; write one edge a row, "
            "or set the columns if it is an edge list."
        )
