"""What the two kinds of label share: the kernel's sequences, read back as nodes."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import permutations

from reachlib.algorithms.chains.index import intervals_of, label
from reachlib.algorithms.chains.levels import ChainLevels
from reachlib.algorithms.chains.sequences import reaches
from reachlib.core.forest import Forest
from reachlib.core.oracle import new_scratch
from reachlib.core.trace import Event, Trace
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.panels import Tally
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Pair, Script
from reachlib.lessons.kit.words import counted


@dataclass(frozen=True)
class Merge:
    """One node's label. An entry is the node at the top of a subtree, or of a chain's rest."""

    event: Event
    node: int
    children: list[int]
    kept: list[int]
    dropped: list[int]  # entries of the children that a kept one holds


class Sequences:
    def __init__(self, subject: Subject, levels: ChainLevels, forest: Forest) -> None:
        self.subject = subject
        intervals, trace = intervals_of(forest), Trace()
        self.labels = label(subject.dag, levels, intervals, trace=trace)
        self.number, self.end, self.preorder = (array.tolist() for array in intervals)
        self.of: dict[int, list[int]] = {}
        self.merges = []
        for event in trace.of("sequence"):
            kept = self.of[event.node] = [self.preorder[start] for start in event.starts]
            children = subject.successors(event.node)
            offered = {entry for child in children for entry in self.of[child]}
            dropped = sorted(offered - set(kept), key=self.number.__getitem__)
            self.merges.append(Merge(event, event.node, children, kept, dropped))

    def holds(self, entry: int, node: int) -> bool:
        return self.number[entry] <= self.number[node] < self.end[entry]

    def query(self, source: int, target: int) -> tuple[list[Event], Event]:
        """The probes of the binary search, and its answer."""
        trace = Trace()
        reaches(self.labels, new_scratch(0), source, target, trace)
        return trace.of("probe"), trace.last("answer")

    def shade(self, picture: Picture, entries: list[int]) -> None:
        """All that these entries stand for."""
        picture.regions.clear()
        for entry in entries:
            picture.region(str(entry), (v for v in self.subject.nodes if self.holds(entry, v)))

    def worth_telling(self, script: Script) -> Iterator[Merge]:
        """The labels of all but the sinks, with repeats folded."""

        def sum_up(merges: list[Merge]) -> None:
            nodes = [merge.node for merge in merges]
            text = f"{self.subject.names(nodes)} get their labels in the same way."
            script.step(text, merges[-1].event, focus=nodes)

        def case(merge: Merge) -> tuple[bool, bool]:
            beaten = any(not self.holds(merge.node, entry) for entry in merge.dropped)
            return len(merge.kept) > 1, beaten

        return script.folding([merge for merge in self.merges if merge.children], sum_up, case)

    def sizes(self, unit: str) -> tuple[Tally, int, int]:
        """The entries of all labels, beside the pairs of a list of everything reached."""
        entries = sum(map(len, self.of.values()))
        pairs = sum(len(self.subject.reached(node)) for node in self.subject.nodes)
        tally = Tally("Stored for all nodes")
        tally.amount("labels", entries, counted(entries, unit))
        tally.amount("lists of all reached", pairs, counted(pairs, "node"), "loose")
        return tally, entries, pairs

    def suggestions(self) -> list[Pair]:
        """A yes that neither an edge nor the node's own entry explains, if there is one; a no."""
        edges = set(self.subject.edges)

        def interest(pair: Pair) -> tuple[bool, bool, int]:
            return not self.holds(*pair), pair not in edges, len(self.of[pair[0]])

        pairs: dict[bool, list[Pair]] = {True: [], False: []}
        for source, target in permutations(self.subject.nodes, 2):
            is_held = any(self.holds(entry, target) for entry in self.of[source])
            pairs[is_held].append((source, target))
        return [max(each, key=interest) for each in pairs.values() if each] or [(0, 0)]
