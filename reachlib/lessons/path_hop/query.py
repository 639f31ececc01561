"""The query on one pair: Out, the walk up the back pointers, and the witness."""

from itertools import pairwise, product

from reachlib.algorithms.path_hop.index import reaches
from reachlib.core.adjacency import NONE
from reachlib.core.oracle import new_scratch
from reachlib.core.trace import Event, Trace
from reachlib.lessons.kit.panels import Bars, Chips
from reachlib.lessons.kit.script import Pair, Question, Script
from reachlib.lessons.path_hop.labels import label_table
from reachlib.lessons.path_hop.recording import Recording

CODE = {
    "out": "Out = u and Lout(u)",
    "target_test": "if v lies under some x in Out: yes",
    "visit": "for z = v, back(v), back(back(v)), …:",
    "entry_test": "  if a y in Lin(z) lies under an x in Out: yes",
    "answer": "no",
}
LEGEND = {
    "edge:pointer": "back pointer",
    "edge:yes": "a path",
    "node:active": "in Out",
    "node:no": "out of reach",
}


def suggested_pairs(run: Recording) -> list[Pair]:
    """One query of each kind that the graph has, the most telling first."""
    best: dict[tuple[bool, ...], tuple[tuple[int, ...], Pair]] = {}
    for source, target in product(run.subject.nodes, repeat=2):
        trace = _traced(run, source, target)
        tests = trace.of("target_test", "entry_test")
        is_yes = tests[-1].top != NONE
        by_lin = is_yes and len(tests) > 1
        by_lout = is_yes and tests[-1].top != run.tree.post[source]
        by_path = by_lin and tests[-1].top != tests[-1].bottom
        kind = is_yes, by_lin, by_lout, by_lin and len(trace.of("visit")) > 1
        merit = by_lin + by_lout + by_path, is_yes, source != target, min(len(tests), 3)
        rank = (*merit, len(run.lout(source)) > 0, -source, -target)
        best[kind] = max(best.get(kind, ((), (0, 0))), (rank, (source, target)))
    return [pair for _, pair in sorted(best.values(), reverse=True)]


def _traced(run: Recording, source: int, target: int) -> Trace:
    trace = Trace()
    reaches(run.oracle.labels, new_scratch(0), source, target, trace)
    return trace


def write_query(run: Recording, script: Script, source: int, target: int) -> None:
    script.chapter("Query", CODE)
    _Query(run, script, source, target).write()


class _Query:
    def __init__(self, run: Recording, script: Script, source: int, target: int) -> None:
        self.run, self.script, self.source, self.target = run, script, source, target
        self.name = run.subject.name
        self.trace = _traced(run, source, target)
        self.last_test = self.trace.of("target_test", "entry_test")[-1]
        self.picture = run.tree_picture(LEGEND, key="query")
        self.bars = Bars("The intervals of Out", len(run.subject.nodes), 1, first=1)
        self.tried = Chips("Tried as y", "nothing yet")
        self.outs = [source, *run.lout(source)]
        self.holder = target  # the node whose Lin is being read
        script.show(self.picture, below=[self.bars], side=[self.tried, label_table(run)])

    def write(self) -> None:
        self.badge({"u": self.source, "v": self.target})
        self.script.step(
            f"Does {self.name(self.source)} reach {self.name(self.target)}? The query reads only "
            "the index, never the edges of the graph.",
            focus=[self.source, self.target],
        )
        self.show_out()
        for event in self.trace.of("target_test", "visit", "entry_test"):
            (self.visit if event.kind == "visit" else self.test)(event)
        if self.last_test.top == NONE:
            self.refute()
        else:
            self.witness()

    def badge(self, nodes: dict[str, int]) -> None:
        for node in nodes.values():
            self.picture.node(node, badge="=".join(key for key in nodes if nodes[key] == node))

    def show_out(self) -> None:
        tree, source, stored = self.run.tree, self.name(self.source), self.outs[1:]
        for node in self.outs:
            self.picture.node(node, "active", note=self.run.interval(node))
            self.bars.bar(node, tree.low[node], tree.post[node] + 1, 0, self.name(node), "active")
        text = (
            f"Lout({source}) is empty, so Out, the set of nodes to try as x, is just {source}, "
            "which reaches its whole subtree."
        )
        if stored:
            text = (
                f"Out, the set of nodes to try as x, holds {source} and, from its Lout, "
                f"{self.run.subject.names(stored)}. So {source} reaches all that lies under them."
            )
        self.script.step(text, line="out", focus=[self.source])

    def test(self, event: Event) -> None:
        run, is_target = self.run, event.kind == "target_test"
        node = self.target if is_target else run.tree.node_at[event.bottom]
        number, is_hit = run.tree.post[node], event.top != NONE
        self.bars.mark("y", number, "yes" if is_hit else "no")
        self.tried.chip(node, f"{self.name(node)}, number {number}", "yes" if is_hit else "faded")
        self.picture.node(node, note=run.interval(node))
        outcome = "lies in no interval of Out"
        if is_hit:
            top = run.tree.node_at[event.top]
            outcome = f"lies in {run.interval(top)}, the interval of {self.name(top)}"
        opening = f"Lin({self.name(self.holder)}) holds {self.name(node)}"
        if is_target:
            opening = (
                f"Now we need a y under some x. The first to try is the target, {self.name(node)}"
            )
        question = self.question(node) if event is self.last_test else None
        if question is not None:
            outcome += ", so the answer is yes" if is_hit else ", and it was the last y to try"
        text = f"{opening}. Its number, {number}, {outcome}."
        self.script.step(text, event, focus=[node], question=question)

    def question(self, bottom: int) -> Question:
        endings = {self.run.tree.post[top]: f"Yes, with x = {self.name(top)}" for top in self.outs}
        endings[NONE] = "No"
        prompt = f"The y to try now is {self.name(bottom)}. How does this query end?"
        right = [endings[self.last_test.top]]
        return Question("query", prompt, right, [*endings.values()], focus=[bottom])

    def visit(self, event: Event) -> None:
        below, self.holder = self.holder, event.node
        if event.node == self.target:
            return
        self.picture.edge(below, event.node, "pointer", layer="back")
        self.script.step(
            f"Lin({self.name(below)}) gave no match, so follow its back pointer to "
            f"{self.name(event.node)}: whatever reaches that node reaches "
            f"{self.name(self.target)} down the tree.",
            event,
            focus=[event.node],
        )

    def refute(self) -> None:
        self.picture.node(self.target, "no")
        self.script.step(
            f"No: {self.name(self.source)} does not reach {self.name(self.target)}. No Lin on or "
            f"above {self.name(self.target)} has a match, and the labels cover every residual "
            "pair, so any path would have shown.",
            self.trace.last("answer"),
        )

    def witness(self) -> None:
        run, test = self.run, self.last_test
        top = run.tree.node_at[test.top]
        bottom = self.target if test.kind == "target_test" else run.tree.node_at[test.bottom]
        holder = bottom if test.kind == "target_test" else self.holder
        legs = {
            f"to {self.name(top)} by Lout": run.graph_path(self.source, top),
            f"down the tree to {self.name(bottom)}": run.tree_path(top, bottom),
            f"on to {self.name(holder)} by Lin": run.graph_path(bottom, holder),
            f"then down the tree to {self.name(self.target)}": run.tree_path(holder, self.target),
        }
        for path in legs.values():
            for node in path:
                self.picture.node(node, "yes")
            for edge in pairwise(path):
                self.picture.edge(*edge, "yes")
        self.badge({"u": self.source, "x": top, "y": bottom, "v": self.target})
        route = ", ".join(words for words, path in legs.items() if len(path) > 1)
        text = "Yes: every node reaches itself."
        if route:
            text = (
                f"Yes. The witness is x = {self.name(top)} on or above y = {self.name(bottom)}. "
                f"The route runs from {self.name(self.source)} {route}."
            )
        self.script.step(text, self.trace.last("answer"), line=test.kind)
