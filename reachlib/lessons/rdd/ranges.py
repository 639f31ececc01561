"""The chapters that find, from crossing ranges, where the ways out of a subtree meet."""

from reachlib.api.samples import samples
from reachlib.core.trace import Event
from reachlib.lessons.kit.panels import Bars, Table, Tone
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Script, yes_or_no
from reachlib.lessons.kit.words import listed
from reachlib.lessons.rdd.levels import TracedLevel

RANGES = {
    "own_ranges": "own range = {least, greatest} number one edge away",
    "nodes": "for each node v, children first:",
    "range": "  widen v's range by each child's range",
    "not_widened": "  (as printed: not if v is only a start node)",
}
CRITICAL = {
    "nodes": "for each node v:",
    "way_out": "  count the children whose range escapes v",
    "critical": "  v is critical if there are two or more",
}


BRACKET_LANES = 2
FAILS_ON = {"dfs": "rdd-hidden-exit", "mdfs": "rdd-hidden-exit-mdfs"}  # the rule as printed


class RangeView:
    """The forest, the table of ranges, and the number line with brackets under the intervals."""

    def __init__(self, level: TracedLevel, picture: Picture) -> None:
        self.level, self.picture = level, picture
        columns = ["node", "interval", "own range", "range", "critical"]
        self.table = Table("Ranges", columns, given=2)
        self.table.task = "Work out each node's range, and say which nodes are critical."
        self.final: dict[int, tuple[int, int]] = {}
        self.bars: Bars = level.number_line(BRACKET_LANES)
        for node in level.preorder:
            self.table.row(node, level.subject.name(node), level.interval(node))
            level.draw_bar(self.bars, node)

    def show(self, script: Script) -> None:
        script.show(self.picture, below=[self.bars], side=[self.table])

    def take_up(self, subtree: list[int], ranges: dict[int, bool]) -> None:
        """Shade a subtree, and bracket the first few ranges (node -> whether it escapes)."""
        self.picture.region("subtree", subtree)
        lanes = range(self.bars.axis[2] - BRACKET_LANES, self.bars.axis[2])
        for lane in lanes:
            self.bars.remove(f"range {lane}")
        for lane, (node, escapes) in zip(lanes, ranges.items(), strict=False):
            (low, high), label = self.final[node], f"range of {self.level.subject.name(node)}"
            tone: Tone = "loose" if escapes else "plain"
            self.bars.bar(f"range {lane}", low, high + 1, lane, label, tone, bracket=True)


def _braces(low: int, high: int) -> str:
    return f"{{{low},{high}}}"


def write_ranges(script: Script, view: RangeView) -> None:
    level, picture = view.level, view.picture
    as_printed = level.subject.options["rule"] == "printed"
    code = {key: line for key, line in RANGES.items() if as_printed or key != "not_widened"}
    script.chapter("Ranges", code)
    picture.legend["region:active"] = "the subtree in hand"
    for node in level.nodes:
        picture.node(node, note=level.interval(node))
    for edge in level.cross:
        for node in edge:
            picture.node(node, "loose")
    view.show(script)
    script.step(_opening(level, as_printed))
    _write_own_ranges(script, view)
    faults = _faults(level)
    for event in level.trace.of("range"):
        _widen(script, view, event, faults.get(event.node))
    view.take_up([], {})


def _faults(level: TracedLevel) -> dict[int, Event]:
    """For each node whose range the rule as printed leaves too narrow, the range it should get."""
    kept = {event.node: (event.low, event.high) for event in level.trace.of("range")}
    refusals = level.trace.of("not_widened")
    return {event.node: event for event in refusals if (event.low, event.high) != kept[event.node]}


def _opening(level: TracedLevel, as_printed: bool) -> str:
    if as_printed and _faults(level):
        return (
            "This run follows the range rule as the paper prints it. Watch for a start node that "
            "keeps its own range, and then try the query at the end."
        )
    if as_printed:
        sample = samples()[FAILS_ON[level.subject.options["forest"]]]
        return (
            "This run follows the range rule as the paper prints it. On this forest it happens to "
            f"do no harm; choose the graph “{sample.title}” to see it fail."
        )
    return (
        "We begin with a numbered forest, as in the last lesson. A cross edge leads from a start "
        "node to an end node. To follow such edges without a search, we first learn for each "
        "subtree whether a cross edge leaves it: a way out."
    )


def _write_own_ranges(script: Script, view: RangeView) -> None:
    level, name, own = view.level, view.level.subject.name, view.level.trace.last("own_ranges")
    for node in level.nodes:
        view.table.set(node, "own range", _braces(own.low[node], own.high[node]))
    widest = max(
        level.nodes, key=lambda v: (own.low[v] < level.span[v][0], own.high[v] - own.low[v])
    )
    edges = [edge for edge in level.edges if edge[0] == widest]
    numbers = listed(str(level.span[head][0]) for _, head in edges)
    example = (
        f"The edges of {name(widest)} lead to {numbers}, so its own range is "
        f"{_braces(own.low[widest], own.high[widest])}. "
    )
    view.table.focus(widest)
    script.step(
        "A node's own range is the least and the greatest preorder number that its edges lead to. "
        f"{example if edges else ''}A node with no edge takes its own number.",
        own,
        focus=edges,
    )


def _widen(script: Script, view: RangeView, event: Event, fault: Event | None) -> None:
    level, node = view.level, event.node
    name, children = level.subject.name(node), level.children(node)
    view.final[node] = event.low, event.high
    shown = _braces(event.low, event.high)
    view.table.set(node, "range", shown, "no" if fault else "loose" if event.escapes else "plain")
    if not children and not event.escapes:
        return  # a leaf that leads nowhere is not worth a step
    view.take_up(level.subtree(node), {node: event.escapes})
    if fault:
        script.step(
            f"Here is the fault. {name} is a start node but not critical, so as printed it keeps "
            f"{shown} instead of widening to {_braces(fault.low, fault.high)}. The nodes above it "
            "never learn how far the edges below it lead.",
            fault,
            focus=[node],
        )
        return
    prompt = f"Will the range of {name}, widened by its children's, stick out of its interval?"
    question = yes_or_no("escapes", prompt, event.escapes, [node]) if children else None
    script.step(_range_words(level, event), event, focus=[node], question=question)


def _range_words(level: TracedLevel, event: Event) -> str:
    node, shown = event.node, _braces(event.low, event.high)
    name, children, interval = level.subject.name(node), level.children(node), level.interval(node)
    opening = f"{name} has no child, so its range stays {shown}."
    if children:
        opening = (
            f"The range of {name} spans its own range and {'those' if children[1:] else 'that'} of "
            f"{level.subject.names(children)}: {shown}."
        )
    if event.escapes:
        return (
            f"{opening} That sticks out of its interval {interval}: it escapes, so some edge "
            "leaves the subtree."
        )
    return f"{opening} That fits inside its interval {interval}, so it shows no way out."


def write_critical_nodes(script: Script, view: RangeView) -> None:
    level = view.level
    script.chapter("Critical nodes", CRITICAL)
    forks = [node for node in level.preorder if len(level.children(node)) > 1]
    for node in set(level.nodes) - set(forks):
        view.table.set(node, "critical", "no", "faded")
    view.show(script)
    script.step(
        "We want a node with all the ways out of a subtree under it. If they start under two "
        "different children, only the subtree's top will do: it is a critical node. So only nodes "
        "with two or more children need testing.",
        line="nodes",
        focus=forks,
    )
    for event in level.trace.of("critical"):
        if event.node in forks:
            _test_fork(script, view, event)
    view.take_up([], {})


def _test_fork(script: Script, view: RangeView, event: Event) -> None:
    level, node = view.level, event.node
    exits = [way.child for way in level.trace.of("way_out") if way.node == node]
    others = [child for child in level.children(node) if child not in exits]
    view.take_up(level.subtree(node), dict.fromkeys(exits, True) | dict.fromkeys(others, False))
    if event.is_critical:
        view.picture.node(node, "key")
        view.table.set(node, "critical", "yes", "key")
    else:
        view.table.set(node, "critical", "no", "faded")
    prompt = f"Is {level.subject.name(node)} critical?"
    question = yes_or_no("critical", prompt, event.is_critical, [node])
    script.step(_fork_words(view, node, exits), event, focus=[node], question=question)


def _fork_words(view: RangeView, node: int, exits: list[int]) -> str:
    level, name = view.level, view.level.subject.name
    shown = exits or level.children(node)
    ranges = listed((f"{name(child)} {_braces(*view.final[child])}" for child in shown), most=4)
    where = f"{name(node)}'s interval {level.interval(node)}"
    if len(exits) > 1:
        return (
            f"The ranges of {ranges} escape {where}. Separate ways out meet here, so {name(node)} "
            "is critical."
        )
    if exits:
        return (
            f"Only the range of {ranges} escapes {where}. It takes two, so {name(node)} is not "
            "critical."
        )
    inside = level.subtree(node)
    inner = [edge for child in shown for edge in level.ways_out(child) if edge[1] in inside]
    text = f"The ranges of {ranges} stay inside {where}, so {name(node)} is not critical."
    if inner:
        text += (
            f" {level.subject.edge(*inner[0])} leaves a child's subtree, but not {name(node)}'s."
        )
    return text
