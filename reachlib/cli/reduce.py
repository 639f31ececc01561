"""`reachlib reduce FILE`: the transitive reduction."""

import argparse
import sys

from reachlib.api.reduction import REDUCTION_METHODS, reduce_graph
from reachlib.cli.output import add_json_option, print_json
from reachlib.cli.progress import say, stage
from reachlib.cli.reading import STANDARD_STREAM, add_graph_arguments, load_document, say_notes
from reachlib.core.errors import OptionError
from reachlib.formats import write_graph
from reachlib.formats.catalog import CATALOG, FORMATS
from reachlib.formats.reading import Document
from reachlib.formats.writing import WRITERS, ending_of, format_of, writing_to
from reachlib.lessons.kit.words import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_graph_arguments(parser)
    parser.add_argument(
        "-o",
        "--output",
        default=STANDARD_STREAM,
        metavar="OUT",
        help="the file to write (default: standard output)",
    )
    parser.add_argument(
        "--to",
        choices=list(WRITERS),
        help="the format to write (default: by the ending of OUT; csv on standard output)",
    )
    parser.add_argument(
        "--keep",
        action="store_true",
        help="write FILE's own format, with a table's header, columns and surviving rows",
    )
    parser.add_argument(
        "--method",
        choices=list(REDUCTION_METHODS),
        default="auto",
        help="the algorithm; all give the same graph (default: %(default)s)",
    )
    add_json_option(parser)


def run(args: argparse.Namespace) -> int:
    to_file = args.output != STANDARD_STREAM
    if args.json and args.to and not to_file:
        raise OptionError("--json and --to cannot share standard output; add --output.")
    if args.json and args.keep and not to_file:
        raise OptionError("--json and --keep cannot share standard output; add --output.")
    document, graph = load_document(args)
    kept = _kept_format(document, args)
    with stage("Reducing"):
        reduced = reduce_graph(graph, args.method).graph
    removed = graph.num_edges - reduced.num_edges
    if to_file and kept:
        with stage("Writing", tidies_up=True), writing_to(args.output) as file:
            file.write(document.kept(reduced, kept))
    elif to_file:
        with stage("Writing", tidies_up=True):
            write_graph(reduced, args.output, args.to)
    say_notes(reduced.notes)
    say(f"Removed {removed:,} of {counted(graph.num_edges, 'edge')}.")
    if args.json:
        notes = graph.notes + reduced.notes
        print_json(removed=removed, nodes=reduced.nodes, edges=reduced.edges(), notes=notes)
    elif kept and not to_file:
        sys.stdout.buffer.write(document.kept(reduced, kept))
    elif not to_file:
        write_graph(reduced, sys.stdout.buffer, args.to or "csv")
    return 0


def _kept_format(document: Document, args: argparse.Namespace) -> str | None:
    """The format in which FILE is given back, or None if only nodes and edges are written."""
    to_file, offered = args.output != STANDARD_STREAM, document.kept_formats
    ending = ending_of(args.output) if to_file else ""
    if not args.keep:
        asked = args.to or format_of(ending)
        is_same = asked == document.format in ("dot", "graphml")
        return asked if is_same and not args.direction else None  # its text has one direction
    if not offered:
        raise OptionError(f"--keep gives back tables, DOT and GraphML, but not {document.format}.")
    by_ending = {"gv": "dot", "ndjson": "jsonl"}.get(name := ending[1:].lower(), name)
    asked = args.to or (by_ending if by_ending in FORMATS else None)
    if asked is None:
        return next(name for name in offered if to_file or not CATALOG[name].is_binary)
    if asked not in offered:
        raise OptionError(f"--keep can write this file as {' or '.join(offered)}, not as {asked}.")
    return asked
