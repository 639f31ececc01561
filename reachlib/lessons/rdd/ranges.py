"""The chapters that find, from crossing ranges, where the ways out of a subtree meet."""

from reachlib.core.trace import Event
from reachlib.lessons.panels import Bars, Table
from reachlib.lessons.picture import Picture
from reachlib.lessons.rdd.levels import TracedLevel
from reachlib.lessons.script import Script, yes_or_no
from reachlib.lessons.words import listed

RANGES = {
    "own_ranges": "own range = {least, greatest} successor number",
    "nodes": "for each node v, children first:",
    "range": "  widen v's range by each child's range",
    "not_widened": "  (as printed: not if v is only a start node)",
}
CRITICAL = {
    "nodes": "for each node v:",
    "way_out": "  count the children whose range escapes v",
    "critical": "  v is critical if there are two or more",
}


class RangeView:
    """The table of ranges, and the number line with lanes for brackets under the intervals."""

    def __init__(self, level: TracedLevel) -> None:
        self.level = level
        self.table = Table(
            "Ranges", ["node", "interval", "own range", "range", "critical"], given=2
        )
        self.table.task = "Work out each node's range, and say which nodes are critical."
        self.final: dict[int, tuple[int, int]] = {}
        self.bars: Bars = level.number_line(spare_lanes=1)
        for node in level.preorder:
            self.table.row(node, level.subject.name(node), level.interval(node))
            level.draw_bar(self.bars, node)

    def bracket(self, node: int, escapes: bool) -> None:
        low, high = self.final[node]
        label = f"range of {self.level.subject.name(node)}"
        lane = self.bars.axis[2] - 1
        self.bars.bar("range", low, high + 1, lane, label, "loose" if escapes else "plain", True)


def _braces(low: int, high: int) -> str:
    return f"{{{low},{high}}}"


def write_ranges(script: Script, level: TracedLevel, picture: Picture) -> RangeView:
    subject, view = level.subject, RangeView(level)
    as_printed = subject.options["rule"] == "printed"
    script.chapter(
        "Ranges", {k: line for k, line in RANGES.items() if as_printed or k != "not_widened"}
    )
    picture.legend["region:active"] = "the subtree in hand"
    for node in level.nodes:
        picture.node(node, note=level.interval(node))
    for edge in level.cross:
        for node in edge:
            picture.node(node, "loose")
    script.show(picture, below=[view.bars], side=[view.table])
    script.step(
        "This run follows the range rule as the paper prints it. Watch for a start node that keeps "
        "its own range, and then try the query at the end."
        if as_printed
        else "This is the last lesson's forest. A cross edge leads from a start node to an end node. "
        "To follow such edges without a search, we first learn which subtrees they leave."
    )
    own = level.trace.last("own_ranges")
    for node in level.nodes:
        view.table.set(node, "own range", _braces(own.low[node], own.high[node]))
    busiest = max(
        level.nodes,
        key=lambda node: (own.low[node] < level.span[node][0], own.high[node] - own.low[node]),
    )
    heads = [head for tail, head in level.edges if tail == busiest]
    example = (
        f"{subject.name(busiest)} has edges to {subject.names(heads)}, so its own range is "
        f"{_braces(own.low[busiest], own.high[busiest])}. "
    )
    script.step(
        "A node's own range is the least and greatest number that its edges lead to. "
        f"{example if heads else ''}A node with no edge takes its own number.",
        own,
        focus=[(busiest, head) for head in heads],
    )
    refusals = {event.node: event for event in level.trace.of("not_widened")}
    for event in level.trace.of("range"):
        _widen(script, view, picture, event, refusals.get(event.node))
    picture.region("subtree", [])
    view.bars.remove("range")
    return view


def _widen(
    script: Script, view: RangeView, picture: Picture, event: Event, refusal: Event | None
) -> None:
    level, node = view.level, event.node
    name, children = level.subject.name(node), level.children(node)
    view.final[node] = event.low, event.high
    shown = _braces(event.low, event.high)
    view.table.set(node, "range", shown, "loose" if event.escapes else "plain")
    if not children and not event.escapes:
        return  # a leaf that leads nowhere is not worth a step
    picture.region("subtree", level.subtree(node))
    view.bracket(node, event.escapes)
    if refusal is not None and (refusal.low, refusal.high) != view.final[node]:
        view.table.set(node, "range", shown, "no")
        script.step(
            f"Here is the fault. {name} is a start node but not critical, so as printed it keeps "
            f"{shown} instead of widening to {_braces(refusal.low, refusal.high)}. The nodes above "
            "it never learn how far the edges below it lead.",
            refusal,
            focus=[node],
        )
        return
    opening = (
        f"Taking in the range{'s' * (len(children) > 1)} of {level.subject.names(children)}, {name}'s range is {shown}"
        if children
        else f"{name} has no child, so its range stays {shown}"
    )
    ending = (
        f"That sticks out of its interval {level.interval(node)}: it escapes, so some edge leaves the subtree."
        if event.escapes
        else f"That fits inside its interval {level.interval(node)}, so it shows no edge leaving the subtree."
    )
    question = yes_or_no(
        "escapes", f"Will the range of {name} escape its interval?", event.escapes, [node]
    )
    script.step(
        f"{opening}. {ending}", event, focus=[node], question=question if children else None
    )


def write_critical_nodes(
    script: Script, level: TracedLevel, picture: Picture, view: RangeView
) -> None:
    subject, name = level.subject, level.subject.name
    script.chapter("Critical nodes", CRITICAL)
    for node in level.nodes:
        if len(level.children(node)) < 2:
            view.table.set(node, "critical", "no", "faded")
    script.show(picture, below=[view.bars], side=[view.table])
    script.step(
        "If two children of a node both have ways out of its subtree, neither can speak for it: "
        "it is a critical node. Only nodes with two or more children need testing.",
        line="nodes",
    )
    for event in level.trace.of("critical"):
        node = event.node
        if len(level.children(node)) < 2:
            continue
        exits = [way.child for way in level.trace.of("way_out") if way.node == node]
        ranges = [f"{name(child)} {_braces(*view.final[child])}" for child in exits]
        picture.region("subtree", level.subtree(node))
        view.table.set(
            node, "critical", *(("yes", "key") if event.is_critical else ("no", "faded"))
        )
        where = f"{name(node)}'s interval {level.interval(node)}"
        if event.is_critical:
            picture.node(node, "key")
            sentence = f"The ranges of {listed(ranges)} escape {where}. Separate ways out meet here, so {name(node)} is critical."
        elif exits:
            sentence = f"Only the range of {ranges[0]} escapes {where}. One child holds every way out, so {name(node)} is not critical."
        else:
            children = subject.names(level.children(node))
            sentence = (
                f"The ranges of {children} stay inside {where}, so {name(node)} is not critical."
            )
        question = yes_or_no("critical", f"Is {name(node)} critical?", event.is_critical, [node])
        script.step(sentence, event, focus=[node], question=question)
    picture.region("subtree", [])
