"""The opening chapter: the whole closure, as a matrix."""

from reachlib.lessons.kit.panels import Matrix
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.path_hop.recording import Recording, paint

CELL_LEGEND = {"active": "row reaches column", "faded": "explained", "loose": "must be stored"}


def write_closure(script: Script, run: Recording) -> None:
    subject, picture = run.subject, run.plain_picture({"node:yes": "reached"})
    matrix = Matrix("The closure", subject.labels)
    matrix.legend = CELL_LEGEND
    script.chapter("Closure")
    script.show(picture, matrix)
    source = subject.edges[0][0] if subject.edges else 0
    row = [pair for pair in run.closure if pair[0] == source]
    paint(matrix, row, "active")
    for _, head in row:
        picture.node(head, "yes")
    reached = subject.names(head for _, head in row) or "no other node"
    script.step(
        "The quickest way to answer “can u reach v?” is to store the answer, in row u and column "
        f"v. Node {subject.name(source)} reaches {reached}, as its row shows.",
        focus=[source],
    )
    paint(matrix, run.closure, "active")
    script.show(run.plain_picture(), matrix)
    script.step(
        f"All the rows together are the closure: {counted(len(run.closure), 'pair')} here, and up "
        "to half a trillion on a million nodes. An index must explain most pairs without storing "
        "them."
    )
