"""The chapter on the two finishing numbers, which refuse most pairs that have no path."""

from itertools import product

from reachlib.core.trace import Event
from reachlib.lessons.kit.panels import Tally
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.questions import Question
from reachlib.lessons.kit.script import Pair, Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.rdd.levels import TracedIndex
from reachlib.lessons.rdd.queries import traced_query

CODE = {
    "first": "search depth first; number the nodes as they finish",
    "second": "do so again, taking the edges last to first",
    "filter": "if either number rises from u to v: no",
}
PATH, NO_PATH, OPEN = "There is a path", "There is no path", "Nothing yet"


def write_filter(script: Script, index: TracedIndex) -> None:
    subject, finish, name = index.subject, index.labels.finish.tolist(), index.subject.name
    script.chapter("Filter", CODE)
    layout = subject.layout
    picture = Picture("Finishing numbers", subject.labels, layout, subject.edges)
    for node in subject.nodes:
        picture.node(node, note=str(finish[node][0]))
    script.show(picture)
    script.step(
        "Last, a shortcut for no. Number the nodes as a depth-first search is done with them. It "
        "is done with a node only after all that it reaches, so this «finishing number» falls "
        "along every path. If it rises from u to v, there is no path.",
        line="first",
    )
    refusals = _refusals(index)
    passed = [pair for pair, event in refusals.items() if event.target[0] < event.source[0]]
    if passed:
        pair = max(passed, key=lambda pair: refusals[pair].rises)
        event, (u, v) = refusals[pair], map(name, pair)
        falls = f"From {u} to {v} it falls, {event.source[0]} to {event.target[0]}"
        replies = {
            PATH: "Every path makes it fall, but it can also fall where there is no path.",
            OPEN: "",
            NO_PATH: "Only a rise rules a path out.",
        }
        prompt = f"{falls}. What does that prove?"
        script.ask(Question("finishing number", prompt, replies, [OPEN], replies.__getitem__))
        text = f"{falls}, yet {u} does not reach {v}. So a fall settles nothing."
        script.step(text, event, focus=pair)
    for node in subject.nodes:
        picture.node(node, note="{}, {}".format(*finish[node]))
    stopped = sum(event.rises for event in refusals.values())
    tally = Tally("Pairs with no path", most=len(refusals))
    tally.amount("stopped by the first number", len(refusals) - len(passed))
    tally.amount("by either number", stopped)
    tally.amount("left to the levels", len(refusals) - stopped, tone="loose")
    script.show(picture, side=[tally])
    script.step(
        "A second search, taking the edges in the opposite order, gives a second number that must "
        f"fall too. Together they stop {stopped:,} of the {counted(len(refusals), 'pair')} with no "
        "path, so the library tries them before it reads any level.",
        line="second",
    )


def _refusals(index: TracedIndex) -> dict[Pair, Event]:
    """Each pair with no path, and what the filter made of it."""
    pairs = product(index.subject.nodes, index.subject.nodes)
    queries = {pair: traced_query(index, pair, filters=True) for pair in pairs}
    return {pair: trace.last("filter") for pair, (answer, trace) in queries.items() if not answer}
