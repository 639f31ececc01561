"""The chapter that finds the nodes at which the ways out of a subtree meet."""

from reachlib.core.trace import Event
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.questions import yes_or_no
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import listed
from reachlib.lessons.rdd.levels import TracedLevel

CODE = {
    "nodes": "for each node v with two or more children:",
    "way_out": "  count the children under which a way out of v's subtree starts",
    "critical": "  v is critical if there are two or more",
}


def write_critical_nodes(script: Script, level: TracedLevel) -> None:
    script.chapter("Critical nodes", CODE)
    picture = level.picture("The forest", "ways out")
    picture.legend["region:active"] = "the subtree in hand"
    events = [e for e in level.trace.of("critical") if len(level.children(e.node)) > 1][::-1]
    script.show(picture)
    forks = [event.node for event in events]
    script.step(
        "We start from a forest with its cross edges, and first find the critical nodes. Only a "
        "node with two or more children can be one"
        + (f": here {level.subject.names(forks)}." if forks else ", and here there is none."),
        line="nodes",
        focus=forks,
    )

    def sum_up(repeats: list[Event]) -> None:
        picture.regions.clear()
        critical = [event.node for event in repeats if event.is_critical]
        verdict = f"Critical: {level.subject.names(critical)}" if critical else "None is critical"
        nodes = level.subject.names(event.node for event in repeats)
        script.step(f"The same count is made for {nodes}. {verdict}.", repeats[-1])

    for event in script.folding(events, sum_up, lambda event: event.is_critical):
        _test_fork(script, level, picture, event)


def _test_fork(script: Script, level: TracedLevel, picture: Picture, event: Event) -> None:
    subject, node = level.subject, event.node
    name, exits = subject.name(node), level.ways_out(node)
    by_child = {
        child: [edge for edge in exits if edge[0] in level.subtree(child)]
        for child in level.children(node)
    }
    used = [child for child in by_child if by_child[child]]
    shown = listed((subject.edge(*by_child[child][0]) for child in used), most=3)
    inner = [edge for child in by_child for edge in level.ways_out(child) if edge not in exits]
    if len(used) > 1:
        reason = (
            f"{shown} leave the subtree of {name}, and start in the subtrees of different children"
        )
    elif used:
        reason = f"Ways out such as {shown} start under only one child of {name}"
    elif exits:
        reason = f"The ways out start at {name} itself, and none under a child"
    elif inner:
        reason = (
            f"{subject.edge(*inner[0])} is a cross edge, but it ends inside the subtree of "
            f"{name}. No edge leaves it"
        )
    else:
        reason = f"No edge leaves the subtree of {name}"
    is_missed = len(used) > 1 and not event.is_critical  # only under the rule as printed
    picture.region("subtree", level.subtree(node))
    if not is_missed:
        question = yes_or_no(
            "critical node", f"Is {name} critical?", event.is_critical, f"{reason}."
        )
        script.ask(question)
    if event.is_critical:
        picture.node(node, "key")
    verdict = f"So {name} is {'' if event.is_critical else 'not '}critical."
    entries = [edge for edge in level.cross if edge[1] == node]
    if event.is_critical and entries:
        verdict += f" That the cross edge {subject.edge(*entries[0])} ends there plays no part."
    if is_missed:
        verdict = f"But the printed ranges hide one, so {name} is missed."
    script.step(f"{reason}. {verdict}", event, focus=[node, *(exits or inner[:1])], only=())
