"""`reachlib worksheets`: a different sheet for each student, and one key."""

import argparse
from pathlib import Path

from reachlib.cli.progress import say
from reachlib.lessons.catalog import LESSONS, lesson_named
from reachlib.lessons.sheets.classes import class_set


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("lesson", metavar="LESSON", help=f"one of {', '.join(LESSONS)}")
    parser.add_argument("--count", type=int, default=30, help="how many sheets (default: 30)")
    parser.add_argument("--seed", type=int, default=1, help="the same seed gives the same sheets")
    parser.add_argument(
        "--option", action="append", default=[], metavar="NAME=VALUE", help="set a lesson's switch"
    )
    parser.add_argument("-o", "--output", metavar="FOLDER", help="default: LESSON-worksheets")


def run(args: argparse.Namespace) -> int:
    lesson = lesson_named(args.lesson)
    options = dict(option.partition("=")[::2] for option in args.option)
    files = class_set(lesson, args.count, args.seed, options)
    folder = Path(args.output or f"{lesson.slug}-worksheets")
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text, "utf-8")
    say(f"Wrote {len(files) - 1} sheet{'s' * (len(files) > 2)} and key.html into {folder}.")
    if older := {path.name for path in folder.glob("sheet-*.html")} - set(files):
        say(f"The folder also holds {len(older)} from before, which this key does not cover.")
    return 0
