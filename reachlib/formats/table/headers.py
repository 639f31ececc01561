"""Tells a header from an edge, and what the words in a header suggest."""

import re
from collections.abc import Iterator, Sequence

from reachlib.core.errors import GraphFormatError
from reachlib.formats.wording import shown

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
# Pairs that head columns, but that could also be the two nodes of an edge. Edges run from the
# first word to the second. For the other pairs custom differs, so the order of the columns decides.
_DIRECTED_PAIRS = {
    tuple(pair.split())
    for pair in (
        *("start end", "start stop", "begin end", "source sink", "caller callee", "citing cited"),
        *("before after", "predecessor successor", "subject object", "sender receiver"),
        *("sender recipient", "follower followee", "follower followed", "upstream downstream"),
        *("importer imported", "input output", "first second", "departure arrival"),
    )
}
_ROLE_PAIRS = [
    *map(frozenset, _DIRECTED_PAIRS),
    *map(_set, ("parent child", "tail head", "ancestor descendant", "subclass superclass")),
    _set("employee manager"),
]
# Words for a column that names other rows' nodes.
_NEEDS = _set(
    "depends dependson dependency dependencies dep deps requires requirement requirements needs"
    " prerequisite prerequisites prereq prereqs predecessors successors blocked blocks imports"
    " calls cites follows reports extends inherits req reqs parents children dependents"
)
_REFERENCES = _NEEDS | _set(
    "parent predecessor successor manager boss supervisor superclass dependent"
    " next previous references targets neighbors neighbours"
)
_VERBS = _set(
    "depends dependson requires needs imports calls cites follows reports extends inherits"
)
_ROLES = frozenset().union(_TAIL_WORDS, _HEAD_WORDS, _FILLER, _REFERENCES, *_ROLE_PAIRS) | _set(
    "package module library class base course task job item user person friend gene protein paper"
    " page link file on required by neighbor neighbour column col"
)
_ATTRIBUTES = _set(
    "weight value cost count score distance length capacity time timestamp date year type label"
    " kind relation relationship interaction predicate color colour note notes comment remarks"
)
_QUANTITIES = _set(
    "port age duration days hours minutes priority rank level depth size amount price quantity"
    " total degree community cluster credits population pos position"
    " line day week month x y lat lon lng offset"
)
_KEYS = _set("id name key code wbs vertex")
_SPANS = _set("start begin end stop from to departure arrival before after")
_ROW_NUMBERS = _set("id index row no nr edge key unnamed")


def words(cell: str) -> list[str]:
    """["from", "node", "id"] for FromNodeId; nothing for what no header would hold."""
    if len(cell) > 60 or not re.fullmatch(r"[\w :.()#-]*", cell):
        return []
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell)
    return re.findall(r"[^\W\d_]+|\d+", spaced.lower())


def core(cell: str) -> list[str]:
    found = words(re.sub(r"(?i)(?<=[a-z]{2})(node)?id$|node$", "", cell))
    return [word for word in found if word not in _FILLER]


def refers(cell: str) -> bool:
    """Whether a column so called, as `depends_on` or `parent_id`, names other rows' nodes."""
    found = words(cell) + core(cell)
    return not _REFERENCES.isdisjoint(found) and not is_attribute(cell, False)


def points_away(cell: str) -> bool:
    """Whether a column so called holds the heads of edges, wherever it stands."""
    return not (_VERBS | _HEAD_WORDS).isdisjoint(words(cell)[:1])


def is_end(cell: str) -> bool:
    return " ".join(core(cell)) in _TAIL_WORDS | _HEAD_WORDS


def is_role(cell: str) -> bool:
    return bool(core(cell)) and set(core(cell)) <= _ROLES


def names_nodes(cell: str) -> bool:
    """Whether a column so called holds names even if they look like numbers: 1.2, 0704.0001."""
    found = words(cell)
    is_key = not _KEYS.isdisjoint(found[-1:]) or is_role(cell.rstrip("12")) or refers(cell)
    return (is_key or found[:1] == ["node"]) and "".join(found) not in _SPANS


def is_attribute(cell: str, of_numbers: bool) -> bool:
    last = "".join(core(cell)[-1:])
    return last in _ATTRIBUTES or (of_numbers and last in _QUANTITIES)


def numbers_rows(cell: str) -> bool:
    return "".join(words(cell)[:1]) in _ROW_NUMBERS


def could_be_a_span(cell: str) -> bool:
    """Whole numbers under `start` may be days or positions, but not those under `start_id`."""
    return "".join(words(cell)) in _SPANS


def named_ends(cells: Cells) -> tuple[int, int] | None:
    """The columns of source and target, in a row that is a header beyond doubt."""
    cores = [" ".join(core(cell)) for cell in cells]
    tails = [column for column, text in enumerate(cores) if text in _TAIL_WORDS]
    heads = [column for column, text in enumerate(cores) if text in _HEAD_WORDS]
    if not tails or not heads:
        return None
    # In "from,to,source" the source is where the data came from: partners are spelled alike.
    for pair in ("source", "target"), ("from", "to"), ("src", "dst"):
        if set(pair) <= set(cores):
            return cores.index(pair[0]), cores.index(pair[1])
    return tails[0], heads[0]


def paired_names(cells: Cells) -> Iterator[tuple[int, int]]:
    """As `named_ends`, for from_city and to_city, parent and child, or gene1 and gene2."""
    cores = [core(cell) for cell in cells[:100]]
    for first, one in enumerate(cores):
        for second, other in enumerate(cores):
            differing = [pair for pair in zip(one, other, strict=False) if pair[0] != pair[1]]
            if len(one) != len(other) or len(differing) != 1:
                continue
            ((word, partner),) = differing
            if (word in _TAIL_WORDS and partner in _HEAD_WORDS) or (
                word,
                partner,
            ) in _DIRECTED_PAIRS:
                yield first, second
            elif first < second and {word, partner} in _ROLE_PAIRS:
                if (partner, word) not in _DIRECTED_PAIRS:
                    yield first, second
            elif (word, partner) in (("1", "2"), ("a", "b")) and _is_numbered_role(cells[first]):
                yield first, second


def _is_numbered_role(cell: str) -> bool:
    return cell == "V1" or (len(words(cell)) == 2 and words(cell)[0] in _ROLES)  # V1 is R's


def is_header(cells: Cells, below: Sequence[Cells]) -> bool:
    """Whether a first row that `named_ends` does not know is a header all the same."""
    if len(cells) > 2 and not cells[0] and are_row_names([row[0] for row in below]):
        return True  # pandas and R leave their column of row names without a name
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
    is_likely = _sounds_like_a_header(cells) or (
        len(cells) > 2 and any(_known(cells)) and not _comes_again(cells, below)
    )
    return is_likely and not any(_resembles(cells, row) for row in below)


def are_row_names(cells: Cells) -> bool:
    return len(set(cells)) == len(cells) > 0 and all(map(is_integer, cells))


def _comes_again(cells: Cells, below: Sequence[Cells]) -> bool:
    return not below or any(a == b != "" for row in below for a, b in zip(cells, row, strict=False))


def _known(cells: Cells) -> list[bool]:
    return [set(found) <= _ROLES | _ATTRIBUTES for found in map(words, cells) if found]


def _sounds_like_a_header(cells: Cells) -> bool:
    known = _known(cells)
    needs = any(
        is_role(cell.rstrip("0123456789")) and _NEEDS.intersection(words(cell)) for cell in cells
    )
    pairs = list(paired_names(cells))
    return bool(pairs or needs) or (len(known) >= 2 and all(known))


def _resembles(cells: Cells, row: Cells) -> bool:
    """node1,node2 above node3,node4 is an edge, and so is start,end above input,output."""
    stems = {tuple(words(cell)[:-1]) for cell in cells} - {()}
    return _sounds_like_a_header(row) or any(tuple(words(cell)[:-1]) in stems for cell in row)


def find_column(header: Cells, wanted: str) -> int | None:
    """The column of that name, or failing that of the name in another letter case."""
    for names, name in (header, wanted), ([c.lower() for c in header], wanted.strip().lower()):
        if names.count(name) > 1:
            raise GraphFormatError(f"Two columns are called {shown(wanted)}; give their positions.")
        if name in names:
            return names.index(name)
    return None
