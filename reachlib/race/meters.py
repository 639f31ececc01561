"""Time and memory as a worker measures them, with the compiler's share kept apart."""

import ctypes
import gc
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

import psutil

from reachlib.jobs.wire import restart_clock

Result = TypeVar("Result")

COMPILE_SECONDS = 600.0  # allowed for one kernel, whatever the budget
MOST_RUNS = 5
PATIENCE = 1.0  # seconds after which work is not run again

# Processor time leaves out the turns of other programs. On Windows it moves in steps of 16 ms.
stopwatch = time.perf_counter if sys.platform == "win32" else time.process_time


@dataclass
class CompileClock:
    timer: Callable[[], float] = stopwatch
    seconds: float = 0.0  # spent compiling kernels, or loading them from disk

    def now(self) -> float:
        """A time that stands still while the compiler works."""
        return self.timer() - self.seconds


@contextmanager
def compile_clock(timer: Callable[[], float] = stopwatch) -> Iterator[CompileClock]:
    """Count the compiler's time in this thread, and keep it out of the job's time budget."""
    from numba.core import event

    clock, thread = CompileClock(timer), threading.current_thread()

    class Listener(event.Listener):
        depth = 0  # compiling a kernel compiles those it calls

        def on_start(self, _: Any) -> None:
            if threading.current_thread() is thread:
                self.depth += 1
                if self.depth == 1:
                    self.started = timer()
                    restart_clock(COMPILE_SECONDS)

        def on_end(self, _: Any) -> None:
            if threading.current_thread() is thread:
                self.depth -= 1
                if self.depth == 0:
                    clock.seconds += timer() - self.started
                    restart_clock()

    with event.install_listener("numba:compiler_lock", Listener()):
        yield clock


@dataclass(frozen=True)
class Cost(Generic[Result]):
    result: Result
    seconds: float
    peak_bytes: int  # the most memory in use, beyond what the process held before
    compiled: bool  # whether the compiler ran meanwhile, which the memory then includes


def _cost_once(work: Callable[[], Result], clock: CompileClock) -> Cost[Result]:
    restart_clock()
    memory_before, peak_before = _resident_bytes(), _peak_bytes()
    compiling_before, started = clock.seconds, clock.now()
    result = work()
    seconds = clock.now() - started
    # Where the system cannot forget an earlier peak, a lower one is hidden under it.
    peak = _peak_bytes() if _peak_bytes() > peak_before else _resident_bytes()
    return Cost(result, seconds, max(0, peak - memory_before), clock.seconds > compiling_before)


def cost_of(work: Callable[[], Result], clock: CompileClock) -> Cost[Result]:
    """The shortest of a few runs. If the first ran the compiler, the second gives the memory."""
    times: list[float] = []
    peak = None
    while True:
        if peak is None:
            _release_spare_memory()
        cost = _cost_once(work, clock)
        times.append(cost.seconds)
        if peak is None and (len(times) > 1 or not cost.compiled):
            peak = cost.peak_bytes
        if peak is not None and (len(times) >= MOST_RUNS or sum(times) > PATIENCE):
            return Cost(cost.result, min(times), peak, compiled=False)
        del cost  # two results must not be held at once


def _release_spare_memory() -> None:
    """Memory that was freed but kept would be used again unseen."""
    gc.collect()
    if sys.platform == "linux":
        with suppress(AttributeError):  # glibc only
            ctypes.CDLL(None).malloc_trim(0)
        with suppress(OSError):
            Path("/proc/self/clear_refs").write_text("5")  # forgets the peak


def _resident_bytes() -> int:
    return psutil.Process().memory_info().rss


def _peak_bytes() -> int:
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset
    if sys.platform == "linux":  # getrusage would give the parent's peak, if that is higher
        _, _, rest = Path("/proc/self/status").read_text().partition("VmHWM:")
        return int(rest.split()[0]) * 1024 if rest else 0
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss  # bytes on macOS
