"""The one table of index methods."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module
from types import MappingProxyType
from typing import Any

from reachlib.core.adjacency import Adjacency
from reachlib.core.errors import OptionError
from reachlib.core.oracle import Oracle


@dataclass(frozen=True)
class Method:
    """Costs speak of n nodes, m edges, k chains and r pairs in the residual closure."""

    name: str
    title: str
    citation: str
    builder: str  # "module:function" under reachlib.algorithms, imported on first use
    build_time: str
    query_time: str
    space: str

    def build(self, dag: Adjacency, **options: Any) -> Oracle:
        """The builder's keyword-only parameters are the method's options."""
        module, function = self.builder.split(":")
        builder = getattr(import_module(f"reachlib.algorithms.{module}"), function)
        if options:
            parameters = inspect.signature(builder).parameters.values()
            offered = [each.name for each in parameters if each.kind is each.KEYWORD_ONLY]
            for option in sorted(options.keys() - set(offered)):
                known = f"its options are {', '.join(offered)}" if offered else "it has none"
                raise OptionError(f"The method {self.name} has no option {option!r}; {known}.")
        return builder(dag, **options)


# fmt: off
_ROWS = [
    Method("auto", "The fastest index that fits the graph", "Reach Lab, after Yano et al. 2013",
           "auto:build", "O(n + m), by a work budget", "O(1) mostly, O(m) at worst", "O(n + m)"),
    Method("rdd", "Recursive DAG decomposition", "Chen, Chen and Zhang 2022",
           "rdd.index:build", "O(n + m) a level", "O(levels), then the residue", "O(n) a level"),
    Method("chains-2008", "Chains by virtual nodes", "Chen and Chen 2008",
           "chains.index:build_2008", "O(km) after the chains", "O(log k)", "O(kn)"),
    Method("chains", "Fewest chains", "Jagadish 1990, with our finishing step",
           "chains.index:build_minimum", "O(km) after the chains", "O(log k)", "O(kn)"),
    Method("general-tree", "General spanning tree", "Chen 2009",
           "chains.index:build_general_tree", "O(km) after the chains", "O(log k)", "O(kn)"),
    Method("path-hop", "Path-Hop", "Cai and Poon 2010",
           "path_hop.index:build", "grows with r and the tree's depth", "O(|In| log |Out|)",
           "O(n + r)"),
    Method("tree-cover", "Optimal tree cover", "Agrawal, Borgida and Jagadish 1989",
           "rivals.tree_cover.index:build", "O(nm)", "O(log n)", "O(n + r)"),
    Method("two-hop", "2-hop labels by pruned landmarks", "Cohen et al. 2002; Yano et al. 2013",
           "rivals.two_hop:build", "a pruned search a node", "O(label length)",
           "O(n²) at worst"),
    Method("bfl", "Bloom filter labels", "Su et al. 2017",
           "rivals.bfl:build", "O(n + m)", "O(1) mostly, O(m) at worst", "O(n + m)"),
    Method("grail", "GRAIL: random intervals", "Yildirim, Chaoji and Zaki 2010",
           "rivals.grail:build", "O(n + m)", "O(1) mostly, O(m) at worst", "O(n + m)"),
    Method("feline", "FELINE: two topological orders", "Veloso et al. 2014",
           "rivals.feline:build", "O(n + m) after a sort", "O(1) mostly, O(m) at worst",
           "O(n + m)"),
    Method("scarab", "SCARAB: a backbone with a local search", "Jin et al. 2012",
           "rivals.scarab:build", "a local search a node", "a GRAIL query for each pair of gates",
           "O(n + m) mostly"),
    Method("dual-2", "Dual labelling with a search tree, Dual-II", "Wang et al. 2006",
           "rivals.dual:build", "O(m³) at worst", "O(log m)", "O(n²) at worst"),
    Method("chains-jagadish", "Chains by stitching paths", "Jagadish 1990",
           "rivals.jagadish:build", "O(km) after the chains", "O(log k)", "O(kn)"),
    Method("tree-encoding", "Interval sequences on a depth-first forest",
           "as in Chen and Chen 2008", "rivals.tree_encoding:build", "O(nm)", "O(log n)",
           "O(n²) at worst"),
    Method("pwah", "The closure, compressed with PWAH-8", "van Schaik and de Moor 2011",
           "rivals.pwah:build", "O(nm) at worst", "O(log n)", "O(n²) bits at worst"),
    Method("warren", "The closure by two passes over a bit matrix", "Warren 1975",
           "rivals.warren:build", "O(n³ / 64)", "O(1)", "n² bits"),
    Method("closure", "The full closure as a bit matrix", "the textbook method",
           "rivals.closure:build", "O(nm / 64)", "O(1)", "n² bits"),
    Method("search", "Breadth-first search, with no index", "the textbook method",
           "rivals.search:build", "none", "O(n + m)", "the graph alone"),
]
# fmt: on

TABLE: Mapping[str, Method] = MappingProxyType({row.name: row for row in _ROWS})
METHODS: Mapping[str, str] = MappingProxyType(
    {row.name: f"{row.title} ({row.citation})" for row in _ROWS}
)


def method_named(name: str) -> Method:
    if name not in TABLE:
        raise OptionError(f"There is no index method {name!r}; choose from {', '.join(TABLE)}.")
    return TABLE[name]
