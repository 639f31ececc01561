"""The chapters Labels and Query of the 2008 method: (chain, position) pairs."""

from reachlib.algorithms.chains.index import chain_forest
from reachlib.core.adjacency import NONE
from reachlib.lessons.chains.columns import link_map
from reachlib.lessons.chains.runs import ChainRun
from reachlib.lessons.chains.sequences import Merge, Sequences
from reachlib.lessons.chains.view import TowerView, agree
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.panels import Chips, Table
from reachlib.lessons.kit.script import Question, Script
from reachlib.lessons.kit.words import counted

CODE = {
    "index": "a node's own pair is (chain, position)",
    "own": "from the sinks up, start with that pair",
    "sequence": "  merge in each child's sequence,",
    "keep": "  keeping the smallest position on each chain",
}
QUERY_CODE = {
    "index": "let v be at position p of its chain",
    "find": "find that chain in u's sequence, by binary search",
    "answer": "yes if it is there, with a position ≤ p",
}
LEGEND = {
    "edge:chosen": "link",
    "edge:implied": "link that is a path",
    "edge:active": "to a child",
    "edge:faded": "other edge",
    "node:yes": "reached",
    "node:no": "not reached",
    "node:chosen": "in the sequence",
    "region:active": "all that it reaches",
}


class IndexLabels:
    def __init__(self, subject: Subject, run: ChainRun) -> None:
        self.subject, self.run = subject, run
        self.sequences = Sequences(subject, run.levels, chain_forest(run.links))
        self.index: dict[int, tuple[int, int]] = {}
        chain = 0
        for node in self.sequences.preorder:
            above = int(run.links.above[node])
            chain += above not in self.index
            self.index[node] = chain, self.index.get(above, (0, 0))[1] + 1

    def text(self, *nodes: int) -> str:
        return " ".join("({},{})".format(*self.index[node]) for node in nodes)

    def _draw(self, view: TowerView, owner: int | None = None) -> None:
        """The chains with their pairs, and what the sequence of `owner` stands for."""
        view.redraw()
        for node in self.subject.nodes:
            view.picture.node(node, note=self.text(node))
        for entry in [] if owner is None else self.sequences.of[owner]:
            view.mark([entry], "chosen")
            rest = [node for node in self.subject.nodes if self.sequences.holds(entry, node)]
            view.picture.region(str(entry), rest)

    def write(self, script: Script, view: TowerView) -> None:
        script.chapter("Labels", CODE)
        view.picture.legend = LEGEND
        view.straighten(in_order=True)
        task = "Give each node's sequence: the first position that it reaches on each chain."
        table = Table("Index sequences", ["node", "own pair", "sequence"], task=task, given=2)
        for merge in self.sequences.merges:
            table.row(merge.node, view.name(merge.node), self.text(merge.node))
        self._draw(view)
        script.show(view.picture, side=[table])
        script.step(
            "Number the chains, and the positions on each from the top. Whoever reaches a node "
            "reaches the rest of its chain too, so a node need keep only the first pair that it "
            "reaches on each chain: its sequence.",
            line="index",
        )
        sinks = [merge for merge in self.sequences.merges if not merge.children]
        for merge in sinks:
            table.set(merge.node, "sequence", self.text(merge.node))
        text = "A sink reaches only itself, so its sequence is just its own pair."
        script.step(text, sinks[0].event, line="own", focus=[merge.node for merge in sinks])
        for merge in self.sequences.merges[len(sinks) :]:
            table.set(merge.node, "sequence", self.text(*merge.kept))
            self._merge(script, view, merge)
        self._draw(view)
        pairs = sum(len(merge.kept) for merge in self.sequences.merges)
        script.step(
            f"{counted(pairs, 'pair')} in all, and no sequence is longer than the number of "
            "chains. That is why fewer chains are worth the trouble."
        )
        script.offer_queries(self.ask, self.sequences.suggestions())

    def _merge(self, script: Script, view: TowerView, merge: Merge) -> None:
        self._draw(view, merge.node)
        for child in merge.children:
            if view.below.get(merge.node) != child:
                view.picture.edge(merge.node, child, "active")
        name, question = view.name(merge.node), None
        text = (
            f"{name} merges its own {self.text(merge.node)} with the "
            f"{agree(merge.children, 'sequence', 'sequences')} of {view.names(merge.children)}."
        )
        if merge.dropped:
            loser = min(merge.dropped, key=lambda entry: self.sequences.holds(merge.node, entry))
            winner = next(entry for entry in merge.kept if self.sequences.holds(entry, loser))
            chain = self.index[winner][0]
            text += (
                f" On chain {chain}, {self.text(winner)} makes {self.text(loser)} needless, as "
                f"{view.name(winner)} reaches {view.name(loser)}."
            )
            if winner != merge.node:
                prompt = f"{name} is next. Which node of chain {chain} goes into its sequence?"
                members = [node for node, at in self.index.items() if at[0] == chain]
                question = Question("merge", prompt, [winner], members, focus=[merge.node])
        line = "keep" if merge.dropped else "sequence"
        script.step(text, merge.event, line=line, focus=[merge.node], question=question)

    def ask(self, script: Script, source: int, target: int) -> None:
        view = TowerView(self.subject, self.run)
        view.below = link_map(self.run.links.below)
        view.picture.legend = LEGEND
        view.straighten(in_order=True)
        u, v, (chain, position) = view.name(source), view.name(target), self.index[target]
        entries, chips = self.sequences.of[source], Chips(f"The sequence of {u}", key="sequence")
        for entry in entries:
            chips.chip(entry, self.text(entry))
        _, outcome = self.sequences.query(source, target)
        script.chapter("Query", QUERY_CODE)
        script.show(view.picture, side=[chips])
        self._draw(view)
        _badges(view, source, target)
        script.step(
            f"Does {u} reach {v}? {v} is at position {position} of chain {chain}, so only what "
            f"{u} keeps for chain {chain} matters.",
            line="index",
        )
        self._draw(view, source)
        _badges(view, source, target)
        view.mark([target], "yes" if outcome.answer else "no")
        entry = next((each for each in entries if self.index[each][0] == chain), NONE)
        if entry == NONE:
            text = f"No: {u} keeps nothing for chain {chain}, so it reaches no node on that chain."
        else:
            first = self.index[entry][1]
            chips.chip(entry, self.text(entry), "yes" if outcome.answer else "no")
            text = f"{u} reaches chain {chain} from position {first} down, and "
            text += (
                f"{first} ≤ {position}. So yes, after one look-up and one comparison."
                if outcome.answer
                else f"{first} > {position}. So no: {v} is higher up than that."
            )
        script.step(text, outcome, question=self.sequences.question(source, target, outcome.answer))


def _badges(view: TowerView, source: int, target: int) -> None:
    view.picture.node(source, badge="u")
    view.picture.node(target, badge="u = v" if source == target else "v")
