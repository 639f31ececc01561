"""Matrix Market coordinate files: the entry in row i and column j is an edge from i to j."""

import re

import numpy as np

from reachlib.core.adjacency import Ints
from reachlib.core.errors import GraphFormatError
from reachlib.core.limits import check_graph_size
from reachlib.formats.lines import blocks, line_at
from reachlib.formats.options import Options
from reachlib.formats.parsed import Parsed, numbered_names

_BANNER = re.compile(
    rb"\s*+%%?MatrixMarket[ \t]+matrix[ \t]+(coordinate|array)[ \t]+(\w+)[ \t]+"
    rb"(general|symmetric|skew-symmetric|hermitian)\b",
    re.IGNORECASE,
)
_SIZES = re.compile(rb"(?:\s++|%[^\r\n]*+)*+(\d{1,30})[ \t]+(\d{1,30})[ \t]+(\d{1,30})(?!\S)")
_ENTRIES = re.compile(
    rb"(?:\s++|%[^\r\n]*+|\d{1,9}+[ \t]++\d{1,9}+(?:[ \t]++[-+.\w]++){0,2}+[ \t]*+(?![^\r\n]))*+"
)


def read_matrix_market(data: bytes, options: Options) -> Parsed:
    banner = _BANNER.match(data)
    if not banner:
        raise GraphFormatError(
            "A Matrix Market file begins like '%%MatrixMarket matrix coordinate pattern general'."
        )
    if banner[1].lower() == b"array":
        raise GraphFormatError("This Matrix Market file is dense; save it in coordinate form.")
    sizes = _SIZES.match(data)
    if not sizes:
        raise GraphFormatError(
            "The Matrix Market file lacks its line of rows, columns and entries."
        )
    rows, columns, promised = map(int, sizes.groups())
    check_graph_size(max(rows, columns), promised)
    if rows != columns:
        raise GraphFormatError(f"The matrix is {rows:,} by {columns:,}, and a graph's is square.")
    entries = _entries(data, sizes.end())
    if len(entries) != promised:
        raise GraphFormatError(f"The file promises {promised:,} entries but has {len(entries):,}.")
    outside = entries[(entries < 1) | (entries > rows)]
    if len(outside):
        raise GraphFormatError(f"The file names node {outside[0]}, outside 1 to {rows:,}.")
    notes = []
    if banner[2].lower() != b"pattern":
        notes.append("The values in the matrix were ignored; every entry is an edge.")
    symmetric = banner[3].lower() != b"general"
    return Parsed(numbered_names(1, rows), entries[:, 0] - 1, entries[:, 1] - 1, symmetric, notes)


def _entries(data: bytes, start: int) -> Ints:
    parts = [np.empty((0, 2), np.int32)]
    for block in blocks(data, start):
        valid = _ENTRIES.match(block)
        if valid and valid.end() < len(block):
            line = line_at(data, start + valid.end())
            raise GraphFormatError(f"Line {line:,} is not a row, a column and perhaps a value.")
        lines = [line for line in block.splitlines() if line.lstrip()[:1].isdigit()]
        if lines:
            parts.append(np.loadtxt(lines, np.int32, usecols=(0, 1), ndmin=2))
        start += len(block)
    return np.concatenate(parts)
