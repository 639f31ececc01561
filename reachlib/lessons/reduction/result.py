"""The chapter that sets the three algorithms side by side."""

from reachlib.lessons.kit.layout import Layout
from reachlib.lessons.kit.panels import Tally
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted, listed
from reachlib.lessons.reduction.board import Board
from reachlib.lessons.reduction.runs import Runs, calls_in, marked_in


def write_result(script: Script, runs: Runs, layout: Layout, as_printed: bool) -> None:
    subject, redundant = runs.subject, marked_in(runs.tr_b)
    calls = {
        "TR-B": calls_in(runs.tr_b),
        "TR-O": calls_in(runs.tr_o),
        "TR-O+": calls_in(runs.tr_o_plus),
    }
    script.chapter("Result")
    board, tally = Board(subject, layout, "The graph"), Tally("Calls in all")
    for title, count in calls.items():
        tally.amount(title, count)
    for trial in runs.tr_b:
        board.settle(trial.edge, "no" if trial.redundant else "chosen")
    script.show(board, side=[tally])
    caveat = " So TR-O+ does not always make the fewest." * (calls["TR-O+"] > calls["TR-O"])
    script.step(
        f"All three mark the same {counted(len(redundant), 'edge')} of {len(subject.edges):,}, as "
        "a graph without cycles has only one reduction. They make "
        f"{listed(f'{n:,}' for n in calls.values())} calls.{caveat}"
    )
    if not as_printed:
        return
    missed = sorted(set(redundant) - set(marked_in(runs.as_printed)))
    tally.amount("in our copy", calls_in(runs.as_printed), tone="loose")
    for edge in missed:
        board.edge(*edge, "loose")
    script.step(
        "With the subscript of our copy, TR-O+ leaves "
        f"{listed(subject.edge(*edge) for edge in missed)} behind, so its result is not the "
        "reduction."
        if missed
        else "Here the subscript of our copy does no harm: no redundant edge is tested from its "
        "head.",
        focus=missed,
    )
