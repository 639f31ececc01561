"""The FILE argument, and the options that override how it is read."""

import argparse
import sys
from typing import Any

from reachlib.cli.progress import say, stage
from reachlib.core.errors import OptionError
from reachlib.core.graph import Graph
from reachlib.formats import FORMATS, read_graph
from reachlib.formats.options import DIRECTIONS, typed_columns

STANDARD_STREAM = "-"
OVERRIDES = ["format", "separator", "header", "columns", "direction", "encoding"]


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


def load_graph(args: argparse.Namespace) -> Graph:
    """Read FILE, and pass on what the reader skipped or assumed."""
    overrides = {name: getattr(args, name) for name in OVERRIDES}
    with stage("Reading the graph"):
        graph = read_graph(source_named(args.file), **overrides)
    say_notes(graph.notes)
    return graph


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
