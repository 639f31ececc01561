"""The tab Use in the lessons."""

from typing import Any

import streamlit as st

from reachlib.api.relatives import Surroundings
from reachlib.core.graph import Graph, names_of
from reachlib.lessons.catalog import LESSONS
from reachlib.lessons.kit.lesson import MOST_NODES
from reachlib.lessons.kit.picture import NodeRole
from reachlib.lessons.kit.words import counted
from reachlib.ui.component import show_graph
from reachlib.ui.explore.picker import pick_node, suggested_pair
from reachlib.ui.explore.work import a_moment
from reachlib.ui.lesson.page import use_in_lessons
from reachlib.ui.session import LoadedGraph
from reachlib.ui.shell import page_path

USUAL_SIZE = 14  # about that of the papers' figures, which a projector shows well


def show_piece(loaded: LoadedGraph) -> None:
    choice, picture = st.columns([2, 3], gap="large")
    graph, title = loaded.graph, loaded.title
    marked: dict[Any, NodeRole] = {}
    with choice:
        if _wants_a_piece(loaded):
            with a_moment():
                node = pick_node(loaded, "Around the node", loaded.remember(suggested_pair)[0])
                size = st.slider("At most this many nodes", 2, MOST_NODES, USUAL_SIZE)
                if node is None:
                    return
                graph = loaded.remember(Surroundings).piece(node, size)
            (name,) = names_of(loaded.graph).names_of([node])
            title, marked = f"Around {name} in {title}", {name: "active"}
            st.caption(
                f"The piece has {counted(graph.num_nodes, 'node')} and "
                f"{counted(graph.num_edges, 'edge')}. It favours nodes that keep it sparse and "
                "free of cycles, and paths through nodes outside it are lost."
            )
        _offer_lessons(graph, title)
    with picture:
        show_graph(graph, "piece", nodes=marked, legend={"node:active": "the chosen node"})


def _wants_a_piece(loaded: LoadedGraph) -> bool:
    if loaded.graph.num_nodes > MOST_NODES:
        st.write(f"A lesson draws up to {MOST_NODES} nodes, so cut out a piece of this graph.")
        return True
    st.write("This graph is small enough to step through in every lesson.")
    return loaded.graph.num_nodes > USUAL_SIZE and st.toggle("Use only a piece of it")


def _offer_lessons(graph: Graph, title: str) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        slug = st.selectbox("Begin with", LESSONS, format_func=lambda slug: LESSONS[slug][0])
        if st.button("Use in the lessons", type="primary"):
            use_in_lessons(graph, title)
            st.switch_page(page_path(slug))
