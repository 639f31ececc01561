"""A chain cover, or a matching, as the links between neighbours."""

from typing import NamedTuple

import numpy as np

from reachlib.core.adjacency import NONE, Ints
from reachlib.core.kernel import inner_kernel, kernel


class Links(NamedTuple):
    above: Ints  # above[v]: the node before v on its chain, or NONE for a head
    below: Ints  # below[v]: the node after v on its chain, or NONE for a tail


@kernel
def no_links(count: int) -> Links:
    """Every node a chain by itself."""
    return Links(np.full(count, NONE, np.int32), np.full(count, NONE, np.int32))


@inner_kernel
def link(links: Links, upper: int, lower: int) -> None:
    links.below[upper] = lower
    links.above[lower] = upper


def chain_count(links: Links) -> int:
    return int(np.count_nonzero(links.below == NONE))
