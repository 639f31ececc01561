"""Works out the separator and the quote sign from the first lines of a table."""

import re
from collections import Counter
from collections.abc import Sequence

from reachlib.formats.lines import BLANKS
from reachlib.formats.options import SEPARATOR_NAMES
from reachlib.formats.table.headers import is_integer, named_ends

SIGNS = "\t,;|"  # the likelier first
TITLE_ROWS = 12  # how far down a header is looked for

_QUOTED = re.compile(r'(?<![^\s,;|])"((?:[^"]|"")*+)"')
_ATTRIBUTE_DICT = re.compile(r"""^([^\s,;|]+ [^\s,;|]+) \{(?:['"].*|\})$""")


def guess_quote(lines: Sequence[str]) -> str:
    """An apostrophe if every line below the first begins with two names in apostrophes."""
    pair = re.compile(r"'(?:[^']|'')*+'\s*[\s,;|]\s*'(?:[^']|'')*+'(?:$|[\s,;|])")
    return "'" if lines and all(map(pair.match, lines[1:] or lines)) else '"'


def without_quotes(line: str) -> str:
    """The line with each quoted cell made into one plain word."""
    return _QUOTED.sub(lambda quoted: re.sub(r"\W", "_", quoted[1]) or "_", line)


def separator_of_header(lines: Sequence[str]) -> str | None:
    """The separator in a header that names source and target, if there is such a line."""
    for line in lines[:TITLE_ROWS]:
        for separator in SIGNS + " ":
            if named_ends(_split(without_quotes(line), separator)):
                return separator
    return None


def guess_separator(lines: Sequence[str], hint: str, notes: list[str]) -> str:
    """A sign, or " " for runs of blanks. `hint` is the file's ending."""
    if guess_quote(lines) == "'":
        lines = [line.replace('"', "_").replace("'", '"') for line in lines]
    plain = [_ATTRIBUTE_DICT.sub(r"\1", without_quotes(line)) for line in lines]
    plain = [line for line in plain if re.search(f"[{SIGNS}{BLANKS}]", line)]
    signs = [s for s in SIGNS if plain and 2 * sum(s in line for line in plain) >= len(plain)]
    of_header = separator_of_header(lines)
    if of_header and (of_header != " " or not signs):
        return of_header
    if "\t" in signs:
        mixed = not all("\t" in line for line in plain) and _evenness(plain, " ") == 1
        return " " if mixed and hint != "tsv" else "\t"
    if not signs:
        if hint in ("csv", "tsv") and 0 < len(plain) < len(lines):  # one column of names, it seems
            return "," if hint == "csv" else "\t"
        if plain and hint in ("csv", "tsv"):
            notes.append("The lines hold no commas or tabs, so they were split at blanks.")
        return " "
    padded = any(re.search(r"[,;|]\s|\s[,;|]", line) for line in plain)
    if hint != "csv" and not padded and _evenness(plain, " ") == 1:
        signs.append(" ")
    best, *others = sorted(signs, key=lambda sign: _merit(plain, sign), reverse=True)
    if others and _evenness(plain, others[0]) == _evenness(plain, best):
        notes.append(
            f"The lines were split at each {SEPARATOR_NAMES[best]}; set the separator if it is "
            f"the {SEPARATOR_NAMES[others[0]]}."
        )
    return best


def _split(line: str, separator: str) -> list[str]:
    return [cell.strip(BLANKS) for cell in line.split(None if separator == " " else separator)]


def _evenness(lines: Sequence[str], separator: str) -> float:
    """The share of lines that split into the commonest number of cells, two or more."""
    widths = Counter(len(_split(line, separator)) for line in lines)
    return max((n for width, n in widths.items() if width > 1), default=0) / len(lines)


def _merit(lines: Sequence[str], separator: str) -> tuple[float, ...]:
    """The right separator gives even rows, whose ends hold no other sign and link up."""
    pairs = [cells[:2] for line in lines if len(cells := _split(line, separator)) > 1]
    tails, heads = {tail for tail, _ in pairs}, {head for _, head in pairs}
    other_signs = any(re.search(r"[;|]|,(?! )", name) for name in tails | heads)
    numbers = all(map(is_integer, tails | heads))
    return (
        _evenness(lines, separator),
        numbers,
        len(tails & heads),
        not other_signs,
        separator == ";",
    )
