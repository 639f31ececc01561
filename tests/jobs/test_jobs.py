import os
import subprocess
import sys
import time

import psutil
import pytest

from reachlib import Graph
from reachlib.jobs.running import Budget, Outcome, run_job

TASKS = "tests.jobs.job_tasks:"


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_graph_goes_down_and_comes_back_with_its_names():
    graph = Graph.from_edges([("é", 7), (7, ("a", 1))], nodes=["alone"])
    graph.notes.append("A note.")
    progress = []
    outcome = run_job(TASKS + "echo", {"value": [graph]}, on_progress=progress.append)
    (back,) = outcome.result
    assert (back.nodes, back.edges(), back.notes) == (graph.nodes, graph.edges(), ["A note."])
    assert len(progress) == 1
    assert os.name != "posix" or progress[0]["niceness"] > 0


@pytest.mark.parametrize(
    ("task", "expected"),
    [
        ("refuse", Outcome("too large", None, "That is too much.")),
        ("stumble", Outcome("failed", None, "It stopped on ZeroDivisionError: division by zero.")),
        ("hang", Outcome("over time", None, "It did not finish in 1 s.")),
        ("nap_on_borrowed_time", Outcome("done", "rested")),
    ],
)
def test_every_ending_is_an_outcome_and_leaves_no_child(task, expected):
    before = set(psutil.Process().children())
    assert run_job(TASKS + task, {}, budget=Budget(seconds=1)) == expected
    assert set(psutil.Process().children()) <= before


def test_cancel_stops_a_task_that_cannot_be_interrupted():
    seen = []
    outcome = run_job(TASKS + "hang", {}, on_progress=seen.append, cancelled=lambda: bool(seen))
    assert outcome.status == "cancelled"
    assert not psutil.pid_exists(seen[0]["pid"])


def test_a_callback_that_raises_stops_the_child():
    def interrupt(facts):
        raise InterruptedError(facts["pid"])

    with pytest.raises(InterruptedError) as raised:
        run_job(TASKS + "hang", {}, on_progress=interrupt)
    assert not psutil.pid_exists(raised.value.args[0])


def test_a_worker_that_is_killed_is_a_failure_with_a_cause():
    outcome = run_job(TASKS + "hang", {}, on_progress=lambda at: psutil.Process(at["pid"]).kill())
    assert outcome.status == "failed"
    assert outcome.problem.startswith("Its process ")


def test_no_child_outlives_a_parent_that_is_killed():
    code = (
        "from reachlib.jobs.running import run_job\n"
        f"run_job('{TASKS}hang', {{}}, on_progress=lambda facts: print(flush=True))"
    )
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, "-c", code]
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as parent:
        parent.stdout.readline()
        children = psutil.Process(parent.pid).children(recursive=True)
        parent.kill()
    deadline = time.monotonic() + 30
    while any(map(is_alive, children)) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert children
    assert not any(map(is_alive, children))
