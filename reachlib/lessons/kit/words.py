"""Small helpers for writing sentences."""

import re
import unicodedata
from collections.abc import Iterable, Sized

# A node's name travels between these marks. The player sets it in bold, as text, so that the
# node "a" is not read as the article.
OPEN, CLOSE = "\x02", "\x03"
TERM = "\x04"  # on both sides of a term, where it is introduced
NAME = re.compile(f"{OPEN}([^{CLOSE}]*){CLOSE}")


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
    return text.replace(OPEN, "").replace(CLOSE, "").replace(TERM, "")


def with_terms(text: str) -> tuple[str, list[str]]:
    """The text with each «term» marked for the player, and those terms. Names are left alone."""
    terms = []

    def mark(match: re.Match[str]) -> str:
        if match[2] is None:
            return match[0]
        terms.append(match[2])
        return f"{TERM}{match[2]}{TERM}"

    return re.sub(f"{NAME.pattern}|«([^»]*)»", mark, text), terms


def agree(items: Sized, one: str, many: str) -> str:
    """The words that suit one item, or several."""
    return one if len(items) == 1 else many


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
