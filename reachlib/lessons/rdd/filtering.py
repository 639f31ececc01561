"""The chapter on the two finishing numbers, which refuse most pairs that have no path."""

from reachlib.core.trace import Event
from reachlib.lessons.kit.layout import layered
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.panels import Tally
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Pair, Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.rdd.levels import TracedIndex
from reachlib.lessons.rdd.queries import traced_query

CODE = {
    "first": "search depth first; number the nodes as they finish",
    "second": "do so again, taking sources and edges last to first",
    "test": "if v finishes after u in either: u cannot reach v",
}
Refusals = dict[Pair, Event]  # each pair with no path, and what the filter made of it


def write_filter(script: Script, index: TracedIndex) -> None:
    subject, finish = index.subject, index.labels.finish.tolist()
    script.chapter("Filter", CODE)
    layout = layered(subject.nodes, subject.edges)
    picture = Picture("Finishing numbers", subject.labels, layout, subject.edges)
    for node in subject.nodes:
        picture.node(node, note=str(finish[node][0]))
    script.show(picture)
    script.step(
        "In a large sparse graph most pairs have no path, so a quick filter comes first. A "
        "depth-first search finishes a node only after all that it reaches: finishing numbers "
        "fall along every path.",
        line="first",
    )
    refusals = _refusals(index)
    passed = [pair for pair, event in refusals.items() if event.target[0] < event.source[0]]
    _write_first_test(script, subject, refusals, passed)
    for node in subject.nodes:
        picture.node(node, note="{}, {}".format(*finish[node]))
    _write_second_search(script, subject, refusals, passed)
    if refusals:
        _write_outcome(script, subject, picture, refusals)


def _refusals(index: TracedIndex) -> Refusals:
    nodes = index.subject.nodes
    queries = {(u, v): traced_query(index, True, u, v) for u in nodes for v in nodes}
    return {pair: trace.last("filter") for pair, (answer, trace) in queries.items() if not answer}


def _write_first_test(
    script: Script, subject: Subject, refusals: Refusals, passed: list[Pair]
) -> None:
    if not passed:
        return
    low, high = pair = _telling(refusals, passed)[::-1]
    event, name = refusals[high, low], subject.name
    script.step(
        f"From {name(low)} to {name(high)} the number rises from {event.target[0]} to "
        f"{event.source[0]}, so there is no path. From {name(high)} to {name(low)} it falls, "
        "although there is no path that way either: a fall proves nothing.",
        event,
        line="test",
        focus=pair,
    )


def _telling(refusals: Refusals, passed: list[Pair]) -> Pair:
    """A pair that the first number lets through; if possible, one that the second stops."""
    return max(passed, key=lambda pair: refusals[pair].rises)


def _write_second_search(
    script: Script, subject: Subject, refusals: Refusals, passed: list[Pair]
) -> None:
    gain, focus = "Here it stops no pair that the first lets through.", []
    if any(refusals[pair].rises for pair in passed):
        source, target = focus = list(_telling(refusals, passed))
        event = refusals[source, target]
        gain = (
            f"From {subject.name(source)} to {subject.name(target)} the second number rises from "
            f"{event.source[1]} to {event.target[1]}, so that pair is stopped too."
        )
    script.step(
        "A second search takes the sources and edges in the opposite order, so it tends to finish "
        f"unrelated nodes the other way round. {gain}",
        line="second",
        focus=focus,
    )


def _write_outcome(script: Script, subject: Subject, picture: Picture, refusals: Refusals) -> None:
    missed = [pair for pair, event in refusals.items() if not event.rises]
    tally = Tally("Pairs with no path", most=len(refusals))
    tally.amount("stopped by the filter", len(refusals) - len(missed))
    tally.amount("need the levels", len(missed), tone="loose")
    rest = ""
    if missed:
        source, target = map(subject.name, missed[0])
        rest = f" From {source} to {target} both numbers fall, so only the levels can say no."
    script.show(picture, side=[tally])
    script.step(
        f"If either number rises from u to v, there is no path. Here that settles "
        f"{len(refusals) - len(missed):,} of the {counted(len(refusals), 'pair')} with no path, "
        f"before any level is read.{rest}",
        next(iter(refusals.values())),
        line="test",
        focus=missed[0] if missed else (),
    )
