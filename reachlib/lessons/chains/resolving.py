"""What the two Resolve chapters share: the promise, dropped nodes and the result."""

from collections.abc import Iterator

from reachlib.core.trace import Event
from reachlib.lessons.chains.runs import ChainRun
from reachlib.lessons.chains.view import TowerView, agree
from reachlib.lessons.script import Script
from reachlib.lessons.words import counted


def write_promise(script: Script, view: TowerView) -> None:
    view.redraw()
    view.count.most = view.chain_count() + sum(lower in view.base for lower in view.below.values())
    view.show_count("promised")
    view.show_count("now")
    script.show(view.picture, side=[view.count])
    promises = [(upper, lower) for upper, lower in view.below.items() if lower in view.base]
    text = f"The columns are {counted(view.chain_count(), 'chain')}"
    if promises:
        text += (
            f", but only as a promise: {view.pairs(promises)} {agree(promises, 'ends', 'end')} at "
            "a node that does not exist. From the top down, we must find real partners instead."
        )
    else:
        text += ". No link ends at a virtual node, so there is no promise to keep."
    script.step(text, line="level", focus=promises)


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
    view.standing -= set(nodes)
    view.redraw()
    script.step(
        f"Nobody is linked to {view.names(nodes, 'or')}, so {agree(nodes, 'it', 'they')} promised "
        f"nothing and can simply go.",
        dropped[0],
        focus=[view.base[node] for node in nodes],
    )


def write_result(script: Script, view: TowerView, run: ChainRun, verdict: str) -> None:
    view.straighten()
    view.redraw()
    paths = [pair for pair in view.below.items() if pair not in view.real_edges]
    text = f"Only real nodes are left, in {counted(view.chain_count(), 'chain')}."
    if paths:
        text += f" The dashed link {view.pairs(paths[:1])} is no edge but a path: a chain may jump."
    script.step(f"{text} {verdict}", run.trace.last("resolved"))
