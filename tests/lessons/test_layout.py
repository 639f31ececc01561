from itertools import combinations

from reachlib.core.adjacency import NONE
from reachlib.core.forest import depth_first_forest
from reachlib.lessons.kit.layout import layered, tidy_forest
from tests.support import dag_of, random_graph


def assert_spaced(layout):
    for (x, row), (other_x, other_row) in combinations(layout.values(), 2):
        assert row != other_row or abs(x - other_x) > 0.999


def test_layers_point_down_and_are_the_same_every_time():
    for seed in range(120):
        graph = random_graph(seed, 60, cycles=seed % 2)
        layout = layered(graph.nodes, graph.edges())
        assert sorted(layout) == graph.nodes and layout == layered(graph.nodes, graph.edges())
        assert seed % 2 or all(layout[tail][1] < layout[head][1] for tail, head in graph.edges())
        assert_spaced(layout)


def test_children_stand_one_row_under_their_parents():
    for seed in range(120):
        forest = depth_first_forest(dag_of(random_graph(seed, 60)), False)
        parent = forest.parent.tolist()
        layout = tidy_forest(parent, forest.joined.tolist())
        assert all(
            up == NONE or layout[node][1] == layout[up][1] + 1 for node, up in enumerate(parent)
        )
        assert_spaced(layout)
