"""Transitive reduction, one edge at a time: the lesson's chapters in order."""

from reachlib.lessons.kit.lesson import Lesson, Option, Subject
from reachlib.lessons.kit.script import Script
from reachlib.lessons.reduction.board import layout_for
from reachlib.lessons.reduction.detours import write_detours, write_ranks
from reachlib.lessons.reduction.edge_by_edge import EdgeByEdge
from reachlib.lessons.reduction.halves import HalvesChapter
from reachlib.lessons.reduction.oracle import write_labels
from reachlib.lessons.reduction.refinements import AsPrinted, ByDegree, ByRank
from reachlib.lessons.reduction.result import write_result
from reachlib.lessons.reduction.runs import Runs, calls_in


def write(script: Script, subject: Subject) -> None:
    runs = Runs(subject)
    layout = layout_for(subject)
    as_printed = subject.options["rank_test"] == "printed"
    write_detours(script, runs, layout)
    if subject.edges:
        EdgeByEdge(script, runs, layout, runs.tr_b).write()
        write_ranks(script, runs, layout)
        ByRank(script, runs, layout, runs.tr_o).write()
        HalvesChapter(script, runs, layout).write()
        if as_printed:
            AsPrinted(script, runs, layout, runs.as_printed).write()
        else:
            ByDegree(script, runs, layout, runs.tr_o_plus).write()
    write_result(script, runs, layout, as_printed)
    write_labels(script, runs, layout)


def shows_idea(subject: Subject) -> bool:
    """Each refinement saves calls, and a redundant edge is found from either end."""
    runs = Runs(subject)
    ends = {trial.outgoing for trial in runs.tr_o_plus if trial.redundant}
    return len(ends) == 2 and calls_in(runs.tr_b) > calls_in(runs.tr_o) > calls_in(runs.tr_o_plus)


LESSON = Lesson(
    slug="reduction",
    title="Transitive reduction",
    intro="An edge is redundant if a longer path joins its ends. Dropping all such edges leaves "
    "the smallest graph with the same reachability. Three algorithms find them by asking a "
    "reachability index, and each is built to ask less than the one before.",
    costs="Calls for an edge u→v: fewer than u's out-degree in TR-B, at most u's out-degree in the "
    "reduction in TR-O, and fewer than both u's out-degree and v's in-degree in TR-O+. Space is "
    "O(n + m), with BFL as the oracle.",
    citation="Tang, Zhou, Qiu, Liu, Shi and Zhao 2020, “One Edge at a Time”, IEEE Access. "
    "BFL: Su, Zhu, Wei and Yu 2017.",
    samples=["reduction-fig1", "reduction-rank-test", "reduction-more-calls"],
    write=write,
    shows_idea=shows_idea,
    options=[
        Option(
            "rank_test",
            "Rank test",
            {"corrected": "corrected", "printed": "as printed"},
            shown_by={"printed": "reduction-fig1"},
        )
    ],
    glossary={
        "tail": "The node that an edge leaves: u in u→v.",
        "head": "The node that an edge enters: v in u→v.",
        "redundant edge": "An edge u→v that has a detour.",
        "detour": "A path of two or more edges between the ends of an edge.",
        "transitive reduction": "What is left of a DAG without its redundant edges: the one "
        "smallest graph with the same reachability.",
        "oracle": "A reachability index that another algorithm puts questions to. Each question "
        "is one call.",
        "candidate": "A neighbour of an edge's tail or head through which a detour might run.",
        "rank": "A node's place in a topological order. It rises along every edge.",
        "half": "A node's outgoing edges (DOWN) or its incoming edges (UP). Their number is the "
        "half's degree.",
        "Bloom filter labels": "BFL: an index that gives each node an interval, which can prove a "
        "path, and two sets of bits, which can disprove one. It searches when neither does.",
    },
)
