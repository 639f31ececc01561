"""The panels that last from the first hop to the finished labels."""

import math
from collections.abc import Iterable

from reachlib.lessons.kit.panels import Chips, Plot, Tone
from reachlib.lessons.kit.script import Pair
from reachlib.lessons.path_hop.recording import Recording, paint

PICTURE_LEGEND = {"node:key": "hop", "node:active": "in X or Y"}
CELL_LEGEND = {"faded": "explained", "loose": "uncovered", "key": "gained", "chosen": "covered"}


class Board:
    """The graph, the residual pairs, the labels so far and the compression ratio."""

    def __init__(self, run: Recording) -> None:
        self.run = run
        self.picture = run.tree_picture(PICTURE_LEGEND)
        self.matrix = run.residual_matrix("Residual pairs")
        self.matrix.legend = CELL_LEGEND
        self.chips = Chips("Labels", "all empty")
        steepest = max((event.score.density for event in run.trace.of("hop")), default=1)
        self.plot = Plot(
            "Compression ratio: pairs per entry",
            "pairs covered",
            len(run.residual),
            math.ceil(steepest),
        )
        self.labels: dict[str, dict[int, set[int]]] = {"Lout": {}, "Lin": {}}
        self.covered = 0

    @property
    def entries(self) -> int:
        return sum(len(label) for side in self.labels.values() for label in side.values())

    def store(self, side: str, node: int, entry: int) -> None:
        self.labels[side].setdefault(node, set()).add(entry)
        self.show_label(side, node)

    def show_label(self, side: str, node: int, tone: Tone = "plain") -> None:
        text = f"{side}({self.run.subject.name(node)}): {self.run.cell(self.labels[side][node])}"
        self.chips.chip(f"{side}{node}", text, tone)

    def cover(self, pairs: Iterable[Pair]) -> float:
        """Mark pairs as covered by the entries just stored. Returns the new ratio."""
        covered = list(pairs)
        paint(self.matrix, covered, "chosen")
        self.covered += len(covered)
        self.plot.points.append((self.covered, self.covered / self.entries))
        return self.covered / self.entries


def figure(value: float) -> str:
    return f"{round(value, 2):g}"
