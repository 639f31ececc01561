"""Tells the format of a text. What it holds counts for more than what it is called."""

import re
from collections.abc import Sequence

from reachlib.core.errors import GraphFormatError
from reachlib.formats.lines import top_of
from reachlib.formats.table.separators import SIGNS, separator_of_header, without_quotes
from reachlib.formats.typed import ARROW, QUOTED

_DOT_COMMENTS = rb"(?:\s++|//[^\r\n]*+|#[^\r\n]*+|/\*.*?\*/)*+"
_OPENINGS = {
    "gra": rb"\s*+(?:graph_for_greach\s|\d++\s++0:[ \d]*+#)",
    "mtx": rb"(?i)\s*+%%?MatrixMarket",
    "graphml": rb"\s*+<(?:\?xml|!--|!DOCTYPE\s+graphml|(?:\w+:)?graphml[\s>]|gexf\s)",
    "dot": rb'(?is)%b(?:strict\s+)?(?:di)?graph\b%b(?:"(?:[^"\\]|\\.)*+"|[\w.\x80-\xff]++)?%b\{'
    % ((_DOT_COMMENTS,) * 3),
    "gml": rb'(?:\s++|#[^\r\n]*+|(?!graph)\w++[ \t]++(?:"[^"]*+"|[\d.]++)){0,40}+'
    rb"graph\s*+\[\s*+[\w#\]]",
    "json": rb"""\s*+(?:\{\s*+["'}]|\[\s*+[\[{\]"])""",
}
_ENDINGS = {name: name for name in _OPENINGS} | {"gv": "dot", "adjlist": "adjacency"}
# Formats that are not read, and that would otherwise pass for an edge list.
_OTHERS = {
    r"(?i)\*(vertices|network)\s": "a Pajek file",
    r"(?i)<!doctype html|<html[\s>]": "a web page",
    r"(?i)nodedef>": "a GDF file",
    r"(?i)dl[ ,]+n ?=": "a UCINET file",
    r"(c( .*)?\n)*p [a-z]+ \d+ \d+\n": "a DIMACS file",
    r"(graph|flowchart) (TD|TB|BT|LR|RL);?\n|@startuml": "a Mermaid or PlantUML diagram",
    r"(.*+\n)*?.*:\n *- \S": "a YAML file",
    r"version https://git-lfs": "a Git LFS pointer",
    r"(\[?\([^(),\n]+,[^()\n]+\)[,\]]? ?)+\n|(\[[^][,\n]+,[^][\n]+\],?\n)+\Z": "a list of tuples",
}
_OTHER_ENDINGS = {"tgf": "a TGF file", "sif": "a SIF file", "metis": "a METIS file"}
_ADJACENCY_LINE = re.compile(r"[^\s,;]+ ?:(\s|$)")
_TYPED_PAIR = re.compile(r"[^\s,]+(?:(\s*,\s*)[^\s,]+|(\s+)[^\s,]+)?")


def detect_format(data: bytes, ending: str, table_wanted: bool) -> str:
    for name, opening in _OPENINGS.items():
        if re.match(opening, data) and not (name == "json" and ending in ("csv", "tsv")):
            return name
    if table_wanted:
        return "edgelist"
    if ending in _ENDINGS:
        return _ENDINGS[ending]
    lines = top_of(data).lines
    _refuse_other_formats("".join(f"{line}\n" for line in lines), ending)
    return _line_format(lines, ending)


def _refuse_other_formats(top: str, ending: str) -> None:
    found = (what for opening, what in _OTHERS.items() if re.match(opening, top))
    if what := next(found, _OTHER_ENDINGS.get(ending)):
        raise GraphFormatError(
            f"This looks like {what}, which is not read; save the graph as an edge list or GraphML."
        )


def _line_format(lines: Sequence[str], ending: str) -> str:
    plain = [without_quotes(QUOTED.sub("_", line)) for line in lines]
    lists = sum(bool(_ADJACENCY_LINE.match(line)) for line in plain)
    arrows = sum(bool(ARROW.search(line)) for line in plain)
    joined = [line for line in plain if re.search(rf"[\s{SIGNS}:]", line) or ARROW.search(line)]
    tabular = any(all(sign in line for line in joined) for sign in SIGNS)
    if not joined or (tabular and ending in ("csv", "tsv")):
        return "edgelist"
    if lists == len(plain):
        return "adjacency"
    if arrows < len(joined) and separator_of_header(lines):
        return "edgelist"
    if tabular and lists + arrows < len(joined):
        return "edgelist"
    if lists and 2 * (lists + arrows) >= len(joined):
        return "adjacency"
    if 20 * (lists + arrows) >= len(joined):
        return "arrows"
    return "arrows" if ending not in ("csv", "tsv") and _mixes_pairs(plain) else "edgelist"


def _mixes_pairs(lines: Sequence[str]) -> bool:
    """Whether `a b` and `a,b` both occur, and nothing longer."""
    pairs = [_TYPED_PAIR.fullmatch(line) for line in lines]
    return all(pairs) and {1, 2} <= {pair.lastindex for pair in pairs if pair}
