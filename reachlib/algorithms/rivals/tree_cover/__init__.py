"""The optimal tree cover (Agrawal, Borgida and Jagadish 1989), on which Path-Hop builds.

The terms are those of `algorithms.path_hop`.
"""
