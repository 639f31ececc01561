"""The picture of one level's combined alternating graph."""

from collections.abc import Collection, Iterable

from reachlib.algorithms.chains.network import (
    LOWER_CHILD,
    LOWER_PARENT,
    START,
    UPPER_CHILD,
    UPPER_PARENT,
)
from reachlib.core.trace import Event
from reachlib.lessons.chains.view import TowerView
from reachlib.lessons.kit.lesson import edge_list
from reachlib.lessons.kit.picture import EdgeRole, NodeRole, Picture

LEGEND = {
    "node:loose": "free",
    "edge:plain": "could take",
    "edge:chosen": "is taken by",
    "edge:key": "was promised to",
    "edge:yes": "path",
    "node:no": "cut off",
}
UPPER_PART = {UPPER_PARENT: 0.0, UPPER_CHILD: 1.0}  # role -> row
LOWER_PART = {LOWER_PARENT: 2.2, LOWER_CHILD: 3.2}
LOOKS: dict[tuple[int, int], EdgeRole] = {
    (START, UPPER_PARENT): "key",
    (UPPER_CHILD, UPPER_PARENT): "chosen",
    (LOWER_CHILD, LOWER_PARENT): "chosen",
}


class CombinedView:
    def __init__(self, view: TowerView, built: Event) -> None:
        self.view = view
        self.role, self.node = built.network.role, built.network.node
        self.spots = range(len(self.role))
        self.starts = [spot for spot in self.spots if self.role[spot] == START]
        self.ends = [spot for spot in self.spots if built.network.is_end[spot]]
        self.edges = edge_list(built.network.graph)
        labels = {self.id(spot): view.labels[self.node[spot]] for spot in self.spots}
        title = "The combined alternating graph"
        self.picture = Picture(title, labels, {}, legend=LEGEND, key=f"network {built.level}")
        self._place()

    def id(self, spot: int) -> int:
        """Spots get ids of their own, as a node can have two."""
        return len(self.view.level) + spot

    def names(self, spots: Iterable[int], joint: str = "and") -> str:
        return self.view.names((self.node[spot] for spot in spots), joint)

    def _place(self) -> None:
        """Each part as two rows, in the order found from the starts, and partners in line."""
        layout: dict[int, tuple[float, float]] = {}
        partner = {
            head: tail for tail, head in self.edges if self.role[tail] in (UPPER_CHILD, LOWER_CHILD)
        }
        for part in UPPER_PART, LOWER_PART:
            spots = [spot for spot in self.spots if self.role[spot] in part]
            columns = [spot for spot in spots if spot not in partner]
            for spot in spots:
                column = columns.index(partner.get(spot, spot))
                layout[self.id(spot)] = column, part[self.role[spot]]
        half = len(self.starts) / 2
        for place, start in enumerate(self.starts):
            layout[self.id(start)] = -1.3, 2.1 + place - half
        captions = {"upper part": (-1.3, min(0, 1.1 - half)), "starts": (-1.7, 1.6 - half)}
        if LOWER_CHILD in self.role:
            captions["lower part"] = (-1.3, max(3.2, 2.1 + half))
        self.picture.place(layout, captions)

    def draw(self, roles: Collection[int]) -> None:
        """Show the starts, and the spots of these roles."""
        shown = {spot for spot in self.spots if self.role[spot] in (START, *roles)}
        for spot in self.spots:
            look: NodeRole = "ghost" if spot in self.starts else "plain"
            look = "loose" if spot in self.ends else look
            self.picture.node(self.id(spot), look if spot in shown else "hidden")
        for tail, head in self.edges:
            if {tail, head} <= shown:
                look_of_edge = LOOKS.get((self.role[tail], self.role[head]), "plain")
                self.picture.edge(self.id(tail), self.id(head), look_of_edge)
