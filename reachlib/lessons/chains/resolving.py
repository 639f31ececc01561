"""What the two Resolve chapters share: the promises, dropped nodes and the result."""

from collections.abc import Iterator

from reachlib.core.adjacency import NONE
from reachlib.core.trace import Event
from reachlib.lessons.chains.runs import ChainRun
from reachlib.lessons.chains.view import TowerView, agree
from reachlib.lessons.kit.panels import Panel
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted


def write_promise(script: Script, view: TowerView) -> None:
    view.redraw()
    view.count.most = view.chain_count() + sum(lower in view.base for lower in view.below.values())
    view.show_count("promised")
    view.show_count("now")
    promises = [(upper, lower) for upper, lower in view.below.items() if lower in view.base]
    for upper, lower in sorted(promises, key=lambda link: (-view.level[link[1]], link[1])):
        view.promises.row(lower, view.pairs([(upper, lower)]))
    script.show(view.picture, side=side_panels(view))
    text = f"The columns are {counted(view.chain_count(), 'chain')}"
    if promises:
        text += (
            f", but only as a promise: {view.pairs(promises)} {agree(promises, 'ends', 'end')} at "
            "a node that does not exist. From the top down, we must find real partners instead."
        )
    else:
        text += ". No link ends at a virtual node, so there is no promise to keep."
    script.step(text, line="level", focus=promises)


def side_panels(view: TowerView) -> list[Panel]:
    return [view.count, view.promises] if view.promises.rows else [view.count]


def open_case(view: TowerView, event: Event) -> str:
    """Point out a link into a virtual node and its witness. Returns the words for both."""
    parent, witness, virtual = map(view.name, (event.parent, event.witness, event.virtual))
    view.promises.row(event.virtual, view.pairs([(event.parent, event.virtual)]))
    text = f"{parent} is linked to {virtual} and needs a node further down instead."
    if event.parent == event.witness:
        return f"{text} The link's witness, the node whose edges earned it, is {parent} itself."
    return f"{text} The link's witness is {witness}, whose edges earned it; {parent} reaches it."


def close_case(view: TowerView, virtual: int, case: str, parent: int, lower: int = NONE) -> None:
    """The virtual node goes, and its parent takes `lower`, or else ends its chain."""
    view.standing.remove(virtual)
    view.promises.set(virtual, "case", case)
    if lower == NONE:
        del view.below[parent]
        view.promises.set(virtual, "becomes", "no link", "no")
        view.count.amount("now", view.chain_count(), tone="no")
    else:
        view.below[parent] = lower
        view.promises.set(virtual, "becomes", view.pairs([(parent, lower)]))


def what_is_left(view: TowerView, lower: int) -> str:
    if lower in view.base:
        return f"{view.name(lower)} is virtual too, so the promise moves one level down."
    return "The promise is kept, and the count stays."


def about_take(view: TowerView, upper: int, lower: int, released: int) -> str:
    return (
        f"{view.name(upper)} takes the free {view.name(lower)} and lets go of "
        f"{view.name(released)}. Now {view.name(released)} is the free one."
    )


def by_level(view: TowerView, events: list[Event]) -> Iterator[tuple[int, list[Event]]]:
    """The events of each level in turn. One without a virtual node goes with the one before."""
    level = 0
    batch: list[Event] = []
    for event in events:
        current = view.level[event.virtual] if "virtual" in event.facts else level
        if current != level and batch:
            yield level, batch
            batch = []
        level = current
        batch.append(event)
    if batch:
        yield level, batch


def write_drops(script: Script, view: TowerView, events: list[Event]) -> None:
    dropped = [event for event in events if event.kind == "drop"]
    if not dropped:
        return
    nodes = [event.virtual for event in dropped]
    view.redraw()
    for node in nodes:
        view.picture.node(node, badge="goes")
    script.step(
        f"Nobody is linked to {view.names(nodes, 'or')}, so {agree(nodes, 'it', 'they')} promised "
        "nothing and can simply go.",
        dropped[0],
        focus=nodes,
    )
    view.standing -= set(nodes)


def write_result(script: Script, view: TowerView, run: ChainRun, verdict: str) -> None:
    view.straighten()
    view.redraw()
    paths = [pair for pair in view.below.items() if pair not in view.real_edges]
    text = f"Only real nodes are left, in {counted(view.chain_count(), 'chain')}."
    if paths:
        text += f" The dashed link {view.pairs(paths[:1])} is no edge but a path: a chain may jump."
    script.step(f"{text} {verdict}", run.trace.last("resolved"))
