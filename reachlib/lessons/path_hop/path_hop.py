"""The lesson on Cai and Poon 2010: from the closure to a tree, hops, labels and a query."""

from functools import partial

from reachlib.lessons.kit.edge_classes import EDGE_TERMS
from reachlib.lessons.kit.lesson import Lesson, Option, Subject
from reachlib.lessons.kit.script import Script
from reachlib.lessons.path_hop.board import Board
from reachlib.lessons.path_hop.closure import write_closure
from reachlib.lessons.path_hop.contour import FIGURE_1, Contour, write_chains
from reachlib.lessons.path_hop.hops import write_hops
from reachlib.lessons.path_hop.labels import write_leftovers, write_pointers, write_redundancy
from reachlib.lessons.path_hop.query import suggested_pairs, write_query
from reachlib.lessons.path_hop.recording import Recording
from reachlib.lessons.path_hop.residual import write_residual
from reachlib.lessons.path_hop.sizes import write_sizes
from reachlib.lessons.path_hop.tree import write_tree


def write(script: Script, subject: Subject) -> None:
    run = Recording(subject)
    cover, board = Contour(run), Board(run)
    write_closure(script, run)
    write_chains(script, run, cover)
    write_tree(script, run)
    write_residual(script, run, cover)
    write_hops(script, board)
    write_leftovers(script, board)
    write_redundancy(script, board)
    write_pointers(script, board)
    write_sizes(script, run)
    script.offer_queries(partial(write_query, run), suggested_pairs(run))


def has_long_hop(subject: Subject) -> bool:
    """Whether the greedy takes a hop of several nodes, with nodes on both sides of it."""
    hops = Recording(subject).trace.of("hop")
    return any(hop.top != hop.bottom and hop.score.outs and hop.score.ins for hop in hops)


LESSON = Lesson(
    slug="path_hop",
    title="Path-Hop",
    intro="Storing who reaches whom can take n² space. Path-Hop lets one well-chosen tree explain "
    "most pairs, and covers the rest with short labels that name where to get on and off a path of "
    "that tree.",
    costs="With r residual pairs, the index has at most 3n + r integers. A query makes one binary "
    "search for each entry of Lin on or above its target. The build grows with r and with the "
    "depth of the tree.",
    citation="Cai and Poon 2010. The tree is that of Agrawal, Borgida and Jagadish 1989, and the "
    "contour that of Jin, Xiang, Ruan and Fuhry 2009. The density formula is our reconstruction.",
    samples=[
        "path-hop-two-sided",
        FIGURE_1,
        "path-hop-deepest-parent",
        "path-hop-density-rises",
        "path-hop-set-cover-gap",
        "path-hop-heap-differs",
    ],
    write=write,
    shows_idea=has_long_hop,
    options=[
        Option("variant", "Score", {"2": "Whole hop (variant 2)", "1": "Densest part (variant 1)"}),
        Option(
            "greedy",
            "Greedy",
            {"rescan": "Rescore all", "heap": "Heap"},
            shown_by={"heap": "path-hop-heap-differs"},
        ),
    ],
    glossary=EDGE_TERMS
    | {
        "ancestor": "Another node that reaches this one by any path of the graph, not only down "
        "the tree.",
        "contour": "The pairs that must be stored between chains. Each explains the pairs from its "
        "first node or an earlier one, to its second node or a later one.",
        "postorder": "The order that lists each node's subtrees first, and then the node.",
        "residual closure": "The pairs (u, v) in which u reaches v but not v's parent in the tree. "
        "Row u of it is Succ(u), and column v is Pred(v).",
        "hop": "A tree path from x down to y, written x⋯y; it may be a single node.",
        "density": "The uncovered pairs that a hop would cover, divided by the entries it needs.",
        "Lout": "A node's out-label: a few of the nodes that it reaches.",
        "Lin": "A node's in-label: a few of the nodes that reach it.",
        "Pred": "Pred(v) is the nodes that reach v but not v's parent in the tree.",
        "Succ": "Succ(u) is the nodes that u reaches without reaching their parents in the tree.",
        "compression ratio": "The residual pairs covered so far, divided by the entries stored.",
        "back pointer": "The nearest node above this one in the tree whose Lin is not empty.",
    },
)
