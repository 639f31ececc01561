"""A look inside the oracle: BFL's labels, and one call on any pair."""

from collections.abc import Sequence
from functools import partial

from reachlib.algorithms.rivals.bfl import END, FIRST, IN, OUT
from reachlib.core.trace import Event
from reachlib.lessons.kit.layout import Layout
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.panels import Bars, Table
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.questions import Question, yes_or_no
from reachlib.lessons.kit.script import Pair, Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.reduction.board import Board
from reachlib.lessons.reduction.runs import BITS, Runs

CALLS_SAMPLED = 200

LABEL_CODE = {
    "intervals": "search depth first; note the intervals",
    "bit": "deal each node a cell",
    "out": "out-row: its cell, and its successors' marks",
    "in": "in-row: its cell, and its predecessors' marks",
}
LABEL_LEGEND = {"edge:chosen": "tree edge", "region:active": "marks its cell"}
CALL_CODE = {
    "yes": "v's interval lies inside u's: yes",
    "out_lacks": "u's out-row lacks a mark of v's: no",
    "in_lacks": "v's in-row lacks a mark of u's: no",
    "earlier": "u's interval ends sooner than v's: no",
    "undecided": "else try each successor of u in its place",
    "spent": "nothing is left to try: no",
}
YES, NO, SEARCH = "Yes, for certain", "No, for certain", "They cannot tell"
LEGEND = {"node:active": "undecided", "node:no": "dead end", "edge:active": "followed"}
LEGEND |= {"edge:yes": "path", "node:yes": "proves the path"}


def bits_in(word: int) -> list[int]:
    return [bit for bit in range(BITS) if word >> bit & 1]


def _cells(word: int) -> list[str]:
    return ["●" if word >> bit & 1 else "○" for bit in range(BITS)]


def rows_table(
    runs: Runs, event: Event, columns: Sequence[int] = (OUT, IN), heads: Sequence[str] = ()
) -> Table:
    """The rows of two nodes, one above the other, with the marks that refute a path."""
    table = Table("Rows of cells", ["row", *(heads or map(str, range(BITS)))])
    for column in columns:
        side = "out" if column == OUT else "in"
        for lane, node in enumerate((event.u, event.v)):
            cells = _cells(int(runs.labels.record[node, column]))[: len(table.columns) - 1]
            table.row(f"{side}{lane}", f"{side}: {runs.subject.name(node)}", *cells)
    return table


def mark_missing(table: Table, event: Event) -> None:
    rule = rules_met(event)[0]
    for bit in bits_in(event.facts[rule]) if rule.endswith("lacks") else []:
        table.set("out0" if rule == "out_lacks" else "in1", table.columns[bit + 1], "○", "no")


def rules_met(event: Event) -> list[str]:
    """The keys in CALL_CODE of the rules that fit a comparison, in the order they are listed."""
    if event.kind != "no":
        return [event.kind]
    return [rule for rule in ("out_lacks", "in_lacks", "earlier") if event.facts[rule]]


def reason_for(subject: Subject, event: Event, bit: int | None = None) -> str:
    """`bit` is the missing mark, where rows are too long for the event to tell."""
    u, v, rule = subject.name(event.u), subject.name(event.v), rules_met(event)[0]
    if rule == "yes":
        if event.u == event.v:
            return f"{u} is {v}, and every node reaches itself."
        return f"{v}'s interval lies inside {u}'s, so tree edges lead from {u} to {v}."
    if rule == "earlier":
        return (
            f"{u}'s interval ends sooner than {v}'s. A depth-first search finishes a node only "
            f"after all that it reaches, so {u} does not reach {v}."
        )
    if rule == "undecided":
        return (
            f"{v}'s interval is not inside {u}'s, and no mark is missing. Nodes share cells, so "
            "the labels cannot tell, and BFL has to search."
        )
    bit = bits_in(event.facts[rule])[0] if bit is None else bit
    if rule == "out_lacks":
        return f"{v} reaches a node of cell {bit} and {u} does not, so {u} cannot reach {v}."
    return (
        f"By the in-rows, a node of cell {bit} reaches {u} and none reaches {v}, so {u} cannot "
        f"reach {v}."
    )


def write_labels(script: Script, runs: Runs, layout: Layout) -> None:
    subject, record = runs.subject, runs.labels.record.tolist()
    script.chapter("Oracle", LABEL_CODE)
    board = Board(subject, layout, "The graph, with intervals", LABEL_LEGEND)
    table = Table("Labels", ["node", "interval", "cell", "out-row", "in-cell", "in-row"])
    script.show(board, side=[table])
    for node in subject.nodes:
        interval = f"[{record[node][FIRST]},{record[node][END]})"
        table.row(node, subject.name(node), interval)
        board.node(node, note=interval)
        _draw_tree_edge(board, subject.predecessors(node), node, record)
    script.step(
        "Who answers the calls? Any index will do; the paper uses «Bloom filter labels», BFL. "
        "They begin with the intervals of the first lesson. If v's interval lies inside u's, tree "
        "edges lead from u to v.",
        runs.setup.last("intervals"),
    )
    sets = {(event.column, event.node): event for event in runs.setup.of("set")}
    for node in subject.nodes:
        table.set(node, "cell", sets[OUT, node].bit)
    script.step(
        "A list of all that a node reaches could disprove a path, but is too long. So nodes share "
        f"{BITS} cells (192 in the library), {counted(runs.run_length, 'node')} to a cell, dealt "
        "in the order that the search finishes them.",
        runs.setup.of("set")[-1],
        line="bit",
    )
    node = runs.setup.last("ranked").order[len(subject.nodes) // 2]
    name = subject.name(node)
    sentences = {
        OUT: f"The out-row of {name} marks the cells of all the nodes that {name} reaches, itself "
        f"included. Whatever reaches {name} reaches those too, so its out-row has all these "
        "marks.",
        IN: "The in-row is the mirror image, with in-cells dealt by a search of the reversed "
        f"graph. That of {name} marks the nodes that reach {name}, so whatever {name} reaches "
        "has all these marks in its in-row.",
    }
    for column, title in (OUT, "out"), (IN, "in"):
        for each in subject.nodes:
            if column == IN:
                table.set(each, "in-cell", sets[IN, each].bit)
            table.set(each, f"{title}-row", "".join(_cells(record[each][column])))
        ends = {v: (node, v) if column == OUT else (v, node) for v in subject.nodes}
        board.region("set", [v for v, pair in ends.items() if runs.subject.route(*pair)])
        script.step(sentences[column], sets[column, node], line=title, focus=[node])
    script.offer_queries(partial(_write_call, runs, layout), one_of_each_ending(runs))


def _draw_tree_edge(board: Board, tails: list[int], node: int, record: list[list[int]]) -> None:
    """The intervals tell the parent: the innermost predecessor whose interval holds the node."""
    around = [u for u in tails if record[u][FIRST] < record[node][FIRST] < record[u][END]]
    if around:
        board.settle((max(around, key=lambda u: record[u][FIRST]), node), "chosen")


def one_of_each_ending(runs: Runs) -> list[Pair]:
    """Calls that TR-B really made: one for each way of ending, a missing mark first."""
    made = [(call.source, call.target) for trial in runs.tr_b for call in trial.calls]
    pairs = list(dict.fromkeys(made))[:CALLS_SAMPLED] or [(0, runs.subject.nodes[-1])]
    calls = {pair: runs.one_call(*pair) for pair in pairs}
    found: dict[tuple[str, bool], Pair] = {}
    for pair in sorted(pairs, key=lambda pair: (not calls[pair][0], -len(calls[pair][1]))):
        answer, events = calls[pair]
        found.setdefault((rules_met(events[0])[0], answer), pair)
    return [found[way] for way in sorted(found, key=lambda way: way[0] != "out_lacks")]


def _write_call(runs: Runs, layout: Layout, script: Script, source: int, target: int) -> None:
    OneCall(script, runs, layout, (source, target)).write()


class OneCall:
    def __init__(self, script: Script, runs: Runs, layout: Layout, pair: Pair) -> None:
        self.script, self.runs, self.subject, self.pair = script, runs, runs.subject, pair
        self.record = runs.labels.record
        self.board: Picture = Board(self.subject, layout, "The graph", LEGEND)
        self.bars = Bars("Intervals", len(self.subject.nodes), 2)

    def write(self, chapter: str = "One call", term: str = "Bloom filter labels") -> None:
        script, self.term = self.script, term
        source, target = map(self.subject.name, self.pair)
        answer, (first, *search) = self.runs.one_call(*self.pair)
        script.chapter(chapter, CALL_CODE)
        self.board.badges(u=self.pair[0], v=self.pair[1])
        self.show_labels(first)
        script.step(
            f"One call: does {source} reach {target}? BFL first compares their two labels. If "
            "those cannot tell, it searches, and makes the same tests at each node.",
            only=(),
        )
        self.ask(first)
        self.compare(first, "")
        if search:
            why = f"Every way on from {source} turns out to be a dead end."
            if answer:
                why = f"{self.subject.path(self.subject.route(*self.pair))} is a path."
            script.ask(yes_or_no(term, "Will the search find a path?", answer, why))
        for event, following in zip(search, [*search[1:], None], strict=False):
            if event.kind == "follow":
                self.follow(event, following)
        self.conclude(answer, [first, *search][-1], is_searched=first.kind == "undecided")

    def ask(self, event: Event) -> None:
        right = {"yes": YES, "no": NO, "undecided": SEARCH}[event.kind]
        reason = self.reason(event)
        replies = dict.fromkeys([YES, NO, SEARCH], reason)
        if right == NO:
            replies[YES] = f"Only intervals can prove a path, and these are not nested. {reason}"
        prompt = "What do the two labels say?"
        self.script.ask(Question(self.term, prompt, replies, [right], replies.__getitem__))

    def reason(self, event: Event) -> str:
        return reason_for(self.subject, event)

    def show_labels(self, event: Event, marks_missing: bool = False) -> None:
        self.bars.clear()
        for lane, node in enumerate((event.u, event.v)):
            start, end = self.record[node, [FIRST, END]].tolist()
            self.bars.bar(f"lane {lane}", start, end, lane, self.subject.name(node))
        table = rows_table(self.runs, event)
        if marks_missing:
            mark_missing(table, event)
        self.script.show(self.board, side=[self.bars, table])

    def compare(self, event: Event, lead: str, moved: int = 0) -> None:
        """One comparison. `moved` says which of its two nodes the search has just come to."""
        rule = rules_met(event)[0]
        self.show_labels(event, marks_missing=True)
        node = (event.u, event.v)[moved]
        if event.kind == "undecided":
            self.board.node(node, "active")
        else:
            self.board.node(node, "yes" if event.kind == "yes" else "no")
        self.script.step(lead + self.reason(event), event, line=rule)

    def follow(self, event: Event, comparison: Event | None) -> None:
        edge = self.subject.edge(event.tail, event.head)
        self.board.edge(event.tail, event.head, "active")
        lead = f"Follow {edge}. " if event.forward else f"Follow {edge} backward, from v's end. "
        if comparison is not None:
            self.compare(comparison, lead, moved=0 if event.forward else 1)
            return
        is_goal = event.head == self.pair[1] if event.forward else event.tail == self.pair[0]
        arrival = "That completes a path." if is_goal else "The two ends of the search meet there."
        self.script.step(lead + arrival, event, line="undecided")

    def conclude(self, answer: bool, last: Event, is_searched: bool) -> None:
        source, target = map(self.subject.name, self.pair)
        how = "after a search" if is_searched else "from the labels alone"
        if not answer:
            spent = "Every way on was a dead end. " if is_searched else ""
            text = f"{spent}BFL answers no, {how}: {source} does not reach {target}."
            self.script.step(text, last, line="spent" if is_searched else rules_met(last)[0])
            return
        path = self.runs.subject.route(*self.pair)
        text = f"BFL answers yes, {how}: {source} reaches {target}"
        text += f", by {self.subject.path(path)}." if len(path) > 1 else "."
        for trial in self.runs.tr_b:
            if trial.edge == self.pair and trial.redundant:
                path = self.runs.detour(trial)
                text += f" That edge is redundant: {self.subject.path(path)} is a detour."
        self.board.path(path, "yes")
        self.script.step(text, last, line="undecided" if last.kind == "follow" else "yes")
