"""Following a link `your_graph?inside=METHOD&raced=N`, as from a row of the race."""

import streamlit as st

from reachlib.lessons.inside.building import TITLES
from reachlib.race.plan import GivenGraph
from reachlib.ui.explore.inside import METHOD, bench_of
from reachlib.ui.explore.tabs import INSIDE, TAB
from reachlib.ui.explore.work import a_moment
from reachlib.ui.race.live import latest_plan
from reachlib.ui.session import LoadedGraph, loaded_graph, set_loaded_graph
from reachlib.ui.text import plain


def bring_raced_graph() -> None:
    """Before the loader is shown, which folds away if there is a graph."""
    if "raced" in st.query_params:
        _bring(st.query_params.pop("raced"))


def open_linked_method() -> None:
    """Once there is a graph. Until then the link waits in the address."""
    method = st.query_params.pop("inside", None)
    if method in TITLES:
        st.session_state[METHOD], st.session_state[TAB] = method, INSIDE
    elif method is not None:
        st.warning(plain(f"There is no method {method!r} to look inside."))


def _bring(number: str) -> None:
    """It takes the place of the visitor's own graph only in this tab."""
    plan, own = latest_plan(), loaded_graph()
    graphs = {} if plan is None else {str(at): graph for at, graph in enumerate(plan.graphs)}
    if plan is None or (raced := graphs.get(number)) is None:
        return
    with a_moment():
        graph = raced.graph if isinstance(raced, GivenGraph) else raced.generate(plan.seed)
    if own is None:
        set_loaded_graph(graph, raced.title)
    else:
        bench_of(own).instead = None if graph is own.graph else LoadedGraph(graph, raced.title)
