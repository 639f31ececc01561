"""What a caller may say about a file, in place of the reader's guesses."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

from reachlib.core.errors import OptionError
from reachlib.formats.catalog import FORMATS
from reachlib.formats.selection import Where, as_text

DIRECTIONS = ("forward", "reverse", "both")
NAMES = ("id", "label")
SEPARATOR_NAMES = {"\t": "tab", ",": "comma", ";": "semicolon", "|": "bar", " ": "blank"}

_SEPARATOR_BY_NAME = {name: sign for sign, name in SEPARATOR_NAMES.items()} | {
    "\\t": "\t",
    "pipe": "|",
    "space": " ",
    "whitespace": " ",
}


@dataclass
class Options:
    """None stands for "work it out from the file"."""

    format: str | None = None
    separator: str | None = None
    header: bool | None = None
    columns: Sequence[str | int] | None = None
    direction: str | None = None
    encoding: str | None = None
    where: Any = None  # once checked, a `Where`
    names: str | None = None
    # What the parsers are told, and no caller sets:
    ending: str = ""  # of the file's name
    of_pairs: bool = False  # the rows are questions, so each is two names whatever they look like

    def __post_init__(self) -> None:
        check_choice("format", self.format, list(FORMATS))
        check_choice("direction", self.direction, DIRECTIONS)
        check_choice("choice of names", self.names, NAMES)
        if self.where is not None:
            self.where = _where(self.where)
        if not isinstance(self.header, bool | None):
            raise OptionError(f"The header option is True, False or None, not {self.header!r}.")
        if self.separator is not None:
            self.separator = _separator(self.separator)
        if self.columns is not None:
            self.columns = _columns(self.columns)
        if self.encoding is not None:
            _check_encoding(self.encoding)

    @property
    def describe_a_table(self) -> bool:
        return (self.separator, self.header, self.columns) != (None, None, None)


def check_choice(option: str, value: object, choices: Sequence[str]) -> None:
    if value is not None and value not in choices:
        raise OptionError(f"There is no {option} {value!r}; choose from {', '.join(choices)}.")


def _separator(given: object) -> str:
    if not isinstance(given, str) or not given or set(given) & set('"\r\n'):
        raise OptionError(f"{given!r} cannot be a separator; give a sign such as ',' or 'tab'.")
    return _SEPARATOR_BY_NAME.get(given.lower(), given)


def _columns(given: object) -> list[str | int]:
    pair = list(given) if isinstance(given, tuple | list) else []
    valid = [isinstance(c, str) or (isinstance(c, Integral) and int(c) >= 0) for c in pair]
    if valid != [True, True]:
        raise OptionError(f"The columns are two header names or positions from 0, not {given!r}.")
    if pair[0] == pair[1]:
        raise OptionError("The two ends of an edge need two different columns.")
    return [column if isinstance(column, str) else int(column) for column in pair]


def _where(given: object) -> Where:
    problem = f"The option where maps names to values, as in {{'active': '1'}}, unlike {given!r}."
    if not isinstance(given, Mapping):
        raise OptionError(problem)
    where = {}
    for key, value in given.items():
        values = list(value) if isinstance(value, list | tuple | set | frozenset) else [value]
        if not (isinstance(key, str) and values and all(isinstance(v, str | Real) for v in values)):
            raise OptionError(problem)
        where[key] = list(map(as_text, values))
    return where


def typed_where(conditions: Iterable[str]) -> Where:
    """Conditions as people type them, `active=1`. Two for one name allow either value."""
    where: dict[str, list[str]] = {}
    for condition in conditions:
        key, sign, value = condition.partition("=")
        if not (key.strip() and sign):
            raise OptionError(f"A condition is NAME=VALUE, such as active=1, not {condition!r}.")
        where.setdefault(key.strip(), []).append(value.strip())
    return where


def typed_columns(words: list[str]) -> list[str | int]:
    """Columns as people type them. They count from 1, as notes and spreadsheets do."""
    columns = [int(word) - 1 if word.isdecimal() else word for word in words]
    if -1 in columns:
        raise OptionError("Columns are counted from 1, so there is no column 0.")
    return columns


def _check_encoding(name: str) -> None:
    try:
        "a".encode(name)
    except (LookupError, TypeError, ValueError):
        raise OptionError(f"There is no encoding {name!r}; try utf-8 or cp1252.") from None
