"""The race's charts. Their colours suit light and dark pages, and shape or text repeats them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import altair as alt

from reachlib.jobs.units import show_bytes, show_seconds
from reachlib.race.entrants import OUTSIDE, is_outside
from reachlib.race.generators import FAMILIES
from reachlib.race.measures import Measure
from reachlib.race.results import Results, Row
from reachlib.race.verdict import best_trade_offs
from reachlib.race.workloads import PAIRS
from reachlib.ui.race.axes import FRAME_HEIGHT, log_axis, log_range, spread_labels

OURS, OTHERS, INK = "#2f86c9", "#8b929b", "currentColor"
SERIES = ["#2f86c9", "#d9822b", "#12a07a", "#c46aa3", "#8b929b", "#d6482f", "#8f76d6", "#a39a1c"]
SHAPES = ["circle", "square", "triangle-up", "diamond", "cross", "triangle-down", "triangle-left"]
BAR_HEIGHT = 26


@dataclass(frozen=True)
class Figure:
    chart: Any
    description: str  # for those who cannot see it


def bars(rows: Sequence[Row], measure: Measure) -> Figure:
    values = sorted(measure.of(rows).items(), key=lambda item: item[1])
    low, high = log_range([value for _, value in values])
    data = [
        {**_named(method), "value": value, "floor": low, "text": measure.show(value)}
        for method, value in values
    ]
    room = high * (high / low) ** 0.25  # for the longest bar's label
    base = _chart(data).encode(
        alt.X("value:Q", title=None, **log_axis(low, room, measure.unit, most_ticks=4)),
        alt.Y("name:N", title=None, sort=None),
        tooltip=[alt.Tooltip("method:N"), alt.Tooltip("text:N", title=measure.title)],
    )
    bar = base.mark_bar().encode(x2="floor:Q", color=alt.Color("colour:N", scale=None))
    label = base.mark_text(align="left", dx=4, color=INK).encode(text="text:N")
    chart = (bar + label).properties(title=measure.title, height=_height(len(data)))
    return Figure(chart, f"{measure.title}, by method")


def trade_off(rows: Sequence[Row], workload: str) -> Figure:
    best = {row.method for row in best_trade_offs(rows, workload)}
    data = [_point(row, workload, row.method in best) for row in rows]
    left, right = log_range([point["size"] for point in data])
    bottom, top = log_range([point[end] for point in data for end in ("low", "high")])
    height = 300 + 14 * len(rows)
    # Points often crowd together, so the names stand in the margin, each at the end of a line.
    heights = spread_labels([point["time"] for point in data], (bottom, top), height)
    for point, label_at in zip(data, heights, strict=True):
        point.update(margin=right, label_at=label_at)
    x = {"title": "Index size", **log_axis(left, right, "B")}
    y = {"title": "Time per query", **log_axis(bottom, top, "s")}
    base = _chart(data).encode(alt.X("size:Q", **x))
    layers = alt.layer(
        base.mark_rule(color=OTHERS, opacity=0.5, strokeDash=[2, 2]).encode(
            alt.Y("time:Q", **y), x2="margin:Q", y2="label_at:Q"
        ),
        base.mark_rule(color=OTHERS, strokeWidth=2).encode(alt.Y("low:Q", **y), y2="high:Q"),
        base.mark_point(filled=True, opacity=1).encode(
            alt.Y("time:Q", **y),
            color=alt.Color("colour:N", scale=None),
            shape=alt.Shape("shape:N", scale=None),
            size=alt.Size("area:Q", scale=None),
            tooltip=["method:N", "Size:N", "Query:N"],
        ),
        base.mark_text(align="left", dx=5, color=INK, fontSize=13).encode(
            alt.X("margin:Q", **x), alt.Y("label_at:Q", **y), text="name:N"
        ),
    )
    title = PAIRS[workload].capitalize()
    return Figure(layers.properties(title=title, height=height), f"{title}: size against time")


def _point(row: Row, workload: str, is_best: bool) -> dict[str, Any]:
    timing, size = row.timings[workload], row.index_bytes or 0
    return {
        **_named(row.method),
        **{"size": max(size, 1), "time": timing.median, "low": timing.low, "high": timing.high},
        **{"Size": show_bytes(size), "Query": show_seconds(timing.median)},
        "shape": "diamond" if is_best else "circle",
        "area": 200 if is_best else 55,
    }


def growth(results: Results, measure: Measure) -> Figure:
    """One line a method, over the graphs of a sweep."""
    by_size = results.plan.sweep == "nodes"
    data: list[dict[str, Any]] = [
        {
            **_named(method),
            "x": heat.recipe.nodes if by_size else heat.recipe.density,
            "value": value,
            "text": measure.show(value),
        }
        for heat in results.heats
        if heat.recipe is not None
        for method, value in measure.of(heat.rows).items()
    ]
    names = [_named(method)["name"] for method in results.plan.methods]
    drawn = [name for name in names if any(point["name"] == name for point in data)]
    unit = next(FAMILIES[heat.recipe.family].unit for heat in results.heats if heat.recipe)
    steps = sorted({point["x"] for point in data})
    x = alt.X(
        "x:Q",
        title="Nodes" if by_size else f"Density ({unit})",
        scale=alt.Scale(type="log" if by_size else "linear", nice=False, padding=12),
        axis=alt.Axis(values=steps, format="~s" if by_size else "~g"),
    )
    y_range = log_range([point["value"] for point in data])
    legend = alt.Legend(title=None, orient="bottom", columns=3, values=drawn)
    base = _chart(data).encode(
        x,
        alt.Y("value:Q", title=None, **log_axis(*y_range, measure.unit)),
        alt.Color("name:N", scale=alt.Scale(domain=names, range=SERIES), legend=legend),
    )
    points = base.mark_point(filled=True, size=70, opacity=1).encode(
        alt.Shape("name:N", scale=alt.Scale(domain=names, range=SHAPES), legend=legend),
        tooltip=["method:N", alt.Tooltip("text:N", title=measure.title)],
    )
    height = 330 + 20 * math.ceil(len(names) / 3)
    chart = (base.mark_line() + points).properties(title=measure.title, height=height)
    return Figure(chart, f"{measure.title} over the sweep, by method")


def levels(sizes: Sequence[Sequence[int]], what: str) -> Figure:
    """The nodes or the edges of each graph of a decomposition."""
    counts = [size[0 if what == "Nodes" else 1] for size in sizes]
    names = [f"Level {level}" for level in range(len(sizes))]
    names[-1] += " (residue)"
    data = [{"graph": name, "count": count} for name, count in zip(names, counts, strict=True)]
    base = _chart(data).encode(
        alt.X("count:Q", axis=None, scale=alt.Scale(domain=[0, 1.2 * max(*counts, 1)])),
        alt.Y("graph:N", title=None, sort=None),
    )
    label = base.mark_text(align="left", dx=4, color=INK).encode(alt.Text("count:Q", format=","))
    chart = (base.mark_bar(color=OURS) + label).properties(title=what, height=_height(len(data)))
    return Figure(chart, f"{what} at each level: {', '.join(map(str, counts))}")


def _height(bar_count: int) -> int:
    return FRAME_HEIGHT + BAR_HEIGHT * bar_count


def _named(method: str) -> dict[str, Any]:
    if is_outside(method):
        name = f"{method.removeprefix(OUTSIDE)} (outside)"
        return {"method": method, "name": name, "colour": OTHERS}
    return {"method": method, "name": method, "colour": OURS}


def _chart(data: list[dict[str, Any]]) -> alt.Chart:
    return alt.Chart(alt.InlineData(values=data))
