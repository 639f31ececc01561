"""GraphML, with the labels of yEd, igraph and networkx. Nested graphs are flattened."""

import re
from array import array
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from reachlib.core.adjacency import Flags
from reachlib.core.errors import GraphFormatError
from reachlib.formats.options import Options
from reachlib.formats.parsed import Parsed
from reachlib.formats.selection import Selection
from reachlib.formats.splicing import spliced, whole_line
from reachlib.formats.xml_events import XmlGraph

_DRAWN = "\0drawn"  # the key for the text that yEd draws on a node
_LABEL_KEYS = "label", _DRAWN, "name", "title"
_TAG = re.compile(r"""<(?:[^>"']++|"[^"]*+"|'[^']*+')*+>""")


def read_graphml(data: bytes, options: Options) -> Parsed:
    reader = _GraphML(options)
    parsed = reader.read(data)
    parsed.rewriters["graphml"] = partial(_without_edges, data, reader.spans)
    return parsed


def _without_edges(data: bytes, spans: "array[int]", stays: Flags) -> bytes:
    text, edits = data.decode("latin-1"), []  # a character for each byte, as positions count
    for start, closing in np.frombuffer(spans, np.int64).reshape(-1, 2)[~stays].tolist():
        tag = _TAG.match(text, start)
        assert tag is not None
        end = tag.end() if tag[0].endswith("/>") else text.index(">", closing) + 1
        edits.append(whole_line(text, start, end))
    return spliced(text, sorted(edits)).encode("latin-1")


@dataclass(slots=True)
class _Item:
    """A node, an edge or a key whose element is open."""

    attributes: dict[str, str]
    ends: tuple[int, ...] = ()
    start: int = 0
    data: dict[str, str] = field(default_factory=dict)


class _GraphML(XmlGraph):
    title = "GraphML"

    def __init__(self, options: Options) -> None:
        super().__init__()
        self.spans = array("q")  # for each edge, where it opens and where it closes
        self._selection = Selection(options.where)
        self._undirected: list[bool] = []  # the default of each open graph
        self._graphs = 0
        self._key_names: dict[str, str] = {}
        self._edge_defaults: dict[str, str] = {}  # only those that `where` asks about
        self._items: list[_Item] = []
        self._key, self._text = "", list[str]()
        self._text_depth = 0  # of the element whose own text is being gathered

    def start(self, qualified_tag: str, attributes: dict[str, str]) -> None:
        tag = self.enter(qualified_tag)
        if len(self.open) > 1 and self.open[-2] in ("data", "default", ""):
            self.open[-1] = ""  # whatever is inside is some program's own
            if tag in ("NodeLabel", "Label.Text") or (tag == "Label" and "Text" in attributes):
                self._gather(_DRAWN)
                self._text.append(attributes.get("Text", ""))
        elif tag == "node":
            self.declared[node := self.node(attributes, "id")] = None
            self._items.append(_Item(attributes, (node,)))
        elif tag == "edge":
            if not self._undirected:
                raise GraphFormatError("The GraphML file has an edge outside any graph.")
            ends = self.node(attributes, "source"), self.node(attributes, "target")
            self._items.append(_Item(attributes, ends, self.position))
        elif tag in ("data", "default"):
            key = attributes.get("key", "")
            self._gather(self._key_names.get(key, key))
        elif tag == "key":
            self._items.append(_Item(attributes))
        elif tag == "graph":
            self._start_graph(attributes.get("edgedefault"))
        elif tag == "hyperedge":
            raise GraphFormatError("The GraphML file has hyperedges, which have no direction.")

    def data(self, text: str) -> None:
        if len(self.open) == self._text_depth:
            self._text.append(text)

    def end(self, qualified_tag: str) -> None:
        if len(self.open) == self._text_depth:
            if self._items and (text := "".join(self._text).strip()):
                self._items[-1].data.setdefault(self._key, text)
            self._text_depth = 0
        tag = self.open.pop()
        if tag == "edge":
            self._end_edge(self._items.pop())
        elif tag == "node" and (item := self._items.pop()).data:
            data = {key.lower().removeprefix("v_"): text for key, text in item.data.items()}
            self.graph.labels[item.ends[0]] = next(filter(None, map(data.get, _LABEL_KEYS)), "")
        elif tag == "key":
            self._end_key(self._items.pop())
        elif tag == "graph":
            self._undirected.pop()
            self._items.pop()

    def close(self) -> Parsed:
        if not self._graphs:
            raise GraphFormatError("The GraphML file holds no graph.")
        return self.finish(self._selection.notes())

    def _gather(self, key: str) -> None:
        self._key, self._text, self._text_depth = key, [], len(self.open)

    def _start_graph(self, default: str | None) -> None:
        if "edge" in self.open:
            raise GraphFormatError(
                "The GraphML file has a graph inside an edge, which is not read."
            )
        if self._undirected:
            self.notes["Nested graphs were merged into one."] = None
        else:
            self._graphs += 1
        if self._graphs > 1:
            raise GraphFormatError("The GraphML file holds several graphs; save one to a file.")
        if default is None and not self._undirected:
            self.notes["The graph has no edgedefault, so it was taken to be directed."] = None
        inherited = bool(self._undirected) and self._undirected[-1]
        self._undirected.append(inherited if default is None else self.says_undirected(default))
        self._items.append(_Item({}))  # so that its data are not taken for its node's

    def _end_key(self, key: _Item) -> None:
        id = key.attributes.get("id", "")
        name = self._key_names[id] = key.attributes.get("attr.name", id)
        if name in self._selection.where and key.attributes.get("for") != "node" and key.data:
            self._edge_defaults[name] = key.data.get("", "")

    def _end_edge(self, edge: _Item) -> None:
        own = edge.attributes.get("directed")
        undirected = self._undirected[-1] if own is None else self.says_undirected(own)
        if "label" in edge.attributes:  # Neo4j's type of relation
            edge.data.setdefault("label", edge.attributes["label"])
        wanted = self._selection.keeps(self._edge_defaults | edge.data)
        self.graph.edge(edge.ends[0], edge.ends[1], undirected, wanted)
        self.spans.extend((edge.start, self.position))
