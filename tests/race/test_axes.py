import math
from itertools import pairwise

import pytest

from reachlib.ui.race.axes import FRAME_HEIGHT, LINE_HEIGHT, log_range, spread_labels

HEIGHT = FRAME_HEIGHT + 10 * LINE_HEIGHT  # ten lines, so one for each power of ten below


def test_labels_with_room_stay_at_their_values():
    assert spread_labels([1e8, 10, 1e4], (1, 1e10), HEIGHT) == pytest.approx([1e8, 10, 1e4])


@pytest.mark.parametrize("values", [[2, 2, 2, 3], [1e10, 9e9, 1e5, 2e5, 1e9], [1e5] * 9])
def test_crowded_labels_get_a_line_each_in_order_and_inside_the_chart(values):
    lines = [math.log10(place) for place in spread_labels(values, (1, 1e10), HEIGHT)]
    in_order = [line for _, line in sorted(zip(values, lines, strict=True))]
    assert all(upper - lower > 0.999 for lower, upper in pairwise(in_order))
    assert -0.001 < min(lines) <= max(lines) < 10.001


def test_an_axis_starts_below_its_least_value_so_that_every_bar_shows():
    assert log_range([100, 5000]) == (10, 7500)
