"""Charts that stay readable at a million nodes. Their colours suit light and dark pages."""

from collections.abc import Sequence
from typing import Any

import altair as alt

from reachlib.lessons.inside.overview import Columns, Icicle

BLUE, GREY = "#2677b5", "#a6aeba"
PICK = "pick"  # the selection that a click on an icicle plot makes
LETTERS_ACROSS = 70  # that fit an icicle plot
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


def icicle_chart(icicle: Icicle, labels: Sequence[str], height: int) -> Any:
    data, rows = [], icicle.blocks[-1].row + 1
    for number, block in enumerate(icicle.blocks):
        name = labels[block.pair[0]] if block.pair else "small subtrees"
        letters = LETTERS_ACROSS * (block.end - block.start) // icicle.size
        text = name if len(name) <= letters else f"{name[: letters - 1]}…" * (letters > 5)
        data.append(
            {
                "block": number,
                "start": block.start,
                "end": block.end,
                "depth": block.row * icicle.stride,
                "name": name,
                "nodes": block.nodes,
                "text": text if block.pair and height > 14 * (rows + 4) else "",
                "colour": BLUE if block.pair else GREY,
            }
        )
    axis = alt.Axis(grid=False, tickCount=4, format=",d")
    base = alt.Chart(alt.InlineData(values=data)).encode(
        alt.X("start:Q", title="nodes", axis=axis).scale(domain=[0, icicle.size], nice=False),
        alt.Y("depth:O", title="depth", axis=alt.Axis(labelOverlap=True)).scale(paddingInner=0.08),
        tooltip=[alt.Tooltip("name:N"), alt.Tooltip("nodes:Q", format=",")],
    )
    bars = base.mark_rect(cursor="pointer", xOffset=0.3, x2Offset=-0.3).encode(
        x2="end:Q", color=alt.Color("colour:N", scale=None)
    )
    names = base.mark_text(align="left", dx=3, color="white", fontSize=11).encode(text="text:N")
    picked = bars.add_params(alt.selection_point(name=PICK, fields=["block"]))
    named = names.transform_filter("datum.text != ''")
    return (picked + named).properties(title=icicle.title, height=height)
