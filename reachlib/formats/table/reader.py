"""Reads an edge list, each block by the fast road if it can and by the careful one if not."""

import re
import sys
from typing import Any

import numpy as np

from reachlib.core import limits as graph_limits
from reachlib.core.adjacency import Ints
from reachlib.core.errors import GraphFormatError
from reachlib.core.names import Names
from reachlib.formats import limits
from reachlib.formats.lines import blocks, top_of
from reachlib.formats.options import Options
from reachlib.formats.parsed import Parsed
from reachlib.formats.table.cells import Splitter
from reachlib.formats.table.headers import is_integer, refers
from reachlib.formats.table.keeping import Table
from reachlib.formats.table.layout import Counts, find_layout
from reachlib.formats.table.lists import split_cells
from reachlib.formats.table.matrix import read_matrix
from reachlib.formats.table.rows import LONE, UNDIRECTED, RowReader
from reachlib.formats.wording import counted, listed

SMALL_BYTES = 200_000  # up to here the careful road is quick enough,
IMPORT_FACTOR = 5  # and up to so many times that, it is done before pyarrow would be imported

_UNDIRECTED = re.compile(r"%\s*sym\s|#\s*Undirected graph\b")  # KONECT and SNAP
_COUNTS = re.compile(r"#\s*Nodes: (\d{1,18}) Edges: (\d{1,18})")  # SNAP


def read_table(data: bytes, options: Options) -> Parsed:
    if data[:20].lstrip().startswith(("┌".encode(), "╭".encode())):
        data = _without_box(data)
    table = table_of(data, options)
    table.parsed.rewriters = table.rewriters()
    return table.parsed


def _without_box(data: bytes) -> bytes:
    """SQLite and DuckDB draw what others print with bars and dashes."""
    signs = dict.fromkeys(map(ord, "┌┬┐├┼┤└┴┘╭╮╰╯╞╪╡"), "+") | str.maketrans("│┆─═", "||--")
    return data.decode().translate(signs).encode()


def table_of(data: bytes, options: Options, may_count: bool = True) -> Table:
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
    layout = find_layout(data, top, options, may_count and not options.of_pairs)
    if layout.matrix:
        splitter = Splitter(layout.separator, layout.quote)
        return Table(data, layout, read_matrix(data, layout.matrix, splitter))
    reader = RowReader(layout)
    is_small = len(data) <= SMALL_BYTES * (1 if "pyarrow" in sys.modules else IMPORT_FACTOR)
    names, ends, row_kinds = (_read_small if is_small else _read_large)(data, reader)
    reader.splitter.finish()
    kinds, pairs = np.frombuffer(row_kinds, np.uint8), ends.reshape(-1, 2)
    if reader.lone.count:
        pairs, kinds = pairs[kinds != LONE], kinds[kinds != LONE]
    undirected = any(map(_UNDIRECTED.match, top.comments)) or kinds == UNDIRECTED
    notes = layout.notes + reader.notes()
    parsed = Parsed(names, pairs[:, 0], pairs[:, 1], undirected, notes, reader.lone)
    if reader.nameless.count and not len(names):
        raise GraphFormatError(
            "The columns of the edges' ends are empty in every row; set the columns that hold them."
        )
    if layout.counts and not _take_counts(parsed, layout.counts):
        return table_of(data, options, may_count=False)
    if options.header is None and not layout.header and not layout.counts:
        notes += _doubts_about_the_first_row(parsed)
    if declared and int(declared[2]) != len(pairs):
        notes.append(
            f"A comment promises {int(declared[2]):,} edges but the file lists {len(pairs):,}, "
            "so it may be incomplete."
        )
    if layout.turned:
        parsed.tails, parsed.heads = parsed.heads, parsed.tails
    table = Table(data, layout, parsed)
    if not options.of_pairs and len(layout.targets) == 1:
        header = layout.header + [""] * layout.width
        sides = refers(header[layout.source]), refers(header[layout.target])
        if frozenset(header[end].lower() for end in (layout.source, layout.target)) == {
            "parent",
            "child",
        }:
            sides = (
                header[layout.source].lower() == "parent",
                header[layout.target].lower() == "parent",
            )
        is_ours = layout.guards_formulas and layout.width == 2  # whose names are exact
        table.parts = split_cells(parsed, sides, may_split=not is_ours)
    return table


def _take_counts(parsed: Parsed, counts: Counts) -> bool:
    """Whether the top of the file counts the rest. If so, numbered lone nodes are added."""
    names, nodes = Names(parsed.names).by_id, counts.nodes
    are_numbers = all(name.isdecimal() and len(name) < 10 for name in names)
    numbers = set(map(int, names)) if are_numbers else set()
    lowest, highest = min(numbers, default=1), max(numbers, default=0)
    fits = (
        len(names) == nodes if not numbers else highest - min(lowest, 1) < nodes <= 2 * highest + 2
    )
    if len(parsed.tails) < 20 and len(names) < 0.7 * nodes:  # so few rows could match by chance
        fits = False
    if counts.edges is None:
        fits = nodes == len(parsed.tails) or (lowest, highest) == (0, nodes - 1)
    if not fits or counts.edges not in (None, len(parsed.tails)):
        return False
    edges = "" if counts.edges is None else f" and {counts.edges:,}"
    parsed.notes.append(
        f"The first line was read as counts ({nodes:,}{edges}); "
        "turn the header off if it is an edge."
    )
    missing = nodes - len(names)
    if (
        numbers
        and 0 < missing <= 10 * len(names)
        and (lowest == 0 or highest == nodes)
        and (counts.edges is not None or nodes != len(parsed.tails))
    ):
        first = int(lowest > 0)
        lone = [str(number) for number in range(first, first + nodes) if number not in numbers]
        parsed.names = [*names, *lone]
        parsed.notes.append(f"Added {counted(len(lone), 'node')} that the count implies.")
    elif missing > 0 and counts.edges is not None:
        parsed.notes.append(f"The edges name only {len(names):,} of those nodes.")
    return True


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
