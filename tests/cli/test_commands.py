"""What info, query, reduce and chains print."""

import io
from pathlib import Path

import networkx as nx
import pytest

from reachlib import METHODS, LimitError
from reachlib.api.reduction import REDUCTION_METHODS
from reachlib.cli import COMMANDS, info
from reachlib.formats import read_graph
from tests.support import REAL_GRAPHS, facts, real_path

REDUCED = [("a", "b"), ("b", "a"), ("b", "c"), ("c", "d"), ("c", "e")]


def test_info_gives_every_figure(reachlib):
    figures = reachlib("info", "g.csv", "--json").json
    assert figures.pop("notes") == read_graph("g.csv").notes
    assert figures == {
        **{"nodes": 5, "edges": 7, "self_loops": 1, "components": 4, "cyclic_components": 1},
        **{"largest_component": 2, "condensed_edges": 4, "sources": 1, "sinks": 2, "height": 3},
        **{"width": 2, "redundant_edges": 1, "reachable_pairs": 5},
    }


@pytest.mark.parametrize("name", REAL_GRAPHS)
def test_info_matches_the_known_facts(reachlib, name):
    expected = {key: value for key, value in facts(name).items() if key != "file"}
    figures = reachlib("info", real_path(name), "--json").json
    assert {key: figures[key] for key in expected} == expected


def test_quick_info_stops_at_the_height(reachlib):
    lines = reachlib("info", "g.csv", "--quick").out.splitlines()
    assert [lines[0].split()[:2], lines[-1].split()[:2]] == [["Nodes", "5"], ["Height", "3"]]


def test_a_figure_past_a_limit_does_not_cost_the_others(reachlib, monkeypatch):
    def refuse(graph, progress):
        raise LimitError("Too wide.")

    monkeypatch.setitem(info.COSTLY, "width", refuse)
    run = reachlib("info", "g.csv", "--json")
    assert (run.json["width"], run.json["redundant_edges"]) == (None, 1)
    assert "Too wide." in run.err


def test_query_shows_a_shortest_path(reachlib):
    assert reachlib("query", "g.csv", "a", "e").out == "yes\na -> b -> c -> e\n"
    assert reachlib("query", "g.csv", "--json", "a", "d").json == {
        **{"source": "a", "target": "d", "reaches": True, "path": ["a", "d"]}
    }
    no = reachlib("query", "g.csv", "d", "a")
    assert (no.status, no.out) == (0, "no\n")


@pytest.mark.parametrize("method", METHODS)
def test_query_by_any_method(reachlib, method):
    run = reachlib("query", "g.csv", "--pairs", "-", "--method", method, stdin="b,d\nd,e\n")
    assert run.out.split() == ["source,target,reaches", "b,d,yes", "d,e,no"]
    assert reachlib("query", "g.csv", "d", "e", "--method", method).out == "no\n"


def test_pairs_keep_their_order_and_repeats(reachlib):
    run = reachlib(
        *["query", "g.csv", "--pairs", "-", "--json", "--allow-unknown"],
        stdin="e,a\na,e\nzz,a\ne,a\n",
    )
    assert [row["reaches"] for row in run.json["answers"]] == [False, True, None, False]
    assert "1 yes, 2 no, 1 unknown" in run.err


def test_awkward_names_are_quoted_and_cannot_steer_the_terminal(reachlib):
    Path("odd.csv").write_text('from,to\n-x,"p -> q"\n"p -> q",\u202eb\n', "utf-8")
    run = reachlib("query", "odd.csv", "--", "-x", "\u202eb")
    assert run.out == 'yes\n-x -> "p -> q" -> "\\u202eb"\n'


@pytest.mark.parametrize("method", REDUCTION_METHODS)
def test_reduce_prints_a_graph_that_reads_back(reachlib, method):
    run = reachlib("reduce", "-", "--method", method, stdin=Path("g.csv").read_text())
    assert sorted(read_graph(io.BytesIO(run.out.encode())).edges()) == REDUCED
    assert "Removed 2 of 7 edges." in run.err


def test_reduce_writes_the_format_that_the_ending_names(reachlib):
    assert reachlib("reduce", "g.csv", "-o", "out.graphml").out == ""
    assert sorted(nx.read_graphml("out.graphml").edges) == REDUCED
    assert reachlib("reduce", "g.csv", "--to", "dot").out.startswith("digraph")


def test_reduce_as_json(reachlib):
    result = reachlib("reduce", "g.csv", "--json").json
    assert (result["removed"], sorted(map(tuple, result["edges"]))) == (2, REDUCED)


def test_chains_come_with_their_proof(reachlib):
    result = reachlib("chains", "g.csv", "--json").json
    assert (result["width"], sorted(result["antichain"])) == (2, ["d", "e"])
    assert sorted(name for chain in result["chains"] for name in chain) == list("abcde")
    lines = reachlib("chains", "g.csv").out.splitlines()
    assert [line.split(" -> ") for line in lines] == result["chains"]
    assert reachlib("chains", "g.csv", "--antichain").out.split() == result["antichain"]


@pytest.mark.parametrize(
    ("text", "options", "edges"),
    [
        ("a,b\n", ["--direction", "reverse"], [["b", "a"]]),
        ("a,b\nc,d\n", ["--header"], [["c", "d"]]),
        ("source,target\n", ["--no-header"], [["source", "target"]]),
        ("a,b,c\n", ["--columns", "3,1"], [["c", "a"]]),
        ("x,y,z\na,b,c\n", ["--columns", "z,y"], [["c", "b"]]),
        ("a,b\tc\n", ["--separator", "tab"], [["a,b", "c"]]),
        ("a b c\n", ["--format", "adjacency"], [["a", "b"], ["a", "c"]]),
        ("é,b\n", ["--encoding", "cp1252"], [["Ã©", "b"]]),
    ],
)
def test_reading_can_be_overridden(reachlib, text, options, edges):
    assert reachlib("reduce", "-", "--json", *options, stdin=text).json["edges"] == edges


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["nonsense"], "nonsense"),
        (["info"], "FILE"),
        (["info", "missing.csv"], "missing.csv"),
        (["info", "."], "."),
        (["info", "-"], "empty"),
        (["info", "g.csv", "--columns", "1"], "two columns"),
        (["info", "g.csv", "--columns", "0,1"], "counted from 1"),
        (["info", "g.csv", "--encoding", "klingon"], "klingon"),
        (["query", "g.csv", "a"], "two nodes"),
        (["query", "g.csv", "a", "b", "--pairs", "g.csv"], "either"),
        (["query", "g.csv", "a", "zz"], "no node 'zz'."),
        (["query", "g.csv", "a", "B"], "did you mean 'b'?"),
        (["query", "g.csv", "a", "\udcff"], "no node"),
        (["query", "g.csv", "a", "b", "--method", "magic"], "magic"),
        (["query", "-", "--pairs", "-"], "not both"),
        (["query", "g.csv", "--pairs", "pairs.csv"], "'zz', which is in pair 2"),
        (["reduce", "g.csv", "-o", "nowhere/out.csv"], "nowhere"),
        (["reduce", "g.csv", "--json", "--to", "dot"], "--output"),
    ],
)
def test_bad_input_gets_one_sentence(reachlib, words, cause):
    Path("pairs.csv").write_text("a,b\na,zz\n")
    run = reachlib(*words)
    (complaint,) = [line for line in run.err.splitlines() if not line.startswith("Note: ")]
    assert (run.status, run.out) == (2, "")
    assert cause in complaint


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(reachlib, command):
    assert command in reachlib("--help").out
    run = reachlib(command, "--help")
    assert (run.status, run.out.split()[:3]) == (0, ["usage:", "reachlib", command])
