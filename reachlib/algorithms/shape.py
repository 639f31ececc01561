"""The height of a DAG, and the number of pairs that a path joins."""

from collections.abc import Callable, Iterator

import numpy as np

from reachlib.core.adjacency import (
    Adjacency,
    Ints,
    Words,
    edge_tails,
    edges_of,
    graph_size,
    group_by_tail,
    node_count,
    out_degree,
)
from reachlib.core.bits import bit_for, count_bits, lowest_bit
from reachlib.core.kernel import inner_kernel, kernel, run, runnable
from reachlib.core.order import positions_in, topological_order

BATCH = 64  # searches that run as one, each in its own bit of a word


@kernel
def height(dag: Adjacency) -> int:
    """The number of nodes on a longest path."""
    longest_from = np.ones(node_count(dag), np.int32)
    longest = 0
    for node in topological_order(dag)[::-1]:
        for edge in edges_of(dag, node):
            longest_from[node] = max(longest_from[node], longest_from[dag.head[edge]] + 1)
        longest = max(longest, longest_from[node])
    return longest


def count_pairs(dag: Adjacency, progress: Callable[[float], None] | None = None) -> int:
    """The ordered pairs of different nodes in which the first reaches the second.

    A node with one successor reaches that successor and what it reaches, so only *forks*, which
    have several, need a search. `progress` is told the share of the searches that is done.
    """
    work = graph_size(dag)
    dag = run(renumber_topologically, dag, work=work)
    weight, pairs = run(fold_single_successors, dag, work=work)
    forks = np.flatnonzero(np.diff(dag.start) > 1).astype(np.int32)

    search = runnable(count_descendants, work=work)
    reached_by = np.zeros(node_count(dag), np.uint64)
    pending = np.zeros((node_count(dag) + 63) // 64, np.uint64)
    pairs, searched = int(pairs), 0
    for batch in _batches_of_equal_weight(forks, weight):
        pairs += int(weight[batch[0]]) * int(search(dag, batch, reached_by, pending))
        searched += len(batch)
        if progress is not None:
            progress(searched / len(forks))
    return pairs


def _batches_of_equal_weight(forks: Ints, weight: Ints) -> Iterator[Ints]:
    forks = forks[np.argsort(weight[forks], kind="stable")]
    for equals in np.split(forks, np.flatnonzero(np.diff(weight[forks])) + 1):
        for first in range(0, len(equals), BATCH):
            yield equals[first : first + BATCH]


@kernel
def renumber_topologically(dag: Adjacency) -> Adjacency:
    """The same DAG, with every edge leading to a higher id."""
    position = positions_in(topological_order(dag))
    tails = edge_tails(dag)
    heads = np.empty_like(tails)
    for edge in range(len(tails)):
        tails[edge] = position[tails[edge]]
        heads[edge] = position[dag.head[edge]]
    return group_by_tail(node_count(dag), tails, heads)


@kernel
def fold_single_successors(dag: Adjacency) -> tuple[Ints, int]:
    """Each node's weight, and the number of pairs whose path leaves no fork.

    weight[v]: the nodes that come to v without leaving a fork, v among them.
    """
    weight = np.ones(node_count(dag), np.int32)
    pairs = 0
    for node in range(node_count(dag)):
        if out_degree(dag, node) == 1:
            weight[dag.head[dag.start[node]]] += weight[node]
            pairs += int(weight[node])
    return weight, pairs


@inner_kernel
def count_descendants(dag: Adjacency, batch: Ints, reached_by: Words, pending: Words) -> int:
    """The descendants of each node of `batch`, added up, in one sweep towards higher ids.

    Bit i of reached_by[v] says that batch[i] reaches v. `pending` has a bit for each node that
    is reached and not yet counted, so the sweep skips the others 64 at a time. Both arrays come
    and go as zeros.
    """
    for place in range(len(batch)):
        reached_by[batch[place]] = bit_for(place)
        pending[batch[place] >> 6] |= bit_for(batch[place])
    total = -len(batch)  # no node is its own descendant
    for word in range(batch[0] >> 6, len(pending)):
        while pending[word] != 0:
            node = 64 * word + lowest_bit(pending[word])
            pending[word] ^= bit_for(node)
            total += count_bits(reached_by[node])
            for edge in edges_of(dag, node):
                head = dag.head[edge]
                reached_by[head] |= reached_by[node]
                pending[head >> 6] |= bit_for(head)
            reached_by[node] = 0
    return total
