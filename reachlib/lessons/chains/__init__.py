"""The lessons on chains (Chen and Chen 2008) and general spanning trees (Chen 2009)."""
