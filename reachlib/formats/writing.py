"""Writes graphs so that they read back the same, and tables that a spreadsheet opens safely."""

import bz2
import gzip
import json
import lzma
import os
import re
import secrets
import shutil
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import chain, islice, pairwise
from numbers import Number
from pathlib import Path
from typing import IO, Any

import numpy as np

from reachlib.core.errors import GraphFormatError, OptionError
from reachlib.core.graph import Graph, adjacency_of, as_graph, edge_ids, names_of
from reachlib.formats.dot import DOUBLED_BACKSLASHES
from reachlib.formats.formulas import guard, need_inner_guards
from reachlib.formats.notation import BARE_NAME
from reachlib.formats.options import check_choice
from reachlib.formats.wording import shown

_BATCH = 50_000
_BARE_CELL = re.compile(r"""(?!\Z|[-#%/`+=:'\s\ufeff])[^\0-\x1f",;|]*+(?<![\s\ufeff])""")
_XML_ESCAPES = {ord(sign): f"&#{ord(sign)};" for sign in "\t\n\r"} | str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
)
_COMPRESSORS: dict[str, Callable[..., Any]] = {
    ".gz": lambda file: gzip.GzipFile("", "wb", 6, file, mtime=0),
    ".bz2": partial(bz2.BZ2File, mode="wb"),
    ".xz": partial(lzma.LZMAFile, mode="wb"),
}


def write_graph(
    graph: Graph, target: str | os.PathLike[str] | IO[bytes], format: str | None = None
) -> None:
    """Write a graph to a path or a binary file, as "csv", "tsv", "graphml" or "dot".

    The format defaults to the ending of the name, and to CSV for a file that has none. A path that
    ends in .gz, .bz2 or .xz is compressed. If writing fails, an existing file stays as it was.
    """
    check_choice("format to write", format, list(WRITERS))
    graph = as_graph(graph)
    if not isinstance(target, str | os.PathLike):
        ending = Path(str(getattr(target, "name", ""))).suffix
        _write(target, WRITERS[format or format_of(ending) or "csv"](graph))
        return
    ending = ending_of(target)
    format = format or (format_of(ending) if ending else "csv")
    if format is None:
        raise OptionError(f"Cannot write {shown(ending)} files; use .csv, .tsv, .graphml or .dot.")
    with writing_to(target) as file:
        _write(file, WRITERS[format](graph))


def ending_of(target: str | os.PathLike[str]) -> str:
    """That of a path, before any that asks for compression."""
    path = Path(target)
    return Path(path.stem).suffix if path.suffix.lower() in _COMPRESSORS else path.suffix


@contextmanager
def writing_to(target: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    compressor = _COMPRESSORS.get(Path(target).suffix.lower())
    with replacing(Path(target)) as file, compressor(file) if compressor else file as stream:
        yield stream


def write_table(
    file: IO[bytes], header: Sequence[str], rows: Iterable[Iterable[Any]], separator: str = ","
) -> None:
    """Write UTF-8 CSV in which no text can run as a formula. None is an empty cell."""
    cell = partial(_table_cell, separator=separator)
    _write(file, (separator.join(map(cell, row)) + "\n" for row in chain([header], rows)))


def write_pairs(
    file: IO[bytes],
    sources: Sequence[str],
    targets: Sequence[str],
    title: str,
    values: Iterable[str],
) -> None:
    """Write CSV with a third column, from which `read_pairs` gives the names back exactly."""
    header = f"{_header({*sources, *targets}, ',')},{title}\n"
    rows = zip(sources, targets, values, strict=True)
    _write(file, chain([header], (",".join(map(_table_cell, row)) + "\n" for row in rows)))


def adjacency_text(graph: Graph) -> str:
    """One line a node, `a: b c`, which reads back to the same nodes, order and edges."""
    names = [_spelled(name) for name in text_names(graph)]
    start, head = (part.tolist() for part in adjacency_of(graph))
    lines = (
        " ".join([f"{name}:", *(names[node] for node in head[first:end])]) + "\n"
        for name, (first, end) in zip(names, pairwise(start), strict=True)
    )
    return "".join(lines) or "# Nodes: 0 Edges: 0\n"


def _spelled(name: str) -> str:
    if BARE_NAME.fullmatch(name):
        return name
    return json.dumps(name, ensure_ascii=not name.isprintable())


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only once it is complete."""
    if path.exists() and not path.is_file():  # a pipe or a device is written to, never replaced
        with open(path, "wb") as file:
            yield file
        return
    final = Path(os.path.realpath(path))
    draft = final.with_name(f".reachlib-{secrets.token_hex(8)}.part")
    try:
        if final.exists():
            open(final, "ab").close()  # a read-only file must refuse, though its folder would not
        with open(draft, "xb") as file:
            if final.exists():
                shutil.copymode(final, draft)
            yield file
        os.replace(draft, final)
    except OSError as error:
        if error.filename is not None:
            raise OSError(error.errno, error.strerror, str(path)) from None
        raise
    finally:
        draft.unlink(missing_ok=True)


def text_names(graph: Graph) -> list[str]:
    """The names as a file will hold them."""
    names = [str(name) for name in names_of(graph).by_id]
    if len(set(names)) < len(names):
        ((name, _),) = Counter(names).most_common(1)
        raise GraphFormatError(f"Two nodes would both be written as {shown(name)}; rename one.")
    return names


def csv_cell(text: str) -> str:
    """The text, in quotes if a reader could split it, trim it or take it for a comment."""
    return text if _BARE_CELL.fullmatch(text) else '"' + text.replace('"', '""') + '"'


def _header(names: Iterable[str], separator: str) -> str:
    target = '"target"' if need_inner_guards(names, separator) else "target"
    return f"source{separator}{target}"


def _table_cell(value: object, separator: str = ",") -> str:
    if value is None:
        return ""
    return str(value) if isinstance(value, Number) else csv_cell(guard(str(value), separator))


def format_of(ending: str) -> str | None:
    name = ending[1:].lower()
    return name if name in WRITERS else {"gv": "dot", "txt": "tsv"}.get(name)


def _write(file: IO[bytes], pieces: Iterator[str]) -> None:
    try:
        while text := "".join(islice(pieces, _BATCH)):
            file.write(text.encode())
    except UnicodeEncodeError:
        raise GraphFormatError("A name is not valid Unicode, so it cannot be written.") from None


def _edges(graph: Graph, names: Sequence[str]) -> Iterator[tuple[str, str]]:
    tails, heads = edge_ids(graph)
    for start in range(0, len(tails), _BATCH):
        ends = (
            map(names.__getitem__, end[start : start + _BATCH].tolist()) for end in (tails, heads)
        )
        yield from zip(*ends, strict=True)


def _edge_list(graph: Graph, separator: str) -> Iterator[str]:
    # A bare "source" would make the edge from source to target look like a second header.
    names = text_names(graph)
    cells = ['"source"' if name == "source" else _table_cell(name, separator) for name in names]
    yield _header(names, separator) + "\n"
    yield from (f"{tail}{separator}{head}\n" for tail, head in _edges(graph, cells))
    lone = np.ones(len(cells), bool)
    for end in edge_ids(graph):
        lone[end] = False
    yield from (f"{cells[node]}{separator}\n" for node in np.flatnonzero(lone).tolist())


def _graphml(graph: Graph) -> Iterator[str]:
    names = text_names(graph)
    for name in filter(re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]").search, names):
        raise GraphFormatError(f"XML cannot hold a character in {shown(name)}; write CSV instead.")
    ids = [name.translate(_XML_ESCAPES) for name in names]
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    yield '  <graph edgedefault="directed">\n'
    yield from (f'    <node id="{node}"/>\n' for node in ids)
    yield from (f'    <edge source="{u}" target="{v}"/>\n' for u, v in _edges(graph, ids))
    yield "  </graph>\n</graphml>\n"


def _dot(graph: Graph) -> Iterator[str]:
    names = text_names(graph)
    if any(map(re.compile(r'\\(?:["\r\n]|\Z)').search, names)):
        names = [name.replace("\\", "\\\\") for name in names]
        yield DOUBLED_BACKSLASHES
    ids = ['"' + name.replace('"', '\\"') + '"' for name in names]
    yield "digraph {\n"
    yield from (f"  {node};\n" for node in ids)
    yield from (f"  {tail} -> {head};\n" for tail, head in _edges(graph, ids))
    yield "}\n"


WRITERS: dict[str, Callable[[Graph], Iterator[str]]] = {
    "csv": partial(_edge_list, separator=","),
    "tsv": partial(_edge_list, separator="\t"),
    "graphml": _graphml,
    "dot": _dot,
}
