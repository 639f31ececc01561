"""Long work in a child process, under a budget of time and memory.

A compiled kernel cannot be interrupted, and a process can. A *task* is any module-level function,
named as "module:function". Its arguments and its result are pickled, so they may hold graphs,
arrays and dataclasses. It tells of its progress with `report`:

    def width(graph):                       # in reachlib/figures.py, say
        report(stage="Matching")
        return len(chain_cover(graph).chains)

    outcome = run_job("reachlib.figures:width", {"graph": graph}, on_progress=print)
    print(outcome.result if outcome.status == "done" else outcome.problem)

`run_job` blocks, and the child is gone when it returns or raises, or if this process is killed.
Each kernel that has to be compiled is reported as {"compiling": name}. The child runs at low
priority, so that pages stay quick, and writes no file.
"""

import json
import os
import queue
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from typing import IO, Any, Literal

import psutil

from reachlib.jobs import wire
from reachlib.jobs.units import show_bytes
from reachlib.jobs.wire import report, restart_clock

__all__ = ["Budget", "Outcome", "Status", "report", "restart_clock", "run_job"]

Status = Literal["done", "over time", "over memory", "too large", "failed", "cancelled"]

POLL_SECONDS = 0.02
START_SECONDS = 120.0  # to start Python and receive the request, which the budget does not cover

# A process of its own, because a thread in the worker cannot run while a C++ library holds the
# interpreter's lock. Its input closes when the parent ends, however that happens.
GUARD = """
import os, signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
sys.stdin.read()
os.kill(int(sys.argv[1]), getattr(signal, "SIGKILL", signal.SIGTERM))
"""


def spare_memory() -> int:
    """The most that a job should be given: half of the machine's."""
    return psutil.virtual_memory().total // 2


@dataclass(frozen=True)
class Budget:
    seconds: float = 60.0  # from the task's start, or from its latest `restart_clock()`
    memory: int = min(spare_memory(), 4_000_000_000)  # resident bytes of the whole child


@dataclass(frozen=True)
class Outcome:
    status: Status  # "too large" is the task's LimitError; "failed" any other error, or a crash
    result: Any = None  # what the task returned, if it is done
    problem: str = ""  # otherwise one sentence, fit to show


def run_job(
    task: str,
    arguments: Mapping[str, Any],
    *,
    budget: Budget | None = None,
    on_progress: Callable[[dict[str, Any]], object] = lambda facts: None,
    cancelled: Callable[[], bool] = lambda: False,
) -> Outcome:
    """Call `task(**arguments)` in a child process and wait for the end.

    Both callbacks run in the calling thread. `cancelled` is asked many times a second; the job
    stops when it returns True, or when either callback raises.
    """
    request = wire.dumps((task, dict(arguments)))
    with tempfile.TemporaryFile() as log, _worker(request, log) as (worker, messages):
        outcome = _watch(messages, budget or Budget(), on_progress, cancelled)
        return outcome or Outcome("failed", problem=_cause_of_death(worker, log))


Messages = queue.SimpleQueue[dict[str, Any] | None]  # None follows the last


@contextmanager
def _worker(request: bytes, log: IO[bytes]) -> Iterator[tuple[subprocess.Popen[bytes], Messages]]:
    pipe, nowhere = subprocess.PIPE, subprocess.DEVNULL
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    command = [sys.executable, "-P", "-m", "reachlib.jobs.worker"]
    messages: Messages = queue.SimpleQueue()
    with ExitStack() as stack:
        worker = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=log, env=environment)
        stack.enter_context(worker)
        stack.callback(worker.kill)
        command = [sys.executable, "-I", "-S", "-c", GUARD, str(worker.pid)]
        guard = subprocess.Popen(command, stdin=pipe, stdout=nowhere, stderr=nowhere)
        stack.enter_context(guard)
        stack.callback(guard.kill)
        # The worker does nothing until it has the request, so it is never busy without a guard.
        talk = threading.Thread(target=_talk, args=(worker, request, messages), daemon=True)
        talk.start()
        stack.callback(talk.join)
        stack.callback(worker.kill)  # ends the talk
        yield worker, messages


def _talk(worker: subprocess.Popen[bytes], request: bytes, messages: Messages) -> None:
    assert worker.stdin is not None and worker.stdout is not None
    with suppress(OSError), worker.stdin:
        worker.stdin.write(request)
    with suppress(OSError, ValueError):  # a worker that is killed may leave half a line
        for line in worker.stdout:
            messages.put(json.loads(line))
    messages.put(None)


def _watch(
    messages: Messages,
    budget: Budget,
    on_progress: Callable[[dict[str, Any]], object],
    cancelled: Callable[[], bool],
) -> Outcome | None:
    """How the job ends, or None if the worker dies without a word."""
    deadline = time.monotonic() + START_SECONDS
    pid = None  # on Windows, not that of the launcher that Popen started
    while not cancelled():
        try:
            message = messages.get(timeout=POLL_SECONDS)
        except queue.Empty:
            message = {}
        match message:
            case None:
                return None
            case {"pid": announced}:
                pid = announced
            case {"progress": facts}:
                on_progress(facts)
            case {"clock": seconds}:
                deadline = time.monotonic() + (seconds or budget.seconds)
            case {"result": text}:
                return Outcome("done", wire.from_text(text))
            case {"status": status, "problem": problem}:
                return Outcome(status, problem=problem)
        if time.monotonic() > deadline:
            return Outcome("over time", problem=f"It did not finish in {budget.seconds:g} s.")
        if pid is not None and _resident_bytes(pid) > budget.memory:
            problem = f"It needed more than {show_bytes(budget.memory)} of memory."
            return Outcome("over memory", problem=problem)
    return Outcome("cancelled", problem="It was cancelled.")


def _resident_bytes(pid: int) -> int:
    try:
        return psutil.Process(pid).memory_info().rss
    except psutil.Error:
        return 0


def _cause_of_death(worker: subprocess.Popen[bytes], log: IO[bytes]) -> str:
    with suppress(subprocess.TimeoutExpired):
        worker.wait(timeout=5)
    code = worker.returncode or 0
    how = f"was killed by signal {-code}" if code < 0 else f"stopped with exit code {code}"
    log.seek(max(0, log.seek(0, os.SEEK_END) - 300))
    last_words = log.read().decode(errors="replace").strip().splitlines()[-1:]
    return ": ".join([f"Its process {how}", *last_words]).rstrip(".") + "."
