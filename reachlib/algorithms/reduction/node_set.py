"""A set of nodes that hands out its first member: a tree of bit masks, 32 children to a mask.

Each operation takes O(log nodes) steps, a handful in practice. Unlike a heap's, they hold no
comparison that the processor has to guess.
"""

import numpy as np
from numpy.typing import NDArray

from reachlib.core.kernel import inner_kernel, kernel

# Entry 1 is the root. Bit b of entry i says that something lies under entry 32 i + b. The array
# ends where the leaves would begin: node v is the leaf numbered 16 * len(array) + v.
NodeSet = NDArray[np.int64]

# The powers of two up to 2**35 leave different remainders when divided by 37.
EXPONENT = np.zeros(37, np.int64)
EXPONENT[2 ** np.arange(32) % 37] = np.arange(32)


@kernel
def new_node_set(count: int) -> NodeSet:
    leaves = 32
    while leaves < count:
        leaves *= 32
    return np.zeros(leaves // 16, np.int64)


@inner_kernel
def add_node(masks: NodeSet, node: int) -> None:
    place = 16 * len(masks) + int(node)
    while place > 1:
        masks[place // 32] |= 1 << (place % 32)
        place //= 32


@inner_kernel
def take_first(masks: NodeSet) -> int:
    """Remove and return the lowest node of a set that is not empty."""
    leaf = 1
    while leaf < len(masks):
        lowest_bit = masks[leaf] & -masks[leaf]
        leaf = 32 * leaf + EXPONENT[lowest_bit % 37]
    place = leaf // 32
    masks[place] &= masks[place] - 1
    while masks[place] == 0 and place > 1:
        place //= 32
        masks[place] &= masks[place] - 1
    return leaf - 16 * len(masks)
