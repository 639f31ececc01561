"""Has pyvis build the nodes, edges and options of each picture in a course."""

import re
from collections.abc import Iterator
from typing import Any

from pyvis.network import Network

from reachlib.lessons.course import Course

_OPTIONS = {
    "autoResize": False,
    "physics": False,
    "layout": {"improvedLayout": False},
    "nodes": {"chosen": False},
    "edges": {"chosen": False, "arrowStrikethrough": False, "smooth": False},
    "interaction": dict.fromkeys(["dragNodes", "dragView", "zoomView", "selectable"], False),
}


def with_networks(course: Course) -> Course:
    """The course, plus everything that each picture ever shows. The player hides and restyles."""
    networks = {key: _network(list(_patches(course, key))) for key in course["layouts"]}
    return course | {"networks": networks}


def _patches(course: Course, key: str) -> Iterator[dict[str, Any]]:
    for frames in course["frames"], *course["queries"].values():
        for frame in frames:
            yield frame["patch"].get("panels", {}).get(key, {})


def _network(patches: list[dict[str, Any]]) -> dict[str, Any]:
    nodes: dict[int, dict[str, Any]] = {}
    edges: dict[str, None] = {}
    for patch in patches:
        edges |= dict.fromkeys(patch.get("edges", {}))
        for key, node in patch.get("nodes", {}).items():
            if node is not None:
                name, _, note, badge = node
                # The longest note and any badge tell the player how much room to leave.
                room = nodes.setdefault(int(key[1:]), {"name": name, "note": "", "badge": False})
                room["note"] = max(room["note"], note, key=len)
                room["badge"] |= bool(badge)
    network = Network(directed=True)
    network.options = _OPTIONS
    for node, room in nodes.items():
        # Names travel apart from ids and labels: pyvis would merge "007" with "7".
        network.add_node(node, label=" ", x=0, y=0, hidden=True, **room)
    for key in sorted(edges, key=lambda key: "/" in key):
        tail, head = map(int, re.findall(r"\d+", key)[:2])
        if tail in nodes and head in nodes:
            network.add_edge(tail, head, id=key, hidden=True)
    return {"nodes": network.nodes, "edges": network.edges, "options": network.options}
