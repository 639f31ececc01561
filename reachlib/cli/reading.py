"""The FILE argument, and the options that override how it is read."""

import argparse
import sys
from typing import Any

from reachlib.cli.progress import say, stage
from reachlib.core.errors import OptionError, UnknownNodeError
from reachlib.core.graph import Graph, names_of
from reachlib.formats import FORMATS
from reachlib.formats.options import DIRECTIONS, NAMES, Options, typed_columns, typed_where
from reachlib.formats.reading import Document, read_document

STANDARD_STREAM = "-"
OVERRIDES = ["format", "separator", "header", "columns", "direction", "encoding", "names"]


def add_graph_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a graph file, or - for standard input")
    add_reading_options(parser)


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("how to read FILE (guessed unless given)")
    group.add_argument("--format", choices=list(FORMATS), metavar="NAME", help=", ".join(FORMATS))
    group.add_argument(
        "--separator",
        metavar="SIGN",
        help="what stands between the columns: a character, tab or space",
    )
    group.add_argument(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="whether the first row names the columns",
    )
    group.add_argument(
        "--columns",
        type=_columns,
        metavar="FROM,TO",
        help="the columns of the edges' ends, by name or by position from 1",
    )
    group.add_argument(
        "--direction",
        choices=DIRECTIONS,
        help="take each edge as written, turned round, or both ways",
    )
    group.add_argument("--encoding", metavar="NAME", help="such as utf-8, utf-16 or cp1252")
    group.add_argument(
        "--where",
        action="append",
        metavar="NAME=VALUE",
        help="keep only the rows or edges with this value, as in active=1; may be repeated",
    )
    group.add_argument("--names", choices=NAMES, help="name the nodes by their ids or their labels")


def load_graph(args: argparse.Namespace) -> Graph:
    return load_document(args)[1]


def load_document(args: argparse.Namespace) -> tuple[Document, Graph]:
    """Read FILE, and pass on what the reader skipped or assumed."""
    overrides = {name: getattr(args, name) for name in OVERRIDES}
    options = Options(**overrides, where=typed_where(args.where) if args.where else None)
    with stage("Reading the graph"):
        document = read_document(source_named(args.file), options)
        graph = document.graph()
    say_notes(graph.notes)
    return document, graph


def node_named(graph: Graph, name: str) -> int:
    """By its name or its label. An unknown name gets a suggestion."""
    names = names_of(graph)
    if name in names.id_by_name or name in names.ids_by_alias:
        return names.id_of(name)
    from reachlib.api.name_search import NameSearch  # loads pyarrow

    alike = NameSearch(graph).find(name, 1).best if name and name.isprintable() else []
    labels = [label for label in names.ids_by_alias if name and name.lower() in label.lower()]
    guesses = names.names_of(alike) + sorted(labels, key=len)
    ending = f"; did you mean {guesses[0]!r}?" if guesses else "."
    raise UnknownNodeError(f"The graph has no node {name!r}{ending}")


def source_named(word: str) -> Any:
    return sys.stdin.buffer if word == STANDARD_STREAM else word


def say_notes(notes: list[str]) -> None:
    for note in notes:
        say(f"Note: {note}")


def _columns(text: str) -> list[str | int]:
    words = [word.strip() for word in text.split(",")]
    if len(words) != 2 or not all(words):
        raise argparse.ArgumentTypeError("give two columns, such as 1,3 or Source,Target")
    try:
        return typed_columns(words)
    except OptionError:
        raise argparse.ArgumentTypeError("columns are counted from 1") from None
