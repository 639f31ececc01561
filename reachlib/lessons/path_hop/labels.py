"""The chapter that finishes the labels: leftover pairs, needless entries and back pointers."""

from collections import defaultdict

from reachlib.core.adjacency import NONE
from reachlib.core.trace import Event
from reachlib.lessons.kit.panels import Matrix, Table
from reachlib.lessons.kit.questions import Question
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import agree, counted
from reachlib.lessons.path_hop.recording import Recording

CODE = {
    "leftover": "for each pair (u, v) left: add u to v's in-label",
    "redundant": "drop an in-entry that lies above another of the same label",
    "back_pointer": "point each node at the next in-label above it",
}


class Labels:
    """The labels so far, noted on the picture."""

    def __init__(self, run: Recording) -> None:
        self.run, self.picture = run, run.picture("labels")
        self.stored: defaultdict[tuple[str, int], set[int]] = defaultdict(set)

    def store(self, side: str, node: int, entry: int, is_kept: bool = True) -> None:
        label = self.stored[side, node]
        (label.add if is_kept else label.discard)(entry)
        self.picture.node(
            node, note=self.run.note(self.stored["out", node], self.stored["in", node])
        )


def write_labels(script: Script, labels: Labels, matrix: Matrix) -> None:
    run, picture, name = labels.run, labels.picture, labels.run.subject.name
    script.chapter("Labels", CODE)
    script.anchor("Leftovers")
    if leftovers := run.trace.of("leftover"):
        pairs = [(event.tail, event.head) for event in leftovers]
        for tail, head in pairs:
            labels.store("in", head, tail)
        script.show(picture, side=[matrix])
        script.step(
            f"{run.pairs(pairs)} {agree(pairs, 'was', 'were')} not counted for any hop, and to be "
            f"safe {agree(pairs, 'gets an entry of its own', 'get an entry each')}: "
            f"{name(pairs[0][1])} stores “in: "
            f"{name(pairs[0][0])}”{agree(pairs, '', ', and so on')}.",
            leftovers[0],
            focus=pairs,
            only=(),
        )
    script.show(picture)
    script.anchor("Redundancy")

    def sum_up(events: list[Event]) -> None:
        run.show_tree(picture)
        script.step(
            f"{counted(len(events), 'more entry', 'more entries')} go likewise.", events[-1]
        )

    for event in script.folding(run.trace.of("redundant"), sum_up, times=1):
        _strike_out(script, labels, event)
    run.show_tree(picture)
    script.anchor("Pointers")
    script.show(picture, side=[label_table(run)])
    pointers = [(e.node, e.back) for e in run.trace.of("back_pointer") if e.back != NONE]
    example = ""
    if pointers:
        picture.edge(*pointers[0], "pointer", layer="back")
        example = " So {} uses that of {}; a pointer leads straight there.".format(
            *map(name, pointers[0])
        )
    script.step(
        "The labels are done, with "
        f"{counted(run.oracle.details['label entries'], 'entry', 'entries')}. Whoever reaches a "
        "node reaches all under it, so a node also counts the in-labels above it in the tree as "
        f"its own.{example}",
        run.trace.last("back_pointer"),
    )


def _strike_out(script: Script, labels: Labels, event: Event) -> None:
    run, picture = labels.run, labels.picture
    holder, upper, lower = map(run.subject.name, (event.node, event.upper, event.lower))
    run.show_tree(picture)
    path = run.tree_path(event.upper, event.lower)
    why = f"Then a journey that gets on at {lower} could not get off: {upper} is not under {lower}."
    ends = [event.upper, event.lower][:: -1 if event.node % 2 else 1]  # in no telling order
    prompt = f"The in-label of {holder} has both {run.subject.names(ends)}. Which can go?"
    script.ask(Question("in-label", prompt, ends, [event.upper], lambda _: why), only=path)
    labels.store("in", event.node, event.upper, is_kept=False)
    picture.path(path, "yes")
    script.step(
        f"{holder} stores both {upper} and {lower}. But whoever can get off at {upper} can ride "
        f"on down the tree to {lower}, so the entry {upper} goes.",
        event,
        focus=[event.node],
        only=path,
    )


def label_table(run: Recording) -> Table:
    table = Table("Labels that are not empty", ["node", "out-label", "in-label"])
    for node in run.subject.nodes:
        if run.lout(node) or run.lin(node):
            table.row(
                node, run.subject.name(node), run.cell(run.lout(node)), run.cell(run.lin(node))
            )
    return table
