"""Graphs as people type them: adjacency lists and arrows, which may be mixed.

a: b c        a -> b -> c        a -> b, c        a b        a,b        z
"""

import json
import re
from collections.abc import Iterator
from itertools import pairwise

from reachlib.core.errors import GraphFormatError
from reachlib.core.graph import Graph, adjacency_of
from reachlib.formats.lines import BLANKS, COMMENT, numbered_lines, refuse_controls
from reachlib.formats.parsed import Collector, Parsed
from reachlib.formats.wording import Tally, shown
from reachlib.formats.writing import text_names

ARROW = re.compile(r"(<-{1,2}>|↔|(?<=\s)--(?=\s)|<-{1,2}|←|-{1,2}>|=>|→|⟶)")
QUOTED = re.compile(r'(?<![^\s,;:>\[→←↔⟶-])"(?:[^"\\]|\\.)*+"')

_HEAD = re.compile(r"(.+?):(?:\s|$)")
_TIGHT_HEAD = re.compile(r"([^\s:]+):(?![:/])")  # a:b, but neither std::map nor http://
_WORD = re.compile(f"[^{BLANKS}]+")
_DOT_ATTRIBUTES = re.compile(r"\[[^][=]*+=[^][]*+\]")
_HOLE = "\0"  # stands in for a quoted name while its line is taken apart


def read_typed(data: bytes, adjacency: bool) -> Parsed:
    """In an adjacency list the colon may be left out, so `a b c` is two edges from a."""
    reader = _Reader(adjacency)
    for number, line in numbered_lines(data):
        if not COMMENT.match(line):
            reader.read(number, line)
        elif re.match(r"[#%]\w", line) and (ARROW.search(line) or _HEAD.match(line)):
            reader.doubtful_comments.add(number, line)
    return reader.finish()


def adjacency_text(graph: Graph) -> str:
    """One line a node, `a: b c`, which reads back to the same nodes, order and edges."""
    names = [_spelled(name) for name in text_names(graph)]
    start, head = (part.tolist() for part in adjacency_of(graph))
    lines = (
        " ".join([f"{name}:", *(names[node] for node in head[first:end])]) + "\n"
        for name, (first, end) in zip(names, pairwise(start), strict=True)
    )
    return "".join(lines) or "# Nodes: 0 Edges: 0\n"


def _spelled(name: str) -> str:
    if re.fullmatch(r"\w[\w.'-]*", name):
        return name
    return json.dumps(name, ensure_ascii=not name.isprintable())


def _unquoted(quoted: str) -> str:
    try:
        return json.loads(quoted, strict=False)
    except ValueError:  # a backslash that starts no escape, as in a Windows path
        return quoted[1:-1]


class _Reader:
    def __init__(self, adjacency: bool) -> None:
        self.doubtful_comments = Tally()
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

    def read(self, number: int, line: str) -> None:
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
            self._graph.join([tail], self._list(line[head.end() :]), False)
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
        notes = [
            *whole.notes("Read the blanks in {} as part of the name", "place"),
            *self._attributes.notes("Ignored the attributes in brackets on {}"),
            *self.doubtful_comments.notes(
                "Skipped {} as comment; a name that begins with # or % needs quotes"
            ),
        ]
        if self._marked:
            notes += self._unmarked.notes("Read {} without arrow or colon as edges too")
        return self._graph.finish(notes, self._declared)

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

    def _list(self, text: str) -> list[int]:
        """The nodes of `b c`, `b, c` or `[b, c]`."""
        text = text.strip(BLANKS + ",;")
        if text[:1] + text[-1:] in ("[]", "{}"):
            text = text[1:-1].strip(BLANKS)
        if "," in text or ";" in text:
            return [self._node(name) for name in re.split("[,;]", text) if name.strip(BLANKS)]
        words = _WORD.findall(text)
        if "#" in words[1:] or words[:1] == ["#"]:
            raise self._problem("has a comment after its names; give the comment its own line")
        if len(words) > 1:
            self._split_apart.add(self._line, text)
        return [self._node(word) for word in words]

    def _node(self, text: str) -> int:
        if text.isalnum():
            return self._graph.node(text)
        name = text.strip(BLANKS)
        if name == _HOLE:
            return self._graph.node(next(self._quoted))
        if not name:
            raise self._problem("lacks a name beside an arrow, comma or colon")
        if _HOLE in name or name.startswith('"'):
            raise self._problem("has a quote that does not enclose a whole name")
        if not _WORD.fullmatch(name):
            self._kept_whole.add(self._line, name)
        return self._graph.node(name)

    def _problem(self, what: str) -> GraphFormatError:
        return GraphFormatError(f"Line {self._line:,} ({shown(self._text)}) {what}.")
