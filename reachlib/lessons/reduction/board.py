"""The picture that every chapter draws on, and the queue of edges below it."""

from collections.abc import Mapping, Sequence

from reachlib.lessons.layout import Layout
from reachlib.lessons.lesson import Subject
from reachlib.lessons.panels import Chips, Tone
from reachlib.lessons.picture import EdgeRole, Picture
from reachlib.lessons.script import Pair

QUEUE_PAGE = 32  # the chips that fit below the picture

LEGEND = {
    "edge:active": "under test",
    "node:key": "candidate",
    "node:faded": "ruled out",
    "node:yes": "witness",
    "edge:yes": "detour",
    "edge:chosen": "kept",
    "edge:no": "redundant",
}


class Board(Picture):
    """The graph. Roles in `settled` last; whatever else a step paints goes with `wipe`."""

    def __init__(
        self, subject: Subject, layout: Layout, title: str, legend: Mapping[str, str] = LEGEND
    ) -> None:
        super().__init__(title, subject.labels, layout, subject.edges, legend=legend, key="graph")
        self.subject = subject
        self.settled: dict[Pair, EdgeRole] = {}

    def wipe(self) -> None:
        for node in self.subject.nodes:
            self.node(node, "plain", badge="")
        for edge in self.subject.edges:
            self.edge(*edge, self.settled.get(edge, "plain"))

    def present(self, edge: Pair) -> None:
        """Wipe, and point out one edge u → v."""
        self.wipe()
        self.edge(*edge, "active")
        self.node(edge[0], "active", badge="u")
        self.node(edge[1], "active", badge="v")

    def settle(self, edge: Pair, role: EdgeRole) -> None:
        self.settled[edge] = role
        self.edge(*edge, role)

    def note_ranks(self, rank: Sequence[int]) -> None:
        for node in self.subject.nodes:
            self.node(node, note=str(rank[node] + 1))


class Queue(Chips):
    """Edges in the order of their tests. A long queue shows the page that last changed."""

    def __init__(self, subject: Subject, edges: Sequence[Pair] = ()) -> None:
        super().__init__("Queue")
        self.subject = subject
        self.tones: dict[Pair, Tone] = dict.fromkeys(edges, "plain")
        if edges:
            self.put(edges[0], "plain")

    def put(self, edge: Pair, tone: Tone) -> None:
        """Add an edge at the end, or change it where it stands."""
        self.tones[edge] = tone
        edges = list(self.tones)
        first = edges.index(edge) // QUEUE_PAGE * QUEUE_PAGE
        page = edges[first : first + QUEUE_PAGE]
        if len(edges) > QUEUE_PAGE:
            self.title = f"Queue: edges {first + 1} to {first + len(page)} of {len(edges):,}"
        self.clear()
        for shown in page:
            self.chip(chip_key(shown), self.subject.edge(*shown), self.tones[shown])


def chip_key(edge: Pair) -> str:
    return f"queued {edge}"
