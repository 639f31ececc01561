"""The player as a Streamlit component."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any

import streamlit as st
from streamlit.components.v2 import component

from reachlib.core.graph import Graph, names_of
from reachlib.lessons.kit.picture import EdgeRole, NodeRole, Picture
from reachlib.ui.assets import player_script, player_style
from reachlib.ui.payload import fingerprint, picture_of, still

Action = dict[str, Any]

_ANNOUNCE = '\nexport default () => { dispatchEvent(new Event("reachlab")); };'
_MOUNT = """export default ({ parentElement, data, setTriggerValue }) => {
  const send = (action) => setTriggerValue("action", action);
  const mount = () => ReachLab.mount(parentElement, data, send);
  if (globalThis.ReachLab) mount();
  else addEventListener("reachlab", mount, { once: true });
};"""


def show_player(
    data: Mapping[str, Any], key: str, on_action: Callable[[Action], None] = lambda action: None
) -> None:
    """Mount the player. Stepping stays in the browser; `on_action` hears what needs Python."""
    # The script travels apart from the data, in a message that never changes, so that Streamlit
    # sends it to each browser only once.
    with st.container(key=f"player_engine_{key}"):
        component("reachlab_engine", js=player_script() + _ANNOUNCE)(key=f"{key}_engine")
    player = component("reachlab_player", js=_MOUNT, css=player_style())
    player(data=data, key=key, on_action_change=lambda: on_action(st.session_state[key]["action"]))


def show_graph(
    graph: Graph,
    key: str,
    *,
    title: str = "",
    nodes: Mapping[Hashable, NodeRole] | None = None,
    edges: Mapping[tuple[Hashable, Hashable], EdgeRole] | None = None,
    legend: Mapping[str, str] | None = None,
    height: int = 420,
) -> None:
    """Draw a graph of up to about 150 nodes, giving roles to some nodes and edges, by name."""
    picture, id_of = picture_of(graph, title, legend), names_of(graph).id_of
    for name, role in (nodes or {}).items():
        picture.node(id_of(name), role)
    for (tail, head), edge_role in (edges or {}).items():
        picture.edge(id_of(tail), id_of(head), edge_role)
    show_picture(picture, key, height)


def show_picture(picture: Picture, key: str, height: int) -> None:
    course = still(picture)
    data = {"mode": "picture", "id": fingerprint(course), "course": course, "height": height}
    show_player(data, key)
