"""The chapter that sets the three algorithms side by side."""

from reachlib.lessons.kit.layout import Layout
from reachlib.lessons.kit.panels import Table, Tally
from reachlib.lessons.kit.script import Pair, Script
from reachlib.lessons.kit.words import counted, listed
from reachlib.lessons.reduction.board import Board
from reachlib.lessons.reduction.runs import Runs, Trial, calls_in, marked_in

TASK = "For each node, list its redundant edges and count the calls spent on the edges leaving it."


def write_result(script: Script, runs: Runs, layout: Layout, as_printed: bool) -> None:
    subject = runs.subject
    methods = {"TR-B": runs.tr_b, "TR-O": runs.tr_o, "TR-O+": runs.tr_o_plus}
    script.chapter("Result")
    board = Board(subject, layout, "The graph")
    tally = Tally("Calls in all")
    for title, trials in methods.items():
        tally.amount(title, calls_in(trials))
    script.show(board, side=[tally, _calls_by_node(runs, methods)])
    redundant = marked_in(runs.tr_b)
    first, second, third = map(calls_in, methods.values())
    caveat = " TR-O+ has the best bound, but not always the fewest calls." * (third > second)
    # The worksheet prints this picture, so it must not show the redundant edges yet.
    script.step(
        f"TR-B, TR-O and TR-O+ make {first:,}, {second:,} and {third:,} calls. The table shows "
        f"where: a node with many edges out has many candidates for each.{caveat}"
    )
    for trial in runs.tr_b:
        board.settle(trial.edge, "no" if trial.redundant else "chosen")
    script.step(
        f"All three mark the same {counted(len(redundant), 'edge')}, because a DAG has only one "
        "reduction."
    )
    missed = sorted(set(redundant) - set(marked_in(runs.as_printed)))
    if missed and not as_printed:
        script.step(
            "From the head, the paper's TR-O+ asks for rank(w) > rank(v) where it means rank(u), "
            f"and so would miss {listed(subject.edge(*edge) for edge in missed)}. Set Rank test "
            "to “as printed” to watch that happen.",
            focus=missed,
        )
    for edge in redundant:
        board.edge(*edge, "hidden")
    if as_printed:
        tally.amount("as printed", calls_in(runs.as_printed), tone="loose")
        _show_misprint(script, runs, board, missed)
        return
    board.title = "The reduction"
    script.step(
        f"The transitive reduction keeps {len(subject.edges) - len(redundant):,} of "
        f"{counted(len(subject.edges), 'edge')}. Every node reaches what it did before, and no "
        "further edge can go without changing that."
    )


def _calls_by_node(runs: Runs, methods: dict[str, list[Trial]]) -> Table:
    subject = runs.subject
    table = Table("Calls by the edge's tail", ["node", "redundant edges to", *methods], task=TASK)
    for node in subject.nodes:
        if len(runs.successors[node]) > 1:  # a node's only edge costs nothing
            own = [[trial for trial in each if trial.tail == node] for each in methods.values()]
            heads = subject.names(head for _, head in marked_in(own[0]))
            table.row(node, subject.name(node), heads or "none", *map(calls_in, own))
    return table


def _show_misprint(script: Script, runs: Runs, board: Board, missed: list[Pair]) -> None:
    board.title = "What the printed TR-O+ returns"
    for edge in missed:
        board.edge(*edge, "loose")
    script.step(
        f"As printed, TR-O+ makes {counted(calls_in(runs.as_printed), 'call')} but leaves "
        f"{listed(runs.subject.edge(*edge) for edge in missed)} behind, so its result is not the "
        "reduction. The test must be rank(w) > rank(u)."
        if missed
        else "Here the printed TR-O+ gets the reduction too, by luck: no redundant edge is tested "
        "from its head. On the paper's own Fig. 1 it leaves two behind.",
        focus=missed,
    )
