"""The lesson on chain decomposition with virtual nodes (Chen and Chen 2008)."""

from reachlib.algorithms.chains.links import chain_count
from reachlib.lessons.chains.compare import write_comparison
from reachlib.lessons.chains.index_labels import IndexLabels
from reachlib.lessons.chains.matching import write_levels, write_matchings
from reachlib.lessons.chains.one_by_one import write_resolution
from reachlib.lessons.chains.runs import MATCHINGS, finished, run_method
from reachlib.lessons.chains.view import TowerView
from reachlib.lessons.kit.lesson import Lesson, Subject
from reachlib.lessons.kit.script import Script

OPENING = (
    "A chain is a list of nodes in which each reaches the next, by an edge or a longer path. We "
    "want to split the nodes into few chains, as each node will store up to one entry a chain."
)
TERMS = {
    "chain": "A list of nodes in which each reaches the next. The first is its head, the last "
    "its tail.",
    "link": "Two neighbours on a chain. Every link is one chain fewer.",
    "width": "The fewest chains that hold every node; also the size of a largest antichain.",
    "level": "0 for a sink; for any other node, 1 more than the highest level of a child.",
    "matching": "Edges of which no two share a node. A node on none of them is free.",
    "augmenting path": "A path between two free nodes, along unmatched and matched edges in "
    "turn. Flipping it gains one pair.",
    "alternating set": "The upper nodes found from a free lower node by going up an unmatched "
    "edge and down a matched one, again and again.",
    "virtual node": "A stand-in, one level higher, for a node that found no partner.",
    "base": "Of a virtual node: the node just below it, for which it stands in.",
    "origin": "Of a virtual node: the real node at the bottom of its stack.",
    "antichain": "Nodes of which none reaches another. No chain can hold two of them.",
}


def write(script: Script, subject: Subject) -> None:
    run = run_method(subject, 2008)
    view = TowerView(subject, run)
    write_levels(script, view, run, OPENING)
    write_matchings(script, view, run)
    write_resolution(script, view, run, chain_count(finished(subject, run).links))
    IndexLabels(subject, run).write(script, view)
    write_comparison(script, subject, run)


def has_a_shift(subject: Subject) -> bool:
    trace = run_method(subject, 2008).trace
    return bool(trace.of("shift")) and len(trace.of("virtual")) <= 5


LESSON = Lesson(
    slug="chains",
    title="Chains",
    intro="Split the nodes into chains, on which each node reaches the next. A node then needs to "
    "remember only the first node that it reaches on each chain. To find few chains, match level "
    "with level, and let a node that finds no partner send a stand-in upward.",
    costs="With k chains: O(km) to build the labels, O(log k) a query, at most kn pairs. Finding "
    "the chains can take a virtual node for every node on every level.",
    citation="Chen and Chen 2008, An Efficient Algorithm for Answering Graph Reachability Queries. "
    "The witness and the fresh search are ours: as printed, the result may not be a cover.",
    samples=[
        "chains-2008-tour",
        "chains-2008-fig1",
        "chains-2008-fig3",
        "chains-2009-fig3",
        "chains-2009-fig4",
        "chains-two-paths",
        "chains-2008-not-minimal",
        "chains-stale-path",
        "chains-false-fallback",
    ],
    write=write,
    shows_idea=has_a_shift,
    options=[MATCHINGS],
    glossary=TERMS,
)
