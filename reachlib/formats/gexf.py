"""GEXF, as Gephi and networkx write it. Times are ignored, and nested nodes are flattened."""

from reachlib.core.errors import GraphFormatError
from reachlib.formats.options import Options
from reachlib.formats.parsed import Parsed
from reachlib.formats.selection import Selection
from reachlib.formats.xml_events import XmlGraph


def read_gexf(data: bytes, options: Options) -> Parsed:
    return _Gexf(options).read(data)


class _Gexf(XmlGraph):
    title = "GEXF"

    def __init__(self, options: Options) -> None:
        super().__init__()
        self._selection = Selection(options.where)
        self._undirected: bool | None = None  # the graph's default, once it has opened
        self._of_edges = False  # whether the attributes being declared are those of edges
        self._titles: dict[str, str] = {}
        self._title = ""
        self._defaults: dict[str, str] = {}  # only those that `where` asks about
        self._edge: tuple[int, int, bool] = 0, 0, False
        self._values: dict[str, str] = {}

    def start(self, qualified_tag: str, attributes: dict[str, str]) -> None:
        tag = self.enter(qualified_tag)
        if tag == "node":
            self.declared[node := self.node(attributes, "id")] = None
            self.graph.labels[node] = attributes.get("label", "")
            if "pid" in attributes or self.open.count("node") > 1:
                self.notes["The hierarchy of the nodes gives no edges."] = None
        elif tag == "edge":
            own = attributes.get("type")
            undirected = bool(self._undirected) if own is None else self.says_undirected(own)
            self._edge = (
                self.node(attributes, "source"),
                self.node(attributes, "target"),
                undirected,
            )
            own_keys = attributes.keys() & {"label", "kind", "weight"}
            self._values = self._defaults | {key: attributes[key] for key in sorted(own_keys)}
        elif tag == "attvalue" and "edge" in self.open:
            key = attributes.get("for", attributes.get("id", ""))
            self._values[self._titles.get(key, key)] = attributes.get("value", "")
        elif tag == "attributes":
            self._of_edges = attributes.get("class") == "edge"
        elif tag == "attribute" and self._of_edges:
            self._title = self._titles[attributes.get("id", "")] = attributes.get("title", "")
        elif tag == "graph":
            if self._undirected is not None:
                raise GraphFormatError("The GEXF file holds several graphs; save one to a file.")
            self._undirected = self.says_undirected(attributes.get("defaultedgetype", "undirected"))
            if attributes.get("mode") == "dynamic":
                self.notes["The graph changes with time; every edge that it ever has was read."] = (
                    None
                )

    def data(self, text: str) -> None:
        if self._of_edges and self.open[-1] == "default" and self._title in self._selection.where:
            self._defaults[self._title] = text.strip()

    def end(self, qualified_tag: str) -> None:
        if self.open.pop() == "edge":
            self.graph.edge(*self._edge, self._selection.keeps(self._values))

    def close(self) -> Parsed:
        if self._undirected is None:
            raise GraphFormatError("The GEXF file holds no graph.")
        return self.finish(self._selection.notes())
