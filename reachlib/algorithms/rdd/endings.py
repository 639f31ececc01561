"""Where queries end. A pair that the residue settles says little about the levels' speed.

This follows `query.walk_levels` for many pairs at once, so that the timed kernel counts nothing.
"""

import numpy as np

from reachlib.algorithms.rdd.query import END, IN_ANCHOR, NUMBER, OUT_ANCHOR, Decomposition
from reachlib.core.adjacency import NONE, Ints


def ending_shares(
    labels: Decomposition, levels: int, sources: Ints, targets: Ints
) -> dict[str, float]:
    """The share of these pairs settled at "filter", "level 0", "level 1", ... and "residue"."""
    passes = (labels.finish[targets] <= labels.finish[sources]).all(axis=1)
    x, y = sources[passes], targets[passes]
    counts = {"filter": len(sources) - len(x)}
    for level in range(levels):
        upper, lower = labels.rows[x], labels.rows[y]
        is_under = (upper[:, NUMBER] <= lower[:, NUMBER]) & (lower[:, NUMBER] < upper[:, END])
        goes_on = ~is_under & (upper[:, OUT_ANCHOR] != NONE) & (lower[:, IN_ANCHOR] != NONE)
        counts[f"level {level}"] = int(np.count_nonzero(~goes_on))
        x, y = upper[goes_on, OUT_ANCHOR], lower[goes_on, IN_ANCHOR]
    counts["residue"] = len(x)
    return {place: count / max(1, len(sources)) for place, count in counts.items()}
