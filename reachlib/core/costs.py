"""When machine code is worth its price.

The interpreter starts at once and is some 200 times slower. Machine code has two prices: loading
Numba, once a process, and compiling, once a kernel unless it is cached. A price is paid as soon as
the interpreter is expected to cost more, or has done so already. So a wrong guess about doubles
the time at worst.

What the interpreter has cost is added up over calls, which moves a process that keeps calling to
machine code, and on disk, which does the same for a command that keeps being run.
"""

import sys
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from functools import cached_property
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from reachlib.core.cache import Shelf

Kernel = Callable[..., Any]

# In seconds of processor time. Only their ratios matter, which vary little between machines.
PASS_SECONDS = 1.2e-6  # for each node and edge of one plain pass in the interpreter
CALL_SECONDS = 2e-5  # around each interpreted call, for all this reckoning
START_SECONDS = 0.4  # to load Numba
LOAD_SECONDS = 0.01  # to load one kernel from the cache
COMPILE_SECONDS = 1.0  # to compile one; most take longer, but serve later processes too
KERNELS_PER_JOB = 4  # a job that would outlast so many compiles is compiled whole
WATCH_SECONDS = 0.05  # between two looks at a kernel that is being interpreted


class NeedsMachineCode(BaseException):
    """Ends an interpreted kernel, so that its job can begin again. It never leaves the job."""


class Account:
    """What one kernel has cost in the interpreter."""

    all_seconds = 0.0  # what all kernels have, in this process

    def __init__(self, key: tuple[Kernel, ...], kernels: Mapping[Kernel, bool]) -> None:
        self._key, self._kernels = key, kernels
        self._seconds = 0.0
        self._has_failed = False  # it was too slow for the interpreter, or overflowed there
        self._is_missed = False  # its code would have been used, had it been cached

    @cached_property
    def _shelf(self) -> "Shelf":
        from reachlib.core.cache import Shelf  # quick work never looks at the disk

        return Shelf(self._key, self._kernels)

    @cached_property
    def _earlier_seconds(self) -> float:
        return self._shelf.seconds_lost()

    def is_due(self, work: int, passes: float) -> bool:
        """Whether to use machine code for this `work`, in a job of so many `passes`."""
        expected = work * PASS_SECONDS
        return self._has_failed or self._would_repay(expected, passes * expected)

    def _would_repay(self, own_seconds: float, job_seconds: float) -> bool:
        own_seconds += self._seconds
        start = 0.0 if "reachlib.core.compiler" in sys.modules else START_SECONDS
        # Time that is gone counts half: a command may be about to end.
        if own_seconds < LOAD_SECONDS or max(job_seconds, Account.all_seconds / 2) < start:
            return False
        if self._shelf.is_stocked():
            return True
        self._is_missed = True
        if job_seconds > KERNELS_PER_JOB * COMPILE_SECONDS:
            return True
        return self._earlier_seconds + own_seconds > start + COMPILE_SECONDS

    def interpret(self, kernel: Kernel, may_take_long: bool, *arguments: Any) -> Any:
        """Run the kernel as it stands, or raise `NeedsMachineCode`."""
        import numpy as np

        started = time.process_time()

        def is_late() -> bool:
            seconds = time.process_time() - started
            return self._would_repay(seconds / 2, seconds)  # half, since stopping loses it all

        try:
            # Machine code does its sums in 64 bits, where NumPy would keep to 32.
            with np.errstate(over="raise"), _ended_if(is_late) if may_take_long else nullcontext():
                return kernel(*arguments)
        except (NeedsMachineCode, FloatingPointError, OverflowError):
            self._has_failed = True
            raise NeedsMachineCode from None
        finally:
            self._charge(time.process_time() - started + CALL_SECONDS)

    def _charge(self, seconds: float) -> None:
        self._seconds += seconds
        Account.all_seconds += seconds
        if self._is_missed and seconds > LOAD_SECONDS:
            self._shelf.add_loss(seconds)


_accounts: dict[tuple[Kernel, ...], Account] = {}


def account_of(key: tuple[Kernel, ...], kernels: Mapping[Kernel, bool]) -> Account:
    return _accounts.get(key) or _accounts.setdefault(key, Account(key, kernels))


@contextmanager
def _ended_if(is_late: Callable[[], bool]) -> Iterator[None]:
    """Raise `NeedsMachineCode` in the work inside, once another thread finds that it `is_late`.

    A signal would reach only the main thread, and a check in each loop would clutter the kernels.
    """
    worker = threading.get_ident()
    finished = threading.Event()
    verdict = threading.Lock()  # whoever takes it first decides, and it is never released

    def watch() -> None:
        while not finished.wait(WATCH_SECONDS):
            if is_late():
                import ctypes

                raise_in = ctypes.pythonapi.PyThreadState_SetAsyncExc
                if verdict.acquire(blocking=False):
                    raise_in(ctypes.c_ulong(worker), ctypes.py_object(NeedsMachineCode))
                return

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        if verdict.acquire(blocking=False):
            finished.set()
        else:
            watcher.join()  # if the exception is still on its way, it must arrive here
