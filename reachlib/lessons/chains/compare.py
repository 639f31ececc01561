"""The chapter Compare: the 2008 method, the 2009 method and the true width, side by side."""

from reachlib.algorithms.chains.links import chain_count
from reachlib.lessons.chains.columns import chains_in, link_map
from reachlib.lessons.chains.runs import ChainRun, finished, run_method
from reachlib.lessons.chains.view import LINKS
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted


def write_comparison(script: Script, subject: Subject, run: ChainRun) -> None:
    old, new = (run if run.year == year else run_method(subject, year) for year in (2008, 2009))
    best = finished(subject, new)
    pictures = [
        cover_picture(subject, name, link_map(each.links.below), each)
        for name, each in [("2008", old), ("2009", new), ("Finished", best)]
    ]
    script.chapter("Compare")
    script.show(*pictures)
    old_count, new_count, width = (chain_count(each.links) for each in (old, new, best))
    script.step(
        "The last lesson's method, from 2008, keeps promises one at a time; this one, from 2009, "
        f"a whole level at once. {_verdict(old_count, new_count, width)} The 2009 method won in "
        "The idea, but it can also lose. Only finishing always gets the fewest."
    )


def _verdict(old: int, new: int, width: int) -> str:
    if old == new:
        text = f"Both find {counted(old, 'chain')} here."
    else:
        winner, fewer, more = (2009, new, old) if new < old else (2008, old, new)
        text = f"The {winner} method wins here, with {counted(fewer, 'chain')} against {more}."
    return text if min(old, new) == width else f"{text} Yet the minimum is {width}."


def cover_picture(
    subject: Subject, name: str, below: dict[int, int], run: ChainRun, with_edges: bool = False
) -> Picture:
    chains = chains_in(below, subject.nodes)
    level = run.levels.level.tolist()
    layout = {v: (x, max(level) - level[v]) for x, chain in enumerate(chains) for v in chain}
    title = f"{name}: {counted(len(chains), 'chain')}"
    picture = Picture(
        title, subject.labels, layout, subject.edges * with_edges, legend=LINKS, key=name
    )
    for pair in below.items():
        picture.edge(*pair, "chosen" if pair in subject.edges else "implied")
    return picture
