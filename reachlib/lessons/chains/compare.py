"""The chapter Compare: the 2008 method, the 2009 method and the true width, side by side."""

from reachlib.algorithms.chains.links import chain_count
from reachlib.lessons.chains.columns import chains_in, link_map
from reachlib.lessons.chains.runs import ChainRun, finished, run_method
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted

LEGEND = {
    "edge:chosen": "link",
    "edge:implied": "link that is a path",
    "edge:faded": "other edge",
    "node:yes": "antichain",
}
TO_SEE_2008_WIN = "To see 2008 win instead, open “The 2009 method misses the minimum”: 2 against 3."
TO_SEE_2009_WIN = (
    "To see 2009 win, open Fig. 4 (Chen 2009): 4 against 5; or its Fig. 3 with Matchings set to "
    "Pinned: 5 against 6."
)


def write_comparison(script: Script, subject: Subject, run: ChainRun) -> None:
    old, new = (run if run.year == year else run_method(subject, year) for year in (2008, 2009))
    best = finished(subject, new)
    pictures = [
        _cover(subject, name, each)
        for name, each in [("2008", old), ("2009", new), ("True width", best)]
    ]
    script.chapter("Compare")
    script.show(*pictures)
    old_count, new_count, width = (chain_count(each.links) for each in (old, new, best))
    script.step(
        "The 2008 method resolves virtual nodes one at a time, the 2009 method a whole level at "
        f"once. {_verdict(old_count, new_count, width)}"
    )
    for member in best.trace.last("antichain").members:
        pictures[-1].node(member, "yes")
    for tail, head in subject.edges:
        if best.links.below[tail] != head:
            pictures[-1].edge(tail, head, "faded")
    script.step(
        f"No green node reaches another, so each needs a chain of its own: {width} is the minimum. "
        + (TO_SEE_2008_WIN if new_count < old_count else TO_SEE_2009_WIN)
    )


def _verdict(old: int, new: int, width: int) -> str:
    if old == new:
        text = f"Both find {counted(old, 'chain')} here."
    else:
        winner, fewer, more = (2009, new, old) if new < old else (2008, old, new)
        text = f"The {winner} method wins here, with {counted(fewer, 'chain')} against {more}."
    return text if min(old, new) == width else f"{text} Yet the minimum is {width}."


def _cover(subject: Subject, name: str, run: ChainRun) -> Picture:
    below = link_map(run.links.below)
    chains = chains_in(below, subject.nodes)
    level = run.levels.level.tolist()
    layout = {v: (x, max(level) - level[v]) for x, chain in enumerate(chains) for v in chain}
    title = f"{name}: {counted(len(chains), 'chain')}"
    picture = Picture(title, subject.labels, layout, legend=LEGEND, key=name)
    for pair in below.items():
        picture.edge(*pair, "chosen" if pair in subject.edges else "implied")
    return picture
