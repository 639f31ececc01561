"""Graphviz DOT, by the grammar in the Graphviz manual. Nodes are named by their ids.

pydot takes milliseconds an edge, and time exponential in the depth of subgraphs. Graphviz's own
parser cannot be stopped before it multiplies two large groups out. So this one is ours.
"""

import re
from collections.abc import Iterator

from reachlib.core.errors import GraphFormatError
from reachlib.formats import limits
from reachlib.formats.parsed import Collector, Parsed
from reachlib.formats.wording import shown

# DOT cannot spell a name that ends in a backslash. A file that needs one opens with this line.
DOUBLED_BACKSLASHES = "// reachlib DOT 1: each backslash in a name is doubled\n"

_LETTER = "A-Za-z_\x80-\U0010ffff"
_TOKEN = re.compile(
    rf"""(?:[ \t\r\n\f\xa0]++|//[^\r\n]*+|\#[^\r\n]*+|/\*.*?\*/)*+
    (?: (?P<sign>->|--|[][{{}};,=:+])
      | (?P<word>[{_LETTER}][{_LETTER}0-9]*+|-?(?:\.[0-9]++|[0-9]++\.?+[0-9]*+)(?![{_LETTER}.]))
      | "(?P<quoted>(?:[^"\\]++|\\.)*+)"
      | (?P<html><) | (?P<end>\Z) | (?P<stray>.) )""",
    re.VERBOSE | re.DOTALL,
)
_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}
_NAMES = ("word", "quoted")
_ESCAPES = {'\\"': '"', "\\\n": "", "\\\r\n": ""}

Group = list[range]  # stretches of the list of every mention of a node


def read_dot(data: bytes) -> Parsed:
    return _Parser(data.decode()).parse()


def _tokens(text: str) -> Iterator[tuple[str, str, int]]:
    """The kind, value and position of each token. A sign or keyword is its own kind."""
    escapes = _ESCAPES | ({"\\\\": "\\"} if text.startswith(DOUBLED_BACKSLASHES[:-1]) else {})
    position = 0
    while token := _TOKEN.match(text, position):
        kind = str(token.lastgroup)
        value, start, position = token[kind], token.start(kind), token.end()
        if kind == "sign" or (kind == "word" and value.lower() in _KEYWORDS):
            kind = value.lower()
        elif kind == "quoted" and "\\" in value:
            value = re.sub(r"(?s)\\\r\n|\\.", lambda pair: escapes.get(pair[0], pair[0]), value)
        elif kind == "html" and (end := _end_of_html(text, start)):
            kind, value, position = "word", text[start + 1 : end - 1], end
        yield kind, value, start


def _end_of_html(text: str, start: int) -> int | None:
    depth = 0
    for bracket in re.compile("[<>]").finditer(text, start):
        depth += 1 if bracket[0] == "<" else -1
        if depth == 0:
            return bracket.end()
    return None


class _Parser:
    """Recursive descent, no deeper than the limit on nesting."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens = _tokens(text)
        self._kind, self._value, self._position = next(self._tokens)
        self._graph = Collector(credit=len(text))
        self._arrow = "->"
        self._mentions: list[int] = []
        self._scopes = [-1]  # where each open subgraph first began
        self._subgraphs: dict[tuple[int, str], tuple[int, Group]] = {}  # by parent and name
        self._notes: dict[str, None] = {}

    def parse(self) -> Parsed:
        self._accept("strict")
        if self._accept("graph"):
            self._arrow = "--"
        else:
            self._expect("digraph")
        if self._kind in _NAMES:
            self._name()
        self._body()
        self._accept(";")
        if self._kind in ("strict", "graph", "digraph"):
            raise GraphFormatError("The DOT file holds several graphs; save one to a file.")
        if self._kind != "end":
            raise self._unexpected("the end of the file")
        return self._graph.finish(list(self._notes))

    def _body(self) -> None:
        self._expect("{")
        while not self._accept("}"):
            if not self._accept(";"):
                self._statement()

    def _statement(self) -> None:
        if self._accept("graph") or self._accept("edge") or self._accept("node"):
            if self._kind != "[":
                raise self._unexpected("'[' after a keyword (quote it if it is a name)")
            self._attributes(of_nodes=False)
            return
        first = self._name() if self._kind in _NAMES else None
        if first is not None and self._accept("="):
            self._name()
            return
        groups = [self._end(first)]
        while self._accept(self._arrow):
            groups.append(self._end(None))
            tails, heads = map(self._members, groups[-2:])
            self._graph.join(tails, heads, self._arrow == "--")
        if self._kind in ("->", "--"):
            raise self._unexpected(f"'{self._arrow}' in this kind of graph")
        self._attributes(of_nodes=len(groups) == 1)

    def _end(self, first: str | None) -> Group:
        """One side of an arrow: a subgraph, or nodes with commas between them."""
        if first is None and self._kind in ("subgraph", "{"):
            return self._subgraph()
        start = len(self._mentions)
        self._node(self._name() if first is None else first)
        while self._accept(","):
            self._node(self._name())
        return [range(start, len(self._mentions))]

    def _node(self, name: str) -> None:
        while self._accept(":"):  # a port is a place on the node
            self._name()
        self._mentions.append(self._graph.node(name))

    def _subgraph(self) -> Group:
        """A subgraph that is opened again under the same name keeps its nodes."""
        group: Group = []
        scope, start = self._position, len(self._mentions)
        if self._accept("subgraph") and self._kind in _NAMES:
            key = self._scopes[-1], self._name()
            scope, group = self._subgraphs.setdefault(key, (scope, group))
        limits.check_nesting(len(self._scopes))
        self._scopes.append(scope)
        self._body()
        self._scopes.pop()
        group.append(range(start, len(self._mentions)))
        return group

    def _members(self, group: Group) -> dict[int, None]:
        self._graph.spend(len(group) - 1 + sum(map(len, group)))
        return {self._mentions[place]: None for stretch in group for place in stretch}

    def _attributes(self, of_nodes: bool) -> None:
        while self._accept("["):
            while not self._accept("]"):
                key = self._name()
                value = self._name() if self._accept("=") else ""
                if not self._accept(","):
                    self._accept(";")
                if of_nodes and key == "label":
                    self._notes["Labels were ignored; nodes are named by their ids."] = None
                elif (key, value) in (("dir", "back"), ("dir", "both"), ("style", "invis")):
                    note = f"{key}={value} was ignored; every edge runs the way it is written."
                    self._notes[f"The attribute {note}"] = None

    def _name(self) -> str:
        if self._kind not in _NAMES:
            raise self._unexpected("a name")
        pieces = [self._value]
        self._accept(self._kind)
        while self._accept("+"):
            pieces.append(self._value)
            self._expect("quoted")
        return "".join(pieces)

    def _accept(self, kind: str) -> bool:
        if self._kind != kind:
            return False
        self._kind, self._value, self._position = next(self._tokens)
        return True

    def _expect(self, kind: str) -> None:
        if not self._accept(kind):
            raise self._unexpected("a quoted name" if kind == "quoted" else repr(kind))

    def _unexpected(self, wanted: str) -> GraphFormatError:
        if self._kind == "end":
            return GraphFormatError(f"The DOT file ends too soon, where it needs {wanted}.")
        line = self._text.count("\n", 0, self._position) + 1
        found = self._text[self._position : self._position + 20].splitlines()[0]
        return GraphFormatError(f"Line {line:,} of the DOT file needs {wanted} at {shown(found)}.")
