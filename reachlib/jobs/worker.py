"""The child's side of a job: `python -m reachlib.jobs.worker`, started by `run_job`."""

import gc
import os
import pickle
import pkgutil
import sys
from contextlib import suppress

import psutil

from reachlib.core.errors import LimitError, ReachlibError
from reachlib.core.kernel import on_compile
from reachlib.jobs import wire

NICENESS = 5
GARBAGE_THRESHOLD = 200_000  # new objects between searches; imports would set off one after another


def main() -> None:
    # The messages keep the real output to themselves; whatever a library prints goes to the log.
    wire.connect(os.fdopen(os.dup(1), "w", encoding="utf-8"))
    os.dup2(2, 1)
    wire.send(pid=os.getpid())
    lower_priority()
    gc.set_threshold(GARBAGE_THRESHOLD)
    try:
        task, arguments = pickle.load(sys.stdin.buffer)
        function = pkgutil.resolve_name(task)
        wire.restart_clock()
        with on_compile(lambda name: wire.report(compiling=name)):
            result = function(**arguments)
        wire.restart_clock()
        wire.send(result=wire.to_text(result))
    except MemoryError:
        wire.send(status="over memory", problem="It asked for more memory than the machine has.")
    except LimitError as error:
        wire.send(status="too large", problem=str(error))
    except ReachlibError as error:
        wire.send(status="failed", problem=str(error))
    except Exception as error:
        first_line = str(error).strip().partition("\n")[0].rstrip(".")
        wire.send(status="failed", problem=f"It stopped on {type(error).__name__}: {first_line}.")


def lower_priority() -> None:
    with suppress(psutil.Error):  # it may be lower already
        psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", NICENESS))


if __name__ == "__main__":
    main()
