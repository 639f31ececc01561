"""Keeping users' text as text where Streamlit would read it as Markdown."""

import re

from reachlib.lessons.kit.words import printable

_WORD_JOINER = "\u2060"


def plain(text: object) -> str:
    """`text`, escaped so that Markdown shows it letter for letter."""
    escaped = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", printable(text) if str(text) else "")
    # Links, emoji codes and arrows are found after escapes are undone, so break those up unseen.
    risky = r"(\\:(?=\S)|\\@|(?<=www)(?=\\\.)|\\[-<>~](?=\\[->=]))"
    return re.sub(risky, rf"\1{_WORD_JOINER}", escaped, flags=re.IGNORECASE)
