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
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.questions import Question
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted

CODE = {
    "links": "every link becomes a tree edge",
    "hang": "hang the top of each chain under its lowest predecessor",
    "tree": "a top with no predecessor starts a tree",
}
LEGEND = {
    "edge:chosen": "tree edge",
    "edge:implied": "tree edge over a path",
    "node:loose": "top of a chain",
    "node:yes": "leaf",
}


def write_tree(script: Script, view: TowerView, done: ChainRun) -> Forest:
    subject, trace = view.subject, Trace()
    tree = hang_chains(subject.dag, done.levels, done.links, trace)
    script.chapter("Tree", CODE)
    view.picture.legend = LEGEND
    view.redraw()
    view.mark_free(node for node in subject.nodes if view.owner(node) is None)
    script.show(view.picture)
    script.step(
        "Now join the chains into trees. Every link becomes a tree edge, even one over a path. "
        "Only the top of each chain still has no parent.",
        line="links",
    )

    def sum_up(events: list[Event]) -> None:
        tops = view.names(event.head for event in events)
        script.step(f"{tops} are hung in the same way.", events[-1])

    for event in script.folding(trace.of("hang"), sum_up):
        _hang(script, view, event)
    leaves, ordinary = leaves_of(tree), best_ordinary_tree(subject.dag, done.levels)
    general = tree_picture("General spanning tree", subject, tree, leaves)
    others = leaves_of(ordinary)
    script.show(general, tree_picture("The best with edges only", subject, ordinary, others))
    script.step(
        "Only the last node of a chain can be a leaf, so there are just "
        f"{counted(len(leaves), 'leaf', 'leaves')}. With the graph's own edges, the best forest "
        f"has {len(others)}{'' if len(others) > len(leaves) else ' too'}.",
        trace.last("tree"),
    )
    return tree


def _hang(script: Script, view: TowerView, event: Event) -> None:
    head, parent = view.name(event.head), view.name(event.parent)
    parents = view.subject.predecessors(event.head)
    lowest = [node for node in parents if view.level[node] == view.level[event.parent]]

    def why_not(node: int) -> str:
        if node not in parents:
            return f"{view.name(node)} has no edge to {head}."
        return f"That would be a tree too, but the rule takes the lowest, and {parent} is lower."

    higher = [node for node in view.subject.nodes if view.level[node] > view.level[event.head]]
    script.ask(
        Question(
            "general spanning tree", f"Under which node does {head} hang?", higher, lowest, why_not
        )
    )
    view.picture.edge(event.parent, event.head, "chosen")
    view.picture.node(event.head, "plain")
    which = "the only node" if len(parents) == 1 else "a lowest node"
    text = f"{head} hangs under {parent}, {which} with an edge to it. That adds no leaf."
    script.step(text, event, focus=[(event.parent, event.head)], only=parents)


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
