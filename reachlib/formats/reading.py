"""The way from a file to a graph: unpack, decode, tell the format, parse."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from os import PathLike
from typing import IO, Any

import numpy as np

from reachlib.core.errors import GraphFormatError, LimitError, OptionError
from reachlib.core.graph import Graph, edge_ids
from reachlib.core.names import Names
from reachlib.formats import limits
from reachlib.formats.catalog import CATALOG, reader_of
from reachlib.formats.decoding import to_utf8
from reachlib.formats.detection import detect_format
from reachlib.formats.options import Options
from reachlib.formats.parsed import Parsed, to_graph, wanted_part
from reachlib.formats.unpacking import load
from reachlib.formats.wording import shown

Source = str | PathLike[str] | IO[bytes]


@dataclass
class Document:
    """A file that has been read, and that can be given back with fewer edges."""

    parsed: Parsed
    options: Options
    format: str
    encoding: str = "utf-8"

    def graph(self, labels_first: bool = False) -> Graph:
        """With `labels_first`, any labels name the nodes unless the options ask for ids."""
        names = self.options.names or ("label" if labels_first and self.parsed.labels else None)
        with _memory_as_a_limit():
            return to_graph(self.parsed, self.options.direction, names)

    @property
    def kept_formats(self) -> list[str]:
        """Those in which `kept` can write it, its own first."""
        return list(self.parsed.rewriters)

    def kept(self, part: Graph, format: str) -> bytes:
        """The file with only the edges of `part`, which has all the nodes of `graph()`."""
        parsed, direction = self.parsed, self.options.direction
        staying = _keys(*edge_ids(part))
        ends = (
            (parsed.heads, parsed.tails) if direction == "reverse" else (parsed.tails, parsed.heads)
        )
        stays = np.isin(_keys(*ends), staying)
        if parsed.wanted is not None:
            stays &= parsed.wanted
        with _memory_as_a_limit():
            data = parsed.rewriters[format](stays)
            is_recoded = format == self.kept_formats[0] and self.encoding != "utf-8"
            return data.decode().encode(self.encoding) if is_recoded else data


def _keys(tails: Any, heads: Any) -> Any:
    return tails.astype(np.int64) << 32 | heads


def read_graph(
    source: Source,
    format: str | None = None,
    *,
    separator: str | None = None,
    header: bool | None = None,
    columns: Sequence[str | int] | None = None,
    direction: str | None = None,
    encoding: str | None = None,
    where: Mapping[str, Any] | None = None,
    names: str | None = None,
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
    where: the values that a row or edge must have, as in {"active": "1"}; a list allows several.
    names: "id" or "label", for a file that gives its nodes both.

    Raises `GraphFormatError` if the file is no graph or could be more than one, `LimitError` if it
    is too large, and `OSError` if it cannot be opened.
    """
    options = Options(format, separator, header, columns, direction, encoding, where, names)
    return read_document(source, options).graph()


def read_text(text: str, format: str | None = None, **options: Any) -> Graph:
    """Read a graph that was typed or pasted, with the options of `read_graph`.

    >>> read_text("a -> b -> c").edges()
    [('a', 'b'), ('b', 'c')]
    """
    return text_document(text, Options(format, **options)).graph()


def read_pairs(
    source: Source, format: str | None = None, **options: Any
) -> tuple[list[str], list[str]]:
    """The sources and the targets in a file of query pairs, in order and with repeats."""
    checked = Options(format, **options, of_pairs=True)
    if checked.direction == "both":
        raise OptionError("Pairs are read forward or in reverse, not both ways.")
    with _memory_as_a_limit():
        parsed = wanted_part(read_document(source, checked).parsed)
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


def read_document(source: Source, options: Options) -> Document:
    with _memory_as_a_limit():
        data, options.ending, notes = load(source)
        if options.ending in ("xlsx", "parquet"):
            if options.format not in (None, options.ending):
                what = CATALOG[options.ending].description
                raise GraphFormatError(f"The file is binary ({what}), not {options.format}.")
            document = _parse(data, options.ending, options)
        else:
            data, encoding = to_utf8(data, options.encoding, notes)
            document = _parse_text(data, options)
            document.encoding = encoding
    document.parsed.notes[:0] = notes
    return document


def text_document(text: str, options: Options) -> Document:
    limits.check_bytes(len(text), limits.MAX_UPLOAD_BYTES, "The text")
    with _memory_as_a_limit():
        return _parse_text(to_utf8(text.encode(errors="surrogatepass"), "utf-8", [])[0], options)


def _parse_text(data: bytes, options: Options) -> Document:
    if not data or data.isspace():
        raise GraphFormatError("The file is empty.")
    name = options.format or detect_format(data, options.ending, options.describe_a_table)
    if CATALOG[name].is_binary:
        raise GraphFormatError(f"The file is text, not {name} ({CATALOG[name].description}).")
    return _parse(data, name, options)


def _parse(data: bytes, name: str, options: Options) -> Document:
    if options.describe_a_table and not CATALOG[name].has_columns:
        raise OptionError(f"Separator, header and columns are for edge lists, not for {name}.")
    if options.where and not CATALOG[name].has_attributes:
        raise OptionError(f"The option where needs columns or attributes, which {name} lacks.")
    return Document(reader_of(name)(data, options), options, name)
