"""Choosing one node by name, out of ten or out of millions."""

from collections.abc import Iterable

import numpy as np
import streamlit as st

from reachlib.api.name_search import NameSearch
from reachlib.api.relatives import Surroundings
from reachlib.core.graph import Graph, adjacency_of, names_of
from reachlib.lessons.kit.words import printable
from reachlib.ui.session import LoadedGraph
from reachlib.ui.text import plain

MOST_LISTED = 1000  # up to this many names go to the browser, which then does the searching
MOST_MATCHES = 50


def suggested_pair(graph: Graph) -> tuple[int, int]:
    """A first question with an answer worth seeing: the busiest node, and the farthest from it."""
    source = int(np.diff(adjacency_of(graph).start).argmax())
    reached = Surroundings(graph).descendants(source).nodes
    return source, int(reached[-1]) if len(reached) else source


def pick_node(loaded: LoadedGraph, label: str, suggestion: int, key: str = "") -> int | None:
    """The id of the chosen node, at first `suggestion`; None while a search matches nothing."""
    key = f"{loaded.key} {label}{key}"
    if loaded.graph.num_nodes <= MOST_LISTED:
        return _select(loaded, label, list(range(loaded.graph.num_nodes)), suggestion, key)

    search, matches = st.columns(2)
    text = search.text_input(
        label,
        type="search",
        placeholder="Part of a name",
        live="300ms",
        key=f"{key} search",
        persist_state="session",
    )
    best, total = loaded.remember(NameSearch).find(text, MOST_MATCHES)
    if not best:
        st.warning(f"No name contains {plain(repr(text))}.")
        return None
    if not text:
        best = list(dict.fromkeys([suggestion, *best]))[:MOST_MATCHES]
    shown = f"{len(best)} of {total:,}" if total > len(best) else total
    with matches:
        return _select(loaded, f"Matches ({shown})", best, best[0], f"{key} matches {text}")


def _select(loaded: LoadedGraph, label: str, nodes: list[int], first: int, key: str) -> int:
    name = dict(zip(nodes, labels_of(loaded, nodes), strict=True))
    return st.selectbox(
        label, nodes, nodes.index(first), name.__getitem__, key=key, persist_state="session"
    )


def labels_of(loaded: LoadedGraph, nodes: Iterable[int]) -> list[str]:
    """Names as text that can be seen."""
    return [printable(name) for name in names_of(loaded.graph).names_of(list(nodes))]


def bold(loaded: LoadedGraph, node: int) -> str:
    """A node's name for a sentence in Markdown."""
    return f"**{plain(labels_of(loaded, [node])[0])}**"
