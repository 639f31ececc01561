"""Inside Path-Hop, and the tree cover that it starts from."""

from collections.abc import Iterable
from itertools import product

import numpy as np

from reachlib.algorithms.rivals.tree_cover.index import SubtreeLists
from reachlib.algorithms.rivals.tree_cover.tree import PostOrderTree
from reachlib.core.adjacency import NONE, Adjacency, Ints
from reachlib.core.oracle import Oracle
from reachlib.lessons.inside.excerpt import Excerpt
from reachlib.lessons.inside.halving import LabelChips, Probe, tell_halving
from reachlib.lessons.inside.lens import Cost, Lens, Query, cost_of, most_listed
from reachlib.lessons.inside.overview import (
    MOST_NAMED,
    Icicle,
    Overview,
    Thing,
    icicle,
    largest,
    spread,
)
from reachlib.lessons.inside.whole import Whole, holders, inverse
from reachlib.lessons.kit.edge_classes import ANSWER_LEGEND
from reachlib.lessons.kit.layout import Layout
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.path_hop.query import write_query
from reachlib.lessons.path_hop.recording import LEGEND, Recording

COVER_CODE = {
    "own": "if v's number is in u's own interval: yes",
    "probe": "halve u's label, for the first interval to end at or after it",
    "subtree_test": "yes if that interval holds the number",
}
COVER_LEGEND = ANSWER_LEGEND | {"edge:implied": "a path down the tree", "node:key": "in u's label"}
BOTTOMS_TRIED = 30


class CoverLens(Lens):
    def __init__(self, whole: Whole, oracle: Oracle) -> None:
        super().__init__(whole, oracle)
        self.lists: SubtreeLists = getattr(self.labels, "lout", self.labels)
        self.node_at = inverse(self.lists.post)

    def interval(self, number: int) -> str:
        return f"[{self.lists.low_at[number]},{number}]"

    def above(self, number: int) -> Ints:
        """The numbers on the tree path from a node up to its root."""
        return (number + np.flatnonzero(self.lists.low_at[number:] <= number)).astype(np.int32)

    def tree_plot(self) -> Icicle:
        """Postorder, read backwards, is a preorder."""
        return icicle("The tree", len(self.node_at) - self.lists.low_at[:0:-1], self.node_at[:0:-1])

    def interest(self, query: Query) -> tuple[int, ...]:
        top = query.trace.last("subtree_test").top
        return int(top == NONE or self.node_at[top] not in query.pair), *super().interest(query)

    def overview(self, whole: Whole) -> Overview:
        lengths = np.diff(self.lists.tops.start)

        def subtree(number: int) -> tuple[int, int, int]:
            low = int(self.lists.low_at[number])
            return int(self.node_at[number]), int(self.node_at[low]), number - low + 1

        return Overview(
            f"The tree alone answers for {counted(int((lengths == 0).sum()), 'node')} of "
            f"{whole.count:,}. The others list {counted(int(lengths.sum()), 'more subtree')} in "
            f"all, and at most {lengths.max():,} each. No other spanning tree would need fewer.",
            [self.tree_plot(), spread("Labels", lengths, "subtrees listed")],
            "The subtrees that most labels list",
            most_listed(whole, self.lists.tops, subtree),
        )

    def tell(self, script: Script, excerpt: Excerpt, query: Query) -> Cost:
        (u, v), test = map(excerpt.name, query.pair), query.trace.last("subtree_test")
        own, number = int(self.lists.post[query.source]), test.number
        top = NONE if test.top == NONE else int(self.node_at[test.top])
        picture = subtree_picture(excerpt, query, top)
        for node in excerpt.nodes:
            picture.node(node, note=self.interval(self.lists.post[node]))
        first, end = self.lists.tops.start[query.source : query.source + 2].tolist()
        tops, probes = self.lists.tops.head[first:end], query.trace.of("probe")
        read = [probe.slot - first for probe in probes]
        chips = LabelChips(u, len(tops), lambda place: self.interval(tops[place]), read)
        script.chapter("Query", COVER_CODE)
        script.show(picture, below=[chips])
        script.step(
            f"Does {u} reach {v}? Each subtree is an interval of numbers. v has the number "
            f"{number}, which is {'in' if test.top == own else 'outside'} u's own interval, "
            f"{self.interval(own)}.",
            line="own",
        )
        told = []
        for probe, place in zip(probes, read, strict=True):
            out, why = range(place + 1, len(tops)), "or later, so those after it start too late"
            if tops[place] < number:
                out, why = range(place + 1), "too early, as do those before it"
            ends = "ends" if tops[place] < number else f"ends at {number}"
            told.append(Probe(probe, out, place, f"{self.interval(tops[place])} {ends} {why}."))
        tell_halving(script, chips, told, "probe")
        text = f"No: none of the intervals of {u} holds {number}."
        if query.answer:
            place = int(np.searchsorted(tops, test.top))
            chips.paint(range(place, place + (test.top != own)), "yes")
            text = f"Yes: {self.interval(test.top)} holds {number}. " + by_way_of(
                excerpt, query, top
            )
        picture.node(query.target, "yes" if query.answer else "no")
        script.step(text, test)
        return cost_of(1 + len(probes) + (test.top != own and len(tops) > 0), "look")


def subtree_picture(excerpt: Excerpt, query: Query, top: int) -> Picture:
    """The way from u to the top of a subtree that holds v, if there is one."""
    if top != NONE:
        excerpt.add_path(excerpt.route(query.source, top))
        excerpt.add_edge(top, query.target)
    picture = excerpt.picture(legend=COVER_LEGEND)
    if top not in (NONE, query.target):
        picture.edge(top, query.target, "implied")
    if top != query.source:
        picture.node(top, "key")
    picture.badges(u=query.source, v=query.target)
    return picture


def by_way_of(excerpt: Excerpt, query: Query, top: int) -> str:
    if top == query.source:
        return "So v is in u's own subtree."
    return f"That is the subtree of {excerpt.name(top)}, all of which u reaches."


class HopLens(CoverLens):
    def __init__(self, whole: Whole, oracle: Oracle) -> None:
        super().__init__(whole, oracle)
        post, low = self.lists.post, self.lists.low_at[self.lists.post]
        # A node's parent is the lowest of its predecessors that lies above it.
        tails, heads = np.repeat(np.arange(whole.count), np.diff(whole.dag.start)), whole.dag.head
        is_down = (low[tails] <= post[heads]) & (post[heads] < post[tails])
        lowest = np.full(whole.count, whole.count + 1, np.int32)
        np.minimum.at(lowest, heads[is_down], post[tails[is_down]])
        parent = np.append(self.node_at, np.int32(NONE))[lowest]
        self.tree = PostOrderTree(parent, low, post, self.node_at)

    def hop_of(self, query: Query) -> tuple[int, int, int]:
        """For a yes: where the journey gets on, where it gets off, and for which node."""
        test = query.trace.of("target_test", "entry_test")[-1]
        top = int(self.node_at[test.top])
        if test.kind == "target_test":
            return top, query.target, query.target
        return top, int(self.node_at[test.bottom]), test.node

    def interest(self, query: Query) -> tuple[int, ...]:
        stops = {*query.pair, *(self.hop_of(query) if query.answer else ())}
        tests = len(query.trace.of("entry_test"))
        return len(stops), tests > 0, -abs(tests - 2)

    def overview(self, whole: Whole) -> Overview:
        pairs, entries = (self.oracle.details[key] for key in ("residual pairs", "label entries"))
        lengths = np.diff(self.lists.tops.start) + np.diff(self.labels.lin.start)
        return Overview(
            f"The tree leaves {counted(pairs, 'pair')} unexplained, and a tree cover would store "
            f"each. With {counted(self.oracle.details['hops'], 'hop')}, the labels need "
            f"{counted(entries, 'entry', 'entries')}. Hops save most where many paths share one "
            "stretch of the tree.",
            [self.tree_plot(), spread("Labels, in and out together", lengths, "entries")],
            "The hops and single stops that most labels name",
            self._busiest(whole),
        )

    def uses(self, query: Query) -> list[int]:
        return [*self.hop_of(query)[:2]]

    def _busiest(self, whole: Whole) -> list[Thing]:
        """The labels keep only the ends of hops, so pair each bottom with the busiest top above."""
        lout, lin = self.lists.tops, self.labels.lin
        ons, offs = (np.bincount(side.head, minlength=whole.count + 1) for side in (lout, lin))
        hops = []
        for bottom in largest(offs, BOTTOMS_TRIED):
            above = self.above(bottom)
            hops.append((int(above[ons[above].argmax()]), bottom))
        things: list[Thing] = []
        for top, bottom in sorted(hops, key=lambda hop: -(ons[hop[0]] + 1) * offs[hop[1]]):
            ends = self.node_at[[top, bottom]].tolist()
            pairs = product([*holders(lout, top), ends[0]], holders(lin, bottom))
            pair = self.first_using(pairs, ends)
            if pair is not None and len(things) < MOST_NAMED:
                name = " → ".join(whole.labels[node] for node in dict.fromkeys(ends))
                about = f"a way on for {ons[top] + 1:,}, and off for {offs[bottom]:,}"
                things.append(Thing(name, about, pair))
        return things

    def tell(self, script: Script, excerpt: Excerpt, query: Query) -> Cost:
        write_query(StoredHops(self, excerpt, query), script, *query.pair)
        tests = len(query.trace.of("target_test", "entry_test"))
        return cost_of(tests, "search of u's out-label", "searches of u's out-label")


class StoredHops(Recording):
    """The journey of a yes; for a no, the first few places to get on and off."""

    def __init__(self, lens: HopLens, excerpt: Excerpt, query: Query) -> None:
        self.subject = self.excerpt = excerpt
        self.oracle, self.tree = lens.oracle, lens.tree
        if query.answer:
            top, bottom, holder = lens.hop_of(query)
            excerpt.add(top, bottom, holder)
            legs = [(query.source, top), (bottom, holder)]
        else:
            tests = query.trace.of("entry_test")[:2]
            legs = [(query.source, node) for node in self.lout(query.source)[:2]]
            legs += [(int(lens.node_at[test.bottom]), test.node) for test in tests]
        for leg in legs:
            excerpt.add_path(excerpt.route(*leg))
        self.links = [(path[-2], v) for v in excerpt.nodes if len(path := self.path_down(v)) > 1]
        for top, node in self.links:
            post = self.tree.post
            excerpt.add_edge(top, node, int((lens.above(post[node]) < post[top]).sum()))

    def path_down(self, node: int) -> list[int]:
        above = [top for top in self.subject.nodes if self.is_above(top, node)]
        return sorted(above, key=lambda top: -self.tree.post[top])

    def _stored(self, lists: Adjacency, node: int) -> list[int]:
        return self.tree.node_at[lists.head[lists.start[node] : lists.start[node + 1]]].tolist()

    def cell(self, nodes: Iterable[int]) -> str:
        return self.subject.names(sorted(nodes, key=lambda v: v not in self.subject.nodes)) or "–"

    def note(self, outs: Iterable[int], ins: Iterable[int]) -> str:
        """The visitor's names are too long for that; the table has the labels."""
        return ""

    def picture(self, key: str, layout: Layout | None = None) -> Picture:
        picture = self.excerpt.picture(legend=LEGEND | {"edge:chosen": "down the tree"}, key=key)
        for link in self.links:
            picture.edge(*link, "chosen")
        return picture
