"""The three ways to a chain cover: the 2008 method, the 2009 method, and the minimum."""

import numpy as np

from reachlib.algorithms.chains.finish import finish
from reachlib.algorithms.chains.greedy import greedy_passes
from reachlib.algorithms.chains.levels import ChainLevels, stratify
from reachlib.algorithms.chains.links import Links
from reachlib.algorithms.chains.pins import Pins
from reachlib.algorithms.chains.resolve_2008 import resolve_one_by_one
from reachlib.algorithms.chains.resolve_2009 import resolve_by_flow
from reachlib.algorithms.chains.sweep import sweep
from reachlib.algorithms.chains.tower import Tower
from reachlib.algorithms.chains.upward import TowerCost, match_upward
from reachlib.core.adjacency import Adjacency, Flags, graph_size, node_count
from reachlib.core.errors import LimitError
from reachlib.core.kernel import run
from reachlib.core.trace import Trace

CAPS = TowerCost(nodes=10_000_000, edges=30_000_000, steps=1_000_000_000)
COST_NAMES = ("virtual nodes", "virtual edges", "search steps for its virtual nodes")
FEW_NODES = 200  # up to here even one round for each chain is quick, so no greedy pass is needed


def levels_of(dag: Adjacency, trace: Trace | None = None) -> ChainLevels:
    return run(stratify, dag, work=graph_size(dag), trace=trace)


def cover_2008(
    dag: Adjacency,
    levels: ChainLevels,
    caps: TowerCost = CAPS,
    pins: Pins | None = None,
    trace: Trace | None = None,
) -> Links:
    """The chains of Chen and Chen 2008. Raises LimitError past the caps."""
    trace = _trace_for(pins, trace)
    tower = matched_tower(dag, levels, False, caps, pins, trace)
    return run(resolve_one_by_one, dag, tower, work=graph_size(dag), trace=trace)


def cover_2009(
    dag: Adjacency,
    levels: ChainLevels,
    caps: TowerCost = CAPS,
    pins: Pins | None = None,
    trace: Trace | None = None,
) -> Links:
    """The chains of Chen 2009. Raises LimitError past the caps."""
    trace = _trace_for(pins, trace)
    tower = matched_tower(dag, levels, True, caps, pins, trace)
    return run(resolve_by_flow, dag, tower, pins, work=graph_size(dag), trace=trace)


def minimum_cover(dag: Adjacency, levels: ChainLevels) -> tuple[Links, Flags]:
    """The fewest chains, and an antichain with one node on each."""
    links = run(sweep, dag, levels, work=graph_size(dag))
    return links, make_minimum(dag, levels, links)


def make_minimum(
    dag: Adjacency, levels: ChainLevels, links: Links, trace: Trace | None = None
) -> Flags:
    """Finish any cover, in place. Returns the antichain."""
    if node_count(dag) > FEW_NODES:
        run(greedy_passes, dag, levels, links, work=graph_size(dag))
    return run(finish, dag, links, work=graph_size(dag), trace=trace)


def fewest_virtual_nodes(levels: ChainLevels) -> int:
    """Whatever the matchings, virtual nodes fill each inner level up to the widest one below."""
    sizes = np.diff(levels.rows.start)[:-1].astype(np.int64)
    return int((np.maximum.accumulate(sizes) - sizes).sum())


def _trace_for(pins: Pins | None, trace: Trace | None) -> Trace | None:
    """Pins are plain Python, so their run needs a trace, which has it interpreted."""
    return Trace() if pins is not None and trace is None else trace


def matched_tower(
    dag: Adjacency,
    levels: ChainLevels,
    by_region: bool,
    caps: TowerCost,
    pins: Pins | None,
    trace: Trace | None,
) -> Tower:
    _check(TowerCost(fewest_virtual_nodes(levels), 0, 0), caps)
    if pins is not None:
        pins.check(levels.level)
    count = node_count(dag)
    most = TowerCost(count * node_count(levels.rows), 2 * count * count, caps.steps)
    room = TowerCost(*map(min, caps, most))
    work = graph_size(dag)
    tower, cost = run(match_upward, dag, levels, by_region, room, pins, work=work, trace=trace)
    _check(cost, room)
    return tower


def _check(cost: TowerCost, caps: TowerCost) -> None:
    for spent, cap, what in zip(cost, caps, COST_NAMES, strict=True):
        if spent > cap:
            raise LimitError(
                f"This graph needs at least {spent:,} {what}, and the limit is {cap:,}"
            )
