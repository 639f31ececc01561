"""A counterexample as a picture: what the printed rule builds in blue, and its fault in red."""

from dataclasses import dataclass
from itertools import pairwise

from reachlib.api.samples import samples
from reachlib.core.graph import Graph
from reachlib.lessons.kit.picture import EdgeRole, Picture
from reachlib.ui.payload import picture_of

Edge = tuple[str, str]


@dataclass(frozen=True)
class Drawing:
    """Paths are written "a b c; d e". A step of one need not be an edge of the graph."""

    graph: str  # a sample's name, or adjacency lists: "a: b c; b: c"
    red: str
    red_means: str
    blue: str = ""
    blue_means: str = ""
    node: str = ""  # one to point out
    node_means: str = ""
    height: int = 300

    def load(self) -> Graph:
        if ":" not in self.graph:
            return samples()[self.graph].load()
        lists = [part.replace(":", " ").split() for part in self.graph.split(";")]
        return Graph.from_edges([(tail, head) for tail, *heads in lists for head in heads])

    def picture(self) -> Picture:
        graph = self.load()
        meanings = {
            "edge:chosen": self.blue_means,
            "edge:no": self.red_means,
            "node:key": self.node_means,
        }
        picture = picture_of(graph, "", {role: text for role, text in meanings.items() if text})
        id_of, blue = graph.nodes.index, steps_of(self.blue)
        for tail, head in blue:
            role: EdgeRole = "chosen" if (tail, head) in graph.edges() else "implied"
            picture.edge(id_of(tail), id_of(head), role)
        for tail, head in steps_of(self.red):
            picture.edge(id_of(tail), id_of(head), "no", layer="red" * ((tail, head) in blue))
        if self.node:
            picture.node(id_of(self.node), "key")
        return picture


def steps_of(paths: str) -> list[Edge]:
    return [step for path in paths.split(";") for step in pairwise(path.split())]
