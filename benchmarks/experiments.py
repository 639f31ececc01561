"""Each paper's experiment, as its button runs it, on its generators and on one standard graph."""

from dataclasses import replace

from benchmarks.harness import detail, real_graph
from reachlib.race.plan import GivenGraph
from reachlib.race.race import run_race
from reachlib.race.results import Results
from reachlib.ui.papers.experiment import MEASURES, Experiment, outcomes, show_ratio
from reachlib.ui.papers.review import reviews


def main() -> None:
    print("\n| Paper, graph: claim | Here | Printed | |\n|---|---|---|---|")
    go = GivenGraph(real_graph("go"), "go")
    for review in reviews():
        for recipe in review.experiment.generators:
            record(replace(review.experiment, generators=[recipe]), None)
        if review.experiment.printed_as(go):
            record(review.experiment, go)


def record(experiment: Experiment, loaded: GivenGraph | None) -> None:
    results = Results(experiment.plan(loaded))
    for row in run_race(results):
        detail(f"{row.method}: {row.status}, {row.seconds} s. {row.problem}")
    where = f"{experiment.paper}, {experiment.printed_as(results.plan.graphs[0]) or 'generated'}"
    for outcome in outcomes(experiment, results):
        here, printed = (
            ", ".join(
                f"{experiment.lineup[name]} {show_ratio(standings[name].ratio)}"
                for name in outcome.measured
                if name in standings and name != experiment.method
            )
            for standings in (outcome.measured, outcome.printed)
        )
        what = f"{where}: {MEASURES[outcome.claim.measure].lower()}"
        if outcome.claim.factor > 1:  # the figures stand in the row above
            what, here, printed = f"{where}: a lead of {outcome.claim.factor:g}×", "", ""
        print(f"| {what} | {here} | {printed} | {outcome.verdict} |", flush=True)
