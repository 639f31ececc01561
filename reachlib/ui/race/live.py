"""Starting, watching and cancelling the visitor's race. It runs on while they read other pages."""

import time
from collections.abc import Callable

import streamlit as st
from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from reachlib.core.errors import ReachlibError
from reachlib.lessons.kit.words import counted
from reachlib.race.background import BackgroundRace
from reachlib.race.plan import Plan
from reachlib.ui.race.report import show_report, show_rows
from reachlib.ui.race.setup import ask_for_plan
from reachlib.ui.text import plain

REFRESH_SECONDS = 0.5
ABSENCE_SECONDS = 30  # a visitor who is gone this long has left, and not just lost the connection

_RACE, _SETUP_IS_OPEN = "race", "race_setup_is_open"


def show_race() -> None:
    race: BackgroundRace | None = st.session_state.get(_RACE)
    is_running = race is not None and not race.is_finished
    st.session_state.setdefault(_SETUP_IS_OPEN, race is None)
    plan, hint = None, "Upload, paste or pick a graph first, or choose a generated one."
    with st.expander("Set up the race", key=_SETUP_IS_OPEN, on_change="rerun"):
        try:
            plan = ask_for_plan()
        except ReachlibError as error:
            hint = str(error)
    if race is not None and is_running:
        _watch(race)
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        # Not a callback: the click may also end an edit, which only this run's plan has seen.
        clicked = st.button("Start the race", type="primary", disabled=plan is None)
        if plan is None:
            st.markdown(plain(hint))
    if clicked and plan is not None:
        _start(plan)
    if race is not None:
        show_report(race)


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
