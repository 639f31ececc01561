"""The chapter that follows a node's anchors down the levels."""

from reachlib.algorithms.rdd.query import IN_ANCHOR, OUT_ANCHOR, anchor_sequence
from reachlib.lessons.kit.panels import Table
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import listed
from reachlib.lessons.rdd.levels import TracedIndex
from reachlib.lessons.rdd.queries import level_pictures, pictures_that_fit


def write_sequences(script: Script, index: TracedIndex) -> None:
    subject, name = index.subject, index.subject.name
    script.chapter("Sequences")
    as_u, as_v = (
        [
            [index.node_at[row] for row in anchor_sequence(index.labels, node, column)]
            for node in subject.nodes
        ]
        for column in (OUT_ANCHOR, IN_ANCHOR)
    )
    table = Table("Who is asked, level by level", ["node", "as u, on level 0, 1, …", "as v"])
    for node in subject.nodes:
        table.row(node, name(node), *(", ".join(map(name, side[node])) for side in (as_u, as_v)))
    pictures = level_pictures(index, "level")[: pictures_that_fit(index)]
    example = max(as_u, key=lambda sequence: (len(set(sequence)), len(sequence)))
    for picture, node in zip(pictures, example, strict=False):
        picture.node(node, badge="u")
        picture.focus(node)
    table.focus(example[0])
    script.show(*pictures, side=[table])
    script.step(
        f"A query from {name(example[0])} always follows the same out-anchors, whatever its "
        f"target: {listed(map(name, example), 'then')}. The table has every such «sequence». A "
        "query just reads two of them side by side, so no edge needs to be stored."
    )
