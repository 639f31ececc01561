"""Whole races, through the command line and through the queue that the page uses."""

import csv
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

from reachlib import Graph
from reachlib.cli import main
from reachlib.race.background import BackgroundRace
from reachlib.race.downloads import as_csv
from reachlib.race.generators import Recipe
from reachlib.race.plan import GivenGraph, Plan
from reachlib.race.race import run_race
from reachlib.race.results import Results
from tests.support import skip_outside_ci

SMALL = Recipe("random-dag", 40, 2)


@pytest.fixture
def bench(capsys):
    """Runs the command in this process, which spares a start of Python. Returns what it printed."""

    def run(*words):
        assert main(["bench", *map(str, words)]) == 0
        return capsys.readouterr()

    return run


def finished(plan):
    results = Results(plan)
    assert list(run_race(results)) == results.rows
    return results


@pytest.fixture
def edge_list(tmp_path):
    path = tmp_path / "edges.txt"
    path.write_text("a b\nb c\nc a\nc d\ne d\n")
    return path


def test_the_race_says_where_the_queries_of_rdd_end(bench, edge_list):
    words = edge_list, "--methods", "rdd,search", "--workloads", "reachable", "--pairs", 50
    rows = json.loads(bench(*words, "--json").out)["graphs"][0]["rows"]
    ours, other = (row["workloads"][0]["ended_at"] for row in rows)
    assert (ours["filter"], sum(ours.values()), other) == (0, pytest.approx(1), {})
    assert "rdd: Where the reachable pairs ended: filter (0%), level 0 (" in "".join(bench(*words))


def test_the_first_race_says_what_it_compiles_and_the_second_compiles_nothing(
    bench, edge_list, tmp_path, monkeypatch
):
    monkeypatch.setenv("REACHLIB_CACHE", str(tmp_path / "cache"))  # for the child processes
    words = edge_list, "--methods", "search", "--workloads", "random", "--pairs", 20, "--json"
    first, second = bench(*words), bench(*words)
    assert "Compiling condense for search" in first.err
    assert "Compiling" not in second.err

    document = json.loads(first.out)
    assert (document["format_version"], document["settings"]["seed"]) == (1, 1)
    assert document["versions"]["numba"]
    assert document["hardware"]["cores"] == os.cpu_count()
    (graph,) = document["graphs"]
    (row,) = graph["rows"]
    (timing,) = row["workloads"]
    assert (graph["nodes"], graph["edges"], row["status"]) == (5, 5, "ok")
    assert (timing["pairs_timed"], timing["checked"], timing["wrong"]) == (20, 20, 0)
    assert "condense" in row["compiled"]
    assert row["seconds"] < row["compile_seconds"]


def test_every_mishap_is_a_row_and_the_rest_go_on(edge_list):
    command = [sys.executable, "-m", "reachlib", "bench", edge_list, "--workloads", "random"]
    command += ["--methods", "pyreachability:brittle,outside,search", "--pairs", "20"]
    command += ["--seconds", "2", "--memory", "0.4"]
    rivals = {**os.environ, "PYTHONPATH": str(Path(__file__).parent / "bad_rivals")}
    done = subprocess.run(command, capture_output=True, encoding="utf-8", env=rivals)
    lines = {line.split()[0].rpartition(":")[2]: line for line in done.stdout.split("\n")[2:7]}
    assert done.returncode == 1
    assert lines["brittle"].endswith("failed")
    assert lines["agreeable"].endswith("WRONG")
    assert lines["sleepy"].endswith("over budget")
    assert lines["greedy"].endswith("over budget")
    assert lines["search"].endswith("20 checked")
    assert "exit code 7" in done.stderr
    assert "WRONG ANSWERS from pyreachability:agreeable: It disagrees with search" in done.stderr
    assert "It did not finish in 2 s. It was building" in done.stderr
    assert "It needed more than 400 MB" in done.stderr
    assert "agreeable" not in done.stdout.partition("\n\n")[2]  # the verdict


def test_a_sweep_with_an_outside_entry_as_csv(bench):
    try:
        import pyreachability  # noqa: F401
    except ImportError:
        skip_outside_ci("pyreachability is not installed")
    done = bench(
        *["--generate", "erdos-renyi", "--nodes", "80,40", "--methods", "pyreachability:pll"],
        *["--workloads", "mixed,hard-negative", "--pairs", 100, "--seed", 5, "--csv"],
    )
    lines = list(csv.DictReader(io.StringIO(done.out)))
    assert [(line["nodes"], line["edges"], line["workload"]) for line in lines] == [
        (nodes, edges, workload)
        for nodes, edges in [("40", "80"), ("80", "160")]
        for workload in ("mixed", "hard-negative")
    ]
    for line in lines:
        assert (line["outside"], line["checked"], line["wrong"]) == ("True", "100", "0")
        assert (line["seed"], line["format_version"]) == ("5", "1")
        assert line["pyreachability_version"]
        assert line["processor"]
        assert line["problem"] == line["compile_seconds"] == ""


def test_a_reduction_race_counts_calls_and_keeps_the_result_with_its_names():
    graph = Graph.from_edges((f"n{u}", f"n{v}") for u, v in SMALL.generate(1).edges())
    expected = nx.transitive_reduction(graph.to_networkx())
    results = finished(Plan([GivenGraph(graph, "=title")], ["tr-o+"], "reduction"))
    (row,) = results.rows
    assert (row.status, row.check.checked) == ("ok", 80)
    assert row.removed == 80 - expected.number_of_edges() > 0
    assert row.calls_per_edge > 0
    assert set(results.heats[0].reduced.edges()) == set(expected.edges)
    assert "=title" not in next(csv.DictReader(io.StringIO(as_csv(results).decode()))).values()


def test_a_refusal_is_a_row_and_ends_that_methods_sweep():
    graphs = [Recipe("random-dag", 300_000, 0), Recipe("random-dag", 10_000_000, 0)]
    plan = Plan(graphs, ["closure"], workloads=["random"], pairs=10, sweep="nodes")
    results = finished(plan)
    refused, skipped = results.rows
    assert refused.status == skipped.status == "too large"
    assert "not tried" in skipped.problem
    assert [heat.nodes for heat in results.heats] == [300_000, None]  # never even generated


def test_races_queue_and_a_cancelled_or_abandoned_one_gives_way():
    plan = Plan([SMALL], ["search"], workloads=["random"], pairs=10)
    long_plan = Plan([SMALL] * 1000, ["search"], pairs=100)
    first, second = BackgroundRace(long_plan), BackgroundRace(plan)
    abandoned = BackgroundRace(plan, is_wanted=lambda: False)
    try:
        assert abandoned.wait(60)
        assert abandoned.results.rows == []
        assert (first.ahead, second.ahead, second.progress) == (0, 1, None)
    finally:
        first.cancel()
    assert first.wait(60) and second.wait(300)
    assert len(first.results.rows) < 1000
    assert [row.status for row in second.results.rows] == ["ok"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "exactly one of FILE"),
        ("missing.txt --methods quick", "no method 'quick'; choose from auto"),
        ("missing.txt --reduction --methods rdd", "choose from auto, tr-b"),
        ("missing.txt --workloads all", "no workload 'all'"),
        ("missing.txt --pairs 0", "number of pairs"),
        ("missing.txt --seconds nan", "not a usable number"),
        ("missing.txt --memory 0", "above zero"),
        ("missing.txt --nodes 5", "go with --generate"),
        ("--sample nothing", "no sample 'nothing'"),
        ("--generate dense --nodes 5,6 --density 1,2", "not both"),
        ("--generate dense --nodes 1e6", "the limit is"),
    ],
)
def test_bad_input_gets_one_sentence(words, cause, capsys):
    assert main(["bench", *words.split()]) == 2
    output, complaint = capsys.readouterr()
    assert (output, complaint.count("\n")) == ("", 1)
    assert cause in complaint
