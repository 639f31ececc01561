"""A heat as the text that people read, the same on the page and in the terminal."""

from collections.abc import Callable
from typing import Any

from reachlib.formats.wording import counted
from reachlib.jobs.units import show_bytes, show_number, show_seconds
from reachlib.race.measures import LEAST_MEMORY
from reachlib.race.plan import Plan
from reachlib.race.results import Heat, Row, Timing
from reachlib.race.workloads import PAIRS

FEW_PAIRS = 5000


def headings(plan: Plan) -> list[str]:
    if plan.mode == "reduction":
        figures = ["Time", "Peak memory", "Calls per edge", "Edges removed"]
    else:
        queries = [PAIRS[workload].capitalize() for workload in plan.workloads]
        figures = ["Build", "Index size", "Peak memory", *queries]
    return ["Method", *figures, "Compile or load", "Result"]


def cells(plan: Plan, row: Row) -> list[str]:
    seconds, peak = _or_dash(show_seconds, row.seconds), _or_dash(_peak, row.peak_bytes)
    if plan.mode == "reduction":
        calls = _or_dash(show_number, row.calls_per_edge)
        figures = [seconds, peak, calls, _or_dash("{:,}".format, row.removed)]
    else:
        queries = [_or_dash(_timing, row.timings.get(workload)) for workload in plan.workloads]
        figures = [seconds, _or_dash(show_bytes, row.index_bytes), peak, *queries]
    return [row.method, *figures, _or_dash(show_seconds, row.compile_seconds), _result(row)]


def describe(heat: Heat) -> str:
    """The graph's size, and the time that it took to get it."""
    if heat.nodes is None or heat.edges is None:
        return heat.title
    nodes = "" if heat.recipe else f"{counted(heat.nodes, 'node')} and "
    text = f"{heat.title}: {nodes}{counted(heat.edges, 'edge')}"
    if heat.read_seconds is None:
        return text
    return f"{text}, {'generated' if heat.recipe else 'read'} in {show_seconds(heat.read_seconds)}"


def caveats(plan: Plan, heat: Heat) -> list[str]:
    """What a reader must know before trusting the figures."""
    notes = list(heat.notes)
    for row in heat.rows:
        fewer = [
            f"{timing.pairs:,} {PAIRS[workload]}"
            for workload, timing in row.timings.items()
            if timing.pairs < plan.pairs
        ]
        if fewer:
            counts = " and ".join(fewer)
            notes.append(f"{row.method} was timed on the first {counts} only, to save time.")
    if any(_partly_checked(row, heat) for row in heat.rows):
        notes.append("The graph is too large to search for every answer, so a part was checked.")
    if len({row.removed for row in heat.rows if row.status == "ok"}) > 1:
        notes.append("The methods removed different numbers of edges, so at least one is WRONG.")
    if plan.mode == "index" and plan.pairs < FEW_PAIRS:
        notes.append("With so few pairs, much of a query's time is the cost of the Python call.")
    if any(row.was_crowded for row in heat.rows):
        notes.append("Other programs shared the processor, so some times may be too long.")
    return notes


def method_notes(heat: Heat) -> list[str]:
    """What the methods say of themselves; once only, where several say the same."""
    speakers: dict[str, list[str]] = {}
    for row in heat.rows:
        for note in [*row.notes, *_on_endings(row)]:
            speakers.setdefault(note, []).append(row.method)
    return [f"{', '.join(methods)}: {note}" for note, methods in speakers.items()]


def _on_endings(row: Row) -> list[str]:
    """How much of the work of rdd its levels do, and how much the index over its residue."""
    notes = [
        f"Where the {PAIRS[workload]} ended: "
        + ", ".join(f"{place} ({show_share(share)})" for place, share in timing.endings.items())
        + "."
        for workload, timing in row.timings.items()
        if timing.endings
    ]
    if row.index_bytes and (residue := row.details.get("residue bytes")):
        notes.append(f"The residue takes {show_share(residue / row.index_bytes)} of the bytes.")
    return notes


def show_share(share: float) -> str:
    """Only none is 0%, and only all is 100%."""
    if 0 < share < 0.001:
        return "< 0.1%"
    return "> 99.9%" if 0.999 < share < 1 else f"{share:.1%}".replace(".0%", "%")


def _partly_checked(row: Row, heat: Heat) -> bool:
    if row.check is not None:
        return row.check.checked < (heat.edges or 0)
    return any(timing.check.checked < timing.pairs for timing in row.timings.values())


def _result(row: Row) -> str:
    if row.status == "ok":
        return f"{sum(check.checked for check in row.checks):,} checked"
    return "WRONG" if row.status == "wrong" else row.status


def _timing(timing: Timing) -> str:
    spread = (timing.high - timing.low) / 2 / timing.median
    return f"{show_seconds(timing.median)} ±{spread:.0%}"


def _peak(count: int) -> str:
    return f"< {show_bytes(LEAST_MEMORY)}" if count < LEAST_MEMORY else show_bytes(count)


def _or_dash(show: Callable[[Any], str], value: Any) -> str:
    return "–" if value is None else show(value)
