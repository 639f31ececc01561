"""Has pyvis build the nodes, edges and options of each picture in a course."""

import re
from collections.abc import Iterator
from typing import Any

from pyvis.network import Network

from reachlib.lessons.kit.course import Course, asides
from reachlib.lessons.kit.patches import patched

_OPTIONS = {
    "autoResize": False,
    "physics": False,
    "layout": {"improvedLayout": False},
    "nodes": {"chosen": False},
    "edges": {"chosen": False, "arrowStrikethrough": False, "smooth": False},
    "interaction": dict.fromkeys(["dragNodes", "dragView", "zoomView", "selectable"], False),
}


def with_networks(course: Course) -> Course:
    """The course, plus everything that each picture ever shows; the player hides and restyles.

    Each layout learns which edges, notes and badges it will hold, so that the player can leave
    room for them all and nothing moves from step to step.
    """
    layouts, networks = {}, {}
    for key, plain in course["layouts"].items():
        layouts[key] = [layout | {"nodes": {}, "edges": {}} for layout in plain]
        for state in _states(course, key):
            _make_room(layouts[key][state["layout"]], state)
        for layout in layouts[key]:
            layout["edges"] = {edge: sorted(absent) for edge, absent in layout["edges"].items()}
        networks[key] = _network(layouts[key])
    return course | {"layouts": layouts, "networks": networks}


def _states(course: Course, key: str) -> Iterator[dict[str, Any]]:
    for frames in course["frames"], *course["queries"].values():
        state: dict[str, Any] = {}
        for frame in frames:
            before = state
            for part in *asides(frame), frame:
                patch = part["patch"].get("panels", {}).get(key)
                state = patched(before, patch) if patch else before
                if patch and patch.keys() & {"layout", "nodes", "edges"}:
                    yield state


def _make_room(layout: dict[str, Any], state: dict[str, Any]) -> None:
    hidden = {key for key, node in state["nodes"].items() if node[1] == "hidden"}
    for edge in state["edges"]:  # it need not bend round nodes that never show together with it
        layout["edges"][edge] = layout["edges"].get(edge, hidden) & hidden
    for key, (name, role, note, badge) in state["nodes"].items():
        if role != "hidden":
            room = layout["nodes"].setdefault(key, {"name": name, "note": "", "badge": ""})
            room["note"] = max(room["note"], note, key=len)
            room["badge"] = max(room["badge"], badge, key=len)


def _network(layouts: list[dict[str, Any]]) -> dict[str, Any]:
    nodes = {int(key[1:]): room for layout in layouts for key, room in layout["nodes"].items()}
    network = Network(directed=True)
    network.options = _OPTIONS
    for node, room in nodes.items():
        # Names travel apart from ids and labels: pyvis would merge "007" with "7".
        network.add_node(node, label=" ", name=room["name"], x=0, y=0, hidden=True)
    for key in dict.fromkeys(edge for layout in layouts for edge in layout["edges"]):
        tail, head = map(int, re.findall(r"\d+", key)[:2])
        if tail in nodes and head in nodes:
            network.add_edge(tail, head, id=key, hidden=True)
    return {"nodes": network.nodes, "edges": network.edges, "options": network.options}
