"""`reachlib reduce FILE`: the transitive reduction."""

import argparse
import sys

from reachlib.api.reduction import REDUCTION_METHODS, reduce_graph
from reachlib.cli.output import add_json_option, print_json
from reachlib.cli.progress import say, stage
from reachlib.cli.reading import STANDARD_STREAM, add_graph_arguments, load_graph, say_notes
from reachlib.core.errors import OptionError
from reachlib.formats import write_graph
from reachlib.formats.writing import WRITERS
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
    graph = load_graph(args)
    with stage("Reducing"):
        reduced = reduce_graph(graph, args.method).graph
    removed = graph.num_edges - reduced.num_edges
    if to_file:
        with stage("Writing", tidies_up=True):
            write_graph(reduced, args.output, args.to)
    say_notes(reduced.notes)
    say(f"Removed {removed:,} of {counted(graph.num_edges, 'edge')}.")
    if args.json:
        notes = graph.notes + reduced.notes
        print_json(removed=removed, nodes=reduced.nodes, edges=reduced.edges(), notes=notes)
    elif not to_file:
        write_graph(reduced, sys.stdout.buffer, args.to or "csv")
    return 0
