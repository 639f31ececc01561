"""Costly work on request: it goes on in the background, shows its progress and can be cancelled."""

import threading
import time
import weakref
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, TypeVar

import psutil
import streamlit as st

from reachlib.core.errors import LimitError, ReachlibError
from reachlib.core.kernel import SMALL_WORK
from reachlib.jobs.running import Budget, Outcome, run_job
from reachlib.ui.session import Absence, LoadedGraph
from reachlib.ui.text import plain

Result = TypeVar("Result")

BUDGET = Budget(seconds=1800, memory=psutil.virtual_memory().total // 3)
REFRESH_SECONDS = 0.5

_places = threading.Semaphore(4)  # jobs at once, for all visitors; one visitor can start four


class Work:
    """A task in a child process. It stops when nothing refers to it, or its visitor has left."""

    def __init__(self, task: Callable[..., Any], arguments: dict[str, Any]) -> None:
        self.started = time.monotonic()
        self.news: dict[str, Any] = {"stage": "Waiting for other work to finish"}
        self._outcomes: list[Outcome] = []
        stop = threading.Event()
        self.cancel = weakref.finalize(self, stop.set)
        shared = self.news, self._outcomes, stop, Absence()  # the thread must never hold self
        name = f"{task.__module__}:{task.__name__}"
        threading.Thread(target=_wait_for, args=(name, arguments, *shared), daemon=True).start()

    @property
    def outcome(self) -> Outcome | None:
        return self._outcomes[0] if self._outcomes else None


def _wait_for(
    task: str,
    arguments: dict[str, Any],
    news: dict[str, Any],
    outcomes: list[Outcome],
    stop: threading.Event,
    absence: Absence,
) -> None:
    def take_note(facts: dict[str, Any]) -> None:
        news.update({"compiling": None} | facts)

    def is_unwanted() -> bool:
        return stop.is_set() or absence.is_long()

    outcome = None
    while outcome is None and not is_unwanted():
        if _places.acquire(timeout=REFRESH_SECONDS):
            news["stage"] = "Starting"
            watch: dict[str, Any] = {"on_progress": take_note, "cancelled": is_unwanted}
            try:
                outcome = run_job(task, arguments, budget=BUDGET, **watch)
            except (OSError, MemoryError):
                outcome = Outcome("failed", problem="The machine could not start a process.")
            finally:
                _places.release()
    if outcome is None or (outcome.status == "cancelled" and not stop.is_set()):
        outcome = Outcome("cancelled", problem="It was stopped while the page was out of touch.")
    outcomes.append(outcome)


def on_request(
    loaded: LoadedGraph,
    task: Callable[..., Result],
    label: str,
    *,
    results: dict[Any, Any] | None = None,
    size: int = 0,
    unasked: bool = False,
    **arguments: Any,
) -> Result | None:
    """The result of `task(graph, **arguments)`; until there is one, a button or its progress.

    Small work, counting the graph and `size`, is simply done. The result is kept in `results`,
    by default with the graph, so asking again anywhere on the page finds it. Work that starts
    `unasked` gets its button only once it has been cancelled.
    """
    results = loaded.results if results is None else results
    arguments["graph"] = graph = loaded.graph
    if task not in results and graph.num_nodes + graph.num_edges + size <= SMALL_WORK:
        results[task] = _at_once(task, arguments)
    if task not in results and unasked:
        results[task] = Work(task, arguments)
    outcome = outcome_of(results, task)

    if results.get(task) is not None and outcome is None:
        _show_progress(results, task)
        return None
    if outcome is not None and outcome.status == "done":
        return outcome.result
    if outcome is not None:
        st.error(plain(outcome.problem))
    is_hopeless = unasked and outcome is not None and outcome.status == "too large"
    if not is_hopeless and st.button(label, key=f"start {task.__name__}"):
        results[task] = Work(task, arguments)
        st.rerun()
    return None


def outcome_of(results: dict[Any, Any], task: Callable[..., Any]) -> Outcome | None:
    known = results.get(task)
    return known.outcome if isinstance(known, Work) else known


def _at_once(task: Callable[..., Any], arguments: dict[str, Any]) -> Outcome:
    try:
        return Outcome("done", task(**arguments))
    except LimitError as error:
        return Outcome("too large", problem=str(error))
    except ReachlibError as error:
        return Outcome("failed", problem=str(error))


@st.fragment(run_every=REFRESH_SECONDS)
def _show_progress(results: dict[Any, Any], task: Callable[..., Any]) -> None:
    work = results.get(task)
    if work is None or work.outcome is not None:
        st.rerun()
    news = dict(work.news)
    doing = news["stage"]
    if news.get("compiling"):
        doing = f"Compiling {news['compiling']} (first use only)"
    st.progress(news.get("share", 0.0), plain(f"{doing}… {time.monotonic() - work.started:.0f} s"))
    if st.button("Cancel", key=f"cancel {task.__name__}"):
        results[task] = None
        work.cancel()
        st.rerun()


def a_moment() -> AbstractContextManager[Any]:
    """Goes round work that takes linear time, and so needs no process of its own."""
    return st.spinner("Working… The first large graph waits a few seconds for the compiler.")
