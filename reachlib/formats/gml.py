"""GML. Nodes are named by their labels if those tell them apart.

networkx's parser stops at values that we never use, such as igraph's `-Inf` or a bare word.
"""

import html
import re
from collections.abc import Iterator

from reachlib.core.errors import GraphFormatError
from reachlib.formats import limits
from reachlib.formats.lines import line_at
from reachlib.formats.options import Options
from reachlib.formats.parsed import Collector, Parsed
from reachlib.formats.selection import Selection
from reachlib.formats.wording import shown

_GAP = r"(?:\s++|\#[^\r\n]*+)*+"
# A string may hold \" as Gephi writes it, or end in a backslash as GML allows.
_STRING = r'"(?:[^"\\]++|\\"(?![ \t]*+(?:[\r\n\]]|\w++[ \t]++["\d\[]))|\\)*+"'
_STEP = re.compile(
    rf"""{_GAP}(?: ([^\W\d][^\s"\[\]]*+){_GAP}(\[|{_STRING}|[^\s"\[\]]++) | (\]) | (\Z) | . )""",
    re.VERBOSE | re.DOTALL,
)
_ENTITY = re.compile(r"&(?:\w{1,30}|#\d{1,7}|#x[\da-fA-F]{1,6});")


def read_gml(data: bytes, options: Options) -> Parsed:
    limits.check_bytes(len(data), limits.MAX_DOCUMENT_BYTES, "A GML file of this size")
    graph, selection = Collector(), Selection(options.where)
    edges, labelled, undirected, graphs = [], 0, True, 0
    for kind, values in _lists(data.decode()):
        if kind == "graph":
            undirected = values.get("directed", "0").strip("0").lower() in ("", "false")
            graphs += 1
        elif kind == "node":
            name = _id(values, "id", kind)
            if name in graph.ids:
                raise GraphFormatError(f"The GML file gives two nodes the id {shown(name)}.")
            node = graph.node(name)
            if (label := values.get("label", values.get("name"))) is not None:
                graph.labels[node] = label
            labelled += "label" in values
        else:
            ends = _id(values, "source", kind), _id(values, "target", kind)
            edges.append((ends, selection.keeps(values)))
    if graphs != 1:
        raise GraphFormatError(f"The GML file holds {'several graphs' if graphs else 'no graph'}.")
    for (tail, head), wanted in edges:
        for name in {tail, head}.difference(graph.ids):
            raise GraphFormatError(f"A GML edge names the id {shown(name)}, which no node has.")
        graph.edge(graph.ids[tail], graph.ids[head], undirected, wanted)
    parsed = graph.finish(selection.notes())
    parsed.labels_are_names = labelled == len(graph.ids) == len(set(graph.labels.values()))
    return parsed


def _lists(text: str) -> Iterator[tuple[str, dict[str, str]]]:
    """The graph, its nodes and its edges, each with its plain values, as their lists close."""
    opened: list[tuple[str, dict[str, str]]] = [("", {})]
    for step in _STEP.finditer(text):
        key, value, closing, end = step.groups()
        if value == "[":
            opened.append((key, {}))
            limits.check_nesting(len(opened) - 1)
        elif key:
            opened[-1][1].setdefault(key, _unquoted(value) if value[0] == '"' else value)
        elif closing and len(opened) > 1:
            kind, values = opened.pop()
            if (len(opened) == 1 and kind == "graph") or (
                len(opened) == 2 and opened[1][0] == "graph" and kind in ("node", "edge")
            ):
                yield kind, values
        elif end is None:
            before = text[: step.end()].encode()
            raise GraphFormatError(
                f"Line {line_at(before, len(before)):,} is not valid GML at "
                f"{shown(text[step.end() - 1 :][:20])}."
            )
        elif len(opened) > 1:
            raise GraphFormatError("The GML file ends too soon, before all its lists are closed.")


def _unquoted(string: str) -> str:
    text = string[1:-1].replace("\r\n", "\n").replace('\\"', '"')
    return _ENTITY.sub(_character, text) if "&" in text else text


def _character(entity: re.Match[str]) -> str:
    """`html.unescape` would drop or change control characters, which networkx writes by number."""
    if entity[0][1] != "#":
        return html.unescape(entity[0])
    digits = entity[0][2:-1]
    number = int(digits[1:], 16) if digits[0] == "x" else int(digits)
    return chr(number) if number < 0xD800 or 0xDFFF < number < 0x110000 else entity[0]


def _id(values: dict[str, str], key: str, kind: str) -> str:
    if key not in values:
        raise GraphFormatError(f"A GML {kind} lacks its {key}.")
    text = values.pop(key)
    return str(int(text)) if re.fullmatch(r"[-+]?[0-9]{1,99}", text) else text
