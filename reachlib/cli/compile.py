"""`reachlib compile`: fill the cache of machine code."""

import argparse
import time

from reachlib.cli.progress import say
from reachlib.core.cache import cache_root
from reachlib.core.kernel import on_compile
from reachlib.lessons.kit.words import counted
from reachlib.race.compiling import compile_all


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It has none."""


def run(args: argparse.Namespace) -> int:
    started = time.monotonic()
    compiled: list[str] = []
    with on_compile(compiled.append):
        compile_all(lambda number, count, title: say(f"[{number}/{count}] Compiling {title}"))
    done = f"Compiled {counted(len(compiled), 'kernel')} in {time.monotonic() - started:.0f} s"
    print(f"{done if compiled else 'All was compiled already'}. The cache is {cache_root()}")
    return 0
