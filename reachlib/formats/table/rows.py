"""The careful road: reads a table row by row, and refuses a row that could mean two things."""

import re
from typing import Any, NamedTuple

from reachlib.core.errors import GraphFormatError
from reachlib.formats.formulas import unguard
from reachlib.formats.lines import BLANKS
from reachlib.formats.options import SEPARATOR_NAMES
from reachlib.formats.selection import Selection
from reachlib.formats.table.cells import Quoted, Splitter
from reachlib.formats.table.headers import is_value, named_ends
from reachlib.formats.table.layout import FOOTER, Layout, are_attributes
from reachlib.formats.wording import Tally, counted, listed, shown

LONE, DIRECTED, UNDIRECTED = range(3)

_ANOTHER_SEPARATOR = re.compile(f"[{BLANKS},;|]|->")
_TOTAL = re.compile(r"(?i)(grand )?totals?:?|sum:?")


class Batch(NamedTuple):
    """The rows of one block."""

    ends: Any  # tail, head, tail, head ... as a list or an array; a lone node stands twice
    kinds: bytes  # for each row: LONE, DIRECTED or UNDIRECTED


class RowReader:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.splitter = Splitter(layout.separator, layout.quote)
        self.lone = Tally()
        self.has_further_columns = layout.width > 2 and not layout.header
        self.header_may_repeat = named_ends(layout.header) is not None
        self.nameless = Tally()
        self.selection = Selection(layout.where_asked, "row")
        # Between blanks, even a row of the usual width may be names with blanks in them.
        self._safe_width = 2 if layout.separator == " " and layout.width > 2 else layout.width
        self._is_ours = layout.guards_formulas and layout.width == 2
        self._skipped = Tally()
        self._unguarded = Tally()
        self._broken = Tally()

    def read(self, block: bytes) -> Batch:
        layout, kinds = self.layout, bytearray()
        ends: list[str] = []
        for line, cells in self.splitter.rows(block):
            if line < layout.first_line or not any(cells):
                continue
            pairs = self.ends_of(line, cells) or ()
            count = len(kinds)
            for tail, head in pairs:
                if tail is not None and head is not None:
                    ends += tail, head
                    kinds.append(DIRECTED if layout.type_column is None else self._kind(cells))
            if len(kinds) == count and pairs:
                names = [name for pair in pairs for name in pair if name is not None]
                if not names:
                    self.nameless.add(line, next(filter(None, cells)))
                for name in dict.fromkeys(names):
                    self.lone.add(line, name)
                    ends += name, name
                    kinds.append(LONE)
        return Batch(ends, bytes(kinds))

    def ends_of(self, line: int, cells: list[str]) -> list[tuple[str | None, str | None]] | None:
        """The source with each target, None for an empty cell; None for a row that is left out."""
        layout = self.layout
        if not len(cells) == layout.width == self._safe_width:
            if self._is_footer(cells):
                self._skipped.add(line, " ".join(cells))
                return None
            self._check_shape(line, cells)
            cells += [""] * (layout.width - len(cells))
        tail, head = cells[layout.source], cells[layout.targets[0]]
        if layout.header and self._is_no_edge(cells, tail, head):
            self._skipped.add(line, tail or head)
            return None
        if layout.where and not self.selection.keeps(
            {k: cells[c] for k, c in layout.where.items()}
        ):
            return None
        if type(tail) is type(head) is str and len(layout.targets) == 1:
            return [(tail or None, head or None)]
        source = self._name(tail, line)
        return [(source, self._name(cells[column], line)) for column in layout.targets]

    def notes(self) -> list[str]:
        layout = self.layout
        ends = layout.source, *layout.targets
        ignored = [name for c, name in enumerate(layout.header) if name and c not in ends]
        notes = [f"Other columns add no nodes or edges: {listed(ignored)}."] if ignored else []
        if self.has_further_columns and not layout.header:
            notes.append(
                f"Edges run from column {ends[0] + 1} to column {ends[1] + 1}, counted from 1; "
                "further columns were ignored."
            )
        if layout.quote == "'":
            notes.append("The apostrophes around the names were read as quotes.")
        return [
            *notes,
            *self.lone.notes("{} with only one name gave a node but no edge"),
            *self._skipped.notes("Skipped {} with a footer, a total or the header again"),
            *self.nameless.notes("Skipped {} with no name in the columns of the ends"),
            *self.selection.notes(),
            *self._unguarded.notes("Took the apostrophe that guards a formula off {}", "cell"),
            *self._broken.notes("Kept a line break between quotes in {}", "cell"),
            *self.splitter.doubtful_comments.notes(
                "Skipped {} as comment; a name that begins with # or % needs quotes"
            ),
        ]

    def _name(self, cell: str, line: int) -> str | None:
        if type(cell) is str or not cell:
            return cell or None
        layout, name = self.layout, cell
        if layout.guards_formulas:
            name = unguard(cell, layout.separator, layout.guards_inside)
        if name != cell:
            self._unguarded.add(line, cell)
        if "\n" in name or "\r" in name:
            self._broken.add(line, name)
        return str(name)

    def _kind(self, cells: list[str]) -> int:
        assert self.layout.type_column is not None
        both_ways = cells[self.layout.type_column].lower() in ("undirected", "mutual")
        return UNDIRECTED if both_ways else DIRECTED

    def _is_no_edge(self, cells: list[str], tail: str, head: str) -> bool:
        """A row of totals, or the header again where two files were joined."""
        header = self.layout.header
        if tail and head:
            if tail[-1] in "lLsSmM:" and not self._is_ours and _TOTAL.fullmatch(tail):
                return head.isdecimal() and not self.layout.has_numbers
            return self.header_may_repeat and cells == header and type(cells[0]) is type(header[0])
        if not self._is_ours and not any(cells[1:]) and FOOTER.fullmatch(cells[0]):
            return True
        return bool(_TOTAL.fullmatch(cells[0])) and any(map(is_value, cells[2:]))

    def _is_footer(self, cells: list[str]) -> bool:
        is_one_text = len(cells) == 1 or (self.layout.separator == " " and bool(self.layout.header))
        is_bare = is_one_text and not isinstance(cells[0], Quoted) and cells[0][:1] != ""
        if len(cells) == self.layout.width and not cells[0].startswith(("(", "[")):
            return False
        return is_bare and bool(FOOTER.fullmatch(" ".join(cells)))

    def _check_shape(self, line: int, cells: list[str]) -> None:
        layout, count = self.layout, len(cells)
        last = max(layout.source, layout.target)
        is_ragged = len(layout.targets) > 1 and layout.source < min(count, layout.target)
        blanks = layout.separator == " "
        self.has_further_columns |= any(cells[2:])
        if count == 1 and last == 1:
            self._check_lone_name(line, cells[0])
        elif is_ragged and count <= layout.width:
            return
        elif count <= last:
            raise self._uneven(line, cells, "fill in the missing ones")
        elif layout.header:
            shifted = any(cells[layout.width :]) or (blanks and count < layout.width and last > 1)
            if shifted and not (layout.columns_given and last == 1):
                raise self._uneven(line, cells, "put names that hold the separator in quotes")
        elif not layout.columns_given:
            if count == layout.width and all(map(is_value, cells[2:])):
                return
            if not (layout.may_vary and are_attributes(cells, last, layout.separator)):
                raise self._ambiguous(line, cells)

    def _check_lone_name(self, line: int, name: str) -> None:
        layout = self.layout
        on_purpose = layout.separator_given or isinstance(name, Quoted)
        if not on_purpose and _ANOTHER_SEPARATOR.search(name):
            sign = SEPARATOR_NAMES.get(layout.separator, "sign")
            raise GraphFormatError(
                f"Line {line:,} ({shown(name)}) lacks the {sign} that separates the other lines; "
                "add it, or put a lone name in quotes."
            )
        if not (layout.may_vary or layout.has_words):
            raise self._ambiguous(line, [name])

    def _uneven(self, line: int, cells: list[str], remedy: str) -> GraphFormatError:
        return GraphFormatError(
            f"Line {line:,} has {counted(len(cells), 'cell')} ({listed(cells)}) where the table "
            f"has {self.layout.width}; {remedy}."
        )

    def _ambiguous(self, line: int, cells: list[str]) -> GraphFormatError:
        uneven = f", unlike the {self.layout.width} above" * (len(cells) != self.layout.width)
        quoting = "blanks" if self.layout.separator == " " else "the separator"
        return GraphFormatError(
            f"Cannot tell what line {line:,} means, with {counted(len(cells), 'part')} "
            f"({listed(cells)}){uneven}: put names that hold {quoting} in quotes, set the format "
            "to adjacency if a line is a node and its successors, or set the columns."
        )
