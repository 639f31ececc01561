"""Inside the labels over chains, and those over a general tree."""

from collections.abc import Callable, Iterable
from itertools import pairwise

import numpy as np

from reachlib.algorithms.chains.sequences import FIRST, LAST, NUMBER
from reachlib.core.adjacency import Adjacency, Ints
from reachlib.core.oracle import Oracle
from reachlib.core.trace import Event
from reachlib.lessons.chains import hanging, index_labels
from reachlib.lessons.chains.index_labels import IndexLabels
from reachlib.lessons.chains.interval_labels import IntervalLabels, Strip
from reachlib.lessons.chains.sequences import Sequences
from reachlib.lessons.inside.excerpt import Excerpt, Sketch
from reachlib.lessons.inside.halving import LabelChips, Probe, tell_halving
from reachlib.lessons.inside.lens import Cost, Lens, Query, cost_of, most_listed
from reachlib.lessons.inside.overview import Overview, Thing, depths, icicle, largest, spread
from reachlib.lessons.inside.whole import Whole, inverse
from reachlib.lessons.kit.edge_classes import ANSWER_LEGEND
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted

MOST_WRITTEN = 4  # entries of a label, in a sentence


class TreeLens(Lens):
    def __init__(self, whole: Whole, oracle: Oracle) -> None:
        super().__init__(whole, oracle)
        self.number = self.labels.nodes[:, NUMBER].copy()
        self.node_at, self.end = inverse(self.number), self.labels.end_at[self.number]

    def starts_of(self, node: int) -> Ints:
        return self.labels.starts[self.labels.nodes[node, FIRST] : self.labels.nodes[node, LAST]]

    def interest(self, query: Query) -> tuple[int, ...]:
        entry = self.node_at[query.trace.last("answer").start]
        return int(entry not in query.pair), -abs(len(query.trace.events) - 5)

    def overview(self, whole: Whole) -> Overview:
        end_at, lengths = self.labels.end_at, self._lengths()
        leaves = np.count_nonzero(end_at == np.arange(1, whole.count + 1))
        order, lists = self._lists()

        def subtree(start: int) -> tuple[int, int, int]:
            top, last = self.node_at[[start, end_at[start] - 1]].tolist()
            return top, last, int(end_at[start]) - start

        return Overview(
            f"The tree has {counted(int(leaves), 'leaf', 'leaves')}, and no label can have more "
            f"intervals than that. {self._about_lengths('interval')}",
            [icicle("The tree", end_at, self.node_at), spread("Labels", lengths, "intervals")],
            "The subtrees that most labels list",
            most_listed(whole, lists, subtree, order),
        )

    def tell(self, script: Script, excerpt: Excerpt, query: Query) -> Cost:
        StoredIntervals(StoredSequences(self, excerpt, query)).ask(script, *query.pair)
        return cost_of(len(query.trace.events), "look at a label", "looks at one label")

    def _lengths(self) -> Ints:
        return self.labels.nodes[:, LAST] - self.labels.nodes[:, FIRST]

    def _lists(self) -> tuple[Ints, Adjacency]:
        """The nodes in the order in which their labels are stored, and those labels."""
        order = np.argsort(self.labels.nodes[:, FIRST]).astype(np.int32)
        start = np.append(self.labels.nodes[order, FIRST], np.int32(len(self.labels.starts)))
        return order, Adjacency(start, self.labels.starts)

    def _about_lengths(self, unit: str) -> str:
        longest = int(self._lengths().max())
        return (
            f"The longest label has {counted(longest, unit)} and the mean is "
            f"{self._lengths().mean():,.1f}, so no query needs more than "
            f"{counted((longest - 1).bit_length() + 1, 'look')}."
        )


class ChainLens(TreeLens):
    def __init__(self, whole: Whole, oracle: Oracle) -> None:
        super().__init__(whole, oracle)
        depth = depths(self.labels.end_at)
        self.chain = (np.cumsum(depth == 0) - 1).astype(np.int32)[self.number]
        self.position = (depth + 1).astype(np.int32)[self.number]

    def overview(self, whole: Whole) -> Overview:
        sizes, (order, lists) = np.bincount(self.chain), self._lists()
        ends, things = np.cumsum(sizes), []
        for chain in largest(sizes - 1):
            first, last = int(ends[chain] - sizes[chain]), int(ends[chain] - 1)
            top, bottom = self.node_at[[first, last]].tolist()
            slots = np.flatnonzero((lists.head >= first) & (lists.head <= last))
            owners = order[np.searchsorted(lists.start, slots, "right") - 1]
            source = next(iter(owners[self.chain[owners] != chain][-1:].tolist()), top)
            about = f"{counted(int(sizes[chain]), 'node')}, down to {whole.labels[bottom]}"
            things.append(Thing(whole.labels[top], about, (source, bottom)))
        return Overview(
            f"{counted(len(sizes), 'chain')} cover {counted(whole.count, 'node')}. A label has at "
            "most one place on each, so few and long chains make a small index. "
            + self._about_lengths("place"),
            [
                spread("Chains", sizes, "nodes", "chains"),
                spread("Labels", self._lengths(), "places"),
            ],
            "The longest chains, by their first nodes",
            things,
        )

    def tell(self, script: Script, excerpt: Excerpt, query: Query) -> Cost:
        StoredPlaces(self, StoredSequences(self, excerpt, query)).ask(script, *query.pair)
        return cost_of(len(query.trace.events), "look at a label", "looks at one label")


class StoredSequences(Sequences):
    """The one label that a query reads, from the index of the whole graph."""

    def __init__(self, lens: TreeLens, excerpt: Excerpt, query: Query) -> None:
        self.subject = self.excerpt = excerpt
        self.labels, self.asked = lens.labels, query
        self.number, self.end, self.preorder = lens.number, lens.end, lens.node_at
        self.starts = lens.starts_of(query.source)
        self.of = {query.source: lens.node_at[self.starts].tolist()}
        self.last = int(lens.node_at[query.trace.last("answer").start])

    def place(self, event: Event) -> int:
        return int(np.searchsorted(self.starts, event.start))

    def chips(self, text: Callable[[int], str]) -> LabelChips:
        entries, read = self.of[self.asked.source], map(self.place, self.asked.trace)
        owner = self.subject.name(self.asked.source)
        return LabelChips(owner, len(entries), lambda place: text(entries[place]), read)

    def shade(self, picture: Picture, entries: list[int]) -> None:
        super().shade(picture, [node for node in self.subject.nodes if node in entries])


def _summed_up(texts: Iterable[str], count: int) -> str:
    return " ".join(texts) + f" … ({count:,} in all)" * (count > MOST_WRITTEN)


class StoredIntervals(IntervalLabels):
    def __init__(self, sequences: StoredSequences) -> None:
        self.sequences = self.stored = sequences
        self.subject, self.name = sequences.subject, sequences.subject.name

    def picture(self, title: str = "What the query touches") -> Picture:
        excerpt, query, entry = self.stored.excerpt, self.stored.asked, self.stored.last
        excerpt.add_path(excerpt.route(query.source, entry))
        is_link = query.answer and entry != query.target
        if is_link:
            excerpt.add_edge(entry, query.target)
        picture = excerpt.picture(title, legend=hanging.LEGEND | ANSWER_LEGEND)
        picture.legend |= {"region:active": "what the label stands for"}
        picture.legend |= {"edge:implied": "a path down the tree"}
        if is_link:
            picture.edge(entry, query.target, "implied")
        for node in excerpt.nodes:
            picture.node(node, note=self.text(node))
        return picture

    def strip(self, node: int) -> Strip:
        return self.stored.chips(self.text)


class StoredPlaces(IndexLabels):
    """Letters would run out, so chains have numbers: 17:4 is the fourth node of chain 17."""

    def __init__(self, lens: ChainLens, sequences: StoredSequences) -> None:
        self.sequences = self.stored = sequences
        self.subject, self.name = sequences.subject, sequences.subject.name
        self.chain, self.position = lens.chain, lens.position
        excerpt, (source, target), entry = sequences.excerpt, sequences.asked.pair, sequences.last
        if self.chain[entry] == self.chain[target]:
            excerpt.add_path(excerpt.route(source, entry))
        first = int(lens.number[target] - self.position[target]) + 1
        excerpt.add(*lens.node_at[[first, lens.end[target] - 1]])
        on_chain = [node for node in excerpt.nodes if self.chain[node] == self.chain[target]]
        self.column = sorted(on_chain, key=self.position.__getitem__)
        self.below = dict(pairwise(self.column))

    def letter(self, chain: int) -> str:
        return str(chain + 1)

    def text(self, *nodes: int) -> str:
        places = (f"{self.chain[v] + 1}:{self.position[v]}" for v in nodes[:MOST_WRITTEN])
        return _summed_up(places, len(nodes))

    def picture(self, key: str) -> Picture:
        excerpt, (source, target) = self.stored.excerpt, self.stored.asked.pair
        layout = {source: (-0.5, 0.0)} | {v: (at, 1.0) for at, v in enumerate(self.column)}
        legend = index_labels.LEGEND | {"edge:implied": "further down the chain"}
        picture = Sketch("What the query touches", excerpt.labels, {}, (), excerpt.leaps, key=key)
        picture.legend = legend
        picture.place(layout, {f"chain {self.letter(self.chain[target])}": (-0.8, 1)})
        return picture

    def narrow(self, script: Script, picture: Picture, probes: list[Event]) -> None:
        stored, target = self.stored, self.stored.asked.target
        chips, told = stored.chips(self.text), []
        script.show(picture, below=[chips])
        for probe in probes:
            place, entry = stored.place(probe), self.text(stored.preorder[probe.start])
            if probe.start <= stored.number[target]:
                out, why = range(place), "is not after {}, so those before it are out."
            else:
                out, why = range(place, chips.length), "is after {}, so it is out, with the rest."
            told.append(Probe(probe, out, place, f"{entry} {why.format(self.text(target))}"))
        tell_halving(script, chips, told, "find")
        last = stored.place(stored.asked.trace.last("answer"))
        chips.paint(range(last, last + 1), "yes" if stored.asked.answer else "no")
