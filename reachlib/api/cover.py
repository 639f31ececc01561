"""`chain_cover`: the fewest chains that cover a graph, with the proof that none fewer can."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reachlib.algorithms.chains.covers import levels_of, minimum_cover
from reachlib.algorithms.chains.index import chain_forest, intervals_of
from reachlib.core.adjacency import NONE
from reachlib.core.graph import Graph, as_graph, condensation_of, names_of
from reachlib.core.kernel import job


@dataclass(frozen=True, repr=False)
class ChainCover:
    """No chain can hold two nodes of an antichain, so one of each size proves both optimal."""

    chains: list[list[Any]]  # every node once; on a chain, each node reaches the next
    antichain: list[Any]  # entry i lies on chain i; none of these nodes reaches another

    def __repr__(self) -> str:
        return f"<ChainCover with {len(self.chains):,} chains>"


@job(passes=10)
def chain_cover(graph: Graph | Any) -> ChainCover:
    """Split the nodes into the fewest chains. Their number is the graph's width (Dilworth 1950).

    Nodes on a common cycle sit together on one chain, and at most one is in the antichain.

    >>> cover = chain_cover(Graph.from_edges([("a", "b"), ("a", "c")]))
    >>> cover.chains, cover.antichain
    ([['a', 'b'], ['c']], ['b', 'c'])
    """
    graph = as_graph(graph)
    component, dag = condensation_of(graph)
    links, in_antichain = minimum_cover(dag, levels_of(dag))
    number, _, preorder = intervals_of(chain_forest(links))
    in_order: NDArray[Any] = preorder
    first_member = np.arange(len(number))  # where each component begins in that order
    if len(number) < graph.num_nodes:
        in_order = np.argsort(number[component], kind="stable")
        first_member = np.searchsorted(number[component[in_order]], np.arange(len(number)))
    names = names_of(graph).names_of(in_order)
    cuts = [*first_member[links.above[preorder] == NONE].tolist(), len(names)]
    chains = [names[first:last] for first, last in pairwise(cuts)]
    return ChainCover(chains, [names[at] for at in first_member[in_antichain[preorder]].tolist()])
