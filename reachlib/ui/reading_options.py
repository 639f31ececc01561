"""Controls that override what the reader would guess about a file."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from reachlib.core.errors import OptionError
from reachlib.formats import FORMATS
from reachlib.formats.options import typed_columns, typed_where
from reachlib.ui.text import plain

SEPARATORS = {"Comma": ",", "Tab": "\t", "Semicolon": ";", "Bar": "|", "Blanks": " "}
HEADERS = {"Is a header": True, "Is data": False}
DIRECTIONS = {"As written": "forward", "Reversed": "reverse", "Both ways": "both"}
NAMES = {"Labels": "label", "Ids": "id"}
ENCODINGS = ["utf-8", "utf-16", "cp1252", "cp1251", "shift_jis", "gb18030"]


def reading_options(key: str, *, is_file: bool = True, is_graph: bool = True) -> dict[str, Any]:
    """The keyword arguments for `read_graph`, or `read_pairs`, that the visitor has set."""

    def choose(label: str, choices: Any, **more: Any) -> Any:
        chosen = st.selectbox(
            label,
            choices,
            index=None,
            placeholder="Guess",
            key=f"{key} {label}",
            persist_state="session",
            width=130,
            **more,
        )
        return choices.get(chosen, chosen) if isinstance(choices, dict) else chosen

    def column(label: str) -> str:
        about = "Its name in the header, or its position, counted from 1"
        settings: dict[str, Any] = {"placeholder": "Guess", "persist_state": "session"}
        return st.text_input(label, key=f"{key} {label}", help=about, width=130, **settings).strip()

    options = {}
    with st.container(horizontal=True):
        if is_graph:
            options["format"] = choose("Format", list(FORMATS))
        options["separator"] = choose("Separator", SEPARATORS, accept_new_options=True)
        options["header"] = choose("First row", HEADERS)
        if is_file:
            options["encoding"] = choose("Encoding", ENCODINGS, accept_new_options=True)
    with st.container(horizontal=True):
        ends = [column("From column"), column("To column")]
        if is_graph:
            options["direction"] = choose("Edges run", DIRECTIONS)
    conditions = ""
    if is_graph:
        with st.container(horizontal=True):
            conditions = st.text_input(
                "Only where",
                placeholder="active=1",
                help="Keeps the rows or edges with this value. Put a semicolon between conditions.",
                key=f"{key} where",
                persist_state="session",
                width=276,
            ).strip("; ")
            options["names"] = choose("Name nodes by", NAMES)
    try:
        options["columns"] = typed_columns(ends) if all(ends) else None
        options["where"] = typed_where(conditions.split(";")) if conditions else None
    except OptionError as error:
        st.error(plain(error))
    if any(ends) and not all(ends):
        st.caption("Give both columns; until then they are guessed.")
    return {name: value for name, value in options.items() if value is not None}


def offer_columns(key: str, choices: Sequence[tuple[str | int, str | int]]) -> None:
    """A button for each pair of columns, which fills in the controls of that `key`."""
    with st.container(horizontal=True):
        for pair in choices:
            tail, head = (str(column + 1) if isinstance(column, int) else column for column in pair)
            words = [f"column {text}" if text.isdecimal() else plain(text) for text in (tail, head)]
            settings = {f"{key} From column": tail, f"{key} To column": head}
            st.button(
                f"Read {words[0]} → {words[1]}", on_click=st.session_state.update, args=[settings]
            )
