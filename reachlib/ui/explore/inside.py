"""The tab Look inside: any method's index of the whole graph, and any query on it."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

from reachlib.algorithms.auto.choice import SMALL_NODES
from reachlib.api.relatives import Surroundings
from reachlib.core.graph import Graph
from reachlib.jobs.units import show_bytes
from reachlib.lessons.inside.building import TITLES, Inside, build_inside
from reachlib.lessons.inside.course import query_course
from reachlib.lessons.inside.overview import Icicle
from reachlib.lessons.inside.whole import Whole
from reachlib.lessons.kit.script import Pair
from reachlib.lessons.kit.words import counted
from reachlib.ui.component import show_player
from reachlib.ui.drawing import with_networks
from reachlib.ui.explore.charts import PICK, column_chart, icicle_chart
from reachlib.ui.explore.picker import labels_of, pick_node, suggested_pair
from reachlib.ui.explore.work import BUDGET, a_moment, on_request, outcome_of
from reachlib.ui.payload import fingerprint
from reachlib.ui.session import LoadedGraph
from reachlib.ui.text import plain

QUERY, WHOLE = "One query", "Whole index"
METHOD, VIEW = "inside_method", "inside_view"  # keys of widgets
KEPT_BYTES = 200_000_000  # of indexes other than the one in view
PIECES = 200, 500, 2000, 5000, 20_000
HEIGHT, BANNER = 460, 56


@dataclass
class Bench:
    """What the tab keeps with a graph."""

    builds: dict[str, dict[Any, Any]] = field(default_factory=dict)  # by method, the latest last
    instead: LoadedGraph | None = None  # a piece of the graph, or the graph of a race
    own: Pair | None = None  # the pair that the visitor chose; it stays when the method changes
    opening: Pair | None = None  # what the pickers began with
    turn: int = 0  # a new turn resets the pickers

    def ask(self, members: Pair | None) -> None:
        self.own, self.opening, self.turn = members, members, self.turn + 1

    def build_of(self, method: str) -> dict[Any, Any]:
        """Other methods' unfinished builds stop, and their large indexes are freed."""
        if method != next(reversed(self.builds), None):
            self.ask(self.own)
            build, room = self.builds.pop(method, {}), KEPT_BYTES
            for other in reversed([*self.builds]):
                outcome = outcome_of(self.builds[other], build_inside)
                room -= outcome.result.lens.oracle.nbytes if outcome and outcome.result else 0
                if outcome is None or room < 0:
                    del self.builds[other]
            self.builds[method] = build
        return self.builds[method]


def _new_bench(graph: Graph) -> Bench:
    return Bench()


def bench_of(loaded: LoadedGraph) -> Bench:
    return loaded.remember(_new_bench)


def show_inside(own: LoadedGraph) -> None:
    loaded = bench_of(own).instead or own
    if loaded is not own:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.write(f"In view: {plain(loaded.title)}.")
            back = partial(setattr, bench_of(own), "instead", None)
            st.button(f"Back to {plain(own.title)}", on_click=back, type="tertiary")
    choice, views, *ends = st.columns([5, 5, 8, 8], vertical_alignment="bottom")
    # On a small graph `auto` stores every answer, which leaves little to see.
    st.session_state.setdefault(METHOD, "auto" if own.graph.num_nodes > SMALL_NODES else "rdd")
    st.session_state.setdefault(VIEW, QUERY)
    method = choice.selectbox(
        "Method",
        TITLES,
        format_func=lambda name: f"{name}: {TITLES[name]}",
        key=METHOD,
        persist_state="session",
    )
    view = views.segmented_control(
        "Show", [QUERY, WHOLE], required=True, key=VIEW, persist_state="session"
    )
    build = bench_of(loaded).build_of(method)
    inside = on_request(
        loaded, build_inside, "Build the index", results=build, unasked=True, method=method
    )
    if inside is None:
        _show_waiting(own, build)
    elif view == WHOLE:
        _show_overview(loaded, inside, method)
    else:
        _show_query(loaded, inside, method, ends, HEIGHT if loaded is own else HEIGHT - BANNER)


def _show_waiting(own: LoadedGraph, build: dict[Any, Any]) -> None:
    outcome = outcome_of(build, build_inside)
    if outcome is None or outcome.status == "cancelled":
        memory = show_bytes(BUDGET.memory)
        st.caption(f"A build may take up to {BUDGET.seconds / 60:g} minutes and {memory}.")
        return
    st.write("The method can still run on a piece: a node with its nearest relatives.")
    around, most, go = st.columns([3, 2, 2], vertical_alignment="bottom")
    with around, a_moment():
        node = pick_node(own, "Around the node", own.remember(suggested_pair)[0])
    size = most.select_slider(
        "At most this many nodes", PIECES, PIECES[2], format_func="{:,}".format
    )
    if node is not None and go.button("Run it on this piece", type="primary"):
        with a_moment():
            piece = own.remember(Surroundings).nearest(node, size)
        title = (
            f"a piece around {labels_of(own, [node])[0]}, with {counted(piece.num_nodes, 'node')}"
        )
        bench_of(own).instead = LoadedGraph(piece, title)
        st.rerun()


def _members(loaded: LoadedGraph, pair: Pair) -> Pair:
    source, target = loaded.remember(Whole).first_member[list(pair)].tolist()
    return source, target


def _ask(loaded: LoadedGraph, pair: Pair) -> None:
    bench_of(loaded).ask(_members(loaded, pair))
    st.session_state[VIEW] = QUERY


def _show_query(
    loaded: LoadedGraph, inside: Inside, method: str, ends: list[Any], height: int
) -> None:
    bench, whole = bench_of(loaded), loaded.remember(Whole)
    opening = bench.opening or _members(loaded, inside.suggested[0])
    picked = []
    for place, label, member in zip(ends, ("From u", "To v"), opening, strict=True):
        with place:
            picked.append(pick_node(loaded, label, member, f"inside {bench.turn}"))
    source, target = picked
    if source is None or target is None:
        return
    if (source, target) != opening or bench.own is not None:
        bench.own = source, target
    course = with_networks(query_course(whole, inside.lens, (source, target)))
    data = {
        "mode": "query",
        "id": fingerprint(loaded.key, method, source, target),
        "course": course,
        "place": {},
        "height": height,
    }
    show_player(data, "inside")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Try:", width="content")
        for number, pair in enumerate(inside.suggested):
            label = " ⇒ ".join(plain(whole.labels[node]) for node in pair)
            st.button(label, f"inside pair {number}", on_click=_ask, args=(loaded, pair))
    if whole.count < loaded.graph.num_nodes:
        st.caption("A name such as a+2 stands for a and two more nodes on cycles with it.")


def _show_overview(loaded: LoadedGraph, inside: Inside, method: str) -> None:
    overview, oracle = inside.overview, inside.lens.oracle
    chosen = oracle.notes if method != "rdd" else []  # whose overview says as much
    st.write(plain(" ".join([*chosen, overview.meaning])))
    pictures, names = st.columns([5, 3]) if overview.things else (st.container(), None)
    weights = [3 if isinstance(chart, Icicle) else 2 for chart in overview.charts]
    for place, chart in zip(pictures.columns(weights), overview.charts, strict=True):
        with place:
            if isinstance(chart, Icicle):
                _show_icicle(loaded, chart, f"{loaded.key} {method} {bench_of(loaded).turn}")
            else:
                st.altair_chart(column_chart(chart, HEIGHT - 90), alt=chart.title)
    if names is None:
        return
    names.markdown(f"**{overview.heading}.** Click one for a query that uses it.")
    with names.container(height=HEIGHT - 130, gap="xxsmall", key="inside_things"):
        for number, thing in enumerate(overview.things):
            st.button(
                f"**{plain(thing.name)}**: {plain(thing.about)}",
                f"inside thing {number}",
                on_click=_ask,
                args=(loaded, thing.pair),
                type="tertiary",
            )


def _show_icicle(loaded: LoadedGraph, icicle: Icicle, key: str) -> None:
    def follow_click() -> None:
        for point in st.session_state[key]["selection"][PICK]:
            if pair := icicle.blocks[int(point["block"])].pair:
                _ask(loaded, pair)

    chart = icicle_chart(icicle, loaded.remember(Whole).labels, HEIGHT - 140)
    st.altair_chart(chart, key=key, on_select=follow_click, alt=icicle.title)
    st.caption(
        "Each bar is a subtree, as wide as it has nodes, under its ancestors. Click one to ask "
        "about it. Grey bars are runs of small subtrees."
    )
