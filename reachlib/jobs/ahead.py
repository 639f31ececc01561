"""Compiling ahead of need, in one child process at the lowest priority, while the app serves."""

import os
import pkgutil
import subprocess
import sys
import threading
from contextlib import suppress

TASK = "reachlib.race.compiling:compile_all"

_started = threading.Lock()  # taken once, and never released


def compile_in_background() -> subprocess.Popen[bytes] | None:
    """Start the child, unless this process has done so before or `REACHLIB_COMPILE` is 0.

    The child ends when all is compiled, or with this process. If it fails, nothing is lost: each
    kernel is then compiled when it is first needed.
    """
    if os.environ.get("REACHLIB_COMPILE") == "0" or not _started.acquire(blocking=False):
        return None
    command = [sys.executable, "-P", "-m", __name__]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    pipe, nowhere = subprocess.PIPE, subprocess.DEVNULL
    try:
        child = subprocess.Popen(
            command, stdin=pipe, stdout=nowhere, stderr=nowhere, env=environment
        )
    except OSError:
        return None
    threading.Thread(target=_see_out, args=(child,), daemon=True).start()
    return child


def _see_out(child: subprocess.Popen[bytes]) -> None:
    with child:
        child.wait()


def _main() -> None:
    _give_way()
    threading.Thread(target=_end_with_parent, daemon=True).start()
    pkgutil.resolve_name(TASK)()


def _give_way() -> None:
    """Run only when nothing else wants the processor."""
    if sys.platform == "win32":
        import psutil

        psutil.Process().nice(psutil.IDLE_PRIORITY_CLASS)
        return
    os.nice(19)
    if sys.platform == "linux":
        with suppress(OSError):
            os.sched_setscheduler(0, os.SCHED_IDLE, os.sched_param(0))


def _end_with_parent() -> None:
    """The input closes when the parent ends, however that happens."""
    os.read(0, 1)
    os._exit(0)


if __name__ == "__main__":
    _main()
