"""Reachability indexes to step through on 13 nodes and to time on a million."""

from reachlib.api.cover import ChainCover, chain_cover
from reachlib.api.index import Index, build_index
from reachlib.api.paths import find_path
from reachlib.api.reduction import transitive_reduction
from reachlib.core.errors import (
    GraphFormatError,
    LimitError,
    OptionError,
    ReachlibError,
    UnknownNodeError,
)
from reachlib.core.graph import Graph
from reachlib.formats import read_graph, write_graph
from reachlib.methods import METHODS

__version__ = "0.1.0"

__all__ = [
    "METHODS",
    "ChainCover",
    "Graph",
    "GraphFormatError",
    "Index",
    "LimitError",
    "OptionError",
    "ReachlibError",
    "UnknownNodeError",
    "build_index",
    "chain_cover",
    "find_path",
    "read_graph",
    "transitive_reduction",
    "write_graph",
]
