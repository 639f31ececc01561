"""Share links: a lesson's page address, with its state as query parameters.

Format version 1. Every later release must go on reading it.

    v        1
    chapter  the chapter's title, or a former one; `step` counts from 1 inside it, unfolded
    every    1 or 0 for the switch Every step; if missing, it is on where that step needs it
    at       in place of a chapter: a term, for the step that introduces it
    pair     the query, as "source,target" in ids of the graph of components
    o.NAME   the value of the option NAME
    sample   the sample's name, if the graph is one
    graph    base64url of zlib of the JSON [names, each node's successors as ids]

A link without a step may name a sample and leave the graph out. Without a chapter or a term, it
opens at the start of the walkthrough.
"""

import base64
import json
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from reachlib.api.samples import samples
from reachlib.core.errors import GraphFormatError, LimitError
from reachlib.core.graph import Graph, adjacency_of
from reachlib.lessons.kit.lesson import check_teachable
from reachlib.lessons.kit.script import Pair

VERSION = 1
LONGEST_GRAPH = 8000  # characters in the link
LARGEST_UNPACKED = 200_000  # bytes

_DAMAGED = "This link is damaged, perhaps cut short when it was copied; ask for it again."
_OVERSIZED = "This link holds more than a lesson can show."


@dataclass(frozen=True)
class Link:
    graph: Graph
    sample: str | None
    options: dict[str, str]
    pair: Pair | None
    place: dict[str, Any]  # "chapter" or "at", "step" and "every", as far as the link gives them


def sample_link(sample: str, **options: str) -> dict[str, str]:
    """The query parameters that open a lesson on a sample."""
    return {"v": str(VERSION), "sample": sample} | {f"o.{name}": options[name] for name in options}


def share_link(
    graph: Graph, sample: str | None, options: Mapping[str, str]
) -> dict[str, str] | None:
    """The parameters to which the player adds the step and the query; None if too long."""
    text = graph_json(graph).encode()
    packed = base64.urlsafe_b64encode(zlib.compress(text, 9)).decode().rstrip("=")
    if len(packed) > LONGEST_GRAPH or len(text) > LARGEST_UNPACKED:
        return None
    link = sample_link(sample or "", **options) | {"graph": packed}
    return {name: value for name, value in link.items() if value}


def graph_json(graph: Graph) -> str:
    start, head = adjacency_of(graph)
    successors = [head[start[node] : start[node + 1]].tolist() for node in range(graph.num_nodes)]
    return json.dumps([[str(name) for name in graph.nodes], successors], separators=(",", ":"))


def graph_from_json(text: str | bytes) -> Graph:
    names, successors = json.loads(text)
    if not all(isinstance(name, str) for name in names) or len(set(names)) != len(successors):
        raise ValueError("names and successor lists do not match")
    by_id = dict(enumerate(names))
    edges = [(by_id[tail], by_id[head]) for tail, heads in enumerate(successors) for head in heads]
    return Graph.from_edges(edges, nodes=names)


def read_link(parameters: Mapping[str, str]) -> Link | None:
    """What the parameters hold; None if they are no share link."""
    if not parameters.keys() & {"v", "graph", "sample"}:
        return None
    try:
        version = int(parameters["v"])
        if version == VERSION:
            return _read_version_1(parameters)
    except (ValueError, TypeError, KeyError, RecursionError, zlib.error):
        raise GraphFormatError(_DAMAGED) from None
    raise GraphFormatError(
        f"This link has format {version}, and this release of Reach Lab reads format {VERSION}."
    )


def _read_version_1(parameters: Mapping[str, str]) -> Link:
    sample = parameters.get("sample")
    if "graph" in parameters or "step" in parameters:
        graph = _unpacked(parameters["graph"])
        if sample not in samples() or graph_json(samples()[sample].load()) != graph_json(graph):
            sample = None
    else:
        graph = samples()[parameters["sample"]].load()
    check_teachable(graph)
    pair, place = None, dict[str, Any]()
    if "pair" in parameters:
        source, target = map(int, parameters["pair"].split(","))
        pair = source, target
    if "chapter" in parameters:
        place = {"chapter": parameters["chapter"], "step": max(int(parameters.get("step", 1)), 1)}
    elif "at" in parameters:
        place = {"at": parameters["at"]}
    if "every" in parameters:
        place["every"] = parameters["every"] == "1"
    options = {name[2:]: value for name, value in parameters.items() if name.startswith("o.")}
    return Link(graph, sample, options, pair, place)


def _unpacked(packed: str) -> Graph:
    if len(packed) > LONGEST_GRAPH:
        raise LimitError(_OVERSIZED)
    unpacker = zlib.decompressobj()
    text = unpacker.decompress(base64.urlsafe_b64decode(packed + "=="), LARGEST_UNPACKED + 1)
    if len(text) > LARGEST_UNPACKED:
        raise LimitError(_OVERSIZED)
    if not unpacker.eof:
        raise ValueError("the data end early")
    return graph_from_json(text)
