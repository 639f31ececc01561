"""The query that has only the intervals to go on."""

from reachlib.lessons.kit.edge_classes import ANSWER_LEGEND
from reachlib.lessons.kit.questions import Question
from reachlib.lessons.kit.script import Pair, Script
from reachlib.lessons.rdd.levels import TracedLevel

CODE = {
    "ask": "does u reach v?",
    "inside": "  if v's number is in u's interval: yes",
    "outside": "  else: only a path with a cross edge can lead there",
}
YES, NO, OPEN = "Yes, for certain", "No, for certain", "The intervals cannot tell"


def suggested_pairs(level: TracedLevel) -> list[Pair]:
    """One that the forest misses, one that it shows, and one with no path."""
    root = level.preorder[0]
    deepest = max(level.subtree(root), key=lambda node: len(level.path_down(node)))
    beyond = [(tail, level.subtree(head)[-1]) for tail, head in level.cross]
    missed = sorted(beyond, key=lambda pair: len(level.subject.route(*pair)))
    return [*missed[-1:], (root, deepest), (deepest, root)]


def ask(level: TracedLevel, script: Script, source: int, target: int) -> None:
    subject, fact = level.subject, level.comparison(source, target)
    script.chapter("Query", CODE)
    picture, bars = level.picture("The forest", key="query"), level.interval_strip()
    picture.legend |= ANSWER_LEGEND | {"region:active": "under u"}
    level.note_intervals(picture)
    picture.badges(u=source, v=target)
    script.show(picture, below=[bars])
    query = f"Does {subject.name(source)} reach {subject.name(target)}?"
    script.step(f"{query} We compare one number with one interval.", line="ask")
    is_under = target in level.subtree(source)
    replies = {
        YES: f"{fact}, so the test proves no path.",
        NO: f"{fact}, but the test sees only tree edges. A cross edge might still lead there.",
        OPEN: f"{fact}, and there is no cross edge that the test could miss.",
    }
    if is_under:
        replies = dict.fromkeys(replies, f"{fact}, and that proves a path.")
    right = YES if is_under else OPEN if level.cross else NO
    prompt = f"{query} What do the intervals alone say?"
    script.ask(Question("cross edge", prompt, replies, [right], replies.__getitem__))
    picture.region("under", level.subtree(source))
    bars.mark("target", level.span[target][0], "yes" if is_under else "no")
    path = level.tree_path(source, target) if is_under else subject.route(source, target)
    if right == OPEN:
        text = f"{fact}, so no tree path leads there. That is not yet a no: a cross edge may help."
        script.step(text, line="outside", focus=[source, target])
    picture.path(path, "yes")
    picture.node(target, "yes" if path else "no")
    if is_under:
        reason = "as every node reaches itself" if source == target else "so tree edges lead there"
        text = f"Yes: {fact}, {reason}."
    elif right == NO:
        text = f"No: {fact}, and this graph has no cross edge that could lead there."
    else:
        found = (
            f"Yes: a search finds {subject.path(path)}" if path else "No: a search finds no path"
        )
        text = f"{found}. The next two lessons do away with that search."
    script.step(text, line="inside" if is_under else "outside", only=path or None)
