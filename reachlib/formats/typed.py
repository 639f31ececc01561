"""Graphs as people type them: adjacency lists and arrows, which may be mixed.

Calculus: Linear Algebra, Probability
a: b c        a -> b -> c        a -> b, c        a b        a,b        z
"""

import json
import re
from collections.abc import Iterator
from itertools import pairwise

from reachlib.core.errors import GraphFormatError
from reachlib.formats.lines import BLANKS, COMMENT, numbered_lines, refuse_controls
from reachlib.formats.notation import ARROW, BARE_NAME, QUOTED
from reachlib.formats.options import Options
from reachlib.formats.parsed import Collector, Parsed
from reachlib.formats.wording import Tally, shown

_HEAD = re.compile(r"(.+?):(?:\s|$)")
_TIGHT_HEAD = re.compile(r"([^\s:]+):(?![:/])")  # a:b, but neither std::map nor http://
_WORD = re.compile(f"[^{BLANKS}]+")
_DOT_ATTRIBUTES = re.compile(r"\[[^][=]*+=[^][]*+\]")
# What belongs to some other notation, and so to no name without quotes.
_FOREIGN = re.compile(
    r"[|{}─-╿]|\$\(|(?:^| )(?:\\|[:+?]?=|!|&)(?: |$)|^[-*+•>] |^[<>=]|^-+$|[\\:=<]$|[ .]-$|--$| -- "
    r"|^[^(]*+\)|\([^()]*+$|^[^\[]*+\]|\[[^][]*+$|^\[.*\]$"
)
_TAGS = {"package", "version", "depends", "requires", "description", "id", "name", "is_a", "def"}
_HOLE = "\0"  # stands in for a quoted name while its line is taken apart


def read_arrows(data: bytes, options: Options) -> Parsed:
    return _read(data, adjacency=False)


def read_adjacency(data: bytes, options: Options) -> Parsed:
    """Here the colon may be left out, so `a b c` is two edges from a."""
    return _read(data, adjacency=True)


def _read(data: bytes, adjacency: bool) -> Parsed:
    reader = _Reader(adjacency, None)
    reader.read_all(data)
    if reader.may_have_blanks_in_names:  # then the first reading has shown which names there are
        reader = _Reader(adjacency, reader)
        reader.read_all(data)
    return reader.finish()


def _unquoted(quoted: str) -> str:
    try:
        return json.loads(quoted, strict=False)
    except ValueError:  # a backslash that starts no escape, as in a Windows path
        return quoted[1:-1]


class _Reader:
    def __init__(self, adjacency: bool, first_reading: "_Reader | None") -> None:
        self.doubtful_comments = Tally()
        self._first_reading = first_reading
        self._certain: set[str] = set()  # names that no blank had to part from another
        self._listed: set[str] = set()  # the tags that also stand after a colon
        self._has_commas = False
        self._has_wordy_list = False  # `a: Linear Algebra`
        self._adjacency = adjacency
        self._graph = Collector()
        self._declared: list[int] = []
        self._line, self._text = 0, ""
        self._quoted: Iterator[str] = iter(())
        self._kept_whole = Tally()  # unquoted names with a blank inside
        self._split_apart = Tally()  # places where a blank parted two names
        self._attributes = Tally()
        self._marked = False  # some line has an arrow or a colon
        self._unmarked = Tally()  # lines that give edges with neither, and so may be a title

    @property
    def may_have_blanks_in_names(self) -> bool:
        is_hinted = self._kept_whole.count or (self._has_commas and self._has_wordy_list)
        return bool(is_hinted and self._split_apart.count)

    def read_all(self, data: bytes) -> None:
        for number, line in numbered_lines(data):
            if not COMMENT.match(line):
                self._read(number, line)
            elif re.match(r"[#%]\w", line) and (ARROW.search(line) or _HEAD.match(line)):
                self.doubtful_comments.add(number, line)

    def _read(self, number: int, line: str) -> None:
        self._line, self._text = number, line
        refuse_controls(line, number)
        if '"' in line:
            self._quoted = map(_unquoted, QUOTED.findall(line))
            line = QUOTED.sub(_HOLE, line)
        if ARROW.search(line):
            self._marked = True
            self._read_arrows(line)
        elif head := _HEAD.match(line) or (self._adjacency and _TIGHT_HEAD.match(line)):
            self._marked = True
            tail = self._node(head[1])
            self._declared.append(tail)
            self._graph.join([tail], self._list(line[head.end() :], after_colon=True), False)
        elif nodes := self._list(line):
            if len(nodes) > 2 and not self._adjacency:
                raise self._problem("has more than two names but no arrow or colon between them")
            if len(nodes) > 1:
                self._unmarked.add(number, self._text)
            if self._adjacency:
                self._declared.append(nodes[0])
            self._graph.join(nodes[:1], nodes[1:], False)

    def finish(self) -> Parsed:
        whole, apart = self._kept_whole, self._split_apart
        if not self._graph.ids:
            raise GraphFormatError("The file is empty, apart from comments.")
        if whole.count and apart.count:
            raise GraphFormatError(
                f"A blank lies inside the name {shown(whole.example)} on line {whole.line:,} but "
                f"between names on line {apart.line:,}; put names with blanks in double quotes."
            )
        self._refuse_tags()
        notes = [
            *whole.notes("Read the blanks in {} as part of the name", "place"),
            *self._attributes.notes("Ignored the attributes in brackets on {}"),
            *self.doubtful_comments.notes(
                "Skipped {} as comment; a name that begins with # or % needs quotes"
            ),
        ]
        if self._has_wordy_list and not whole.count:
            notes += apart.notes(
                "Blanks parted names in {}; commas would keep a name whole", "place"
            )
        if self._marked:
            notes += self._unmarked.notes("Read {} without arrow or colon as edges too")
        return self._graph.finish(notes, self._declared)

    def _refuse_tags(self) -> None:
        """In `Package: a` above `Depends: b`, the words before the colons are no nodes."""
        names, heads = list(self._graph.ids), set(self._declared)
        tags = [names[node] for node in sorted(heads) if names[node].lower() in _TAGS]
        if len(tags) > 1 and len(heads) < len(names) and self._listed.isdisjoint(tags):
            raise GraphFormatError(
                f"The text is made of fields such as {shown(tags[0])} and {shown(tags[1])}, which "
                "are no nodes; write each node before a colon, and its successors after it."
            )

    def _read_arrows(self, line: str) -> None:
        if attributes := _DOT_ATTRIBUTES.search(line):
            if line[attributes.end() :].strip("; "):
                raise self._problem("goes on after its attributes")
            self._attributes.add(self._line, self._text)
            line = line[: attributes.start()]
        for statement in line.rstrip("; ").split(";"):
            parts = ARROW.split(statement)
            groups = [self._group(part) for part in parts[::2]]
            for arrow, (left, right) in zip(parts[1::2], pairwise(groups), strict=True):
                if arrow in ("<-", "<--", "←"):
                    left, right = right, left
                self._graph.join(left, right, arrow in ("<->", "<-->", "↔", "--"))
            if len(groups) > 2 and any("," in part for part in parts[2:-1:2]):
                raise self._problem("could be one chain or several; put each on its own line")

    def _group(self, text: str) -> list[int]:
        if text.strip(BLANKS).startswith("{") or _HEAD.match(text):
            raise self._problem("mixes arrows with braces or a colon; quote names that hold one")
        return [self._node(name) for name in text.rstrip(BLANKS + ",").split(",")]

    def _list(self, text: str, after_colon: bool = False) -> list[int]:
        """The nodes of `b c`, `b, c` or `[b, c]`."""
        text = text.strip(BLANKS + ",;")
        if text[:1] + text[-1:] in ("[]", "{}"):
            text = text[1:-1].strip(BLANKS)
        if re.search(r"(?:^|\s)#(?:\s|$)", text):
            raise self._problem("has a comment after its names; give the comment its own line")
        is_certain = True
        if "," in text or ";" in text:
            self._has_commas |= after_colon
            names = [name for part in re.split("[,;]", text) if (name := part.strip(BLANKS))]
        elif len(names := _WORD.findall(text)) > 1 and _HOLE not in text:
            if self._is_one_name(text, names, after_colon):
                names = [text]
            else:
                is_certain = False
        self._listed.update(name for name in names if name.lower() in _TAGS)
        return [self._node(name, is_certain) for name in names]

    def _is_one_name(self, text: str, words: list[str], after_colon: bool) -> bool:
        """Whether words with no comma between them are one name, as the other lines suggest."""
        is_wordy = after_colon and text[0].isupper() and any(len(word) > 3 for word in words)
        if first := self._first_reading:
            if text in first._certain:
                return True
            if first._certain.issuperset(words):
                return False
            if is_wordy or (first._kept_whole.count and after_colon and max(map(len, words)) > 2):
                return True
            if after_colon and all(len(word) < 3 for word in words):
                return False
        self._has_wordy_list |= is_wordy
        self._split_apart.add(self._line, text)
        return False

    def _node(self, text: str, is_certain: bool = True) -> int:
        name = text.strip(BLANKS)
        if is_certain:
            self._certain.add(name)
        if name.isalnum():
            return self._graph.node(name)
        if name == _HOLE:
            return self._graph.node(next(self._quoted))
        if not name:
            raise self._problem("lacks a name beside an arrow, comma or colon")
        if _HOLE in name or name.startswith('"'):
            raise self._problem("has a quote that does not enclose a whole name")
        if not BARE_NAME.fullmatch(name) and (_FOREIGN.search(name) or ": " in name):
            raise self._problem(
                f"is not like 'a: b, c' or 'a -> b'; if {shown(name)} is a name, put it in quotes"
            )
        if not _WORD.fullmatch(name):
            self._kept_whole.add(self._line, name)
        return self._graph.node(name)

    def _problem(self, what: str) -> GraphFormatError:
        return GraphFormatError(f"Line {self._line:,} ({shown(self._text)}) {what}.")
