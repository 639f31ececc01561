"""The chapter that sets mDFS beside plain depth-first search, on a graph of its own."""

from reachlib.core.trace import Event
from reachlib.lessons.kit.lesson import Subject, typed
from reachlib.lessons.kit.questions import yes_or_no
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.rdd.levels import first_level

PACKAGES = "app: log web cli; web: log net; cli: net"

CODE = {
    "meet": "when an edge v→w meets w again:",
    "test": "  if w's parent is above v in the tree:",
    "move": "    move w, with its subtree, under v",
    "visited": "  else: leave w where it is",
}


def write_deepening(script: Script) -> None:
    subject = typed(PACKAGES)
    plain, deep = first_level(subject, deepen=False), first_level(subject, deepen=True)
    script.chapter("DFS against mDFS", CODE)
    left, right = plain.picture("Plain depth-first search (DFS)"), plain.picture("mDFS")
    script.show(left, right)
    script.step(
        "Can a better forest leave fewer cross edges? On these packages, plain DFS leaves "
        f"{len(plain.cross)}. On the right, a modified search, «mDFS», will try to move a node "
        "down whenever it meets it again.",
        line="meet",
    )
    for event in deep.trace.of("move", "visited"):
        _ask(script, subject, event)
        if event.kind == "move":
            right.place(deep.layout())
            deep.draw_classes(right)
        right.focus((event.tail, event.head))
        script.step(_outcome(subject, event), event)
    script.step(
        f"mDFS leaves {counted(len(deep.cross), 'cross edge')} where DFS leaves "
        f"{len(plain.cross)}, and it is just as quick. The menu Forest, above, runs the whole "
        "lesson with it."
    )


def _ask(script: Script, subject: Subject, event: Event) -> None:
    moves = event.kind == "move"
    tail, head = subject.name(event.tail), subject.name(event.head)
    old = event.old_parent if moves else event.parent
    why = (
        f"{subject.name(old)} would still be above {head}, so {subject.edge(old, event.head)} "
        "would be a harmless forward edge."
        if moves
        else f"{subject.edge(old, event.head)} would become a cross edge instead."
    )
    prompt = f"Would moving {head} under {tail} leave fewer cross edges?"
    script.ask(yes_or_no("mDFS", prompt, moves, why))


def _outcome(subject: Subject, event: Event) -> str:
    arrow, tail, head = (
        subject.edge(event.tail, event.head),
        *map(subject.name, (event.tail, event.head)),
    )
    if event.kind == "move":
        old = subject.name(event.old_parent)
        return (
            f"{arrow} meets {head} again, and its parent {old} is above {tail}. So {head} moves "
            f"under {tail}. It is still in the subtree of {old}, and one cross edge is gone."
        )
    old = subject.name(event.parent)
    return (
        f"Moving {head} under {tail} is tempting too. But its parent {old} is not above {tail}, so "
        f"{old}→{head} would just become a cross edge instead. mDFS refuses that move."
    )
