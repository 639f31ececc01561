"""Logarithmic axes with units, and labels that keep clear of one another."""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import Any

import altair as alt

Range = tuple[float, float]

FRAME_HEIGHT = 90  # pixels: what the title and the axis take of a chart's height
LINE_HEIGHT = 16


def log_range(values: Sequence[float]) -> Range:
    """From a power of ten below the values, to a little above them."""
    low = 10.0 ** math.floor(math.log10(min(values) / 1.3))
    return low, max(1.5 * max(values), 10 * low)


def log_axis(low: float, high: float, unit: str, most_ticks: int = 8) -> dict[str, Any]:
    """The scale and the axis of an encoding, with ticks such as "10 ns" at powers of ten."""
    powers = range(round(math.log10(low)), math.floor(math.log10(high) + 1e-9) + 1)
    ticks = [10.0**power for power in powers[:: math.ceil(len(powers) / most_ticks)]]
    label = "format(datum.value, ',~g')"
    if unit:
        label = f"replace(format(datum.value, '~s'), regexp('([0-9.]+)'), '$1 ') + '{unit}'"
    return {
        "scale": alt.Scale(type="log", domain=[low, high], nice=False),
        "axis": alt.Axis(values=ticks, labelExpr=label, labelFlush=False, grid=True),
    }


def spread_labels(values: Sequence[float], span: Range, height: int) -> list[float]:
    """For each value, the nearest place on a logarithmic axis where its label has a line free."""
    low, high = map(math.log, span)
    gap = (high - low) * LINE_HEIGHT / (height - FRAME_HEIGHT)
    runs: list[list[float]] = []  # of labels that touch; each is centred on its own values
    for value in sorted(map(math.log, values)):
        runs.append([value])
        while len(runs) > 1 and _lines(runs[-1], gap, low, high)[0] < (
            _lines(runs[-2], gap, low, high)[-1] + gap
        ):
            runs[-2:] = [runs[-2] + runs[-1]]
    places = [math.exp(line) for run in runs for line in _lines(run, gap, low, high)]
    by_value = sorted(range(len(values)), key=values.__getitem__)
    return [place for _, place in sorted(zip(by_value, places, strict=True))]


def _lines(run: list[float], gap: float, low: float, high: float) -> list[float]:
    length = gap * (len(run) - 1)
    first = max(low, min(fmean(run) - length / 2, high - length))
    return [first + gap * line for line in range(len(run))]
