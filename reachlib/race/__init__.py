"""The race: generated graphs, workloads, and methods timed in child processes."""
