"""Transitive reduction of a DAG: finding the edges u → v for which a longer path exists too."""
