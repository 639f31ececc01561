"""`reachlib cycles FILE`: the groups of nodes that reach one another, with a cycle in each."""

import argparse

from reachlib.api.cycles import CyclicGroups
from reachlib.cli.output import add_json_option, print_json, shown, with_arrows
from reachlib.cli.progress import say, stage
from reachlib.cli.reading import add_graph_arguments, load_graph
from reachlib.core.graph import names_of
from reachlib.lessons.kit.words import counted

FOUND = 1  # the exit status under --check


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_graph_arguments(parser)
    parser.add_argument(
        "--check",
        action="store_true",
        help="exit with status 1 if there is a cycle, a self-loop included",
    )
    add_json_option(parser)


def run(args: argparse.Namespace) -> int:
    graph = load_graph(args)
    named = names_of(graph).names_of
    with stage("Finding the cycles"):
        groups = CyclicGroups(graph)
        found = [(named(groups.members(at)), named(groups.cycle(at))) for at in range(len(groups))]
    loops = named(groups.self_loops)
    say(_summary(groups))
    if args.json:
        listed = [{"nodes": members, "cycle": cycle} for members, cycle in found]
        print_json(groups=listed, self_loops=loops, notes=graph.notes)
    else:
        for members, cycle in found:
            print(with_arrows(cycle))
            on_cycle = set(cycle)
            for name in members:
                if name not in on_cycle:
                    print(f"  {shown(name)}")
        for name in loops:
            print(with_arrows([name, name]))
    return FOUND if args.check and (found or loops) else 0


def _summary(groups: CyclicGroups) -> str:
    parts = []
    if len(groups):
        nodes = counted(int(groups.sizes.sum()), "node")
        parts.append(f"cycles in {counted(len(groups), 'group')}, of {nodes} in all")
    if len(groups.self_loops):
        parts.append(counted(len(groups.self_loops), "self-loop"))
    return f"Found {', and '.join(parts) or 'no cycles'}."
