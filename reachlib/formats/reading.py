"""The way from a file to a graph: unpack, decode, tell the format, parse."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from os import PathLike
from typing import IO, Any

from reachlib.core.errors import GraphFormatError, LimitError, OptionError
from reachlib.core.graph import Graph
from reachlib.core.names import Names
from reachlib.formats import limits
from reachlib.formats.decoding import to_utf8
from reachlib.formats.detection import detect_format
from reachlib.formats.dot import read_dot
from reachlib.formats.gml import read_gml
from reachlib.formats.gra import read_gra
from reachlib.formats.graphml import read_graphml
from reachlib.formats.matrix_market import read_matrix_market
from reachlib.formats.node_link import read_json
from reachlib.formats.options import TABLE_FORMATS, Options
from reachlib.formats.parsed import Parsed, to_graph
from reachlib.formats.table.reader import read_table
from reachlib.formats.typed import read_typed
from reachlib.formats.unpacking import load
from reachlib.formats.wording import shown
from reachlib.formats.workbook import read_workbook

Source = str | PathLike[str] | IO[bytes]

_PARSERS: dict[str, Callable[[bytes], Parsed]] = {
    "arrows": partial(read_typed, adjacency=False),
    "adjacency": partial(read_typed, adjacency=True),
    "gra": read_gra,
    "mtx": read_matrix_market,
    "graphml": read_graphml,
    "gml": read_gml,
    "dot": read_dot,
    "json": read_json,
}


def read_graph(
    source: Source,
    format: str | None = None,
    *,
    separator: str | None = None,
    header: bool | None = None,
    columns: Sequence[str | int] | None = None,
    direction: str | None = None,
    encoding: str | None = None,
) -> Graph:
    """Read a graph from a path or a binary file, which may be compressed.

    Whatever is left as None is worked out from the file, and the graph's `notes` say what was
    skipped or assumed. Names are always text, exactly as written.

    format: a key of `FORMATS`.
    separator: the sign between the cells of an edge list; " " stands for any run of blanks.
    header: whether the first row of an edge list names its columns.
    columns: those of source and target, as two header names or two positions from 0.
    direction: "forward" (as written, even in an undirected file), "reverse" or "both".
    encoding: a Python codec's name.

    Raises `GraphFormatError` if the file is no graph or could be more than one, `LimitError` if it
    is too large, and `OSError` if it cannot be opened.
    """
    options = Options(format, separator, header, columns, direction, encoding)
    with _memory_as_a_limit():
        return to_graph(_parse_file(source, options), direction)


def read_text(text: str, format: str | None = None, **options: Any) -> Graph:
    """Read a graph that was typed or pasted, with the options of `read_graph`.

    >>> read_text("a -> b -> c").edges()
    [('a', 'b'), ('b', 'c')]
    """
    checked = Options(format, **options)
    limits.check_bytes(len(text), limits.MAX_UPLOAD_BYTES, "The text")
    with _memory_as_a_limit():
        data = to_utf8(text.encode(errors="surrogatepass"), "utf-8", [])
        return to_graph(_parse_text(data, "", checked), checked.direction)


def read_pairs(
    source: Source, format: str | None = None, **options: Any
) -> tuple[list[str], list[str]]:
    """The sources and the targets in a file of query pairs, in order and with repeats."""
    checked = Options(format, **options)
    if checked.direction == "both":
        raise OptionError("Pairs are read forward or in reverse, not both ways.")
    with _memory_as_a_limit():
        parsed = _parse_file(source, checked)
        if (half := parsed.half_rows).count:
            raise GraphFormatError(
                f"Line {half.line:,} has only the name {shown(half.example)}, and a pair needs two."
            )
        names = Names(parsed.names)
        sources, targets = names.names_of(parsed.tails), names.names_of(parsed.heads)
    return (targets, sources) if checked.direction == "reverse" else (sources, targets)


@contextmanager
def _memory_as_a_limit() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise LimitError("There is not enough memory to read this file.") from None


def _parse_file(source: Source, options: Options) -> Parsed:
    data, ending, notes = load(source)
    if ending == "xlsx" and options.format not in (None, "xlsx"):
        raise GraphFormatError(f"The file is an Excel workbook, not {options.format}.")
    if ending == "xlsx":
        parsed = read_workbook(data, options)
    else:
        data = to_utf8(data, options.encoding, notes)
        parsed = _parse_text(data, ending, options)
    parsed.notes[:0] = notes
    return parsed


def _parse_text(data: bytes, ending: str, options: Options) -> Parsed:
    if not data or data.isspace():
        raise GraphFormatError("The file is empty.")
    name = options.format or detect_format(data, ending, options.describe_a_table)
    if name == "xlsx":
        raise GraphFormatError("The file is text, not an Excel workbook.")
    if name == "tsv":
        options.separator = options.separator or "\t"
    if name in TABLE_FORMATS:
        return read_table(data, options, "csv" if name == "csv" else ending)
    if options.describe_a_table:
        raise OptionError(f"Separator, header and columns are for edge lists, not for {name}.")
    return _PARSERS[name](data)
