"""`reachlib info FILE`: the shape of a graph."""

import argparse
from collections.abc import Callable, Iterator

from reachlib.api.reduction import reduce_graph
from reachlib.api.shape import FIGURES, basic_figures, reachable_pairs, width
from reachlib.cli.output import add_json_option, print_json
from reachlib.cli.progress import say, stage
from reachlib.cli.reading import add_graph_arguments, load_graph
from reachlib.core.errors import LimitError
from reachlib.core.graph import Graph

Progress = Callable[[float], None]

COSTLY: dict[str, Callable[[Graph, Progress], int]] = {
    "width": lambda graph, _: width(graph),
    "redundant_edges": lambda graph, _: reduce_graph(graph).redundant,
    "reachable_pairs": reachable_pairs,
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_graph_arguments(parser)
    parser.add_argument(
        "--quick",
        action="store_true",
        help="leave out width, redundant edges and reachable pairs, which can take long",
    )
    add_json_option(parser)


def run(args: argparse.Namespace) -> int:
    graph = load_graph(args)
    figures = _figures(graph, args.quick)
    if args.json:
        print_json(**dict(figures), notes=graph.notes)
        return 0
    for name, value in figures:
        figure = "unknown" if value is None else f"{value:,}"
        print(f"{FIGURES[name].label:<18}{figure:>12}  {FIGURES[name].meaning}", flush=True)
    return 0


def _figures(graph: Graph, quick: bool) -> Iterator[tuple[str, int | None]]:
    """Each figure as soon as it is known; None for one that a limit rules out."""
    with stage("Finding the cycles"):
        basic = basic_figures(graph)
    yield from basic.items()
    for name in [] if quick else COSTLY:
        label, value = FIGURES[name].label.lower(), None
        try:
            with stage(f"Working out the {label}") as progress:
                value = COSTLY[name](graph, progress)
        except LimitError as error:
            say(f"Note: The {label} could not be worked out. {error}")
        yield name, value
