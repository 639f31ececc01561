"""The chapter that follows a node's anchors down the levels."""

from typing import NamedTuple

from reachlib.algorithms.rdd.query import IN_ANCHOR, OUT_ANCHOR, anchor_sequence
from reachlib.lessons.kit.panels import Table
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Question, Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.rdd.levels import TracedIndex, graph_name
from reachlib.lessons.rdd.queries import level_pictures, pictures_that_fit

CODE = {
    "A": "A-sequence of v: v, v*, (v*)*, … level by level",
    "B": "B-sequence of v: v, v**, (v**)**, …",
}
TASK = "Follow each node's anchors down the levels, and write its two sequences."
LONGEST_SPOKEN = 8


class _Side(NamedTuple):
    letter: str
    column: int
    anchor: str
    role: str  # what a query does at the node


SIDES = _Side("A", OUT_ANCHOR, "out-anchor", "starts"), _Side("B", IN_ANCHOR, "in-anchor", "ends")


def write_sequences(script: Script, index: TracedIndex) -> None:
    subject = index.subject
    script.chapter("Sequences", CODE)
    pictures = level_pictures(index, "level")[: pictures_that_fit(index)]
    table = Table("Stand-ins, level by level", ["node", "A-sequence", "B-sequence"], task=TASK)
    for node in subject.nodes:
        table.row(node, subject.name(node))
    script.show(*pictures, side=[table])
    drawn = f" (the first {len(pictures)} are drawn)" if len(pictures) < len(index.levels) else ""
    script.step(
        f"The index has {counted(len(index.levels), 'level')}{drawn}. In each, a node stores an "
        "interval and up to two anchors. We still draw the edges, but no query reads them."
    )
    for side in SIDES:
        _write_side(script, index, pictures, table, side)


def _write_side(
    script: Script, index: TracedIndex, pictures: list[Picture], table: Table, side: _Side
) -> None:
    name = index.subject.name
    sequences = {
        node: [index.node_at[row] for row in anchor_sequence(index.labels, node, side.column)]
        for node in index.subject.nodes
    }
    for node, sequence in sequences.items():
        table.set(node, f"{side.letter}-sequence", ", ".join(map(name, sequence)))
    example = max(sequences.values(), key=lambda sequence: (len(set(sequence)), len(sequence)))
    for picture, node in zip(pictures, example, strict=False):
        picture.focus(node)
    table.focus(example[0])
    spoken = ", ".join(map(name, example[:LONGEST_SPOKEN])) + ", …" * (
        len(example) > LONGEST_SPOKEN
    )
    prompt = (
        f"In a query that {side.role} at {name(example[0])}, which node stands in for it in "
        f"{graph_name(1)}?"
    )
    question = Question("stand-in", prompt, example[1:2], any_node=True, focus=example[:1])
    script.step(
        f"Following {side.anchor}s gives a node's {side.letter}-sequence: its stand-ins in a query "
        f"that {side.role} there. For {name(example[0])} it is {spoken}. It stops because "
        f"{name(example[-1])} has no {side.anchor} in {graph_name(len(example) - 1)}.",
        line=side.letter,
        question=question if len(example) > 1 else None,
    )
