"""The lesson on transitive reduction (Tang et al. 2020)."""
