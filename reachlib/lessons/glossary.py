"""The terms, each under the lesson that introduces it. A word can have two senses."""

from dataclasses import dataclass

from reachlib.lessons.catalog import LESSONS

TERMS = {
    "spanning_trees": {
        "reaches": "u reaches v if a path of edges leads from u to v. Every node reaches itself.",
        "index": "Data worked out once from a graph, so that queries need little or no search.",
        "DAG": "A directed acyclic graph: one in which no path leads back to where it began.",
        "component": "A largest set of nodes that all reach one another. Each is collapsed into "
        "one node before any method starts.",
        "source": "A node that no edge enters.",
        "successor": "A node that an edge from this node leads to.",
        "predecessor": "A node with an edge to this node.",
        "head": "Of an edge u→v: the node v that it enters.",
        "tail": "Of an edge u→v: the node u that it leaves.",
        "spanning forest": "Trees that hold every node once, made of the graph's own edges.",
        "subtree": "A node together with all the nodes below it in a tree.",
        "preorder": "The order that lists a node first, and then its children's subtrees in turn.",
        "interval": "The run of numbers that the nodes of one subtree get. [2,5) means 2, 3 and 4.",
        "tree edge": "An edge from a parent to its child in the forest.",
        "forward edge": "An edge to a node further down in the same subtree. It adds no path.",
        "cross edge": "An edge that ends outside the subtree of the node where it starts.",
        "mDFS": "Modified depth-first search. When it meets a node again whose parent is on the "
        "current path, it moves that node down, so that fewer cross edges remain.",
    },
    "critical_nodes": {
        "way out": "A cross edge that starts in a subtree and ends outside it.",
        "critical node": "A node whose subtree has ways out under two or more of its children.",
        "anchor": "A node that stands for another in "
        "the summary graph. See out-anchor and in-anchor.",
        "out-anchor": "Of a node v: the highest node at or under v that is critical or starts a "
        "cross edge, and has every way out of v's subtree at or under it. The paper writes v*.",
        "in-anchor": "Of a node v: the nearest node at or above it where a cross edge ends. The "
        "paper writes v**.",
        "summary graph": "The critical nodes and the ends of cross edges, joined by the cross "
        "edges and the tree paths between them. It answers what the intervals cannot.",
        "range": "From the lowest to the highest number that the edges from a subtree lead to.",
    },
    "recursive_decomposition": {
        "level": "Of a decomposition: one of its graphs. Level 0 is the given graph, and each "
        "later level is the summary of the one before.",
        "sequence": "The anchors that stand for one node on the levels in turn.",
        "finishing number": "A node's place in the order in which a depth-first search is done "
        "with the nodes. It falls along every path.",
        "residue": "The last summary graph, once further levels no longer pay. It gets an index of "
        "another kind.",
    },
    "chains": {
        "chain": "A list of nodes in which each reaches the next.",
        "head": "Of a chain: its first node, the top.",
        "tail": "Of a chain: its last node.",
        "link": "Two neighbours on a chain. Every link is one chain fewer.",
        "label": "What an index stores for one node.",
        "sink": "A node that no edge leaves.",
        "level": "Of a node, in the chain methods: 0 for a sink; for any other node, 1 more than "
        "the highest level of a successor.",
        "matching": "Links between two levels, of which no two share a node.",
        "free": "Of a node: not yet taken by any node above.",
        "swap": "A node takes another partner, and lets its own go. A row of swaps that ends at a "
        "free node gains a link; it is also called an augmenting path.",
        "stand-in": "A copy, one level higher, of a node "
        "that nobody took. The papers say virtual node.",
        "make room": "To take a free node, and so let one's own partner go. The nodes that could, "
        "perhaps after others have, are the papers' alternating set.",
        "promise": "A link to a stand-in. It must later be turned into a link to a real node.",
        "shift": "Keeping a promise by swaps: the holder gets the node that the last swap lets go.",
        "cut": "A promise that cannot be kept. Its holder ends its chain, which costs one chain.",
        "pinned": "Of a matching: fixed beforehand, to follow "
        "a paper's figure or show an unlucky case.",
        "width": "The fewest chains that hold every node; also the most nodes of which none "
        "reaches another.",
    },
    "general_trees": {
        "general spanning tree": "A forest on all nodes in which each parent reaches each of its "
        "children, by an edge or a longer path.",
        "leaves": "The nodes of a tree that have no child.",
        "region": "A free node, the nodes that could make room for it, and their partners.",
        "moves": "The ways in which the waiting nodes of a level could get partners, drawn as a "
        "graph. The paper calls it the combined alternating graph.",
        "maximum flow": "Here: a way to find the most paths that share no node, by moving earlier "
        "paths aside where that makes room for another.",
        "antichain": "Nodes of which none reaches another. No chain can hold two of them.",
    },
    "path_hop": {
        "closure": "All the pairs (u, v) in which u reaches v. Stored whole, it answers any query "
        "with one look-up, but takes n² bits.",
        "tree cover": "The spanning forest in which each node hangs under the predecessor that "
        "the most nodes reach; also the index that stores it with its residual pairs.",
        "residual pair": "A pair (u, v) in which u reaches v, but not v's parent in the tree.",
        "hop": "A tree path from x down to y, written x⋯y. It may be a single node.",
        "out-label": "A few of the nodes that a node reaches: where to get on. The paper's Lout.",
        "in-label": "A few of the nodes that reach a node: where to get off. The paper's Lin.",
        "score": "The open residual pairs that a hop would cover, for each entry that it needs. "
        "The paper says density.",
        "2-hop": "Labels with no tree: u reaches v if u's out-label and v's in-label share a node.",
        "contour": "The pairs that must be stored between "
        "chains, for the chains to explain the rest.",
    },
    "reduction": {
        "transitive reduction": "What is left of a DAG without its redundant edges: the one "
        "smallest graph in which every node reaches what it did.",
        "detour": "A path of two or more edges between the ends of an edge.",
        "redundant": "Of an edge: having a detour.",
        "call": "One question to an index: does this node reach that one?",
        "topological order": "An order of the nodes in which every edge points forward.",
        "rank": "A node's place in a topological order. It rises along every edge.",
        "Bloom filter labels": "BFL: an index that gives each node an interval, which can prove a "
        "path, and two rows of bits, which can disprove one. It searches when neither does.",
    },
    "landmarks": {
        "landmark": "A node that writes its name into the labels of the nodes that reach it and "
        "that it reaches.",
        "word": "The 64 bits that a processor compares in one step.",
    },
    "pruned_search": {
        "pruned search": "A search that skips every node from "
        "which the labels rule the target out.",
        "FELINE": "Labels that are a node's places in two topological orders.",
        "GRAIL": "Labels that are intervals from several depth-first searches, each spanning all "
        "that a node reaches.",
    },
}
# Too common as plain words to be underlined in a sentence.
PLAIN_WORDS = {
    "reaches",
    "leaves",
    "moves",
    "head",
    "tail",
    "call",
    "label",
    "link",
    "free",
    "cut",
    "word",
}

# Terms that the lesson's first graph does not show under their own name, with the link that does.
SHOWN_AT = {
    "index": {"at": "interval"},
    "DAG": {"sample": "cycles"},
    "component": {"sample": "cycles"},
    "successor": {"at": "source"},
    "predecessor": {"at": "tree edge"},
    "head": {"chapter": "The idea"},
    "tail": {"chapter": "The idea"},
    "cut": {"sample": "chains-two-paths"},
    "pinned": {"sample": "chains-2008-fig1", "o.matchings": "pinned"},
}


@dataclass(frozen=True)
class Term:
    word: str
    meaning: str
    lesson: str


def all_terms() -> list[Term]:
    """In alphabetical order; two senses of a word in the order of their lessons."""
    terms = [Term(word, TERMS[slug][word], slug) for slug in TERMS for word in TERMS[slug]]
    return sorted(terms, key=lambda term: term.word.lower())


def terms_known_in(slug: str) -> dict[str, str]:
    """Those of this lesson and of the ones before, each in its latest sense."""
    slugs = list(LESSONS)
    so_far = slugs[: slugs.index(slug) + 1] if slug in slugs else slugs[:1]
    known = {word: meaning for each in so_far for word, meaning in TERMS[each].items()}
    return {word: meaning for word, meaning in known.items() if word not in PLAIN_WORDS}
