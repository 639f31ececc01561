"""A path or a cycle, drawn without the graph around it."""

from collections.abc import Mapping
from typing import Any

from reachlib.lessons.kit.layout import winding
from reachlib.lessons.kit.panels import Tone
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.words import printable
from reachlib.ui.component import show_picture

END = 6  # the nodes drawn at each end of a long route


def draw_route(route: list[Any], key: str, tone: Tone, legend: Mapping[str, str]) -> None:
    """In winding rows, with the middle of a long route left out."""
    is_cycle = len(route) > 1 and route[0] == route[-1]
    names = route[:-1] if is_cycle else route
    skipped = len(names) - 2 * END
    shown = names[:END] + names[-END:] if skipped > 1 else names
    places = range(len(shown))
    layout = winding(places, (len(shown) + 1) // 2 if is_cycle else 4)
    legend = {**legend, "edge:implied": f"by way of {skipped:,} more nodes"}
    picture = Picture("", [*map(printable, shown)], layout, legend=legend)
    picture.mark(places, tone)
    picture.path([*places, *[0] * is_cycle], tone)
    if skipped > 1:
        picture.edge(END - 1, END, "implied")
    show_picture(picture, key, height=200 + 110 * int(layout[places[-1]][1]))
