"""Refusals, bad options, and the shapes that would make a plain build quadratic."""

import numpy as np
import pytest

from reachlib import Graph, LimitError, build_index
from reachlib.algorithms.rivals import two_hop
from reachlib.algorithms.rivals.tree_cover import residual, tree
from reachlib.core.errors import OptionError
from reachlib.core.trace import Trace
from tests.support import dag_of, long_path, star

MILLION = 1_000_000


def two_paths(length, sinks):
    """Both paths end in every sink, which leaves length × sinks residual pairs."""
    steps, sink_ids = np.arange(length - 1), 2 * length + np.arange(sinks)
    tails = [steps, length + steps, np.repeat([length - 1, 2 * length - 1], sinks)]
    heads = [steps + 1, length + steps + 1, sink_ids, sink_ids]
    return Graph.from_arrays(np.concatenate(tails), np.concatenate(heads))


def path_with_shortcuts(count):
    tails = np.concatenate([np.arange(count - 1), np.arange(count - 2)])
    return Graph.from_arrays(tails, np.concatenate([np.arange(1, count), np.arange(2, count)]))


def random_dag(nodes, edges):
    ends = np.random.default_rng(1).integers(nodes, size=(2, edges))
    return Graph.from_arrays(ends.min(axis=0), ends.max(axis=0), nodes)


@pytest.mark.parametrize("method", ["path-hop", "tree-cover"])
@pytest.mark.parametrize("shape", [long_path, path_with_shortcuts, star])
def test_a_million_nodes_with_no_residual_pair(method, shape):
    index = build_index(shape(MILLION), method)
    assert index.entries == MILLION * (3 if method == "path-hop" else 2)
    assert index.reaches_ids([0, MILLION - 1], [MILLION - 1, 0]).tolist() == [True, False]


@pytest.mark.parametrize("method", ["path-hop", "tree-cover", "two-hop"])
def test_a_million_edges_into_one_node(method):
    index = build_index(star(MILLION, inward=True), method)
    assert index.reaches_ids([5, 0, 5], [0, 5, 6]).tolist() == [True, False, False]


def test_deep_trees_get_shorter_hops_and_say_so():
    index = build_index(two_paths(1000, 1000), "path-hop")
    assert index.entries == 3 * 3000 + 1000
    assert "hops of at most 5 nodes" in index.notes[0]
    assert index.reaches_ids([0, 1000, 0], [2999, 2000, 1999]).tolist() == [True, True, False]


@pytest.mark.parametrize("method", ["path-hop", "tree-cover"])
def test_a_refusal_gives_the_size_and_a_method_that_works(method):
    graph = two_paths(100_000, 100_000)
    with pytest.raises(LimitError, match=f"has 10,000,000,000 pairs and {method} .* auto or bfl"):
        build_index(graph, method)


def test_counting_stops_soon_after_the_cap():
    with pytest.raises(LimitError, match=r"has at least [\d,]+ pairs .* at most 4,000,000"):
        build_index(random_dag(100_000, 500_000), "path-hop")


def test_the_cap_is_inclusive_and_nothing_is_stored_past_it():
    graph, trace = two_paths(3, 4), Trace()
    assert build_index(graph, "tree-cover", max_pairs=12).entries == 2 * 10 + 12
    with pytest.raises(LimitError, match="has 12 pairs"):
        residual.cover_by_tree(dag_of(graph), "path-hop", 11, trace)
    assert not trace.of("pred", "residual")


def test_counting_has_a_budget_of_its_own(monkeypatch):
    assert not tree.choose_parents(dag_of(path_with_shortcuts(50)), 1000, 20).is_complete
    monkeypatch.setattr(residual, "MAX_STEPS", 20)
    with pytest.raises(LimitError, match="over 20 steps"):
        build_index(path_with_shortcuts(50), "tree-cover", max_pairs=0)


def test_rescan_is_refused_where_it_would_not_end():
    with pytest.raises(LimitError, match="leave out rescan"):
        build_index(two_paths(1000, 1000), "path-hop", rescan=True)


def test_two_hop_caps_its_labels():
    assert build_index(star(10), "two-hop", max_entries=9).entries == 9
    with pytest.raises(LimitError, match="8 label entries"):
        build_index(star(10), "two-hop", max_entries=8)
    with pytest.raises(LimitError, match=r"10,000,000 label entries .* auto or bfl"):
        build_index(long_path(MILLION), "two-hop")


def test_two_hop_caps_its_steps():
    dag = dag_of(long_path(50))
    _, _, done = two_hop.label_all(dag, two_hop.landmark_order(dag), MILLION, 100)
    assert done < 50


@pytest.mark.parametrize(
    ("method", "option", "value"),
    [
        ("path-hop", "variant", 3),
        ("path-hop", "variant", True),
        ("path-hop", "variant", "2"),
        ("path-hop", "rescan", "yes"),
        ("path-hop", "longest_hop", -1),
        ("path-hop", "max_pairs", 1.5),
        ("tree-cover", "max_pairs", 2**40),
        ("two-hop", "max_entries", None),
    ],
)
def test_a_bad_option_is_named(method, option, value):
    with pytest.raises(OptionError, match=f"{option} must be"):
        build_index(star(3), method, **{option: value})
