"""Small helpers for writing sentences."""

import unicodedata
from collections.abc import Iterable

# A node's name travels between these marks. The player sets it in bold, as text, so that the
# node "a" is not read as the article.
OPEN, CLOSE = "\x02", "\x03"


def printable(name: object) -> str:
    """A name as text, with control characters spelled out."""
    text = "".join(
        repr(letter)[1:-1] if unicodedata.category(letter) in ("Cc", "Cs") else letter
        for letter in str(name)
    )
    return text or '""'


def named(label: str) -> str:
    """`label`, marked as a name for a sentence or a table cell."""
    return f"{OPEN}{label}{CLOSE}"


def unmarked(text: str) -> str:
    return text.replace(OPEN, "").replace(CLOSE, "")


def listed(items: Iterable[str], joint: str = "and", most: int = 6) -> str:
    """ "a, b and c"; a long list ends in "and 7 more"."""
    words = list(items)
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1} more"]
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} {joint} {words[-1]}"


def counted(count: int, one: str, many: str | None = None) -> str:
    """ "1 node", "2 nodes"."""
    return f"{count:,} {one if count == 1 else many or one + 's'}"
