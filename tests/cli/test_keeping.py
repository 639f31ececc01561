"""`reduce` gives a file back with all but the removed edges."""

import io
import json
import os
import random
import shutil
import subprocess
from pathlib import Path

import networkx as nx
import openpyxl
import pandas as pd
import pytest

from reachlib import read_graph
from reachlib.formats.dot import parser
from tests.formats.helpers import read, workbook


def random_dot(rng):
    """A DAG in every kind of statement, with defaults that change on the way."""

    def side(low, high):
        nodes = [f"n{node}" for node in rng.sample(range(low, high), 2)]
        shapes = ["{0}", "{0}", "{0}", '"{0}"', "{0}:n", "{{{0} {1}}}", "{0}, {1}"]
        return rng.choice(shapes).format(*nodes)

    def statement(depth):
        colour, cut = rng.choice(["red", "blue", "green"]), rng.randint(2, 6)
        attributes = rng.choice(["", f" [color={colour}]", f' [label="a -> b; {colour}"]'])
        kinds = [
            *[f"{side(0, cut)} -> {side(cut, 10)}{attributes}"] * 5,
            f"{side(0, cut)} -> {side(cut, cut + 2)} /* x */ -> {side(cut + 2, 10)}{attributes}",
            f"{rng.choice(['node', 'edge'])} [color={colour}]",
            f"n{cut} [label=<<b>{colour}</b>>]",
        ]
        if depth < 2 and rng.random() < 0.15:
            return f"subgraph cluster{rng.getrandbits(30)} {{ label=L; {body(4, depth + 1)} }}"
        return rng.choice(kinds)

    def body(count, depth):
        return "".join(
            statement(depth) + rng.choice([";\n", "\n", " ", " // c\n"]) for _ in range(count)
        )

    return f"digraph G {{\nrankdir=LR\n{body(14, 0)}}}\n"


def as_graphviz_sees(text):
    """The graph's, its clusters' and its nodes' attributes; and the edges, in order."""
    command = ["dot", "-Kneato", "-Tdot_json"]  # the layout `dot` would thin out clusters
    graph = json.loads(subprocess.check_output(command, input=text, text=True))
    name = {item.pop("_gvid"): item["name"] for item in graph["objects"]}
    items = {item["name"]: item for item in graph["objects"] if item["name"][0] != "%"}
    for item in items.values():
        item |= {
            "nodes": sorted(map(name.get, item.get("nodes", []))),
            "edges": "",
            "subgraphs": "",
        }
    edges = sorted(graph["edges"], key=lambda edge: edge.pop("_gvid"))
    edges = [((name[edge.pop("tail")], name[edge.pop("head")]), filled(edge)) for edge in edges]
    return graph["rankdir"], {key: filled(item) for key, item in items.items()}, edges


def filled(attributes):
    return {key: value for key, value in attributes.items() if value != ""}


needs_graphviz = pytest.mark.skipif(
    not (shutil.which("tred") or os.environ.get("CI")), reason="needs Graphviz"
)


@needs_graphviz
@pytest.mark.parametrize("seed", range(10))
def test_dot_to_dot_is_what_tred_writes(reachlib, seed):
    edges = list(nx.gnm_random_graph(16, 40, seed).edges)
    random.Random(seed).shuffle(edges)
    lines = ["digraph G { rankdir=LR; node [shape=box]; edge [color=grey]"]
    for part in range(3):
        inside = [f'{u} -> {v} [label="{u}"]' for u, v in edges if u // 4 == v // 4 == part]
        lines += [f"subgraph cluster{part} {{ label=C{part}", *inside, "}"]
    lines += [f"{u}:s -> {v}" if u % 3 else f"{u} -> {v};" for u, v in edges if u // 4 != v // 4]
    text = "\n".join([*lines, "7 [label=<<b>x</b>>, style=bold] }"])
    *ours, our_edges = as_graphviz_sees(reachlib("reduce", "-", "--to", "dot", stdin=text).out)
    *theirs, their_edges = as_graphviz_sees(subprocess.check_output("tred", input=text, text=True))
    assert (ours, sorted(our_edges)) == (theirs, sorted(their_edges))


@needs_graphviz
@pytest.mark.parametrize("seed", range(25))
def test_any_statement_loses_only_its_removed_edges(reachlib, seed):
    text = random_dot(random.Random(seed))
    *before, edges = as_graphviz_sees(text)
    *after, kept = as_graphviz_sees(reachlib("reduce", "-", "--to", "dot", stdin=text).out)
    expected = nx.transitive_reduction(nx.DiGraph([pair for pair, _ in edges])).edges
    assert after == before and all(edge in edges for edge in kept)
    assert sorted(pair for pair, _ in kept) == sorted(expected)


@pytest.mark.parametrize("window", [0, 25])
def test_the_pattern_for_plain_statements_agrees_with_the_parser(window, monkeypatch):
    texts = [random_dot(random.Random(seed)) for seed in range(40)]
    graphs = [read(text, names="label") for text in texts]
    monkeypatch.setattr(parser, "WINDOW", window)
    for text, graph in zip(texts, graphs, strict=True):
        again = read(text, names="label")
        assert (again.nodes, again.edges(), again.notes) == (
            graph.nodes,
            graph.edges(),
            graph.notes,
        )


def test_dot_keeps_its_comments_and_its_encoding(reachlib):
    text = "digraph { // é\r\n charset=latin1\r\n é -> b\r\n b -> c\r\n é -> c [x=y];\r\n}"
    Path("g.gv").write_bytes(text.encode("latin-1"))
    assert reachlib("reduce", "g.gv", "-o", "r.gv").status == 0
    assert Path("r.gv").read_bytes() == text.replace(" é -> c [x=y];\r\n", "").encode("latin-1")
    assert reachlib("reduce", "g.gv").out == "source,target\né,b\nb,c\n"


def test_graphml_keeps_all_data(reachlib):
    graph = nx.gn_graph(30, seed=1)
    graph.add_edges_from((node, 0) for node in range(1, 30))
    graph = nx.relabel_nodes(graph, lambda node: f"é>{node}")
    nx.set_edge_attributes(graph, {edge: at for at, edge in enumerate(graph.edges) if at % 2}, "w")
    nx.set_node_attributes(graph, "<x>", "label")
    nx.write_graphml(graph, "g.graphml")
    reachlib("reduce", "g.graphml", "-o", "r.graphml")
    graph.remove_edges_from(graph.edges - nx.transitive_reduction(graph).edges)
    back = nx.read_graphml("r.graphml")
    assert (dict(back.nodes), dict(back.edges)) == (dict(graph.nodes), dict(graph.edges))


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (
            '# x\nw;to;from\n"1\n";b;a\n2;c;b\n"3\n";c;a\n4;;z',
            [],
            '# x\nw;to;from\n"1\n";b;a\n2;c;b\n4;;z',
        ),
        ('task,needs,n\nc,"a, b",1\nb,a,2\na,,3\n', [], 'task,needs,n\nc,"b",1\nb,a,2\na,,3\n'),
        ("id,dep1,dep2\nc,a,b\nb,a,\n", [], "id,dep1,dep2\nc,,b\nb,a,\n"),
        ("3 3\n1 2\n2 3\n1 3\n", [], "3 2\n1 2\n2 3\n"),
        (",a,b,c\na,0,2,3\nb,0,0,4\nc,0,0,0\n", [], ",a,b,c\na,0,2,0\nb,0,0,4\nc,0,0,0\n"),
        ("a,a\nb,b\nb,c\n", [], "a,a\nb,c\n"),
        ("a,b\nb,c\na,c\n", ["--direction", "reverse"], "a,b\nb,c\n"),
        ("from,to,on\na,b,1\nb,c,0\na,c,1\n", ["--where", "on=1"], "from,to,on\na,b,1\na,c,1\n"),
        ("from,to,n\na,b,=1\n", ["--to", "tsv"], 'from\tto\tn\na\tb\t"\'=1"\n'),
        ('{"from":"a","to":"b"}\n{"from":"b","to":"b"}\n', [], '{"from":"a","to":"b"}\n'),
    ],
)
def test_a_table_keeps_its_own_form(reachlib, text, options, expected):
    assert reachlib("reduce", "-", "--keep", *options, stdin=text).out == expected


def test_a_workbook_and_parquet_keep_their_columns(reachlib):
    rows = [["from", "to", "cost"], ["a", "c", 1], [None, "b", 2.5], ["b", "c", 3]]
    Path("g.xlsx").write_bytes(workbook(lambda book: book["S"].merge_cells("A2:A3"), S=rows))
    reachlib("reduce", "g.xlsx", "--keep", "-o", "r.xlsx")
    sheet = openpyxl.load_workbook(io.BytesIO(Path("r.xlsx").read_bytes()))["S"]
    assert list(sheet.values) == [("from", "to", "cost"), ("a", "b", 2.5), ("b", "c", 3)]
    assert reachlib("reduce", "g.xlsx", "--keep").out == "from,to,cost\na,b,2.5\nb,c,3\n"

    pd.DataFrame({"id": [3, 2], "needs": [[1, 2], [1]], "cost": [0.5, 1]}).to_parquet("g.parquet")
    reachlib("reduce", "g.parquet", "--keep", "-o", "r.parquet")
    assert pd.read_parquet("r.parquet")["cost"].tolist() == [0.5, 1]
    assert sorted(read_graph("r.parquet").edges()) == [("2", "1"), ("3", "2")]


def test_keep_refuses_what_it_cannot_do(reachlib):
    assert "not as dot" in reachlib("reduce", "g.csv", "--keep", "-o", "r.dot").err
    assert "not arrows" in reachlib("reduce", "-", "--keep", stdin="a -> b").err
    assert not Path("r.dot").exists()


def test_relatives_and_queries_by_label(reachlib):
    Path("g.dot").write_text("digraph { 0 [label=app]; 1 [label=db]; 0 -> 1 -> 2 }")
    assert reachlib("descendants", "g.dot", "app").out == "1\n2\n"
    found = reachlib("ancestors", "g.dot", "2", "--names", "label", "--json").json
    assert (found["ancestors"], found["distances"]) == (["db", "app"], [1, 2])
    assert reachlib("query", "g.dot", "app", "db").out == "yes\n0 -> 1\n"
    assert "app,db,yes" in reachlib("query", "g.dot", "--pairs", "-", stdin="app,db").out
    assert "did you mean 'app'" in reachlib("descendants", "g.dot", "ap").err
    assert "NAME=VALUE" in reachlib("info", "g.csv", "--where", "x").err
