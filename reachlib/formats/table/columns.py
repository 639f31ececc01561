"""Chooses the columns of an edge's two ends, by their names and by what they hold.

The ends of edges are filled, are no dates or measurements, and share values with each other.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from itertools import combinations, groupby
from typing import NamedTuple

from reachlib.core.errors import GraphFormatError
from reachlib.formats.table import headers
from reachlib.formats.table.headers import Cells
from reachlib.formats.table.lists import NO_NAMES, parts_of
from reachlib.formats.wording import listed, shown

MOST_COMPARED = 40  # columns
MOST_CHOICES = 4

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_TIME = r"\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m|z|utc|[-+]\d\d:?\d*)?"
_DATE = (
    rf"(?i){_TIME}|(?:[a-z]{{3}},? )?(?:\d{{4}}([-/.])\d\d?\1\d\d?|\d\d?([-/])\d\d?\2\d\d(?:\d\d)?"
    rf"|\d\d?\.\d\d?\.\d{{4}}|[0-3]\d\.[01]\d\.\d\d|(?:19|20)\d\d-[01]\d"
    rf"|\d\d?[- ]{_MONTH}(?:[- ]\d{{2,4}})?|{_MONTH} \d\d?,? \d{{4}})(?:[t, ]+{_TIME})?"
)
_MEASURE = (
    r"(?i)[$€£]?[-+]?(?:\d[\d,]*[.,]\d+|\.\d+|\d+(?=[e%])|(?<=[$€£])\d+)(?:e[-+]?\d+)? ?[%€]?"
    r"|[\d.,]+ (?:days?|d|h|hrs?|hours?|weeks?|wks?|min|m?s|k?g|[kmc]?m|[kmg]b)\??"
)
_TRUTHS = {"true", "false", "yes", "no"}


class ColumnsInDoubt(GraphFormatError):
    """`choices` are values for the option `columns`, the likeliest first."""

    choices: Sequence[tuple[str | int, str | int]] = ()


class Kind(Enum):
    EMPTY = "is empty"
    DATE = "holds dates or times"
    MEASURE = "holds measurements"
    FLAG = "holds only yes and no"
    INTEGER = "holds whole numbers"
    TEXT = "holds text"


@dataclass(eq=False)
class Column:
    """One column of the sample, or several numbered ones that belong together."""

    places: list[int]
    name: str
    rows: Sequence[Cells]

    @cached_property
    def cells(self) -> list[str]:
        return [row[at] if at < len(row) else "" for at in self.places for row in self.rows]

    @cached_property
    def values(self) -> set[str]:
        """pandas writes 7.0 for 7 in a column with gaps."""
        return {cell.removesuffix(".0") for cell in self.cells if cell.lower() not in NO_NAMES}

    @cached_property
    def parts(self) -> set[str]:
        signs = ",;|\n &" if self.refers else ",;|\n"
        lists = filter(re.compile(f"[{signs}[]").search, self.values)
        return self.values.union(*(parts_of(cell, signs) for cell in lists))

    @cached_property
    def refers(self) -> bool:
        return headers.refers(self.name)

    @cached_property
    def kind(self) -> Kind:
        some = list(dict.fromkeys(c for c in self.cells if c.removesuffix(".0") in self.values))[
            :100
        ]
        if not some:
            return Kind.EMPTY
        integers = sum(bool(headers.is_integer(cell.removesuffix(".0"))) for cell in some)
        if integers == len(some):
            return Kind.INTEGER
        if sum(bool(re.fullmatch(_DATE, cell[:80])) for cell in some) >= 0.8 * len(some):
            return Kind.DATE
        measures = sum(bool(re.fullmatch(_MEASURE, cell[:80])) for cell in some)
        if (
            measures
            and measures + integers >= 0.9 * len(some)
            and not headers.names_nodes(self.name)
        ):
            return Kind.MEASURE
        return Kind.FLAG if {cell.lower() for cell in some} <= _TRUTHS else Kind.TEXT

    @property
    def holds_names(self) -> bool:
        return self.kind in (Kind.INTEGER, Kind.TEXT)

    @cached_property
    def could_be_an_end(self) -> bool:
        return self.holds_names and not headers.is_attribute(self.name, self.kind is Kind.INTEGER)


class Ends(NamedTuple):
    tail: Column
    head: Column

    @property
    def shared(self) -> int:
        """The names that occur on both sides. A copy of a column is no evidence."""
        one, other = sorted(self, key=lambda column: len(column.places))
        common = len(one.values & other.parts) + len((one.parts - one.values) & other.values)
        if not common:
            return 0
        same = sum(
            a == b != "" for a, b in zip(one.cells * len(other.places), other.cells, strict=False)
        )
        rows = min(sum(map(bool, column.cells)) for column in self)
        return 0 if same > max(0.8 * rows, 1) else common

    @property
    def overlap(self) -> float:
        return self.shared / max(min(len(column.values) for column in self), 1)

    @property
    def is_text(self) -> bool:
        return Kind.TEXT in (self.tail.kind, self.head.kind)


def choose_ends(header: Cells, rows: Sequence[Cells], more: Callable[[], Sequence[Cells]]) -> Ends:
    """`rows` are the first below the header, and `more` gives a longer sample."""
    named = headers.named_ends(header)
    columns = [Column([place], name, rows) for place, name in enumerate(header)]
    if named:
        ends = Ends(columns[named[0]], columns[named[1]])
        if len(header) == 2:
            return ends
        is_span = not ends.is_text and headers.could_be_a_span(ends.tail.name)
        hold_nodes = all(column.holds_names for column in ends) and ends.shared and not is_span
        if hold_nodes:
            return ends
    rows = more()
    columns = [Column([place], name, rows) for place, name in enumerate(header)]
    titled = [column for column in columns if column.name]
    if (len(titled) <= 2 or not rows) and not named:
        return _only_two(header, titled if len(titled) == 2 else columns[:2])
    usable = [column for column in titled if column.could_be_an_end][:MOST_COMPARED]
    hinted = list(_hinted(columns, usable))
    linked = [ends for ends in hinted if ends.shared]
    if named:
        ends = Ends(columns[named[0]], columns[named[1]])
        if all(column.holds_names for column in ends) or not (hinted or _linked(usable)):
            return _unless_rivalled(header, ends, linked, usable)
    if linked:
        return _the_one(header, linked, _linked(usable))
    by_data = _linked(usable)
    if hinted:
        return _the_one(header, hinted, by_data)
    if by_data:
        clear = len(by_data) == 1 or by_data[0].shared >= 3 * by_data[1].shared
        return by_data[0] if clear else _the_one(header, by_data, [])
    return _without_evidence(header, columns, usable)


def numbered_group(header: Cells, stem: str) -> list[int]:
    """The places of prereq1, prereq2 and so on."""
    return [at for at, name in enumerate(header) if _stem(name).lower() == stem.strip().lower()]


def _stem(name: str) -> str:
    ending = r"[ _.#(-]*\d{1,3}\)?$" + "|[ _][A-Ha-h]$" * headers.refers(name)
    return re.sub(ending, "", name[:200]) or name


def _hinted(columns: list[Column], usable: list[Column]) -> Iterator[Ends]:
    """The pairs that the header suggests."""
    taken: set[int] = set()
    for _, run in groupby(columns, lambda column: _stem(column.name).lower()):
        if len(members := list(run)) > 1 and members[0] in usable:
            places = [member.places[0] for member in members]
            group = Column(places, _stem(members[0].name), members[0].rows)
            ends = _with_its_key(group, [other for other in usable if other not in members])
            if ends and (
                group.refers
                or headers.is_end(group.name)
                or (ends.tail.kind is ends.head.kind is Kind.TEXT and ends.shared)
            ):
                taken.update(places)
                yield ends
    for first, second in headers.paired_names([column.name for column in columns]):
        ends = Ends(columns[first], columns[second])
        if taken.isdisjoint((first, second)) and all(column in usable for column in ends):
            taken.update((first, second))
            yield ends
    for column in usable:
        keys = [other for other in usable if not other.refers]
        if (
            column.refers
            and column.places[0] not in taken
            and (ends := _with_its_key(column, keys))
        ):
            yield ends


def _with_its_key(column: Column, keys: list[Column]) -> Ends | None:
    """The column whose values a column such as `depends_on` refers to."""

    def merit(key: Column) -> tuple[bool, int, bool, int]:
        is_known = bool(Ends(key, column).shared)
        alike = key.kind is column.kind and not headers.numbers_rows(key.name)
        # Whole numbers meet by chance, so among them the header counts for more.
        is_named = key.kind is column.kind is Kind.INTEGER and headers.names_nodes(key.name)
        return (
            is_named,
            len(key.values & column.parts) * is_known,
            alike and not is_known,
            -key.places[0],
        )

    if not keys:
        return None
    key = max(keys, key=merit)
    comes_first = column.places < key.places and not headers.points_away(column.name)
    return Ends(column, key) if comes_first else Ends(key, column)


def _linked(usable: list[Column]) -> list[Ends]:
    """The pairs that the data suggest. Small whole numbers meet by chance, so they need more."""
    found = []
    for ends in map(Ends._make, combinations(usable, 2)):
        is_first = ends == tuple(usable[:2])
        if ends.is_text:
            is_scale = len(ends.tail.values | ends.head.values) < min(6, len(ends.tail.rows) / 3)
            is_likely = not is_scale and ends.overlap > (0 if is_first else 0.2)
        else:
            are_ids = all(re.search(r"(?i)id$", column.name) for column in ends)
            is_likely = (is_first or are_ids) and not headers.numbers_rows(ends.tail.name)
        if is_likely and ends.shared and ends.tail.kind is ends.head.kind:
            found.append(ends)
    return sorted(found, key=lambda ends: -ends.shared)


def _the_one(header: Cells, pairs: list[Ends], by_data: list[Ends]) -> Ends:
    """Unless two of the pairs, or a pair and the data, tell different stories."""
    spans = [ends for ends in pairs if not ends.is_text and headers.could_be_a_span(ends.tail.name)]
    if len(spans) < len(pairs):
        pairs = [ends for ends in pairs if ends not in spans]
    best = min(pairs, key=lambda ends: len(headers.core(ends.tail.name)))
    for other in pairs:
        if _determines(other, best) and not _determines(best, other) and _are_akin(best, other):
            best = other
    rivals = [ends for ends in pairs if ends != best and not _describes(ends, best)]
    if not best.shared or best in spans:
        rivals += [ends for ends in by_data if ends.is_text and not _describes(ends, best)]
    if rivals:
        raise in_doubt(
            "More than one pair of columns could hold the edges", header, [best, *rivals]
        )
    return best


def _are_akin(one: Ends, other: Ends) -> bool:
    """As from_city is to from_country."""
    return all(headers.core(ends.tail.name)[1:] for ends in (one, other))


def _determines(one: Ends, other: Ends) -> bool:
    """Whether each node of one pair always has the same value in the other."""
    cells = [ends.tail.cells + ends.head.cells for ends in (one, other)]
    pairs = {pair for pair in zip(*cells, strict=False) if all(pair)}
    return len(cells[0]) == len(cells[1]) and len(pairs) == len({node for node, _ in pairs})


def _describes(other: Ends, best: Ends) -> bool:
    """Whether a pair only says more about the ends in `best`, as subject_prefix does."""
    if set(other) & set(best):
        return set(other) == set(best)
    own, others = (set(headers.core(ends.tail.name)) for ends in (best, other))
    is_alike = bool(own & others) or bool(best.shared and other.shared > 1)
    return own < others or (is_alike and _determines(best, other))


def _unless_rivalled(header: Cells, named: Ends, linked: list[Ends], usable: list[Column]) -> Ends:
    """`source` may say where the row came from, and `to` and `from` may be a span."""
    rivals = [ends for ends in linked if ends.is_text and not _describes(ends, named)]
    if not named.is_text and headers.could_be_a_span(named.tail.name) and len(rivals) == 1:
        return rivals[0]
    before = [c for c in usable if c.places < named.head.places and c.kind is Kind.TEXT]
    before = [column for column in before if not headers.numbers_rows(column.name)]
    if (
        before
        and named.head.places < named.tail.places
        and headers.core(named.tail.name) == ["source"]
    ):
        rivals.append(Ends(before[0], named.head))
    if rivals and not named.shared:
        raise in_doubt(
            "More than one pair of columns could hold the edges", header, [*rivals, named]
        )
    return named


def _only_two(header: Cells, columns: list[Column]) -> Ends:
    if len(columns) < 2:
        raise GraphFormatError("The table has only one column, and an edge needs two.")
    names = [column.name for column in columns]
    ends = Ends(*(columns[at] for at in next(headers.paired_names(names), (0, 1))))
    if [" ".join(headers.words(name)) for name in names] == ["id", "label"]:
        raise in_doubt("The header is that of a table of nodes, not of edges", header, [ends])
    for column, other in ends, ends[::-1]:
        is_attribute = headers.is_attribute(column.name, column.kind is Kind.INTEGER)
        if is_attribute and headers.is_end(other.name) and not headers.is_end(column.name):
            raise in_doubt("The header names only one end of an edge", header, [ends])
        is_number = (
            column.kind is Kind.INTEGER and is_attribute and not any(map(headers.refers, names))
        )
        if column.kind in (Kind.DATE, Kind.MEASURE, Kind.FLAG) and not ends.shared:
            raise in_doubt(
                f"Column {shown(column.name)} {column.kind.value}, not nodes", header, [ends]
            )
        if is_number and not headers.is_attribute(other.name, True):
            raise in_doubt(
                f"Column {shown(column.name)} holds quantities, not nodes", header, [ends]
            )
    return ends


def _without_evidence(header: Cells, columns: list[Column], usable: list[Column]) -> Ends:
    """Where the two sides are different kinds of thing, no name occurs on both."""
    for first, second in headers.paired_names(header):
        if columns[first].kind is columns[second].kind is Kind.TEXT:
            return Ends(columns[first], columns[second])
    first_two = Ends(*[column for column in columns if column.name][:2])
    if first_two.tail.kind is first_two.head.kind is Kind.MEASURE and first_two.overlap > 0.3:
        return first_two  # names such as 1.2
    for column in columns:
        if column.refers and column.kind is Kind.EMPTY and usable:
            return Ends(usable[0], column)
    if [headers.words(name) for name in header[:2]] == [["id"], ["label"]]:
        raise in_doubt("The header is that of a table of nodes, not of edges", header, [])
    likely = [column for column in usable if not headers.numbers_rows(column.name)]
    if len(likely) >= 2:
        first_two = Ends(*likely[:2])
        are_roles = all(headers.names_nodes(column.name) for column in first_two)
        is_unnumbered = usable[0] is likely[0]
        if are_roles or (
            first_two.tail.kind is first_two.head.kind
            and is_unnumbered
            and (len(likely) == 2 or all(other.kind is not likely[0].kind for other in likely[2:]))
        ):
            return first_two
    pairs = [Ends(*pair) for pair in combinations((likely if likely[1:] else usable)[:4], 2)]
    raise in_doubt(
        "Neither the header nor the rows say which columns hold the edges", header, pairs
    )


def in_doubt(cause: str, header: Cells, pairs: Sequence[Ends]) -> ColumnsInDoubt:
    def choice(column: Column) -> str | int:
        is_clear = column.name and (len(column.places) > 1 or header.count(column.name) == 1)
        return column.name if is_clear else column.places[0]

    def spelled(column: str | int) -> str:
        return str(column + 1) if isinstance(column, int) else column

    choices = list(dict.fromkeys((choice(tail), choice(head)) for tail, head in pairs))[
        :MOST_CHOICES
    ]
    texts = [shown(",".join(map(spelled, pair)), 70) for pair in choices]
    remedy = f"to {' or '.join(texts)}" if texts else "of the two ends"
    has = f" ({listed(header)})" if header else ""
    error = ColumnsInDoubt(f"{cause}; to read the table{has}, set the columns {remedy}.")
    error.choices = choices
    return error
