"""The variables of a Makefile, and those of its functions that work on text alone."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress

from reachlib.formats import limits
from reachlib.formats.wording import shown

_BRACKET = re.compile(r"[(){},]")


class Unknowable(Exception):
    """Only make itself can tell. The text ends a sentence about the line."""


def _stem(pattern: str, word: str) -> str | None:
    before, wild, after = pattern.partition("%")
    if not wild:
        return "" if word == pattern else None
    fits = word.startswith(before) and word[len(before) :].endswith(after)
    return word[len(before) : len(word) - len(after)] if fits else None


def substituted(pattern: str, replacement: str, word: str) -> str:
    stem = _stem(pattern, word)
    return word if stem is None else replacement.replace("%", stem, 1)


def _matches(patterns: str, word: str) -> bool:
    return any(_stem(pattern, word) is not None for pattern in patterns.split())


_FUNCTIONS: dict[tuple[str, int], Callable[..., Iterable[str]]] = {
    ("patsubst", 3): lambda old, new, text: (
        substituted(old.strip(), new.strip(), word) for word in text.split()
    ),
    ("subst", 3): lambda old, new, text: [text.replace(old, new) if old else text],
    ("addprefix", 2): lambda start, text: (start.strip() + word for word in text.split()),
    ("addsuffix", 2): lambda end, text: (word + end.strip() for word in text.split()),
    ("filter", 2): lambda kept, text: (word for word in text.split() if _matches(kept, word)),
    ("filter-out", 2): lambda out, text: (word for word in text.split() if not _matches(out, word)),
    ("notdir", 1): lambda text: (word.rpartition("/")[2] for word in text.split()),
    ("dir", 1): lambda text: (word[: word.rfind("/") + 1] or "./" for word in text.split()),
    ("basename", 1): lambda text: (re.sub(r"\.[^./]*+$", "", word) for word in text.split()),
    ("firstword", 1): lambda text: text.split()[:1],
    ("sort", 1): lambda text: sorted(set(text.split())),
    ("strip", 1): str.split,
}


class Variables:
    def __init__(self, size: int) -> None:
        self.unset: set[str] = set()  # those that a rule has used
        self._values: dict[str, str] = {}  # not yet expanded
        self._spent = -size

    def assign(self, name: str, operator: str, value: str) -> None:
        value = f"$(shell {value})" if operator == "!" else value.strip()
        if ":" in operator:
            unset = set(self.unset)
            try:
                value = self.expand(value).replace("$", "$$")
            except Unknowable:  # it matters only if a rule uses it
                value = value.replace(f"$({name})", self._values.get(name, ""))
            self.unset = unset
        if operator == "+":
            value = f"{self._values.get(name, '')} {value}"
        self._spend(len(value) // 100)  # copying is cheap, and `expand` has counted the rest
        if operator != "?" or name not in self._values:
            self._values[name] = value

    def holds(self, test: str, operands: str) -> bool:
        """Whether the condition of an ifdef or ifeq does. What only make can tell does not."""
        unset, sides = set(self.unset), re.findall(r""""([^"]*)"|'([^']*)'""", operands)
        with suppress(Unknowable):
            if test == "def":
                return bool(self._values.get(self.expand(operands).strip()))
            texts = _arguments(operands, 1)[0] if operands[:1] == "(" else map("".join, sides)
            values = {self.expand(text).strip() for text in texts}
            self.unset = unset
            return len(values) == 1
        return False

    def expand(self, text: str, depth: int = 0) -> str:
        if depth > limits.MAX_NESTING:
            raise Unknowable("uses a variable that is defined by itself")
        pieces, position = [], 0
        while (dollar := text.find("$", position)) >= 0:
            pieces.append(text[position:dollar])
            sign, position = text[dollar + 1 : dollar + 2], dollar + 2
            if sign in ("(", "{"):
                arguments, position = _arguments(text, position)
                pieces.append(
                    self._call([self.expand(part, depth + 1) for part in arguments], depth)
                )
            else:
                pieces.append("$" if sign in "$" else self._call([sign], depth))
            self._spend(len(pieces[-1]) + 20)
        return "".join([*pieces, text[position:]])

    def _call(self, arguments: list[str], depth: int) -> str:
        name, blank, first = arguments[0].partition(" ")
        if blank and ":" not in name:
            if (function := _FUNCTIONS.get((name, len(arguments)))) is None:
                raise Unknowable(f"needs the function {shown(name)}, which only make can work out")
            words = len(arguments[-1]) if name == "subst" else len(arguments[-1].split())
            self._spend(words * sum(map(len, [first, *arguments[1:]][:-1])))
            return " ".join(function(first, *arguments[1:]))
        name, _, change = arguments[0].partition(":")
        if name not in self._values:
            self.unset.add(name)
        value = self.expand(self._values.get(name, ""), depth + 1)
        if not change:
            return value
        old, _, new = change.partition("=")
        old, new = (old, new) if "%" in old else (f"%{old}", f"%{new}")
        return self._call([f"patsubst {old}", new, value], depth)

    def _spend(self, characters: int) -> None:
        self._spent += characters
        limits.check_count(self._spent, limits.MAX_EXPANSION, "characters in expanded variables")


def _arguments(text: str, start: int) -> tuple[list[str], int]:
    """What stands between the commas inside a bracket, and where that bracket ends."""
    arguments, depth = [], 1
    for sign in _BRACKET.finditer(text, start):
        depth += (sign[0] in "({") - (sign[0] in ")}")
        if depth == 0 or (depth == 1 and sign[0] == ","):
            arguments.append(text[start : sign.start()])
            start = sign.end()
        if depth == 0:
            return arguments, start
    raise Unknowable("opens a bracket that is never closed")
