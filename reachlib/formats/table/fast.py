"""The fast road: reads a block with pyarrow, once a pattern has shown that it is regular.

The pattern admits only rows of the usual width whose names need no trimming, with nothing that
could be a comment. Any other block is left to the careful road, so the two cannot disagree.
"""

import re
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from reachlib.formats.lines import BLANKS, COMMENT_STARTS, CONTROLS
from reachlib.formats.table.headers import VALUE
from reachlib.formats.table.layout import Layout
from reachlib.formats.table.rows import DIRECTED, Batch, RowReader

# A name that a 64-bit integer gives back letter for letter: not 007, +7 or 7.0.
_NUMBER = "(?:0|[1-9][0-9]{0,17})"
_WIDEST = 64  # beyond this the patterns grow too large to be quick


class FastReader:
    def __init__(self, careful: RowReader) -> None:
        self._careful = careful
        self._layout = layout = careful.layout
        self._possible = layout.separator in list("\t,;| ") and layout.quote == '"'
        self._possible &= layout.width <= _WIDEST and not layout.guards_inside
        self._possible &= len(layout.targets) == 1
        self._patterns = {
            pa.int64(): _block_pattern(layout, _NUMBER),
            pa.string(): _block_pattern(layout, _name_pattern(layout.separator)),
        }
        starts = "".join(f"\\{sign}" for sign in COMMENT_STARTS + ";" if sign not in "-/")
        self._comment = rf"(?m)^(?:[{starts}{BLANKS}]|-[-+|=: ]|/\*|//[\s\pZ\x85])"

    def read(self, block: bytes) -> Batch | None:
        """The rows of the block, or None if it needs care."""
        layout, splitter = self._layout, self._careful.splitter
        if not self._possible or splitter.inside_quotes or splitter.line + 1 < layout.first_line:
            return None
        tidy = self._tidy(block)
        text = _as_one_string(tidy)
        kind = next((kind for kind, rows in self._patterns.items() if _holds(text, rows)), None)
        begins_with_a_number = kind == pa.int64() and 0 in (layout.source, layout.target)
        if kind is None or (not begins_with_a_number and _holds(text, self._comment)):
            return None
        table = self._columns(tidy, kind)
        tails, heads = table[str(layout.source)], table[str(layout.target)]
        may_hold_the_header = kind == pa.string() and self._careful.header_may_repeat
        if may_hold_the_header and pc.index(tails, layout.header[layout.source]).as_py() >= 0:
            return None
        if kind == pa.string() and layout.header and self._may_hold_a_total(tidy):
            return None
        splitter.line += len(tails)
        if layout.where:
            wanted = self._wanted(table)
            tails, heads = tails.filter(wanted), heads.filter(wanted)
        return Batch(_interleave(tails, heads), bytes([DIRECTED]) * len(tails))

    def _may_hold_a_total(self, block: bytes) -> bool:
        return _holds(
            _as_one_string(block), rf'(?i)(totals?|sum):?"?[{self._layout.separator}]"?\d'
        )

    def _wanted(self, table: dict[str, Any]) -> Any:
        selection, wanted = self._careful.selection, True
        for key, column in self._layout.where.items():
            cells = table[str(column)].cast(pa.string())
            values = [
                value for value in pc.unique(cells).to_pylist() if selection.accepts(key, value)
            ]
            wanted = pc.and_(pc.is_in(cells, pa.array(values, pa.string())), wanted)
        mask: Any = wanted
        selection.count(mask.true_count, mask.false_count)
        return mask

    def _tidy(self, block: bytes) -> bytes:
        """Take out what some programs write on every line and the careful road ignores."""
        layout = self._layout
        if not block.endswith(b"\n"):
            block += b"\n"
        if b'"' in block:
            return block
        if layout.separator != " ":
            sign = layout.separator.encode()
            return block.replace(sign + b" ", sign) if b" " in block else block
        block = block.replace(b"\t", b" ")
        if layout.width == 3 and b"{'" in block:  # networkx's attributes count as one cell
            block = re.sub(rb" \{[^\0-\x1f]*", b" {}", block)
        if block.endswith((b" \n", b" \r\n")):
            block = block.replace(b" \n", b"\n").replace(b" \r\n", b"\r\n")
        return block

    def _columns(self, block: bytes, kind: Any) -> dict[str, Any]:
        layout = self._layout
        names = [str(column) for column in range(layout.width)]
        wanted = {names[column]: pa.string() for column in layout.where.values()}
        wanted |= {names[layout.source]: kind, names[layout.target]: kind}
        table = csv.read_csv(
            pa.BufferReader(block),
            csv.ReadOptions(column_names=names, use_threads=False, block_size=len(block) + 1),
            csv.ParseOptions(delimiter=layout.separator),
            csv.ConvertOptions(
                include_columns=list(wanted),
                column_types=wanted,
                null_values=[],
                check_utf8=False,
            ),
        )
        return {name: table[name].combine_chunks() for name in wanted}


def _name_pattern(separator: str) -> str:
    """A bare name without outer blanks, or a quoted one on one line that guards no formula."""
    outer = rf'[^{separator}"\r\n{CONTROLS}{BLANKS}]'
    inner = outer if separator == " " else rf'[^{separator}"\r\n{CONTROLS}]'
    return rf"""(?:{outer}(?:{inner}*{outer})?|"[^"'\r\n\x00](?:[^"\r\n\x00]|"")*")"""


def _block_pattern(layout: Layout, name: str) -> str:
    if layout.separator != " ":
        other = rf'(?:[^{layout.separator}"\r\n{CONTROLS}]*|"(?:[^"\r\n\x00]|"")*")'
    else:
        other = rf"(?:{VALUE})"
    cells = [other] * layout.width
    if layout.separator == " " and layout.width == 3 and layout.may_vary:
        cells[2] = rf"(?:{VALUE}|\{{\}})"  # networkx ends each line with {}
    if layout.type_column is not None:
        cells[layout.type_column] = '(?:[Dd]irected|"[Dd]irected")'
    for column in layout.where.values():
        if layout.separator != " " and column != layout.type_column:
            cells[column] = f"{_name_pattern(layout.separator)}?"
    cells[layout.source] = cells[layout.target] = name
    if layout.separator == " " and max(layout.source, layout.target) > 1:
        cells[2] = _NUMBER  # a third cell that begins with { or # would take the rest of the line
    row = f"[{layout.separator}]".join(cells)
    return rf"\A(?:{row}\r?\n)+\z"


def _as_one_string(block: bytes) -> Any:
    offsets = pa.py_buffer(np.array([0, len(block)], np.int32))
    return pa.StringArray.from_buffers(1, offsets, pa.py_buffer(block))


def _holds(text: Any, pattern: str) -> bool:
    return pc.match_substring_regex(text, pattern)[0].as_py()


def _interleave(tails: Any, heads: Any) -> Any:
    if tails.type == pa.int64():
        return pa.array(np.stack([tails.to_numpy(), heads.to_numpy()], axis=1).ravel())
    order = np.arange(2 * len(tails), dtype=np.int32).reshape(2, -1).T.ravel()
    return pa.concat_arrays([tails, heads]).take(order)


def as_array(names: list[str]) -> Any:
    """Names from the careful road, as integers if nothing is lost by that."""
    array = pa.array(names, pa.string())
    numbers = pc.all(pc.match_substring_regex(array, rf"\A{_NUMBER}\z"), min_count=0).as_py()
    return array.cast(pa.int64()) if numbers else array
