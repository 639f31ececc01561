"""The chapters Labels and Query of the 2009 method: sequences of intervals."""

from reachlib.algorithms.chains.tree import leaves_of
from reachlib.core.forest import Forest
from reachlib.lessons.chains.hanging import LEGEND, tree_picture
from reachlib.lessons.chains.runs import ChainRun
from reachlib.lessons.chains.sequences import Merge, Sequences
from reachlib.lessons.chains.view import agree
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.panels import Bars, Table, Tone
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Question, Script
from reachlib.lessons.kit.words import counted, listed

CODE = {
    "number": "number the tree in preorder",
    "own": "from the sinks up, start with its own interval",
    "gather": "  add the sequences of its children in the graph",
    "sequence": "  drop each interval that lies inside another",
}
QUERY_CODE = {
    "number": "let p be v's number",
    "probe": "halve u's sequence to the last start ≤ p",
    "answer": "yes if that interval holds p",
}
LANES = 3  # the node's own interval, then its children's; further children share the last lane


class IntervalLabels:
    def __init__(self, subject: Subject, done: ChainRun, tree: Forest) -> None:
        self.subject, self.tree = subject, tree
        self.sequences = Sequences(subject, done.levels, tree)

    def text(self, *nodes: int) -> str:
        return " ".join(f"[{self.sequences.number[v]},{self.sequences.end[v]})" for v in nodes)

    def _picture(self) -> Picture:
        picture = tree_picture("General spanning tree", self.subject, self.tree)
        picture.legend = LEGEND | {
            "edge:active": "to a child",
            "region:active": "all that it reaches",
            "node:yes": "reached",
            "node:no": "not reached",
        }
        for tail, head in self.subject.edges:
            if self.tree.parent[head] != tail:
                picture.edge(tail, head, "faded")
        for node in self.subject.nodes:
            picture.node(node, note=self.text(node))
        return picture

    def _shade(self, picture: Picture, entries: list[int]) -> None:
        picture.regions.clear()
        for entry in entries:
            inside = [node for node in self.subject.nodes if self.sequences.holds(entry, node)]
            picture.region(str(entry), inside)

    def _bar(self, bars: Bars, entry: int, lane: int, tone: Tone) -> None:
        span = self.sequences.number[entry], self.sequences.end[entry]
        bars.bar(entry, *span, lane, self.subject.labels[entry], tone)

    def write(self, script: Script) -> None:
        script.chapter("Labels", CODE)
        picture, merges = self._picture(), self.sequences.merges
        task = "Give each node's sequence: the outermost intervals of all that it reaches."
        table = Table("Interval sequences", ["node", "interval", "sequence"], task=task, given=2)
        bars = Bars("Preorder numbers", len(self.subject.nodes), LANES)
        for merge in merges:
            table.row(merge.node, self.subject.name(merge.node), self.text(merge.node))
        script.show(picture, below=[bars], side=[table])
        script.step(
            "Number the tree in preorder. A subtree is then one interval: [2,5) holds the nodes "
            "numbered 2, 3 and 4. A node reaches its own subtree, and perhaps others.",
            line="number",
        )
        sinks = [merge for merge in merges if not merge.children]
        for merge in sinks:
            table.set(merge.node, "sequence", self.text(merge.node))
            self._bar(bars, merge.node, 0, "chosen")
        text = "A sink reaches only itself, so its sequence is just its own interval."
        script.step(text, sinks[0].event, line="own", focus=[merge.node for merge in sinks])
        for merge in merges[len(sinks) :]:
            self._merge(script, picture, bars, table, merge)
        picture.regions.clear()
        bars.clear()
        for leaf in leaves_of(self.tree):
            self._bar(bars, leaf, 0, "chosen")
        script.step(
            f"{counted(sum(len(merge.kept) for merge in merges), 'interval')} in all. Those of one "
            "sequence are separate subtrees, each with a leaf of its own, so few leaves keep every "
            "sequence short."
        )
        script.offer_queries(self.ask, self.sequences.suggestions())

    def _merge(
        self, script: Script, picture: Picture, bars: Bars, table: Table, merge: Merge
    ) -> None:
        subject, name = self.subject, self.subject.name(merge.node)
        others = [entry for entry in merge.kept if entry != merge.node]
        bars.clear()
        picture.regions.clear()
        self._bar(bars, merge.node, 0, "chosen")
        offered = sorted([*others, *merge.dropped], key=self.sequences.number.__getitem__)
        lane = {}
        for entry in offered:
            depth = sum(self.sequences.holds(outer, entry) for outer in offered)
            lane[entry] = min(depth, LANES - 1)
            self._bar(bars, entry, lane[entry], "active")
        off_tree = [child for child in merge.children if self.tree.parent[child] != merge.node]
        for child in off_tree:
            picture.edge(merge.node, child, "active")
        script.step(
            f"{name} reaches its own subtree {self.text(merge.node)}, and all that its "
            f"{agree(merge.children, 'child', 'children')} in the graph, "
            f"{subject.names(merge.children)}, can reach: {listed(map(self.text, offered))}.",
            merge.event,
            line="gather",
            focus=[merge.node],
        )
        for child in off_tree:
            picture.edge(merge.node, child, "faded")
        for entry in merge.dropped:
            self._bar(bars, entry, lane[entry], "faded")
        for entry in merge.kept:
            self._bar(bars, entry, 0, "chosen")
        self._shade(picture, merge.kept)
        table.set(merge.node, "sequence", self.text(*merge.kept))
        text, question = "No interval lies inside another", None
        if merge.dropped:
            verb = agree(merge.dropped, "lies inside another and is", "lie inside others and are")
            text = f"{listed(map(self.text, merge.dropped))} {verb} absorbed"
        if others and merge.dropped and len(merge.children) > 1:
            prompt = f"How many intervals does {name} keep?"
            choices = [str(count) for count in range(1, len(offered) + 2)]
            question = Question("merge", prompt, [str(len(merge.kept))], choices)
        text += f", so {name} keeps {listed(map(self.text, merge.kept))}."
        script.step(text, merge.event, focus=[merge.node], question=question)

    def ask(self, script: Script, source: int, target: int) -> None:
        u, v = self.subject.name(source), self.subject.name(target)
        number, entries = self.sequences.number[target], self.sequences.of[source]
        picture = self._picture()
        picture.node(source, badge="u")
        picture.node(target, badge="u = v" if source == target else "v")
        bars = Bars(f"The sequence of {u}", len(self.subject.nodes), 1, key="query")
        for entry in entries:
            self._bar(bars, entry, 0, "chosen")
        script.chapter("Query", QUERY_CODE)
        script.show(picture, below=[bars])
        script.step(
            f"Does {u} reach {v}? {v} has the number {number}, and {u} keeps "
            f"{listed(map(self.text, entries))}.",
            line="number",
        )
        bars.mark("target", number)
        probes, outcome = self.sequences.query(source, target)
        for probe in probes:
            middle = self.sequences.preorder[probe.start]
            onward = probe.start <= number
            place = entries.index(middle)
            for entry in entries[:place] if onward else entries[place:]:
                self._bar(bars, entry, 0, "faded")
            script.step(
                f"Halve the sequence at {self.text(middle)}. It starts "
                + (
                    f"at or before {number}, so any before it end too early."
                    if onward
                    else f"after {number}, so it is out, with any after it."
                ),
                probe,
                focus=[middle],
            )
        last = self.sequences.preorder[outcome.start]
        self._bar(bars, last, 0, "yes" if outcome.answer else "no")
        self._shade(picture, entries)
        picture.node(target, "yes" if outcome.answer else "no")
        text = f"Only {self.text(last)} is left, and it " + (
            f"holds {number}. So yes: {u} reaches {v}."
            if outcome.answer
            else f"does not hold {number}. So no: {u} does not reach {v}."
        )
        script.step(text, outcome, question=self.sequences.question(source, target, outcome.answer))
