"""One traced Path-Hop build, and the panels and words that several chapters make from it."""

from collections.abc import Iterable
from functools import cached_property

from reachlib.algorithms.path_hop.greedy import GreedyRules
from reachlib.algorithms.path_hop.index import construct
from reachlib.core.adjacency import NONE, Adjacency, edges_of
from reachlib.core.trace import Trace
from reachlib.lessons.kit.layout import Layout
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.panels import Matrix, Tone
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Pair
from reachlib.lessons.kit.words import listed

LEGEND = {"edge:chosen": "tree edge", "node:key": "the hop", "edge:yes": "the journey"}
CELLS = {
    "active": "row reaches column",
    "faded": "explained",
    "loose": "residual pair",
    "key": "covered by the hop",
}
TRAM_MAP = {
    "Gym": (0, 0), "Spa": (0, 1), "Inn": (0, 2), "Lab": (0.6, 3), "Hub": (1.5, 1.2),
    "Ash": (0, 4), "Elm": (1, 4), "Fen": (2, 4), "Ivy": (1, 5), "Yew": (2, 5), "Oak": (3, 4.5),
    "Top": (3.5, 3.4), "Zoo": (5, 0), "Pub": (5, 1.2), "Art": (5, 2.4), "Bay": (5, 3.6),
    "Uni": (3.2, 1.2), "Sea": (5, 5),
}  # fmt: skip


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
        self.closure = [(u, v) for u in subject.nodes for v in subject.reached(u) if u != v]

    @cached_property
    def layout(self) -> Layout:
        if self.subject.sample == "trams":
            return self.subject.places(**TRAM_MAP)
        return self.subject.layout

    def path_down(self, node: int) -> list[int]:
        """The tree path from the top of its tree to `node`."""
        return [] if node == NONE else [*self.path_down(self.tree.parent[node]), node]

    def tree_path(self, top: int, bottom: int) -> list[int]:
        down = self.path_down(bottom)
        return down[down.index(top) :]

    def is_above(self, top: int, node: int) -> bool:
        return self.tree.low[top] <= self.tree.post[node] <= self.tree.post[top]

    def subtree(self, top: int) -> list[int]:
        return [node for node in self.subject.nodes if self.is_above(top, node)]

    def lout(self, node: int) -> list[int]:
        return self._stored(self.oracle.labels.lout.tops, node)

    def lin(self, node: int) -> list[int]:
        return self._stored(self.oracle.labels.lin, node)

    def _stored(self, lists: Adjacency, node: int) -> list[int]:
        return [self.tree.node_at[lists.head[slot]] for slot in edges_of(lists, node)]

    def pair(self, tail: int, head: int) -> str:
        return f"({self.subject.name(tail)}, {self.subject.name(head)})"

    def pairs(self, pairs: Iterable[Pair]) -> str:
        return listed((self.pair(*pair) for pair in pairs), most=4)

    def cell(self, nodes: Iterable[int]) -> str:
        """A list of nodes for a table."""
        return ", ".join(map(self.subject.name, sorted(nodes))) or "–"

    def note(self, outs: Iterable[int], ins: Iterable[int]) -> str:
        """Labels as they stand beside a node. A long one is left to the table."""
        sides = {"out": sorted(outs), "in": sorted(ins)}
        return "; ".join(
            f"{side}: {self.cell(nodes[:2])}{', …' * (len(nodes) > 2)}"
            for side, nodes in sides.items()
            if nodes
        )

    def note_labels(self, picture: Picture, nodes: Iterable[int]) -> None:
        for node in nodes:
            picture.node(node, note=self.note(self.lout(node), self.lin(node)))

    def picture(self, key: str, layout: Layout | None = None) -> Picture:
        layout = layout or self.layout
        picture = Picture(
            "The graph and its tree", self.subject.labels, layout, legend=LEGEND, key=key
        )
        self.show_tree(picture)
        return picture

    def show_tree(self, picture: Picture) -> None:
        """Take a picture back to the tree and the other edges, keeping its notes."""
        picture.clear_edges()
        picture.wipe(notes=False)
        for tail, head in self.subject.edges:
            picture.edge(tail, head, "chosen" if self.tree.parent[head] == tail else "plain")

    def draw_hop(self, picture: Picture, top: int, bottom: int) -> list[int]:
        path = self.tree_path(top, bottom)
        picture.path(path, "key")
        picture.mark(path, "key")
        return path

    def matrix(self, title: str, tone: Tone) -> Matrix:
        """The closure, with every pair in one tone."""
        matrix = Matrix(title, self.subject.labels, key="closure")
        matrix.legend = dict(CELLS)
        paint(matrix, self.closure, tone)
        return matrix


def paint(matrix: Matrix, pairs: Iterable[Pair], tone: Tone) -> None:
    for pair in pairs:
        matrix.cell(*pair, tone)
