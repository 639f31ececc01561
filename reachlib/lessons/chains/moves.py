"""One level's possible moves as a graph: the paper's combined alternating graph, in boxes.

A box is a node that waits for a partner, a link that could be broken, or a free node.
"""

from collections.abc import Iterable
from itertools import pairwise

from reachlib.algorithms.chains.network import LOWER_PARENT, START, UPPER_PARENT
from reachlib.core.adjacency import NONE
from reachlib.core.trace import Event
from reachlib.lessons.chains.view import TowerView
from reachlib.lessons.kit.layout import layered
from reachlib.lessons.kit.lesson import edge_list
from reachlib.lessons.kit.picture import EdgeRole, Picture
from reachlib.lessons.kit.words import named

LEGEND = {"node:active": "waits", "node:loose": "free", "edge:yes": "new link"}


class Moves:
    def __init__(self, view: TowerView, built: Event) -> None:
        """Call it while the view has the links from which the kernel built the graph."""
        self.view, network = view, built.network
        self.role, self.node = network.role, network.node
        spots = [spot for spot in range(len(self.role)) if self._is_box(spot)]
        self.starts = [spot for spot in spots if self.role[spot] == START]
        self.ends = [spot for spot in spots if network.is_end[spot]]
        self.owner = {spot: view.owner(self.node[spot]) for spot in spots}
        arcs = edge_list(network.graph)
        box_of = {head: tail for tail, head in arcs if not self._is_box(head)}
        self.edges = [(box_of.get(tail, tail), head) for tail, head in arcs if self._is_box(head)]
        self.labels = {self.id(spot): self._label(spot) for spot in spots}
        edges = [(self.id(tail), self.id(head)) for tail, head in self.edges]
        layout, key = layered(self.labels, edges), f"moves {built.level} {view.picture.key}"
        self.picture = Picture(
            "The possible moves", self.labels, layout, edges, legend=LEGEND, key=key
        )
        self.picture.layout["boxed"] = True
        self.picture.mark(map(self.id, self.starts), "active")
        self.picture.mark(map(self.id, self.ends), "loose")

    def _is_box(self, spot: int) -> bool:
        """The upper end of a link shares the box of its lower end."""
        return self.role[spot] not in (UPPER_PARENT, LOWER_PARENT)

    def _label(self, spot: int) -> str:
        owner, labels = self.owner[spot], self.view.labels
        ends = [] if owner is None else [labels[owner]]
        return "–".join(ends if self.role[spot] == START else [*ends, labels[self.node[spot]]])

    def id(self, spot: int) -> int:
        """Boxes get ids of their own, as a node can be in two."""
        return len(self.view.level) + spot

    def name(self, spot: int) -> str:
        return named(self.labels[self.id(spot)])

    def paths(self, found: Event) -> list[list[int]]:
        """The kernel's paths, as boxes."""
        paths = [[start] for start in self.starts if found.following[start] != NONE]
        for path in paths:
            while found.following[path[-1]] != NONE:
                path.append(found.following[path[-1]])
        return [[spot for spot in path if self._is_box(spot)] for path in paths]

    def takes(self, path: list[int]) -> list[tuple[int, int]]:
        """The new links of a path, from its free end back."""
        return [(self.owner[tail] or 0, self.node[head]) for tail, head in pairwise(path)][::-1]

    def draw(self, paths: Iterable[list[int]], role: EdgeRole = "yes") -> None:
        for edge in self.edges:
            self.picture.edge(self.id(edge[0]), self.id(edge[1]))
        for path in paths:
            self.picture.path([*map(self.id, path)], role)
