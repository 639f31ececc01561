"""The plain search that a lesson's answers are shown against."""

from reachlib.algorithms.rivals.search import search_tree
from reachlib.api.paths import path_in
from reachlib.core.adjacency import NONE, Adjacency


def shortest_path(dag: Adjacency, source: int, target: int) -> list[int] | None:
    return path_in(search_tree(dag, source, target), target)


def reached_from(dag: Adjacency, source: int) -> list[int]:
    """Every node that `source` reaches, itself among them."""
    return sorted(search_tree(dag, source, NONE).met.tolist())
