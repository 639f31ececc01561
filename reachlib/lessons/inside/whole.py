"""The visitor's whole graph, with its cycles collapsed, and plain searches in it."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from reachlib.algorithms.rivals.search import SearchTree, search_tree
from reachlib.api.paths import path_in
from reachlib.core.adjacency import NONE, Adjacency, Ints, graph_size
from reachlib.core.graph import Graph, condensation_of, names_of
from reachlib.core.kernel import job, run
from reachlib.lessons.kit.lesson import shortened
from reachlib.lessons.kit.words import printable


class Whole:
    """Below, a *node* is one of `dag`, and a *member* is one of the graph as it was given."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.component, self.dag = condensation_of(graph)
        self.sizes = np.bincount(self.component)
        self.count = len(self.sizes)
        self.first_member = np.unique(self.component, return_index=True)[1]
        self.labels = Labels(self, {})

    def member_label(self, member: int) -> str:
        return shortened(printable(names_of(self.graph).names_of([member])[0]))

    def successors(self, node: int) -> Ints:
        return self.dag.head[self.dag.start[node] : self.dag.start[node + 1]]


class Labels(Sequence[str]):
    """Each node's label, made when it is asked for. `chosen` members speak for their nodes."""

    def __init__(self, whole: Whole, chosen: Mapping[int, int]) -> None:
        self.whole, self.chosen = whole, chosen

    def __len__(self) -> int:
        return self.whole.count

    def __getitem__(self, node: Any) -> Any:
        label = self.whole.member_label(self.chosen.get(node, self.whole.first_member[node]))
        others = self.whole.sizes[node] - 1
        return f"{label}+{others:,}" if others else label


class PlainSearch(NamedTuple):
    path: list[int]  # a shortest one; empty if there is none
    edges: int  # that the method `search` follows


@job(passes=2)
def searched(graph: Adjacency, source: int, target: int = NONE) -> SearchTree:
    return run(search_tree, graph, int(source), int(target), work=graph_size(graph))


def plain_search(graph: Adjacency, source: int, target: int) -> PlainSearch:
    if source == target:
        return PlainSearch([source], 0)
    tree = searched(graph, source, target)
    path, finished, last_edges = path_in(tree, target) or [], tree.met, 0
    if path:
        tail = path[-2]
        finished = tree.met[: place_of(tail, tree.met)]
        last_edges = place_of(target, graph.head[graph.start[tail] : graph.start[tail + 1]]) + 1
    edges = (graph.start[finished + 1] - graph.start[finished]).sum()
    return PlainSearch(path, int(edges) + last_edges)


def place_of(value: int, values: Ints) -> int:
    return int(np.argmax(values == value))


def inverse(numbers: Ints) -> Ints:
    """For each number, the node that has it."""
    node_at = np.zeros(int(numbers.max()) + 1, np.int32)
    node_at[numbers] = np.arange(len(numbers))
    return node_at


def holders(lists: Adjacency, entry: int, most: int = 6) -> list[int]:
    """Some of the lists that have an entry, from all over the graph."""
    slots = np.flatnonzero(lists.head == entry)
    slots = slots[:: max(1, len(slots) // most)][:most]
    return (np.searchsorted(lists.start, slots.astype(lists.start.dtype), "right") - 1).tolist()
