"""Download buttons. Each file is made only when its button is pressed."""

import codecs
import io
import re
from collections.abc import Callable, Iterable, Sequence
from typing import IO, Any

import streamlit as st

from reachlib.formats import write_table
from reachlib.ui.session import LoadedGraph


def for_excel(table: bytes) -> bytes:
    """Without a byte order mark, Excel on Windows takes UTF-8 for the local code page."""
    if table.isascii() or table.startswith(codecs.BOM_UTF8):
        return table
    try:
        return table.decode().encode("utf-8-sig")
    except UnicodeDecodeError:  # a visitor's own table, given back in its own encoding
        return table


def offer_file(
    loaded: LoadedGraph, what: str, write: Callable[[IO[bytes]], object], ending: str = "csv"
) -> None:
    """A button for the file that `write` fills, named after the graph and `what` it holds."""

    def contents() -> bytes:
        file = io.BytesIO()
        write(file)
        return for_excel(file.getvalue()) if ending in ("csv", "tsv") else file.getvalue()

    stem = "-".join(re.findall(r"\w+", loaded.title.partition(".")[0]))[:60] or "graph"
    st.download_button(
        f"Download the {what} (.{ending})",
        contents,
        file_name=f"{stem}-{what}.{ending}",
        mime="text/csv" if ending == "csv" else "application/octet-stream",
        on_click="ignore",
        icon=":material/download:",
    )


def offer_table(
    loaded: LoadedGraph,
    what: str,
    header: Sequence[str],
    rows: Callable[[], Iterable[Iterable[Any]]],
) -> None:
    offer_file(loaded, what, lambda file: write_table(file, header, rows()))
