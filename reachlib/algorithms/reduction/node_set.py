"""A set of nodes that hands out its first member: a tree of bit masks, 32 children to a mask.

Each operation takes O(log nodes) steps, a handful in practice. Unlike a heap's, they hold no
comparison that the processor has to guess.
"""

import numpy as np
from numpy.typing import NDArray

from reachlib.core.bits import lowest_bit
from reachlib.core.kernel import inner_kernel, kernel

# Entry 1 is the root. Bit b of entry i says that something lies under entry 32 i + b. The array
# ends where the leaves would begin: node v is the leaf numbered 16 * len(array) + v.
# Entry 0 is a finger on the bottom row, before which that row is empty; it saves most descents.
NodeSet = NDArray[np.int64]


@kernel
def new_node_set(count: int) -> NodeSet:
    leaves = 32
    while leaves < count:
        leaves *= 32
    masks = np.zeros(leaves // 16, np.int64)
    masks[0] = len(masks) - 1
    return masks


@inner_kernel
def add_node(masks: NodeSet, node: int) -> None:
    place = 16 * len(masks) + int(node)
    masks[0] = min(masks[0], place >> 5)
    while place > 1:
        masks[place >> 5] |= 1 << (place & 31)
        place >>= 5


@inner_kernel
def take_first(masks: NodeSet) -> int:
    """Remove and return the lowest node of a set that is not empty."""
    leaf = masks[0] if masks[masks[0]] else 1
    while leaf < len(masks):
        leaf = 32 * leaf + lowest_bit(np.uint64(masks[leaf]))
    place = leaf >> 5
    masks[0] = place
    masks[place] &= masks[place] - 1
    while masks[place] == 0 and place > 1:
        place >>= 5
        masks[place] &= masks[place] - 1
    return leaf - 16 * len(masks)
