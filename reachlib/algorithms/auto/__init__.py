"""The default method: the fastest of four indexes that fits the graph.

1. A small graph gets the closure as a bit matrix.
2. One of middling size gets 2-hop labels (`labelling`, `hubs`), if they are short.
3. Any other gets a pruned tree cover (`covering`, `subtrees`), or else 2-hop labels of any length,
   if they can be built within a budget.
4. Failing that, it gets the closure if that fits a fixed allowance, and otherwise filters with a
   search from both ends (`filters`, `sweep`), which always fit.

Beyond the allowances, space is O(nodes + edges), and so is build time once the edges are sorted.
"""

from reachlib.algorithms.auto.choice import build

__all__ = ["build"]
