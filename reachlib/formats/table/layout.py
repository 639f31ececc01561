"""Decides from the top of a table where its edges begin and which columns hold them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import combinations, islice
from typing import NamedTuple

from reachlib.core.errors import GraphFormatError, OptionError
from reachlib.formats.lines import Top, blocks
from reachlib.formats.options import Options
from reachlib.formats.selection import Where, offers
from reachlib.formats.table import headers
from reachlib.formats.table.cells import Quoted, Row, Splitter
from reachlib.formats.table.columns import Column, Ends, Kind, choose_ends, in_doubt, numbered_group
from reachlib.formats.table.matrix import Matrix, find_matrix, refuse_a_flawed_matrix
from reachlib.formats.table.separators import TITLE_ROWS, guess_quote, guess_separator
from reachlib.formats.wording import counted, listed, shown

SAMPLE_ROWS = 200
EVIDENCE_ROWS = 3000  # where the first rows leave the columns in doubt
RECORDS = "\0records"  # in place of an ending: the first row is the header, and was never a line

# What databases and data frames print below a table.
FOOTER = re.compile(
    r"(?i)[(\[]?[\d,]+ (rows?|records?|row\(s\))\b.*|time: [\d.,]+ ms.*"
    r"|(total|count|rows)[: ]\D*+\d.*"
    r"|(generated|exported|printed|created) (on|by|at|from)\b.*|end of (report|file|data)"
)
_NOTATION = re.compile(r"[\\|{}─-╿]+|[-+|`\\]-+")
_SQL_TYPE = re.compile(r"varchar|u?int\d+|double|float|boolean|date|timestamp")


class Counts(NamedTuple):
    """What the first line or two may promise, as in programming contests."""

    line: int  # the last of them
    nodes: int
    edges: int | None


@dataclass
class Layout:
    separator: str  # " " stands for any run of blanks
    quote: str = '"'
    first_line: int = 1  # the rows above it are title and header
    header: list[str] = field(default_factory=list)
    width: int = 2  # the cells in the header, or else in the first edge
    source: int = 0
    targets: list[int] = field(default_factory=lambda: [1])  # several if the columns are numbered
    turned: bool = False  # edges run from the numbered columns to the single one
    where_asked: Where | None = None
    where: dict[str, int] = field(default_factory=dict)  # the column of each condition
    counts: Counts | None = None
    matrix: Matrix | None = None
    type_column: int | None = None  # where Gephi writes Directed or Undirected
    may_vary: bool = True  # the first edge is plainly an edge, whatever else its row holds
    has_words: bool = False  # its ends are no numbers, so numbers after them are no successors
    has_numbers: bool = False  # most targets are, so a number after 'Total' is no sum
    separator_given: bool = False
    columns_given: bool = False
    notes: list[str] = field(default_factory=list)

    @property
    def target(self) -> int:
        return self.targets[0]

    @property
    def guards_formulas(self) -> bool:
        """Only our own writer quotes a guarded name yet leaves this header bare."""
        return self.header[:2] == ["source", "target"] and not isinstance(self.header[0], Quoted)

    @property
    def guards_inside(self) -> bool:
        """See `formats.formulas`."""
        return self.guards_formulas and isinstance(self.header[1], Quoted)


def find_layout(data: bytes, top: Top, options: Options, may_count: bool) -> Layout:
    notes: list[str] = []
    hint = "csv" if options.format == "csv" else options.ending
    declared = re.match(rb'"?sep=([ -~\t])"?[\r\n]', data)  # a first line that Excel obeys
    separator = options.separator or (declared[1].decode() if declared else None)
    if separator is None and options.format == "tsv":
        separator = "\t"
    if separator is None:
        separator = guess_separator(top.lines, hint, notes)
        if separator == " " and options.format == "csv":
            separator, notes = ",", []
    layout = Layout(separator, guess_quote(top.lines), notes=notes)
    layout.separator_given = options.separator is not None or options.format == "tsv"
    layout.columns_given = options.columns is not None
    layout.where_asked = options.where
    rows = _sample(data, layout, SAMPLE_ROWS)
    is_whole, rows = len(rows) < SAMPLE_ROWS, rows[bool(declared) :]
    layout.first_line = 2 if declared else 1
    guesses = options.columns is None and not options.of_pairs
    if guesses and (hint != RECORDS or options.format == "matrix"):
        layout.matrix = find_matrix(rows, is_whole, insist=options.format == "matrix")
    if layout.matrix and options.where:
        raise OptionError("The option where needs columns or attributes, which a matrix lacks.")
    if layout.matrix:
        return layout
    if options.format == "matrix":
        raise GraphFormatError("The table is not square, and its rows and columns have no names.")
    if guesses:
        refuse_a_flawed_matrix(rows)
    if hint == RECORDS:
        layout.header, layout.first_line, rows = rows[0].cells, rows[0].line + 1, rows[1:]
    elif may_count and options.header is None and (counts := _counts(rows, data, is_whole)):
        layout.counts, layout.first_line = counts, counts.line + 1
        rows = [row for row in rows if row.line > counts.line]
    elif options.header is not False:
        rows = _take_title_and_header(rows, layout, options, top.comments)

    def more() -> list[list[str]]:
        sample = rows if is_whole else _sample(data, layout, EVIDENCE_ROWS)
        below = [row.cells for row in sample if row.line >= layout.first_line]
        return [cells for cells in below if not (len(cells) == 1 and FOOTER.fullmatch(cells[0]))]

    _choose_columns([row.cells for row in rows], more, layout, options)
    _settle_where([row.cells for row in rows], is_whole, layout)
    return layout


def _counts(rows: Sequence[Row], data: bytes, is_whole: bool) -> Counts | None:
    """A guess from the top of the file, which the reader checks against the whole."""
    taken = 2 if [len(row.cells) for row in rows[:2]] == [1, 1] else 1
    words, edges = [cell for row in rows[:taken] for cell in row.cells if cell], rows[taken:]
    if len(edges) < 2 or not all(re.fullmatch("[0-9]{1,9}", word) for word in words):
        return None
    if len(words) > 2 and (len(words) > 3 or words[0] != words[1]):  # but rows, columns, entries
        return None
    counts = Counts(rows[taken - 1].line, int(words[0]), int(words[-1]) if words[1:] else None)
    names = {cell for row in edges for cell in row.cells[:2]}
    if counts.edges is None:
        return counts if words[0] not in names and all(map(headers.is_integer, names)) else None
    if any(name.isdecimal() and int(name[:20]) > counts.nodes for name in names):
        return None
    lines = len(edges) if is_whole else data.count(b"\n") or data.count(b"\r")
    return counts if lines // 3 <= counts.edges <= lines else None


def _settle_where(rows: Sequence[Sequence[str]], is_whole: bool, layout: Layout) -> None:
    for key in layout.where_asked or ():
        is_place = key.isdecimal() and len(key) < 6 and int(key) > 0 and key not in layout.header
        layout.where[key] = _position(int(key) - 1 if is_place else key, layout)
    taken = {layout.source, *layout.targets, *layout.where.values()}
    others = {
        name: [row[at] for row in rows if at < len(row)]
        for at, name in enumerate(layout.header[:100])
        if at not in taken
    }
    layout.notes += offers(others, "row", is_whole)


def are_attributes(cells: Sequence[str], target: int, separator: str) -> bool:
    """Whether the cells after the target can be neither more successors nor parts of names."""
    whole_numbers_too = separator != " " and not headers.is_integer(cells[target])
    return all(
        not cell
        or re.match(r"\{|#(\s|$)", cell)
        or (headers.is_value(cell) and (whole_numbers_too or not headers.is_integer(cell)))
        for cell in cells[target + 1 :]
    )


def _sample(data: bytes, layout: Layout, count: int) -> list[Row]:
    splitter = Splitter(layout.separator, layout.quote)
    rows = (Row(*row) for block in blocks(data) for row in splitter.rows(block) if any(row[1]))
    return list(islice(rows, count))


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
    if _lacks_a_corner(first.cells, below):
        first = Row(first.line, ["", *first.cells])
    if place is not None or options.header or wanted or headers.is_header(first.cells, below):
        layout.header, layout.first_line = first.cells, first.line + 1
        layout.notes.append(f"Line {first.line:,} was read as a header ({listed(first.cells)}).")
        return _take_units(rows[1:], layout)
    return rows


def _lacks_a_corner(cells: list[str], below: Sequence[list[str]]) -> bool:
    """R's write.table and a printed data frame put nothing above the row names."""
    rows = [row for row in below if not FOOTER.fullmatch(" ".join(row))]
    if len(cells) < 2 or any(map(headers.is_value, cells)) or _recurs_in(cells, rows):
        return False
    is_wider = all(len(row) == len(cells) + 1 and row[-1] for row in rows)
    firsts = [row[0] for row in rows]
    counts_up = firsts in ([str(at + start) for at in range(len(rows))] for start in (0, 1))
    is_quoted = all(isinstance(cell, Quoted) for cell in firsts)
    is_alike = not all(headers.is_value(row[-1]) for row in rows) or headers.named_ends(cells)
    return (
        is_wider and headers.are_row_names(firsts) and bool(is_quoted or (counts_up and is_alike))
    )


def _recurs_in(cells: Sequence[str], rows: Sequence[Sequence[str]]) -> bool:
    return any(cell in row for row in rows for cell in cells[:2])


def _take_units(rows: list[Row], layout: Layout) -> list[Row]:
    """Skip a row of dashes below the header, which may have units among them, or DuckDB's types."""
    cells = rows[0].cells if rows else []
    dashes = sum(set(cell) == {"-"} and not isinstance(cell, Quoted) for cell in cells)
    types = layout.separator == "|" and all(map(_SQL_TYPE.fullmatch, filter(None, cells)))
    if dashes < 2 and not (cells and types):
        return rows
    layout.notes.append(f"Skipped the {'dashes' if dashes else 'types'} on line {rows[0].line:,}.")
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
    rows: Sequence[list[str]],
    more: Callable[[], Sequence[list[str]]],
    layout: Layout,
    options: Options,
) -> None:
    header = layout.header
    model = header or next((cells for cells in rows if len(cells) > 1), ["", ""])
    layout.width = max(len(model), 2)
    if options.columns:
        _set_ends(layout, *(_positions(column, layout) for column in options.columns))
    elif header and options.of_pairs and len(header) == 2:
        layout.source, layout.targets[0] = next(headers.paired_names(header), (0, 1))
    elif len(header) > 1:
        _set_ends(layout, *(column.places for column in choose_ends(header, rows, more)))
    elif not header:  # a table need not begin in the first column
        empty = min((next(c for c, cell in enumerate(row) if cell) for row in rows), default=0)
        layout.source = min(empty, layout.width - 2)
        layout.targets = [layout.source + 1]
        if not options.of_pairs:
            _refuse_notation(rows, layout)
            _refuse_other_likely_ends(rows, layout)
        layout.may_vary = are_attributes(model, layout.target, layout.separator)
        layout.has_words = not any(map(headers.is_value, model[:2]))
    ends = layout.source, *layout.targets
    heads = [row[layout.target] for row in rows if layout.target < len(row)]
    layout.has_numbers = sum(map(str.isdecimal, heads)) > 1
    types = [c for c, name in enumerate(header) if name.lower() == "type" and c not in ends]
    layout.type_column = types[0] if types else None
    if len(header) > max(ends) and (ends != (0, 1) or not headers.named_ends(header)):
        sides = [f"column {shown(header[layout.source])}"]
        sides.append(f"column{'s' * (len(ends) > 2)} {listed([header[c] for c in ends[1:]])}")
        layout.notes.append(
            "Edges run from {} to {}.".format(*sides[:: -1 if layout.turned else 1])
        )


def _set_ends(layout: Layout, tails: list[int], heads: list[int]) -> None:
    if not set(tails).isdisjoint(heads):
        raise GraphFormatError("Source and target are the same column; choose two.")
    if min(len(tails), len(heads)) > 1:
        raise GraphFormatError("Only one end of the edges can be a set of numbered columns.")
    layout.turned = len(tails) > 1
    (layout.source,), layout.targets = (heads, tails) if layout.turned else (tails, heads)


def _positions(column: str | int, layout: Layout) -> list[int]:
    """`prereq` stands for prereq1, prereq2 and so on."""
    if isinstance(column, str) and headers.find_column(layout.header, column) is None:
        return numbered_group(layout.header, column) or [_position(column, layout)]
    return [_position(column, layout)]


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


def _refuse_notation(rows: Sequence[list[str]], layout: Layout) -> None:
    cells = (cell for row in rows for cell in row[:2] if not isinstance(cell, Quoted))
    for cell in filter(_NOTATION.fullmatch, cells if layout.separator == " " else ()):
        raise GraphFormatError(
            f"The text has {shown(cell)} where a name should be, so it is in a notation that is "
            "not read; write one edge a line, as 'a b' or 'a -> b'."
        )


def _refuse_other_likely_ends(rows: Sequence[list[str]], layout: Layout) -> None:
    """In `1,a,b` above `2,b,c`, or `a,likes,b` above `b,likes,c`, the third column is an end."""
    columns = [Column([at], "", rows) for at in range(layout.source, layout.width)[:6]]
    first, second = columns[:2]
    named = [column for column in columns if column.holds_names]
    pairs = sorted(map(Ends._make, combinations(named, 2)), key=lambda ends: -ends.shared)
    if first.values & second.values:
        return
    for column, other in (first, second), (second, first):
        if column.kind in (Kind.DATE, Kind.MEASURE) and other.kind is not column.kind and rows[1:]:
            cause = f"Column {column.places[0] + 1} {column.kind.value}, and there is no header"
            raise in_doubt(cause, [], pairs or [Ends(first, second)])
    if layout.separator != " " and pairs and pairs[0].shared and pairs[0].is_text:
        cause = (
            "The third column or a later one holds names of nodes too, and there is no header "
            "(set the format to adjacency if a row is a node and its successors)"
        )
        raise in_doubt(cause, [], [ends for ends in pairs if ends.shared])
