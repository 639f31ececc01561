"""`reachlib bench`: the race of the Race page, in the terminal. Exit status 1 is a wrong answer."""

import argparse
import math
import sys
import time
from collections.abc import Sequence
from dataclasses import replace

from reachlib.api.samples import samples
from reachlib.cli.output import add_json_option, shown
from reachlib.cli.progress import say, say_compiling
from reachlib.cli.reading import add_reading_options, load_graph
from reachlib.core.errors import OptionError
from reachlib.jobs.running import Budget
from reachlib.race import table
from reachlib.race.downloads import as_csv, as_json
from reachlib.race.entrants import is_outside
from reachlib.race.generators import FAMILIES, Recipe
from reachlib.race.meters import compile_clock
from reachlib.race.plan import (
    DEFAULT_METHODS,
    DEFAULT_PAIRS,
    DEFAULT_WORKLOADS,
    GivenGraph,
    Mode,
    Plan,
    entrants,
    sweep_recipes,
)
from reachlib.race.race import Progress, run_race
from reachlib.race.results import Heat, Results, Row
from reachlib.race.verdict import sweep_verdict, verdict
from reachlib.race.workloads import WORKLOADS

WRONG_ANSWER = 1
COLUMN = 13  # the least width, since rows are printed before later ones are known


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", nargs="?", metavar="FILE", help="a graph file, or - for standard input")
    add(
        "--methods",
        type=_words,
        metavar="A,B",
        help="the methods; 'all' is all of ours, 'outside' all of pyreachability's "
        f"(default: {','.join(DEFAULT_METHODS['index'])})",
    )
    add("--list", action="store_true", help="list the methods that can race, and stop")
    add(
        "--workloads",
        type=_words,
        default=DEFAULT_WORKLOADS,
        metavar="A,B",
        help=f"of {', '.join(WORKLOADS)} (default: {','.join(DEFAULT_WORKLOADS)})",
    )
    usual = " (default: %(default)s)"
    add("--pairs", type=int, default=DEFAULT_PAIRS, metavar="N", help="in a workload" + usual)
    add("--seed", type=int, default=1, metavar="N", help="for pairs and generators" + usual)
    add("--reduction", action="store_true", help="race the transitive reductions instead")
    add("--oracle", default="bfl", metavar="NAME", help="the index that they ask" + usual)
    add("--seconds", type=_number, default=60, metavar="S", help="a method's time budget" + usual)
    add("--memory", type=_number, metavar="GB", help="its memory budget (default: up to 4)")
    add_json_option(parser)
    add("--csv", action="store_true", help="print the result as CSV")

    add = parser.add_argument_group("instead of FILE").add_argument
    add("--sample", metavar="NAME", help="one of the app's sample graphs")
    add("--generate", choices=list(FAMILIES), metavar="FAMILY", help=", ".join(FAMILIES))
    add("--nodes", type=_numbers, metavar="N,N", help="its size; several make a sweep")
    add(
        "--density",
        type=_numbers,
        metavar="D,D",
        help="its edges a node (for dense, per cent of all possible edges); several make a sweep",
    )
    add_reading_options(parser)


def run(args: argparse.Namespace) -> int:
    mode: Mode = "reduction" if args.reduction else "index"
    if args.list:
        for name, description in entrants(mode).items():
            print(f"{name:<28}{description}")
        return 0
    if args.json and args.csv:
        raise OptionError("Choose one of --json and --csv.")
    results = Results(_with_graphs(_plan(args, mode), args))
    try:
        for row in run_race(results, _tell):
            _report(results, row, as_table=not (args.json or args.csv))
    finally:  # after Ctrl-C too, so that finished rows are not lost
        if args.json:
            sys.stdout.write(as_json(results))
        if args.csv:
            sys.stdout.buffer.write(as_csv(results))
    return WRONG_ANSWER if any(row.status == "wrong" for row in results.rows) else 0


def _plan(args: argparse.Namespace, mode: Mode) -> Plan:
    """Without its graphs, so that a slip is found before a large file is read."""
    known = entrants(mode)
    groups = {
        "all": [name for name in known if not is_outside(name)],
        "outside": [name for name in known if is_outside(name)] or ["pyreachability:"],
    }
    words = DEFAULT_METHODS[mode] if args.methods is None else args.methods
    methods = list(dict.fromkeys(name for word in words for name in groups.get(word, [word])))
    memory = Budget().memory if args.memory is None else int(args.memory * 1e9)
    budget = Budget(args.seconds, memory)
    return Plan([], methods, mode, args.workloads, args.pairs, args.oracle, args.seed, budget)


def _with_graphs(plan: Plan, args: argparse.Namespace) -> Plan:
    if [args.file, args.sample, args.generate].count(None) != 2:
        raise OptionError("Give exactly one of FILE, --sample and --generate.")
    if args.generate is not None:
        return _with_recipes(plan, args)
    if args.nodes or args.density:
        raise OptionError("--nodes and --density go with --generate.")
    if args.sample is not None:
        if args.sample not in samples():
            known = ", ".join(samples())
            raise OptionError(f"There is no sample {args.sample!r}; choose from {known}.")
        sample = samples()[args.sample]
        return replace(plan, graphs=[GivenGraph(sample.load(), sample.title)])
    with compile_clock(time.perf_counter) as clock:
        started = clock.now()
        graph = load_graph(args)
        return replace(plan, graphs=[GivenGraph(graph, shown(args.file), clock.now() - started)])


def _with_recipes(plan: Plan, args: argparse.Namespace) -> Plan:
    family = FAMILIES[args.generate]
    sizes, densities = args.nodes or [family.nodes], args.density or [family.density]
    if len(sizes) > 1 and len(densities) > 1:
        raise OptionError("Sweep over --nodes or over --density, not both.")
    first = Recipe(args.generate, int(sizes[0]), densities[0])
    if len(sizes) > 1:
        return replace(plan, graphs=sweep_recipes(first, "nodes", sizes), sweep="nodes")
    if len(densities) > 1:
        return replace(plan, graphs=sweep_recipes(first, "density", densities), sweep="density")
    return replace(plan, graphs=[first])


def _tell(progress: Progress) -> None:
    if progress.compiling is not None:
        say_compiling(f"{progress.compiling} for {progress.who}")
    elif sys.stderr.isatty():
        say(str(progress), passing=True)


def _report(results: Results, row: Row, as_table: bool) -> None:
    plan, heat = results.plan, results.heats[-1]
    if sys.stderr.isatty():
        say("", passing=True)
    if as_table:
        if len(heat.rows) == 1:
            print("\n" * (len(results.heats) > 1) + table.describe(heat))
            _print_line(plan, table.headings(plan))
        _print_line(plan, table.cells(plan, row))
    if row.problem:
        label = "WRONG ANSWERS from " if row.status == "wrong" else ""
        say(f"{label}{row.method}: {row.problem}")
    if len(heat.rows) == len(plan.methods):
        _conclude(results, heat, as_table)


def _conclude(results: Results, heat: Heat, as_table: bool) -> None:
    if as_table:
        print("", *verdict(results, heat), sep="\n", flush=True)
        if results.plan.sweep and len(results.rows) == results.expected_rows:
            print("\nOver the sweep", *sweep_verdict(results), sep="\n")
    for note in [*table.method_notes(heat), *table.caveats(results.plan, heat)]:
        say(f"Note: {note}")


def _print_line(plan: Plan, cells: Sequence[str]) -> None:
    method, *figures, result = cells
    widths = [max(COLUMN, len(heading)) for heading in table.headings(plan)[1:-1]]
    first = method.ljust(max(map(len, ["Method", *plan.methods])))
    print(first, *map(str.rjust, figures, widths), result, sep="  ", flush=True)


def _words(text: str) -> list[str]:
    return list(dict.fromkeys(text.replace(",", " ").split()))


def _number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not abs(value) < 1e15:
        raise argparse.ArgumentTypeError(f"{text!r} is not a usable number")
    return value


def _numbers(text: str) -> list[float]:
    return [_number(word) for word in _words(text)]
