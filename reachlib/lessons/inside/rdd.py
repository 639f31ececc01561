"""Inside the recursive decomposition."""

import numpy as np

from reachlib.algorithms.rdd.index import MATRIX_NODES, decompose
from reachlib.algorithms.rdd.level import Level, build_level
from reachlib.algorithms.rdd.query import END, IN_ANCHOR, NUMBER, OUT_ANCHOR
from reachlib.core.adjacency import NONE, Adjacency, graph_size
from reachlib.core.kernel import run
from reachlib.lessons.inside.excerpt import Excerpt, Sketch
from reachlib.lessons.inside.lens import Cost, Lens, Query
from reachlib.lessons.inside.overview import Columns, Overview, Thing, icicle, largest, share
from reachlib.lessons.inside.whole import Whole, inverse, place_of
from reachlib.lessons.kit.layout import Layout
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.rdd.levels import LEGEND, TracedIndex, TracedLevel
from reachlib.lessons.rdd.queries import LEVELS_CODE, SUMMARY_CODE, Walk

CODE = {
    "filter": "if v finishes after u in either search: no",
    **LEVELS_CODE,
    "residue": SUMMARY_CODE["residue"],
}


class LevelsLens(Lens):
    """The index keeps only rows, so the build is watched to learn which node each stands for."""

    def __init__(self, whole: Whole) -> None:
        nodes = [np.arange(whole.count, dtype=np.int32)]

        def next_level(dag: Adjacency) -> Level:
            level = run(build_level, dag, True, work=graph_size(whole.dag))
            nodes.append(nodes[-1][level.kept])
            return level

        super().__init__(whole, decompose(whole.dag, next_level, None))
        self.node_at, self.sizes = np.concatenate(nodes), [len(level) for level in nodes]

    def interest(self, query: Query) -> tuple[int, ...]:
        rows = {row for move in query.trace.of("descend") for row in (move.x, move.y)} - {NONE}
        others = {int(self.node_at[row]) for row in rows} - {*query.pair}
        return min(len(others), 3), -abs(len(query.trace.of("test")) - 3)

    def uses(self, query: Query) -> list[int]:
        return [move.y for move in query.trace.of("descend")[:1]]

    def overview(self, whole: Whole) -> Overview:
        rows, (*levels, residue) = self.labels.rows[: whole.count], self.sizes
        node_at = inverse(rows[:, NUMBER])
        sizes = {str(depth): float(size) for depth, size in enumerate(levels)}
        ending = "nothing is left, so the intervals and anchors answer everything"
        if residue:
            store = "a bit matrix" if residue <= MATRIX_NODES else "BFL, which may have to search"
            ending = f"{share(residue, whole.count)} still remain, and are left to {store}"
        dropped = share(whole.count - self.sizes[1], whole.count)
        return Overview(
            f"The first forest explains enough to drop {dropped} "
            f"of the nodes. After {counted(len(levels), 'level')}, {ending}. The more like a "
            "forest a graph is, the faster its levels shrink.",
            [
                icicle("The forest of level 0", rows[node_at, END], node_at),
                Columns("The levels", "level", "nodes", sizes | {"rest": residue}),
            ],
            "The in-anchors that most nodes share",
            self._anchors(whole),
        )

    def _anchors(self, whole: Whole) -> list[Thing]:
        rows, things = self.labels.rows[: whole.count], []
        counts = np.bincount(rows[:, IN_ANCHOR] + 1)[1:]
        for row in largest(counts):
            anchor, sharing = int(self.node_at[row]), np.flatnonzero(rows[:, IN_ANCHOR] == row)
            tails = np.searchsorted(
                whole.dag.start, np.flatnonzero(whole.dag.head == anchor), "right"
            )
            pairs = ((tail - 1, int(sharing[-1])) for tail in tails.tolist())
            if pair := self.first_using(pairs, [row]):
                about = f"the way in to {counted(len(sharing), 'node')}"
                things.append(Thing(whole.labels[anchor], about, pair))
        return things

    def tell(self, script: Script, excerpt: Excerpt, query: Query) -> Cost:
        script.chapter("Query", CODE)
        walk, test = Walk(StoredIndex(self, excerpt, query), script, "query"), query.trace.events[0]
        walk.place(0, query.pair)
        u, v = map(excerpt.name, query.pair)
        if test.rises:
            walk.pictures[0].node(query.target, "no")
        script.step(
            f"Does {u} reach {v}? A depth-first search finishes a node after all that it reaches. "
            "In two searches u finished at {} and {}, and v at {} and {}. ".format(
                *test.source, *test.target
            )
            + ("So no: v is too late." if test.rises else "That allows a path."),
            test,
        )
        if test.rises:
            return Cost(1, "just the filter")
        walk.tell(query.pair, query.answer, query.trace)
        tests, edges = len(query.trace.of("test")), len(query.trace.of("follow"))
        last = len(query.trace.of("look_up")) or len(query.trace.of("yes", "no", "undecided")[:1])
        words = f"the filter and {counted(tests, 'interval test')}"
        if edges:
            words += f", then a search of {counted(edges, 'edge')} in the summary"
        elif last:
            words += ", then one look-up for the summary"
        return Cost(1 + tests + last + edges, words)


class StoredLevel(TracedLevel):
    """The two nodes that a query has on one level, and the anchors that it goes on to."""

    def __init__(self, lens: LevelsLens, excerpt: Excerpt, x: int, y: int, goes_on: bool) -> None:
        rows, node_at = lens.labels.rows, lens.node_at
        self.subject, self.cross, self.kept, self.summary_edges = excerpt, [], [], []
        drawn = {int(node_at[row]): row for row in (x, y)}
        out, into = int(rows[x, OUT_ANCHOR]), int(rows[y, IN_ANCHOR])
        self.out_anchor = {int(node_at[x]): NONE if out == NONE else int(node_at[out])}
        if goes_on:
            bounds = np.cumsum([0, *lens.sizes])
            depth = np.searchsorted(bounds, x, "right") - 1
            first, nodes = int(bounds[depth]), node_at[bounds[depth] : bounds[depth + 1]]
            drawn |= {int(node_at[r]): first + place_of(node_at[r], nodes) for r in (out, into)}
        self.span = {v: (int(rows[row, NUMBER]), int(rows[row, END])) for v, row in drawn.items()}
        self.nodes = self.preorder = sorted(drawn, key=self.span.__getitem__)
        self.parent = {}
        for place, node in enumerate(self.nodes):
            above = [top for top in self.nodes[:place] if self.span[node][0] < self.span[top][1]]
            self.parent[node] = above[-1] if above else NONE
        excerpt.add(*self.nodes)

    def picture(self, title: str, key: str | None = None) -> Picture:
        layout: Layout = self.layout()
        legend = LEGEND | {"edge:implied": "a path down this level's forest"}
        picture = Sketch(title, self.subject.labels, layout, legend=legend, key=key)
        for node, top in self.parent.items():
            picture.edge(top, node, "implied")
        return picture


class StoredIndex(TracedIndex):
    """The levels that one query visits."""

    def __init__(self, lens: LevelsLens, excerpt: Excerpt, query: Query) -> None:
        self.subject, self.oracle, self.labels = excerpt, lens.oracle, lens.labels
        onward = [(e.x, e.y) for e in query.trace.of("descend") if NONE not in (e.x, e.y)]
        visits = [query.pair, *onward]
        self.node_at = {row: int(lens.node_at[row]) for pair in visits for row in pair}
        self.node_at |= {
            row: int(lens.node_at[row]) for e in query.trace.of("descend") for row in (e.x, e.y)
        }
        self.levels = [
            StoredLevel(lens, excerpt, x, y, goes_on=depth < len(onward))
            for depth, (x, y) in enumerate(visits)
            if x < len(self.labels.rows)
        ]
        if len(self.levels) < len(visits):
            self.levels[-1].kept = list(dict.fromkeys(self.node_at[row] for row in visits[-1]))
