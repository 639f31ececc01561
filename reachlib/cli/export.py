"""`reachlib export`: lessons as HTML files that need no server."""

import argparse
from pathlib import Path

from reachlib.cli.progress import say
from reachlib.core.errors import OptionError
from reachlib.core.kernel import never_compiled
from reachlib.formats import read_graph
from reachlib.lessons.catalog import LESSONS, lesson_named


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("lesson", nargs="?", metavar="LESSON", help=f"one of {', '.join(LESSONS)}")
    parser.add_argument("--all", action="store_true", help="write every lesson, as a static site")
    parser.add_argument(
        "--graph", metavar="FILE", help="up to 60 nodes (default: the lesson's sample)"
    )
    parser.add_argument(
        "--option", action="append", default=[], metavar="NAME=VALUE", help="set a lesson's switch"
    )
    parser.add_argument("-o", "--output", metavar="PATH", help="the file, or with --all the folder")


def run(args: argparse.Namespace) -> int:
    if args.all == (args.lesson is not None):
        raise OptionError(f"Name one lesson ({', '.join(LESSONS)}), or give --all.")
    if args.all and (args.graph or args.option):
        raise OptionError("With --all each lesson uses its own samples; drop --graph and --option.")
    from reachlib.ui.lesson import desk, export

    if args.all:
        target = Path(args.output or "reach-lab")
        target.mkdir(parents=True, exist_ok=True)
        with never_compiled():
            files = {target / name: text for name, text in export.course_site().items()}
    else:
        lesson = lesson_named(args.lesson)
        target = Path(args.output or f"{lesson.slug}.html")
        if args.graph is None:
            sheet = desk.sample_sheets()[lesson.samples[0]]
        else:
            sheet = desk.Sheet(read_graph(args.graph), Path(args.graph).name)
            for note in sheet.graph.notes:
                say(note)
        options = dict(option.partition("=")[::2] for option in args.option)
        files = {target: export.lesson_html(lesson, sheet, options)}
    for path, text in files.items():
        path.write_text(text, "utf-8")
    say(f"Wrote {target}.")
    return 0
