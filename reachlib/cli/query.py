"""`reachlib query FILE A B`, or `reachlib query FILE --pairs PAIRS`."""

import argparse
import sys

from reachlib.api.index import build_index
from reachlib.api.pairs import Pairs, answer_ids, tally
from reachlib.api.paths import find_path
from reachlib.cli.output import add_json_option, print_json, with_arrows
from reachlib.cli.progress import say, stage
from reachlib.cli.reading import (
    STANDARD_STREAM,
    add_graph_arguments,
    load_graph,
    node_named,
    source_named,
)
from reachlib.core.errors import OptionError, UnknownNodeError
from reachlib.core.kernel import expecting
from reachlib.formats import read_pairs
from reachlib.methods import METHODS

INDEX_PASSES = 16  # over the graph, to read it and build an index
AS_JSON = {"yes": True, "no": False, "unknown": None}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_graph_arguments(parser)
    parser.add_argument("source", nargs="?", metavar="A", help="the node to start from")
    parser.add_argument("target", nargs="?", metavar="B", help="the node to reach")
    parser.add_argument(
        "--pairs", help="instead of A and B: a file with one pair a row, or -; prints CSV"
    )
    parser.add_argument(
        "--allow-unknown",
        action="store_true",
        help="in PAIRS, answer 'unknown' for a name that is no node, rather than stop",
    )
    parser.add_argument(
        "--method",
        choices=list(METHODS),
        metavar="NAME",
        help=f"the index to ask: {', '.join(METHODS)} (default: auto; one pair needs no index)",
    )
    add_json_option(parser)


def run(args: argparse.Namespace) -> int:
    given = [argument is not None for argument in (args.source, args.target, args.pairs)]
    if given == [True, True, False]:
        _answer_one(args)
    elif given == [False, False, True]:
        with expecting(INDEX_PASSES):
            _answer_many(args)
    else:
        raise OptionError("Give either two nodes, as in: reachlib query FILE A B, or --pairs.")
    return 0


def _answer_one(args: argparse.Namespace) -> None:
    graph, source, target = load_graph(args), args.source, args.target
    with stage("Searching"):
        for name in source, target:
            node_named(graph, name)
        may_reach = args.method is None or build_index(graph, args.method).reaches(source, target)
        path = find_path(graph, source, target) if may_reach else None
    if args.json:
        print_json(source=source, target=target, reaches=path is not None, path=path)
    else:
        print("no" if path is None else f"yes\n{with_arrows(path)}")


def _answer_many(args: argparse.Namespace) -> None:
    if args.file == args.pairs == STANDARD_STREAM:
        raise OptionError("Standard input can hold the graph or the pairs, but not both.")
    graph = load_graph(args)
    with stage("Reading the pairs"):
        pairs = Pairs.about(graph, *read_pairs(source_named(args.pairs)))
    if (problem := pairs.first_unknown()) and not args.allow_unknown:
        raise UnknownNodeError(f"{problem[:-1]}; --allow-unknown answers the rest.")
    with stage("Answering") as progress:
        answers = answer_ids(graph, pairs.ids, args.method or "auto", progress)
    say(tally(answers))
    if args.json:
        rows = pairs.rows(answers)
        print_json(answers=[{"source": u, "target": v, "reaches": AS_JSON[w]} for u, v, w in rows])
    else:
        pairs.write(sys.stdout.buffer, answers)
