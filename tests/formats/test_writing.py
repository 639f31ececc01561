"""What is written reads back the same, here and in other programs."""

import csv
import io
import random

import networkx as nx
import pytest

from reachlib import Graph, GraphFormatError
from reachlib.core.errors import OptionError
from reachlib.formats import (
    adjacency_text,
    read_graph,
    read_pairs,
    read_text,
    write_graph,
    write_table,
)
from tests.formats.helpers import file_of, read

PIECES = [
    *"ab7,;|:#%=+-@'\"\\ \t\n\r<>&{}[]()/`.é東😀\xa0\ufeff\u2028\x85",
    *["", "007", "->", "--", "// ", "&amp;", "source", "target", "from", "to", "Total", "NA"],
    *["digraph", "graph", "node", "sep=", "graph_for_greach", "ustar ", "Undirected"],
]


def awkward_graph(seed, more_pieces=""):
    rng, pieces = random.Random(seed), [*PIECES, *more_pieces]
    names = ["".join(rng.choices(pieces, k=rng.choice([1, 1, 2, 4]))) for _ in range(seed % 9)]
    edges = [rng.choices(names, k=2) for _ in range(rng.randint(0, 2 * len(names)))]
    return Graph.from_edges(edges, nodes=names)


def written(graph, format):
    file = io.BytesIO()
    write_graph(graph, file, format)
    return file.getvalue()


@pytest.mark.parametrize("format", ["csv", "tsv", "graphml", "dot"])
def test_awkward_names_read_back(format):
    for seed in range(400):
        graph = awkward_graph(seed, "" if format == "graphml" else "\0\x1a\x0c")
        back = read(written(graph, format), f"g.{format}" * (seed % 2))
        assert sorted(back.nodes) == sorted(graph.nodes), seed
        assert sorted(back.edges()) == sorted(graph.edges()), seed
        assert back.nodes == graph.nodes or format in ("csv", "tsv")


def test_adjacency_text_reads_back_in_order():
    for seed in range(600):
        graph = awkward_graph(seed, "\0\x1a\ud800")
        back = read_text(adjacency_text(graph))
        assert (back.nodes, back.edges()) == (graph.nodes, graph.edges()), seed


def test_adjacency_text_is_plain():
    graph = Graph.from_edges([("a", "c d"), ("a", "b")], nodes=["b"])
    assert adjacency_text(graph) == 'b:\na: "c d" b\n"c d":\n'


@pytest.mark.parametrize(("format", "separator"), [("csv", ","), ("tsv", "\t")])
def test_no_cell_runs_as_a_formula(format, separator):
    for seed in range(200):
        text = io.StringIO(written(awkward_graph(seed), format).decode(), newline="")
        for row in csv.reader(text, delimiter=separator):
            assert len(row) == 2
            assert not any(cell.lstrip(" ").startswith(tuple("=+-@\t\r")) for cell in row)


def test_an_apostrophe_in_another_program_s_file_stays():
    assert read("source,target\n'=a,b\n").nodes == ["'=a", "b"]


def test_networkx_reads_our_graphml():
    for seed in range(50):
        graph = awkward_graph(seed)
        theirs = nx.read_graphml(io.BytesIO(written(graph, "graphml")))
        assert (list(theirs), list(theirs.edges())) == (graph.nodes, graph.edges())


@pytest.mark.parametrize("name", ["g.CSV", "g.tsv.gz", "g.gv.bz2", "g.graphml.xz", "g"])
def test_the_name_of_the_path_decides_the_format(name, tmp_path):
    write_graph(Graph.from_arrays([0], [2]), tmp_path / name)
    back = read_graph(tmp_path / name)
    assert (sorted(back.nodes), back.edges()) == (["0", "1", "2"], [("0", "2")])


@pytest.mark.parametrize(
    ("name", "nodes", "error"),
    [
        ("g.graphml", ["\0"], GraphFormatError),
        ("g.csv", [1, "1"], GraphFormatError),
        ("g.dot.gz", ["\ud800"], GraphFormatError),
        ("g.xlsx", ["a"], OptionError),
    ],
)
def test_a_failed_write_leaves_the_old_file(name, nodes, error, tmp_path):
    path = tmp_path / name
    path.write_text("old")
    with pytest.raises(error):
        write_graph(Graph.from_edges([], nodes), path)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


def test_a_rewritten_file_keeps_its_mode_and_its_links(tmp_path):
    path, link = tmp_path / "g.csv", tmp_path / "link.csv"
    path.touch(0o600)
    link.symlink_to(path)
    write_graph(Graph.from_edges([("a", "b")]), link)
    assert path.read_text() == "source,target\na,b\n"
    assert path.stat().st_mode & 0o777 == 0o600


def test_a_table_guards_text_but_not_numbers():
    file = io.BytesIO()
    write_table(file, ["source", "target", "n"], [("=a", "b,c", -1), ("x", "y", None)])
    assert file.getvalue() == b'source,target,n\n"\'=a","b,c",-1\nx,y,\n'
    assert read_pairs(file_of(file.getvalue())) == (["=a", "x"], ["b,c", "y"])
