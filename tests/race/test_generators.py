import networkx as nx
import pytest

from reachlib import LimitError
from reachlib.core.errors import OptionError
from reachlib.race.generators import FAMILIES, Recipe


def generated(family, nodes, density, seed=1):
    return Recipe(family, nodes, density).generate(seed).to_networkx()


@pytest.mark.parametrize("family", FAMILIES)
def test_graphs_are_seeded_and_only_erdos_renyi_has_cycles(family):
    graph = generated(family, 200, 3)
    assert list(graph.edges) == list(generated(family, 200, 3).edges)
    assert list(graph.edges) != list(generated(family, 200, 3, seed=2).edges)
    assert len(graph) == 200
    assert 500 < graph.number_of_edges() <= 600
    assert nx.is_directed_acyclic_graph(graph) == (family != "erdos-renyi")
    assert any(tail > head for tail, head in graph.edges)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("nodes", [2, 3, 4, 9])
def test_the_smallest_and_the_fullest_graphs(family, nodes):
    for density in 0, nodes:
        graph = generated(family, nodes, density)
        assert (len(graph), nx.number_of_selfloops(graph)) == (nodes, 0)


@pytest.mark.parametrize("nodes", [10, 11])
def test_uniform_families_can_draw_every_possible_edge(nodes):
    assert generated("dense", nodes, 100).number_of_edges() == nodes * (nodes - 1) // 2
    assert generated("erdos-renyi", nodes, nodes).number_of_edges() == nodes * (nodes - 1)


def test_each_family_has_its_shape():
    assert nx.is_arborescence(generated("tree-plus", 100, 0.5))
    assert nx.dag_longest_path_length(generated("layered", 100, 5)) == 9
    hub, usual = (
        max(degree for _, degree in generated(family, 2000, 2).degree)
        for family in ("scale-free", "random-dag")
    )
    assert hub > 5 * usual


def test_a_history_has_long_paths_one_first_commit_and_merges():
    graph = generated("history", 3000, 1.3)
    parents = [degree for _, degree in graph.out_degree]
    assert parents.count(0) == 1
    assert 0.2 < sum(count > 1 for count in parents) / 3000 < 0.3
    assert nx.dag_longest_path_length(graph) > 250


@pytest.mark.parametrize(
    ("recipe", "error"),
    [
        (("grid", 10, 1), OptionError),
        (("layered", 1, 1), OptionError),
        (("layered", 10, -1), OptionError),
        (("layered", 10, float("nan")), OptionError),
        (("dense", 10, 101), OptionError),
        (("dense", 1_000_000, 50), LimitError),
    ],
)
def test_bad_recipes_are_refused_before_any_work(recipe, error):
    with pytest.raises(error):
        Recipe(*recipe)


def test_dsg_has_the_printed_counts():
    graph = generated("dsg", FAMILIES["dsg"].nodes, FAMILIES["dsg"].density)
    levels = [len(level) for level in nx.topological_generations(graph)]
    assert (len(graph), graph.number_of_edges(), levels[0], len(levels)) == (31525, 71786, 640, 8)


@pytest.mark.parametrize("seed", range(12))
def test_dsrg_grows_from_one_tree_with_up_to_six_children_a_node(seed):
    tree = generated("dsrg", 300, 0, seed)
    assert nx.is_arborescence(tree)
    assert {degree for _, degree in tree.out_degree} == set(range(7))
