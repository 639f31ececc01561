"""`reachlib chains FILE`: a minimum chain cover, and the antichain that proves it minimum."""

import argparse
import sys

from reachlib.api.cover import chain_cover
from reachlib.cli.output import add_json_option, print_json, shown, with_arrows
from reachlib.cli.progress import say, stage
from reachlib.cli.reading import add_graph_arguments, load_graph
from reachlib.lessons.kit.words import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_graph_arguments(parser)
    parser.add_argument(
        "--antichain",
        action="store_true",
        help="print instead one node for each chain, no two of which are joined by a path",
    )
    add_json_option(parser)


def run(args: argparse.Namespace) -> int:
    graph = load_graph(args)
    with stage("Finding the chains"):
        cover = chain_cover(graph)
        chains, antichain = cover.chains, cover.antichain
    say(f"Covered {counted(graph.num_nodes, 'node')} with {counted(len(chains), 'chain')}.")
    if args.json:
        print_json(width=len(chains), chains=chains, antichain=antichain, notes=graph.notes)
    else:
        lines = map(shown, antichain) if args.antichain else map(with_arrows, chains)
        sys.stdout.writelines(f"{line}\n" for line in lines)
    return 0
