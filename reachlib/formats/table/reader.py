"""Reads an edge list, each block by the fast road if it can and by the careful one if not."""

import re
from typing import Any

import numpy as np

from reachlib.core import limits as graph_limits
from reachlib.core.adjacency import Ints
from reachlib.core.errors import GraphFormatError
from reachlib.formats import limits
from reachlib.formats.lines import blocks, top_of
from reachlib.formats.options import Options
from reachlib.formats.parsed import Parsed
from reachlib.formats.table.headers import is_integer
from reachlib.formats.table.layout import find_layout
from reachlib.formats.table.rows import LONE, UNDIRECTED, RowReader
from reachlib.formats.wording import listed

SMALL_BYTES = 200_000  # up to here the careful road is done before pyarrow is imported

_UNDIRECTED = re.compile(r"%\s*sym\s|#\s*Undirected graph\b")  # KONECT and SNAP
_COUNTS = re.compile(r"#\s*Nodes: (\d{1,18}) Edges: (\d{1,18})")  # SNAP


def read_table(data: bytes, options: Options, hint: str = "") -> Parsed:
    if len(data) > graph_limits.MAX_EDGES:
        limits.check_count(data.count(b"\n"), graph_limits.MAX_EDGES, "lines")
    top = top_of(data)
    declared = next(filter(None, map(_COUNTS.match, top.comments)), None)
    if not top.lines and not (declared and declared[1] == "0"):
        raise GraphFormatError("The file is empty, apart from comments.")
    if any(re.match(r"%\s*bip\s", comment) for comment in top.comments):
        raise GraphFormatError(
            "The comment '% bip' says that each column numbers its own nodes, so equal numbers "
            "are different nodes; give the two sides different names."
        )
    layout = find_layout(data, top, options, hint)
    reader = RowReader(layout)
    names, ends, row_kinds = (_read_small if len(data) <= SMALL_BYTES else _read_large)(
        data, reader
    )
    reader.splitter.finish()
    kinds, pairs = np.frombuffer(row_kinds, np.uint8), ends.reshape(-1, 2)
    if reader.lone.count:
        pairs, kinds = pairs[kinds != LONE], kinds[kinds != LONE]
    undirected = any(map(_UNDIRECTED.match, top.comments)) or kinds == UNDIRECTED
    notes = layout.notes + reader.notes()
    parsed = Parsed(names, pairs[:, 0], pairs[:, 1], undirected, notes, reader.lone)
    if options.header is None and not layout.header:
        notes += _doubts_about_the_first_row(parsed)
    if declared and int(declared[2]) != len(pairs):
        notes.append(
            f"A comment promises {int(declared[2]):,} edges but the file lists {len(pairs):,}, "
            "so it may be incomplete."
        )
    return parsed


def _read_small(data: bytes, reader: RowReader) -> tuple[list[str], Ints, bytes]:
    batch = reader.read(data)
    ids: dict[str, int] = {}
    ends = np.array([ids.setdefault(name, len(ids)) for name in batch.ends], np.int32)
    return list(ids), ends, batch.kinds


def _read_large(data: bytes, reader: RowReader) -> tuple[Any, Ints, bytes]:
    from reachlib.formats.table.fast import FastReader, as_array
    from reachlib.formats.table.numbering import number_names

    fast, arrays, kinds = FastReader(reader), [], []
    for block in blocks(data):
        batch = fast.read(block) or reader.read(block)
        if batch.kinds:
            arrays.append(as_array(batch.ends) if isinstance(batch.ends, list) else batch.ends)
            kinds.append(batch.kinds)
    if not arrays:
        return [], np.empty(0, np.int32), b""
    return *number_names(arrays), b"".join(kinds)


def _doubts_about_the_first_row(parsed: Parsed) -> list[str]:
    """A first row that was taken for an edge may be a header that nobody could recognise."""
    rows = len(parsed.tails)
    if min(rows, len(parsed.names)) < 3 or (parsed.tails[0], parsed.heads[0]) != (0, 1):
        return []
    *first, third = (str(name) for name in parsed.names[:3])
    if all(map(is_integer, [*first, third])):
        doubt = "could be the counts of nodes and edges"
        doubtful = first[1] == str(rows - 1) and float(first[0]) >= len(parsed.names) - 2
    else:
        doubt = "has names that occur nowhere else"
        unused = min(parsed.tails[1:].min(), parsed.heads[1:].min()) > 1
        doubtful = unused and len(parsed.names) < 2 * rows
    note = f"The first row ({listed(first)}) {doubt}; it was read as an edge, not as a header."
    return [note] if doubtful else []
