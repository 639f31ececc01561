"""Changes stretches of a text, for the writers that keep everything else."""

from collections.abc import Iterable

Edit = tuple[int, int, str]  # start, end, and what takes the place of that stretch


def spliced(text: str, edits: Iterable[Edit]) -> str:
    """The edits come in order."""
    pieces, position = list[str](), 0
    for start, end, new in edits:
        pieces += text[position:start], new
        position = max(position, end)
    return "".join([*pieces, text[position:]])


def whole_line(text: str, start: int, end: int) -> Edit:
    """Deletes a stretch, and its line too if nothing else stands there."""
    before, after = text[max(start - 200, 0) : start], text[end : end + 200]
    left, right = before.rstrip(" \t"), after.lstrip(" \t")
    if not left.endswith(("\r", "\n")) or not right.startswith(("\r", "\n")):
        return start, end, ""
    line_end = 2 if right.startswith("\r\n") else 1
    return start - len(before) + len(left), end + len(after) - len(right) + line_end, ""
