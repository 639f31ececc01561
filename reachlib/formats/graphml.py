"""GraphML, streamed through defusedxml. Nodes are named by their ids; nested graphs are flattened.

networkx's reader would expand entities, hold the whole tree, and refuse mixed directions.
"""

from xml.etree.ElementTree import ParseError

from reachlib.core.errors import GraphFormatError
from reachlib.formats import limits
from reachlib.formats.parsed import Collector, Parsed
from reachlib.formats.wording import counted, reason, shown


def read_graphml(data: bytes) -> Parsed:
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import XMLParser

    parser = XMLParser(target=_Target(), encoding="utf-8")
    try:
        # Large pieces, since older versions of expat scan an unfinished token afresh each time.
        data, step = data.lstrip(), 32 * limits.MB
        for start in range(0, len(data), step):
            parser.feed(data[start : start + step])
        return parser.close()
    except DefusedXmlException:
        raise GraphFormatError("The XML declares entities, which are not read.") from None
    except ParseError as error:
        raise GraphFormatError(f"The XML is damaged or incomplete ({reason(error)}).") from None


class _Target:
    """Hears from the parser of each element that opens or closes."""

    def __init__(self) -> None:
        self._graph = Collector()
        self._declared: dict[int, None] = {}
        self._open: list[str] = []  # the elements around this place; "" for all inside <data>
        self._undirected: list[bool] = []  # the default of each open graph
        self._graphs = 0
        self._notes: dict[str, None] = {}

    def start(self, qualified_tag: str, attributes: dict[str, str]) -> None:
        tag = qualified_tag.rpartition("}")[2]
        if not self._open and tag != "graphml":
            raise GraphFormatError(f"The file is XML, but {shown(tag)} and not GraphML.")
        if self._open and self._open[-1] in ("data", "key", ""):
            tag = ""
        self._open.append(tag)
        limits.check_nesting(len(self._open))
        if tag == "graph":
            self._start_graph(attributes.get("edgedefault"))
        elif tag == "node":
            self._declared[self._node(attributes, "id")] = None
        elif tag == "edge":
            self._start_edge(attributes)
        elif tag == "hyperedge":
            raise GraphFormatError("The GraphML file has hyperedges, which have no direction.")
        elif tag == "data":
            self._notes["Labels and other data were ignored; nodes are named by their ids."] = None

    def end(self, qualified_tag: str) -> None:
        if self._open.pop() == "graph":
            self._undirected.pop()

    def close(self) -> Parsed:
        if not self._graphs:
            raise GraphFormatError("The GraphML file holds no graph.")
        notes = list(self._notes)
        if missing := len(self._graph.ids) - len(self._declared):
            notes.append(f"Added {counted(missing, 'node')} that only an edge names.")
        return self._graph.finish(notes, self._declared)

    def _start_graph(self, default: str | None) -> None:
        if self._undirected:
            self._notes["Nested graphs were merged into one."] = None
        else:
            self._graphs += 1
        if self._graphs > 1:
            raise GraphFormatError("The GraphML file holds several graphs; save one to a file.")
        if default is None and not self._undirected:
            self._notes["The graph has no edgedefault, so it was taken to be directed."] = None
        inherited = bool(self._undirected) and self._undirected[-1]
        self._undirected.append(inherited if default is None else _says_undirected(default))

    def _start_edge(self, attributes: dict[str, str]) -> None:
        if not self._undirected:
            raise GraphFormatError("The GraphML file has an edge outside any graph.")
        own = attributes.get("directed")
        undirected = self._undirected[-1] if own is None else _says_undirected(own)
        ends = self._node(attributes, "source"), self._node(attributes, "target")
        self._graph.edge(*ends, undirected)

    def _node(self, attributes: dict[str, str], key: str) -> int:
        if key not in attributes:
            raise GraphFormatError(f"A GraphML {self._open[-1]} lacks its {key}.")
        return self._graph.node(attributes[key])


def _says_undirected(value: str) -> bool:
    word = value.strip().lower()
    if word not in ("undirected", "false", "0", "directed", "true", "1"):
        raise GraphFormatError(f"The GraphML file gives {shown(value)} as a direction.")
    return word in ("undirected", "false", "0")
