"""The graph panel."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any, Literal

from reachlib.lessons.kit.layout import FreeLayout, Layout
from reachlib.lessons.kit.panels import Focus, Panel, Tone, key_of
from reachlib.lessons.kit.words import NAME, unmarked

# A role is a tone, backed by a shape or a dash, or one of a few variants of a tone.
NodeRole = (
    Tone
    | Literal[
        "hidden",  # keeps its place in the layout, for a node that comes or goes
        "ghost",  # key, hollow and dashed: a stand-in for another node
    ]
)
EdgeRole = (
    Tone
    | Literal[
        "hidden",
        "implied",  # chosen, but dashed: it stands for a path rather than an edge
        "pointer",  # key, thin and dotted: a stored reference, not an edge of the graph
    ]
)

CORNER = "corner"  # a region of this name shades all that is right of and below its one node


class Picture(Panel):
    """Nodes at the places that `layout` gives, in columns and rows, and edges between them.

    `legend` says what each role means here, under the keys "node:ROLE", "edge:ROLE" and
    "region:TONE". The player routes edges round the nodes, and glides nodes to new places.
    """

    kind = "graph"

    def __init__(
        self,
        title: str,
        labels: Sequence[str] | Mapping[int, str],
        layout: Layout,
        edges: Iterable[tuple[int, int]] = (),
        *,
        legend: Mapping[str, str] | None = None,
        **more: Any,
    ) -> None:
        super().__init__(title, **more)
        self.legend = dict(legend or {})
        self.labels = labels
        self.nodes: dict[str, tuple[str, NodeRole, str, str]] = {}
        self.edges: dict[str, tuple[EdgeRole, str]] = {}
        self.regions: dict[str, tuple[list[str], Tone]] = {}
        self.lit: list[str] = []  # if there are any, the other nodes are faded
        self.place(layout)
        for tail, head in edges:
            self.edge(tail, head)

    def place(
        self, layout: Layout, captions: Mapping[str, tuple[float, float]] | None = None
    ) -> None:
        """Move to a new layout, which must place every node that stays.

        Captions are words at fixed places, such as the name of a row.
        """
        places = {key_of(node): (round(x, 2), round(y, 2)) for node, (x, y) in layout.items()}
        self.layout: dict[str, Any] = {
            "places": places,
            "captions": [(text, *at) for text, at in (captions or {}).items()],
            "free": isinstance(layout, FreeLayout) and not captions,
        }
        self.nodes = {
            key_of(node): self.nodes.get(key_of(node), (self.labels[node], "plain", "", ""))
            for node in layout
        }

    def columns(self) -> float:
        """How many columns the layout spans: a fair `weight` beside other pictures."""
        across = [x for x, _ in self.layout["places"].values()]
        return max(across) - min(across) + 1

    def node(
        self,
        node: int,
        role: NodeRole | None = None,
        *,
        note: str | None = None,
        badge: str | None = None,
    ) -> None:
        """Change a node's role, the short note beside it, or its badge (u, v, X)."""
        label, old_role, old_note, old_badge = self.nodes[key_of(node)]
        note = old_note if note is None else unmarked(note)
        badge = old_badge if badge is None else unmarked(badge)
        self.nodes[key_of(node)] = (label, role or old_role, note, badge)

    def edge(
        self, tail: int, head: int, role: EdgeRole = "plain", *, label: str = "", layer: str = ""
    ) -> None:
        """Draw, restyle or hide an edge. One in a `layer` runs beside the pair's ordinary edge."""
        key = key_of((tail, head)) + (f"/{layer}" if layer else "")
        if role == "hidden":
            self.edges.pop(key, None)
        else:
            self.edges[key] = (role, unmarked(label))

    def path(self, nodes: Sequence[int], role: EdgeRole) -> None:
        for tail, head in pairwise(nodes):
            self.edge(tail, head, role)

    def clear_edges(self, layer: str | None = None) -> None:
        """Remove every edge, or those of one layer."""
        self.edges = {
            key: edge
            for key, edge in self.edges.items()
            if layer is not None and key.partition("/")[2] != layer
        }

    def region(self, name: str, nodes: Iterable[int], tone: Tone = "active") -> None:
        """Shade behind these nodes and the edges among them; no nodes, no shade."""
        self.regions[name] = ([key_of(node) for node in nodes], tone)
        if not self.regions[name][0]:
            del self.regions[name]

    def mark(self, nodes: Iterable[int], role: NodeRole) -> None:
        for node in nodes:
            self.node(node, role)

    def badges(self, **nodes: int) -> None:
        """Pin letters to nodes, as in `badges(u=3, v=5)`."""
        for node in nodes.values():
            self.node(node, badge="=".join(letter for letter in nodes if nodes[letter] == node))

    def wipe(self, notes: bool = True) -> None:
        """Make every node in view plain again, without badge or shading; edges stay."""
        self.regions.clear()
        self.nodes = {
            key: (label, "hidden" if role == "hidden" else "plain", "" if notes else note, "")
            for key, (label, role, note, _) in self.nodes.items()
        }

    def named_in(self, text: str) -> list[Focus]:
        """The nodes that a sentence names, and the edges that it writes as a→b or a–b."""
        ids = {node[0]: int(key[1:]) for key, node in self.nodes.items()}
        parts = NAME.split(text)
        nodes = [ids.get(label) for label in parts[1::2]]
        edges = [
            (tail, head)
            for (tail, head), between in zip(pairwise(nodes), parts[2::2], strict=False)
            if between in ("→", "–") and tail is not None and head is not None
        ]
        return [*(node for node in nodes if node is not None), *edges]

    def light(self, items: Iterable[Focus] | None) -> None:
        """Fade all but these nodes, the ends of these edges, and what is shaded."""
        ends = [
            end for item in items or () for end in (item if isinstance(item, tuple) else [item])
        ]
        shaded = [key for members, _ in self.regions.values() for key in members]
        self.lit = [] if items is None else sorted({*map(key_of, ends), *shaded})

    def contents(self) -> dict[str, Any]:
        parts = {
            "nodes": dict(self.nodes),
            "edges": dict(self.edges),
            "regions": dict(self.regions),
        }
        return parts | {"lit": self.lit}
