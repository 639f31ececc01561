"""Where a visitor brings a graph: upload, paste or sample, with a preview of how it was read."""

import io
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any
from uuid import uuid4

import numpy as np
import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from reachlib.api.samples import samples
from reachlib.core.errors import ReachlibError
from reachlib.core.graph import adjacency_of, names_of
from reachlib.formats import MAX_UPLOAD_BYTES
from reachlib.formats.options import Options
from reachlib.formats.reading import Document, read_document, text_document
from reachlib.formats.table.columns import ColumnsInDoubt
from reachlib.lessons.kit.words import counted, printable
from reachlib.ui.reading_options import offer_columns, reading_options
from reachlib.ui.session import LoadedGraph, Original, loaded_graph, set_loaded_graph
from reachlib.ui.text import plain
from reachlib.ui.watch import PASTE_MEGABYTES, watch_browser

PREVIEW_EDGES = 5
FIRST_SAMPLES = "python-definitions", "python-imports"
UPLOAD_MEGABYTES = MAX_UPLOAD_BYTES // 2**20

_OFFER = "offered_source"
_UPLOADER = "uploader_key"  # a new key empties the uploader


@dataclass
class Offer:
    """The visitor's latest file or text. It is kept so that it can be read again another way."""

    title: str
    content: Any  # an uploaded file, pasted text, or a sample's path
    key: str = field(default_factory=lambda: uuid4().hex)
    tried: dict[str, Any] | None = None  # the options of the latest attempt to read it
    problem: str | None = None  # why that attempt failed
    choices: Sequence[tuple[str | int, str | int]] = ()  # columns that would settle that problem

    def read(self, options: dict[str, Any]) -> Document:
        if isinstance(self.content, str):
            return text_document(self.content, Options(**options))
        if isinstance(self.content, Path):
            return read_document(self.content, Options(**options))
        file = io.BytesIO(self.content.getvalue())  # the same bytes, with a position of its own
        file.name = self.content.name
        return read_document(file, Options(**options))


def choose_graph(heading: Any = None) -> LoadedGraph | None:
    """Show the controls, and return the visitor's graph. Bad input leaves the graph as it was.

    Given a `heading`, a container in which to name the graph, the controls fold away once there is
    one. Notes and errors stay in view.
    """
    was_needed = _needs_controls()
    frame = st.container(key=None if heading is None else "loader_fold")
    if heading is not None:
        frame = frame.expander(_fold_label(), was_needed)
    choice, outcome = frame.columns(2, gap="large")
    with choice:
        _ask_for_source()
        offer = st.session_state.get(_OFFER)
        options = {} if offer is None else _ask_for_options(offer)
    with outcome if heading is None else st.container(gap="xxsmall"):
        if offer is not None and options != offer.tried:
            _load(offer, options)
            if heading is not None and _needs_controls() and not was_needed:
                st.rerun()
        loaded = loaded_graph()
        alerts = st.container()
        if offer is not None and offer.problem is not None:
            kept = f" Your graph is still {loaded.title}." if loaded else ""
            st.error(plain(f"{offer.title} was not loaded. {offer.problem}{kept}"))
            offer_columns(offer.key, offer.choices)
        if loaded is not None:
            _show_summary(loaded, st if heading is None else heading)
    with outcome:
        if loaded is not None:
            _show_first_edges(loaded)
        elif offer is None:
            st.write("No graph is loaded yet. With no file at hand, start from a sample:")
            for name in FIRST_SAMPLES:
                st.button(samples()[name].title, on_click=_offer_sample, args=[name])
    _pass_on_news(loaded, offer, choice, alerts)
    return loaded


def _needs_controls() -> bool:
    offer = st.session_state.get(_OFFER)
    return loaded_graph() is None if offer is None else offer.problem is not None


def _fold_label() -> str:
    """A new label folds the controls again, so each source has its own."""
    source = st.session_state.get(_OFFER) or loaded_graph()
    if source is None:
        return "Load a graph"
    return f"Load another graph, or check the reading of {plain(source.title)}"


def _pass_on_news(loaded: LoadedGraph | None, offer: Offer | None, place: Any, alerts: Any) -> None:
    with place:
        news = watch_browser(loaded.title if loaded else None)
    if news.overflow:
        alerts.error(
            f"That text is larger than the {PASTE_MEGABYTES} MB that can be pasted; "
            "save it as a file and upload that."
        )
    if news.lost and offer is None:
        minutes = st.get_option("server.disconnectedSessionTTL") // 60
        alerts.warning(
            f"Your graph, {plain(news.lost)}, is gone; load it again. The server forgets a graph "
            f"when the page is reloaded, or has been out of touch for {counted(minutes, 'minute')}."
        )


def _ask_for_source() -> None:
    upload, paste, sample = st.tabs(["Upload", "Paste", "Sample"], key="source_kind")
    upload.file_uploader(
        "A table or matrix (CSV, xlsx, Parquet), DOT, GraphML, GEXF, GML, JSON, Mermaid, OBO, "
        "Pajek, Make rules or a tree of dependencies, compressed or not",
        key=_uploader_key(),
        on_change=_offer_upload,
        max_upload_size=UPLOAD_MEGABYTES,
    )
    with paste.form("paste_graph", border=False):
        st.text_area(
            "One edge a line, or the text of a graph file",
            placeholder="shirt -> tie -> jacket\ntrousers -> shoes",
            key="pasted_graph",
            persist_state="session",
        )
        st.form_submit_button("Load this text", on_click=_offer_text)
    chosen = sample.selectbox(
        "Sample graph",
        samples(),
        index=None,
        format_func=lambda name: samples()[name].title,
        key="sample_graph",
        on_change=lambda: _offer_sample(st.session_state.sample_graph),
    )
    if chosen is not None:
        sample.caption(plain(samples()[chosen].about))


def _uploader_key() -> str:
    return st.session_state.get(_UPLOADER, "uploaded_graph")


def _offer_upload() -> None:
    if isinstance(file := st.session_state.get(_uploader_key()), UploadedFile):
        st.session_state[_OFFER] = Offer(file.name, file)
        st.session_state.sample_graph = None  # so that the same sample can be picked again


def _offer_text() -> None:
    _offer_instead_of_a_file(Offer("Pasted text", st.session_state.pasted_graph))
    st.session_state.sample_graph = None


def _offer_sample(name: str | None) -> None:
    if name is not None:
        st.session_state.sample_graph = name
        _offer_instead_of_a_file(Offer(samples()[name].title, samples()[name].path))


def _offer_instead_of_a_file(offer: Offer) -> None:
    if file := st.session_state.pop(_uploader_key(), None):
        st.session_state[_UPLOADER] = f"uploaded_graph after {file.file_id}"
    st.session_state[_OFFER] = offer


def _ask_for_options(offer: Offer) -> dict[str, Any]:
    """Each source has its own controls: one file's overrides would misread the next."""
    with st.expander("Read it another way"):
        return reading_options(offer.key, is_file=not isinstance(offer.content, str))


def _load(offer: Offer, options: dict[str, Any]) -> None:
    with st.spinner(plain(f"Reading {offer.title}…"), show_time=True):
        try:
            document = offer.read(options)
            original = Original(
                document.kept_formats, "direction" in options, partial(offer.read, options)
            )
            set_loaded_graph(document.graph(labels_first=True), offer.title, original)
            offer.problem = None
        except ReachlibError as error:
            offer.problem = str(error)
            offer.choices = error.choices if isinstance(error, ColumnsInDoubt) else ()
        offer.tried = options


def _show_summary(loaded: LoadedGraph, place: Any) -> None:
    graph = loaded.graph
    size = f"{counted(graph.num_nodes, 'node')} and {counted(graph.num_edges, 'edge')}"
    place.markdown(f"**Loaded:** {plain(loaded.title)}, with {size}")
    if graph.notes:
        st.caption("  \n".join(map(plain, graph.notes)))


def _show_first_edges(loaded: LoadedGraph) -> None:
    graph = loaded.graph
    start, head = adjacency_of(graph)
    heads = head[:PREVIEW_EDGES]
    if len(heads):
        tails = np.searchsorted(start, np.arange(len(heads), dtype=np.int32), side="right") - 1
        ends = {"The first edges lead from": tails, "to": heads}
        names = {end: [*map(printable, names_of(graph).names_of(ids))] for end, ids in ends.items()}
        st.dataframe(names, hide_index=True, row_height=26, alt="The first edges, as read")
