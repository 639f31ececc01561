"""The lesson on general spanning trees (Chen 2009), with the finishing step."""

from reachlib.lessons.chains.chains import TERMS
from reachlib.lessons.chains.compare import write_comparison
from reachlib.lessons.chains.finishing import write_finishing
from reachlib.lessons.chains.hanging import write_tree
from reachlib.lessons.chains.interval_labels import IntervalLabels
from reachlib.lessons.chains.matching import write_levels, write_matchings
from reachlib.lessons.chains.runs import MATCHINGS, finished, run_method
from reachlib.lessons.chains.together import write_resolution
from reachlib.lessons.chains.view import TowerView
from reachlib.lessons.kit.lesson import Lesson, Subject
from reachlib.lessons.kit.script import Script

OPENING = (
    "We want a tree with few leaves, as each node will store up to one interval a leaf. We build "
    "it from as few chains as we can: lists of nodes in which each reaches the next."
)


def write(script: Script, subject: Subject) -> None:
    run = run_method(subject, 2009)
    done = finished(subject, run)
    view = TowerView(subject, run)
    view.picture.legend["region:key"] = "region"
    write_levels(script, view, run, OPENING)
    write_matchings(script, view, run)
    write_resolution(script, view, run)
    write_finishing(script, view, done)
    tree = write_tree(script, view, done)
    IntervalLabels(subject, done, tree).write(script)
    write_comparison(script, subject, run)


def flips_a_path(subject: Subject) -> bool:
    trace = run_method(subject, 2009).trace
    return len(trace.of("take")) > len(trace.of("flipped")) and len(trace.of("virtual")) <= 5


LESSON = Lesson(
    slug="general_trees",
    title="General spanning trees",
    intro="In a general spanning tree a parent need only reach its child, so an edge may be a "
    "whole path. Built from the fewest chains, it has the fewest leaves, and no node needs more "
    "intervals than that. Here a level's virtual nodes are resolved together, by maximum flow.",
    costs="With k leaves, the graph's width: O(km) to build the labels, O(log k) a query, at most "
    "kn intervals. A finishing round takes O(n + m).",
    citation="Chen 2009, General Spanning Trees and Reachability Query Evaluation. The finishing "
    "step is ours: the paper's chains are not always the fewest.",
    samples=[
        "chains-2009-tour",
        "chains-two-paths",
        "chains-2009-fig1",
        "chains-2009-fig3",
        "chains-2009-fig4",
        "chains-2009-not-minimal",
        "chains-false-mark",
    ],
    write=write,
    shows_idea=flips_a_path,
    options=[MATCHINGS],
    glossary=TERMS
    | {
        "general spanning tree": "A forest on all nodes in which each parent reaches each of its "
        "children, by an edge or a longer path.",
        "region": "A free real node, its alternating set and the partners of that set.",
        "marked link": "A link into a virtual node whose witness has an edge to the real base, or "
        "to a parent of it on the next level.",
        "combined alternating graph": "Every way in which the starts of one level could get "
        "partners, as paths from a start to a node that nobody has.",
        "maximum flow": "Here: a way to find the most paths from starts to ends that share no "
        "node, by rerouting earlier paths where that makes room for another.",
        "transit node": "A virtual node whose link can pass straight to its base: the base is "
        "virtual, or the link is marked.",
    },
)
