"""Graphviz DOT, by the grammar in the Graphviz manual.

pydot takes milliseconds an edge, and time exponential in the depth of subgraphs. Graphviz's own
parser cannot be stopped before it multiplies two large groups out. So this one is ours.
"""

# DOT cannot spell a name that ends in a backslash. A file that needs one opens with this line.
DOUBLED_BACKSLASHES = "// reachlib DOT 1: each backslash in a name is doubled\n"
