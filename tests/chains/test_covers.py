"""Covers and indexes on random, real and hostile graphs, against networkx and the known widths."""

from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

from reachlib import Graph, LimitError, build_index
from reachlib.algorithms.chains.covers import (
    cover_2008,
    cover_2009,
    fewest_virtual_nodes,
    levels_of,
    make_minimum,
)
from reachlib.algorithms.chains.finish import is_antichain
from reachlib.algorithms.chains.greedy import greedy_passes
from reachlib.algorithms.chains.index import intervals_of, label
from reachlib.algorithms.chains.links import chain_count, no_links
from reachlib.algorithms.chains.network import START
from reachlib.algorithms.chains.tree import hang_chains, leaves_of
from reachlib.api.cover import chain_cover
from reachlib.api.index import oracle_of
from reachlib.core.adjacency import NONE
from reachlib.core.errors import OptionError
from reachlib.core.graph import adjacency_of, condensation_of
from reachlib.core.kernel import always_compiled, compiled
from reachlib.core.trace import Trace
from tests.chains.helpers import assert_cover, matching_size, width_by_networkx
from tests.support import (
    REAL_GRAPHS,
    STANDARD_GRAPHS,
    assert_exact,
    assert_same,
    closure_matrix,
    dag_of,
    facts,
    long_path,
    random_graph,
    real_graph,
    star,
)

METHODS = ["chains-2008", "chains", "general-tree"]


def through_to_labels(method, dag, trace):
    levels = levels_of(dag, trace)
    links = method(dag, levels, trace=trace)
    unfinished = links._make(array.copy() for array in links)
    antichain = make_minimum(dag, levels, links, trace)
    tree = hang_chains(dag, levels, links)
    return unfinished, links, antichain, tree, label(dag, levels, intervals_of(tree), trace=trace)


@pytest.mark.parametrize("method", [cover_2008, cover_2009])
def test_random_covers_are_valid_and_finish_at_the_width_traced_or_compiled(method):
    kinds, above_width = set(), 0
    for seed in range(150):
        graph, trace = random_graph(seed, 40), Trace()
        dag = dag_of(graph)
        traced = unfinished, links, antichain, tree, _ = through_to_labels(method, dag, trace)
        with always_compiled():
            assert_same(traced, through_to_labels(method, dag, None))
        assert_cover(graph, unfinished)
        assert_cover(graph, links)
        width = width_by_networkx(graph)
        assert chain_count(links) == antichain.sum() == len(leaves_of(tree)) == width
        assert closure_matrix(graph)[antichain][:, antichain].sum() == width
        assert len(trace.of("virtual")) >= fewest_virtual_nodes(levels_of(dag))
        kinds |= {event.kind for event in trace}
        above_width += chain_count(unfinished) > width
    assert above_width > 0
    assert kinds >= ({"direct", "shift", "cut"} if method is cover_2008 else {"transit", "flipped"})


def flow_by_networkx(network):
    flow = nx.DiGraph()
    flow.add_nodes_from(["from", "to"])
    for spot, (first, last) in enumerate(pairwise(network.graph.start)):
        flow.add_edge(("in", spot), ("out", spot), capacity=1)
        flow.add_edges_from((("out", spot), ("in", to)) for to in network.graph.head[first:last])
        if network.role[spot] == START:
            flow.add_edge("from", ("in", spot))
        if network.is_end[spot]:
            flow.add_edge(("out", spot), "to")
    return nx.maximum_flow_value(flow, "from", "to")


def test_matchings_and_path_sets_are_maximum():
    several_paths = 0
    for seed in range(120):
        dag, trace = dag_of(random_graph(seed, 60)), Trace()
        cover_2009(dag, levels_of(dag), trace=trace)
        for graph, done in zip(trace.of("bipartite"), trace.of("matched"), strict=True):
            lists = zip(graph.uppers, graph.neighbours, strict=True)
            pairs = [(upper, lower) for upper, lowers in lists for lower in lowers]
            assert sum(done.below[u] != NONE for u in graph.uppers) == matching_size(
                graph.uppers, pairs
            )
        for built, found in zip(trace.of("network"), trace.of("paths"), strict=True):
            starts = built.network.role.count(START)
            paths = starts - found.following[:starts].count(NONE)
            assert paths == flow_by_networkx(built.network)
            several_paths += paths > 1
    assert several_paths > 0


def test_greedy_passes_keep_a_cover_valid():
    for seed in range(150):
        graph = random_graph(seed, 40)
        dag, links = dag_of(graph), no_links(graph.num_nodes)
        greedy_passes(dag, levels_of(dag), links)
        assert_cover(graph, links)
        reaches = closure_matrix(graph) & ~np.eye(graph.num_nodes, dtype=bool)
        assert not reaches[links.below == NONE][:, links.above == NONE].any()


def test_chain_cover_with_cycles():
    for seed in range(120):
        graph = random_graph(seed, cycles=True)
        cover, reaches = chain_cover(graph), closure_matrix(graph)
        order = [node for chain in cover.chains for node in chain]
        assert sorted(order) == graph.nodes
        assert len(cover.chains) == width_by_networkx(graph)
        assert reaches[np.ix_(cover.antichain, cover.antichain)].sum() == len(cover.chains)
        for chain, member in zip(cover.chains, cover.antichain, strict=True):
            assert member in chain
            assert all(reaches[pair] for pair in pairwise(chain))
        for component in nx.strongly_connected_components(graph.to_networkx()):
            places = [order.index(node) for node in component]
            assert max(places) - min(places) == len(component) - 1


def test_chain_cover_gives_names():
    cover = chain_cover(Graph.from_edges([("a", "b"), ("b", "a"), ("b", (1, 2))], nodes=[None]))
    assert cover.chains == [[None], ["a", "b", (1, 2)]]
    assert cover.antichain == [None, (1, 2)]


def test_the_certificate_check_sees_a_path():
    dag = dag_of(Graph.from_edges([tuple("ab"), tuple("bc"), tuple("ad")]))
    assert is_antichain(dag, np.array([False, False, True, True]))
    assert not is_antichain(dag, np.array([True, False, True, False]))


@pytest.mark.parametrize("method", METHODS)
def test_indexes_are_exact(method):
    for seed in range(60):
        assert_exact(random_graph(seed, 50, cycles=seed % 2), method)
    assert_exact(random_graph(5, 400), method)


def assert_links_are_paths(graph, uppers, lowers):
    assert build_index(graph, "search").reaches_ids(uppers, lowers).all()


@pytest.mark.parametrize("name", REAL_GRAPHS)
def test_real_widths_are_certified(name):
    graph = real_graph(name)
    cover, id_of = chain_cover(graph), {node: i for i, node in enumerate(graph.nodes)}
    assert len(cover.chains) == len(set(cover.antichain)) == facts(name)["width"]
    order = np.array([id_of[node] for chain in cover.chains for node in chain])
    assert np.array_equal(np.sort(order), np.arange(graph.num_nodes))
    linked = np.ones(len(order), bool)
    linked[np.cumsum([len(chain) for chain in cover.chains]) - 1] = False
    assert_links_are_paths(graph, order[linked], order[np.roll(linked, 1)])
    component, dag = condensation_of(graph)
    is_member = np.zeros(len(dag.start) - 1, bool)
    is_member[component[[id_of[node] for node in cover.antichain]]] = True
    assert is_member.sum() == len(cover.chains)
    assert compiled(is_antichain)(dag, is_member)


@pytest.mark.parametrize("name", STANDARD_GRAPHS)
def test_the_papers_phases_fit_the_caps_on_the_standard_graphs(name):
    graph = real_graph(name)
    dag = adjacency_of(graph)
    for method in cover_2008, cover_2009:
        links = method(dag, levels_of(dag))
        uppers = np.flatnonzero(links.below != NONE)
        assert np.array_equal(links.above[links.below[uppers]], uppers)
        assert_links_are_paths(graph, uppers, links.below[uppers])
    index = build_index(graph, "general-tree")
    assert index.notes == []
    assert oracle_of(index).details["leaves"] == facts(name)["width"]


@pytest.mark.parametrize("method", METHODS)
def test_a_path_and_stars_of_a_million_nodes(method):
    last = 999_999
    for graph, expected in [
        (long_path(last + 1), [True, False, True]),
        (star(last + 1), [True, False, False]),
        (star(last + 1, inward=True), [False, True, False]),
    ]:
        assert (
            build_index(graph, method).reaches_ids([0, last, 1], [last, 0, 2]).tolist() == expected
        )


def from_blocks(*blocks):
    ends = [np.broadcast_arrays(*block) for block in blocks]
    return Graph.from_arrays(*map(np.concatenate, zip(*ends, strict=True)))


def test_narrow_passages_do_not_cost_a_round_a_chain():
    size = 100_000
    a, b, c, d = np.arange(4 * size).reshape(4, size)
    fan_in_and_path = (a, b[0]), (b[:-1], b[1:])
    assert len(chain_cover(from_blocks(*fan_in_and_path, (b[-1], c))).chains) == size
    assert len(chain_cover(from_blocks(*fan_in_and_path, (b, c), (b, d))).chains) == 2 * size
    hub = 4 * size
    assert len(chain_cover(from_blocks((a, hub), (hub, b), (c, b), (c, d))).chains) == 2 * size


BOW_TIE = Graph.from_edges([(u, 3) for u in range(3)] + [(3, v) for v in range(4, 8)])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"max_virtual_nodes": 2}, "at least 3 virtual nodes, and the limit is 2"),
        ({"max_virtual_edges": 2}, r"at least \d+ virtual edges, and the limit is 2"),
    ],
)
def test_past_a_cap_2008_refuses_and_2009_sweeps(options, message):
    with pytest.raises(LimitError, match=f"{message}; use the method chains"):
        build_index(BOW_TIE, "chains-2008", **options)
    index = build_index(BOW_TIE, "general-tree", **options)
    assert "sweep" in index.notes[0]
    assert oracle_of(index).details["leaves"] == 4
    assert_exact(BOW_TIE, "general-tree", **options)


@pytest.mark.parametrize("method", METHODS)
def test_labels_have_their_own_cap(method):
    pairs = build_index(BOW_TIE, method).entries // 2
    assert_exact(BOW_TIE, method, max_pairs=pairs)
    with pytest.raises(LimitError, match=f"at least {pairs} pairs"):
        build_index(BOW_TIE, method, max_pairs=pairs - 1)
    with pytest.raises(OptionError, match="max_pairs must be a whole number"):
        build_index(BOW_TIE, method, max_pairs="many")
