"""Lesson: general spanning trees (Chen 2009), with our finishing step."""

import numpy as np

from reachlib.algorithms.chains.tree import best_ordinary_tree, hang_chains, leaves_of
from reachlib.api.samples import samples
from reachlib.core.adjacency import NONE
from reachlib.core.forest import Forest
from reachlib.lessons.chains.chains import FORK
from reachlib.lessons.chains.columns import link_map
from reachlib.lessons.chains.compare import write_comparison
from reachlib.lessons.chains.exercises import for_general_trees
from reachlib.lessons.chains.finishing import write_finishing
from reachlib.lessons.chains.hanging import tree_picture, write_tree
from reachlib.lessons.chains.interval_labels import IntervalLabels, LabelBars
from reachlib.lessons.chains.matching import write_levels, write_matchings
from reachlib.lessons.chains.moves import Moves
from reachlib.lessons.chains.runs import MATCHINGS, finished, run_method
from reachlib.lessons.chains.together import write_resolution
from reachlib.lessons.chains.view import TowerView
from reachlib.lessons.kit.lesson import Lesson, Subject, typed
from reachlib.lessons.kit.questions import yes_or_no
from reachlib.lessons.kit.script import Script

RELEASES = "d1: r1 d2; d2: r2 d3; d3: r3 d4; d4: r4; r1: r2; r2: r3; r3: r4"


def idea(script: Script) -> None:
    subject = typed(FORK)
    done, name = finished(subject, run_method(subject, 2009)), subject.name
    tree = hang_chains(subject.dag, done.levels, done.links)
    ordinary, leaves = best_ordinary_tree(subject.dag, done.levels), leaves_of(tree)
    left = tree_picture("With edges only", subject, ordinary, leaves_of(ordinary))
    right = tree_picture("A tree edge may be a path", subject, tree, leaves)
    for picture, forest in (left, ordinary), (right, tree):
        for tail, head in subject.edges:
            if forest.parent[head] != tail:
                picture.edge(tail, head, "faded")
    cli, web, app = subject.ids("cli web app")
    far = subject.successors(web)
    script.show(left, right)
    script.step(
        "Intervals need only that a parent reaches its child, so a tree edge may stand for a "
        "whole path. That is a «general spanning tree». On these five packages it has "
        f"{len(leaves)} «leaves», nodes with no child, where any ordinary forest has "
        f"{len(leaves_of(ordinary))}."
    )
    labels = IntervalLabels(subject, done, tree)
    picture, bars, entries = (
        labels.picture("The same tree, numbered"),
        LabelBars(labels, cli),
        labels.sequences.of[cli],
    )
    labels.sequences.shade(picture, entries)
    script.show(picture, below=[bars])
    script.step(
        f"Whoever reaches a node reaches its whole subtree. So all that {name(cli)} reaches is a "
        f"few subtrees, here those of {subject.names(entries)}. Their intervals are its «label». "
        "A subtree can hold several chains, so this is never longer than the last lesson's label, "
        "and often shorter.",
        focus=[cli],
    )
    picture.regions.clear()
    target, numbers = (
        next(v for v in far if labels.sequences.holds(web, v)),
        labels.sequences.number,
    )
    why = f"The number of {name(app)}, {numbers[app]}, is in neither interval."
    picture.node(target, "yes")
    bars.mark("target", numbers[target], "yes")
    script.step(
        f"Does {name(cli)} reach {name(target)}? Its number, {numbers[target]}, is in "
        f"{labels.text(web)}, so yes. A number outside the whole label would be a certain no.",
        only=(),
    )
    bars.remove("target")
    picture.node(target, "plain")
    script.ask(yes_or_no("label", f"By the label, does {name(cli)} reach {name(app)}?", False, why))
    _why_leaves_matter(script)
    labels.sequences.shade(picture, entries)
    _both_get_through(script)
    script.show(picture, below=[bars])
    script.step(
        "Why it is right: a node reaches itself and whatever its successors reach, so its label "
        "is its own interval together with their labels. An interval inside another adds nothing, "
        "and can go. Every tree edge is a path, so an interval never claims too much."
    )
    script.show(left, right)
    script.step(
        "When to use it: when every query must be quick, as the fewest leaves bound the longest "
        "label. They do not give the smallest total: the tree of the next lesson, chosen for "
        "that, often stores far less, above all on wide graphs."
    )


def _why_leaves_matter(script: Script) -> None:
    subject = typed(RELEASES)
    done, first = finished(subject, run_method(subject, 2009)), subject.id_of("r1")
    parents = np.array(
        [
            min(subject.predecessors(v), key=subject.labels.__getitem__, default=NONE)
            for v in subject.nodes
        ],
        np.int32,
    )
    pictures, lengths = [], []
    for tree in (
        Forest(parents, np.array(subject.nodes, np.int32)),
        hang_chains(subject.dag, done.levels, done.links),
    ):
        labels = IntervalLabels(subject, done, tree)
        lengths.append(len(labels.sequences.of[first]))
        pictures.append(
            labels.picture(f"{len(leaves_of(tree))} leaves. Label of r1: {labels.label(first)}")
        )
        labels.sequences.shade(pictures[-1], labels.sequences.of[first])
    script.show(*pictures)
    script.step(
        "Why leaves matter: the subtrees in a label do not overlap, so each has a leaf of its "
        f"own. On these drafts and releases, the left tree needs {lengths[0]} intervals for "
        f"{subject.name(first)}. In the right one no label can pass 2. A tree made of chains has "
        "one leaf per chain, so again we want few chains.",
        focus=[first],
    )


def _both_get_through(script: Script) -> None:
    subject = Subject(samples()["chains-two-paths"].load())
    old, new = run_method(subject, 2008), run_method(subject, 2009)
    view = TowerView(subject, new, "idea")
    view.skip_to_promises()
    view.redraw()
    name, promises, promised = view.name, view.promises(), view.chain_count()
    moves = Moves(view, new.trace.last("network"))
    first, second = (old.trace.last(kind).parent for kind in ("shift", "cut"))
    takes = [(take.upper, take.lower) for take in old.trace.of("take")][::-1]
    takes.append((first, old.trace.last("shift").released))
    script.show(view.picture)
    script.step(
        "The last lesson can miss the fewest chains. Here is a new graph with its levels matched: "
        f"{promised} chains, if the promises {view.pairs(promises)} can both be kept.",
        focus=promises,
    )
    view.show_swaps(takes)
    view.picture.edge(second, view.below[second], "no", label="cut")
    script.step(
        f"One at a time, a shift serves {name(first)}: {view.takings(takes)}. But the only shift "
        f"for {name(second)} needed those same links. Its promise is cut, which makes "
        f"{promised + 1} chains."
    )
    view.redraw()
    view.picture.legend = {"edge:chosen": "link"}
    view.mark_free(v for v in subject.nodes if view.owner(v) is None and view.level[v] < 2)
    view.picture.mark([first, second], "active")
    start = next(spot for spot in moves.starts if moves.owner[spot] == first)
    boxes = {moves.node[spot]: spot for spot in moves.owner if spot not in moves.starts}
    blocking = [start, *(boxes[lower] for _, lower in takes[::-1])]
    moves.picture.legend["edge:yes"] = "chosen moves"
    script.show(view.picture, moves.picture)
    script.step(
        "So first draw all the possible «moves». On top are those who wait for a partner. A box "
        f"like {moves.name(blocking[1])} is a link, and the arrow from {name(first)} to it says: "
        f"{name(first)} takes {name(takes[-1][1])} away from {name(takes[-2][0])}. The arrows out "
        f"of that box are what {name(takes[-2][0])} could take instead.",
        focus=[(moves.id(start), moves.id(blocking[1]))],
    )
    moves.draw([blocking])
    script.step(
        "A path down to a free node serves one waiting node. This one is the shift of a moment "
        f"ago. But the picture also shows a way that no shift tries: take {name(takes[-2][0])} "
        f"itself, by the box {moves.name(boxes[takes[-2][0]])}."
    )
    paths = moves.paths(new.trace.last("paths"))
    moves.draw(paths)
    script.step(
        "A link can be broken only once, so choose as many paths as possible that share no box. "
        f"On small graphs do it by eye; a computer does it by «maximum flow». Here {name(first)} "
        f"goes the new way, and leaves the old one to {name(second)}."
    )
    view.below, view.standing = link_map(new.links.below), set()
    view.redraw("faded")
    made = [link for path in paths for link in moves.takes(path)]
    script.step(
        f"Make all those moves: {view.pairs(made)}. A promise is only of some partner, and both "
        f"have one now. So there are {view.chain_count()} chains, and the tree built from them "
        "will have that many leaves.",
        focus=made,
    )


def write(script: Script, subject: Subject) -> None:
    run = run_method(subject, 2009)
    done, view = finished(subject, run), TowerView(subject, run)
    write_levels(script, view, "We find the chains much as in the last lesson.")
    write_matchings(script, view)
    write_resolution(script, view)
    write_finishing(script, view, done)
    tree = write_tree(script, view, done)
    IntervalLabels(subject, done, tree).write(script)
    write_comparison(script, subject, run)


def flips_a_path(subject: Subject) -> bool:
    trace = run_method(subject, 2009).trace
    return len(trace.of("take")) > len(trace.of("flipped")) and len(trace.of("virtual")) <= 4


LESSON = Lesson(
    slug="general_trees",
    title="General spanning trees",
    intro="Let a tree edge stand for a whole path. A tree built from the fewest chains then has "
    "the fewest leaves, and no node needs more intervals than that.",
    costs="With k leaves, the graph's width: O(km) to build the labels, O(log k) a query, at most "
    "kn intervals. A finishing round takes O(n + m).",
    citation="After Chen 2009, whose combined alternating graph is drawn here as the possible "
    "moves. The finishing step is ours: the paper's chains are not always the fewest.",
    samples=[
        "converters",
        "courses",
        "chains-two-paths",
        "chains-2009-tour",
        "chains-2009-fig1",
        "chains-2009-fig3",
        "chains-2009-fig4",
        "chains-2009-not-minimal",
        "chains-false-mark",
    ],
    idea=idea,
    write=write,
    exercise=for_general_trees,
    shows_idea=flips_a_path,
    options=[MATCHINGS],
)
