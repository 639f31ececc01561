"""Background work on the page stops when it is no longer wanted."""

import threading
import time

import pytest

from reachlib.jobs.running import Outcome
from reachlib.ui.explore import tasks, work


@pytest.fixture
def endless_job(monkeypatch):
    """In place of a child process: reports some progress, and runs until it is cancelled."""
    reported, ended = threading.Event(), threading.Event()

    def run_job(task, arguments, *, budget, on_progress, cancelled):
        on_progress({"compiling": "height"})
        on_progress({"stage": task, "share": 0.5})
        reported.set()
        while not cancelled():
            ended.wait(0.01)
        ended.set()
        return Outcome("cancelled")

    monkeypatch.setattr(work, "run_job", run_job)
    return reported, ended


def test_cancel_stops_the_job(endless_job):
    reported, ended = endless_job
    running = work.Work(tasks.count_pairs, {})
    assert reported.wait(30) and running.outcome is None
    stage = "reachlib.ui.explore.tasks:count_pairs"
    assert running.news == {"stage": stage, "share": 0.5, "compiling": None}
    running.cancel()
    assert ended.wait(30)


def test_the_job_stops_when_its_graph_is_dropped(endless_job):
    reported, ended = endless_job
    results = {"pairs": work.Work(tasks.count_pairs, {})}
    assert reported.wait(30) and not ended.is_set()
    del results
    assert ended.wait(30)


def test_the_jobs_of_a_departed_visitor_give_up_their_places(endless_job, monkeypatch):
    reported, ended = endless_job
    gone = threading.Event()
    monkeypatch.setattr(work.Absence, "is_long", lambda self: gone.is_set())
    monkeypatch.setattr(work, "_places", threading.Semaphore(1))
    running_and_waiting = [work.Work(tasks.count_pairs, {}) for _ in range(2)]
    assert reported.wait(30)
    gone.set()
    assert ended.wait(30) and work._places.acquire(timeout=30)
    while not all(each.outcome for each in running_and_waiting):
        time.sleep(0.01)
    assert all("out of touch" in each.outcome.problem for each in running_and_waiting)
