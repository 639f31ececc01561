"""The parts of the page Your graph: one module a tab, and what the tabs share."""
