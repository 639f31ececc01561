"""The costs that a race compares, for whatever treats them all alike."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Literal

from reachlib.jobs.units import show_bytes, show_number, show_seconds
from reachlib.race.plan import Plan
from reachlib.race.results import Row
from reachlib.race.workloads import PAIRS

LEAST_MEMORY = 100_000  # the system hands out memory in pieces, so less than this cannot be told


@dataclass(frozen=True)
class Measure:
    title: str
    unit: Literal["s", "B", ""]
    value: Callable[[Row], float | None]

    def of(self, rows: Iterable[Row]) -> dict[str, float]:
        """By method, for the rows that passed their check and have a cost above zero."""
        values = {row.method: self.value(row) for row in rows if row.status == "ok"}
        return {method: value for method, value in values.items() if value}

    def show(self, value: float) -> str:
        return {"s": show_seconds, "B": show_bytes, "": show_number}[self.unit](value)


def measures(plan: Plan) -> list[Measure]:
    """The one that matters most comes first."""
    peak = Measure("Peak memory", "B", _peak)
    if plan.mode == "reduction":
        calls = Measure("Calls per edge", "", lambda row: row.calls_per_edge)
        return [Measure("Time", "s", lambda row: row.seconds), calls, peak]
    queries = [
        Measure(f"Query time on {PAIRS[workload]}", "s", partial(_query_seconds, workload))
        for workload in plan.workloads
    ]
    build = Measure("Build time", "s", lambda row: row.seconds)
    return [*queries, build, Measure("Index size", "B", lambda row: row.index_bytes), peak]


def _query_seconds(workload: str, row: Row) -> float:
    return row.timings[workload].median


def _peak(row: Row) -> int | None:
    return row.peak_bytes if (row.peak_bytes or 0) >= LEAST_MEMORY else None
