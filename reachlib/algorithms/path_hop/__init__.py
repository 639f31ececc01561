"""Path-Hop (Cai and Poon 2010): hops that cover what the tree of `rivals.tree_cover` misses.

Glossary:
    ancestor of v   another node that reaches v in the graph
    under x         x itself, or in x's subtree of the tree cover
    residual pair   (u, v), where u is an ancestor of v but does not reach v's tree parent
    Succ(u)         the nodes v of the residual pairs (u, v); Pred(v) is the nodes u
    hop             a tree path from `top` down to `bottom` (the paper's x and y); may be one node
    X, Y            the nodes that must store `top` in Lout, and `bottom` in Lin
"""
