"""Who may race: our index methods, those of pyreachability if it is installed, and reductions."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, partial
from importlib.util import find_spec
from typing import Any

import numpy as np

from reachlib.algorithms.rdd.endings import ending_shares
from reachlib.api.index import build_index, oracle_of
from reachlib.core.adjacency import Flags, Ints
from reachlib.core.graph import Graph, condensation_of, edge_ids
from reachlib.core.oracle import Oracle
from reachlib.core.trace import snapshot
from reachlib.methods import METHODS

OUTSIDE = "pyreachability:"  # what the name of an outside entry starts with


def is_outside(method: str) -> bool:
    return method.startswith(OUTSIDE)


@cache
def index_entrants() -> dict[str, str]:
    """Name -> description, ours first."""
    entrants = dict(METHODS)
    if find_spec("pyreachability") is not None:
        from pyreachability import catalog

        for name in catalog.methods(kind="static"):
            title = catalog.get(name).__name__
            entrants[OUTSIDE + name] = f"{title}, an outside entry from pyreachability (C++)"
    return entrants


@dataclass(frozen=True)
class Built:
    """A finished index, whoever made it."""

    # (sources, targets) -> the call to time. Putting the pairs in its form is not timed.
    batch: Callable[[Ints, Ints], Callable[[], Flags]]
    nbytes: int
    entries: int | None = None
    notes: list[str] = field(default_factory=list)
    details: dict[str, Any] = field(default_factory=dict)
    # (sources, targets) -> the share of them that each part of the index settles; never timed.
    endings: Callable[[Ints, Ints], dict[str, float]] = lambda sources, targets: {}


def builder(method: str, graph: Graph) -> Callable[[], Built]:
    """The call to time as the build. Putting the graph in a library's own form is not timed."""
    if not is_outside(method):
        return partial(_build_ours, method, graph)
    import pyreachability

    theirs = pyreachability.Graph.from_edges(*edge_ids(graph), num_nodes=graph.num_nodes)
    return partial(_build_outside, pyreachability.catalog.get(method.removeprefix(OUTSIDE)), theirs)


def _build_ours(method: str, graph: Graph) -> Built:
    index = build_index(graph, method)

    def batch(sources: Ints, targets: Ints) -> Callable[[], Flags]:
        return partial(index.reaches_ids, sources, targets, threads=1)

    details = {name: snapshot(value) for name, value in oracle_of(index).details.items()}
    built = Built(batch, index.nbytes, index.entries, index.notes, details)
    if method == "rdd":
        return replace(built, endings=partial(_rdd_endings, graph, oracle_of(index)))
    return built


def _rdd_endings(graph: Graph, oracle: Oracle, sources: Ints, targets: Ints) -> dict[str, float]:
    component, levels = condensation_of(graph).component, len(oracle.details["levels"]) - 1
    return ending_shares(oracle.labels, levels, component[sources], component[targets])


def _build_outside(kind: Any, graph: Any) -> Built:
    index = kind()
    index.build(graph)

    def batch(sources: Ints, targets: Ints) -> Callable[[], Flags]:
        return partial(index.query_batch, np.column_stack([sources, targets]))

    return Built(batch, int(index.index_size_bytes))
