"""Hears from the browser of a graph that the server has forgotten, and of an oversized paste."""

from pathlib import Path
from typing import NamedTuple

import streamlit as st

# Streamlit closes the connection when all widgets together hold more than 25 MB.
PASTE_MEGABYTES = 20

_KEY = "browser_watch"
_SCRIPT = Path(__file__).with_suffix(".js").read_text("utf-8")


class News(NamedTuple):
    lost: str | None  # the title of the graph that this tab had, if the server has none
    overflow: bool  # a paste was just refused


def watch_browser(title: str | None) -> News:
    """`title` is that of the visitor's graph, which the tab remembers."""
    lost = (st.session_state.get(_KEY) or {}).get("lost")
    result = st.components.v2.component("reachlib_watch", js=_SCRIPT)(
        key=_KEY,
        data={"title": title, "lost": lost, "mostPastedBytes": PASTE_MEGABYTES * 10**6},
        on_lost_change=lambda: None,
        on_overflow_change=lambda: None,
    )
    return News(result.get("lost") if title is None else None, bool(result.get("overflow")))
