"""Races that run while pages are served: one at a time, in the order they were asked for."""

import threading
from collections.abc import Callable

from reachlib.race.plan import Plan
from reachlib.race.race import Progress, run_race
from reachlib.race.results import Results

_line: list["BackgroundRace"] = []  # the first is running
_line_moved = threading.Condition()


class BackgroundRace:
    """A race in a thread of its own, started at once. Two at a time would spoil both timings.

    It gives up its place, or stops, when it is cancelled or `is_wanted` returns False.
    """

    def __init__(self, plan: Plan, is_wanted: Callable[[], bool] = lambda: True) -> None:
        self.results = Results(plan)
        self.progress: Progress | None = None
        self.problem: str | None = None  # why the race as a whole broke off
        self._is_wanted = is_wanted
        self._cancelled = threading.Event()
        self._finished = threading.Event()
        with _line_moved:
            _line.append(self)
        threading.Thread(target=self._run, name="race", daemon=True).start()

    @property
    def ahead(self) -> int:
        """How many races must end before this one starts."""
        with _line_moved:
            return _line.index(self) if self in _line else 0

    @property
    def is_finished(self) -> bool:
        return self._finished.is_set()

    @property
    def is_cancelled(self) -> bool:
        return self._cancelled.is_set()

    def cancel(self) -> None:
        if not self.is_finished:
            self._cancelled.set()

    def wait(self, seconds: float) -> bool:
        """Wait for the end, and say whether it came."""
        return self._finished.wait(seconds)

    def _should_stop(self) -> bool:
        if not self._is_wanted():
            self.cancel()
        return self.is_cancelled

    def _run(self) -> None:
        try:
            with _line_moved:
                while _line[0] is not self and not self._should_stop():
                    _line_moved.wait(0.1)
            if not self.is_cancelled:
                for _ in run_race(self.results, self._note, self._should_stop):
                    pass
        except (OSError, MemoryError) as error:
            self.problem = f"The race could not go on: {str(error) or 'memory ran out'}."
        finally:
            with _line_moved:
                _line.remove(self)
                _line_moved.notify_all()
            self._finished.set()

    def _note(self, progress: Progress) -> None:
        self.progress = progress
