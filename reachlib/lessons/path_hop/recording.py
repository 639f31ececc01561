"""One traced Path-Hop build, and the panels and words that several chapters make from it."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TypeVar

from reachlib.algorithms.path_hop.greedy import GreedyRules
from reachlib.algorithms.path_hop.index import construct
from reachlib.algorithms.rivals.search import search_tree
from reachlib.core.adjacency import NONE, Adjacency, edges_of
from reachlib.core.trace import Trace
from reachlib.lessons.kit.edge_classes import EDGE_LEGEND
from reachlib.lessons.kit.layout import Layout, layered
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.panels import Matrix, Tone
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Pair
from reachlib.lessons.kit.words import listed

Item = TypeVar("Item")

IN_DETAIL = 8  # like steps that a chapter takes one by one, before it does the rest at once


class Recording:
    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.rules = GreedyRules(
            peels=subject.options.get("variant") == "1",
            rescan=subject.options.get("greedy") != "heap",
            longest_hop=len(subject.nodes),
        )
        self.trace = Trace()
        self.oracle = construct(subject.dag, self.rules, trace=self.trace)
        self.tree = self.trace.last("intervals").tree
        self.residual: list[Pair] = list(zip(*self.trace.last("residual").pairs, strict=True))

    @cached_property
    def layout(self) -> Layout:
        return layered(self.subject.nodes, self.subject.edges)

    @cached_property
    def came_from(self) -> list[list[int]]:
        """came_from[u][v]: the node before v on a path from u, or NONE if there is no path."""
        return [
            search_tree(self.subject.dag, node, NONE).came_from.tolist()
            for node in self.subject.nodes
        ]

    @cached_property
    def closure(self) -> list[Pair]:
        nodes = self.subject.nodes
        return [(u, v) for u in nodes for v in nodes if u != v and self.came_from[u][v] != NONE]

    def graph_path(self, source: int, target: int) -> list[int]:
        return _traced_back(self.came_from[source], source, target)

    def tree_path(self, top: int, bottom: int) -> list[int]:
        return _traced_back(self.tree.parent, top, bottom)

    def is_above(self, top: int, node: int) -> bool:
        return self.tree.low[top] <= self.tree.post[node] <= self.tree.post[top]

    def edge_tone(self, tail: int, head: int) -> Tone:
        """That of a tree, a forward or a cross edge."""
        if self.tree.parent[head] == tail:
            return "chosen"
        return "faded" if self.is_above(tail, head) else "loose"

    def in_neighbours(self, node: int) -> list[int]:
        return [tail for tail, head in self.subject.edges if head == node]

    def lout(self, node: int) -> list[int]:
        return self._stored(self.oracle.labels.lout.tops, node)

    def lin(self, node: int) -> list[int]:
        return self._stored(self.oracle.labels.lin, node)

    def _stored(self, lists: Adjacency, node: int) -> list[int]:
        return [self.tree.node_at[lists.head[slot]] for slot in edges_of(lists, node)]

    def interval(self, node: int) -> str:
        return f"[{self.tree.low[node]},{self.tree.post[node]}]"

    def pair(self, tail: int, head: int) -> str:
        return f"({self.subject.name(tail)}, {self.subject.name(head)})"

    def pairs(self, pairs: Iterable[Pair]) -> str:
        return listed((self.pair(*pair) for pair in pairs), most=4)

    def cell(self, nodes: Iterable[int]) -> str:
        """A list of nodes for a table."""
        return ", ".join(map(self.subject.name, sorted(nodes))) or "–"

    def plain_picture(self, legend: dict[str, str] | None = None, key: str = "graph") -> Picture:
        """A picture with notes takes a `key` of its own, so the others need no room for them."""
        subject = self.subject
        return Picture(
            "The graph", subject.labels, self.layout, subject.edges, legend=legend, key=key
        )

    def tree_picture(self, legend: dict[str, str] | None = None, key: str = "graph") -> Picture:
        picture = self.plain_picture(EDGE_LEGEND | (legend or {}), key)
        self.show_tree(picture)
        return picture

    def show_tree(self, picture: Picture) -> None:
        """Take a picture back to the tree alone, keeping its notes."""
        picture.clear_edges()
        for tail, head in self.subject.edges:
            picture.edge(tail, head, self.edge_tone(tail, head))
        for node in self.subject.nodes:
            picture.node(node, "plain", badge="")

    def matrix(self, title: str, tone: Tone = "active", order: Sequence[int] = ()) -> Matrix:
        """The closure, with every pair in one tone."""
        matrix = Matrix(title, self.subject.labels, order or None)
        paint(matrix, self.closure, tone)
        return matrix

    def residual_matrix(self, title: str) -> Matrix:
        matrix = self.matrix(title, "faded")
        paint(matrix, self.residual, "loose")
        return matrix


def paint(matrix: Matrix, pairs: Iterable[Pair], tone: Tone) -> None:
    for pair in pairs:
        matrix.cell(*pair, tone)


def batches(items: Sequence[Item]) -> list[Sequence[Item]]:
    """The first few items singly, then all the others together."""
    singly = [items[place : place + 1] for place in range(min(len(items), IN_DETAIL))]
    return [*singly, items[IN_DETAIL:]] if len(items) > IN_DETAIL else singly


def verb(count: int, singular: str, plural: str) -> str:
    return singular if count == 1 else plural


def _traced_back(before: Sequence[int], first: int, last: int) -> list[int]:
    path = [last]
    while path[-1] != first:
        path.append(before[path[-1]])
    return path[::-1]
