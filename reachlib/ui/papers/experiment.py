"""A paper's main comparison as a race, and its claims beside that race's results."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

from reachlib.lessons.kit.words import listed
from reachlib.race.entrants import OUTSIDE, is_outside
from reachlib.race.generators import Recipe
from reachlib.race.plan import GivenGraph, Mode, Plan, entrants
from reachlib.race.results import Results, Row
from reachlib.ui.papers.printed import recognise

CLOSE = 1.1  # times within this factor of what a claim needs could fall either way
MEASURES = {"size": "Index size", "build": "Build time", "query": "Query time", "time": "Time"}

Verdict = Literal["Holds here", "Holds in part", "Does not hold here", "Too close", "Not tested"]


@dataclass(frozen=True)
class Claim:
    measure: str  # a key of MEASURES
    words: str  # the paper's statement, in ours
    reading: str = ""  # how we make a test of it, where that is not plain
    factor: float = 1  # it holds against a rival whose cost is at least so many times the paper's
    against: list[str] | None = None  # if not against all rivals
    # By graph, the printed costs in the order of the line-up, as far as the paper goes.
    printed: dict[str, list[float]] = field(default_factory=dict)


@dataclass(frozen=True)
class Experiment:
    paper: str
    about: str
    lineup: dict[str, str]  # our name -> the paper's; its own method is first
    generators: list[Recipe]  # the paper's; the first is raced unless a standard graph is loaded
    claims: list[Claim]
    mode: Mode = "index"
    workload: str = "random"
    lacking: str = ""  # on rivals that nobody can enter

    @classmethod
    def from_fields(cls, paper: str, fields: dict[str, Any]) -> "Experiment":
        generators = [Recipe(*each) for each in fields.pop("generators")]
        claims = [Claim(**each) for each in fields.pop("claims")]
        return cls(paper, generators=generators, claims=claims, **fields)

    @property
    def method(self) -> str:
        return next(iter(self.lineup))

    @property
    def absent(self) -> list[str]:
        """The rivals that come only through pyreachability, if that is not installed."""
        return [name for name in self.lineup if name not in entrants(self.mode)]

    def printed_as(self, graph: GivenGraph | Recipe) -> str | None:
        """The name under which the paper prints figures for this graph, if it does."""
        if isinstance(graph, Recipe):
            name = graph.family if graph in self.generators else None
        else:
            name = standard.name if (standard := recognise(graph.graph)) else None
        return name if any(name in claim.printed for claim in self.claims) else None

    def printed(self, claim: Claim, graph: GivenGraph | Recipe) -> dict[str, float]:
        costs = claim.printed.get(self.printed_as(graph) or "", [])
        return dict(zip(self.lineup, costs, strict=False))

    def plan(self, loaded: GivenGraph | None = None) -> Plan:
        """On the loaded graph if the paper measures on it, with the rivals that it has there."""
        graph = loaded if loaded is not None and self.printed_as(loaded) else self.generators[0]
        printed = {name for claim in self.claims for name in self.printed(claim, graph)}
        methods = [name for name in self.lineup if name in (printed or self.lineup)]
        present = [name for name in methods if name not in self.absent]
        return Plan([graph], present, self.mode, [self.workload])

    def is_run_by(self, plan: Plan) -> bool:
        """A visitor may change the graph and the rivals, but not what is compared."""
        has_workload = self.mode == "reduction" or self.workload in plan.workloads
        has_rival = len(self.lineup.keys() & set(plan.methods)) > 1
        is_alike = plan.mode == self.mode and plan.sweep is None
        return is_alike and self.method in plan.methods and has_workload and has_rival


@dataclass(frozen=True)
class Standing:
    rank: int
    ratio: float  # the method's cost over that of the paper's own


@dataclass(frozen=True)
class Outcome:
    claim: Claim
    printed: dict[str, Standing]  # by method, among those that finished here
    measured: dict[str, Standing]
    verdict: Verdict
    reason: str


def outcomes(experiment: Experiment, results: Results) -> list[Outcome]:
    rows = [row for row in results.rows if row.status == "ok" and row.method in experiment.lineup]
    cost_of: dict[str, Callable[[Row], float | None]] = {
        "size": _integers,
        "build": lambda row: row.seconds,
        "time": lambda row: row.seconds,
        "query": lambda row: row.timings[experiment.workload].median,
    }
    found = []
    for claim in experiment.claims:
        costs = {row.method: cost_of[claim.measure](row) for row in rows}
        measured = _standings({n: cost for n, cost in costs.items() if cost}, experiment.method)
        printed = experiment.printed(claim, results.plan.graphs[0])
        on_paper = _standings({n: printed[n] for n in measured if n in printed}, experiment.method)
        # Where the paper's own table has a rival win, it claims nothing against that rival.
        conceded = {name for name, standing in on_paper.items() if standing.ratio < 1}
        rivals = set(claim.against or experiment.lineup) - {experiment.method} - conceded
        ratios = {
            n.removeprefix(OUTSIDE): each.ratio for n, each in measured.items() if n in rivals
        }
        found.append(Outcome(claim, on_paper, measured, *_judge(claim, ratios)))
    return found


def _integers(row: Row) -> float | None:
    """An outside entry tells only its bytes."""
    return (row.index_bytes or 0) / 4 if is_outside(row.method) else row.entries


def _standings(costs: dict[str, float], own: str) -> dict[str, Standing]:
    """Cheapest first. There are none without the paper's own method."""
    return {
        name: Standing(1 + sum(other < cost for other in costs.values()), cost / costs[own])
        for name, cost in sorted(costs.items(), key=lambda item: item[1])
        if own in costs
    }


def _judge(claim: Claim, ratios: dict[str, float]) -> tuple[Verdict, str]:
    if not ratios:
        return "Not tested", "The paper's method, or every rival that this concerns, is missing."
    margin = 1 if claim.measure == "size" else CLOSE
    holds = [name for name, ratio in ratios.items() if ratio >= claim.factor * margin]
    fails = [name for name, ratio in ratios.items() if ratio < claim.factor / margin]
    close = [name for name in ratios if name not in holds + fails]
    parts = ("It holds", holds), ("It is too close to call", close), ("It fails", fails)
    reason = " ".join(f"{how} against {listed(who, most=12)}." for how, who in parts if who)
    if fails:
        return "Holds in part" if holds else "Does not hold here", reason
    if close:
        return "Holds in part" if holds else "Too close", reason
    return "Holds here", reason


def show_ratio(ratio: float) -> str:
    return f"{ratio:,.0f}×" if ratio >= 10 else f"{ratio:.2g}×" if ratio < 1 else f"{ratio:.1f}×"
