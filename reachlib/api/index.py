"""`build_index` and `Index`: names, cycles, checks and threads around a method's oracle."""

import os
import sys
from collections.abc import Callable, Hashable, Iterable
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reachlib.core.adjacency import NONE, Flags, Ints
from reachlib.core.answering import answer_blocks, answer_one, answer_pairs
from reachlib.core.errors import OptionError, UnknownNodeError
from reachlib.core.graph import Graph, as_graph, condensation_of, names_of
from reachlib.core.kernel import interpreted, job, runnable
from reachlib.core.oracle import Oracle, Scratch, new_scratch
from reachlib.methods import method_named

# Fewer pairs than these do not repay starting a thread.
LOOKUPS_PER_THREAD = 200_000
SEARCHES_PER_THREAD = 20_000

WORK_PER_PAIR = 4  # to answer from labels, in the unit of a node or an edge


@job(passes=15)
def build_index(graph: Graph | Any, method: str = "auto", **options: Any) -> "Index":
    """Build an index that answers "can u reach v?" on any directed graph.

    `method` is a key of `METHODS`; `options` go to that method.

    >>> index = build_index(Graph.from_edges([("a", "b"), ("b", "c")]))
    >>> index.reaches("a", "c"), index.reaches("c", "a")
    (True, False)
    """
    graph = as_graph(graph)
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
        # What one query may have to search.
        self._work = graph.num_nodes + graph.num_edges if oracle.scratch_size else 0
        self._oracle = oracle
        self._idle_scratch: list[Scratch] = []  # each running query takes one, and returns it
        # The quick road for single queries: ids by name, machine code, and the address that the
        # code reads with the object that keeps it alive. With no ids, a query takes the slow road.
        self._road: tuple[dict[Any, int], Any, int, object] = {}, None, 0, None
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
        ids, answer, address, _keep_alive = self._road
        try:
            return answer((address, ids[source], ids[target]))
        except (KeyError, TypeError):
            pass
        return self._reaches_slowly(source, target)

    def reaches_many(self, sources: Iterable[Hashable], targets: Iterable[Hashable]) -> Flags:
        """One answer for each pair of names."""
        return self.reaches_ids(self._ids_of(sources), self._ids_of(targets))

    @job(passes=1)
    def reaches_ids(
        self, sources: ArrayLike, targets: ArrayLike, *, threads: int | None = None
    ) -> Flags:
        """One answer for each pair of ids. Large batches use all cores, or at most `threads`."""
        given = _id_arrays(sources, targets)
        tails, heads = _in_kernel_form(*given)
        answers = np.empty(len(tails), np.bool_)
        oracle, count = self._oracle, len(self._names)
        work = self._work + WORK_PER_PAIR * len(tails)
        if oracle.reaches_block is None:
            answer = runnable(answer_pairs, oracle.reaches, work=work)
        else:
            answer = runnable(answer_blocks, oracle.reaches_block, work=work)

        def answer_part(part: slice) -> None:
            scratch = self._take_scratch()
            pairs = tails[part], heads[part]
            bad = answer(oracle.labels, scratch, self._component, count, *pairs, answers[part])
            self._idle_scratch.append(scratch)
            if bad != NONE:
                raise self._unknown_id(int(given[0][part][bad]), int(given[1][part][bad]))

        share = SEARCHES_PER_THREAD if oracle.scratch_size else LOOKUPS_PER_THREAD
        _in_parts(answer_part, len(tails), _thread_count(threads, len(tails) // share))
        return answers

    @job(passes=1)
    def _reaches_slowly(self, source: Hashable, target: Hashable) -> bool:
        """Names an unknown node, interprets the first queries, or else opens the quick road."""
        pair = self._names.id_of(source), self._names.id_of(target)
        _, answer, address, _keep_alive = self._road
        if answer is not None:  # the road is open, but a name was a label
            return answer((address, *pair))
        if self._oracle.scratch_size and not _threads_take_turns():
            return bool(self.reaches_ids(*np.array(pair, np.int32).reshape(2, 1))[0])
        scratch = self._take_scratch()
        context = self._oracle.labels, scratch, self._component
        if ask := interpreted(answer_one, self._oracle.reaches, work=self._work + WORK_PER_PAIR):
            result = bool(ask([context], *pair))
            self._idle_scratch.append(scratch)
            return result
        from reachlib.core.pinning import Pinned  # importing Numba takes a while

        pinned = Pinned(context)
        answer = pinned.pair_function(answer_one, self._oracle.reaches)
        self._road = self._names.id_by_name, answer, pinned.address, pinned
        return answer((pinned.address, *pair))

    def _ids_of(self, names: Iterable[Hashable]) -> NDArray[Any]:
        if isinstance(names, str | bytes) or not isinstance(names, Iterable):
            raise OptionError("reaches_many takes two sequences of names; use reaches for a pair.")
        count = len(self._names)
        if isinstance(names, np.ndarray) and isinstance(self._names.stored, range):
            are_ids = names.dtype.kind in "iu" and self._names.stored == range(count)
            if are_ids and names.size and names.min() >= 0 and names.max() < count:
                return names
        return self._names.ids_of(names)

    def _take_scratch(self) -> Scratch:
        try:
            return self._idle_scratch.pop()
        except IndexError:
            return new_scratch(self._oracle.scratch_size)

    def _unknown_id(self, source: int, target: int) -> UnknownNodeError:
        count = len(self._names)
        bad = target if 0 <= source < count else source
        return UnknownNodeError(f"The graph has no id {bad}: its {count:,} nodes count from 0.")

    def __getstate__(self) -> dict[str, Any]:
        """A copy, or another process, must not inherit an address or share scratch space."""
        return {**vars(self), "_road": ({}, None, 0, None), "_idle_scratch": []}

    def __repr__(self) -> str:
        return f"<Index by {self.method} over {len(self._names):,} nodes, {self.nbytes:,} bytes>"


def oracle_of(index: Index) -> Oracle:
    """The method's own result; for reachlib's use, and so not an attribute."""
    return index._oracle


def _id_arrays(sources: ArrayLike, targets: ArrayLike) -> tuple[NDArray[Any], NDArray[Any]]:
    problem = "Sources and targets must be flat sequences of the same length."
    try:
        tails, heads = np.asarray(sources), np.asarray(targets)
    except ValueError:
        raise OptionError(problem) from None
    if tails.ndim != 1 or tails.shape != heads.shape:
        raise OptionError(problem)
    if len(tails) and not (tails.dtype.kind in "iu" and heads.dtype.kind in "iu"):
        raise OptionError("Ids must be integers; use reaches_many for names.")
    return tails, heads


def _in_kernel_form(sources: NDArray[Any], targets: NDArray[Any]) -> list[NDArray[Any]]:
    """Both as contiguous int32, or both as int64, so that no id is cut short."""
    width = np.int32 if sources.dtype == targets.dtype == np.int32 else np.int64
    # A read-only array is another type to Numba, and copying it beats compiling again.
    return [
        ids if ids.dtype == width and ids.flags.carray else ids.astype(width)
        for ids in (sources, targets)
    ]


def _threads_take_turns() -> bool:
    """The quick road has one scratch space, and relies on the interpreter lock to guard it."""
    return getattr(sys, "_is_gil_enabled", lambda: True)()


def _thread_count(allowed: int | None, useful: int) -> int:
    if allowed is not None and (not isinstance(allowed, int | Integral) or allowed < 1):
        raise OptionError(f"The number of threads must be a whole number from 1, not {allowed!r}.")
    if useful <= 1:
        return 1
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(useful, allowed or cores or 1)


def _in_parts(work: Callable[[slice], None], count: int, parts: int) -> None:
    """Call `work` on slices that cover 0 .. count: the first here, the others each in a thread."""
    if parts == 1:
        work(slice(None))
        return
    from concurrent.futures import ThreadPoolExecutor

    cuts = [slice(count * part // parts, count * (part + 1) // parts) for part in range(parts)]
    with ThreadPoolExecutor(parts - 1) as pool:
        others = pool.map(work, cuts[1:])
        work(cuts[0])
        list(others)
