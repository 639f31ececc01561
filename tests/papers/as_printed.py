"""Printed rules as plain, slow code that shares nothing with the library.

A graph is a networkx DiGraph. A virtual node is its origin's name with one prime for each copy.
"""

from itertools import combinations

import networkx as nx


def levels_of(graph):
    return [sorted(row) for row in nx.topological_generations(graph.reverse())]


def maximum_matchings(edges):
    """Every one, as {upper: lower}."""
    for size in range(len({upper for upper, _ in edges}), -1, -1):
        choices = combinations(sorted(edges), size)
        found = [dict(pairs) for pairs in choices if len(set(sum(pairs, ()))) == 2 * size]
        if found:
            return found


def alternating_pairs(edges, matching, free):
    """The matched pairs that an alternating path joins to a free lower node."""
    steps = nx.DiGraph([(lower, upper) for upper, lower in edges] + list(matching.items()))
    steps.add_node(free)
    return [pair for pair in matching.items() if pair[0] in nx.descendants(steps, free)]


def definition_4_of_2008(lower, history):
    """The nodes whose parents get an edge to the copy of `lower`."""
    return {lower.rstrip("'"), *(upper for upper, _ in alternating_pairs(*history[-1], lower))}


def definitions_3_and_4_of_2009(lower, history):
    """The same. A later copy looks at its origin's matching, and leaves the origin itself out."""
    origin = lower.rstrip("'")
    pairs = alternating_pairs(*history[-1 - lower.count("'")], origin)
    members = {node.rstrip("'") for pair in pairs for node in pair}
    return members | {origin} if lower == origin else members


def with_inheritance(lower, history):
    """Our repair of Definition 4 of 2009."""
    return definitions_3_and_4_of_2009(lower, history) | {lower.rstrip("'")}


def every_first_phase(graph, rule):
    """The matched pairs of all levels, once for each choice of maximum matchings."""
    rows = levels_of(graph)

    def match(level, lowers, virtual_edges, history):
        if level == len(rows):
            yield {pair for _, matching in history for pair in matching.items()}
            return
        edges = virtual_edges | {edge for edge in graph.edges(rows[level]) if edge[1] in lowers}
        above = rows[level + 1] if level + 1 < len(rows) else []
        for matching in maximum_matchings(edges):
            so_far = [*history, (edges, matching)]
            free = [node for node in lowers if node not in matching.values()]
            joined = {
                (upper, node + "'")
                for node in free
                for upper in above
                if rule(node, so_far) & set(graph[upper])
            }
            yield from match(level + 1, rows[level] + [node + "'" for node in free], joined, so_far)

    return list(match(1, rows[0], set(), []))


def promised_counts(graph, rule):
    """Resolving never gives a tail a link, so however it is read it leaves at least these."""
    return {len(graph) - len(pairs) for pairs in every_first_phase(graph, rule)}


def marked_by_definition_3_of_2009(graph, matching, upper, free):
    """Conditions 3 and 4, with v1 and v2 as condition 2 names them."""
    near = [pair for pair in matching.items() if graph.has_edge(pair[0], free)]
    return any(graph.has_edge(upper, node) for node in {free, *sum(near, ())})


def degrees_in_the_bounds_of_2020(graph):
    """That of TR-O, and that of TR-O+: the largest in the cover of Definition 2."""
    halves = [list(edges(node)) for edges in (graph.out_edges, graph.in_edges) for node in graph]
    uncovered = set(graph.edges)
    for half in sorted(halves, key=len):
        uncovered -= set(half)
        if not uncovered:
            return max(degree for _, degree in nx.transitive_reduction(graph).out_degree), len(half)


def algorithm_3_of_2022(graph, root, one_array):
    """The tree's edges. With `one_array`, the B that it writes is the H that it reads."""
    h = {root: True}
    b = h if one_array else {}
    parent, stack = {root: None}, [root]
    while stack:
        v = stack.pop()
        for w in graph[v]:
            if w not in parent:
                parent[w] = v
                stack.append(w)
                b[w] = True
            elif h.get(parent[w]):
                parent[w] = v
        b[v] = False
    return {(v, w) for w, v in parent.items() if v is not None}
