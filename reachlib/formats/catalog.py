"""The table of formats. A format's module is imported only when a file needs it."""

from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple


class Format(NamedTuple):
    description: str
    reader: str  # module:function, from UTF-8 bytes and `Options` to `Parsed`
    endings: str = ""  # of file names; they count only where no format's opening matches
    opening: bytes = b""  # a pattern for how such a file begins
    has_columns: bool = False  # `separator`, `header` and `columns` may apply
    has_attributes: bool = False  # `where` applies
    is_binary: bool = False


def _table(description: str, reader: str = "table.reader:read_table", **more: Any) -> Format:
    return Format(description, reader, has_columns=True, has_attributes=True, **more)


_DOT_COMMENTS = rb"(?:\s++|//[^\r\n]*+|#[^\r\n]*+|/\*.*?\*/)*+"
DOT_OPENING = (
    rb'(?is)%b(?:strict\s+)?(?:di)?graph\b%b(?:"(?:[^"\\]|\\.)*+"|[-\w.\x80-\xff]++)?%b\{'
    % ((_DOT_COMMENTS,) * 3)
)
_XML_PROLOG = rb"(?s)(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE\s+gexf[^>]*+>)*+"

CATALOG = {
    "edgelist": _table("Edge list: one edge a line, with any separator"),
    "csv": _table("Edge list with commas or semicolons"),
    "tsv": _table("Edge list with tabs"),
    "matrix": _table("Adjacency matrix, from row to column"),
    "xlsx": _table("Excel workbook", "workbook:read_workbook", is_binary=True),
    "parquet": _table("Parquet table", "parquet:read_parquet", is_binary=True),
    "arrows": Format("Typed arrows: a -> b -> c", "typed:read_arrows"),
    "adjacency": Format(
        "Adjacency list: a node and its successors on each line", "typed:read_adjacency", "adjlist"
    ),
    "make": Format(
        "Make rules, as in a Makefile or from gcc -M", "make:read_make", "d mk mak make"
    ),
    "tree": Format("An indented or drawn tree", "tree:read_tree", has_attributes=True),
    "gra": Format(
        "The .gra format of the reachability benchmarks",
        "gra:read_gra",
        "gra",
        rb"\s*+(?:graph_for_greach\s|\d++\s++0:[ \d]*+#)",
    ),
    "mtx": Format(
        "Matrix Market", "matrix_market:read_matrix_market", "mtx", rb"(?i)\s*+%%?MatrixMarket"
    ),
    "gexf": Format(
        "GEXF",
        "gexf:read_gexf",
        "gexf",
        _XML_PROLOG + rb"<(?:\w+:)?gexf[\s>/]",
        has_attributes=True,
    ),
    "graphml": Format(
        "GraphML",
        "graphml:read_graphml",
        "graphml",
        rb"\s*+<(?:\?xml|!--|!DOCTYPE\s+graphml|(?:\w+:)?graphml[\s>])",
        has_attributes=True,
    ),
    "dot": Format(
        "Graphviz DOT", "dot.parser:read_dot", "dot gv", DOT_OPENING, has_attributes=True
    ),
    "gml": Format(
        "GML",
        "gml:read_gml",
        "gml",
        rb'(?:\s++|#[^\r\n]*+|(?!graph)\w++[ \t]++(?:"[^"]*+"|[\d.]++)){0,40}+'
        rb"graph\s*+\[\s*+[\w#\]]",
        has_attributes=True,
    ),
    "jsonl": _table(
        "JSON Lines: one edge a line",
        "json_lines:read_json_lines",
        endings="jsonl ndjson",
        opening=rb'\s*+(?:\{[ \t]*+"[^\r\n]*\}[ \t]*+[\r\n]\s*+\{'
        rb'|\["[^\r\n]*\][ \t]*+[\r\n]\s*+\[")',
    ),
    "json": _table(
        "Node-link JSON",
        "node_link:read_json",
        endings="json cyjs",
        opening=rb"""\s*+(?:\{\s*+["'}]|\[\s*+[\[{\]"])""",
    ),
    "pajek": Format(
        "Pajek",
        "pajek:read_pajek",
        "paj",
        rb"(?i)(?:\s++|%[^\r\n]*+)*+\*(?:vertices|network)\s",
        has_attributes=True,
    ),
    "obo": Format(
        "OBO ontology",
        "obo:read_obo",
        "obo",
        rb"(?:\s++|![^\r\n]*+)*+(?:format-version:"
        rb"|(?:[-\w]++:[^\r\n]*+\s++){0,200}+\[(?:Term|Typedef|Instance)\]\s)",
        has_attributes=True,
    ),
    "mermaid": Format(
        "Mermaid flowchart",
        "mermaid:read_mermaid",
        "mmd mermaid",
        rb"(?s)\s*+(?>---\s.{0,2000}?[\r\n]---\s)?(?:\s++|%%\{.{0,2000}?\}%%|%%[^\r\n]*+)*+"
        rb"(?:(?:graph|flowchart(?:-elk)?)[ \t]++(?:TD|TB|BT|LR|RL)\b|flowchart[ \t]*+[\r\n]"
        rb"|graph[ \t]*+[\r\n]\s*+[^\r\n]*?-->)"
        rb"|(?:[^\r\n]*+\s++){0,200}?(?:```|~~~)[ \t]*+mermaid\s",
        has_attributes=True,
    ),
}
FORMATS = {name: format.description for name, format in CATALOG.items()}


def reader_of(name: str) -> Callable[..., Any]:
    module, function = CATALOG[name].reader.split(":")
    return getattr(import_module(f"reachlib.formats.{module}"), function)
