"""Keeps a spreadsheet from running a name as a formula, in a way that can be undone.

Such a name gets an apostrophe in front. So does a name that already looks guarded, and so does
the empty name, which would otherwise be an empty cell.

A spreadsheet that expects another separator overlooks our quotes, and begins a new cell at a
semicolon, tab or line break inside a name. What follows those is guarded too. Older files lack
these inner guards, so a file that has any says so by quoting the second cell of its header.
"""

import re
from collections.abc import Iterable

_SIGNS = "[-=+@＝＋－＠]"
_RISKY = re.compile(rf"'*+(?:[\t\r\n]|[\s\0\ufeff]*+{_SIGNS}|\Z)")
_AHEAD = rf"""(?=(?:['"\0\ufeff]|[^\S\t\r\n])*+{_SIGNS})"""
_BREAKS = {",": r"[;\t\r\n]", "\t": r"[;,\t\r\n]"}  # by the file's own separator
_RISKY_INSIDE = {sign: re.compile(f"({breaks}){_AHEAD}") for sign, breaks in _BREAKS.items()}
_GUARD_INSIDE = {sign: re.compile(f"({breaks})'{_AHEAD}") for sign, breaks in _BREAKS.items()}


def guard(name: str, separator: str = ",") -> str:
    if name.isalnum():
        return name
    name = _RISKY_INSIDE.get(separator, _RISKY_INSIDE["\t"]).sub(r"\1'", name)
    return f"'{name}" if _RISKY.match(name) else name


def need_inner_guards(names: Iterable[str], separator: str = ",") -> bool:
    return any(map(_RISKY_INSIDE[separator].search, names))


def unguard(cell: str, separator: str, inside_too: bool) -> str:
    name = cell[1:] if cell.startswith("'") and _RISKY.match(cell) else cell
    if inside_too and separator in _GUARD_INSIDE:
        return _GUARD_INSIDE[separator].sub(r"\1", name)
    return name
