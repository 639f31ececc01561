"""How large a graph may be."""

from reachlib.core.errors import LimitError

MAX_NODES = 50_000_000
MAX_EDGES = 200_000_000


def check_graph_size(nodes: int, edges: int) -> None:
    """Refuse a graph by its counts, before memory is spent on it."""
    for count, limit, what in (nodes, MAX_NODES, "nodes"), (edges, MAX_EDGES, "edges"):
        if count > limit:
            raise LimitError(f"The graph has {count:,} {what}, and the limit is {limit:,}.")
