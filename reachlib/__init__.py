"""Reachability indexes to step through on 13 nodes and to time on a million."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from reachlib.api.cover import ChainCover, chain_cover
    from reachlib.api.index import Index, build_index
    from reachlib.api.paths import find_path
    from reachlib.api.reduction import transitive_reduction
    from reachlib.api.relatives import ancestors, descendants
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
    "ancestors",
    "build_index",
    "chain_cover",
    "descendants",
    "find_path",
    "read_graph",
    "transitive_reduction",
    "write_graph",
]

# A name's module is imported at the name's first use, so a program loads only what it needs.
_NAMES_IN = {
    "api.cover": ["ChainCover", "chain_cover"],
    "api.index": ["Index", "build_index"],
    "api.paths": ["find_path"],
    "api.reduction": ["transitive_reduction"],
    "api.relatives": ["ancestors", "descendants"],
    "core.errors": [name for name in __all__ if name.endswith("Error")],
    "core.graph": ["Graph"],
    "formats": ["read_graph", "write_graph"],
    "methods": ["METHODS"],
}

if not TYPE_CHECKING:  # a checker must still catch a misspelt name

    def __getattr__(name: str) -> Any:
        for module, names in _NAMES_IN.items():
            if name in names:
                globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
