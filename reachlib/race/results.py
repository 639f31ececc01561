"""What a race finds out."""

from dataclasses import dataclass, field
from typing import Any, Literal

from reachlib.core.graph import Graph
from reachlib.race.generators import Recipe
from reachlib.race.plan import Plan
from reachlib.race.referee import Check

RowStatus = Literal["ok", "wrong", "over budget", "too large", "failed", "cancelled"]


@dataclass(frozen=True)
class Timing:
    """Seconds a query on one workload, over several timed batches."""

    median: float
    low: float  # the lower quartile
    high: float  # the upper quartile
    pairs: int  # how many of the workload's pairs were timed
    check: Check
    endings: dict[str, float] = field(default_factory=dict)  # rdd: where the timed pairs ended


@dataclass
class Row:
    """One method on one graph. A figure that was not reached is None."""

    method: str
    status: RowStatus = "ok"
    problem: str = ""  # one sentence, unless the status is "ok"
    seconds: float | None = None  # to build the index, or to reduce the graph
    peak_bytes: int | None = None
    compile_seconds: float | None = None  # compiling, or loading compiled code; in no other figure
    compiled: list[str] = field(default_factory=list)  # the kernels that were not on disk
    notes: list[str] = field(default_factory=list)
    was_crowded: bool = False  # other programs took much of the processor meanwhile
    # An index:
    index_bytes: int | None = None
    entries: int | None = None
    timings: dict[str, Timing] = field(default_factory=dict)  # by workload
    details: dict[str, Any] = field(default_factory=dict)  # the method's own figures
    # A reduction:
    calls_per_edge: float | None = None  # None too for a method that asks no oracle
    removed: int | None = None
    check: Check | None = None

    @property
    def checks(self) -> list[Check]:
        return [self.check] if self.check else [each.check for each in self.timings.values()]


@dataclass
class Heat:
    """All the methods on one graph."""

    title: str
    recipe: Recipe | None = None
    nodes: int | None = None
    edges: int | None = None
    read_seconds: float | None = None  # to read the graph, or to generate it
    reachable_share: dict[str, float] = field(default_factory=dict)  # by workload
    notes: list[str] = field(default_factory=list)
    compiled: list[str] = field(default_factory=list)  # for the workloads and their answers
    rows: list[Row] = field(default_factory=list)
    reduced: Graph | None = None  # the first reduction that passed its check; not in a sweep


@dataclass
class Results:
    """It grows while the race runs, by whole rows, so another thread may read it meanwhile."""

    plan: Plan
    heats: list[Heat] = field(default_factory=list)

    @property
    def rows(self) -> list[Row]:
        return [row for heat in self.heats for row in heat.rows]

    @property
    def expected_rows(self) -> int:
        return len(self.plan.graphs) * len(self.plan.methods)

    @property
    def compiled(self) -> list[str]:
        parts: list[Heat | Row] = [*self.heats, *self.rows]
        return [name for part in parts for name in part.compiled]
