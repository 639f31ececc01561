"""Indented and drawn trees. An edge runs from each line to those indented directly below it.

A name that comes again is the same node. What npm, Maven, Gradle, cargo, uv, pipdeptree, Poetry
and apt print round a package's name is taken off, so that all its mentions meet.
"""

import re
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from reachlib.core.errors import GraphFormatError
from reachlib.formats import limits
from reachlib.formats.lines import BLANKS, blocks, refuse_controls
from reachlib.formats.notation import BRANCH
from reachlib.formats.options import Options
from reachlib.formats.parsed import Collector, Parsed
from reachlib.formats.selection import RELATION, Selection, of_relations
from reachlib.formats.wording import Tally, listed, shown

_COLOUR = re.compile(r"\x1b\[[\d;]*+m")
_LOG_LEVEL = re.compile(r"\[(INFO|WARNING|WARN|ERROR|DEBUG)\] ?")
_INDENT = re.compile(r"[ \t\xa0│┃║]*+(?:[-*+•] ++)?")
_NO_NODE = re.compile(
    r"[-|=*│\s]*+$|#|```|[|\s]*+\[(?:build|dev)-dependencies\]$|\((?:empty\)$|[*cn]\) )"
    r"|npm (?:(?i:warn|error|notice)|ERR!) |yarn list v"
)
_FILES = re.compile(r"\d+ director(?:y|ies)(?:, \d+ files?)?")
_MAVEN = r"[\w.-]++(?::[\w.+-]++){3,5}"
_SCOPE = re.compile(r":(?:compile|test|provided|runtime|system|import)$")
_MARKS = r"(?: (?:deduped|extraneous|overridden|peer|invalid|-> |\().*)?"
# How each tool writes a package. The groups, joined, are its name.
_PACKAGES = [
    re.compile(pattern)
    for pattern in (
        r"([\w.-]++)(?:\[[\w,-]*+\])? \[required: .*?installed: ([^],]*+).*",  # pipdeptree
        r"([\w.-]++==\S++)(?: \[requires: .*| \(\*\))?",
        r"UNMET (?:\w+ )?DEPENDENCY (\S.*)"
        rf"|(@?[^\s@]++@\S*+)(?: (?:/|[A-Z]:\\).*|{_MARKS})",  # npm
        r"([\w.-]++)(?:\[[\w, -]*+\])?( v\d\S*+)(?: [(\[].*)?",  # cargo and uv
        rf"\(?({_MAVEN})(?: (?:\(|--? ).*)?",
        r"([\w.-]++:[\w.-]++)(?::.*?)? -> (\S++)(?: \(.\))?",  # Gradle, with the version that won
        r"(.*?) \((?:[*cn]|circular|cycle)\)",
    )
]
_POETRY_ROOT = re.compile(r"([\w.-]++) \d\S*+(?: .*)?")
_POETRY_NEED = re.compile(r"([\w.-]++) (?:[<>=!~^]++ ?\d|\*|\d++\.).*")
_APT = re.compile(
    r"\|?((?:Pre)?Depends|Recommends|Suggests|Conflicts|Breaks|Replaces|Enhances|Provides): "
    r"<?([^\s<>]++)>?(?: \(.*)?"
)


class _Line(NamedTuple):
    number: int
    depth: int  # the column in which the name begins
    text: str
    is_drawn: bool


def read_tree(data: bytes, options: Options) -> Parsed:
    skipped = Tally()
    lines = list(_lines(data))
    is_listing = bool(lines) and bool(lines[0].text == "." or _FILES.fullmatch(lines[-1].text))
    if any(line.is_drawn for line in lines) or b"INFO" in data[:40]:
        lines = list(_without_remarks(lines, skipped))
    if not lines:
        raise GraphFormatError("The text holds no tree.")
    names = _paths(lines) if is_listing else _names(lines)
    selection = Selection(of_relations(options.where, ["Depends", "PreDepends"]))
    graph, others = Collector(), dict[str, None]()
    above: list[tuple[int, int | None]] = []  # depth and node; None for a branch that is left out
    is_apt = False
    for line, name in zip(lines, names, strict=True):
        while above and above[-1][0] >= line.depth:
            above.pop()
        is_wanted = not above or above[-1][1] is not None
        if tagged := _APT.fullmatch(line.text):
            is_apt, name = True, tagged[2]
            if not (is_wanted := selection.keeps({RELATION: tagged[1]})):
                others[tagged[1]] = None
        node = graph.node(name) if is_wanted else None
        if above and (parent := above[-1][1]) is not None and node is not None:
            graph.edge(parent, node)
        above.append((line.depth, node))
    notes = [
        "The text was read as a tree; each edge runs from a line to one indented below it.",
        *skipped.notes("Skipped {} outside the tree"),
    ]
    if options.where:
        notes += selection.notes()
    elif is_apt and others:
        notes.append(f"Left out {listed(list(others))}; set where, such as 'relation=Recommends'.")
    return graph.finish(notes)


def _lines(data: bytes) -> Iterator[_Line]:
    raws = (raw for block in blocks(data) for raw in block.splitlines())
    for number, raw in enumerate(raws, 1):
        text = _COLOUR.sub("", raw.decode()).rstrip(BLANKS)
        if level := _LOG_LEVEL.match(text):
            text = text[level.end() :] if level[1] == "INFO" else ""
        if _APT.fullmatch(text.lstrip()):
            yield _Line(number, 2, text.lstrip(), False)
            continue
        prefix = (branch := BRANCH.match(text)) or _INDENT.match(text)
        if prefix and (branch or not _NO_NODE.match(text, prefix.end())):
            refuse_controls(text, number)
            yield _Line(number, len(prefix[0].expandtabs(4)), text[prefix.end() :], bool(branch))


def _without_remarks(lines: list[_Line], skipped: Tally) -> Iterator[_Line]:
    """Round a drawing, a line with no branch below it is a title or a log, or a package."""
    is_log = any(re.fullmatch(_MAVEN, line.text) for line in lines)
    for line, below in zip_longest(lines, lines[1:]):
        is_root = below is not None and below.is_drawn and below.depth > line.depth
        is_package = any(package.fullmatch(line.text[:1000]) for package in _PACKAGES)
        is_word = not is_log and re.fullmatch(r"\S*[^\s:.]|\.", line.text)
        if line.is_drawn or is_root or is_package or is_word:
            yield line
        else:
            skipped.add(line.number, line.text)


def _names(lines: list[_Line]) -> list[str]:
    top = min(line.depth for line in lines)
    patterns = [_POETRY_ROOT if line.depth == top else _POETRY_NEED for line in lines]
    poetry = [pattern.fullmatch(line.text) for pattern, line in zip(patterns, lines, strict=True)]
    if all(poetry) and any(re.search("[<>=*^]", line.text) for line in lines if line.depth > top):
        return [found[1] for found in poetry if found]
    spellings: dict[str, str] = {}
    names = [_name(line) for line in lines]
    for _, name in sorted(zip(lines, names, strict=True), key=lambda pair: pair[0].depth > top):
        spellings.setdefault(_identity(name), name)
    return [spellings[_identity(name)] for name in names]


def _name(line: _Line) -> str:
    for place, package in enumerate(_PACKAGES if len(line.text) < 1000 else ()):
        if found := package.fullmatch(line.text):
            return {0: "==", 5: ":"}.get(place, "").join(filter(None, found.groups()))
    if re.search("[─-╿]", line.text):
        raise GraphFormatError(f"Line {line.number:,} ({shown(line.text)}) is no branch of a tree.")
    return line.text.removesuffix(":")


def _identity(name: str) -> str:
    """An artifact is the same in any scope, and a Python package in any spelling."""
    if "==" in name:
        return re.sub("[-_]", "-", name.lower())
    return _SCOPE.sub("", name) if name.count(":") > 3 else name


def _paths(lines: list[_Line]) -> list[str]:
    """Two files of one name are not one node, so then all go by their paths."""
    names = [line.text.partition(" -> ")[0] for line in lines]
    if len(set(names)) == len(names):
        return names
    paths, above = [], list[tuple[int, str]]()
    for line, name in zip(lines, names, strict=True):
        while above and above[-1][0] >= line.depth:
            above.pop()
        limits.check_nesting(len(above))
        paths.append(f"{above[-1][1].rstrip('/')}/{name}" if above else name)
        above.append((line.depth, paths[-1]))
    return paths
