"""The chapter Compare: the 2008 method, the 2009 method and the true width, side by side."""

from reachlib.algorithms.chains.links import chain_count
from reachlib.lessons.chains.columns import chains_in, link_map
from reachlib.lessons.chains.runs import ChainRun, finished, is_pinned, run_method
from reachlib.lessons.lesson import Subject
from reachlib.lessons.picture import Picture
from reachlib.lessons.script import Script
from reachlib.lessons.words import counted

LEGEND = {"edge:chosen": "link", "edge:implied": "link that is a path", "node:yes": "antichain"}


def write_comparison(script: Script, subject: Subject, run: ChainRun) -> None:
    old, new = (run if run.year == year else run_method(subject, year) for year in (2008, 2009))
    best = finished(subject, new)
    pictures = [
        _cover(subject, name, each)
        for name, each in [("2008", old), ("2009", new), ("True width", best)]
    ]
    for member in best.trace.last("antichain").members:
        pictures[-1].node(member, "yes")
    script.chapter("Compare")
    script.show(*pictures)
    verdict = _verdict(*(chain_count(each.links) for each in (old, new, best)))
    other = "Default" if is_pinned(subject) else "Pinned"
    script.step(f"{verdict} The count can depend on the matchings: switch them to {other} and see.")


def _verdict(old: int, new: int, width: int) -> str:
    proof = "No green node reaches another, so no cover has fewer than"
    if old == new == width:
        return f"Both methods find {counted(width, 'chain')} here. {proof} that."
    if old == new:
        return f"Both methods find {old} chains, and both miss the minimum, which is {width}."
    winner, fewer, more = (2009, new, old) if new < old else (2008, old, new)
    text = f"The {winner} method wins here, with {fewer} chains against {more}."
    return f"{text} {proof} {width}." if fewer == width else f"{text} Yet {width} are enough."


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
