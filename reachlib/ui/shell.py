"""The menu and the frame that every page shares."""

from contextvars import ContextVar
from pathlib import Path

import streamlit as st

from reachlib.api.samples import APP_FOLDER
from reachlib.jobs.ahead import compile_in_background
from reachlib.lessons.catalog import LESSONS
from reachlib.ui.garbage import tidy_up

# section -> slug -> title. A slug is a page's address, and so a promise.
MENU = {
    "": {"home": "Reach Lab"},
    "Lessons": {slug: title for slug, (title, _) in LESSONS.items()},
    "Experiment": {"your_graph": "Your graph", "race": "Race"},
    "Reference": {"papers": "The papers, checked", "glossary": "Glossary"},
}

_is_routed = ContextVar("is_routed", default=False)


def page_path(slug: str) -> str:
    """What `st.page_link` and `st.switch_page` take."""
    return str(APP_FOLDER / "pages" / f"{slug}.py")


def run_app() -> None:
    """Draw the menu and run the page that was asked for."""
    compile_in_background()
    sections = {
        section: [
            st.Page(page_path(slug), title=title, default=slug == "home")
            for slug, title in pages.items()
        ]
        for section, pages in MENU.items()
    }
    page = st.navigation(sections, position="top")
    title = " · ".join(dict.fromkeys([page.title, "Reach Lab"]))
    st.set_page_config(
        page_title=title, page_icon=str(APP_FOLDER / ".streamlit" / "icon.svg"), layout="wide"
    )
    st.html(Path(__file__).with_name("shell.css"))
    token = _is_routed.set(True)
    try:
        page.run()
    finally:
        _is_routed.reset(token)
        tidy_up()


def open_page() -> None:
    """The first call of every page.

    When a server's very first request is for a page, Streamlit runs that page without app.py.
    This sends it through the menu all the same.
    """
    if not _is_routed.get():
        run_app()
        st.stop()
