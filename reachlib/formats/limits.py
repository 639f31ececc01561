"""How large a file may be. The limits on nodes and edges are in `core.limits`."""

from reachlib.core.errors import LimitError

MB = 2**20

MAX_UPLOAD_BYTES = 1024 * MB  # a file as it is handed in
MAX_UNPACKED_BYTES = 1024 * MB  # the same after decompression
MAX_DOCUMENT_BYTES = 256 * MB  # JSON, GML, Mermaid and xlsx, whose parsers hold many times the text
MAX_LINE_BYTES = 32 * MB  # in the formats that are read by line
MAX_COLUMNS = 16_384  # as in Excel
MAX_SHEET_ROWS = 1_048_576  # as in Excel
MAX_SHEET_CELLS = 50_000_000  # the empty cells between filled ones count too
MAX_NESTING = 100  # brackets, elements or subgraphs inside one another
MAX_WRAPPERS = 3  # archives inside one another
MAX_EXPANSION = 50_000_000  # characters that a Makefile's variables add
MAX_GROUP_EDGES = 5_000_000  # made by joining many nodes to many, as in {a b} -> {c d}


def check_bytes(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise LimitError(f"{what} is larger than the limit of {limit // MB:,} MB.")


def check_count(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise LimitError(f"The file has more {what} than the limit of {limit:,}.")


def check_nesting(depth: int) -> None:
    check_count(depth, MAX_NESTING, "levels of nesting")
