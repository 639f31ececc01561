"""Each paper's comparison as a plan, and how its claims are judged."""

import pytest

from reachlib import METHODS
from reachlib.api.reduction import REDUCTION_METHODS
from reachlib.race.entrants import OUTSIDE
from reachlib.race.plan import GivenGraph, Plan
from reachlib.race.referee import Check
from reachlib.race.results import Heat, Results, Row, Timing
from reachlib.ui.papers import experiment as experiments
from reachlib.ui.papers.experiment import MEASURES, outcomes
from reachlib.ui.papers.printed import STANDARD_GRAPHS
from reachlib.ui.papers.review import reviews
from reachlib.ui.race.claims import describe
from reachlib.ui.race.links import row_links
from tests.support import long_path, real_graph

BY_YEAR = {review.name[-4:]: review.experiment for review in reviews()}


def judged(year, costs, loaded=None, status=None):
    """The outcomes of a race in which each method has one figure for every measure."""
    experiment, rows = BY_YEAR[year], []
    for method, cost in costs.items():
        timings = {experiment.workload: Timing(cost, cost, cost, 1, Check(1, 0, None))}
        state = (status or {}).get(method, "ok")
        rows.append(Row(method, state, seconds=cost, entries=cost, timings=timings))
    return outcomes(experiment, Results(experiment.plan(loaded), [Heat("", rows=rows)]))


@pytest.mark.parametrize("year", BY_YEAR)
def test_every_experiment_is_a_valid_plan_with_figures_for_known_graphs(year):
    experiment = BY_YEAR[year]
    assert experiment.is_run_by(experiment.plan())
    assert not experiment.is_run_by(Plan(experiment.generators, ["auto"], experiment.mode))
    graphs = {each.name for each in STANDARD_GRAPHS} | {r.family for r in experiment.generators}
    for claim in experiment.claims:
        assert claim.measure in MEASURES
        assert set(claim.against or ()) <= experiment.lineup.keys()
        assert claim.printed.keys() <= graphs
        assert all(2 <= len(costs) <= len(experiment.lineup) for costs in claim.printed.values())


def test_a_loaded_graph_is_raced_only_if_the_paper_measures_on_it():
    go, other = GivenGraph(real_graph("go"), "go"), GivenGraph(long_path(5), "mine")
    on_go = [year for year, each in BY_YEAR.items() if each.plan(go).graphs == [go]]
    assert on_go == ["2010", "2020", "2022"]
    assert len(BY_YEAR["2020"].plan(go).methods) == 6
    assert BY_YEAR["2020"].plan(other).methods == ["tr-o+", "butr"]


def test_outside_rivals_are_listed_as_absent_without_their_library(monkeypatch):
    monkeypatch.setattr(experiments, "entrants", lambda mode: METHODS)
    assert BY_YEAR["2010"].plan().methods == ["path-hop", "dual-2"]
    assert "not installed: PTree I and 3-Hop" in describe(BY_YEAR["2010"]).replace("\\", "")


@pytest.mark.parametrize(
    ("costs", "verdict"),
    [
        ({"tr-o+": 1, "butr": 2}, "Holds here"),
        ({"tr-o+": 1, "butr": 0.5}, "Does not hold here"),
        ({"tr-o+": 1, "butr": 1.05}, "Too close"),
        ({"tr-o+": 1, "butr": 2, "dfs": 0.5}, "Holds in part"),
        ({"butr": 2, "dfs": 1}, "Not tested"),
    ],
)
def test_verdicts(costs, verdict):
    assert judged("2020", costs)[0].verdict == verdict


def test_ranks_and_ratios_leave_out_a_method_that_did_not_finish():
    costs = {"chains-2008": 10, "tree-encoding": 5, "dual-2": 1, "warren": 40}
    size = judged("2008", costs, status={"dual-2": "wrong"})[0]
    assert [(name, each.rank, each.ratio) for name, each in size.measured.items()] == [
        ("tree-encoding", 1, 0.5),
        ("chains-2008", 2, 1),
        ("warren", 3, 4),
    ]
    assert (size.printed["warren"].rank, round(size.printed["warren"].ratio)) == (3, 367)


def test_a_paper_is_not_held_to_a_win_that_its_own_table_denies():
    costs = {"path-hop": 2, "dual-2": 1}
    assert judged("2010", costs)[0].verdict == "Does not hold here"
    xmark = GivenGraph(real_graph("xmark"), "xmark")
    assert judged("2010", costs, xmark)[0].verdict == "Not tested"


def test_every_row_of_ours_links_to_a_lesson():
    assert all(row_links(Plan([], ["auto"]), Row(method)) for method in METHODS)
    assert row_links(Plan([], ["auto"]), Row("path-hop"), 2) == (
        "[Path-Hop](path_hop) · [Look inside](your_graph?inside=path-hop&raced=2)"
    )
    assert "inside=two-hop" in row_links(Plan([], ["auto"]), Row(f"{OUTSIDE}twohop"))
    for method in REDUCTION_METHODS:
        assert "(reduction) · [Look inside" in row_links(
            Plan([], ["auto"], "reduction"), Row(method)
        )
