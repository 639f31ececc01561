"""What `reachlib descendants FILE NODE` and `reachlib ancestors FILE NODE` share."""

import argparse
import sys

from reachlib.api.relatives import Surroundings
from reachlib.cli.output import add_json_option, print_json, shown
from reachlib.cli.progress import say, stage
from reachlib.cli.reading import add_graph_arguments, load_graph, node_named
from reachlib.core.graph import names_of
from reachlib.formats.wording import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_graph_arguments(parser)
    parser.add_argument("node", metavar="NODE", help="a node's name, or its label")
    add_json_option(parser)


def list_relatives(args: argparse.Namespace, kind: str) -> int:
    graph = load_graph(args)
    node, around = node_named(graph, args.node), Surroundings(graph)
    with stage("Searching"):
        nodes, distances = (
            around.descendants(node) if kind == "descendant" else around.ancestors(node)
        )
        names = names_of(graph).names_of(nodes)
    say(f"{shown(args.node)} has {counted(len(names), kind)}.")
    if args.json:
        found = {f"{kind}s": names, "distances": distances.tolist()}
        print_json(node=args.node, **found, notes=graph.notes)
    else:
        sys.stdout.writelines(f"{shown(name)}\n" for name in names)
    return 0
