"""Looking inside the index of a whole graph: one query step by step, and the index at a glance."""
