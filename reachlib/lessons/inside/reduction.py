"""Inside a transitive reduction by TR-O+: the redundant edges, and the calls to its oracle."""

import numpy as np

from reachlib.algorithms.reduction import marking
from reachlib.algorithms.rivals import bfl
from reachlib.core.adjacency import Adjacency
from reachlib.lessons.inside.excerpt import Excerpt
from reachlib.lessons.inside.lens import Cost, Query
from reachlib.lessons.inside.overview import Columns, Overview, Thing, largest, share, spread
from reachlib.lessons.inside.searches import BloomLens
from reachlib.lessons.inside.whole import Whole, place_of, plain_search
from reachlib.lessons.kit.script import Pair, Script
from reachlib.lessons.kit.words import counted

MOST_LISTED = 40
LEGEND = {"edge:no": "redundant", "edge:yes": "its detour"}


class ReductionLens(BloomLens):
    def __init__(self, whole: Whole) -> None:
        super().__init__(whole, bfl.build(whole.dag))
        self.is_redundant, self.calls = marking.tr_o_plus(whole.dag, lambda _: self.oracle)
        start, head = whole.dag
        staying_before = np.append(0, np.cumsum(~self.is_redundant)).astype(np.int32)
        self.reduced = Adjacency(staying_before[start], head[~self.is_redundant])

    def overview(self, whole: Whole) -> Overview:
        lost = np.diff(whole.dag.start) - np.diff(self.reduced.start)
        edges, redundant = len(self.is_redundant), int(lost.sum())
        things = []
        for tail, head in self._some_redundant(whole, largest(lost, MOST_LISTED)):
            between = plain_search(self.reduced, tail, head).path[1:-1]
            names = [whole.labels[node] for node in between[:2]]
            names += [f"{len(between) - 2:,} more"] * (len(between) > 2)
            name = f"{whole.labels[tail]} → {whole.labels[head]}"
            things.append(Thing(name, f"by way of {', '.join(names)}", (tail, head)))
        return Overview(
            f"Of {counted(edges, 'edge')}, {redundant:,} ({share(redundant, edges)}) can go, "
            "because a longer path joins the same ends. TR-O+ found that with "
            f"{counted(self.calls or 0, 'call')} to its oracle, BFL. Ask about any edge to see "
            "whether it has a detour.",
            [
                Columns("Edges", "", "edges", {"kept": edges - redundant, "redundant": redundant}),
                spread("Redundant edges out of a node", lost, "edges"),
            ],
            "Redundant edges, from the nodes that have most",
            things,
        )

    def _some_redundant(self, whole: Whole, tails: list[int]) -> list[Pair]:
        """One edge of each tail, then a second of each, and so on."""
        found = []
        for tail in tails:
            marks = self.is_redundant[whole.dag.start[tail] : whole.dag.start[tail + 1]]
            heads = whole.successors(tail)[marks][:MOST_LISTED].tolist()
            found += [(turn, (tail, head)) for turn, head in enumerate(heads)]
        return [edge for _, edge in sorted(found, key=lambda each: each[0])[:MOST_LISTED]]

    def tell(self, script: Script, excerpt: Excerpt, query: Query) -> Cost:
        """For a redundant edge: its detour, and the call that proves the rest of that."""
        whole, (u, v) = excerpt.whole, map(excerpt.name, query.pair)
        heads = whole.successors(query.source)
        if query.target not in heads:
            return super().tell(script, excerpt, query)
        script.chapter("The edge")
        edge = Excerpt(whole, excerpt.labels)
        edge.add_edge(*query.pair)
        if not self.is_redundant[whole.dag.start[query.source] + place_of(query.target, heads)]:
            script.show(edge.picture(key="edge"))
            script.step(f"The edge {u}→{v} stays: no other path joins its ends.")
            return super().tell(script, excerpt, query)
        detour = plain_search(self.reduced, *query.pair).path
        edge.add(detour[1], detour[-2])
        edge.add_path(detour)
        picture = edge.picture("The edge and its detour", legend=LEGEND, key="edge")
        picture.path(detour, "yes")
        picture.edge(*query.pair, "no")
        script.show(picture)
        script.step(
            f"The edge {u}→{v} is redundant: it has a detour of {len(detour) - 1:,} edges. To "
            f"prove that, one call to the oracle will do: does {edge.name(detour[1])} reach {v}?"
        )
        call = Excerpt(whole, excerpt.labels)
        call.add(detour[1], query.target)
        return super().tell(
            script, call, self.traced(detour[1], query.target)._replace(answer=True)
        )
