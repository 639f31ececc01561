"""The formats with a grammar, checked against what networkx writes where it can."""

import io
import json
from datetime import date

import networkx as nx
import pytest

from reachlib import GraphFormatError
from tests.formats.helpers import has_note, read, sketch, unzipped, workbook, zipped

NETWORKX_WRITERS = {
    "g.graphml": nx.write_graphml,
    "g.gml": nx.write_gml,
    "g.gexf": nx.write_gexf,
    "g.net": nx.write_pajek,
    "g.adjlist": nx.write_adjlist,
    "g.json": lambda graph, file: file.write(
        json.dumps(nx.node_link_data(graph, edges="edges")).encode()
    ),
}


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph, nx.Graph])
@pytest.mark.parametrize("name", NETWORKX_WRITERS)
def test_what_networkx_writes(name, kind):
    original = kind(nx.relabel_nodes(nx.gnm_random_graph(30, 25, 1, True), lambda n: f"é{n:03}"))
    nx.set_edge_attributes(original, 0.5, "weight")
    file = io.BytesIO()
    NETWORKX_WRITERS[name](original, file)
    unmarked = name == "g.adjlist" and kind is nx.Graph
    graph = read(file.getvalue(), name, direction="both" if unmarked else None)
    assert graph.nodes == list(original)
    assert set(graph.edges()) == set(original.to_directed().edges())


def graphml(body, default="directed"):
    return f'<graphml><graph edgedefault="{default}">{body}</graph></graphml>'


MTX = "%%MatrixMarket matrix coordinate real general\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("strict graph G { a -- b -- a }", "a>b|b>a"),
        ("/* x */ digraph{a:p:n->b; // c -> d\n# e\nrankdir=LR; 007->7}", "007>7|a>b"),
        ('digraph { "a" -> b; a -> "b" [label="x -> y; ]"][k=<<b>v</b>>] }', "a>b"),
        ('digraph { "a\\"" + "b\\\nc" -> "d\\n" -> <e> }', 'a"bc>d\\n|d\\n>e'),
        ("digraph { {a b} -> subgraph {c -> d} }", "a>c|a>d|b>c|b>d|c>d"),
        ("digraph { subgraph s {a} x -> subgraph s {b} }", "x>a|x>b"),
        ('digraph { NODE [a=b] a, b -> "node" }', "a>node|b>node"),
        (graphml('<edge source="a" target="b" directed="false"/>'), "a>b|b>a"),
        (graphml('<node id="a"><graph><node id="b"/></graph></node>'), "a|b"),
        (graphml('<node id="a"><data><x><node id="no"/></x></data></node>'), "a"),
        ("graph [ node [ id 1 ] node [ id 2 ] edge [ source 2 target 1 ] ]", "1>2|2>1"),
        ('Creator "x"\ngraph\n[ node [ id 1 label 007 ] node [ id 2 label "[" ] ]', "007|["),
        ('graph [ node [ id 1 label "x" ] node [ id 2 label "x" ] ]', "1|2"),
        ('{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":1,"target":0}]}', "b>a"),
        ('{"nodes":[{"id":1},{"id":0}],"links":[{"source":1,"target":0}]}', "1>0"),
        ('{"elements":{"edges":[{"data":{"source":"a","target":"b"}}]}}', "a>b"),
        ("[[1.10, 9007199254740993]]", "1.10>9007199254740993"),
        ('{"a": ["b", "c"], "z": []}', "a>b|a>c|z"),
        (MTX + "% remark\n3 3 2\n1 2 0\n\n2 1 1e-3", "1>2|2>1|3"),
        ("graph_for_greach\r\n2\r\n1: 0 #\r\n0: #\r\n", "1>0"),
    ],
)
def test_reads(text, expected):
    assert sketch(read(text)) == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("digraph { a -> b", "ends too soon"),
        ("digraph { a -- b }", "'->'"),
        ("digraph {\n2a -> b }", "Line 2"),
        ("digraph { lib-a -> b }", "Line 1"),
        (graphml('<node id="a"/>')[:-9], "incomplete"),
        (graphml('<edge source="a"/>'), "lacks its target"),
        (graphml("<hyperedge/>"), "hyperedges"),
        (graphml("", "sideways"), "direction"),
        ('<?xml version="1.0"?><svg/>', "not GraphML"),
        ('<!DOCTYPE graphml [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>' + graphml("&b;"), "entities"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "GML"),
        ('{"links": [{"source": 1}]}', "lacks a source or a target"),
        ('{"links": [{"source": null, "target": 1}]}', "null"),
        ('{"nodes": [{"id": 1}, {"id": "1"}], "links": []}', "same name"),
        ('{"a": ["b"], "a": ["c"]}', "repeats"),
        ('{"name": "app"}', "no list of edges"),
        (MTX + "2 2 2\n1 2 1\n", "promises 2"),
        (MTX + "2 3 0\n", "square"),
        (MTX + "2 2 1\n0 1 1\n", "node 0"),
        (MTX + "2 2 1\n1 2.5 1\n", "Line 3"),
        ("graph_for_greach\n3\n0: 1 #\n1: #\n", "promises 3"),
        ("graph_for_greach\n1\n0: 1 #\n", "node 1"),
        ("graph_for_greach\n2\n0: #\n0: #\n", "two lines"),
    ],
)
def test_refuses(text, words):
    with pytest.raises(GraphFormatError, match=words):
        read(text)


def test_a_workbook_gives_names_as_the_sheet_shows_them():
    def pad(book):
        book["Data"]["B5"].number_format = "000"

    rows = [[None, "Report"], [], [None, "From", "To"], [None, 1.0, "#a, b"], [None, 7, date.max]]
    graph = read(workbook(pad, Notes=[["Made by", "me"]], Data=rows))
    assert graph.edges() == [("1", "#a, b"), ("007", "9999-12-31")]
    assert has_note(graph, "'Data'")
    assert has_note(graph, "dates")


def test_a_workbook_with_a_wrong_declared_size_is_read_whole():
    parts = unzipped(workbook(Sheet=[["a", "b"], ["b", "c"]]))
    sheet = "xl/worksheets/sheet1.xml"
    parts[sheet] = parts[sheet].replace(b'"A1:B2"', b'"A1:A1"')
    assert sketch(read(zipped(parts))) == "a>b|b>c"


def test_csv_pasted_into_one_column():
    assert sketch(read(workbook(Sheet=[["from;to"], ["a;b"]]))) == "a>b"


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([["a", "#N/A"]], "B1"),
        ([["a", "=A1"]], "formula"),
        ([["New York"], ["San Jose"]], "one column"),
        ([], "empty"),
    ],
)
def test_a_workbook_without_usable_names_is_refused(rows, words):
    with pytest.raises(GraphFormatError, match=words):
        read(workbook(Sheet=rows))
