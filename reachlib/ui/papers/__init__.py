"""The page "The papers, checked"."""
