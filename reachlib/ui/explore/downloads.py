"""The tab Reduction and chains."""

from typing import IO

import streamlit as st

from reachlib.core.errors import ReachlibError
from reachlib.core.graph import Graph
from reachlib.formats import write_graph
from reachlib.formats.writing import WRITERS
from reachlib.lessons.kit.words import counted
from reachlib.ui.explore import tasks
from reachlib.ui.explore.saving import offer_file
from reachlib.ui.explore.work import on_request
from reachlib.ui.session import LoadedGraph
from reachlib.ui.shell import page_path
from reachlib.ui.text import plain

FORMATS = {"csv": "CSV", "tsv": "TSV", "graphml": "GraphML", "dot": "DOT"}
FORMATS |= {"xlsx": "Excel", "parquet": "Parquet", "jsonl": "JSON Lines"}  # only from themselves
WHOLE = "dot", "graphml"


def show_downloads(loaded: LoadedGraph) -> None:
    reduction, chains = st.columns(2, gap="large")
    with reduction:
        _show_reduction(loaded)
    with chains:
        _show_chains(loaded)


def _show_reduction(loaded: LoadedGraph) -> None:
    st.write(
        "The **transitive reduction** drops each edge that a longer path implies. "
        "Every node still reaches exactly what it did."
    )
    reduction = on_request(loaded, tasks.find_reduction, "Reduce the graph")
    if reduction is not None:
        reduced = reduction.graph
        st.write(f"It keeps {reduced.num_edges:,} of {counted(loaded.graph.num_edges, 'edge')}.")
        for note in reduced.notes:
            st.caption(plain(note))
        _offer_reduction(loaded, reduced)
    st.page_link(page_path("reduction"), label="The lesson on transitive reduction →")


def _offer_reduction(loaded: LoadedGraph, reduced: Graph) -> None:
    own = loaded.original.formats if loaded.original else []
    is_turned = bool(loaded.original and loaded.original.is_turned)
    endings = list(dict.fromkeys([*own[:1], *WRITERS]))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        key = f"{loaded.key} save as"
        ending = st.selectbox(
            "Save as", endings, format_func=FORMATS.__getitem__, key=key, width=140
        )
        button = st.container(width="content")
    keeps = ending in own and st.checkbox(
        "Keep labels, styles and all else" if ending in WHOLE else "Keep the table's own columns",
        value=ending not in WRITERS or (ending in WHOLE and not is_turned),
        disabled=ending not in WRITERS,
        key=f"{loaded.key} keep {ending}",
    )

    def write(file: IO[bytes]) -> None:
        if keeps and loaded.original:
            file.write(loaded.original.read_again().kept(reduced, ending))
        else:
            write_graph(reduced, file, ending)

    with button:
        try:
            if ending == "graphml" and not keeps:  # the one format that cannot hold every name
                loaded.remember(check_xml_names)
            offer_file(loaded, "reduction", write, ending)
        except ReachlibError as error:
            st.error(plain(error))


def _show_chains(loaded: LoadedGraph) -> None:
    st.write(
        "A **chain** is a list of nodes in which each reaches the next. The fewest chains that "
        "hold every node are as many as the graph is wide."
    )
    chains = on_request(loaded, tasks.find_chains, "Find the chains")
    if chains is not None:
        nodes = counted(loaded.graph.num_nodes, "node")
        st.write(f"It takes {counted(chains.width, 'chain')} to hold the {nodes}.")
        st.caption(
            "The file has a row for each node, and marks one node of each chain. No marked node "
            "reaches another, so they cannot share a chain: fewer chains cannot do."
        )
        offer_file(loaded, "chains", lambda file: file.write(chains.table))
    st.page_link(page_path("chains"), label="The lesson on chains →")


def check_xml_names(graph: Graph) -> None:
    """Raise now what the writer would raise during the download, where nobody could read it."""
    next(WRITERS["graphml"](graph))
