"""The few nodes of a large graph that one query touches, in the form that a lesson expects."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import compress, count, pairwise
from typing import Any

from reachlib.lessons.inside.whole import Whole, plain_search
from reachlib.lessons.kit.layout import Layout, layered, winding
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.panels import Focus, Tone
from reachlib.lessons.kit.picture import EdgeRole, NodeRole, Picture
from reachlib.lessons.kit.script import Pair
from reachlib.lessons.kit.words import counted, listed

MOST_ACROSS = 5
MOST_NAMED = 3  # in a sentence, where the visitor's names may be long


class Excerpt(Subject):
    """Nodes keep their ids in the whole DAG. `nodes` and `edges` are only those that are drawn."""

    def __init__(self, whole: Whole, labels: Sequence[str]) -> None:
        self.whole, self.dag, self.labels = whole, whole.dag, labels
        self.options, self.sample = {}, None
        self.nodes, self.edges = [], []
        self.leaps: dict[Pair, str] = {}  # drawn edges that stand for paths, with their lengths
        self.routes: dict[Pair, list[int]] = {}

    def add(self, *nodes: int) -> None:
        self.nodes = list(dict.fromkeys([*self.nodes, *map(int, nodes)]))

    def add_edge(self, tail: int, head: int, length: int = 1) -> None:
        self.add(tail, head)
        if tail != head and (tail, head) not in self.edges:
            self.edges.append((int(tail), int(head)))
        if length > 1:
            self.leaps[tail, head] = counted(length, "edge")

    def add_path(self, path: Sequence[int]) -> None:
        """Its ends, any of its nodes that are drawn already, and a leap over the rest."""
        for first, last in pairwise(_stops(path, {*path[:1], *path[-1:], *self.nodes})):
            self.add_edge(path[first], path[last], last - first)

    def route(self, source: int, target: int) -> list[int]:
        if (source, target) not in self.routes:
            self.routes[source, target] = plain_search(self.dag, source, target).path
        return self.routes[source, target]

    def successors(self, node: int) -> list[int]:
        return self.whole.successors(node).tolist()

    def names(self, nodes: Iterable[int], joint: str = "and") -> str:
        given = list(nodes)
        if len(given) <= MOST_NAMED:
            return super().names(given, joint)
        first = given[: MOST_NAMED - 1]
        return listed([*map(self.name, first), f"{len(given) - len(first):,} more"], joint)

    def path(self, nodes: Iterable[int]) -> str:
        path = list(nodes)
        if len(path) <= MOST_NAMED + 1:
            return super().path(path)
        return f"{super().path(path[:2])}→…→{self.name(path[-1])}"

    @cached_property
    def layout(self) -> Layout:
        """The stage is wide and low, and an edge needs room for its length to be written."""
        layout = layered(self.nodes, self.edges)
        columns, rows = (max(places) + 1 for places in zip(*layout.values(), strict=True))
        if rows > MOST_ACROSS:
            return winding(sorted(layout, key=lambda node: layout[node][::-1]), 3)
        if rows == len(layout):
            return {node: (row, row % 2) for node, (_, row) in layout.items()}
        if rows > 2 or columns > MOST_ACROSS:
            return {node: (row, column) for node, (column, row) in layout.items()}
        return layout

    def picture(self, title: str = "What the query touches", **more: Any) -> Picture:
        return Sketch(title, self.labels, self.layout, self.edges, self.leaps, **more)


def _stops(path: Sequence[int], drawn: set[int]) -> Iterator[int]:
    """The places of the drawn nodes, without a line of Python for each of a million others."""
    return compress(count(), map(drawn.__contains__, path))


class Sketch(Picture):
    """A picture that may be told of nodes that it leaves out. A path leaps over them."""

    def __init__(
        self,
        title: str,
        labels: Sequence[str] | Mapping[int, str],
        layout: Layout,
        edges: Iterable[Pair] = (),
        leaps: Mapping[Pair, str] | None = None,
        **more: Any,
    ) -> None:
        self.leaps = dict(leaps or {})
        super().__init__(title, labels, layout, edges, **more)

    def has(self, item: Focus) -> bool:
        return self.drawn.issuperset(item) if isinstance(item, tuple) else item in self.drawn

    def place(self, layout: Layout, captions: Any = None) -> None:
        self.drawn = set(layout)
        super().place(layout, captions)

    def node(self, node: int, role: NodeRole | None = None, **more: Any) -> None:
        if self.has(node):
            super().node(node, role, **more)

    def edge(
        self, tail: int, head: int, role: EdgeRole = "plain", *, label: str = "", layer: str = ""
    ) -> None:
        if self.has((tail, head)):
            length = "" if layer else self.leaps.get((tail, head), "")
            super().edge(tail, head, role, label=label or length, layer=layer)

    def path(self, nodes: Sequence[int], role: EdgeRole) -> None:
        for first, last in pairwise(_stops(nodes, self.drawn)):
            length = counted(last - first, "edge") * (last - first > 1)
            self.edge(nodes[first], nodes[last], role, label=length)

    def region(self, name: str, nodes: Iterable[int], tone: Tone = "active") -> None:
        super().region(name, filter(self.has, nodes), tone)

    def focus(self, *items: Focus) -> None:
        super().focus(*filter(self.has, items))

    def light(self, items: Iterable[Focus] | None) -> None:
        """So little is drawn that nothing need be faded."""
