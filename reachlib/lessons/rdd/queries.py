"""The query chapter: two tokens that move down the levels."""

from itertools import product

import numpy as np

from reachlib.core.adjacency import NONE
from reachlib.core.oracle import new_scratch
from reachlib.core.trace import Event, Trace
from reachlib.lessons.kit.evidence import reached_from, shortest_path
from reachlib.lessons.kit.layout import layered
from reachlib.lessons.kit.panels import Chips, Table
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Pair, Question, Script, yes_or_no
from reachlib.lessons.rdd.levels import ANSWER_LEGEND, TracedIndex, graph_name

MOST_PICTURES = 4
CROWDED = 24  # with more nodes than this, only two levels fit side by side

LEVELS_CODE = {
    "filter": "if v finishes after u in either search: no",
    "start": "x = u, y = v; at each level:",
    "test": "  if y is under x: yes",
    "missing": "  if x* or y** is missing: no",
    "descend": "  x = x*, y = y**, one level down",
}
SUMMARY_CODE = {
    "start": "x = u, y = v",
    "test": "if y is under x: yes",
    "missing": "if x* or y** is missing: no",
    "descend": "x = x*, y = y**",
    "residue": "answer whether x reaches y in the summary",
}
UNDER, MISSING, ONWARD = "Yes: y is under x", "No: an anchor is missing", "The anchors take over"
LEGEND = ANSWER_LEGEND | {"node:active": "holds a token", "node:no": "ends the query"}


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


def pictures_that_fit(index: TracedIndex) -> int:
    return 2 if len(index.subject.nodes) > CROWDED else MOST_PICTURES


def level_pictures(index: TracedIndex, key: str) -> list[Picture]:
    """Every level's forest, each about as wide as it needs; then the residue, if there is one."""
    pictures = [level.picture(graph_name(i), f"{key}{i}") for i, level in enumerate(index.levels)]
    last = index.levels[-1]
    if last.kept:
        layout = layered(last.kept, last.summary_edges)
        pictures.append(Picture("The summary graph", index.subject.labels, layout, key=key))
        last.draw_summary(pictures[-1])
        pictures[-1].legend |= pictures[0].legend
        pictures[0].title = "The forest"
    for picture in pictures:
        picture.weight = picture.columns() + 0.8
        picture.legend |= LEGEND
    return pictures


def ask(index: TracedIndex, filters: bool, script: Script, source: int, target: int) -> None:
    """With `filters`, the whole method; without, one forest and its summary."""
    script.chapter("Query", LEVELS_CODE if filters else SUMMARY_CODE)
    _Walk(index, filters, script, (source, target)).write()


class _Walk:
    def __init__(self, index: TracedIndex, filters: bool, script: Script, pair: Pair) -> None:
        self.index, self.filters, self.script = index, filters, script
        self.source, self.target = pair
        self.subject, self.name = index.subject, index.subject.name
        self.pictures = level_pictures(index, "query")
        self.table = Table("The walk", ["graph", "x", "x's interval", "y", "y's number", "result"])
        self.numbers = Chips("Finishing numbers", "not read yet")

    def write(self) -> None:
        answer, trace = traced_query(self.index, self.filters, self.source, self.target)
        name, x, y = self.name, self.source, self.target
        self._place_tokens(0, x, y)
        self.script.step(
            f"Does {name(x)} reach {name(y)}? Two tokens carry the question: x starts on "
            f"{name(x)} and y on {name(y)}.",
            line=None if self.filters else "start",
        )
        if self.filters and self._filter(trace.last("filter")):
            return
        moves = trace.of("descend")
        for depth, test in enumerate(trace.of("test")):
            if test.is_under:
                return self._found(depth, x, y, test)
            rows = moves[depth].x, moves[depth].y
            out, into = (NONE if row == NONE else self.index.node_at[row] for row in rows)
            if NONE in (out, into):
                return self._stop(depth, x, y, out == NONE, moves[depth])
            self._descend(depth, (x, y), (out, into), moves[depth])
            x, y = out, into
        self._ask_residue(x, y, answer)

    def _place_tokens(self, depth: int, x: int, y: int) -> None:
        picture = self.pictures[depth]
        picture.node(x, "active", badge="x")
        picture.node(y, "active", badge="x y" if x == y else "y")
        picture.focus(x, y)
        graph = graph_name(depth) if self.filters else ("forest", "summary")[depth]
        self.table.row(str(depth), graph, self.name(x), "", self.name(y))
        most = pictures_that_fit(self.index)
        shown = self.pictures[max(0, depth + 1 - most) :][:most]
        self.script.show(*shown, side=[self.numbers, self.table] if self.filters else [self.table])

    def _filter(self, event: Event) -> bool:
        u, v = self.name(self.source), self.name(self.target)
        numbers = (
            f"{u} has the finishing numbers {tuple(event.source)} and {v} has {tuple(event.target)}"
        )
        for token, name, finish in ("u", u, event.source), ("v", v, event.target):
            text = f"{name}: {finish[0]}, {finish[1]}"
            self.numbers.chip(token, text, "loose" if event.rises else "plain")
        if event.rises:
            self.pictures[0].node(self.target, "no")
            self.table.set("0", "result", "no, by the filter", "no")
        self.script.step(
            f"No. {numbers}. Both would fall along any path, but here at least one rises."
            if event.rises
            else f"{numbers}. Neither rises, so the filter cannot rule a path out.",
            event,
            question=yes_or_no(
                "filter", f"{numbers}. Does the filter rule a path out?", event.rises
            ),
        )
        return event.rises

    def _compare(self, depth: int, x: int, y: int, outcome: str) -> tuple[str, Question]:
        level = self.index.levels[depth]
        self.table.set(str(depth), "x's interval", level.interval(x))
        self.table.set(str(depth), "y's number", level.span[y][0])
        prompt = f"What happens in {graph_name(depth) if self.filters else 'the forest'}?"
        return level.comparison(x, y), Question(
            "query", prompt, [outcome], [UNDER, MISSING, ONWARD]
        )

    def _found(self, depth: int, x: int, y: int, event: Event) -> None:
        fact, question = self._compare(depth, x, y, UNDER)
        self.pictures[depth].path(self.index.levels[depth].tree_path(x, y), "yes")
        self.pictures[depth].node(y, "yes")
        self.table.set(str(depth), "result", "yes", "yes")
        place = f"at level {depth}, " if self.filters else ""
        self.script.step(f"Yes: {place}{fact}. {self._evidence()}", event, question=question)

    def _stop(self, depth: int, x: int, y: int, lacks_exit: bool, event: Event) -> None:
        fact, question = self._compare(depth, x, y, MISSING)
        self.pictures[depth].node(x if lacks_exit else y, "no")
        self.table.set(str(depth), "result", "no", "no")
        why = f"{self.name(y)} has no in-anchor: no cross edge ends at or above it"
        if lacks_exit:
            why = f"{self.name(x)} has no out-anchor: the index knows no way out of its subtree"
        self.script.step(f"No: {fact}, and {why}.", event, line="missing", question=question)
        self._check_no()

    def _descend(self, depth: int, tokens: Pair, anchors: Pair, event: Event) -> None:
        fact, question = self._compare(depth, *tokens, ONWARD)
        picture, words = self.pictures[depth], []
        for token, anchor, kind in zip(tokens, anchors, ("out-anchor", "in-anchor"), strict=True):
            if token == anchor:
                words.append(f"{self.name(token)} is its own {kind}")
            else:
                words.append(f"{self.name(token)} has the {kind} {self.name(anchor)}")
                picture.edge(token, anchor, "pointer", layer="anchor")
        picture.focus(*anchors)
        self.table.set(str(depth), "result", "go on")
        text = f"{fact}, so any path needs a cross edge. {words[0]}, and {words[1]}."
        self.script.step(text, event, question=question)
        self._place_tokens(depth + 1, *anchors)
        below = graph_name(depth + 1) if self.filters else "the summary graph"
        x, y = map(self.name, anchors)
        self.script.step(
            f"The tokens move to those anchors, and the question becomes: does {x} reach {y} in "
            f"{below}?",
            event,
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
                f"That answer is wrong: {self.subject.path(path)} is a path. The printed rule hid "
                "a way out behind a start node. Widening every node's range puts it right."
            )
