"""Tells a header from an edge, and finds the columns of an edge's two ends."""

import re
from collections.abc import Sequence

from reachlib.core.errors import GraphFormatError
from reachlib.formats.wording import listed, shown

Cells = Sequence[str]

# A weight, date or time. The pattern is shared with RE2, so it keeps to what both engines know.
VALUE = r"[-+]?\.?[0-9][-+0-9.,:/eETZ%]*|-?[iI]nf|[nN]a[nN]|N/?A|n/a|None|null|[Tt]rue|[Ff]alse"
is_value = re.compile(VALUE).fullmatch
is_integer = re.compile(r"[-+]?[0-9]+").fullmatch
_is_number = re.compile(r"[-+]?\.?[0-9][-+0-9.,:/eETZ%]*").fullmatch


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_TAIL_WORDS = _set("source sources src from origin quelle von origen")
_HEAD_WORDS = _set("target targets tgt trg dst dest destination to ziel nach destino")
_FILLER = _set("node nodes vertex id ids name")
# Pairs that head columns, but that could also be the two nodes of an edge.
_ROLE_PAIRS = [
    _set(pair)
    for pair in (
        *("parent child", "tail head", "start end", "source sink", "caller callee"),
        *("citing cited", "before after", "predecessor successor", "subject object"),
        *("sender receiver", "sender recipient", "follower followee", "follower followed"),
        *("upstream downstream", "importer imported", "ancestor descendant"),
        *("subclass superclass", "employee manager", "input output", "first second"),
    )
]
_ROLES = frozenset().union(_TAIL_WORDS, _HEAD_WORDS, _FILLER, *_ROLE_PAIRS) | _set(
    "package module library class base course task job item user person friend gene protein paper"
    " page link file dependency dependencies dependent depends on dependson requires requirement"
    " required by prerequisite prerequisites prereq imports calls cites follows reports supervisor"
    " neighbor neighbour column col"
)
_ATTRIBUTES = _set(
    "weight value cost count score distance length capacity time timestamp date year type label"
    " kind relation relationship interaction predicate color colour note notes comment remarks"
)
_ROW_NUMBERS = _set("id index row no nr edge key unnamed")


def _words(cell: str) -> list[str]:
    """["from", "node", "id"] for FromNodeId; nothing for what no header would hold."""
    if len(cell) > 60 or not re.fullmatch(r"[\w :.()#-]*", cell):
        return []
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell)
    return re.findall(r"[^\W\d_]+|\d+", spaced.lower())


def _core(cell: str) -> list[str]:
    words = _words(re.sub(r"(?i)(?<=[a-z]{2})(node)?id$|node$", "", cell))
    return [word for word in words if word not in _FILLER]


def named_ends(cells: Cells) -> tuple[int, int] | None:
    """The columns of source and target, in a row that is a header beyond doubt."""
    cores = [" ".join(_core(cell)) for cell in cells]
    tails = [column for column, core in enumerate(cores) if core in _TAIL_WORDS]
    heads = [column for column, core in enumerate(cores) if core in _HEAD_WORDS]
    if not tails or not heads:
        return None
    # In "from,to,source" the source is where the data came from: partners are spelled alike.
    for pair in ("source", "target"), ("from", "to"), ("src", "dst"):
        if set(pair) <= set(cores):
            return cores.index(pair[0]), cores.index(pair[1])
    return tails[0], heads[0]


def _likely_ends(cells: Cells) -> tuple[int, int] | None:
    """As `named_ends`, for from_city and to_city, parent and child, or gene1 and gene2."""
    cores = [_core(cell) for cell in cells[:50]]
    for first, one in enumerate(cores):
        for second, other in enumerate(cores):
            differing = [pair for pair in zip(one, other, strict=False) if pair[0] != pair[1]]
            if len(one) != len(other) or len(differing) != 1:
                continue
            ((word, partner),) = differing
            if word in _TAIL_WORDS and partner in _HEAD_WORDS:
                return first, second
            if first < second and {word, partner} in _ROLE_PAIRS:
                return first, second
            numbered = (word, partner) in (("1", "2"), ("a", "b"))
            if numbered and len(words := _words(cells[first])) == 2 and words[0] in _ROLES:
                return first, second
    return None


def is_header(cells: Cells, below: Sequence[Cells]) -> bool:
    """Whether a first row that `named_ends` does not know is a header all the same."""
    if len(cells) > 2 and not cells[0] and _counts_up([row[0] for row in below]):
        return True  # pandas leaves its column of row numbers without a name
    filled = [cell for cell in cells if cell]
    if len(filled) < 2 or any(is_value(cell) or cell[0] in "{#" for cell in filled):
        return False
    if any(cell in row[:2] for row in below for cell in cells[:2] if cell):
        return False  # nodes come again, and the names of columns do not
    for column, cell in enumerate(cells):
        values = [row[column] for row in below if column < len(row) and row[column]]
        telling = len(values) > 1 or column > 1 or (values and all(map(_is_number, below[0])))
        if cell and values and telling and all(map(_is_number, values)):
            return True
    return _sounds_like_a_header(cells) and not any(_resembles(cells, row) for row in below)


def _counts_up(cells: Cells) -> bool:
    return len(cells) > 1 and list(cells) == [str(number) for number in range(len(cells))]


def _sounds_like_a_header(cells: Cells) -> bool:
    known = [set(words) <= _ROLES | _ATTRIBUTES for words in map(_words, cells) if words]
    return bool(_likely_ends(cells)) or (len(known) >= 2 and all(known))


def _resembles(cells: Cells, row: Cells) -> bool:
    """node1,node2 above node3,node4 is an edge, and so is start,end above input,output."""
    stems = {tuple(_words(cell)[:-1]) for cell in cells} - {()}
    return _sounds_like_a_header(row) or any(tuple(_words(cell)[:-1]) in stems for cell in row)


def choose_ends(header: Cells, below: Sequence[Cells]) -> tuple[int, int]:
    """The columns to read when the caller has named none."""
    if ends := named_ends(header) or _likely_ends(header):
        return ends
    keys = [" ".join(_words(cell)) for cell in header]
    if keys[:2] == ["id", "label"]:
        raise GraphFormatError(
            f"The header ({listed(header)}) is that of a table of nodes; "
            "choose the table of edges, or set the columns."
        )
    others = [key for key in keys if key and key not in _ATTRIBUTES]
    if len(others) == 1 < len(keys) and others[0] in _TAIL_WORDS | _HEAD_WORDS and all(keys):
        raise GraphFormatError(
            f"The header ({listed(header)}) names only one end of an edge; "
            "add the other, or set the columns."
        )
    named = [column for column, cell in enumerate(header) if cell]
    if len(named) <= 2:
        return (named[0], named[1]) if len(named) == 2 else (0, 1)
    likely = [column for column in named if keys[column] not in _ATTRIBUTES]
    if len(likely) == 2:
        return likely[0], likely[1]
    if len(likely) > 2 and keys[likely[0]].partition(" ")[0] not in _ROW_NUMBERS | {""}:
        numeric = [all(is_value(row[c]) for row in below if c < len(row)) for c in likely[:2]]
        if numeric[0] == numeric[1]:
            return likely[0], likely[1]
    raise GraphFormatError(
        f"The header ({listed(header)}) does not say which columns hold the ends of an edge; "
        "set the columns, or call them source and target."
    )


def find_column(header: Cells, wanted: str) -> int | None:
    """The column of that name, or failing that of the name in another letter case."""
    for names, name in (header, wanted), ([c.lower() for c in header], wanted.strip().lower()):
        if names.count(name) > 1:
            raise GraphFormatError(f"Two columns are called {shown(wanted)}; give their positions.")
        if name in names:
            return names.index(name)
    return None
