"""Charts that stay readable at a million nodes. Their colours suit light and dark pages."""

from typing import Any

import altair as alt

from reachlib.lessons.inside.overview import Columns

BLUE = "#2f86c9"
STEEP = 200  # columns whose heights differ by more than this factor get a logarithmic axis


def column_chart(columns: Columns, height: int) -> Any:
    data = [{"at": at, "value": value} for at, value in columns.values.items()]
    heights = [value for value in columns.values.values() if value > 0] or [1]
    is_steep = max(heights) > STEEP * min(heights)
    powers = [0, *(10**power for power in range(len(str(int(max(heights))))))]
    y = alt.Y(
        "value:Q",
        title=columns.up + " (log scale)" * is_steep,
        scale=alt.Scale(type="symlog" if is_steep else "linear"),
        axis=alt.Axis(format=",d", **{"values": powers} if is_steep else {"tickMinStep": 1}),
    )
    x = alt.X(
        "at:O", title=columns.across, sort=None, axis=alt.Axis(labelAngle=0, labelOverlap=True)
    )
    tooltip = [
        alt.Tooltip("at:O", title=columns.across),
        alt.Tooltip("value:Q", title=columns.up, format=","),
    ]
    chart = alt.Chart(alt.InlineData(values=data), title=columns.title, height=height)
    return chart.mark_bar(color=BLUE).encode(x, y, tooltip=tooltip)
