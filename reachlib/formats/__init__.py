"""Reading and writing graph files."""

import csv
import gzip
import io
import json
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, BinaryIO

from reachlib.core.errors import GraphFormatError
from reachlib.core.graph import Graph

FORMATS = {
    "edgelist": "One edge a line: CSV, TSV or names with blanks between them",
    "arrows": "Typed arrows: a -> b -> c",
    "adjacency": "One node a line, with its successors: a: b c",
    "gra": "The benchmark graphs' format",
}
_NAME = re.compile(r'"(?:[^"\\]|\\.)*"|(?:(?!->)[^\s,:"])+')


def read_graph(
    source: Any,
    format: str | None = None,
    *,
    separator: str | None = None,
    header: bool | None = None,
    columns: Sequence[str | int] | None = None,
    direction: str | None = None,
    encoding: str | None = None,
) -> Graph:
    """Read a graph from a path or a binary file."""
    return read_text(_text(source))


def _text(source: Any) -> str:
    data = source.read() if hasattr(source, "read") else Path(source).read_bytes()
    return (gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data).decode("utf-8-sig")


def _rows(text: str) -> list[tuple[str, list[str]]]:
    lines = [line.strip() for line in text.splitlines()]
    return [
        (line, [json.loads(name) if name[0] == '"' else name for name in _NAME.findall(line.replace("->", " "))])
        for line in lines
        if line and line[0] not in "#%"
    ]


def read_text(text: str, format: str | None = None, **options: Any) -> Graph:
    """Read a graph that somebody typed."""
    if text.startswith("graph_for_greach"):
        lists = [line.replace(":", " ").split()[:-1] for line in text.splitlines()[2:]]
        pairs = ((names[0], head) for names in lists for head in names[1:])
        return Graph.from_edges(pairs, nodes=[names[0] for names in lists if names])
    nodes: list[str] = []
    edges: list[tuple[str, str]] = []
    for line, names in _rows(text):
        if ":" in line:
            nodes.append(names[0])
            edges += [(names[0], head) for head in names[1:]]
        else:
            nodes += names
            edges += zip(names, names[1:] if "->" in line else names[1:2], strict=False)
    if not nodes:
        raise GraphFormatError("The file is empty.")
    return Graph.from_edges(edges, nodes)


def read_pairs(source: Any, **options: Any) -> tuple[list[str], list[str]]:
    """The rows of a file of query pairs, in order and with repeats."""
    rows = [names for _, names in _rows(_text(source))]
    return [row[0] for row in rows], [row[1] for row in rows]


def adjacency_text(graph: Graph) -> str:
    """One line a node, with its successors."""
    shown = {n: n if re.fullmatch(r"\w+", str(n)) else json.dumps(n) for n in graph.nodes}
    lines = {name: f"{shown[name]}:" for name in graph.nodes}
    for tail, head in graph.edges():
        lines[tail] += f" {shown[head]}"
    return "".join(f"{line}\n" for line in lines.values())


def write_table(
    file: BinaryIO, header: Sequence[str], rows: Iterable[Sequence[Any]], separator: str = ","
) -> None:
    """Write CSV."""
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([header, *rows])
    file.write(text.getvalue().encode())


def write_graph(graph: Graph, target: Any, format: str | None = None) -> None:
    """Write a graph to a path or a binary file."""
    if hasattr(target, "write"):
        write_table(target, ["source", "target"], graph.edges())
    else:
        with open(target, "wb") as file:
            write_graph(graph, file)
