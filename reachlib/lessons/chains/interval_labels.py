"""The chapters Labels and Query of the 2009 method: a few intervals for each node."""

from bisect import bisect_left
from functools import partial

from reachlib.core.forest import Forest
from reachlib.lessons.chains.hanging import LEGEND, tree_picture
from reachlib.lessons.chains.runs import ChainRun
from reachlib.lessons.chains.sequences import Merge, Sequences
from reachlib.lessons.kit.edge_classes import ANSWER_LEGEND
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.panels import Bars, Panel, Table, Tone
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.questions import Question, yes_or_no
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import agree, counted, listed

CODE = {
    "number": "number the tree, and give each node its interval",
    "own": "for each node, from level 0 up: take its own interval",
    "gather": "  add the labels of its successors in the graph",
    "sequence": "  drop each interval that lies inside another",
}
QUERY_CODE = {
    "number": "look up v's number",
    "probe": "halve u's label until one interval is left",
    "answer": "yes if that interval holds the number",
}
LANES = 3  # an interval lies under those that hold it; deeper ones share the last lane


class Strip(Panel):
    """A label's entries in their order, on which a binary search is shown."""

    def paint(self, places: range, tone: Tone) -> None:
        raise NotImplementedError

    def point_at(self, number: int) -> None:
        raise NotImplementedError


class LabelBars(Bars, Strip):
    def __init__(self, labels: "IntervalLabels", node: int) -> None:
        title = f"The label of {labels.name(node)}: {labels.label(node)}"
        super().__init__(title, len(labels.subject.nodes), 1, key="label")
        self.labels, self.entries = labels, labels.sequences.of[node]
        self.paint(range(len(self.entries)), "chosen")

    def paint(self, places: range, tone: Tone) -> None:
        for place in places:
            self.labels.bar(self, self.entries[place], tone=tone)

    def point_at(self, number: int) -> None:
        self.mark("target", number)


class IntervalLabels:
    def __init__(self, subject: Subject, done: ChainRun, tree: Forest) -> None:
        self.subject, self.name, self.tree = subject, subject.name, tree
        self.sequences = Sequences(subject, done.levels, tree)

    def text(self, *nodes: int) -> str:
        return " ".join(f"[{self.sequences.number[v]},{self.sequences.end[v]})" for v in nodes)

    def label(self, node: int) -> str:
        return self.text(*self.sequences.of[node])

    def picture(self, title: str = "General spanning tree") -> Picture:
        picture = tree_picture(title, self.subject, self.tree)
        picture.legend = LEGEND | ANSWER_LEGEND | {"region:active": "what the label stands for"}
        for tail, head in self.subject.edges:
            if self.tree.parent[head] != tail:
                picture.edge(tail, head, "faded")
        for node in self.subject.nodes:
            picture.node(node, note=self.text(node))
        return picture

    def bar(self, bars: Bars, entry: int, lane: int = 0, tone: Tone = "chosen") -> None:
        span = self.sequences.number[entry], self.sequences.end[entry]
        bars.bar(entry, *span, lane, self.name(entry), tone)

    def strip(self, node: int) -> Strip:
        return LabelBars(self, node)

    def write(self, script: Script) -> None:
        script.chapter("Labels", CODE)
        picture, merges = self.picture(), self.sequences.merges
        table = Table("Labels", ["node", "interval", "label"])
        for merge in merges:
            label = "" if merge.children else self.label(merge.node)
            table.row(merge.node, self.name(merge.node), self.text(merge.node), label)
        script.show(picture, side=[table])
        script.step(
            "Number the tree as in the first lesson, so that each subtree is one interval. Then "
            "work out the labels from the bottom up. A sink's label is just its own interval.",
            merges[0].event,
            line="own",
        )
        for merge in self.sequences.worth_telling(script):
            self._merge(script, picture, table, merge)
        picture.regions.clear()
        tally, entries, pairs = self.sequences.sizes("interval")
        script.show(picture, side=[tally, table])
        longest = max(len(merge.kept) for merge in merges)
        script.step(
            f"The labels hold {counted(entries, 'interval')}, where lists of all that each node "
            f"reaches would hold {pairs} nodes. The longest has {longest}, and none could have "
            "more than the tree has leaves. (Intervals that touch are kept apart.)"
        )
        script.offer_queries(self.ask, self.sequences.suggestions())

    def _merge(self, script: Script, picture: Picture, table: Table, merge: Merge) -> None:
        node, name, sequences = merge.node, self.name(merge.node), self.sequences
        offered = sorted([*merge.kept, *merge.dropped], key=sequences.number.__getitem__)
        picture.regions.clear()
        script.show(picture, side=[table])
        self._ask_how_many(script, merge, offered)
        bars = Bars(f"What {name} gathers", len(self.subject.nodes), LANES, key="gathered")
        for entry in offered:
            depth = sum(sequences.holds(outer, entry) for outer in offered) - 1
            self.bar(bars, entry, min(depth, LANES - 1), "faded" if depth else "chosen")
        sequences.shade(picture, merge.kept)
        table.set(node, "label", self.label(node))
        script.show(picture, below=[bars], side=[table])
        text = (
            f"{name} takes its own {self.text(node)} and the "
            f"{agree(merge.children, 'label', 'labels')} of {self.subject.names(merge.children)}."
        )
        if merge.dropped:
            verb = agree(merge.dropped, "lies inside another", "lie inside others")
            text += f" {listed(map(self.text, merge.dropped), most=4)} {verb}."
        text += f" It keeps {listed(map(self.text, merge.kept), most=4)}."
        edges = [(node, child) for child in merge.children]
        script.step(text, merge.event, focus=[node, *edges], only=())

    def _ask_how_many(self, script: Script, merge: Merge, offered: list[int]) -> None:
        def why_not(count: str) -> str:
            if int(count) < len(merge.kept):
                return f"None of {listed(map(self.text, merge.kept), most=4)} lies inside another."
            return (
                f"{listed(map(self.text, merge.dropped), most=4)} can go, being inside what stays."
            )

        if len(merge.kept) > 1 and merge.dropped:
            prompt = f"How many intervals does the label of {self.name(merge.node)} keep?"
            counts = [str(count) for count in range(1, len(offered) + 1)]
            script.ask(Question("label", prompt, counts, [str(len(merge.kept))], why_not))

    def ask(self, script: Script, source: int, target: int) -> None:
        (u, v), sequences = map(self.name, (source, target)), self.sequences
        number, entries = sequences.number[target], sequences.of[source]
        picture, bars = self.picture(), self.strip(source)
        picture.badges(u=source, v=target)
        script.chapter("Query", QUERY_CODE)
        script.show(picture, below=[bars])
        script.step(
            f"Does {u} reach {v}? We look for {v}'s number, {number}, in the label of {u}.",
            line="number",
            only=(),
        )
        probes, outcome = sequences.query(source, target)
        place_of = partial(bisect_left, entries, key=sequences.number.__getitem__)
        last = sequences.preorder[outcome.start]
        why = (
            f"{self.text(last)} holds {number}"
            if outcome.answer
            else f"no interval of the label holds {number}"
        )
        script.ask(
            yes_or_no("label", f"So does {u} reach {v}?", outcome.answer, f"Look: {why}."), only=()
        )
        bars.point_at(number)
        for probe in probes:
            middle, onward = sequences.preorder[probe.start], probe.start <= number
            place = place_of(probe.start)
            bars.paint(range(place) if onward else range(place, len(entries)), "faded")
            outcome_of_probe = (
                f"at or before {number}, so those before it end too early"
                if onward
                else f"after {number}, so it is out, with any after it"
            )
            text = (
                f"The intervals are in order, so halve them. {self.text(middle)} starts "
                f"{outcome_of_probe}."
            )
            script.step(text, probe, focus=[middle], only=[source, target])
        place = place_of(outcome.start)
        bars.paint(range(place, place + 1), "yes" if outcome.answer else "no")
        sequences.shade(picture, entries)
        picture.node(target, "yes" if outcome.answer else "no")
        text = f"Only {self.text(last)} is left, and it " + (
            f"holds {number}. Yes: {u} reaches {v}."
            if outcome.answer
            else f"does not hold {number}. No: {u} does not reach {v}."
        )
        script.step(text, outcome, only=())
