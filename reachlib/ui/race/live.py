"""Starting, watching and cancelling the visitor's race. It runs on while they read other pages."""

import time
from collections.abc import Callable

import streamlit as st
from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from reachlib.core.errors import ReachlibError
from reachlib.lessons.kit.words import counted
from reachlib.race.background import BackgroundRace
from reachlib.race.plan import GivenGraph, Plan
from reachlib.ui.papers.experiment import Experiment
from reachlib.ui.race.claims import describe
from reachlib.ui.race.links import keep_links_in_session
from reachlib.ui.race.report import show_report, show_rows
from reachlib.ui.race.setup import ask_for_plan, preset
from reachlib.ui.session import loaded_graph
from reachlib.ui.text import plain

REFRESH_SECONDS = 0.5
ABSENCE_SECONDS = 30  # a visitor who is gone this long has left, and not just lost the connection

_RACE, _SETUP_IS_OPEN = "race", "race_setup_is_open"
_EXPERIMENT = "race_experiment"  # the one that the controls are set up for
_TESTED = "race_tested"  # the one that the latest race runs


def set_up_experiment(experiment: Experiment | None) -> None:
    """Have the controls start afresh: from a paper's comparison, or as usual."""
    st.session_state[_EXPERIMENT], st.session_state[_SETUP_IS_OPEN] = experiment, True
    loaded = loaded_graph()
    given = None if loaded is None else GivenGraph(loaded.graph, loaded.title)
    preset(None if experiment is None else experiment.plan(given))


def latest_plan() -> Plan | None:
    race: BackgroundRace | None = st.session_state.get(_RACE)
    return None if race is None else race.results.plan


def show_race() -> None:
    race: BackgroundRace | None = st.session_state.get(_RACE)
    is_running = race is not None and not race.is_finished
    st.session_state.setdefault(_SETUP_IS_OPEN, race is None)
    plan, hint = None, "Upload, paste or pick a graph first, or choose a generated one."
    experiment: Experiment | None = st.session_state.get(_EXPERIMENT)
    title = "Set up the race" + (f": the experiment of {experiment.paper}" if experiment else "")
    above = st.container() if experiment else None  # it is ready to start, so keep that in view
    with st.expander(title, key=_SETUP_IS_OPEN, on_change="rerun"):
        if experiment is not None:
            st.markdown(describe(experiment))
        try:
            plan = ask_for_plan()
        except ReachlibError as error:
            hint = str(error)
        keep_links_in_session()
    if race is not None and is_running:
        _watch(race)
        return
    with (above or st).container(horizontal=True, vertical_alignment="center"):
        # Not a callback: the click may also end an edit, which only this run's plan has seen.
        clicked = st.button("Start the race", type="primary", disabled=plan is None)
        if experiment is not None:
            st.button("Leave the experiment", on_click=set_up_experiment, args=[None])
        if plan is None:
            st.markdown(plain(hint))
        elif experiment is not None and not experiment.is_run_by(plan):
            needs = f"{experiment.method}, one of its rivals and its workload, on one graph"
            st.markdown(plain(f"This will not test the paper's claims, which takes {needs}."))
            experiment = None
    if clicked and plan is not None:
        st.session_state[_TESTED] = experiment
        _start(plan)
    if race is not None:
        show_report(race, st.session_state.get(_TESTED))


def _start(plan: Plan) -> None:
    st.session_state[_RACE] = BackgroundRace(plan, _visitor_is_here())
    del st.session_state[_SETUP_IS_OPEN]  # it closes, so that the rows appear in view
    st.rerun()


def _visitor_is_here() -> Callable[[], bool]:
    context = get_script_run_ctx()
    if context is None or not Runtime.exists():
        return lambda: True
    runtime, session, last_seen = Runtime.instance(), context.session_id, time.monotonic()

    def is_here() -> bool:
        nonlocal last_seen
        if runtime.is_active_session(session):
            last_seen = time.monotonic()
        return time.monotonic() - last_seen < ABSENCE_SECONDS

    return is_here


@st.fragment(run_every=REFRESH_SECONDS)
def _watch(race: BackgroundRace) -> None:
    if race.is_finished:
        st.rerun()
    results = race.results
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Cancel", on_click=race.cancel)
        st.progress(len(results.rows) / results.expected_rows, plain(_status(race)))
    show_rows(results)


def _status(race: BackgroundRace) -> str:
    if race.is_cancelled:
        return "Stopping…"
    if ahead := race.ahead:
        return f"Waiting for {counted(ahead, 'race')} of other visitors, to keep the timings fair."
    done = f"{len(race.results.rows)} of {race.results.expected_rows} done"
    return f"{done}. {race.progress or 'Starting'}…"
