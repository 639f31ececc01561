"""The Race page: set a race up, watch it, and read the results."""
