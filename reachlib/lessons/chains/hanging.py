"""The chapter Tree: the chains become a general spanning tree."""

from collections.abc import Sequence

from reachlib.algorithms.chains.tree import best_ordinary_tree, hang_chains, leaves_of
from reachlib.core.adjacency import NONE
from reachlib.core.forest import Forest
from reachlib.core.trace import Event, Trace
from reachlib.lessons.chains.runs import ChainRun
from reachlib.lessons.chains.view import TowerView
from reachlib.lessons.kit.layout import tidy_forest
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.panels import Tally
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Answer, Question, Script
from reachlib.lessons.kit.words import counted

CODE = {
    "links": "every link becomes a tree edge",
    "hang": "hang each head under its lowest parent",
    "tree": "a head without a parent is a root",
}
LEGEND = {
    "edge:chosen": "tree edge",
    "edge:implied": "tree edge that is a path",
    "edge:faded": "other edge",
    "node:loose": "head to hang",
    "node:yes": "leaf",
}


def write_tree(script: Script, view: TowerView, done: ChainRun) -> Forest:
    subject, trace = view.subject, Trace()
    tree = hang_chains(subject.dag, done.levels, done.links, trace)
    script.chapter("Tree", CODE)
    view.picture.legend = LEGEND
    view.redraw()
    view.mark([event.head for event in trace.of("hang")], "loose")
    script.show(view.picture)
    script.step(
        "Now join the chains into a tree. In a general spanning tree a parent need only reach its "
        "child, so every link can be a tree edge, even one that is a path.",
        line="links",
    )
    for event in trace.of("hang"):
        _hang(script, view, event)
    leaves = leaves_of(tree)
    general = tree_picture("General spanning tree", subject, tree, leaves)
    tally = Tally("Leaves")
    tally.amount("general tree", len(leaves))
    script.show(general, side=[tally])
    script.step(
        f"The tree has {counted(len(leaves), 'leaf', 'leaves')}, exactly the width: only a tail "
        "can be a leaf. That matters, as no node will store more intervals than that.",
        trace.last("tree"),
    )
    ordinary = best_ordinary_tree(subject.dag, done.levels)
    others = leaves_of(ordinary)
    tally.amount("best ordinary tree", len(others), tone="loose")
    beside = tree_picture("Best tree of real edges", subject, ordinary, others)
    script.show(general, beside, side=[tally])
    script.step(
        f"The best tree made of real edges alone has {counted(len(others), 'leaf', 'leaves')}"
        + (
            f". Allowing paths as edges saves {len(others) - len(leaves)}."
            if len(others) > len(leaves)
            else " too: on this graph, allowing paths as edges saves none."
        )
    )
    return tree


def _hang(script: Script, view: TowerView, event: Event) -> None:
    head, parent = view.name(event.head), view.name(event.parent)
    parents = [tail for tail, node in view.subject.edges if node == event.head]
    view.picture.edge(event.parent, event.head, "chosen")
    view.mark([event.head], "plain")
    question, why = None, "its only parent"
    if len(parents) > 1:
        lowest: list[Answer] = [v for v in parents if view.level[v] == view.level[event.parent]]
        why = "its lowest parent" if len(lowest) == 1 else "the first of its lowest parents"
        prompt = f"A head hangs under a parent of the lowest level. Where can {head} hang?"
        question = Question("hang", prompt, lowest, any_node=True, focus=[event.head])
    text = f"{head} heads a chain and has no tree parent yet, so it hangs under {parent}, {why}."
    script.step(text, event, focus=[(event.parent, event.head)], question=question)


def tree_picture(title: str, subject: Subject, tree: Forest, leaves: Sequence[int] = ()) -> Picture:
    parents = tree.parent.tolist()
    # With its leaves marked it is a panel of its own, which keeps no room for the later labels.
    key = f"{title}, leaves" if leaves else title
    layout = tidy_forest(parents, subject.nodes)
    picture = Picture(title, subject.labels, layout, legend=LEGEND, key=key)
    for node, parent in enumerate(parents):
        if parent != NONE:
            picture.edge(parent, node, "chosen" if (parent, node) in subject.edges else "implied")
    for leaf in leaves:
        picture.node(leaf, "yes")
    return picture
