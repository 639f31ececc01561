"""Any names survive each writer, and any damage to a file gives a graph or one of our errors.

REACHLIB_MUTATION_SECONDS=600 makes `test_mutations_at_length` try fresh mutations for that long.
"""

import csv
import io
import os
import random
import time
from contextlib import nullcontext, suppress

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from reachlib import Graph, GraphFormatError, ReachlibError, transitive_reduction, write_graph
from reachlib.formats import FORMATS, adjacency_text, read_pairs, read_text
from reachlib.formats.options import Options
from reachlib.formats.reading import read_document
from reachlib.formats.writing import WRITERS, write_pairs
from tests.formats.helpers import file_of, read
from tests.formats.seeds import INSERTS, SEEDS, mutated

QUICK = settings(derandomize=True, database=None, deadline=None, max_examples=150)
SLOWEST_SECONDS = 2  # of processor time, for a file of a few hundred bytes

PIECES = [*"ab1 \t\r\n,;|:'\"\\#%=+-@<>&[]{}é\xa0\ufeff", "->", "source", "target", "(2 rows)"]
names = st.text(max_size=5) | st.lists(st.sampled_from(PIECES), max_size=5).map("".join)


@st.composite
def graphs(draw):
    nodes = draw(st.lists(names, unique=True, max_size=6))
    ends = st.sampled_from(nodes or [""])
    edges = draw(st.lists(st.tuples(ends, ends), max_size=8 if nodes else 0))
    return Graph.from_edges(edges, nodes)


def written(graph, format):
    file = io.BytesIO()
    write_graph(graph, file, format)
    return file.getvalue()


@pytest.mark.parametrize("format", WRITERS)
@QUICK
@given(graphs(), st.booleans())
def test_any_graph_survives_each_writer(format, graph, with_name):
    try:
        data = written(graph, format)
    except GraphFormatError:
        assert format == "graphml" and not "".join(graph.nodes).isprintable()
        return
    back = read(data, f"g.{format}" * with_name)
    assert (sorted(back.nodes), sorted(back.edges())) == (
        sorted(graph.nodes),
        sorted(graph.edges()),
    )


@QUICK
@given(graphs())
def test_any_graph_survives_the_editors_text(graph):
    back = read_text(adjacency_text(graph))
    assert (back.nodes, back.edges()) == (graph.nodes, graph.edges())


@pytest.mark.parametrize("format", ["csv", "tsv"])
@QUICK
@given(graphs())
@example(Graph.from_edges([("a", "x;=1+1;y"), ("b", "x\n=1+1"), ("c", 'x;"=1";'), ("d", "x,@y")]))
def test_no_cell_is_a_formula_whatever_the_spreadsheet_splits_at(format, graph):
    text = written(graph, format).decode()
    for separator in ",;\t":
        for row in csv.reader(io.StringIO(text, newline=""), delimiter=separator):
            assert not any(cell.lstrip(" ").startswith(tuple("=+-@")) for cell in row)


@QUICK
@given(st.lists(st.tuples(names, names), min_size=1, max_size=4))
def test_answered_pairs_read_back(pairs):
    file, ends = io.BytesIO(), tuple(map(list, zip(*pairs, strict=True)))
    write_pairs(file, *ends, "reaches", ["yes"] * len(pairs))
    assert read_pairs(file_of(file.getvalue())) == ends


def test_a_file_from_before_the_inner_guards_keeps_its_apostrophes():
    assert read('source,target\n"x;\'=1","\'=2"\n').edges() == [("x;'=1", "=2")]


def assert_read_or_refused(data, name, **options):
    """A slow reading is tried again, since a process that keeps reading stops once to compile."""
    assert any(seconds_to_read(data, name, options) < SLOWEST_SECONDS for _ in range(2))


def seconds_to_read(data, name, options):
    started = time.thread_time()
    try:
        document = read_document(file_of(data, name), Options(**options))
        graph = document.graph(labels_first=len(data) % 2)
    except ReachlibError as error:
        assert str(error).endswith(".") and str(error).isprintable() and len(str(error)) < 700
    else:
        assert all(type(node) is str for node in graph.nodes)
        assert len(set(graph.nodes)) == graph.num_nodes
        if graph.num_nodes + graph.num_edges > 1000:  # a count was raised, and Numba has to start
            return 0
        for format in document.kept_formats:  # whatever is read can be given back
            with suppress(ReachlibError) if format == "xlsx" else nullcontext():  # its other parts
                document.kept(transitive_reduction(graph), format)
    return time.thread_time() - started


def test_an_absurd_encoding_gets_a_short_message():
    assert_read_or_refused(b'<?xml version="1.0" encoding="UTF-%b"?>' % (b"9" * 5000), "")


edits = st.tuples(st.integers(0, 600), st.integers(0, 8), st.sampled_from(INSERTS) | st.binary())


@settings(QUICK, max_examples=1500)
@given(st.sampled_from(list(SEEDS)), st.lists(edits, min_size=1, max_size=3), st.booleans())
def test_any_mutation_is_read_or_refused(name, changes, with_name):
    data = bytearray(SEEDS[name])
    for place, length, insert in changes:
        start = place % (len(data) + 1)
        data[start : start + length] = insert
    assert_read_or_refused(bytes(data), name * with_name)


@pytest.mark.parametrize("format", FORMATS)
def test_any_file_as_any_format_is_read_or_refused(format):
    for name, data in SEEDS.items():
        assert_read_or_refused(data, name, format=format)


def test_mutations_at_length():
    seconds = float(os.environ.get("REACHLIB_MUTATION_SECONDS", 0))
    rng, end = random.Random(time.time() if seconds else 0), time.monotonic() + seconds
    failures, tried = {}, 0
    while tried < 3000 or time.monotonic() < end:
        name, tried = rng.choice(list(SEEDS)), tried + 1
        data, name = mutated(SEEDS[name], rng), rng.choice([name, ""])
        try:
            assert_read_or_refused(data, name)
        except Exception as error:
            failures.setdefault(repr(error)[:60], (name, data[:700]))
    print(f"{tried:,} mutations", *failures.items(), sep="\n")
    assert not failures
