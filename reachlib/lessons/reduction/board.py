"""The picture that every chapter draws on."""

from collections.abc import Mapping, Sequence
from typing import Any

from reachlib.lessons.kit.layout import FreeLayout, Layout
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.picture import EdgeRole, Picture
from reachlib.lessons.kit.script import Pair

LEGEND = {
    "edge:active": "under test",
    "node:key": "asked about",
    "edge:yes": "detour",
    "edge:chosen": "kept",
    "edge:no": "redundant",
    "edge:loose": "left in by mistake",
}

# Columns and rows for Fig. 1 that leave every edge straight.
FIG1_PLACES = {
    "a": (3.6, 0), "b": (1.1, 1), "c": (1.3, 2.3), "d": (2.8, 2.2), "e": (3.7, 1.2),
    "f": (6.6, 1), "g": (0, 3.2), "h": (6.9, 2), "i": (5.3, 3), "j": (3, 4),
    "k": (1.1, 5), "l": (3.2, 5), "m": (5.9, 5), "n": (4.5, 5), "o": (3.2, 6),
}  # fmt: skip


def layout_for(subject: Subject) -> Layout:
    if subject.sample == "reduction-fig1":
        return FreeLayout({subject.id_of(name): place for name, place in FIG1_PLACES.items()})
    return subject.layout


class Board(Picture):
    """The graph. Roles in `settled` last; whatever else a step paints goes with `wipe`."""

    def __init__(
        self,
        subject: Subject,
        layout: Layout,
        title: str,
        legend: Mapping[str, str] = LEGEND,
        key: str = "graph",
    ) -> None:
        self.settled: dict[Pair, EdgeRole] = {}
        self.painted: set[Pair] = set()
        super().__init__(title, subject.labels, layout, subject.edges, legend=legend, key=key)
        self.subject = subject
        self.painted.clear()

    def edge(self, tail: int, head: int, role: EdgeRole = "plain", **more: Any) -> None:
        super().edge(tail, head, role, **more)
        self.painted.add((tail, head))

    def wipe(self, notes: bool = False) -> None:
        super().wipe(notes)
        for edge in sorted(self.painted):
            self.edge(*edge, self.settled.get(edge, "plain"))
        self.painted.clear()

    def present(self, edge: Pair) -> None:
        """Wipe, and point out one edge u → v."""
        self.wipe()
        self.edge(*edge, "active")
        self.badges(u=edge[0], v=edge[1])

    def settle(self, edge: Pair, role: EdgeRole) -> None:
        self.settled[edge] = role
        self.edge(*edge, role)

    def note_ranks(self, rank: Sequence[int]) -> None:
        for node in self.subject.nodes:
            self.node(node, note=str(rank[node] + 1))
