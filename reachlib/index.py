"""`build_index` and `Index`: names, cycles, checks and threads around a method's oracle."""

import os
import threading
from collections.abc import Callable, Hashable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reachlib.core.adjacency import NONE, Flags, Ints
from reachlib.core.errors import OptionError, UnknownNodeError
from reachlib.core.graph import Graph, condensation_of, names_of
from reachlib.core.kernel import kernel, runnable
from reachlib.core.oracle import Oracle, Scratch, new_scratch
from reachlib.methods import method_named

PAIRS_PER_THREAD = 200_000  # fewer than this do not repay starting a thread


def build_index(graph: Graph, method: str = "auto", **options: Any) -> "Index":
    """Build an index that answers "can u reach v?" on any directed graph.

    `method` is a key of `METHODS`; `options` go to that method.

    >>> index = build_index(Graph.from_edges([("a", "b"), ("b", "c")]), "rdd")
    >>> index.reaches("a", "c"), index.reaches("c", "a")
    (True, False)
    """
    chosen = method_named(method)
    component, dag = condensation_of(graph)
    return Index(graph, method, component, chosen.build(dag, **options))


class Index:
    """A reachability index, made by `build_index`. Several threads may query it at once."""

    def __init__(self, graph: Graph, method: str, component: Ints, oracle: Oracle) -> None:
        self.method = method
        self.entries = int(oracle.entries)  # stored integers, as the method's paper counts them
        self.notes = list(oracle.notes)
        self._names = names_of(graph)
        self._work = graph.num_nodes + graph.num_edges
        self._oracle = oracle
        self._per_thread = threading.local()
        components = int(component.max(initial=NONE)) + 1
        has_cycles = components < graph.num_nodes
        self._component = component if has_cycles else np.empty(0, np.int32)
        if has_cycles:
            collapsed = f"{graph.num_nodes:,} nodes became {components:,}"
            self.notes.insert(0, f"Cycles were collapsed first: {collapsed}.")

    @property
    def nbytes(self) -> int:
        """The size of everything that a query may read, names aside."""
        return self._oracle.nbytes + self._component.nbytes

    def reaches(self, source: Hashable, target: Hashable) -> bool:
        """Whether a path leads from `source` to `target`. Every node reaches itself."""
        return bool(self.reaches_many([source], [target])[0])

    def reaches_many(self, sources: Iterable[Hashable], targets: Iterable[Hashable]) -> Flags:
        """One answer for each pair of names."""
        return self.reaches_ids(self._names.ids_of(sources), self._names.ids_of(targets))

    def reaches_ids(
        self, sources: ArrayLike, targets: ArrayLike, *, threads: int | None = None
    ) -> Flags:
        """One answer for each pair of ids. Large batches use all cores, or at most `threads`."""
        tails, heads = _id_arrays(sources, targets)
        answers = np.empty(len(tails), np.bool_)
        answer = runnable(answer_pairs, self._oracle.reaches, work=self._work + len(tails))

        def answer_part(part: slice) -> None:
            pairs = tails[part], heads[part]
            context = self._oracle.labels, self._scratch(), self._component, len(self._names)
            bad = answer(*context, *pairs, answers[part])
            if bad != NONE:
                raise self._unknown_id(int(pairs[0][bad]), int(pairs[1][bad]))

        _in_parts(answer_part, len(tails), threads)
        return answers

    def _scratch(self) -> Scratch:
        if not hasattr(self._per_thread, "scratch"):
            self._per_thread.scratch = new_scratch(self._oracle.scratch_size)
        return self._per_thread.scratch

    def _unknown_id(self, source: int, target: int) -> UnknownNodeError:
        count = len(self._names)
        bad = target if 0 <= source < count else source
        return UnknownNodeError(f"The graph has no id {bad}: its {count:,} nodes count from 0.")

    def __repr__(self) -> str:
        return f"<Index by {self.method} over {len(self._names):,} nodes, {self.nbytes:,} bytes>"


def oracle_of(index: Index) -> Oracle:
    """The method's own result; for reachlib's use, and so not an attribute."""
    return index._oracle


def _id_arrays(sources: ArrayLike, targets: ArrayLike) -> list[NDArray[Any]]:
    """Both as contiguous int32, or both as int64, so that no id is cut short."""
    arrays = [np.asarray(sources), np.asarray(targets)]
    if arrays[0].ndim != 1 or arrays[0].shape != arrays[1].shape:
        raise OptionError("Sources and targets must be flat sequences of the same length.")
    if len(arrays[0]) and any(array.dtype.kind not in "iu" for array in arrays):
        raise OptionError("Ids must be integers; use reaches_many for names.")
    narrow = all(array.dtype == np.int32 for array in arrays)
    return [np.require(array, np.int32 if narrow else np.int64, ["C", "W"]) for array in arrays]


def _in_parts(work: Callable[[slice], None], count: int, threads: int | None) -> None:
    """Call `work` on slices that cover 0 .. count, each in a thread if there are several."""
    parts = min(count // PAIRS_PER_THREAD, threads or os.cpu_count() or 1)
    if parts <= 1:
        work(slice(None))
        return
    cuts = [slice(count * part // parts, count * (part + 1) // parts) for part in range(parts)]
    with ThreadPoolExecutor(parts) as pool:
        list(pool.map(work, cuts))


@kernel
def answer_pairs(
    reaches: Callable[..., bool],
    labels: Any,
    scratch: Scratch,
    component: Ints,
    count: int,
    sources: Ints,
    targets: Ints,
    answers: Flags,
) -> int:
    """Fill `answers`. Returns the first pair with an id outside 0 .. count-1, or NONE."""
    for pair in range(len(answers)):
        source = sources[pair]
        target = targets[pair]
        if not (0 <= source < count and 0 <= target < count):
            return pair
        if len(component) > 0:
            source = component[source]
            target = component[target]
        answers[pair] = reaches(labels, scratch, source, target)
    return NONE
