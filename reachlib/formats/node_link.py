"""JSON: node-link data as networkx and D3 write it, a list of edges, or successor lists."""

import json
import re
from dataclasses import replace
from typing import Any

import numpy as np

from reachlib.core.errors import GraphFormatError, OptionError
from reachlib.formats import limits
from reachlib.formats.options import Options
from reachlib.formats.parsed import Collector, Parsed
from reachlib.formats.records import read_records
from reachlib.formats.selection import Selection, as_text
from reachlib.formats.table.reader import table_of
from reachlib.formats.wording import counted, listed, shown

_END_KEYS = ("source", "target"), ("from", "to"), ("src", "dst")
_NAME_KEYS = "id", "key", "name", "label"


class _Number(str):
    """A JSON number, kept as it was written."""


def read_json(data: bytes, options: Options) -> Parsed:
    check_json(data)
    document = load_json(data.decode())
    if isinstance(document, dict) and not _has_edges(document):
        for wrapper in "graph", "elements":  # JSON Graph Format and Cytoscape
            if _has_edges(document.get(wrapper)):
                document = document | document[wrapper]
        if _is_edge(document) and not _are_successor_lists(document):  # JSON Lines, with one line
            document = [document]
        elif isinstance(document.get("elements"), list):
            document = document["elements"]
    if isinstance(document, list):
        return read_edges(document, options)
    if options.describe_a_table:
        raise OptionError("Separator, header and columns are for tables, not for this JSON.")
    if _has_edges(document):
        return _node_link(document, options)
    if _are_successor_lists(document) and not options.where:
        return _successor_lists(document)
    raise GraphFormatError("The JSON holds no list of edges under 'links' or 'edges'.")


def read_edges(items: list[Any], options: Options) -> Parsed:
    """A list of pairs, of records, of Cytoscape's elements, or of the rows of a matrix."""
    are_objects = bool(items) and all(isinstance(item, dict) for item in items)
    if are_objects and all(map(is_element, items)):
        edges = [item for item in items if _is_edge(item) or item.get("group") == "edges"]
        nodes = [item for item in items if not (_is_edge(item) or item.get("group") == "edges")]
        return _node_link({"nodes": nodes, "edges": edges, "directed": True}, options)
    if are_objects and (options.describe_a_table or not all(map(_is_edge, items))):
        return read_records(items, options).parsed
    if options.describe_a_table:
        raise OptionError("Separator, header and columns are for tables, not for this JSON.")
    if len(items) > 2 and all(isinstance(row, list) and len(row) == len(items) for row in items):
        values = {value if isinstance(value, _Number) else "x" for row in items for value in row}
        is_hollow = len(items) > 3 or all(row[at] in ("0", "0.0") for at, row in enumerate(items))
        if "x" not in values and (is_hollow or values <= {"0", "1", "0.0", "1.0"}):
            text = "".join(",".join(row) + "\n" for row in items)
            return table_of(text.encode(), replace(options, format="matrix")).parsed
    return _node_link({"edges": items, "directed": True}, options)


def is_element(item: Any) -> bool:
    """One of Cytoscape's."""
    return isinstance(item, dict) and isinstance(item.get("data"), dict)


def check_json(data: bytes) -> None:
    limits.check_bytes(len(data), limits.MAX_DOCUMENT_BYTES, "A JSON file of this size")
    _check_nesting(data)


def load_json(text: str, first_line: int = 1) -> Any:
    try:
        return _DECODER.decode(text)
    except json.JSONDecodeError as error:
        line = first_line + error.lineno - 1
        problem = f"The JSON is damaged or incomplete at line {line:,} ({error.msg})."
        raise GraphFormatError(problem) from None


def _check_nesting(data: bytes) -> None:
    outside_strings = re.sub(rb'(?s)"(?:[^"\\]++|\\.)*+"?', b"", data)
    brackets = outside_strings.translate(None, bytes(set(range(256)) - set(b"[]{}")))
    steps = np.frombuffer(brackets.translate(bytes.maketrans(b"[{]}", b"\1\1\xff\xff")), np.int8)
    # The sum passes the limit before it can overflow, or else the parser stops at a stray bracket.
    limits.check_nesting(int(np.cumsum(steps, dtype=np.int8).max(initial=0)))


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        raise GraphFormatError(f"A JSON object repeats one of its keys ({listed(list(found))}).")
    return found


_DECODER = json.JSONDecoder(parse_int=_Number, parse_float=_Number, object_pairs_hook=_object)


def _is_edge(item: dict[str, Any]) -> bool:
    fields = _fields(item)
    return any(tail in fields and head in fields for tail, head in _END_KEYS)


def _has_edges(document: Any) -> bool:
    return isinstance(document, dict) and any(
        isinstance(edges := document.get(key), list) and not (edges and isinstance(edges[0], str))
        for key in ("links", "edges")
    )


def _are_successor_lists(document: Any) -> bool:
    if not isinstance(document, dict) or not document or "nodes" in document:
        return False
    return all(
        isinstance(heads, list) and all(isinstance(head, str) for head in heads)
        for heads in document.values()
    )


def _successor_lists(document: dict[str, list[str]]) -> Parsed:
    graph = Collector()
    tails = [graph.node(_name(name)) for name in document]
    for tail, heads in zip(tails, document.values(), strict=True):
        graph.join([tail], [graph.node(_name(head)) for head in heads], False)
    return graph.finish(["Each key was read as a node, and its list as the successors."])


def _node_link(document: dict[str, Any], options: Options) -> Parsed:
    if document.get("links") and document.get("edges"):
        raise GraphFormatError("The JSON has both 'links' and 'edges'; keep one of them.")
    edges = document.get("links") or document.get("edges") or []
    nodes = document.get("nodes", [])
    if not isinstance(edges, list) or not isinstance(nodes, list | dict):
        raise GraphFormatError("In the JSON, the nodes and the edges must be lists.")
    graph, notes = Collector(), []
    declared = [_node_name(node, place) for place, node in enumerate(nodes)]
    if len({graph.node(_name(name)) for name in declared}) < len(declared):
        raise GraphFormatError("The JSON gives two nodes the same name.")
    ends = [end for edge in edges for end in _ends(edge)]
    if _are_positions(ends, nodes, declared):
        notes.append("The numbers in the links were read as positions in the list of nodes.")
        ends = [declared[int(end)] for end in ends]
    undirected = _is_undirected(document, notes)
    selection = Selection(options.where)
    for edge, tail, head in zip(edges, ends[0::2], ends[1::2], strict=True):
        if selection.keeps(_plain_fields(edge)):
            graph.edge(graph.node(_name(tail)), graph.node(_name(head)), undirected)
    notes += selection.notes()
    for node, item in enumerate(nodes.values() if isinstance(nodes, dict) else nodes):
        fields = _plain_fields(item)
        if label := fields.get("label", fields.get("name")):
            graph.labels[node] = _name(as_text(label))
    if declared and (missing := len(graph.ids) - len(declared)):
        notes.append(f"Added {counted(missing, 'node')} that only an edge names.")
    return graph.finish(notes)


def _is_undirected(document: dict[str, Any], notes: list[str]) -> bool:
    directed = document.get("directed")
    if directed is None:
        notes.append("The JSON does not say whether it is directed; each edge runs one way.")
    elif str(directed).lower() not in ("true", "false", "1", "0"):
        raise GraphFormatError(f"In the JSON, 'directed' is {shown(directed)}, not true or false.")
    return str(directed).lower() in ("false", "0")


def _fields(item: dict[str, Any]) -> dict[str, Any]:
    """Cytoscape puts everything under "data"."""
    return item["data"] | item if isinstance(item.get("data"), dict) else item


def _plain_fields(item: Any) -> dict[str, Any]:
    fields = _fields(item) if isinstance(item, dict) else {}
    return {key: value for key, value in fields.items() if isinstance(value, str | bool)}


def _node_name(node: Any, place: int) -> Any:
    if not isinstance(node, dict):
        return node
    fields = _fields(node)
    return next((fields[key] for key in _NAME_KEYS if key in fields), _Number(place))


def _ends(edge: Any) -> list[Any]:
    if isinstance(edge, list) and len(edge) in (2, 3):
        return edge[:2]
    if isinstance(edge, dict):
        fields = _fields(edge)
        for keys in _END_KEYS:
            if keys[0] in fields and keys[1] in fields:
                ends = [fields[key] for key in keys]
                return [end.get("id") if isinstance(end, dict) else end for end in ends]
    raise GraphFormatError(f"The JSON edge {shown(edge)} lacks a source or a target.")


def _are_positions(ends: list[Any], nodes: Any, declared: list[Any]) -> bool:
    """Older D3 files point at nodes by their place in the list."""
    numbers = bool(ends) and all(isinstance(end, _Number) for end in ends)
    if not numbers or any(isinstance(name, _Number) for name in declared):
        return False
    with_ids = any(not isinstance(node, dict) or "id" in _fields(node) for node in nodes)
    if with_ids and not set(ends).isdisjoint(map(_name, declared)):
        return False
    return set(ends) <= set(map(str, range(len(declared))))


def _name(value: Any) -> str:
    if isinstance(value, list):  # a networkx tuple, such as a grid's (0, 1)
        return f"({', '.join(map(_name, value))})"
    if not isinstance(value, str) or (not value.isascii() and re.search("[\ud800-\udfff]", value)):
        raise GraphFormatError(f"The JSON has {shown(json.dumps(value))} in place of a name.")
    return str(value)
