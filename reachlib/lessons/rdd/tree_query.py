"""The query that has only the intervals to go on."""

from reachlib.lessons.kit.evidence import shortest_path
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Pair, Script, yes_or_no
from reachlib.lessons.rdd.levels import ANSWER_LEGEND, TracedLevel

CODE = {
    "ask": "does u reach v?",
    "inside": "  if v's number is in u's interval: yes",
    "outside": "  else: only a path with a cross edge can lead there",
}


def suggested_pairs(level: TracedLevel) -> list[Pair]:
    """One that the forest misses, one that it shows, and one with no path."""
    root = level.preorder[0]
    deepest = max(level.subtree(root), key=lambda node: len(level.path_down(node)))
    beyond = [(tail, level.subtree(head)[-1]) for tail, head in level.cross]
    missed = sorted(beyond, key=lambda pair: len(shortest_path(level.subject.dag, *pair) or []))
    return [*missed[-1:], (root, deepest), (deepest, root)]


def ask(level: TracedLevel, script: Script, source: int, target: int) -> None:
    name = level.subject.name
    script.chapter("Query", CODE)
    picture, bars = level.picture("The forest", key="query"), level.number_line()
    picture.legend |= ANSWER_LEGEND | {"region:active": "under u"}
    for node in level.preorder:
        picture.node(node, note=level.interval(node))
        level.draw_bar(bars, node)
    picture.node(source, badge="u")
    picture.node(target, badge="u v" if source == target else "v")
    script.show(picture, side=[bars])
    script.step(
        f"Does {name(source)} reach {name(target)}? We compare one number with one interval.",
        line="ask",
        focus=[source, target],
    )
    is_under = target in level.subtree(source)
    picture.region("under", level.subtree(source))
    bars.mark("target", level.span[target][0], "yes" if is_under else "no")
    bars.focus(source)
    _answer(script, level, picture, (source, target), is_under)


def _answer(
    script: Script, level: TracedLevel, picture: Picture, pair: Pair, is_under: bool
) -> None:
    source, target = pair
    fact = level.comparison(source, target)
    question = yes_or_no("query", "Can the interval test alone say yes?", is_under, pair)
    if is_under:
        picture.path(level.tree_path(source, target), "yes")
        reason = "as every node reaches itself" if source == target else "so tree edges lead there"
        script.step(f"Yes: {fact}, {reason}.", line="inside", question=question)
    elif level.cross:
        text = f"{fact}, so no tree path leads there. That is not yet a no: a cross edge may help."
        script.step(text, line="outside", question=question)
        _search(script, level, picture, pair)
    else:
        picture.node(target, "no")
        text = f"No: {fact}, and this graph has no cross edge that could lead there."
        script.step(text, line="outside", question=question)


def _search(script: Script, level: TracedLevel, picture: Picture, pair: Pair) -> None:
    path = shortest_path(level.subject.dag, *pair)
    if path is None:
        picture.node(pair[1], "no")
        found = "A search finds no path either, so the answer is no."
    else:
        picture.path(path, "yes")
        route = level.subject.path(path)
        found = f"A search finds {route}, by way of a cross edge, so the answer is yes."
    script.step(f"{found} The next lesson settles such queries without searching.", line="outside")
