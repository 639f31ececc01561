"""The chapter that sets mDFS beside plain depth-first search."""

from reachlib.lessons.layout import tidy_forest
from reachlib.lessons.lesson import Subject
from reachlib.lessons.panels import Tally
from reachlib.lessons.picture import Picture
from reachlib.lessons.rdd.levels import LEGEND, TracedLevel, first_level
from reachlib.lessons.script import Script, yes_or_no
from reachlib.lessons.words import counted
from reachlib.samples import samples

STAND_IN = "rdd-fig14"  # shown when mDFS moves nothing on the learner's graph

CODE = {
    "meet": "when an edge v→w meets w again:",
    "test": "  if w's parent is on the path from the root to v:",
    "move": "    move w, with its subtree, under v",
    "visited": "  else: leave w where it is",
}


def write_deepening(script: Script, subject: Subject) -> None:
    opening = "On the left is the forest of plain DFS"
    if not first_level(subject, deepen=True).event("move"):
        sample = samples()[STAND_IN]
        subject = Subject(sample.load())
        opening = (
            "mDFS would change nothing here, so take the paper's Fig. 14. Plain DFS is on the left"
        )
    plain, deep = first_level(subject, deepen=False), first_level(subject, deepen=True)
    script.chapter("DFS against mDFS", CODE)
    right = Picture("mDFS", subject.labels, plain.layout(), legend=LEGEND)
    tally = Tally("Cross edges")
    tally.amount("DFS", len(plain.cross), tone="loose")
    parent = dict(plain.parent)
    _draw_forest(right, deep, parent)
    script.show(plain.picture("DFS"), right, side=[tally])
    script.step(
        f"{opening}, with {counted(len(plain.cross), 'cross edge')}. On the right, mDFS visits in "
        "the same order but takes each chance to make the tree deeper.",
        line="meet",
    )
    name = subject.name
    for event in deep.trace.of("move", "visited"):
        tail, head = edge = event.tail, event.head
        moves = event.kind == "move"
        old = name(event.old_parent if moves else event.parent)
        if moves:
            parent[head] = tail
            _draw_forest(right, deep, parent)
        right.focus(head, edge)
        prompt = f"The search tries {subject.edge(*edge)}. Does mDFS move {name(head)}?"
        script.step(
            f"{subject.edge(*edge)} meets {name(head)}, whose parent {old} is above {name(tail)}. "
            f"Moved under {name(tail)}, it keeps all its old ancestors and gains more."
            if moves
            else f"{subject.edge(*edge)} meets {name(head)}, whose parent {old} is not above "
            f"{name(tail)}. A move would take {name(head)} out of {old}'s subtree, so it stays.",
            event,
            question=yes_or_no("move", prompt, moves, [edge]),
        )
    deep.draw_classes(right)
    tally.amount("mDFS", len(deep.cross), tone="loose")
    script.step(
        f"mDFS leaves {counted(len(deep.cross), 'cross edge')} where DFS leaves "
        f"{len(plain.cross)}. Each edge that lost its child has become a harmless forward edge."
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
