"""Filling the cache of machine code, by doing each kind of work once on a small graph.

What a visitor is likely to want first comes first: reading a graph, then the race's defaults.
"""

from collections.abc import Callable
from functools import cache, partial

import numpy as np

from reachlib.algorithms.auto import hubs, subtrees, sweep
from reachlib.algorithms.auto.covering import cover_within
from reachlib.algorithms.auto.filters import filtered_graph
from reachlib.algorithms.auto.labelling import label_within
from reachlib.algorithms.auto.landmarks import find_landmarks
from reachlib.algorithms.auto.layout import Budget, balanced, lay_out
from reachlib.algorithms.rdd.index import MATRIX_NODES
from reachlib.algorithms.reduction import marking
from reachlib.algorithms.reduction.choice import FEW_NODES
from reachlib.api.cover import chain_cover
from reachlib.api.index import Index, build_index
from reachlib.api.paths import find_path
from reachlib.api.reduction import REDUCTION_METHODS, reduce_graph
from reachlib.api.relatives import Surroundings
from reachlib.api.shape import basic_figures, level_widths, reachable_pairs
from reachlib.core.cache import cache_root, can_write_in
from reachlib.core.errors import OptionError
from reachlib.core.graph import Graph, adjacency_of, condensation_of
from reachlib.core.kernel import always_compiled
from reachlib.core.oracle import Oracle
from reachlib.methods import METHODS
from reachlib.race.entrants import builder
from reachlib.race.generators import Recipe
from reachlib.race.plan import DEFAULT_METHODS, DEFAULT_WORKLOADS, PAGE_METHODS
from reachlib.race.referee import answer_key, reduction_key
from reachlib.race.workloads import WORKLOADS, make_workload

PAIRS = np.arange(8, dtype=np.int32)

Step = tuple[str, Callable[[], object]]


def compile_all(tell: Callable[[int, int, str], object] = lambda *progress: None) -> None:
    """`tell` hears of each step as it begins: its number, the number of steps, and its title."""
    if not can_write_in(cache_root()):
        raise OptionError(
            f"Cannot write in the cache folder {cache_root()}; set REACHLIB_CACHE to another."
        )
    all_steps = steps()
    with always_compiled():
        for number, (title, work) in enumerate(all_steps, 1):
            tell(number, len(all_steps), title)
            work()


def steps() -> list[Step]:
    def indexes(names: list[str]) -> list[Step]:
        return [(f"the index {name}", partial(_race_index, name)) for name in names]

    def reductions(names: list[str]) -> list[Step]:
        return [(f"the reduction {name}", partial(_reduce, name)) for name in names]

    first_indexes = list(dict.fromkeys([*DEFAULT_METHODS["index"], *PAGE_METHODS["index"]]))
    first_reductions = ["auto", *DEFAULT_METHODS["reduction"]]
    return [
        ("a graph's shape and paths", _explore),
        ("the race's pairs and referee", partial(_lay_course, DEFAULT_WORKLOADS)),
        *indexes(first_indexes),
        *reductions(first_reductions),
        ("chain covers and counts of pairs", _measure),
        ("the race's other workloads", partial(_lay_course, tuple(WORKLOADS))),
        *indexes([name for name in METHODS if name not in first_indexes]),
        *reductions([name for name in REDUCTION_METHODS if name not in first_reductions]),
        ("single queries, and ids of 64 bits", _ask_in_other_ways),
        ("reductions of large graphs with hubs", _reduce_by_auto_index),
        ("reading millions of names", _number_names),
    ]


@cache
def _graph() -> Graph:
    """Large enough for more than 64 landmarks, and several levels of decomposition."""
    return Recipe("random-dag", 300, 3).generate(0)


def _large_residue() -> Graph:
    """`rdd` leaves too much of this one for a bit matrix, and so answers by another kernel."""
    return Recipe("random-dag", MATRIX_NODES * 9 // 8, 3).generate(0)


def _explore() -> None:
    basic_figures(_graph())
    level_widths(_graph())
    find_path(_graph(), 0, 1)
    Surroundings(_graph()).ancestors(0)


def _lay_course(workloads: tuple[str, ...]) -> None:
    for kind in workloads:
        answer_key(_graph(), make_workload(_graph(), kind, len(PAIRS), 1))


def _race_index(method: str) -> None:
    for graph in [_graph(), _large_residue()] if method == "rdd" else [_graph()]:
        built = builder(method, graph)()
        built.batch(PAIRS, PAIRS)()
        built.endings(PAIRS, PAIRS)
    if method == "auto":
        for index in _large_auto_indexes():
            index.reaches_ids(PAIRS, PAIRS)


def _large_auto_oracles() -> list[Oracle]:
    """Those that `auto` chooses only for graphs far larger than this one."""
    layout = lay_out(adjacency_of(_graph()))
    landmarks, ample = find_landmarks(layout), Budget(10**6, 10**7)
    labels, cover = label_within(layout, landmarks, ample), cover_within(layout, landmarks, ample)
    assert labels is not None and cover is not None
    searching = sweep.oracle_from(filtered_graph(balanced(layout)))
    return [hubs.oracle_from(labels), subtrees.oracle_from(cover), searching]


def _large_auto_indexes() -> list[Index]:
    component = condensation_of(_graph()).component
    return [Index(_graph(), "auto", component, oracle) for oracle in _large_auto_oracles()]


def _reduce(method: str) -> None:
    reduction_key(_graph(), 1)
    reduce_graph(_graph(), method)
    if method == "auto":  # it takes bit rows for that graph, and searches this one
        reduce_graph(Recipe("random-dag", FEW_NODES + 1, 1).generate(0))


def _measure() -> None:
    chain_cover(_graph())
    reachable_pairs(_graph())


def _ask_in_other_ways() -> None:
    indexes = [build_index(_graph(), name) for name in METHODS]
    for index in [*_large_auto_indexes(), *indexes, build_index(_large_residue(), "rdd")]:
        index.reaches(0, 1)
        index.reaches_ids(PAIRS.astype(np.int64), PAIRS.astype(np.int64))


def _reduce_by_auto_index() -> None:
    for oracle in _large_auto_oracles():
        marking.tr_o_plus(adjacency_of(_graph()), partial(lambda made, _: made, oracle))


def _number_names() -> None:
    import pyarrow

    from reachlib.formats.table.numbering import _by_hashing

    _by_hashing([pyarrow.array(["a", "b"])])
