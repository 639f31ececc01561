"""A look inside the oracle: BFL's labels, and one call on any pair."""

from functools import partial

from reachlib.algorithms.rivals.bfl import END, FIRST, IN, OUT
from reachlib.core.trace import Event
from reachlib.lessons.kit.layout import Layout
from reachlib.lessons.kit.panels import Bars, Table
from reachlib.lessons.kit.script import Pair, Question, Script, yes_or_no
from reachlib.lessons.kit.words import counted
from reachlib.lessons.reduction.board import Board
from reachlib.lessons.reduction.runs import BITS, Runs

CALLS_SAMPLED = 200

LABEL_CODE = {
    "intervals": "search depth first; note the intervals",
    "bit": "give each node a bit, by finishing order",
    "out": "Out(v) = v's bit + Out of each successor",
    "in": "In(v) = v's in-bit + In of each predecessor",
}
LABEL_LEGEND = {"edge:chosen": "tree edge", "region:active": "adds its bit"}
CALL_CODE = {
    "yes": "v's interval lies inside u's: yes",
    "earlier": "u's interval ends sooner than v's: no",
    "out_lacks": "Out(u) lacks a bit of Out(v): no",
    "in_lacks": "In(v) lacks a bit of In(u): no",
    "undecided": "else try each successor of u in its place",
    "spent": "nothing is left to try: no",
}
ENDINGS = {
    "yes": "Yes, by the intervals",
    "earlier": "No, by the intervals",
    "out_lacks": "No, by Out",
    "in_lacks": "No, by In",
    "undecided": "It must search",
}
LEGEND = {"node:active": "undecided", "node:no": "dead end", "edge:active": "followed"}
LEGEND |= {"edge:yes": "path", "node:yes": "proves the path"}


def bits_in(word: int) -> list[int]:
    return [bit for bit in range(BITS) if word >> bit & 1]


def rules_met(event: Event) -> list[str]:
    """The keys in CALL_CODE of the rules that fit a comparison, in the order they are listed."""
    if event.kind != "no":
        return [event.kind]
    return [rule for rule in ("earlier", "out_lacks", "in_lacks") if event.facts[rule]]


def write_labels(script: Script, runs: Runs, layout: Layout) -> None:
    subject, record = runs.subject, runs.labels.record.tolist()
    script.chapter("Oracle", LABEL_CODE)
    board = Board(subject, layout, "The graph, with intervals", LABEL_LEGEND)
    table = Table("Labels", ["node", "interval", "bit", "Out", "in-bit", "In"])
    script.show(board, side=[table])
    for node in subject.nodes:
        interval = f"[{record[node][FIRST]},{record[node][END]})"
        table.row(node, subject.name(node), interval)
        board.node(node, note=interval)
        _draw_tree_edge(board, runs.predecessors[node], node, record)
    script.step(
        "Our oracle is BFL, Bloom filter labels. One depth-first search numbers the nodes, and "
        "each node's interval holds the numbers of its subtree. If v's interval lies inside u's, "
        "tree edges lead from u to v.",
        runs.setup.last("intervals"),
    )
    sets = {(event.column, event.node): event for event in runs.setup.of("set")}
    for node in subject.nodes:
        table.set(node, "bit", sets[OUT, node].bit)
    script.step(
        "A list of all that a node reaches could disprove a path, but is too long. So nodes share "
        f"{BITS} bits (192 in the library), dealt in the order that the search finishes them, "
        f"{counted(runs.run_length, 'node')} to a bit.",
        runs.setup.of("set")[-1],
        line="bit",
    )
    node = runs.setup.last("ranked").order[len(subject.nodes) // 2]
    name = subject.name(node)
    sentences = {
        OUT: f"Out({name}) has the bits of all the nodes that {name} reaches, itself included. "
        f"Whatever reaches {name} reaches those too, so its Out has all these bits.",
        IN: "A search of the reversed graph deals a second bit, the in-bit. "
        f"In({name}) has those of the nodes that reach {name}, so whatever {name} reaches has "
        "them all in its In.",
    }
    for column, title in (OUT, "Out"), (IN, "In"):
        for each in subject.nodes:
            if column == IN:
                table.set(each, "in-bit", sets[IN, each].bit)
            table.set(each, title, " ".join(map(str, bits_in(record[each][column]))))
        ends = {v: (node, v) if column == OUT else (v, node) for v in subject.nodes}
        board.region("set", [v for v, pair in ends.items() if runs.path(*pair)])
        script.step(sentences[column], sets[column, node], line=title.lower(), focus=[node])
    script.offer_queries(partial(_write_call, runs, layout), _one_of_each_ending(runs))


def _draw_tree_edge(board: Board, tails: list[int], node: int, record: list[list[int]]) -> None:
    """The intervals tell the parent: the innermost predecessor whose interval holds the node."""
    around = [u for u in tails if record[u][FIRST] < record[node][FIRST] < record[u][END]]
    if around:
        board.settle((max(around, key=lambda u: record[u][FIRST]), node), "chosen")


def _one_of_each_ending(runs: Runs) -> list[Pair]:
    """Calls that TR-B really made: for each way of ending, the one with the most steps."""
    made = [(call.source, call.target) for trial in runs.tr_b for call in trial.calls]
    pairs = list(dict.fromkeys(made))[:CALLS_SAMPLED] or [(0, runs.subject.nodes[-1])]
    calls = {pair: runs.one_call(*pair) for pair in pairs}
    found: dict[tuple[str, bool], Pair] = {}
    for pair in sorted(pairs, key=lambda pair: (not calls[pair][0], -len(calls[pair][1]))):
        answer, events = calls[pair]
        found.setdefault((rules_met(events[0])[0], answer), pair)
    return list(found.values())


def _write_call(runs: Runs, layout: Layout, script: Script, source: int, target: int) -> None:
    OneCall(script, runs, layout, (source, target)).write()


class OneCall:
    def __init__(self, script: Script, runs: Runs, layout: Layout, pair: Pair) -> None:
        self.script, self.runs, self.subject, self.pair = script, runs, runs.subject, pair
        self.record = runs.labels.record.tolist()
        self.board = Board(self.subject, layout, "The graph", LEGEND)
        self.bars = Bars("Intervals", len(self.subject.nodes), 2)
        self.table = Table("Bits", ["set", *map(str, range(BITS))])

    def write(self) -> None:
        script = self.script
        source, target = map(self.subject.name, self.pair)
        answer, (first, *search) = self.runs.one_call(*self.pair)
        script.chapter("One call", CALL_CODE)
        script.show(self.board, side=[self.bars, self.table])
        self.board.node(self.pair[0], badge="u")
        self.board.node(self.pair[1], badge="v")
        self.show_labels(*self.pair)
        script.step(f"One call: does {source} reach {target}? BFL first compares their two labels.")
        right = [ENDINGS[rule] for rule in rules_met(first)]
        prompt = "How does the comparison end? Any rule that fits counts."
        self.compare(first, "", Question("ending", prompt, right, list(ENDINGS.values())))
        question: Question | None = yes_or_no("query", "Will the search find a path?", answer)
        for event, following in zip(search, [*search[1:], None], strict=False):
            if event.kind == "follow":
                self.follow(event, following, question)
                question = None
        self.conclude(answer, [first, *search][-1], is_searched=first.kind == "undecided")

    def show_labels(self, u: int, v: int) -> None:
        self.bars.clear()
        self.table.clear()
        for lane, node in enumerate((u, v)):
            start, end = self.record[node][FIRST], self.record[node][END]
            self.bars.bar(f"lane {lane}", start, end, lane, self.subject.name(node))
        for column, title in (OUT, "Out"), (IN, "In"):
            for lane, node in enumerate((u, v)):
                dots = ["●" if self.record[node][column] >> bit & 1 else "·" for bit in range(BITS)]
                self.table.row(f"{title}{lane}", f"{title}({self.subject.name(node)})", *dots)

    def compare(self, event: Event, lead: str, question: Question | None, moved: int = 0) -> None:
        """One comparison. `moved` says which of its two nodes the search has just come to."""
        rule = rules_met(event)[0]
        self.show_labels(event.u, event.v)
        if rule.endswith("lacks"):
            for bit in bits_in(event.facts[rule]):
                self.table.set("Out0" if rule == "out_lacks" else "In1", str(bit), "✕", "no")
        node = (event.u, event.v)[moved]
        if event.kind == "undecided":
            self.board.node(node, "active")
        else:
            self.board.node(node, "yes" if event.kind == "yes" else "no")
        self.script.step(lead + self.reason(event, rule), event, line=rule, question=question)

    def reason(self, event: Event, rule: str) -> str:
        u, v = self.subject.name(event.u), self.subject.name(event.v)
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
                f"{v}'s interval is not inside {u}'s, and neither Out nor In lacks a bit. Nodes "
                "share bits, so that proves nothing either way, and the search must go on."
            )
        bit = bits_in(event.facts[rule])[0]
        if rule == "out_lacks":
            return f"{v} reaches a node with bit {bit} and {u} does not, so {u} cannot reach {v}."
        return (
            f"A node with in-bit {bit} reaches {u} and none reaches {v}, so {u} cannot reach {v}."
        )

    def follow(self, event: Event, comparison: Event | None, question: Question | None) -> None:
        edge = self.subject.edge(event.tail, event.head)
        self.board.edge(event.tail, event.head, "active")
        lead = f"Follow {edge}. " if event.forward else f"Follow {edge} backward, from v's end. "
        if comparison is not None:
            self.compare(comparison, lead, question, moved=0 if event.forward else 1)
            return
        is_goal = event.head == self.pair[1] if event.forward else event.tail == self.pair[0]
        arrival = "That completes a path." if is_goal else "The two ends of the search meet there."
        self.script.step(lead + arrival, event, line="undecided", question=question)

    def conclude(self, answer: bool, last: Event, is_searched: bool) -> None:
        source, target = map(self.subject.name, self.pair)
        how = "after a search" if is_searched else "from the labels alone"
        if not answer:
            spent = "Every way on was a dead end. " if is_searched else ""
            text = f"{spent}The oracle answers no, {how}: {source} does not reach {target}."
            self.script.step(text, last, line="spent" if is_searched else rules_met(last)[0])
            return
        path = self.runs.path(*self.pair)
        text = f"The oracle answers yes, {how}: {source} reaches {target}"
        text += f", by {self.subject.path(path)}." if len(path) > 1 else "."
        for trial in self.runs.tr_b:
            if trial.edge == self.pair and trial.redundant:
                path = self.runs.detour(trial)
                text += f" That edge is redundant: {self.subject.path(path)} is a detour."
        self.board.path(path, "yes")
        self.script.step(text, last, line="undecided" if last.kind == "follow" else "yes")
