"""The residual closure: the reachable pairs that the tree cover cannot explain.

If u reaches v's parent, the tree explains why it reaches v. The other pairs are residual. They
are counted first, and stored only if they fit. Listing them costs one scan of u's in-edges for
each pair (u, v). Cai and Poon 2010, Definition 1.
"""

from typing import NamedTuple

import numpy as np

from reachlib.algorithms.rivals.tree_cover.ancestors import are_twins, empty_stack, move_to
from reachlib.algorithms.rivals.tree_cover.tree import (
    ParentChoice,
    PostOrderTree,
    choose_parents,
    number_tree,
)
from reachlib.core.adjacency import Adjacency, Ints, graph_size, out_degree
from reachlib.core.errors import LimitError
from reachlib.core.kernel import kernel, run
from reachlib.core.options import whole_number
from reachlib.core.trace import Trace

# A few graphs have few residual pairs and yet take nodes × edges steps to count them.
MAX_STEPS = 1_000_000_000
STEPS_PER_PAIR = 50  # a caller who allows many more pairs allows more steps


class NodePairs(NamedTuple):
    tail: Ints  # pair i is (tail[i], head[i])
    head: Ints


def cover_by_tree(
    dag: Adjacency, method: str, max_pairs: int, trace: Trace | None = None
) -> tuple[PostOrderTree, NodePairs]:
    """The optimal tree and its residual pairs, or a refusal in the name of `method`."""
    max_pairs = whole_number("max_pairs", max_pairs)
    max_steps = max(MAX_STEPS, STEPS_PER_PAIR * max_pairs)
    work = graph_size(dag)
    choice = run(choose_parents, dag, max_pairs, max_steps, trace=trace, work=work)
    if choice.pairs > max_pairs:
        size = f"{choice.pairs:,}" if choice.is_complete else f"at least {choice.pairs:,}"
        raise LimitError(
            f"The residual closure has {size} pairs and {method} stores at most {max_pairs:,}; "
            "use the method auto or bfl instead."
        )
    if not choice.is_complete:
        raise LimitError(
            f"Counting the residual closure took {method} over {max_steps:,} steps, with "
            f"{choice.pairs:,} pairs found so far; use the method auto or bfl instead."
        )
    tree = run(number_tree, dag, choice.parent, trace=trace, work=work)
    return tree, run(residual_pairs, choice, tree, trace=trace, work=work)


@kernel
def residual_pairs(
    choice: ParentChoice, tree: PostOrderTree, trace: Trace | None = None
) -> NodePairs:
    """Pred(v) for each v, in postorder: what v's layer adds to the ancestors of its parent."""
    pairs = NodePairs(np.empty(choice.pairs, np.int32), np.empty(choice.pairs, np.int32))
    stack = empty_stack(len(tree.parent))
    listed = 0
    for node in tree.node_at[1:]:
        if out_degree(choice.predecessors, node) < 2:
            continue
        if not are_twins(choice.predecessors, node, stack.current[0]):
            move_to(stack, choice.predecessors, tree.parent, node)
        first = stack.layer_end[tree.parent[node]] + 1
        last = stack.layer_end[stack.current[0]]
        for place in range(first, last):
            pairs.tail[listed] = stack.members[place]
            pairs.head[listed] = node
            listed += 1
        if trace is not None:
            trace("pred", node=node, parent=tree.parent[node], pred=stack.members[first:last])
    if trace is not None:
        trace("residual", pairs=pairs)
    return pairs
