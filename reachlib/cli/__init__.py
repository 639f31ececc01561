"""The `reachlib` command.

Each subcommand is a module of this package with `add_arguments(parser)` and `run(args) -> int`,
imported only when it is chosen. Results go to standard output, and all else to standard error.
Bad input gets one sentence and exit status 2.
"""

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from reachlib import __version__
from reachlib.cli.progress import say, say_compiling
from reachlib.core.errors import OptionError, ReachlibError
from reachlib.core.kernel import expecting, on_compile

COMMANDS = {
    "app": "open Reach Lab in the browser",
    "info": "describe a graph: its size, cycles, height, width and redundant edges",
    "cycles": "list the groups of nodes that reach one another, with a cycle in each",
    "query": "say whether one node reaches another, or answer a file of pairs",
    "descendants": "list the nodes that one node reaches",
    "ancestors": "list the nodes that reach one node",
    "reduce": "remove the edges that reachability does not need",
    "chains": "cover the nodes with the fewest chains",
    "bench": "race the index methods on a graph",
    "export": "save a lesson as one HTML file",
    "compile": "compile every algorithm now, so that no later run waits for that",
    "worksheets": "write a different worksheet for each student, and one key",
}
# What each costs from the file to the result, in passes over the graph.
PASSES = {"info": 30, "reduce": 8, "chains": 11, "cycles": 4, "descendants": 2, "ancestors": 3}

GARBAGE_THRESHOLD = 200_000  # new objects between two searches

BAD_INPUT = 2
INTERRUPTED = 130  # what a shell reports for Ctrl-C
READER_LEFT = 141  # and for a closed pipe


class Parser(argparse.ArgumentParser):
    """Complains in one sentence, without the usage text."""

    def error(self, message: str) -> NoReturn:
        raise OptionError(_as_sentence(f"{message}; see {self.prog} --help"))


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, by default this process's, and return the exit status."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):  # a terminal keeps its encoding, fit or not
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    try:
        with on_compile(say_compiling):
            status = _run(sys.argv[1:] if argv is None else list(argv))
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # nothing to flush at exit
        return READER_LEFT
    except KeyboardInterrupt:
        return INTERRUPTED
    except (ReachlibError, OSError, MemoryError) as error:
        say(f"reachlib: {_cause(error)}")
        return BAD_INPUT


def program() -> int:
    """`main` as a whole process, which can skip the search for garbage.

    Importing NumPy and Numba makes a great many objects, and so sets off search after search. The
    last, at exit, would take longer than most commands' own work.
    """
    if sys.argv[1:2] != ["app"]:
        gc.set_threshold(GARBAGE_THRESHOLD)
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy would start threads we never use
    status = main()
    gc.freeze()
    return status


def _run(words: list[str]) -> int:
    overview = _overview()
    if not words:
        overview.print_help(sys.stderr)
        return BAD_INPUT
    name = overview.parse_args(words[:1]).command
    command = import_module(f"{__name__}.{name}")
    parser = Parser(prog=f"reachlib {name}", description=_as_sentence(COMMANDS[name]))
    command.add_arguments(parser)
    # Intermixed parsing lets options stand anywhere, but before Python 3.12 it loses a "--".
    parse = parser.parse_args if "--" in words else parser.parse_intermixed_args
    with expecting(PASSES.get(name, 1)):
        return command.run(parse(words[1:]))


def _overview() -> Parser:
    parser = Parser(
        prog="reachlib",
        description="Can u reach v? Learn how indexes answer that, and ask it of your own graphs.",
        epilog="reachlib COMMAND --help describes a command.",
    )
    parser.add_argument("--version", action="version", version=f"reachlib {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    return parser


def _cause(error: Exception) -> str:
    if isinstance(error, ReachlibError):
        return str(error)
    if isinstance(error, OSError):
        where = "" if error.filename is None else f": {error.filename}"
        return f"{error.strerror or error}{where}."
    return "The work needs more memory than this machine has free."


def _as_sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."
