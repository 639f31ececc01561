"""Keeps a spreadsheet from running a name as a formula, in a way that can be undone.

Such a name gets an apostrophe in front. So does a name that already looks guarded, and so does
the empty name, which would otherwise be an empty cell.
"""

import re

_RISKY = re.compile(r"'*+(?:[\t\r\n]|[\s\0\ufeff]*+[-=+@＝＋－＠]|\Z)")


def guard(name: str) -> str:
    return f"'{name}" if _RISKY.match(name) else name


def unguard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _RISKY.match(cell) else cell
