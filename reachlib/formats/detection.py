"""Tells the format of a text. What it holds counts for more than what it is called."""

import re
from collections.abc import Sequence

from reachlib.core.errors import GraphFormatError
from reachlib.formats.catalog import CATALOG
from reachlib.formats.lines import top_of
from reachlib.formats.notation import ARROW, BRANCH, QUOTED
from reachlib.formats.table.headers import is_value
from reachlib.formats.table.separators import SIGNS, separator_of_header, without_quotes

_OUR_HEADER = re.compile(rb'source[,\t]"?target"?[\r\n]')
# Formats that are not read, and that would otherwise pass for an edge list or a typed graph.
_OTHERS = {
    r"(?i)<!doctype html|<html[\s>]": "a web page",
    r"LEDA\.GRAPH": "a LEDA file",
    r"(?i)nodedef>": "a GDF file",
    r"(?i)dl[ ,]+n ?=": "a UCINET file",
    r"(c( .*)?\n)*p [a-z]+ \d+ \d+\n": "a DIMACS file",
    r"@start(uml|mindmap|wbs)": "a PlantUML diagram",
    r"((sequence|class|state|er|requirement)Diagram(-v2)?|gitGraph)\n": "another Mermaid diagram",
    r"(.*+\n)*?(ninja_required_version =|rule \S+\ncommand =|build [^:\n]+: \S+.*\nbuild .*: )": (
        "a Ninja file (ninja -t graph writes DOT)"
    ),
    r"(.*+\n)*?\[INFO\] digraph ": "DOT inside a Maven log (give Maven an outputFile)",
    r"@(prefix|base) |PREFIX \w*:|<\w+:\S+> <\w+:\S+> .* \.\n": "an RDF file",
    r"(.*+\n)*?\[[\w. -]+\]\n[\w.-]+ ?= ?\S": "a TOML or INI file",
    r"(?i)(create|insert|select|match|merge) (table |into |\(|\* )": "a database script",
    r"(.*+\n)*?Reverse Depends:\n": "a list from apt-cache rdepends",
    r"version https://git-lfs": "a Git LFS pointer",
    r"(\[?\([^(),\n]+,[^()\n]+\)[,\]]? ?)+\n|(\[[^][,\n]+,[^][\n]+\],?\n)+\Z": "a list of tuples",
}
_YAML = r"(.*+\n)*?.*:\n *- \S"
_OTHER_ENDINGS = {
    "tgf": "a TGF file",
    "sif": "a SIF file",
    "metis": "a METIS file",
    "lgl": "an LGL file",
}
_OTHER_ENDINGS |= dict.fromkeys(["yaml", "yml"], "a YAML file")
_ADJACENCY_LINE = re.compile(r"[^\s,;]+ ?:(\s|$)")
_WORDY_ADJACENCY_LINE = re.compile(r"[^\t,;:]+:( (?!.*: )[^\t]*)?$")
_TYPED_PAIR = re.compile(r"[^\s,]+(?:(\s*,\s*)[^\s,]+|(\s+)[^\s,]+)?")
_TOP_BYTES = 2**16


def detect_format(data: bytes, ending: str, table_wanted: bool) -> str:
    if _OUR_HEADER.match(data):
        return "edgelist"
    in_table = ending in ("csv", "tsv")
    for name, format in CATALOG.items():
        if format.opening and not (in_table and name == "json") and re.match(format.opening, data):
            return name
    by_ending = (name for name, format in CATALOG.items() if ending in format.endings.split())
    if (name := next(by_ending, "")) and (CATALOG[name].has_columns or not table_wanted):
        return name
    if table_wanted:
        return "edgelist"
    lines = top_of(data).lines
    top = "".join(f"{line}\n" for line in lines)
    _refuse(next((what for opening, what in _OTHERS.items() if re.match(opening, top)), None))
    if not in_table and (tool := _tool_format(data, lines)):
        return tool
    _refuse("a YAML file" if re.match(_YAML, top) else _OTHER_ENDINGS.get(ending))
    return _line_format(lines, ending)


def _refuse(what: str | None) -> None:
    if what:
        raise GraphFormatError(
            f"This looks like {what}, which is not read; save the graph as an edge list or GraphML."
        )


def _tool_format(data: bytes, lines: Sequence[str]) -> str | None:
    """The formats that only their indentation or their signs give away."""
    data = re.sub(rb"\x1b\[[\d;]*+m", b"", data[:_TOP_BYTES])  # colours
    raw = [line.decode(errors="ignore").rstrip()[:2000] for line in data.splitlines()]
    raw = [line for line in raw if line and not line.lstrip().startswith(("#", "%", "//", "```"))]
    top = "\n".join(QUOTED.sub("_", line) for line in raw[:200]) + "\n"
    if data.lstrip().startswith((b"[INFO] ", b"[WARNING] ")) or any(map(BRANCH.match, raw[:200])):
        return "tree"
    if re.search(r"(?m)^ +\|?(Pre)?Depends: ", top):
        return "tree"
    if b"# GNU Make " in data or _are_make_rules(top):
        return "make"
    if "--" in top or "==>" in top or ".->" in top:
        shape = r"\w(?:\[[^]=\n]*+\]|\{[^}\n]*+\}|\(\(|\(\[|\(_\))|(?<!\w)[A-Z]\d*\([^)\n]*+\)"
        shape += r"|\w\([^(),\s]++ [^(),\n]++\)"
        link = r">\s*+\|| -- [^->\n]++-->|-\.->|==>|--->| & "
        if re.search(rf"(?m)^(?=.*(?:-->|==>|\.->|---)).*?(?:{shape}|{link})", top):
            return "mermaid"
    if re.match(r"(?:.*+\n)*?( *+)[^\s:]++:\n\1 ++[^\s:]++:\s", top):  # a mapping in a mapping
        _refuse("a YAML file")
    is_plain = not re.match(_YAML, top) and not separator_of_header(lines)
    return "tree" if is_plain and _is_indented_tree(top.splitlines()) else None


def _are_make_rules(top: str) -> bool:
    rule = r"^[^\s:=][^:=\n]*+::?(?![^\s])"
    if re.search(r"(?m)^\.(PHONY|SUFFIXES)\s*:", top):
        return True
    if re.search(r"(?m)^[A-Z_][A-Z_\d]*+ *[:+?]?= ?\S.*\n(?s:.*)\$[({]", top):
        return True
    if not re.search(f"(?m){rule}", top) or ARROW.search(top.partition("\n")[0]):
        return False
    signs = (
        r"^.*[ :]\\\n",  # a line that goes on
        rf"{rule}.*(?: \| |\\ |\$[({{])",
        rf"{rule} *+\S.*\n\t(?![^\s:]+:\s)",  # a recipe below prerequisites
        rf"{rule}\n\t(?:[@$]|(?:rm|echo|cc|gcc|mkdir|touch|cp|cd|python3?) )",
        rf"{rule}.*\n +(?![^\s:]+:)\S++.* (?:-\w|\$)",  # the same after pasting
        r"^(?:[^\s:]+\.\w+ )+[^\s:]+\.\w+ ?: ",  # several targets
    )
    return any(re.search(f"(?m){sign}", top) for sign in signs)


def _is_indented_tree(lines: Sequence[str]) -> bool:
    """Rather than edges that were typed untidily, or aligned to the right."""
    indents = [len(line) - len(line.lstrip()) for line in lines]
    if len(set(indents)) < 2 or indents[0] > min(indents):
        return False
    if all(re.match(r"\s*[-*+•] ", line) for line in lines[1:]):
        return not any(map(ARROW.search, lines))
    texts = [line.strip() for line in lines]
    if any(ARROW.search(text) or re.search(r"\t|  |\|", text) for text in texts):
        return False
    if 2 * sum(bool(re.search(r"[,;]|: ", text)) for text in texts) >= len(texts):
        return False
    rows = [text.split() for text in texts]
    longer = [row for row in rows if len(row) > 1]
    if longer and all(is_value(word) for row in longer for word in row):
        return False
    if all(len(row) == 2 or all(map(is_value, row[2:])) for row in longer):
        linked = {row[0] for row in longer} & {row[1] for row in longer}
        worded = all(row[0][0].isupper() and len(row[0]) > 2 for row in longer)
        versioned = all(re.match(r"\(?v?\d+\.", row[1]) for row in longer)
        return worded or versioned or (not linked and len(longer) < len(rows) - 1)
    return True


def _line_format(lines: Sequence[str], ending: str) -> str:
    plain = [without_quotes(QUOTED.sub("_", line)) for line in lines]
    lists = sum(bool(_ADJACENCY_LINE.match(line)) for line in plain)
    arrows = sum(bool(ARROW.search(line)) for line in plain)
    joined = [line for line in plain if re.search(rf"[\s{SIGNS}:]", line) or ARROW.search(line)]
    tabular = any(all(sign in line for line in joined) for sign in SIGNS)
    if not joined or (tabular and ending in ("csv", "tsv")):
        return "edgelist"
    wordy = sum(bool(_ADJACENCY_LINE.match(t) or _WORDY_ADJACENCY_LINE.match(t)) for t in plain)
    if wordy == len(plain):
        return "adjacency"
    if arrows < len(joined) and separator_of_header(lines):
        return "edgelist"
    if tabular and wordy + arrows < len(joined):
        return "edgelist"
    if wordy and 2 * (wordy + arrows) >= len(joined) and (lists or wordy + arrows >= len(joined)):
        return "adjacency"
    if 20 * (lists + arrows) >= len(joined):
        return "arrows"
    return "arrows" if ending not in ("csv", "tsv") and _mixes_pairs(plain) else "edgelist"


def _mixes_pairs(lines: Sequence[str]) -> bool:
    """Whether `a b` and `a,b` both occur, and nothing longer."""
    pairs = [_TYPED_PAIR.fullmatch(line) for line in lines]
    return all(pairs) and {1, 2} <= {pair.lastindex for pair in pairs if pair}
