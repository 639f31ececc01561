"""The chapter on ranges: the quick way to learn whether a subtree has a way out."""

from reachlib.api.samples import samples
from reachlib.core.trace import Event
from reachlib.lessons.kit.panels import Table, Tone
from reachlib.lessons.kit.questions import Question
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import listed
from reachlib.lessons.rdd.levels import TracedLevel

CODE = {
    "own_ranges": "range of v = lowest to highest number one edge away",
    "nodes": "for each node v, children first:",
    "range": "  widen v's range to take in each child's",
    "not_widened": "  (as printed: not if a cross edge starts at v, unless v is critical)",
    "critical": "v is critical if two children's ranges stick out of v's interval",
}
BRACKET_LANES = 2
FAILS_ON = {"dfs": "rdd-hidden-exit", "mdfs": "rdd-hidden-exit-mdfs"}  # the rule as printed


def write_ranges(script: Script, level: TracedLevel) -> None:
    _Ranges(script, level).write()


def _span(low: int, high: int) -> str:
    return f"{low} to {high}"


class _Ranges:
    """The forest, the table of ranges, and the number line with brackets under the intervals."""

    def __init__(self, script: Script, level: TracedLevel) -> None:
        self.script, self.level, self.name = script, level, level.subject.name
        self.as_printed = level.subject.options["rule"] == "printed"
        self.picture = level.picture("The forest", "ranges")
        self.picture.legend["region:active"] = "the subtree in hand"
        level.note_intervals(self.picture)
        self.bars = level.interval_strip(BRACKET_LANES)
        self.table = Table("Ranges", ["node", "interval", "its edges lead to", "range"])
        for node in level.preorder:
            numbers = ", ".join(map(str, self.targets(node))) or "–"
            self.table.row(node, self.name(node), level.interval(node), numbers)
        self.final = {event.node: (event.low, event.high) for event in level.trace.of("range")}
        # For each node whose range the rule as printed leaves too narrow, the range it should get.
        self.faults = {
            event.node: event
            for event in level.trace.of("not_widened")
            if (event.low, event.high) != self.final[event.node]
        }

    def targets(self, node: int) -> list[int]:
        return sorted(self.level.span[head][0] for head in self.level.subject.successors(node))

    def write(self) -> None:
        script, level = self.script, self.level
        script.chapter(
            "Ranges", {k: CODE[k] for k in CODE if self.as_printed or k != "not_widened"}
        )
        script.show(self.picture, below=[self.bars], side=[self.table])
        events = level.trace.of("range")
        for event in events:
            if not self.targets(event.node):
                self.table.set(event.node, "range", _span(event.low, event.high))
        script.step(self.opening(), level.trace.last("own_ranges"))
        with_edges = [event for event in events if self.targets(event.node)]
        for event in script.folding(with_edges, self.sum_up, self.case, times=1):
            self.widen(event)
        if level.critical:
            self.show_critical(level.critical[0])

    def opening(self) -> str:
        subject = self.level.subject
        lead = "By eye we found ways out by checking every edge under every node, which is slow."
        if self.as_printed and self.faults:
            lead = "This run follows Definition 3 as printed, which will lose a way out."
        elif self.as_printed:
            title = samples()[FAILS_ON[subject.options["forest"]]].title
            lead = f"As printed, the rule does no harm here; it fails on “{title}”."
        return (
            f"{lead} A node's «range» runs from the lowest to the highest number that edges from "
            "its subtree lead to. A node with no edge takes its own number."
        )

    def case(self, event: Event) -> tuple[bool, bool, bool]:
        return bool(self.level.children(event.node)), event.escapes, event.node in self.faults

    def bracket(self, top: int, nodes: list[int]) -> None:
        """Shade the subtree of `top`, and hold these nodes' ranges against its interval."""
        self.picture.region("subtree", self.level.subtree(top) if nodes else [])
        self.bars.focus(*[top] * bool(nodes))
        for place in range(BRACKET_LANES):
            self.bars.remove(f"range {place}")
        for place, node in enumerate(nodes):
            (low, high), (first, end) = self.final[node], self.level.span[top]
            tone: Tone = "loose" if low < first or high >= end else "plain"
            lane, label = self.bars.axis[2] - BRACKET_LANES + place, f"range of {self.name(node)}"
            self.bars.bar(f"range {place}", low, high + 1, lane, label, tone, bracket=True)

    def widen(self, event: Event) -> None:
        node, level = event.node, self.level
        name, shown, fault = self.name(node), _span(event.low, event.high), self.faults.get(node)
        if not self.as_printed:
            self.bracket(node, [])
            self.ask(event)
        self.table.set(
            node, "range", shown, "no" if fault else "loose" if event.escapes else "plain"
        )
        self.bracket(node, [node])
        if fault:
            self.script.step(
                f"Here is the fault. A cross edge starts at {name}, which is not critical, so as "
                f"printed it keeps {shown} instead of widening to {_span(fault.low, fault.high)}. "
                "The nodes above never learn how far the edges below it lead.",
                fault,
                focus=[node],
            )
            return
        wider = " Taking in its children's ranges, its" if level.children(node) else " Its"
        verdict = "sticks out of" if event.escapes else "fits inside"
        meaning = "so the subtree has a way out" if event.escapes else "so it shows no way out"
        self.script.step(
            f"The edges of {name} lead to {listed(map(str, self.targets(node)))}.{wider} range is "
            f"{shown}. That {verdict} its interval {level.interval(node)}, {meaning}.",
            event,
            focus=[node],
            only=level.subject.successors(node),
        )

    def ask(self, event: Event) -> None:
        node, own = event.node, self.targets(event.node)
        right, (first, end) = _span(event.low, event.high), self.level.span[node]
        widest = [
            child
            for child in self.level.children(node)
            if not own[0] <= self.final[child][0] <= self.final[child][1] <= own[-1]
        ]
        if not widest:
            return
        replies = {
            _span(
                first, end - 1
            ): f"Those are the numbers under {self.name(node)}. A range tells where the edges "
            "from there lead.",
            _span(
                own[0], own[-1]
            ): f"That leaves out the range of its child {self.name(widest[0])}, "
            f"{_span(*self.final[widest[0]])}.",
            right: "",
        }
        prompt = f"What is the range of {self.name(node)}?"
        self.script.ask(Question("range", prompt, replies, [right], replies.__getitem__))

    def sum_up(self, events: list[Event]) -> None:
        self.bracket(events[0].node, [])
        nodes = self.level.subject.names(event.node for event in events)
        self.script.step(f"Children first, {nodes} get their ranges in the same way.", events[-1])

    def show_critical(self, node: int) -> None:
        events = [event for event in self.level.trace.of("way_out") if event.node == node]
        children = [event.child for event in events[:BRACKET_LANES]]
        self.bracket(node, children)
        self.picture.node(node, "key")
        self.script.step(
            f"The ranges of {self.level.subject.names(children)} both stick out of the interval "
            f"of their parent {self.name(node)}, so it is critical. One pass has found what we "
            "found by eye. (The menu Range rule shows a slip in the paper's definition.)",
            events[-1],
            line="critical",
            only=(),
        )
