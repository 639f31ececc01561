"""Mermaid flowcharts, with or without their first line, and alone or fenced in Markdown."""

import html
import re

from reachlib.core.errors import GraphFormatError
from reachlib.formats import limits
from reachlib.formats.options import Options
from reachlib.formats.parsed import Collector, Parsed
from reachlib.formats.selection import Selection
from reachlib.formats.wording import shown

_FENCE = re.compile(r"(?ms)^[ \t]*+(?:```|~~~)[ \t]*+mermaid\s(.*?)(?:^[ \t]*+(?:```|~~~)|\Z)")
_FRONT_MATTER = re.compile(r"(?s)\s*+---\s.*?\n---\s")
_REST = r'(?:[^\n;"]++|"[^"]*+")*+'
_NO_EDGES = re.compile(
    r"[\s;]++|%%\{(?s:.{0,2000}?)\}%%|%%.*+|accDescr\s*+\{[^}]*+\}|acc(?:Title|Descr)\s*+:.*+"
    r"|(?:graph|flowchart(?:-elk)?|direction)(?:[ \t]++(?:TD|TB|BT|LR|RL)\b|(?=[ \t]*+[\n;]))"
    rf"|end(?=[ \t]*+(?:[\n;]|%%))|(?:classDef|class|style|linkStyle|click)[ \t]++(?=\w){_REST}"
)
_SUBGRAPH = re.compile(rf"subgraph\b[ \t]*+([\w.-]*+){_REST}")
_ID = re.compile(r"[ \t]*+((?:\w|[./](?=\w)|-(?=\w)|:(?=\w))++)")
_SHAPES = {"(((": ")))", "((": "))", "([": "])", "[[": "]]", "[(": ")]", "{{": "}}"}
_SHAPES |= {"[": "]", "(": ")", "{": "}", ">": "]", "@{": "}"}
_SHAPE = re.compile(rf"[ \t]*+({'|'.join(map(re.escape, _SHAPES))})")
_CLASS = re.compile(r":::\w++(?:-\w++)*+")
_AND = re.compile(r"[ \t]*+&")
_TIP = r"[>ox]"
_LINK = re.compile(
    rf"""(?:[ \t]*+(?P<back>[<ox])|\s*+(?:\w++@)?)
    (?: (?P<line>--++{_TIP}|---++|==++{_TIP}|===++|-?\.++-{_TIP}?|~~~++)
      | (?:--|==|-\.)(?P<text>(?:"[^"]*+"|[^\n"]){{1,999}}?)
        (?P<rest>--++{_TIP}|---++|==++{_TIP}|===++|\.++-{_TIP}?) )
    (?:[ \t]*+\|(?P<label>(?:"[^"]*+"|[^|"])*+)\|)?\s*+""",
    re.VERBOSE,
)
_END = re.compile(r"[ \t]*+(?:[;\n]|%%.*+)")


def read_mermaid(data: bytes, options: Options) -> Parsed:
    limits.check_bytes(len(data), limits.MAX_DOCUMENT_BYTES, "A Mermaid file of this size")
    text = re.sub(r"\r\n?", "\n", data.decode()) + "\n"
    spans = [fence.span(1) for fence in _FENCE.finditer(text)]
    if len(spans) > 1:
        raise GraphFormatError("The text holds several Mermaid diagrams; save one to a file.")
    start, end = spans[0] if spans else (0, len(text))
    return _Flowchart(text[:end], start, options).read()


class _Flowchart:
    def __init__(self, text: str, start: int, options: Options) -> None:
        self._text, self._position = text, start
        self._graph, self._selection = Collector(credit=len(text)), Selection(options.where)
        self._subgraphs: set[str] = set()
        self._links: set[str] = set()  # the ids that links have been given

    def read(self) -> Parsed:
        self._take(_FRONT_MATTER)
        while self._position < len(self._text):
            if subgraph := self._take(_SUBGRAPH):
                self._subgraphs.add(subgraph[1])
            elif not self._take(_NO_EDGES):
                self._statement()
        notes = self._selection.notes()
        for name in sorted(self._subgraphs.intersection(self._graph.ids))[:1]:
            notes.append(f"The subgraph {shown(name)} has links of its own, so it is a node too.")
        if not self._graph.ids:
            raise GraphFormatError("The Mermaid flowchart has no nodes.")
        return self._graph.finish(notes)

    def _statement(self) -> None:
        tails = self._group()
        while link := self._take(_LINK):
            if "@" in (start := link[0].split("-")[0].split("=")[0]):
                self._links.add(start.strip().partition("@")[0])
            heads, line = self._group(), link["line"] or link["rest"]
            label = _plain(link["label"] or link["text"] or "")
            if not line.startswith("~"):  # an invisible link only moves nodes about
                both_ways = bool(link["back"]) or line[-1] not in ">ox"
                self._graph.join(tails, heads, both_ways, self._selection.keeps({"label": label}))
            tails = heads
        if not self._take(_END):
            raise self._problem("a link such as -->, or the end of the line")

    def _group(self) -> list[int]:
        nodes = self._node()
        while self._take(_AND):
            nodes += self._node()
        return nodes

    def _node(self) -> list[int]:
        if not (name := self._take(_ID)):
            raise self._problem("the id of a node")
        label = self._label(shape[1]) if (shape := self._take(_SHAPE)) else None
        self._take(_CLASS)
        if name[1] in self._links:
            return []
        node = self._graph.node(name[1])
        if label:
            self._graph.labels[node] = label
        return [node]

    def _label(self, opening: str) -> str:
        closing = re.escape(_SHAPES[opening])
        inside = self._take(re.compile(rf'((?:"[^"]*+"|(?!{closing})[^"])*+){closing}'))
        if not inside:
            raise self._problem(f"{_SHAPES[opening]!r} to close the shape")
        if opening == "@{":
            label = re.search(r'\blabel:\s*+("[^"]*+"|[^,\n]*+)', inside[1])
            return _plain(label[1]) if label else ""
        is_slanted = opening == "[" and inside[1][:1] in "/\\" and inside[1][-1:] in "/\\"
        return _plain(inside[1][1:-1] if is_slanted else inside[1])

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if match := pattern.match(self._text, self._position):
            self._position = match.end()
        return match

    def _problem(self, wanted: str) -> GraphFormatError:
        line = self._text.count("\n", 0, self._position) + 1
        found = self._text[self._position :][:40].partition("\n")[0].strip()
        return GraphFormatError(
            f"Line {line:,} of the Mermaid flowchart needs {wanted} at {shown(found)}."
        )


def _plain(label: str) -> str:
    text = re.sub(r"(?i)<br ?/?>|\\n|\bfa[bs]?:fa-[\w-]+", " ", label.strip().strip('"`'))
    text = re.sub(r"</?[a-z]+>", "", text)
    return html.unescape(re.sub(r"#(\d{1,6};)|#(\w{1,9};)", lambda m: f"&{m[2] or m[0]}", text))
