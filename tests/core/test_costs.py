"""The choice between interpreter and compiler, with the compiler played by a stand-in."""

import sys
import threading
import time

import networkx as nx
import numpy as np
import pytest

from reachlib import METHODS, build_index
from reachlib.api.reduction import REDUCTION_METHODS, reduce_graph
from reachlib.api.shape import reachable_pairs
from reachlib.core import bits, costs, kernel
from reachlib.core.cache import Shelf
from reachlib.core.kernel import expecting, job, never_compiled, run
from reachlib.race.generators import Recipe
from tests.support import closure_matrix

MACHINE = "machine code"


def spin(seconds):
    stop = time.process_time() + seconds
    while time.process_time() < stop:
        pass
    return "interpreter"


def square(number):
    return np.int32(number) * np.int32(number)


@job(passes=1)
def attempt(step, argument, seconds):
    """`seconds` is what the step is expected to take."""
    return run(step, argument, work=int(seconds / costs.PASS_SECONDS))


@pytest.fixture
def new_process(monkeypatch, tmp_path):
    """Starts one in which Numba is not loaded, and can start the next."""
    monkeypatch.setenv("REACHLIB_CACHE", str(tmp_path))
    monkeypatch.delitem(sys.modules, "reachlib.core.compiler", raising=False)
    monkeypatch.setattr(kernel, "compiled", lambda *key: lambda *arguments: MACHINE)
    monkeypatch.setattr(costs, "START_SECONDS", 0.1)
    monkeypatch.setattr(costs, "COMPILE_SECONDS", 0.2)

    def start():
        monkeypatch.setattr(costs, "_accounts", {})
        monkeypatch.setattr(costs.Account, "all_seconds", 0.0)

    start()
    return start


def stock(step):
    shelf = Shelf((step,), {})
    shelf.folder.mkdir()
    shelf.mark_stocked()


def test_the_price_depends_on_the_cache(new_process):
    assert [attempt(spin, 0, s) == MACHINE for s in (0.05, 0.2, 0.4)] == [False, False, True]
    stock(spin)
    assert [attempt(spin, 0, s) == MACHINE for s in (0.05, 0.2, 0.4)] == [False, True, True]


def test_a_short_step_of_a_long_job_is_loaded_at_once(new_process):
    stock(spin)
    with expecting(passes=4):
        assert attempt(spin, 0, 0.05) == MACHINE


def test_a_short_step_of_a_very_long_job_is_compiled_at_once(new_process):
    with expecting(passes=30):
        assert attempt(spin, 0, 0.05) == MACHINE


def test_work_that_proves_long_begins_again_as_machine_code_in_any_thread(new_process):
    stock(spin)
    results = []
    thread = threading.Thread(target=lambda: results.append(attempt(spin, 20, 0.002)))
    thread.start()
    thread.join()
    new_process()
    assert [*results, attempt(spin, 20, 0.002)] == [MACHINE, MACHINE]


def test_work_that_ends_just_as_it_is_stopped_leaves_no_exception_behind(new_process, monkeypatch):
    stock(spin)
    monkeypatch.setattr(costs, "WATCH_SECONDS", 0.001)
    monkeypatch.setattr(costs, "START_SECONDS", 0.004)
    monkeypatch.setattr(costs, "LOAD_SECONDS", 0.0)
    roads = set()
    for seconds in np.linspace(0, 0.03, 60):
        new_process()
        roads.add(attempt(spin, seconds, 0.002))
        spin(0.001)
    assert "interpreter" in roads


def test_a_process_that_keeps_calling_moves_to_machine_code(new_process):
    roads = [attempt(spin, 0.02, 0.0001) for _ in range(20)]
    assert roads[:5] == ["interpreter"] * 5 and roads[-1] == MACHINE


def test_time_lost_for_want_of_cached_code_adds_up_over_processes(new_process):
    roads = []
    for _ in range(3):
        new_process()
        roads.append(attempt(spin, 0.1, 0.15))
    assert roads == ["interpreter", "interpreter", MACHINE]


def test_a_sum_that_overflows_in_the_interpreter_goes_to_machine_code(new_process):
    assert attempt(square, 3, 0.002) == 9
    assert attempt(square, 100_000, 0.002) == MACHINE


def test_outside_a_job_only_small_work_is_interpreted(new_process):
    assert run(spin, 0, work=kernel.SMALL_WORK) == "interpreter"
    assert run(spin, 0, work=kernel.SMALL_WORK + 1) == MACHINE


def test_the_interpreter_s_shortcuts_agree_with_the_compiled_steps():
    for word in map(np.uint64, [1, 6, 2**40, 2**63, 2**64 - 1]):
        for step in bits.count_bits, bits.lowest_bit:
            assert step(word) == step.__wrapped__(word)
    for column in 0, 63, 64, np.int32(1000):
        assert bits.bit_for(column) == bits.bit_for.__wrapped__(column)


def test_the_interpreter_is_right_on_a_graph_far_larger_than_a_lesson_s():
    graph = Recipe("tree-plus", 1100, 1.3).generate(1)
    closure = closure_matrix(graph)
    kept = set(nx.transitive_reduction(graph.to_networkx()).edges)
    pairs = np.hstack([np.argwhere(closure)[::30].T, np.argwhere(~closure)[::5000].T])
    with never_compiled():
        for name in METHODS:
            assert np.array_equal(build_index(graph, name).reaches_ids(*pairs), closure[*pairs])
        for name in REDUCTION_METHODS:
            assert set(reduce_graph(graph, name).graph.edges()) == kept
        assert reachable_pairs(graph) == closure.sum() - len(closure)
