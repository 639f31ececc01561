"""Lines, blanks and comments, as every line-by-line format understands them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from reachlib.core.errors import GraphFormatError
from reachlib.formats import limits

# Never part of an unquoted name's ends: space, tab, no-break space, ideographic space, and the
# byte order mark that joining two files leaves in the middle.
BLANKS = " \t\xa0\u3000\ufeff"
CONTROLS = r"\x00-\x08\x0b\x0c\x0e-\x1f"  # for a character class
BLOCK_BYTES = limits.MB

# Also code fences and table rules. `//` needs a blank after it, since build targets begin so.
COMMENT = re.compile(r"[#%]|(?://|--)(?:\s|$)|/\*.*\*/\s*$|```|(?=.*---)[-+|=: ]++\s*+$")
COMMENT_STARTS = "#%/-`+|=:"

_LINE_END = re.compile(rb"\r\n?|\n")
_CONTROL = re.compile(f"[{CONTROLS}]")


def blocks(data: bytes, start: int = 0) -> Iterator[bytes]:
    """Runs of whole lines. The first is short, since often only the top of a file is wanted."""
    size = BLOCK_BYTES // 64
    while start < len(data):
        line_end = _LINE_END.search(data, start + size, start + size + limits.MAX_LINE_BYTES + 2)
        end = line_end.end() if line_end else len(data)
        limits.check_bytes(end - start - size, limits.MAX_LINE_BYTES, "A line of the file")
        yield data[start:end]
        start, size = end, BLOCK_BYTES


def numbered_lines(data: bytes) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, trimmed, each with its number."""
    before = 0
    for block in blocks(data):
        lines = block.splitlines()
        if not block.isspace():
            for number, line in enumerate(lines, before + 1):
                if text := line.decode().strip(BLANKS):
                    yield number, text
        before += len(lines)


def line_at(data: bytes, position: int) -> int:
    return 1 + (data.count(b"\n", 0, position) or data.count(b"\r", 0, position))


def refuse_controls(text: str, line: int) -> None:
    if control := _CONTROL.search(text):
        raise GraphFormatError(
            f"Line {line:,} holds the control character {control[0]!r}, "
            "so the file is damaged or is not plain text."
        )


class Top(NamedTuple):
    """The beginning of a file, from which its format and layout are guessed."""

    comments: list[str]  # those above the first line that is not one
    lines: list[str]  # neither blank nor comments; long ones are cut short


def top_of(data: bytes, most: int = 200) -> Top:
    top = Top([], [])
    for _, line in numbered_lines(data):
        if not COMMENT.match(line) and not line.startswith("; "):
            top.lines.append(line[:2000])
        elif not top.lines:
            top.comments[most:] = [line[:2000]]
        if len(top.lines) == most:
            break
    return top
