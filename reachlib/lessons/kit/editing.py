"""The changes that a learner can make on the picture. Nodes are given by id."""

from itertools import chain, count
from string import ascii_lowercase

from reachlib.core.graph import Graph


def toggle_edge(graph: Graph, tail: int, head: int) -> Graph:
    """Add the edge, or remove it if it is there."""
    edge, edges = (graph.nodes[tail], graph.nodes[head]), graph.edges()
    edges = [other for other in edges if other != edge] if edge in edges else [*edges, edge]
    return Graph.from_edges(edges, graph.nodes)


def add_node(graph: Graph) -> Graph:
    """Add a node with the first free letter as its name, or number if the others are numbers."""
    taken = {str(name) for name in graph.nodes}
    letters = "" if all(name.isdigit() for name in taken) else ascii_lowercase
    name = next(name for name in chain(letters, map(str, count(1))) if name not in taken)
    return Graph.from_edges(graph.edges(), [*graph.nodes, name])


def remove_node(graph: Graph, node: int) -> Graph:
    name = graph.nodes[node]
    edges = [edge for edge in graph.edges() if name not in edge]
    return Graph.from_edges(edges, [other for other in graph.nodes if other != name])
