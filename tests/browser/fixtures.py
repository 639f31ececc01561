"""A running app and a browser that can reach nothing else."""
