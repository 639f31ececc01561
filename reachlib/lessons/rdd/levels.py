"""What the three lessons share: a traced decomposition, and its levels as pictures."""

from collections.abc import Iterable, Sequence

from reachlib.algorithms.rdd.index import Depth, decompose
from reachlib.algorithms.rdd.level import Level, build_level
from reachlib.algorithms.rdd.printed import build_level_as_printed
from reachlib.api.samples import samples
from reachlib.core.adjacency import NONE, Adjacency
from reachlib.core.trace import Event, Trace
from reachlib.lessons.kit.edge_classes import EDGE_LEGEND
from reachlib.lessons.kit.layout import Layout, tidy_forest
from reachlib.lessons.kit.lesson import Option, Subject, edge_list
from reachlib.lessons.kit.panels import Bars
from reachlib.lessons.kit.picture import Picture

CITATION = "After Chen, Chen and Zhang 2022, with corrections."

FOREST = Option("forest", "Forest", {"dfs": "DFS", "mdfs": "mDFS"})

LEGEND = EDGE_LEGEND | {
    "node:key": "critical node",
    "edge:pointer": "to its anchor",
    "edge:implied": "tree path, as one edge",
}


def figure_2() -> Subject:
    return Subject(samples()["rdd-fig2"].load(), {"forest": "dfs"})


class TracedLevel:
    """One level's events and results, with each node known by its id in the subject's DAG."""

    def __init__(
        self, subject: Subject, dag: Adjacency, nodes: Sequence[int], deepen: bool
    ) -> None:
        build = build_level_as_printed if subject.options.get("rule") == "printed" else build_level
        self.subject = subject
        self.trace = Trace()
        self.result = build(dag, deepen, self.trace)
        self.nodes = list(nodes)
        self.edges = self._renamed(edge_list(dag))
        number, end, preorder = (array.tolist() for array in self.result.intervals)
        self.preorder = [nodes[node] for node in preorder]
        self.span = dict(zip(nodes, zip(number, end, strict=True), strict=True))
        self.parent = dict.fromkeys(nodes, NONE)
        self.parent |= {head: tail for tail, head in self._edges_in("tree_edge", "move")}
        self.cross = self._edges_in("cross_edge")
        self.critical = [nodes[e.node] for e in self.trace.of("critical") if e.is_critical]
        self.kept = [nodes[node] for node in self.result.kept]
        self.out_anchor, self.in_anchor = (
            {node: NONE if at == NONE else nodes[at] for node, at in zip(nodes, ids, strict=True)}
            for ids in (self.result.out_anchor, self.result.in_anchor)
        )
        self.summary_edges = [
            (self.kept[u], self.kept[v]) for u, v in edge_list(self.result.summary)
        ]

    def _renamed(self, edges: list[tuple[int, int]]) -> list[tuple[int, int]]:
        return [(self.nodes[tail], self.nodes[head]) for tail, head in edges]

    def _edges_in(self, *kinds: str) -> list[tuple[int, int]]:
        return self._renamed([(event.tail, event.head) for event in self.trace.of(*kinds)])

    def event(self, *kinds: str) -> Event | None:
        """The first event of these kinds, for its source line."""
        return next(iter(self.trace.of(*kinds)), None)

    def interval(self, node: int) -> str:
        return "[{},{})".format(*self.span[node])

    def comparison(self, top: int, node: int) -> str:
        """The interval test for whether `node` is under `top`, in words."""
        name, number, interval = self.subject.name, self.span[node][0], self.interval(top)
        side = "inside" if number in range(*self.span[top]) else "outside"
        return f"{name(node)}'s number {number} is {side} {name(top)}'s interval {interval}"

    def children(self, node: int) -> list[int]:
        return [child for child in self.preorder if self.parent[child] == node]

    def subtree(self, node: int) -> list[int]:
        return self.preorder[slice(*self.span[node])]

    def path_down(self, node: int) -> list[int]:
        """The tree path from `node`'s root to `node`."""
        return [] if node == NONE else [*self.path_down(self.parent[node]), node]

    def tree_path(self, top: int, bottom: int) -> list[int]:
        down = self.path_down(bottom)
        return down[down.index(top) :]

    def ways_out(self, node: int) -> list[tuple[int, int]]:
        inside = set(self.subtree(node))
        return [(tail, head) for tail, head in self.cross if tail in inside and head not in inside]

    def way_round(self, node: int, anchor: int) -> list[int]:
        """A path out of the subtree that avoids the anchor by one cross edge, if there is one."""
        under = set(self.subtree(anchor))
        for tail, head in self.cross:
            if tail in self.subtree(node) and tail not in under and head in under - {anchor}:
                for start, end in self.ways_out(node):
                    if start in self.subtree(head):
                        return [*self.tree_path(node, tail), *self.tree_path(head, start), end]
        return []

    def layout(self) -> Layout:
        return tidy_forest(self.parent, self.preorder)

    def picture(self, title: str, key: str | None = None) -> Picture:
        """The forest, with every edge in its class."""
        picture = Picture(title, self.subject.labels, self.layout(), legend=LEGEND, key=key)
        self.draw_classes(picture)
        return picture

    def draw_classes(self, picture: Picture) -> None:
        for edge in self.edges:
            is_tree = self.parent[edge[1]] == edge[0]
            picture.edge(*edge, "chosen" if is_tree else "loose" if edge in self.cross else "faded")

    def draw_summary(self, picture: Picture) -> None:
        """The summary's edges, each in the look of what it came from."""
        for edge in self.summary_edges:
            is_tree = self.parent[edge[1]] == edge[0]
            picture.edge(
                *edge, "loose" if edge in self.cross else "chosen" if is_tree else "implied"
            )

    def summary_picture(self, title: str, key: str | None = None) -> Picture:
        """The kept nodes alone, at their places in the forest."""
        picture = Picture(title, self.subject.labels, self.layout(), legend=LEGEND, key=key)
        picture.mark(set(self.nodes) - set(self.kept), "hidden")
        self.draw_summary(picture)
        return picture

    def note_intervals(self, picture: Picture, nodes: Iterable[int] | None = None) -> None:
        for node in self.nodes if nodes is None else nodes:
            picture.node(node, note=self.interval(node))

    def number_line(self, spare_lanes: int = 0) -> Bars:
        """A number line with a lane for each depth, and no bars yet."""
        depth = max(len(self.path_down(node)) for node in self.nodes)
        return Bars("The intervals, on a number line", len(self.nodes), depth + spare_lanes)

    def interval_strip(self, spare_lanes: int = 0) -> Bars:
        bars = self.number_line(spare_lanes)
        for node in self.preorder:
            self.draw_bar(bars, node)
        return bars

    def draw_bar(self, bars: Bars, node: int) -> None:
        bars.bar(node, *self.span[node], len(self.path_down(node)) - 1, self.subject.name(node))


def first_level(subject: Subject, deepen: bool | None = None) -> TracedLevel:
    """Level 0, with the forest that the learner chose unless `deepen` says otherwise."""
    deepen = subject.options.get("forest") == "mdfs" if deepen is None else deepen
    return TracedLevel(subject, subject.dag, subject.nodes, deepen)


class TracedIndex:
    """The library's own index over the subject, with each level traced."""

    def __init__(self, subject: Subject, depth: Depth) -> None:
        self.subject = subject
        self.levels: list[TracedLevel] = []
        self.oracle = decompose(subject.dag, self._next_level, depth)
        self.labels = self.oracle.labels
        # node_at[row]: the node that a row of the index, or of the residue, stands for
        nodes = [node for level in self.levels for node in level.nodes]
        self.node_at = dict(enumerate(nodes + self.levels[-1].kept))

    def _next_level(self, dag: Adjacency) -> Level:
        nodes = self.levels[-1].kept if self.levels else self.subject.nodes
        deepen = self.subject.options.get("forest") == "mdfs"
        self.levels.append(TracedLevel(self.subject, dag, nodes, deepen))
        return self.levels[-1].result
