"""The three classes of edge that a spanning forest makes, alike in every lesson that has one."""

EDGE_LEGEND = {"edge:chosen": "tree edge", "edge:faded": "forward edge", "edge:loose": "cross edge"}

EDGE_TERMS = {
    "tree edge": "An edge from a node to its child in the forest.",
    "forward edge": "An edge from a node to one further down in its subtree. It adds no answer.",
    "cross edge": "An edge from a node to one outside its subtree. Intervals know nothing of it.",
}
