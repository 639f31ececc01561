"""The query chapter: a question that anchors hand down from level to level."""

from itertools import product

import numpy as np

from reachlib.core.adjacency import NONE
from reachlib.core.oracle import new_scratch
from reachlib.core.trace import Event, Trace
from reachlib.lessons.kit.edge_classes import ANSWER_LEGEND
from reachlib.lessons.kit.layout import layered
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.questions import Question
from reachlib.lessons.kit.script import Pair, Script
from reachlib.lessons.rdd.levels import TracedIndex

MOST_PICTURES = 4
CROWDED = 24  # with more nodes than this, only two levels fit side by side

LEVELS_CODE = {
    "start": "at each level, from 0:",
    "test": "  if v's number is in u's interval: yes",
    "missing": "  if u has no out-anchor, or v no in-anchor: no",
    "descend": "  the two anchors become u and v",
}
SUMMARY_CODE = {
    "start": "does u reach v?",
    "test": "if v's number is in u's interval: yes",
    "missing": "if u has no out-anchor, or v no in-anchor: no",
    "descend": "the two anchors become u and v",
    "residue": "answer whether u reaches v in the summary",
}
UNDER, ONWARD, MISSING = "Yes, by the interval", "Ask the anchors", "No: an anchor is missing"


def traced_query(index: TracedIndex, pair: Pair, filters: bool = False) -> tuple[bool, Trace]:
    labels = index.labels
    if not filters:
        labels = labels._replace(finish=np.zeros_like(labels.finish))  # equal numbers pass all
    trace = Trace()
    return bool(index.oracle.reaches(labels, new_scratch(0), *pair, trace)), trace


def suggested_pairs(index: TracedIndex) -> list[Pair]:
    """A wrong answer if there is one; then the most eventful yes and no, and the quickest."""
    subject = index.subject
    wrong: list[Pair] = []
    tests: dict[bool, dict[Pair, int]] = {True: {}, False: {}}
    for pair in product(subject.nodes, subject.nodes):
        if pair[0] != pair[1]:
            answer, trace = traced_query(index, pair)
            rows = [row for move in trace.of("descend") for row in (move.x, move.y) if row != NONE]
            others = {index.node_at[row] for row in rows} - {*pair}
            tests[answer][pair] = len(trace.of("filter", "test", "descend")) + 3 * len(others)
            if answer != bool(subject.route(*pair)):
                wrong.append(pair)
    found = [pick(by, key=by.__getitem__) for pick in (max, min) for by in tests.values() if by]
    return [*wrong[:1], *found] or [(0, 0)]


def pictures_that_fit(index: TracedIndex) -> int:
    nodes, labels = index.subject.nodes, index.subject.labels
    is_wide = len(nodes) > CROWDED or max(len(labels[node]) for node in nodes) > 4
    return 2 if is_wide else MOST_PICTURES


def level_pictures(index: TracedIndex, key: str) -> list[Picture]:
    """Every level's forest, each about as wide as it needs; then the last summary, if any."""
    pictures = [level.picture(f"Level {i}", f"{key}{i}") for i, level in enumerate(index.levels)]
    last = index.levels[-1]
    if last.kept:
        layout = layered(last.kept, last.summary_edges)
        pictures.append(Picture("The summary graph", index.subject.labels, layout, key=key))
        last.draw_summary(pictures[-1])
    if last.kept and len(index.levels) == 1:
        pictures[0].title = "The forest"
    for picture in pictures:
        picture.weight = picture.columns() + 1.5
        picture.legend = pictures[0].legend | ANSWER_LEGEND | {"node:no": "has no anchor"}
    return pictures


def ask(index: TracedIndex, script: Script, source: int, target: int) -> None:
    script.chapter("Query", SUMMARY_CODE if index.levels[-1].kept else LEVELS_CODE)
    walk = Walk(index, script, "query")
    walk.place(0, (source, target))
    names = map(index.subject.name, (source, target))
    script.step("Does {} reach {}? We read only what the two store.".format(*names), line="start")
    walk.write((source, target))


class Walk:
    """Tells a query in the chapter that the script is in. That may have no pseudo-code."""

    def __init__(
        self, index: TracedIndex, script: Script, key: str, has_code: bool = True, opening: str = ""
    ) -> None:
        self.opening = opening  # for the first step
        self.index, self.script, self.has_code = index, script, has_code
        self.subject, self.name = index.subject, index.subject.name
        self.pictures = level_pictures(index, key)
        if not has_code:  # the idea keeps its legend short
            for picture in self.pictures:
                del picture.legend["edge:faded"]
        self.is_deep = len(index.levels) > 1 or not index.levels[-1].kept

    def write(self, pair: Pair) -> None:
        self.tell(pair, *traced_query(self.index, pair))

    def tell(self, pair: Pair, answer: bool, trace: Trace) -> None:
        moves, tokens = trace.of("descend"), pair
        for depth, test in enumerate(trace.of("test")):
            self.place(depth, tokens)
            if test.is_under:
                return self._found(depth, tokens, pair, test)
            rows = moves[depth].x, moves[depth].y
            out, into = (NONE if row == NONE else self.index.node_at[row] for row in rows)
            if NONE in (out, into):
                return self._stop(depth, tokens, out == NONE, pair, moves[depth])
            self._descend(depth, tokens, (out, into), moves[depth])
            tokens = out, into
        self._ask_summary(tokens, pair, answer)

    def place(self, depth: int, tokens: Pair) -> None:
        """Put u and v on a level, with the interval and the number that its test reads."""
        picture = self.pictures[depth]
        picture.badges(u=tokens[0], v=tokens[1])
        if depth < len(self.index.levels):
            level = self.index.levels[depth]
            picture.node(tokens[1], note=str(level.span[tokens[1]][0]))
            picture.node(tokens[0], note=level.interval(tokens[0]))
        most = pictures_that_fit(self.index)
        self.script.show(*self.pictures[max(0, depth + 1 - most) :][:most])

    def _step(self, text: str, event: Event | None, line: str | None = None) -> None:
        text, self.opening = self.opening + text, ""
        if self.has_code:
            self.script.step(text, event, line=line)
        else:
            self.script.step(text)

    def _test(self, depth: int, tokens: Pair, outcome: str) -> str:
        """Ask what happens on a level. Returns the words for its interval test."""
        level, (u, v) = self.index.levels[depth], map(self.name, tokens)
        where = f"On level {depth}" if self.is_deep else "In the forest"
        fact = f"{where}, {level.comparison(*tokens)}"
        lacks_exit = level.out_anchor[tokens[0]] == NONE
        replies = dict.fromkeys([UNDER, ONWARD, MISSING], f"{fact}.")
        if outcome == ONWARD and (exits := level.ways_out(tokens[0])):
            way = self.subject.edge(*exits[0])
            replies[MISSING] = (
                f"Both have one: {way} is a way out, and a cross edge ends at or above {v}."
            )
        if outcome == MISSING:
            replies[ONWARD] = (
                f"There is none to ask: {u} has no out-anchor."
                if lacks_exit
                else f"There is none to ask: no cross edge ends at or above {v}."
            )
        prompt = f"Does {u} reach {v}? What happens {where.lower()}?"
        self.script.ask(Question("anchor", prompt, replies, [outcome], replies.__getitem__))
        return fact

    def _found(self, depth: int, tokens: Pair, pair: Pair, event: Event) -> None:
        fact = self._test(depth, tokens, UNDER)
        self.pictures[depth].path(self.index.levels[depth].tree_path(*tokens), "yes")
        self._step(f"Yes. {fact}. {self._evidence(pair)}", event)

    def _stop(self, depth: int, tokens: Pair, lacks_exit: bool, pair: Pair, event: Event) -> None:
        fact, (u, v) = self._test(depth, tokens, MISSING), map(self.name, tokens)
        self.pictures[depth].node(tokens[not lacks_exit], "no")
        why = f"{u} has no out-anchor" if lacks_exit else f"{v} has no in-anchor"
        here = "on this level" if self.is_deep else "either"
        self._step(f"No. {fact}. And {why} {here}, so no cross edge can help.", event, "missing")
        self._check_no(pair)

    def _descend(self, depth: int, tokens: Pair, anchors: Pair, event: Event) -> None:
        fact, words = self._test(depth, tokens, ONWARD), []
        for token, anchor, kind in zip(tokens, anchors, ("out-anchor", "in-anchor"), strict=True):
            if token == anchor:
                words.append(f"{self.name(token)} is its own {kind}")
            else:
                words.append(f"{self.name(token)} has the {kind} {self.name(anchor)}")
                self.pictures[depth].edge(token, anchor, "pointer", layer="anchor")
        self.pictures[depth].focus(*tokens)
        self.pictures[depth + 1].badges(u=anchors[0], v=anchors[1])
        below = f"level {depth + 1}" if depth + 1 < len(self.index.levels) else "the summary"
        self._step(
            f"{fact}, so a path would need a cross edge. There {words[0]}, and {words[1]}. So ask "
            f"{below} about {self.subject.names(anchors)}.",
            event,
        )

    def _ask_summary(self, tokens: Pair, pair: Pair, answer: bool) -> None:
        self.place(len(self.index.levels), tokens)
        path = self.subject.route(*tokens)
        self.pictures[-1].path([node for node in path if node in self.index.levels[-1].kept], "yes")
        u, v = map(self.name, tokens)
        found = f"Yes: in the summary graph {u} reaches {v}. {self._evidence(pair)}"
        text = found if answer else f"No: in the summary graph {u} does not reach {v}."
        self._step(text, None, "residue")
        if not answer:
            self._check_no(pair)

    def _evidence(self, pair: Pair) -> str:
        path = self.subject.route(*pair)
        self.pictures[0].path(path, "yes")
        if len(path) < 2:
            return "Every node reaches itself."
        return f"In the graph itself, one path is {self.subject.path(path)}."

    def _check_no(self, pair: Pair) -> None:
        """Only the rule as printed can say no where there is a path."""
        if path := self.subject.route(*pair):
            self.pictures[0].path(path, "yes")
            self.script.step(
                f"That answer is wrong: {self.subject.path(path)} is a path. The printed rule hid "
                "a way out. Widening every node's range puts it right."
            )
