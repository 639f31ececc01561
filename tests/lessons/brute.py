"""What is true of a lesson's graph and pictures, worked out by networkx and by definition."""

import networkx as nx

from tests.lessons.support import shown


class Facts:
    """Nodes go by their labels. `state` is what the learner sees."""

    def __init__(self, subject, state):
        self.graph = nx.DiGraph([(subject.labels[u], subject.labels[v]) for u, v in subject.edges])
        self.graph.add_nodes_from(subject.labels)
        self.state, self.pictures = state, shown(state, "graph")

    def reaches(self, u, v):
        return nx.has_path(self.graph, u, v)

    def level(self, node):
        return max((1 + self.level(child) for child in self.graph[node]), default=0)

    def width(self):
        closure = nx.transitive_closure_dag(self.graph)
        return len(closure) - matching_size(closure.edges)

    def drawn(self, *roles, picture=0):
        """The visible nodes of a picture, and its edges in these roles."""
        nodes, edges = (self.pictures[picture][part] for part in ("nodes", "edges"))
        graph = nx.DiGraph()
        graph.add_nodes_from(name for name, role, *_ in nodes.values() if role != "hidden")
        for key, (role, _) in edges.items():
            if role in roles and "/" not in key:
                graph.add_edge(*(nodes[f"n{end}"][0] for end in key[1:].split(">")))
        return graph

    def under(self, top, picture=0):
        return {top} | nx.descendants(self.drawn("chosen", "implied", picture=picture), top)

    def cross_edges(self, picture=0):
        return list(self.drawn("loose", picture=picture).edges)

    def ways_out(self, top, picture=0):
        inside = self.under(top, picture)
        return [(u, v) for u, v in self.cross_edges(picture) if u in inside and v not in inside]

    def is_critical(self, node, picture=0):
        starts = {u for u, _ in self.ways_out(node, picture)}
        children = self.drawn("chosen", picture=picture)[node]
        return sum(bool(starts & self.under(child, picture)) for child in children) > 1

    def out_anchor(self, node, picture=0):
        starts = {u for u, _ in self.ways_out(node, picture)}
        if not starts or node in starts or self.is_critical(node, picture):
            return node if starts else None
        children = self.drawn("chosen", picture=picture)[node]
        (child,) = (each for each in children if starts <= self.under(each, picture))
        return self.out_anchor(child, picture)

    def in_anchor(self, node, picture=0):
        ends = [v for _, v in self.cross_edges(picture) if node in self.under(v, picture)]
        return min(ends, key=lambda end: len(self.under(end, picture)), default=None)

    def notes(self, picture=0):
        return {name: note for name, _, note, _ in self.pictures[picture]["nodes"].values()}

    def shaded(self):
        nodes, regions = self.pictures[0]["nodes"], self.pictures[0]["regions"]
        return {nodes[key][0] for members, _ in regions.values() for key in members}

    def with_role(self, role, picture=0):
        return [name for name, own, *_ in self.pictures[picture]["nodes"].values() if own == role]

    def rows(self):
        (table,) = shown(self.state, "table")
        return [
            [text.replace("\x02", "").replace("\x03", "") for text, _ in row]
            for row in table["rows"].values()
        ]

    def has_detour(self, u, v):
        return any(w != v and self.reaches(w, v) for w in self.graph[u])


def matching_size(edges):
    return len(nx.max_weight_matching(nx.Graph([((u, 0), (v, 1)) for u, v in edges])))
