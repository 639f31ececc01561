"""The reductions behind one signature: from a DAG to a mark for each redundant edge."""

from collections.abc import Callable

import numpy as np

from reachlib.algorithms.reduction import bottom_up, by_oracle, by_traversal
from reachlib.algorithms.reduction.by_blocks import COLUMNS, mark_by_blocks
from reachlib.algorithms.reduction.choice import mark_without_index
from reachlib.algorithms.reduction.halves import RankedHalves, sort_halves, split_nodes
from reachlib.algorithms.reduction.ranked import RankedDag, in_rank_order
from reachlib.core.adjacency import Adjacency, Flags, Ints, graph_size, node_count
from reachlib.core.errors import LimitError
from reachlib.core.forest import Forest, number_forest
from reachlib.core.kernel import run, runnable
from reachlib.core.oracle import Oracle, new_scratch
from reachlib.core.order import topological_order

MAX_CALLS = 10**10
MAX_BYTES = 10**9

Builder = Callable[[Adjacency], Oracle]
Marks = tuple[Flags, int | None]  # by edge, whether it is redundant; and the calls, if any


def auto(dag: Adjacency, build_oracle: Builder) -> Marks:
    is_redundant = mark_without_index(_ranked(dag))
    return tr_o_plus(dag, build_oracle) if is_redundant is None else (is_redundant, None)


def tr_b(dag: Adjacency, build_oracle: Builder) -> Marks:
    _check_calls("tr-b", dag, run(topological_order, dag, work=graph_size(dag)))
    return _ask(by_oracle.ask_every_sibling, dag, build_oracle, dag)


def tr_o(dag: Adjacency, build_oracle: Builder) -> Marks:
    halves = _halves(dag)
    _check_calls("tr-o", dag, halves.order)
    turns = np.arange(node_count(dag), dtype=np.int32)
    return _ask(by_oracle.sweep_halves, dag, build_oracle, halves, turns, False)


def tr_o_plus(dag: Adjacency, build_oracle: Builder) -> Marks:
    halves = _halves(dag)
    turns = run(sort_halves, halves, work=graph_size(dag))
    return _ask(by_oracle.sweep_halves, dag, build_oracle, halves, turns, False)


def dfs(dag: Adjacency, _: Builder) -> Marks:
    return run(by_traversal.mark_by_search, _halves(dag), work=graph_size(dag)), None


def bitset(dag: Adjacency, _: Builder) -> Marks:
    is_redundant = np.zeros(len(dag.head), np.bool_)
    run(mark_by_blocks, _ranked(dag), COLUMNS, is_redundant, work=graph_size(dag))
    return is_redundant, None


def ptr(dag: Adjacency, _: Builder) -> Marks:
    halves = _halves(dag)
    path_of, paths = run(by_traversal.greedy_paths, halves, work=graph_size(dag))
    # Only the pages that get written take up memory.
    store = np.empty(min(node_count(dag) * paths, MAX_BYTES // 4), np.int32)
    marks, fits = run(by_traversal.mark_by_paths, halves, path_of, store, work=graph_size(dag))
    if not fits:
        raise LimitError(
            f"The method ptr needs more than its limit of {MAX_BYTES / 1e9:g} GB for the "
            f"{paths:,} paths of this graph; use auto."
        )
    return marks, None


def butr(dag: Adjacency, _: Builder) -> Marks:
    ranked, work = _ranked(dag), graph_size(dag)
    base = run(bottom_up.choose_bases, ranked.forward, work=work)
    walk = run(number_forest, Forest(base, np.arange(len(base), dtype=np.int32)), work=work)
    return run(bottom_up.mark_bottom_up, ranked, base, walk, work=work), None


def _ranked(dag: Adjacency) -> RankedDag:
    work = graph_size(dag)
    return run(in_rank_order, dag, run(topological_order, dag, work=work), work=work)


def _halves(dag: Adjacency) -> RankedHalves:
    return run(split_nodes, dag, work=graph_size(dag))


def _ask(
    test_edges: Callable[..., None], dag: Adjacency, build_oracle: Builder, *arguments: object
) -> Marks:
    oracle = build_oracle(dag)
    bound = runnable(test_edges, oracle.reaches, work=graph_size(dag))
    ledger = by_oracle.new_ledger(dag)
    bound(oracle.labels, new_scratch(oracle.scratch_size), ledger, *arguments)
    return ledger.is_redundant, int(ledger.calls[0])


def _check_calls(method: str, dag: Adjacency, order: Ints) -> None:
    calls = run(by_oracle.unavoidable_calls, dag, order, work=graph_size(dag))
    if calls > MAX_CALLS:
        raise LimitError(
            f"The method {method} compares the edges of a node in pairs, which takes at least "
            f"{calls:,} oracle calls here, and its limit is {MAX_CALLS:,}; use auto."
        )
