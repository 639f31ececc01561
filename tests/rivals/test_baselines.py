import heapq

import numpy as np
import pytest

from reachlib import Graph, LimitError, build_index
from reachlib.algorithms.rivals import closure, feline, grail
from reachlib.algorithms.rivals.dominance import COORDINATES, sources_of
from reachlib.algorithms.rivals.walk import depth_first_walk
from reachlib.core.errors import OptionError
from reachlib.core.kernel import always_compiled, never_compiled
from reachlib.core.trace import Trace
from tests.auto import shapes
from tests.support import (
    assert_exact,
    assert_same,
    closure_matrix,
    dag_of,
    long_path,
    random_graph,
    star,
)


@pytest.mark.parametrize("method", ["closure", "grail", "feline"])
def test_exact_on_random_graphs(method):
    for seed in range(60):
        assert_exact(random_graph(seed, 150, cycles=seed % 2), method)
    for graph in shapes.deep(2000), shapes.layered(10, 200), shapes.scale_free(2000):
        shapes.assert_rows_exact(graph, build_index(graph, method), rows=5)


@pytest.mark.parametrize("module", [closure, grail, feline])
def test_traced_and_compiled_runs_agree(module):
    graph = shapes.uniform(70, 2)
    trace = Trace()
    with never_compiled():
        oracle = module.build(dag_of(graph))
    assert shapes.traced_matrix(graph, oracle, trace) == closure_matrix(graph).tolist()
    assert trace.of("look_up", "follow")
    with always_compiled():
        assert_same(oracle.labels, module.build(dag_of(graph)).labels)


@pytest.mark.parametrize("mirrored", [False, True])
def test_a_walk_gives_each_node_the_lowest_number_that_it_reaches(mirrored):
    for seed in range(3, 30):
        graph = random_graph(seed)
        dag = dag_of(graph)
        low, first, finish = depth_first_walk(dag, sources_of(dag), mirrored)
        assert sorted(finish) == list(range(graph.num_nodes))
        for node, reached in enumerate(closure_matrix(graph)):
            assert (low[node], finish[node]) == (finish[reached].min(), finish[reached].max())
            assert set(range(first[node], finish[node] + 1)) <= set(finish[reached])


def test_the_stack_gives_the_y_order_of_the_papers_heap():
    for seed in range(3, 30):
        _, record, (start, head) = feline.build(dag_of(random_graph(seed))).labels
        waiting_for = np.bincount(head, minlength=len(record))
        ready, order = np.flatnonzero(waiting_for == 0).tolist(), []
        while ready:
            order.append(heapq.heappop(ready))
            for successor in head[start[order[-1]] : start[order[-1] + 1]]:
                waiting_for[successor] -= 1
                if waiting_for[successor] == 0:
                    heapq.heappush(ready, successor)
        assert np.argsort(record[:, COORDINATES]).tolist() == order


@pytest.mark.parametrize("walks", [1, 2, 8])
def test_grail_counts_two_entries_a_walk(walks):
    graph = shapes.uniform(100, 3)
    assert_exact(graph, "grail", walks=walks, seed=walks)
    assert build_index(graph, "grail", walks=walks).entries == 2 * walks * 100


def test_grail_is_decided_by_its_seed():
    dag = dag_of(shapes.uniform(100, 3))
    records = [grail.build(dag, seed=seed).labels.record.tolist() for seed in (1, 1, 2)]
    assert records[0] == records[1] != records[2]


@pytest.mark.parametrize("options", [{"walks": 0}, {"walks": 2.5}, {"walks": 33}, {"seed": -1}])
def test_grail_refuses_bad_options(options):
    with pytest.raises(OptionError, match=f"{next(iter(options))} must be a whole number"):
        build_index(long_path(3), "grail", **options)


def test_the_closure_refuses_before_it_spends_memory():
    with pytest.raises(LimitError, match=r"1,000,000 nodes would take 125\.0 GB"):
        build_index(Graph.from_arrays([], [], 1_000_000), "closure")


@pytest.mark.parametrize("method", ["grail", "feline"])
def test_a_path_and_a_star_of_a_million_nodes(method):
    last = 999_999
    pairs = np.array([[0, last, 5], [last, 0, 7]], np.int32)
    for graph, expected in (long_path(last + 1), [1, 0, 1]), (star(last + 1), [1, 0, 0]):
        assert build_index(graph, method).reaches_ids(*pairs).tolist() == expected
