"""The chapters Labels and Query of the 2008 method: the first place reached on each chain."""

from string import ascii_uppercase
from typing import Any

from reachlib.algorithms.chains.index import chain_forest
from reachlib.core.trace import Event
from reachlib.lessons.chains.columns import chains_in, columns_of, link_map
from reachlib.lessons.chains.runs import ChainRun
from reachlib.lessons.chains.sequences import Merge, Sequences
from reachlib.lessons.chains.view import LINKS
from reachlib.lessons.kit.edge_classes import ANSWER_LEGEND
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.panels import Table
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.questions import Question, yes_or_no
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import agree

CODE = {
    "index": "give each node its place: chain and position",
    "own": "for each node, from level 0 up: take its own place",
    "sequence": "  add the labels of its successors",
    "keep": "  keep only the first place on each chain",
}
QUERY_CODE = {
    "index": "look up v's place",
    "find": "find that chain in u's label, by binary search",
    "answer": "yes if it is there, at or before v's place",
}
LEGEND = LINKS | ANSWER_LEGEND | {"region:active": "what the label stands for"}


class IndexLabels:
    def __init__(self, subject: Subject, run: ChainRun) -> None:
        self.subject, self.name = subject, subject.name
        self.sequences = Sequences(subject, run.levels, chain_forest(run.links))
        self.level, self.below = run.levels.level.tolist(), link_map(run.links.below)
        chains = chains_in(self.below, subject.nodes)
        self.chain: Any = columns_of(chains, subject.edges)
        self.position: Any = {node: at for chain in chains for at, node in enumerate(chain, 1)}

    def letter(self, chain: int) -> str:
        rounds, letter = divmod(chain, len(ascii_uppercase))
        return ascii_uppercase[letter] * (rounds + 1)

    def text(self, *nodes: int) -> str:
        ordered = sorted(nodes, key=self.chain.__getitem__)
        return " ".join(f"{self.letter(self.chain[node])}{self.position[node]}" for node in ordered)

    def label(self, node: int) -> str:
        return self.text(*self.sequences.of[node])

    def picture(self, key: str) -> Picture:
        subject, top = self.subject, max(self.level)
        picture = Picture("The chains", subject.labels, {}, legend=LEGEND, key=key)
        picture.place(
            {node: (column, top - self.level[node]) for node, column in self.chain.items()},
            {f"chain {self.letter(column)}": (column, -0.6) for column in self.chain.values()},
        )
        self.reset(picture)
        return picture

    def reset(self, picture: Picture, *labelled: int) -> None:
        """Every node with its place, and these with their whole labels."""
        picture.wipe()
        picture.clear_edges()
        for edge in self.subject.edges:
            picture.edge(*edge)
        for link in self.below.items():
            picture.edge(*link, "chosen" if link in self.subject.edges else "implied")
        for node in self.subject.nodes:
            picture.node(
                node, note=f"⟨{self.label(node)}⟩" if node in labelled else self.text(node)
            )

    def write(self, script: Script) -> None:
        script.chapter("Labels", CODE)
        picture, merges = self.picture("labels"), self.sequences.merges
        table = Table("Labels", ["node", "place", "label"])
        for merge in merges:
            label = "" if merge.children else self.label(merge.node)
            table.row(merge.node, self.name(merge.node), self.text(merge.node), label)
        script.show(picture, side=[table])
        script.step(
            "Give the chains letters, and number each from its top. Then work out the labels from "
            "the bottom up. A sink reaches only itself, so its label is just its own place.",
            merges[0].event,
            line="own",
        )
        for merge in self.sequences.worth_telling(script):
            self._merge(script, picture, table, merge)
        self.reset(picture)
        tally, entries, pairs = self.sequences.sizes("place")
        script.show(picture, side=[tally, table])
        script.step(
            f"The labels hold {entries} places, where lists of all that each node reaches would "
            f"hold {pairs}. However long the chains grow, no label has more than one place per "
            "chain."
        )
        script.offer_queries(self.ask, self.sequences.suggestions())

    def _merge(self, script: Script, picture: Picture, table: Table, merge: Merge) -> None:
        node, name, children = merge.node, self.name(merge.node), merge.children
        self.reset(picture, *children)
        text = (
            f"{name} is at {self.text(node)}. It adds the {agree(children, 'label', 'labels')} of "
            f"{self.subject.names(children)}, and keeps the first place on each chain: "
            f"{self.label(node)}."
        )
        if merge.dropped:
            loser = min(merge.dropped, key=lambda entry: self.sequences.holds(node, entry))
            winner = next(entry for entry in merge.kept if self.sequences.holds(entry, loser))
            text += f" {self.text(loser)} goes, because {self.text(winner)} comes before it."
        self._ask_for_place(script, merge)
        self.reset(picture, node, *children)
        table.set(node, "label", self.label(node))
        edges = [(node, child) for child in children]
        line = "keep" if merge.dropped else "sequence"
        script.step(text, merge.event, line=line, focus=[node, *edges], only=merge.kept)

    def _ask_for_place(self, script: Script, merge: Merge) -> None:
        others = [entry for entry in merge.kept if entry != merge.node]
        if not others:
            return
        name, first = (
            self.name(merge.node),
            max(others, key=lambda entry: entry not in merge.children),
        )
        members = [node for node in self.subject.nodes if self.chain[node] == self.chain[first]]

        def why_not(node: int) -> str:
            if self.position[node] < self.position[first]:
                return (
                    f"{name} does not reach {self.name(node)}: no successor's label goes that high."
                )
            return f"{name} does reach {self.name(node)}, but it gets onto that chain earlier."

        prompt = (
            f"Which node of chain {self.letter(self.chain[first])} has its place in the label of "
            f"{name}?"
        )
        script.ask(
            Question(
                "label", prompt, sorted(members, key=self.position.__getitem__), [first], why_not
            )
        )

    def verdict(self, source: int, target: int) -> str:
        """The comparison that answers a query."""
        letter, place = self.letter(self.chain[target]), self.text(target)
        found = [v for v in self.sequences.of[source] if self.chain[v] == self.chain[target]]
        if not found:
            return f"the label of {self.name(source)} has nothing on chain {letter}"
        order = "is not after" if self.sequences.holds(found[0], target) else "comes after"
        return f"the label of {self.name(source)} has {self.text(*found)}, which {order} {place}"

    def narrow(self, script: Script, picture: Picture, probes: list[Event]) -> None:
        """Tell the binary search. A lesson's label is read at a glance, and needs no such steps."""

    def ask(self, script: Script, source: int, target: int) -> None:
        script.chapter("Query", QUERY_CODE)
        picture, (u, v) = self.picture("query"), map(self.name, (source, target))
        self.reset(picture, source)
        picture.badges(u=source, v=target)
        script.show(picture)
        script.step(
            f"Does {u} reach {v}? {v} is at {self.text(target)}, and the label of {u} is "
            f"{self.label(source)}. Only chain {self.letter(self.chain[target])} matters.",
            line="index",
            only=(),
        )
        (probes, outcome), why = self.sequences.query(source, target), self.verdict(source, target)
        script.ask(
            yes_or_no("label", f"So does {u} reach {v}?", outcome.answer, f"Look: {why}."), only=()
        )
        self.narrow(script, picture, probes)
        self.sequences.shade(picture, self.sequences.of[source])
        picture.node(target, "yes" if outcome.answer else "no")
        script.step(f"{'Yes' if outcome.answer else 'No'}: {why}.", outcome, only=[target])
