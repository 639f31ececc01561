"""The terms that several lessons share. Each lesson adds its own."""

from reachlib.lessons.catalog import LESSONS, lesson_named

TERMS = {
    "DAG": "A directed acyclic graph: one in which no path leads back to where it began.",
    "component": "A largest set of nodes that all reach one another. Each is collapsed into one "
    "node before any method starts.",
    "source": "A node that no edge enters.",
    "sink": "A node that no edge leaves.",
    "successor": "A node that an edge from this node leads to.",
    "predecessor": "A node with an edge to this node.",
    "closure": "The set of all pairs (u, v) in which u reaches v. Stored whole, it answers any "
    "query with one look-up, but can take n² bits.",
    "index": "Data worked out once from a graph, so that queries need little or no search.",
    "topological order": "An order of the nodes in which every edge points forward.",
    "witness": "The node, or pair of nodes, that shows why a path exists.",
    "spanning forest": "Trees that hold every node once, made of the graph's own edges.",
    "subtree": "A node together with all the nodes below it in a tree.",
    "preorder": "The order that lists a node first, and then its children's subtrees in turn.",
    "interval": "The run of numbers that the nodes of one subtree get. [2,5) means 2, 3 and 4; "
    "[2,5] takes in 5 as well.",
}


def all_terms() -> list[tuple[str, str]]:
    """Every term with its definition, in alphabetical order."""
    entries = set(TERMS.items())
    for slug in LESSONS:
        entries |= set(lesson_named(slug).glossary.items())
    return sorted(entries, key=lambda entry: (entry[0].lower(), entry[1]))
