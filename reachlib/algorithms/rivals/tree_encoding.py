"""Tree encoding: interval sequences on a depth-first forest, as Chen and Chen 2008 describe it.

The labels and the query are those of `chains.sequences`; only the forest differs. With k leaves:
build O(k × edges), query O(log k), space O(k × nodes).
"""

from reachlib.algorithms.chains.covers import levels_of
from reachlib.algorithms.chains.index import MAX_PAIRS, oracle_over
from reachlib.core.adjacency import Adjacency, graph_size
from reachlib.core.forest import depth_first_forest
from reachlib.core.kernel import run
from reachlib.core.options import whole_number
from reachlib.core.oracle import Oracle


def build(dag: Adjacency, *, max_pairs: int = MAX_PAIRS) -> Oracle:
    max_pairs = whole_number("max_pairs", max_pairs)
    forest = run(depth_first_forest, dag, False, work=graph_size(dag))
    return oracle_over(dag, levels_of(dag), forest, max_pairs, [])
