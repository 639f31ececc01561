"""The words of DOT, and a pattern for the plain statements that large files consist of."""

import html
import re

from reachlib.formats.dot import DOUBLED_BACKSLASHES

# Spelled by what they leave out, since a range up to U+10FFFF takes long to compile.
_LETTER = r"[^\0-@\[-^`{-\x7f]"
_LETTER_OR_DIGIT = r"[^\0-/:-@\[-^`{-\x7f]"
_GAP = r"(?:[ \t\r\n\f\xa0]++|//[^\r\n]*+|\#[^\r\n]*+|/\*.*?\*/)*+"
_WORD = rf"{_LETTER}{_LETTER_OR_DIGIT}*+|-?(?:\.[0-9]++|[0-9]++\.?+[0-9]*+)(?!{_LETTER}|\.)"
_INSIDE_QUOTES = r'(?:[^"\\]++|\\.)*+'
_TOKEN = re.compile(
    rf"""{_GAP}(?: (?P<sign>->|--|[][{{}};,=:+]) | (?P<word>{_WORD})
      | (?P<quoted>"{_INSIDE_QUOTES}") | (?P<html><) | (?P<end>\Z) | (?P<stray>.) )""",
    re.VERBOSE | re.DOTALL,
)
KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}

_NAME = rf'(?>"{_INSIDE_QUOTES}"|{_WORD})'
_BLANKS = r"[ \t\r\n]*+"
PAIR = re.compile(rf"({_NAME}){_BLANKS}={_BLANKS}({_NAME})", re.DOTALL)
_NODE = rf"(?![\xa0]|(?ai:{'|'.join(sorted(KEYWORDS))})(?!{_LETTER_OR_DIGIT})){_NAME}"
_ATTRIBUTES = (
    rf"\[(?:{_BLANKS}(?!\xa0){_NAME}{_BLANKS}={_BLANKS}{_NAME}{_BLANKS}[,;]?)*+{_BLANKS}\]"
)
_PORT = rf"(?::{_NODE})*+"
NAME = re.compile(_NAME, re.DOTALL)
PLAIN_GROUP = re.compile(rf"\{{(?:{_BLANKS}{_NODE}{_BLANKS};?)*+{_BLANKS}\}}", re.DOTALL)  # {a b c}
# A node or one edge, with its attributes. What follows must show that the statement is over.
# Anything else matches to the end of the text, and so stops `findall` with empty groups.
PLAIN_STATEMENT = re.compile(
    rf"""({_GAP}({_NODE}){_PORT}(?:{_BLANKS}(->|--){_BLANKS}({_NODE}){_PORT})?+
    (?:{_BLANKS}({_ATTRIBUTES}))?+
    (?:[ \t]*+;|(?={_GAP}(?:["}}]|{_LETTER_OR_DIGIT})))) | .+""",
    re.VERBOSE | re.DOTALL,
)


class Tokens:
    """A cursor. A sign or keyword is its own kind, and a name is kept as it is spelled."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._escapes = {'\\"': '"', "\\\n": "", "\\\r\n": "", "\\\r": ""}
        if text.startswith(DOUBLED_BACKSLASHES[:-1]):
            self._escapes["\\\\"] = "\\"
        self.move_to(0)

    def move_to(self, position: int) -> None:
        token = _TOKEN.match(self.text, position)
        assert token is not None and token.lastgroup is not None
        self.kind, self.last_end = token.lastgroup, position
        self.start, self.end = token.span(self.kind)
        if self.kind == "sign" or (self.kind == "word" and token["word"].lower() in KEYWORDS):
            self.kind = token[self.kind].lower()
        elif self.kind == "html" and (end := self._end_of_html()):
            self.kind, self.end = "word", end

    def accept(self, kind: str) -> bool:
        if self.kind != kind:
            return False
        self.move_to(self.end)
        return True

    def unquoted(self, spelled: str) -> str:
        if spelled[0] not in '"<':
            return spelled
        if spelled[0] == "<" or "\\" not in spelled:
            return spelled[1:-1]
        escapes = self._escapes
        return re.sub(r"(?s)\\\r\n|\\.", lambda pair: escapes.get(pair[0], pair[0]), spelled[1:-1])

    def _end_of_html(self) -> int | None:
        depth = 0
        for bracket in re.compile("[<>]").finditer(self.text, self.start):
            depth += 1 if bracket[0] == "<" else -1
            if depth == 0:
                return bracket.end()
        return None


def label_text(label: str, name: str, is_html: bool) -> str:
    """A label as Graphviz would show it, on one line."""
    if is_html:
        label = re.sub(r"(?i)</?(?:[bius]|font|su[bp])\b[^<>]*+>", "", label)
        return html.unescape(re.sub(r"<[^<>]*+>", " ", label))
    if label.startswith("{") or ("|" in label and "<" in label):  # a record's fields and ports
        label = re.sub(r"(?<!\\)(?:[{}|]|<\w*+>)", " ", label)
    escapes = {"N": name[:1000], "n": " ", "l": " ", "r": " "}
    return re.sub(r"\\([Nnlr\\{}|<>])", lambda escape: escapes.get(escape[1], escape[1]), label)
