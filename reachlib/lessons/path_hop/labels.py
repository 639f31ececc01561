"""The chapters that finish the labels: leftovers, redundancy removal and back pointers."""

from collections.abc import Sequence
from itertools import pairwise

from reachlib.core.adjacency import NONE
from reachlib.core.trace import Event
from reachlib.lessons.kit.panels import Table
from reachlib.lessons.kit.script import Question, Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.path_hop.board import Board, figure
from reachlib.lessons.path_hop.recording import Recording, batches

CODE = {
    "leftover": "for each uncovered (u, v): add u to Lin(v)",
    "pairs": "for each y and z in the same Lin:",
    "redundant": "  if z lies under y: delete y",
    "back_pointer": "back(v) = nearest node above v with a Lin",
    "labels": "keep only intervals, labels and pointers",
}
TASK = "Run the greedy, add the leftovers and remove redundant entries. Give the final labels."


def write_leftovers(script: Script, board: Board) -> None:
    run, name = board.run, board.run.subject.name
    script.chapter("Leftovers", CODE)
    script.show(board.picture, board.matrix, side=[board.chips, board.plot])
    leftovers = run.trace.of("leftover")
    if not leftovers:
        script.step("No pair is left uncovered, so there is nothing to add.", line="leftover")
    for batch in batches(leftovers):
        for event in batch:
            board.store("Lin", event.head, event.tail)
        ratio = figure(board.cover((event.tail, event.head) for event in batch))
        tail, head = batch[0].tail, batch[0].head
        text = f"The other {len(batch)} uncovered pairs cost one entry each in the same way."
        if len(batch) == 1:
            text = (
                f"{run.pair(tail, head)} is still uncovered, so it gets an entry of its own: "
                f"{name(tail)} joins Lin({name(head)})."
            )
            board.picture.focus(tail, head)
        script.step(
            f"{text} One entry for one pair compresses nothing, and the ratio is now {ratio}.",
            batch[0],
        )


def write_redundancy(script: Script, board: Board) -> None:
    run = board.run
    script.chapter("Redundancy", CODE)
    script.show(board.picture, side=[board.chips, board.plot])
    redundant, done = run.trace.of("redundant"), run.trace.last("redundancy_done")
    board.picture.legend |= {"node:key": "entry that stays", "node:no": "entry deleted"}
    _explain_containment(script, board)
    for batch in batches(redundant):
        _strike_out(script, board, batch)
    run.show_tree(board.picture)
    text = "No Lin holds two nodes of one tree path, so every entry stays."
    if redundant:
        ratio = figure(board.cover([]))
        text = (
            f"With {counted(done.removed, 'entry', 'entries')} gone, the {board.covered} pairs "
            f"cost {counted(board.entries, 'entry', 'entries')}: a ratio of {ratio}."
        )
    script.step(
        f"{text} Lout needs no such pass: once u reaches a node, no pair from u to a node under it "
        "is residual.",
        done,
        line="redundant",
    )


def _explain_containment(script: Script, board: Board) -> None:
    run, name = board.run, board.run.subject.name
    asked = {event.node for event in run.trace.of("redundant")}  # no example gives these away
    paths = {
        (node, entry): [top for top in run.tree.node_at[:0:-1] if run.is_above(top, entry)]
        for node, entries in board.labels["Lin"].items()
        for entry in sorted(entries)
        if node not in asked
    }
    example = ""
    path: list[int] = []
    if paths:
        (node, entry), path = max(paths.items(), key=lambda item: len(item[1]))
        example = f" The entry {name(entry)} in Lin({name(node)}) serves {run.subject.names(path)}."
    script.step(
        "Whoever reaches x reaches all that lies under x. So an entry of Lin serves every x on or "
        f"above it in the tree, and one entry may do the work of another.{example}",
        line="pairs",
        focus=[*path, *pairwise(path)],
    )


def _strike_out(script: Script, board: Board, batch: Sequence[Event]) -> None:
    run, name, first = board.run, board.run.subject.name, batch[0]
    holder, upper, lower = name(first.node), name(first.upper), name(first.lower)
    run.show_tree(board.picture)
    for event in batch:
        board.labels["Lin"][event.node].discard(event.upper)
        board.show_label("Lin", event.node)
    if len(batch) > 1:
        script.step(f"{len(batch)} more entries lie above another one, and go likewise.", first)
        return
    board.picture.node(first.upper, "no")
    board.picture.node(first.lower, "key")
    board.chips.chip("struck", f"{upper} in Lin({holder})", "no")
    both = sorted([first.upper, first.lower])
    prompt = f"Lin({holder}) holds both {run.subject.names(both)}. Which of them can be deleted?"
    script.step(
        f"{upper} lies above {lower} in the tree, so any x on or above {upper} is above {lower} "
        f"too. The entry {lower} answers all those queries, and {upper} leaves Lin({holder}).",
        first,
        focus=[first.node],
        question=Question("redundant", prompt, [first.upper], both, focus=[first.node]),
    )
    board.chips.remove("struck")


def write_pointers(script: Script, board: Board) -> None:
    run, name = board.run, board.run.subject.name
    script.chapter("Pointers", CODE)
    picture = run.tree_picture({"edge:pointer": "back pointer", "node:key": "has a Lin"})
    for node in filter(run.lin, run.subject.nodes):
        picture.node(node, "key")
    pointers = [event for event in run.trace.of("back_pointer") if event.back != NONE]
    script.show(picture, side=[board.chips])
    for event in pointers:
        picture.edge(event.node, event.back, "pointer", layer="back")
    example = "No node here has a Lin above it, so no pointer is set."
    if pointers:
        node, back = min((event.node, event.back) for event in pointers)
        example = (
            "To skip the empty ones, each node has a back pointer to the nearest node above it "
            f"with a Lin: from {name(node)} to {name(back)}, for one."
        )
    script.step(
        "Whatever reaches a node reaches its subtree, so a query must also read every Lin above "
        f"its target. {example}",
        run.trace.last("back_pointer"),
    )
    script.show(run.tree_picture(), side=[label_table(run, TASK)])
    script.step(
        f"The index is complete: an interval and a pointer for each node, and "
        f"{counted(board.entries, 'entry', 'entries')} in the labels. The closure, Pred and Succ "
        "are thrown away.",
        run.trace.last("labels"),
    )


def label_table(run: Recording, task: str = "") -> Table:
    """The finished index, as the library stores it."""
    table = Table("The index", ["node", "interval", "Lout", "Lin", "back"], task=task, given=2)
    for node in run.subject.nodes:
        back = int(run.oracle.labels.back[node])
        lists = run.lout(node), run.lin(node), [] if back == NONE else [back]
        table.row(node, run.subject.name(node), run.interval(node), *map(run.cell, lists))
    return table
