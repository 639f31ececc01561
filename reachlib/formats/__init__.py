"""Reading and writing graph files. docs/formats.md describes the formats, options and limits."""

from reachlib.formats.limits import MAX_UPLOAD_BYTES
from reachlib.formats.options import FORMATS
from reachlib.formats.reading import read_graph, read_pairs, read_text
from reachlib.formats.typed import adjacency_text
from reachlib.formats.writing import write_graph, write_table

__all__ = [
    "FORMATS",
    "MAX_UPLOAD_BYTES",
    "adjacency_text",
    "read_graph",
    "read_pairs",
    "read_text",
    "write_graph",
    "write_table",
]
