"""Reading and writing graph files. docs/formats.md describes the formats, options and limits."""

from reachlib.formats.catalog import FORMATS
from reachlib.formats.limits import MAX_UPLOAD_BYTES
from reachlib.formats.reading import read_graph, read_pairs, read_text
from reachlib.formats.writing import adjacency_text, write_graph, write_table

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
