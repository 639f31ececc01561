"""GML, parsed by networkx. Nodes are named by their labels if those tell them apart."""

import re

from reachlib.core.errors import GraphFormatError
from reachlib.formats import limits
from reachlib.formats.parsed import Collector, Parsed
from reachlib.formats.wording import reason

_LANDMARK = re.compile(
    r'"[^"]*+"|#[^\n]*+|\bgraph\s*+\[|[][]|\bdirected\s++(\d+)|\blabel\s++([-+.\d][-+.\w]*+)'
)


def read_gml(data: bytes) -> Parsed:
    import networkx

    limits.check_bytes(len(data), limits.MAX_DOCUMENT_BYTES, "A GML file of this size")
    preparation = _Preparation()
    text = _LANDMARK.sub(preparation.rewrite, data.decode().replace("\r\n", "\n"))
    try:
        found = networkx.parse_gml(text.replace("\r", "\n").split("\n"), label=None)
    except (networkx.NetworkXError, ValueError, TypeError, AttributeError, LookupError) as error:
        raise GraphFormatError(f"The file is not valid GML ({reason(error)}).") from None
    notes = []
    names = {node: str(label) for node, label in found.nodes(data="label") if label is not None}
    if len(set(names.values())) < len(found):
        if names:
            notes.append("Some labels are missing or repeated, so nodes are named by their ids.")
        names = {node: str(node) for node in found}
    graph = Collector()
    ids = {node: graph.node(name) for node, name in names.items()}
    if len(graph.ids) < len(found):
        raise GraphFormatError("The GML file gives two nodes the same id.")
    for tail, head in found.edges():
        graph.edge(ids[tail], ids[head], not preparation.directed)
    return graph.finish(notes)


class _Preparation:
    """Bounds the nesting, and rewrites what networkx would refuse or change."""

    def __init__(self) -> None:
        self.directed = False  # GML's default
        self._depth = 0

    def rewrite(self, landmark: re.Match[str]) -> str:
        text = landmark[0]
        if text[0] == '"':
            return text.replace("\n", "&#10;")
        if text[0] == "#":
            return ""
        if landmark[2]:
            return f'label "{landmark[2]}"'  # or 007 would become 7
        if landmark[1] and self._depth == 1:
            self.directed = bool(landmark[1].strip("0"))
        self._depth += text.endswith("[") - (text == "]")
        limits.check_nesting(self._depth)
        if text.startswith("graph") and self._depth == 1:
            return f"{text} directed 1 multigraph 1 "  # keeps repeats, and each edge as written
        return text
