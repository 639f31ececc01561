"""Path-Hop: 2-hop labels over a tree cover, where a whole tree path can be the meeting place.

u reaches v when some x in Out lies on the tree path down to some y in In. Out is u and Lout(u).
In is v and the Lin of v and of every node above it. With r residual pairs: space at most 3n + r,
query O(|In| log |Out|); the build grows with r and the depth of the tree. Cai and Poon 2010.
"""

from reachlib.algorithms.path_hop.gains import HopCover, nothing_covered
from reachlib.algorithms.path_hop.greedy import GreedyRules, affordable_length, choose_hops
from reachlib.algorithms.path_hop.labels import PathHopLabels, finish_labels
from reachlib.algorithms.rivals.tree_cover.index import top_above
from reachlib.algorithms.rivals.tree_cover.residual import cover_by_tree
from reachlib.core.adjacency import NONE, Adjacency, Ints, edges_of, graph_size, node_count
from reachlib.core.errors import LimitError, OptionError
from reachlib.core.kernel import inner_kernel, run
from reachlib.core.options import whole_number
from reachlib.core.oracle import Oracle, Scratch
from reachlib.core.trace import Trace

MAX_PAIRS = {1: 1_000_000, 2: 4_000_000}  # by variant
RANKING_STEPS = 1_000_000_000  # hops are shortened until one ranking of them all costs no more
SHORT_HOP = 4  # tree edges; longer hops change the size of an index by about 0.1%
RESCAN_NODES = 100  # up to here, and so in every lesson, the default is the exact greedy
RESCAN_STEPS = 100_000_000_000  # for all its rankings, if every round covered just one pair


def build(
    dag: Adjacency,
    *,
    variant: int = 2,
    rescan: bool | None = None,
    longest_hop: int | None = None,
    max_pairs: int | None = None,
) -> Oracle:
    if variant not in (1, 2) or isinstance(variant, bool):
        raise OptionError(f"variant must be 1 or 2, not {variant!r}.")
    if rescan not in (None, True, False):
        raise OptionError(f"rescan must be True, False or None, not {rescan!r}.")
    count = node_count(dag)
    rules = GreedyRules(
        peels=bool(variant == 1),
        rescan=count <= RESCAN_NODES if rescan is None else bool(rescan),
        longest_hop=count if longest_hop is None else whole_number("longest_hop", longest_hop),
    )
    return construct(dag, rules, MAX_PAIRS[variant] if max_pairs is None else max_pairs)


def construct(
    dag: Adjacency, rules: GreedyRules, max_pairs: int = MAX_PAIRS[2], trace: Trace | None = None
) -> Oracle:
    count = node_count(dag)
    tree, pairs = cover_by_tree(dag, "path-hop", max_pairs, trace)
    work = graph_size(dag) + 2 * len(pairs.tail)
    cover = run(nothing_covered, count, pairs, work=work)
    allowed = within_budget(cover, tree.parent, rules, work)
    hops = run(choose_hops, cover, tree.parent, allowed, trace=trace, work=work)
    labels = run(finish_labels, cover, tree, trace=trace, work=work)
    stored = len(labels.lout.tops.head) + len(labels.lin.head)
    notes = []
    if allowed != rules:
        nodes = f"at most {allowed.longest_hop + 1} nodes" if allowed.longest_hop else "one node"
        notes.append(f"To keep the build short, only hops of {nodes} were tried.")
    details = {"residual pairs": len(pairs.tail), "hops": hops, "label entries": stored}
    return Oracle(labels, reaches, stored + 3 * count, notes=notes, details=details)


def within_budget(cover: HopCover, parent: Ints, rules: GreedyRules, work: int) -> GreedyRules:
    """The rules, with shorter hops if there are too many to score."""
    wanted = rules.longest_hop
    length = run(affordable_length, cover, parent, wanted, RANKING_STEPS, work=work)
    length = wanted if length == wanted else min(int(length), SHORT_HOP)
    pairs = len(cover.uncovered)
    if rules.rescan and pairs > 0:
        budget = RESCAN_STEPS // pairs
        if run(affordable_length, cover, parent, length + 1, budget, work=work) <= length:
            raise LimitError(
                f"The residual closure has {pairs:,} pairs, too many to rescore every hop in "
                "every round; leave out rescan."
            )
    return rules._replace(longest_hop=length)


@inner_kernel
def reaches(
    labels: PathHopLabels, scratch: Scratch, source: int, target: int, trace: Trace | None = None
) -> bool:
    top = top_above(labels.lout, source, labels.lout.post[target])
    if trace is not None:
        trace("target_test", top=top)
    node = target
    while top == NONE and node != NONE:
        if trace is not None:
            trace("visit", node=node)
        for slot in edges_of(labels.lin, node):
            top = top_above(labels.lout, source, labels.lin.head[slot])
            if trace is not None:
                trace("entry_test", node=node, bottom=labels.lin.head[slot], top=top)
            if top != NONE:
                break
        node = labels.back[node]
    if trace is not None:
        trace("answer", reaches=top != NONE)
    return top != NONE
