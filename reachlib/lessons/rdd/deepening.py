"""The chapter that sets mDFS beside plain depth-first search."""

from reachlib.api.samples import samples
from reachlib.core.trace import Event
from reachlib.lessons.kit.layout import tidy_forest
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.panels import Tally
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Script, yes_or_no
from reachlib.lessons.kit.words import counted
from reachlib.lessons.rdd.levels import LEGEND, TracedLevel, first_level

STAND_IN = "rdd-fig14"  # shown when mDFS moves nothing on the learner's graph

CODE = {
    "meet": "when an edge v→w meets w again:",
    "test": "  if w's parent is on the path from the root to v:",
    "move": "    move w, with its subtree, under v",
    "visited": "  else: leave w where it is",
}


def write_deepening(script: Script, subject: Subject) -> None:
    place = "Plain DFS, on the left,"
    if not first_level(subject, deepen=True).event("move"):
        subject = Subject(samples()[STAND_IN].load())
        place = "It would move nothing in our graph, so here is another. Plain DFS, on the left,"
    plain, deep = first_level(subject, deepen=False), first_level(subject, deepen=True)
    script.chapter("DFS against mDFS", CODE)
    legend = LEGEND | {"edge:plain": "left out"}
    right = Picture("mDFS", subject.labels, plain.layout(), legend=legend)
    tally = Tally("Cross edges")
    tally.amount("DFS", len(plain.cross), tone="loose")
    parent = dict(plain.parent)
    _draw_forest(right, deep, parent)
    script.show(plain.picture("DFS"), right, side=[tally])
    script.step(
        "A deeper tree tends to leave fewer cross edges. So a modified DFS, mDFS, moves a node "
        f"down when it meets it again, if all that was above the node stays above it. {place} "
        f"leaves {counted(len(plain.cross), 'cross edge')}.",
        line="meet",
    )
    for event in deep.trace.of("move", "visited"):
        if event.kind == "move":
            parent[event.head] = event.tail
            _draw_forest(right, deep, parent)
        right.focus(event.head, (event.tail, event.head))
        _write_meeting(script, subject, event)
    deep.draw_classes(right)
    tally.amount("mDFS", len(deep.cross), tone="loose")
    script.step(
        f"mDFS leaves {counted(len(deep.cross), 'cross edge')} where DFS leaves "
        f"{len(plain.cross)}. Each tree edge that a move gave up has become a harmless forward "
        "edge."
    )


def _write_meeting(script: Script, subject: Subject, event: Event) -> None:
    edge, moves = (event.tail, event.head), event.kind == "move"
    arrow, (tail, head) = subject.edge(*edge), map(subject.name, edge)
    old = subject.name(event.old_parent if moves else event.parent)
    prompt = f"The search tries {arrow}. Does mDFS move {head} under {tail}?"
    script.step(
        f"{arrow} meets {head}, whose parent {old} is above {tail}. So {head} moves under {tail}: "
        f"it is still in {old}'s subtree, and {arrow} is now a tree edge."
        if moves
        else f"{arrow} meets {head}, whose parent {old} is not above {tail}. A move would take "
        f"{head} out of {old}'s subtree, so it stays.",
        event,
        question=yes_or_no("move", prompt, moves, [edge]),
    )


def _draw_forest(picture: Picture, deep: TracedLevel, parent: dict[int, int]) -> None:
    picture.place(
        tidy_forest(parent, deep.preorder if parent == deep.parent else _visiting_order(deep))
    )
    for tail, head in deep.edges:
        picture.edge(tail, head, "chosen" if parent[head] == tail else "plain")


def _visiting_order(level: TracedLevel) -> list[int]:
    """The nodes in the order in which the search first met them."""
    events = level.trace.of("root", "tree_edge")
    return [event.node if event.kind == "root" else event.head for event in events]
