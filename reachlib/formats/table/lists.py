"""Cells that name several nodes, or none: `build, test`, `['a', 'b']`, `N/A`.

A comma may as well be part of a name, so a column is split only if the parts are nodes elsewhere.
"""

import re
from collections.abc import Collection
from typing import Any

import numpy as np

from reachlib.core.limits import check_graph_size
from reachlib.formats import limits
from reachlib.formats.lines import BLANKS
from reachlib.formats.parsed import FEW_NAMES, Parsed
from reachlib.formats.wording import counted, shown

NO_NAMES = {
    "",
    "-",
    "--",
    "–",
    "—",
    "na",
    "n/a",
    "#n/a",
    "nan",
    "none",
    "null",
    "nil",
    "\\n",
    "[]",
    "{}",
}

Parts = dict[str, list[str]]  # the nodes that a cell stands for

_SIGNS = "\n;|,"
_WEAK = "&,", " "  # as often inside a name as between two
AND = re.compile(r" and | ?[&+/] ?")  # for which & stands among the signs
_ITEM = re.compile(r"""\s*+(?:"((?:[^"\\]|\\.)*+)"|'((?:[^'\\]|\\.)*+)'|([^,]++))""")


def parts_of(cell: str, signs: str) -> list[str]:
    if _is_bracketed(cell):
        items = (a or b or c.strip() for a, b, c in _ITEM.findall(cell[1:-1]))
        return [re.sub(r"""\\(["'\\])""", r"\1", item) for item in items if item]
    if "&" in signs:
        cell = AND.sub("&", cell)
    parts = (part.strip(BLANKS + "\r") for part in re.split(f"[{signs}]", cell))
    return [part for part in parts if part]


def _is_bracketed(cell: str) -> bool:
    return cell[:1] + cell[-1:] in ("[]", "{}")


def split_cells(parsed: Parsed, refers: tuple[bool, bool], may_split: bool) -> tuple[Parts, Parts]:
    """Give each part its own edge, and return the parts of the tails and of the heads.

    `refers` says for each side whether its header promises other rows' nodes, like `depends_on`.
    """
    found: tuple[Parts, Parts] = {}, {}
    if not any(refers) and not _holds_a_sign(parsed.names):
        return found
    names = parsed.names if isinstance(parsed.names, list) else parsed.names.to_pylist()
    sides = [np.bincount(end, minlength=len(names)) > 0 for end in (parsed.tails, parsed.heads)]
    for side in (0, 1) if refers == (True, False) else (1, 0):
        cells = [names[node] for node in np.flatnonzero(sides[side] & ~sides[1 - side]).tolist()]
        keys = {names[node] for node in np.flatnonzero(sides[1 - side] | ~sides[side]).tolist()}
        notes: list[str] = []
        parts = _lists(cells, keys, refers[side], notes)
        if not may_split:
            parsed.notes += [_doubt(cell) for cell in list(parts)[:1]]
            return found
        if refers[side]:
            ends = parsed.tails, parsed.heads
            has_company = np.bincount(ends[1 - side])[ends[1 - side]] > 1
            beside_others = {names[node] for node in set(ends[side][has_company].tolist())}
            parts |= _stand_ins(cells, keys, beside_others, notes)
        parsed.notes += notes
        if parts:
            _replace(parsed, names, side, parts)
            found[side].update(parts)
            break
    return found


def _holds_a_sign(names: Any) -> bool:
    text = (
        "\0".join(names).encode() if isinstance(names, list) else bytes(names.buffers()[2] or b"")
    )
    return any(sign.encode() in text for sign in _SIGNS + "[{")


def _lists(cells: list[str], keys: set[str], refers: bool, notes: list[str]) -> Parts:
    """`cells` occur only on this side, and `keys` on the other."""
    if not refers and len(cells) > FEW_NAMES:  # a sample says whether the rest are worth a look
        step = len(cells) // FEW_NAMES + 1
        if not _lists(cells[::step], keys, refers, notes):
            return {}
        notes.clear()
    own = "".join(sign for sign in _SIGNS + " " if 4 * sum(sign in key for key in keys) > len(keys))
    known = keys.union(cells)
    for signs in dict.fromkeys(
        ["".join(s for s in _SIGNS if s not in own) or "\n", _SIGNS, *_WEAK]
    ):
        if signs in _WEAK and not refers:
            break
        marked = re.compile(rf"[{signs}]|^[\[{{]" + f"|{AND.pattern}" * ("&" in signs)).search
        lists = {cell: parts_of(cell, signs) for cell in cells if marked(cell)}
        lists = {cell: parts for cell, parts in lists.items() if parts != [cell]}
        every = [part for parts in lists.values() for part in parts]
        share = sum(part in known for part in every) / max(len(every), 1)
        is_weak = signs in _WEAK or any(sign in own for sign in signs)
        needed = 0.8 if is_weak else 0 if refers else 0.5
        are_arrays = refers and all(map(_is_bracketed, lists))
        if lists and (share > needed or are_arrays):
            example = max(lists, key=lambda cell: len(lists[cell]) > 1)
            notes[:] = [
                f"Read {counted(len(lists), 'cell')} such as {shown(example)} as a list of nodes."
            ]
            return lists
        if lists and not is_weak and (share or refers):
            notes[:] = [_doubt(max(lists, key=lambda cell: not known.isdisjoint(lists[cell])))]
    return {}


def _doubt(cell: str) -> str:
    return f"{shown(cell)} was read as one name; if it lists several, give each a row."


def _stand_ins(
    cells: list[str], keys: Collection[str], beside_others: set[str], notes: list[str]
) -> Parts:
    """`None` for no node, and the 7.0 that pandas writes for 7 in a column with gaps.

    A package that needs `nan` beside others needs a package of that name.
    """
    parts: Parts = {c: [] for c in cells if c.lower() in NO_NAMES and c not in beside_others}
    if parts:
        notes.append(f"Read {shown(next(iter(parts)))} as no node, since it has no row of its own.")
    floats = [cell for cell in cells if re.fullmatch(r"-?\d+\.0", cell)]
    if floats and len(floats) + len(parts) == len(cells) and all(map(str.isdecimal, keys)):
        parts |= {cell: [cell[:-2]] for cell in floats}
        notes.append(
            f"Read numbers such as {floats[0][:40]} as the nodes such as {floats[0][:-2][:40]}."
        )
    return parts


def _replace(parsed: Parsed, names: list[str], side: int, parts: Parts) -> None:
    ids: dict[str, int] = {}
    new = [[ids.setdefault(p, len(ids)) for p in parts.get(name, [name])] for name in names]
    counts = np.array([len(nodes) for nodes in new])
    starts = np.cumsum(counts) - counts
    flat = np.array([node for nodes in new for node in nodes], np.int32)
    ends = [parsed.tails, parsed.heads]
    repeats = counts[ends[side]]
    check_graph_size(len(ids), int(repeats.sum()))
    spelled = sum(map(len, parts)) + 100 * len(repeats)  # a shared string can be used by every row
    limits.check_count(int(repeats.sum()) - spelled, limits.MAX_GROUP_EDGES, "edges between groups")
    within = np.arange(repeats.sum()) - np.repeat(np.cumsum(repeats) - repeats, repeats)
    ends = [
        flat[np.repeat(starts[end], repeats) + within * (at == side)] for at, end in enumerate(ends)
    ]
    parsed.names, (parsed.tails, parsed.heads) = list(ids), ends
    if not isinstance(parsed.undirected, bool):
        parsed.undirected = np.repeat(parsed.undirected, repeats)
