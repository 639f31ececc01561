"""The chapters that finish the labels: leftovers, redundancy removal and back pointers."""

from collections.abc import Sequence

from reachlib.core.adjacency import NONE
from reachlib.core.trace import Event
from reachlib.lessons.panels import Table
from reachlib.lessons.path_hop.board import Board, figure
from reachlib.lessons.path_hop.recording import Recording, batches
from reachlib.lessons.script import Question, Script
from reachlib.lessons.words import counted

CODE = {
    "leftover": "for each uncovered (u, v): add u to Lin(v)",
    "pairs": "for each a and b in the same Lin:",
    "redundant": "  if b lies under a: delete a",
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
    script.step(
        "A query accepts any x on or above an entry of Lin in the tree, not only the entry itself. "
        "So one entry can do the work of another.",
        line="pairs",
    )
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
        f"{text} Lout needs no such pass, since none of its entries can lie under another.",
        done,
        line="redundant",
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
    table = label_table(run, TASK)
    for node in filter(run.lin, run.subject.nodes):
        picture.node(node, "key")
    pointers = [event for event in run.trace.of("back_pointer") if event.back != NONE]
    script.show(picture, side=[table])
    for event in pointers:
        picture.edge(event.node, event.back, "pointer", layer="back")
    example = "No node here has a Lin above it, so no pointer is set."
    if pointers:
        node, back = min((event.node, event.back) for event in pointers)
        example = f"To skip empty ones, {name(node)} points to {name(back)}, and so on."
    script.step(
        "Whatever reaches a node reaches its subtree, so a query must also read every Lin above "
        f"its target. {example}",
        run.trace.last("back_pointer"),
    )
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
