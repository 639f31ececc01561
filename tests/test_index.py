"""The Index interface: names, ids, cycles and threads."""

import copy
import gc
import pickle
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np
import pytest

import reachlib.api.index
from reachlib import METHODS, Graph, UnknownNodeError, build_index
from reachlib.core.errors import OptionError
from reachlib.core.kernel import always_compiled, never_compiled
from tests.auto import shapes
from tests.support import closure_matrix, long_path

# One method for each road through Index: pair by pair, by blocks, and with scratch space.
ROADS = ["closure", "auto", "search"]
COUNT = 2000


@pytest.fixture(scope="module", params=ROADS)
def path_index(request):
    with always_compiled():
        index = build_index(long_path(COUNT), request.param)
        index.reaches(0, 0)  # opens the quick road
        index.reaches_ids([0], [0])
    return index


@pytest.mark.parametrize("method", METHODS)
def test_every_method_handles_cycles_and_tiny_graphs(method):
    graph = Graph.from_edges(map(tuple, ["ab", "ba", "bc", "cc", "dc"]), nodes="z")
    with never_compiled():
        index = build_index(graph, method)
        answers = [[index.reaches(u, v) for v in graph.nodes] for u in graph.nodes]
        assert answers == closure_matrix(graph).tolist()
        assert {type(answer) for row in answers for answer in row} == {bool}
        assert index.notes[0] == "Cycles were collapsed first: 5 nodes became 4."
        assert index.nbytes > 0
        assert build_index(Graph.from_edges([], nodes="z"), method).reaches("z", "z")
        empty = build_index(Graph.from_edges([]), method)
        assert empty.reaches_many([], []).dtype == empty.reaches_ids([], []).dtype == bool
        with pytest.raises(UnknownNodeError):
            empty.reaches_ids([0], [0])


def test_names_are_any_hashable_values():
    names = ["7", 7, (1, 2), None, 2.5, frozenset("x")]
    index = build_index(Graph.from_edges(pairwise(names)))
    assert index.reaches("7", None)
    assert not index.reaches(7, "7")
    assert index.reaches_many(iter(names), names[::-1]).tolist() == [True] * 3 + [False] * 3


@pytest.mark.parametrize("name", [COUNT, -1, "0", None, [0]])
def test_an_unknown_name_is_named(path_index, name):
    assert path_index.reaches(0, 1) is True
    for ask in (
        lambda: path_index.reaches(name, 0),
        lambda: path_index.reaches(0, name),
        lambda: path_index.reaches_many([0, name], [0, 0]),
    ):
        with pytest.raises(UnknownNodeError, match=re.escape(f"no node {name!r}")):
            ask()


def test_arrays_of_names(path_index):
    assert path_index.reaches_many(np.array([0, 9]), np.array([5, 5])).tolist() == [True, False]
    assert path_index.reaches(np.int16(3), np.uint64(4))
    with pytest.raises(UnknownNodeError, match="no node -1"):
        path_index.reaches_many(np.array([0]), np.array([-1]))
    renamed = build_index(Graph.from_edges([(1, 0)]))
    assert renamed.reaches_many(np.array([1]), np.array([0])).tolist() == [True]


@pytest.mark.parametrize(
    ("bad", "dtype"), [(-1, "i4"), (COUNT, "i4"), (2**32, "i8"), (-(2**40), "i8"), (2**63, "u8")]
)
def test_an_unknown_id_is_named_wherever_it_stands(path_index, bad, dtype):
    good = np.zeros(3000, dtype)
    for place in 0, 1024, 2999:
        spoilt = good.copy()
        spoilt[place] = bad
        for pairs in (spoilt, good), (good, spoilt):
            with pytest.raises(UnknownNodeError, match=f"no id {bad}: its 2,000 nodes"):
                path_index.reaches_ids(*pairs)


@pytest.mark.parametrize("dtype", ["i1", "u1", "i2", "i4", ">i4", "u4", "i8", "u8"])
def test_ids_of_any_integer_type_and_layout_are_left_untouched(path_index, dtype):
    pairs = np.array([[0, 9], [9, 0], [4, 4]], dtype)
    sources = pairs[:, 0].copy()
    sources.flags.writeable = False
    assert path_index.reaches_ids(sources, pairs[:, 1]).tolist() == [True, False, True]
    assert pairs.tolist() == [[0, 9], [9, 0], [4, 4]]


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda index: index.reaches_ids([0.5], [1]), "must be integers"),
        (lambda index: index.reaches_ids([True], [False]), "must be integers"),
        (lambda index: index.reaches_ids([0, 1], [1]), "same length"),
        (lambda index: index.reaches_ids([[0]], [[1]]), "flat"),
        (lambda index: index.reaches_ids([[0], [0, 1]], [0, 1]), "flat"),
        (lambda index: index.reaches_many([0, 1], [1]), "same length"),
        (lambda index: index.reaches_many("ab", "cd"), "use reaches for a pair"),
        (lambda index: index.reaches_many(0, 1), "use reaches for a pair"),
        (lambda index: index.reaches_ids([0], [1], threads=0), "whole number from 1"),
        (lambda _: build_index([("a", "b")]), "not a list"),
        (lambda _: build_index(long_path(2), "fastest"), "no index method 'fastest'"),
        (lambda _: build_index(long_path(2), depth=3), "no option 'depth'"),
    ],
)
def test_misuse_gets_one_sentence(ask, words):
    with pytest.raises(OptionError, match=words):
        ask(build_index(long_path(3)))


@pytest.mark.parametrize("method", ROADS)
def test_threads_share_an_index(method, monkeypatch):
    monkeypatch.setattr(reachlib.api.index, "LOOKUPS_PER_THREAD", 1000)
    monkeypatch.setattr(reachlib.api.index, "SEARCHES_PER_THREAD", 1000)
    graph = shapes.cyclic(COUNT)
    index = build_index(graph, method)
    expected = shapes.reachable_from(graph, range(8))
    targets = np.arange(COUNT, dtype=np.int32)

    def ask(source):
        batch = index.reaches_ids(np.full_like(targets, source), targets, threads=2)
        return batch.tolist(), [index.reaches(source, target) for target in range(COUNT)]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(ask, range(8))) == [(row, row) for row in expected.tolist()]
    with pytest.raises(UnknownNodeError, match=f"no id {COUNT}"):
        index.reaches_ids(targets, targets + 1, threads=2)


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda index: pickle.loads(pickle.dumps(index))])
def test_a_copy_outlives_the_original(clone):
    index = build_index(long_path(COUNT))
    assert index.reaches(1, 2)
    twin = clone(index)
    del index
    gc.collect()
    assert (twin.reaches(1, 2), twin.reaches(2, 1)) == (True, False)


def test_a_small_graph_is_answered_without_the_compiler():
    code = """
import sys, reachlib
index = reachlib.build_index(reachlib.Graph.from_edges([(1, 2), (2, 1), (2, 3)]))
print(index.reaches(1, 3), index.reaches_many([3], [1]), "numba" in sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout == "True [False] False\n"


def test_a_busy_small_index_moves_to_machine_code():
    index = build_index(long_path(5))
    for _ in range(20_000):
        assert [index.reaches(2, target) for target in range(5)] == [False, False, True, True, True]
    assert index._road[1] is not None


def test_without_the_interpreter_lock_single_searches_share_no_scratch(monkeypatch):
    monkeypatch.setattr(sys, "_is_gil_enabled", lambda: False, raising=False)
    index = build_index(long_path(COUNT), "search")
    assert (index.reaches(1, 9), index.reaches(9, 1)) == (True, False)
    assert index._road[1] is None
