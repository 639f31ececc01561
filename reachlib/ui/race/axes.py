"""Logarithmic axes with units, and labels that keep clear of one another."""

import math
from collections.abc import Sequence
from typing import Any

import altair as alt

Range = tuple[float, float]

PLOT_WIDTH = 380  # in pixels, about the narrowest that a page gives
FRAME_HEIGHT = 90  # what the title and the axis take of a chart's height
LETTER_WIDTH, LINE_HEIGHT, LABEL_GAP = 6, 12, 16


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


def spread_labels(
    places: Sequence[tuple[float, float, str]], across: Range, up: Range, height: int
) -> list[float]:
    """For each (x, y, text), the y to write at: its own, or the nearest free one above."""
    pixels = height - FRAME_HEIGHT
    lefts = [PLOT_WIDTH * _share(x, across) for x, _, _ in places]
    rights = [
        left + LABEL_GAP + LETTER_WIDTH * len(text)
        for left, (_, _, text) in zip(lefts, places, strict=True)
    ]
    heights: dict[int, float] = {}
    for label in sorted(range(len(places)), key=lambda label: places[label][1]):
        below = [
            heights[other] + LINE_HEIGHT
            for other in heights
            if lefts[other] < rights[label] and lefts[label] < rights[other]
        ]
        heights[label] = max([pixels * _share(places[label][1], up), *below])
    return [up[0] * (up[1] / up[0]) ** (heights[label] / pixels) for label in range(len(places))]


def _share(value: float, span: Range) -> float:
    return math.log(value / span[0]) / math.log(span[1] / span[0])
