"""The graph that a visitor has loaded. It follows them from page to page.

It lives in Streamlit's session state and in no shared cache, so nobody else can see it, and it
is freed, with all that was worked out from it, when it is replaced or the visitor has been gone
for `server.disconnectedSessionTTL` seconds.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar
from uuid import uuid4

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from reachlib.core.graph import Graph
from reachlib.formats.reading import Document

Result = TypeVar("Result")

ABSENCE_SECONDS = 60  # after which a visitor's work makes room for that of others

_KEY = "loaded_graph"


class Original(NamedTuple):
    """The file that a graph came from, for giving it back with fewer edges."""

    formats: list[str]  # as `Document.kept_formats`
    is_turned: bool  # the visitor has set a direction, which the file's own text lacks
    read_again: Callable[[], Document]  # which costs less than holding on to what was parsed


@dataclass(frozen=True)
class LoadedGraph:
    graph: Graph
    title: str  # may be the visitor's own text, so escape it
    key: str = field(default_factory=lambda: uuid4().hex)  # for widgets that belong to this graph
    original: Original | None = None
    results: dict[Any, Any] = field(default_factory=dict, repr=False)

    def remember(self, work_out: Callable[[Graph], Result]) -> Result:
        """What `work_out` makes of the graph, calling it only the first time."""
        if work_out not in self.results:
            self.results[work_out] = work_out(self.graph)
        return self.results[work_out]


class Absence:
    """Tells any thread whether the visitor who made it has been out of touch for too long."""

    def __init__(self) -> None:
        context = get_script_run_ctx(suppress_warning=True)
        self._visitor = context.session_id if context and runtime.exists() else None
        self._last_seen = time.monotonic()

    def is_long(self) -> bool:
        if self._visitor is None or runtime.get_instance().is_active_session(self._visitor):
            self._last_seen = time.monotonic()
        return time.monotonic() - self._last_seen > ABSENCE_SECONDS


def loaded_graph() -> LoadedGraph | None:
    """This visitor's graph, if they have loaded one."""
    return st.session_state.get(_KEY)


def set_loaded_graph(graph: Graph, title: str, original: Original | None = None) -> LoadedGraph:
    """Make `graph` this visitor's graph, on every page."""
    if (previous := loaded_graph()) is not None:
        previous.results.clear()  # stops its background work, whoever may still hold the graph
    st.session_state[_KEY] = LoadedGraph(graph, title, original=original)
    return st.session_state[_KEY]
