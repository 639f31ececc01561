"""Freeing what nobody can use any more: replaced uploads, and all that a departed visitor held.

Streamlit drops an upload only when the browser asks, and notices that a visitor's time is up only
when another one comes or goes. Its collection of garbage after every rerun is turned off, since
that takes several times as long as a lesson. None at all would let a departed visitor's graph
linger, because Python counts objects and not their bytes.
"""

import gc
import threading
import time
from contextlib import suppress
from typing import Any

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile

INTERVAL_SECONDS = 15

_UPLOADS = "uploads_in_widgets"
_started = threading.Lock()  # taken for good by whoever starts the sweeper
_litter = threading.Event()  # set when there may be something to collect


def tidy_up() -> None:
    """The last call of every rerun."""
    _litter.set()
    if runtime.exists():
        _drop_stale_uploads()
        if _started.acquire(blocking=False):
            threading.Thread(target=_sweep, args=[runtime.get_instance()], daemon=True).start()


def _drop_stale_uploads() -> None:
    """Let go of each file whose uploader has left the page. A page that needs it has its own."""
    context: Any = get_script_run_ctx()
    if context is None:
        return
    # Not through st.session_state, which raises once the run has been told to stop.
    state, current = context.session_state._state, set()
    with context.session_state._lock:
        for key in list(state):  # widgets without a key too
            with suppress(KeyError):
                if isinstance(value := state[key], UploadedFile):
                    current.add(value.file_id)
        before = state[_UPLOADS] if _UPLOADS in state else set()  # noqa: SIM401 (it has no get)
        state[_UPLOADS] = current
    # A file that no widget has ever held may be on its way to one, unless a later one has arrived.
    held = list(context.uploaded_file_mgr.file_storage.get(context.session_id, ()))
    latest = max((place for place, file_id in enumerate(held) if file_id in current), default=0)
    for file_id in before.union(held[:latest]) - current:
        context.uploaded_file_mgr.remove_file(context.session_id, file_id)


def _sweep(server: Any) -> None:
    sessions = server._session_mgr
    known: dict[str, Any] = {}

    def expire() -> None:
        sessions._session_storage._cache.expire()
        present = {info.session.id: info.session for info in sessions.list_sessions()}
        for visitor in known.keys() - present.keys():
            departed = known.pop(visitor)
            departed.shutdown()  # frees its uploads and downloads
            departed.session_state.clear()
            _litter.set()
        known.update(present)

    pause = min(INTERVAL_SECONDS, st.get_option("server.disconnectedSessionTTL") / 4 + 0.1)
    with suppress(RuntimeError):  # the server has stopped
        while True:
            server._get_async_objs().eventloop.call_soon_threadsafe(expire)
            time.sleep(pause)
            if _litter.is_set():
                _litter.clear()
                gc.collect()
