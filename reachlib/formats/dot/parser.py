"""Reads DOT by recursive descent, and runs of plain statements by one pattern."""

from functools import partial

from reachlib.core.errors import GraphFormatError
from reachlib.formats import limits
from reachlib.formats.dot.cutting import Compound, Statements, without_edges
from reachlib.formats.dot.tokens import NAME, PAIR, PLAIN_GROUP, PLAIN_STATEMENT, Tokens, label_text
from reachlib.formats.lines import line_at
from reachlib.formats.options import Options
from reachlib.formats.parsed import Collector, Parsed
from reachlib.formats.selection import Selection
from reachlib.formats.wording import shown

WINDOW = 2**18  # characters that the pattern takes at once

_NAMES = ("word", "quoted")
_MISLEADING = {("dir", "back"), ("dir", "both"), ("style", "invis")}

Group = list[range]  # stretches of the list of every mention of a node


def read_dot(data: bytes, options: Options) -> Parsed:
    return _Parser(data.decode(), options).parse()


class _Parser:
    def __init__(self, text: str, options: Options) -> None:
        self._text, self._tokens = text, Tokens(text)
        self._graph = Collector(credit=len(text))
        self._selection = Selection(options.where)
        self._statements = Statements()
        self._arrow = "->"
        self._by_spelling: dict[str, int] = {}
        self._mentions: list[int] = []
        self._ports: dict[int, str] = {}  # by mention
        self._scopes = [-1]  # where each open subgraph first began
        self._edge_defaults: dict[str, str] = {}  # only those that `where` asks about
        self._subgraphs: dict[tuple[int, str], tuple[int, Group]] = {}  # by parent and name
        self._notes: dict[str, None] = {}

    def parse(self) -> Parsed:
        tokens, graphs = self._tokens, self._statements.graphs
        while not graphs or tokens.kind in ("strict", "graph", "digraph"):
            graphs.append((self._graph.num_edges, tokens.accept("strict")))
            self._arrow = "--" if tokens.accept("graph") else "->"
            if self._arrow == "->":
                self._expect("digraph")
            if tokens.kind in _NAMES:
                self._name()
            self._scopes = [tokens.start]
            self._body()
            tokens.accept(";")
        if tokens.kind != "end":
            raise self._unexpected("the end of the file")
        notes = [*self._notes, *self._selection.notes()]
        if len(graphs) > 1:
            notes.append(f"The file holds {len(graphs):,} graphs, which were read as one.")
        parsed = self._graph.finish(notes)
        ends = parsed.tails, parsed.heads
        parsed.rewriters["dot"] = partial(without_edges, self._text, self._statements, *ends)
        return parsed

    def _body(self) -> None:
        tokens, inherited = self._tokens, self._edge_defaults
        self._expect("{")
        while not tokens.accept("}"):
            if not tokens.accept(";") and not self._plain_statements():
                self._statement()
        self._edge_defaults = inherited

    def _plain_statements(self) -> bool:
        """Take as many as follow, with the same result as `_statement`; False if none does."""
        position = start = self._tokens.last_end
        found = PLAIN_STATEMENT.findall(self._text, start, start + WINDOW)
        if not found or not found[0][0]:
            return False
        graph, known, ids = self._graph, self._by_spelling, self._graph.ids
        is_outermost = len(self._scopes) == len(self._statements.graphs) == 1
        has_filter, undirected = bool(self._selection.where), self._arrow == "--"
        record, mention = self._statements.plain.extend, self._mentions.append
        verdicts: dict[str, bool] = {}
        for whole, first, arrow, second, attributes in found:
            if not whole or (arrow and arrow != self._arrow):
                break
            count = len(ids) if is_outermost else 0
            if (tail := known.get(first)) is None:
                tail = self._spelled_node(first)
            mention(tail)
            if arrow:
                if (head := known.get(second)) is None:
                    head = self._spelled_node(second)
                mention(head)
                if has_filter or (attributes and attributes not in verdicts):
                    verdicts[attributes] = self._keeps(self._pairs(attributes))
                record((position, graph.num_edges, (tail >= count) + 2 * (head >= count)))
                graph.edge(tail, head, undirected, verdicts.get(attributes, True))
            elif "label" in attributes or "name" in attributes:
                self._label([tail], self._pairs(attributes))
            position += len(whole)
        if position > start:
            self._tokens.move_to(position)
        return position > start

    def _pairs(self, attributes: str) -> dict[str, str]:
        unquoted = self._tokens.unquoted
        return {unquoted(key): unquoted(value) for key, value in PAIR.findall(attributes)}

    def _spelled_node(self, spelled: str, name: str | None = None) -> int:
        node = self._graph.node(self._tokens.unquoted(spelled) if name is None else name)
        self._by_spelling[spelled] = node
        if node == len(self._statements.spellings):
            self._statements.spellings.append(spelled)
        return node

    def _statement(self) -> None:
        tokens, kind, start = self._tokens, self._tokens.kind, self._tokens.start
        if tokens.accept("graph") or tokens.accept("edge") or tokens.accept("node"):
            if tokens.kind != "[":
                raise self._unexpected("'[' after a keyword (quote it if it is a name)")
            attributes = self._attributes()
            if kind == "edge":
                self._note_misleading(attributes)
                asked = {key: attributes[key] for key in self._selection.where if key in attributes}
                self._edge_defaults = self._edge_defaults | asked
            return
        first = self._name() if kind in _NAMES else None
        if first is not None and tokens.accept("="):
            self._name()
            return
        groups, arrows = [self._end(first, start)], []
        while tokens.kind == self._arrow:
            before = tokens.last_end
            tokens.accept(self._arrow)
            arrows.append((before, tokens.last_end))
            groups.append(self._end())
        if tokens.kind in ("->", "--"):
            raise self._unexpected(f"'{self._arrow}' in this kind of graph")
        before, attributes = tokens.last_end, self._attributes()
        if arrows:
            compound = Compound(
                self._arrow, arrows, (before, tokens.last_end), self._graph.num_edges, []
            )
            self._join(groups, self._keeps(attributes), compound)
        elif kind in _NAMES:
            self._label(list(self._members(groups[0])), attributes)

    def _join(self, groups: list[tuple[Group, bool]], wanted: bool, compound: Compound) -> None:
        for group in groups:
            compound.ends.append(self._members(group))
            if len(compound.ends) > 1:
                tails, heads = compound.ends[-2:]
                self._graph.join(tails, heads, self._arrow == "--", wanted)
        self._statements.compound.append(compound)

    def _keeps(self, attributes: dict[str, str]) -> bool:
        self._note_misleading(attributes)
        return self._selection.keeps(self._edge_defaults | attributes)

    def _note_misleading(self, attributes: dict[str, str]) -> None:
        for key, value in filter(_MISLEADING.__contains__, attributes.items()):
            note = f"{key}={value} was ignored; every edge runs the way it is written."
            self._notes[f"The attribute {note}"] = None

    def _label(self, nodes: list[int], attributes: dict[str, str]) -> None:
        label = attributes.get("label", attributes.get("name", ""))  # igraph writes name
        for node in nodes if label else ():
            if "\\" in label or "<" in label or "{" in label:
                self._graph.spend(len(label) * (len(nodes) > 1))
                name = self._tokens.unquoted(self._statements.spellings[node])
                self._graph.labels[node] = label_text(label, name, type(label) is _Html)
            else:
                self._graph.labels[node] = label

    def _end(self, first: str | None = None, position: int = 0) -> tuple[Group, bool]:
        """One side of an arrow: nodes with commas between them (True), or a subgraph.

        `first` is a name that has just been taken, from `position`.
        """
        if first is None and self._tokens.kind in ("subgraph", "{"):
            return self._subgraph(), False
        start = len(self._mentions)
        self._node(first, position)
        while self._tokens.accept(","):
            self._node()
        return [range(start, len(self._mentions))], True

    def _node(self, name: str | None = None, start: int = 0) -> None:
        tokens = self._tokens
        if name is None:
            start, name = tokens.start, self._name()
        end = tokens.last_end
        while tokens.accept(":"):  # a port is a place on the node
            self._name()
        if tokens.last_end > end:
            self._ports[len(self._mentions)] = self._text[end : tokens.last_end]
        self._mentions.append(self._spelled_node(self._text[start:end], str(name)))

    def _subgraph(self) -> Group:
        """A subgraph that is opened again under the same name keeps its nodes."""
        group: Group = []
        scope, start = self._tokens.start, len(self._mentions)
        if self._tokens.accept("subgraph") and self._tokens.kind in _NAMES:
            key = self._scopes[-1], self._name()
            scope, group = self._subgraphs.setdefault(key, (scope, group))
        limits.check_nesting(len(self._scopes))
        if plain := PLAIN_GROUP.match(self._text, self._tokens.start, self._tokens.start + WINDOW):
            self._mentions += map(self._spelled_node, NAME.findall(plain[0]))
            self._tokens.move_to(plain.end())
        else:
            self._scopes.append(scope)
            self._body()
            self._scopes.pop()
        group.append(range(start, len(self._mentions)))
        self._graph.spend(len(group) - 1)
        return group[:]

    def _members(self, end: tuple[Group, bool]) -> dict[int, str]:
        """The nodes of one side of an arrow, each with its port."""
        group, has_ports = end
        if has_ports and len(stretch := group[0]) == 1:
            return {self._mentions[stretch[0]]: self._ports.get(stretch[0], "")}
        self._graph.spend(sum(map(len, group)))
        ports = self._ports if has_ports else {}
        return {self._mentions[at]: ports.get(at, "") for stretch in group for at in stretch}

    def _attributes(self) -> dict[str, str]:
        tokens, attributes = self._tokens, {}
        while tokens.accept("["):
            while not tokens.accept("]"):
                key = self._name()
                attributes[key] = self._name() if tokens.accept("=") else ""
                if not tokens.accept(","):
                    tokens.accept(";")
        return attributes

    def _name(self) -> str:
        tokens, pieces = self._tokens, []
        if tokens.kind not in _NAMES:
            raise self._unexpected("a name")
        is_html = self._text[tokens.start] == "<"
        while True:
            pieces.append(tokens.unquoted(self._text[tokens.start : tokens.end]))
            tokens.accept(tokens.kind)
            if not tokens.accept("+"):
                return _Html("".join(pieces)) if is_html else "".join(pieces)
            if tokens.kind != "quoted":
                raise self._unexpected("a quoted name")

    def _expect(self, kind: str) -> None:
        if not self._tokens.accept(kind):
            raise self._unexpected(repr(kind))

    def _unexpected(self, wanted: str) -> GraphFormatError:
        if self._tokens.kind == "end":
            return GraphFormatError(f"The DOT file ends too soon, where it needs {wanted}.")
        before = self._text[: self._tokens.start].encode()
        line = line_at(before, len(before))
        found = self._text[self._tokens.start :][:20].splitlines()[0]
        return GraphFormatError(f"Line {line:,} of the DOT file needs {wanted} at {shown(found)}.")


class _Html(str):
    """A name that stood in angle brackets."""
