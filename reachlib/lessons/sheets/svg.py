"""A picture as SVG that prints in black and white, with no script."""

import math
from html import escape

from reachlib.lessons.kit.picture import Picture

Point = tuple[float, float]

RADIUS, LETTER, ROW = 15, 7.2, 58  # in pixels
BENDS = [0, *(sign * step * 0.14 for step in range(1, 6) for sign in (1, -1))]
SAMPLES = [step / 20 for step in range(1, 20)]
STROKES = {
    "chosen": 'stroke-width="2.8"',
    "implied": 'stroke-width="2.8" stroke-dasharray="7 4"',
    "loose": 'stroke-dasharray="8 3 2 3"',
    "faded": 'stroke-dasharray="2 3"',
    "no": 'stroke-dasharray="4 4"',
}
_LINE = 'fill="none" stroke="#000" marker-end="url(#arrow)"'
_ARROW = (
    '<defs><marker id="arrow" markerUnits="userSpaceOnUse" markerWidth="10" markerHeight="8" '
    'refX="7" refY="4" orient="auto"><path d="M0 0L10 4L0 8z"/></marker></defs>'
)


def picture_svg(picture: Picture) -> str:
    nodes = {key: node for key, node in picture.nodes.items() if node[1] != "hidden"}
    letters = {key: max(len(name), 0.8 * len(note)) for key, (name, _, note, _) in nodes.items()}
    half = {key: max(RADIUS, LETTER * letters[key] / 2 + 6) for key in nodes}
    column = max([62, *(2 * wide + 22 for wide in half.values())])
    places = picture.layout["places"]
    at = {key: (places[key][0] * column, places[key][1] * ROW) for key in nodes}
    parts, points = [], [(0.0, 0.0)] * (not nodes)
    for key, (look, _) in picture.edges.items():
        tail, head = (f"n{end}" for end in key[1:].partition("/")[0].split(">"))
        curve = _route(tail, head, at, half)
        points += curve
        path = "L".join(f"{x:.0f} {y:.0f}" for x, y in curve)
        parts.append(f'<path d="M{path}" {_LINE} {STROKES.get(look, "")}/>')
    for key, (name, role, note, _) in nodes.items():
        (x, y), wide = at[key], half[key]
        points += (x - wide, y - RADIUS), (x + wide, y + RADIUS)
        parts.append(
            f'<rect x="{x - wide:.0f}" y="{y - RADIUS:.0f}" width="{2 * wide:.0f}" '
            f'height="{2 * RADIUS}" '
            f'rx="{RADIUS}" fill="{"#fff" if role == "plain" else "#ccc"}" stroke="#000"/>'
            f'<text x="{x:.0f}" y="{y + (-2 if note else 4):.0f}" text-anchor="middle" '
            f'font-weight="700">{escape(name)}</text>'
            f'<text x="{x:.0f}" y="{y + 10:.0f}" text-anchor="middle" '
            f'font-size="10.5">{escape(note)}</text>'
        )
    for words, across, down in picture.layout["captions"]:
        x, y = across * column, down * ROW
        points += (x - LETTER * len(words) / 2, y - 10), (x + LETTER * len(words) / 2, y)
        parts.append(f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="middle">{escape(words)}</text>')
    xs, ys = zip(*points, strict=True)
    width, height = max(xs) - min(xs) + 10, max(ys) - min(ys) + 10
    box = f"{min(xs) - 5:.0f} {min(ys) - 5:.0f} {width:.0f} {height:.0f}"
    return (
        f'<svg role="img" aria-label="{escape(picture.title)}" viewBox="{box}" width="{width:.0f}" '
        f'font-size="13">{_ARROW}{"".join(parts)}</svg>'
    )


def _route(tail: str, head: str, at: dict[str, Point], half: dict[str, float]) -> list[Point]:
    """The straightest curve that clears the other nodes, from one outline to the other."""
    (x1, y1), (x2, y2) = at[tail], at[head]

    def curve(bend: float, shares: list[float]) -> list[Point]:
        swings = [(t, 2 * bend * t * (1 - t)) for t in shares]
        return [
            (x1 + t * (x2 - x1) + s * (y2 - y1), y1 + t * (y2 - y1) - s * (x2 - x1))
            for t, s in swings
        ]

    def gap(point: Point, key: str) -> float:
        across = max(0, abs(point[0] - at[key][0]) - half[key] + RADIUS)
        return math.hypot(across, point[1] - at[key][1]) - RADIUS

    def clearance(bend: float) -> float:
        others = [key for key in at if key not in (tail, head)]
        return min([7, *(gap(point, key) for point in curve(bend, SAMPLES) for key in others)])

    bend = next((bend for bend in BENDS if clearance(bend) == 7), None)
    fine = curve(
        max(BENDS, key=clearance) if bend is None else bend, [step / 100 for step in range(101)]
    )
    outside = [point for point in fine if gap(point, tail) > 0 and gap(point, head) > 3] or fine
    return [*outside[: -1 : 100 if bend == 0 else 6], outside[-1]]
