"""The questions of predict mode."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from typing import Any

Answer = int | str  # a node, or the text of a choice


@dataclass(frozen=True)
class Question:
    """Every answer in `right` is accepted, and `why_not` says what is wrong with each other choice.

    `kind` is the term that the question practises: a miss links to the step that introduces it.
    The nodes and edges that the prompt or a reply names are marked on the picture.
    """

    kind: str
    prompt: str
    choices: Iterable[Answer]
    right: Collection[Answer]
    why_not: Callable[[Any], str]


def yes_or_no(kind: str, prompt: str, answer: bool, why: str) -> Question:
    """`why` is the reply to the wrong answer."""
    return Question(kind, prompt, ["Yes", "No"], ["Yes" if answer else "No"], lambda _: why)
