"""Which index a graph gets. The choice rests on counts, never on a clock, so it is repeatable."""

from dataclasses import replace

from reachlib.algorithms.auto import hubs, subtrees, sweep
from reachlib.algorithms.auto.covering import cover_within
from reachlib.algorithms.auto.filters import filtered_graph
from reachlib.algorithms.auto.labelling import label_within
from reachlib.algorithms.auto.landmarks import find_landmarks
from reachlib.algorithms.auto.layout import Budget, balanced, lay_out
from reachlib.algorithms.rivals import closure
from reachlib.core.adjacency import Adjacency, graph_size, node_count
from reachlib.core.oracle import Oracle

SMALL_NODES = 1024  # up to here a row of the closure is about as short as a node's labels
ALLOWANCE_NODES = 16_384  # the closure of this many nodes fills the fixed allowance, 32 MiB

# Up to this many nodes, labels this short are smaller than the tree cover, and about as quick.
MIDDLING_NODES = 50_000
SHORT_HUBS = 10  # a node

# The budget of the labels or the tree cover: a fixed part, and a part that grows with the graph.
FIXED_HUBS = 4_000_000
FIXED_TOPS = 16_000_000  # a long list costs a binary search, but a long label costs a merge
ENTRIES_PER_NODE = 24
ENTRIES_PER_EDGE = 2
MOST_ENTRIES = 500_000_000  # places in the draft must fit 32 bits
STEPS_PER_ENTRY = 4


def build(dag: Adjacency) -> Oracle:
    count = node_count(dag)
    if count <= SMALL_NODES:
        return _chosen(closure.build(dag), "closure", "the graph is small")
    layout = lay_out(dag)
    landmarks = find_landmarks(layout)
    if count <= MIDDLING_NODES:
        labels = label_within(layout, landmarks, budget_for(dag, FIXED_HUBS, SHORT_HUBS * count))
        if labels is not None:
            return _chosen(hubs.oracle_from(labels), "labels", "they are short")
    cover = cover_within(layout, landmarks, budget_for(dag, FIXED_TOPS))
    if cover is not None:
        return _chosen(subtrees.oracle_from(cover), "subtrees", "it fits the work budget")
    labels = label_within(layout, landmarks, budget_for(dag, FIXED_HUBS))
    if labels is not None:
        return _chosen(hubs.oracle_from(labels), "labels", "they fit the work budget")
    if count <= ALLOWANCE_NODES:
        return _chosen(closure.build(dag), "closure", "2-hop labels would save too little")
    oracle = sweep.oracle_from(filtered_graph(balanced(layout)))
    return _chosen(oracle, "search", "2-hop labels would pass the work budget")


def budget_for(dag: Adjacency, fixed: int, most: int = MOST_ENTRIES) -> Budget:
    count = node_count(dag)
    entries = fixed + ENTRIES_PER_NODE * count + ENTRIES_PER_EDGE * len(dag.head)
    if count <= ALLOWANCE_NODES:
        # The closure answers faster, so labels must come to less than a quarter of its size.
        entries = count * count // 128
    entries = min(entries, most)
    return Budget(entries, STEPS_PER_ENTRY * (entries + graph_size(dag)))


_TITLES = {
    "closure": "the closure as a bit matrix",
    "labels": "2-hop labels by pruned landmarks",
    "subtrees": "a tree cover pruned by landmarks",
    "search": "filters with a search from both ends",
}


def _chosen(oracle: Oracle, choice: str, reason: str) -> Oracle:
    note = f"Chose {_TITLES[choice]}, because {reason}."
    return replace(oracle, notes=[note], details={"choice": choice})
