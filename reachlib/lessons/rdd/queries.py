"""The query chapter: two tokens that move down the levels."""

from itertools import product

import numpy as np

from reachlib.core.adjacency import NONE
from reachlib.core.oracle import new_scratch
from reachlib.core.trace import Event, Trace
from reachlib.lessons.evidence import reached_from, shortest_path
from reachlib.lessons.layout import layered
from reachlib.lessons.panels import Table
from reachlib.lessons.picture import Picture
from reachlib.lessons.rdd.levels import TracedIndex, TracedLevel, graph_name
from reachlib.lessons.script import Pair, Question, Script, yes_or_no

MOST_PICTURES = 4

CODE = {
    "filter": "if v finishes after u in either search: no",
    "start": "x = u, y = v; at each level:",
    "test": "  if y is under x: yes",
    "missing": "  if x* or y** is missing: no",
    "descend": "  x = x*, y = y**, one level down",
    "residue": "ask whether x reaches y in the last summary",
}
UNDER, MISSING, ONWARD = "Yes: y is under x", "No: an anchor is missing", "It goes down a level"


def traced_query(index: TracedIndex, filters: bool, source: int, target: int) -> tuple[bool, Trace]:
    labels = index.labels
    if not filters:
        labels = labels._replace(finish=np.zeros_like(labels.finish))  # equal numbers pass all
    trace = Trace()
    return bool(index.oracle.reaches(labels, new_scratch(0), source, target, trace)), trace


def suggested_pairs(index: TracedIndex, filters: bool) -> list[Pair]:
    """A wrong answer if there is one; then the most eventful yes and no, and the quickest."""
    nodes = index.subject.nodes
    reached = [set(reached_from(index.subject.dag, node)) for node in nodes]
    wrong: list[Pair] = []
    tests: dict[bool, dict[Pair, int]] = {True: {}, False: {}}
    for source, target in product(nodes, nodes):
        if source != target:
            answer, trace = traced_query(index, filters, source, target)
            rows = [row for move in trace.of("descend") for row in (move.x, move.y) if row != NONE]
            stand_ins = {index.node_at[row] for row in rows} - {source, target}
            tests[answer][source, target] = len(trace.events) + 3 * len(stand_ins)
            if answer != (target in reached[source]):
                wrong.append((source, target))
    found = [pick(by, key=by.__getitem__) for pick in (max, min) for by in tests.values() if by]
    return [*wrong[:1], *found] or [(0, 0)]


def level_pictures(index: TracedIndex, key: str) -> list[Picture]:
    """Every level's forest, each about as wide as it needs; then the residue, if there is one."""
    pictures = [level.picture(graph_name(i), f"{key}{i}") for i, level in enumerate(index.levels)]
    last = index.levels[-1]
    if last.kept:
        layout = layered(last.kept, last.summary_edges)
        pictures.append(
            Picture("The summary graph", index.subject.labels, layout, last.summary_edges, key=key)
        )
        pictures[0].title = "The forest"
    for picture in pictures:
        picture.weight = picture.columns() + 0.8
        picture.legend["edge:yes"] = "the path that settles it"
    return pictures


def ask(index: TracedIndex, filters: bool, script: Script, source: int, target: int) -> None:
    unused = "residue" if filters else "filter"
    script.chapter("Query", {key: line for key, line in CODE.items() if key != unused})
    _Walk(index, script, source, target).write(filters)


class _Walk:
    def __init__(self, index: TracedIndex, script: Script, source: int, target: int) -> None:
        self.index, self.script, self.source, self.target = index, script, source, target
        self.subject, self.name = index.subject, index.subject.name
        self.pictures = level_pictures(index, "query")
        self.table = Table("The walk", ["level", "x", "x's interval", "y", "y's number", "result"])

    def write(self, filters: bool) -> None:
        answer, trace = traced_query(self.index, filters, self.source, self.target)
        name, x, y = self.name, self.source, self.target
        self._place_tokens(0, x, y)
        self.script.step(
            f"Does {name(x)} reach {name(y)}? The token x starts on {name(x)} and y on {name(y)}.",
            line="start",
        )
        if filters and self._filter(trace.last("filter")):
            return
        moves = trace.of("descend")
        for depth, test in enumerate(trace.of("test")):
            if test.is_under:
                return self._found(depth, x, y, test)
            rows = moves[depth].x, moves[depth].y
            anchors = [NONE if row == NONE else self.index.node_at[row] for row in rows]
            self._miss(depth, (x, y), anchors, moves[depth])
            if NONE in anchors:
                return self._check_no()
            x, y = anchors
            self._place_tokens(depth + 1, x, y)
            self.script.step(
                f"One level down, the question has become: does {name(x)} reach {name(y)}?",
                moves[depth],
            )
        self._ask_residue(x, y, answer)

    def _place_tokens(self, depth: int, x: int, y: int) -> None:
        picture = self.pictures[depth]
        picture.node(x, "active", badge="x")
        picture.node(y, "active", badge="x y" if x == y else "y")
        picture.focus(x, y)
        self.table.row(str(depth), depth, self.name(x), "", self.name(y))
        first = max(0, depth + 1 - MOST_PICTURES)
        self.script.show(*self.pictures[first : first + MOST_PICTURES], side=[self.table])

    def _filter(self, event: Event) -> bool:
        u, v = self.name(self.source), self.name(self.target)
        numbers = (
            f"{u} has the finishing numbers {tuple(event.source)} and {v} has {tuple(event.target)}"
        )
        if event.rises:
            self.pictures[0].node(self.target, "no")
            self.table.set("0", "result", "no, by the filter", "no")
        self.script.step(
            f"No. Both numbers fall along every edge, but {numbers}: one would have to rise."
            if event.rises
            else f"{numbers}. Neither rises, so the filter cannot rule a path out.",
            event,
            question=yes_or_no(
                "filter", f"{numbers}. Does the filter rule a path out?", event.rises
            ),
        )
        return event.rises

    def _compare(
        self, depth: int, x: int, y: int, outcome: str
    ) -> tuple[TracedLevel, str, Question]:
        level = self.index.levels[depth]
        self.table.set(str(depth), "x's interval", level.interval(x))
        self.table.set(str(depth), "y's number", level.span[y][0])
        side = "inside" if outcome == UNDER else "outside"
        fact = f"{self.name(y)}'s number {level.span[y][0]} is {side} {self.name(x)}'s interval {level.interval(x)}"
        prompt = f"How does level {depth} end?"
        return level, fact, Question("query", prompt, [outcome], [UNDER, MISSING, ONWARD])

    def _found(self, depth: int, x: int, y: int, event: Event) -> None:
        level, fact, question = self._compare(depth, x, y, UNDER)
        down = level.path_down(y)
        self.pictures[depth].path(down[down.index(x) :], "yes")
        self.pictures[depth].node(y, "yes")
        self.table.set(str(depth), "result", "yes", "yes")
        self.script.step(
            f"Yes: at level {depth}, {fact}. {self._evidence()}", event, question=question
        )

    def _miss(self, depth: int, tokens: Pair, anchors: list[int], event: Event) -> None:
        name, picture = self.name, self.pictures[depth]
        (x, y), (out, into) = tokens, anchors
        _, fact, question = self._compare(depth, x, y, MISSING if NONE in anchors else ONWARD)
        if NONE in anchors:
            picture.node(x if out == NONE else y, "no")
            self.table.set(str(depth), "result", "no", "no")
            why = (
                f"{name(x)} has no out-anchor, so no cross edge is known to leave its subtree"
                if out == NONE
                else f"{name(y)} has no in-anchor, so no cross edge lands at or above it"
            )
            self.script.step(f"No: {fact}, and {why}.", event, line="missing", question=question)
            return
        for token, anchor in zip(tokens, anchors, strict=True):
            if token != anchor:
                picture.edge(token, anchor, "pointer", layer="anchor")
        picture.focus(out, into)
        self.table.set(str(depth), "result", "go on")
        self.script.step(
            f"{fact}, so only cross edges can help. The out-anchor of {name(x)} is {name(out)}, "
            f"and the in-anchor of {name(y)} is {name(into)}.",
            event,
            question=question,
        )

    def _ask_residue(self, x: int, y: int, answer: bool) -> None:
        level, picture = self.index.levels[-1], self.pictures[-1]
        path = shortest_path(level.result.summary, level.kept.index(x), level.kept.index(y))
        picture.path([level.kept[node] for node in path or []], "yes")
        picture.node(y, "yes" if answer else "no")
        word = "yes" if answer else "no"
        self.table.set(str(len(self.index.levels)), "result", word, "yes" if answer else "no")
        self.script.step(
            f"Yes: in the summary graph {self.name(x)} reaches {self.name(y)}. {self._evidence()}"
            if answer
            else f"No: in the summary graph no path leads from {self.name(x)} to {self.name(y)}.",
            line="residue",
            question=yes_or_no("query", "Does x reach y in the summary graph?", answer),
        )
        if not answer:
            self._check_no()

    def _evidence(self) -> str:
        path = shortest_path(self.subject.dag, self.source, self.target) or []
        self.pictures[0].path(path, "yes")
        if len(path) < 2:
            return "Every node reaches itself."
        shown = self.subject.path(path) if len(path) <= 8 else f"{len(path) - 1} edges long"
        return f"A path in the graph itself is {shown}."

    def _check_no(self) -> None:
        """Only the rule as printed can say no where there is a path."""
        path = shortest_path(self.subject.dag, self.source, self.target)
        if path is not None:
            self.pictures[0].path(path, "yes")
            self.table.row("truth", "truth", *[""] * 4, "yes", tone="yes")
            self.script.step(
                f"That answer is wrong: {self.subject.path(path)} is a path. The printed rule hid a "
                "way out behind a start node. Widening every node's range puts it right."
            )
