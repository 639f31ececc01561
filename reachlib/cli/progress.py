"""Standard error: notes, and signs of life during long work. Quick work says nothing."""

import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext

QUIET_SECONDS = 1.0  # before a stage is first mentioned
LOG_SECONDS = 10.0  # between later lines, unless a terminal can redraw one line in place

_lock = threading.Lock()
_open_line = 0  # the length of the progress line that the terminal is showing


def say(text: str, *, passing: bool = False) -> None:
    """Write one line. On a terminal, the next line replaces a `passing` one."""
    global _open_line
    text = "".join(sign if sign.isprintable() else repr(sign)[1:-1] for sign in text)
    passing = passing and sys.stderr.isatty()
    with _lock:
        wipe = f"\r{' ' * _open_line}\r" if _open_line else ""
        print(wipe + text, end="" if passing else "\n", file=sys.stderr, flush=True)
        _open_line = len(text) if passing else 0


def say_compiling(kernel: str) -> None:
    say(f"Compiling {kernel} (first use only)")


@contextmanager
def stage(doing: str, *, tidies_up: bool = False) -> Iterator[Callable[[float], None]]:
    """Report on the work inside, if it lasts. Yields a function to tell the share that is done.

    Ctrl-C ends the process on the spot, unless the work `tidies_up` after itself.
    """
    started, finished = time.monotonic(), threading.Event()
    percent = ""

    def tell(share: float) -> None:
        nonlocal percent
        percent = f"{share:.0%}, "

    def keep_reporting() -> None:
        pause = QUIET_SECONDS
        while not finished.wait(pause):
            say(f"{doing}... {percent}{time.monotonic() - started:.0f} s", passing=True)
            pause = QUIET_SECONDS if sys.stderr.isatty() else LOG_SECONDS

    reporter = threading.Thread(target=keep_reporting, daemon=True)
    reporter.start()
    try:
        with nullcontext() if tidies_up else _abrupt_interrupts():
            yield tell
    finally:
        finished.set()
        reporter.join()
        if _open_line:
            say("", passing=True)


@contextmanager
def _abrupt_interrupts() -> Iterator[None]:
    """Python's own handler would wait for a compiled kernel to return."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
