"""Chain covers, and the indexes built on them (Chen and Chen 2008; Chen 2009).

chain         nodes of which each reaches the next; the first is its head, the last its tail
link          two neighbours on a chain; chains = nodes - links
width         the most nodes of which none reaches another, and so the fewest chains possible
level         0 for a sink, else 1 + the highest level of a child
virtual node  a stand-in, one level higher, for a node that found no partner: its base
origin        the real node at the bottom of a stack of virtual nodes
B(i), M(i)    the edges between levels i and i - 1, and a maximum matching of them
witness       for a link into a virtual node, the real node whose edges justify the link
"""
