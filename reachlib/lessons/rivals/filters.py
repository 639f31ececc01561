"""Three labels that can rule a path out, each read from the library's own index."""

from itertools import permutations

from reachlib.algorithms.rivals import feline, grail
from reachlib.algorithms.rivals.bfl import OUT
from reachlib.algorithms.rivals.dominance import COORDINATES
from reachlib.core.trace import Event, Trace
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.picture import CORNER, Picture
from reachlib.lessons.kit.script import Pair
from reachlib.lessons.kit.words import listed
from reachlib.lessons.reduction.oracle import bits_in
from reachlib.lessons.reduction.runs import Runs

LEGEND = {"region:active": "not ruled out", "node:no": "ruled out"}
ROW = 0.62  # no two points share a column, so their rows can stand closer


class Filter:
    title = ""
    event: Event | None = None  # of the kernel that made the labels

    def __init__(self, subject: Subject) -> None:
        self.subject, self.name = subject, subject.name

    def note(self, node: int) -> str:
        raise NotImplementedError

    def objection(self, source: int, target: int) -> str:
        """Why there can be no path; empty if the labels allow one."""
        raise NotImplementedError

    def picture(self, key: str) -> Picture:
        picture = self.subject.picture(self.title, legend=LEGEND, key=key)
        for node in self.subject.nodes:
            picture.node(node, note=self.note(node))
        return picture

    def shade(self, picture: Picture, source: int) -> None:
        for node in self.subject.nodes:
            picture.region(str(node), [] if self.objection(source, node) else [node])

    def without_path(self) -> tuple[list[Pair], list[Pair]]:
        """Those that the labels rule out, and those that they let through."""
        pairs = [
            pair for pair in permutations(self.subject.nodes, 2) if not self.subject.route(*pair)
        ]
        return [p for p in pairs if self.objection(*p)], [
            p for p in pairs if not self.objection(*p)
        ]


class Points(Filter):
    title = "Each node at its places in two orders"

    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        self.oracle, trace = feline.build(subject.dag), Trace()
        finish, record, dag = self.oracle.labels
        feline.y_order(dag, trace)
        self.event = trace.last("position")
        self.x = [len(finish) - int(name) for name in finish]
        self.y = [1 + int(record[name, COORDINATES]) for name in finish]

    def note(self, node: int) -> str:
        return f"({self.x[node]},{self.y[node]})"

    def objection(self, source: int, target: int) -> str:
        for order, place in ("first", self.x), ("second", self.y):
            if place[target] < place[source]:
                places = f"{place[target]} against {place[source]}"
                return (
                    f"{self.name(target)} comes before {self.name(source)} in the {order} order, "
                    f"{places}"
                )
        return ""

    def shade(self, picture: Picture, source: int) -> None:
        picture.region(CORNER, [source])

    def picture(self, key: str) -> Picture:
        picture = super().picture(key)
        captions = {
            "first order →": (len(self.x) / 2, -0.2),
            "second order ↓": (-0.6, ROW * (len(self.x) + 2) / 2),
        }
        picture.place({v: (self.x[v], ROW * self.y[v]) for v in self.subject.nodes}, captions)
        return picture


class Spans(Filter):
    title = "Intervals from two depth-first searches"

    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        self.oracle = grail.build(subject.dag, walks=2)
        finish, record, _ = self.oracle.labels
        self.spans = []
        for name in finish.tolist():
            low, minus_end, second_low = record[name, COORDINATES:].tolist()
            self.spans.append([(low + 1, name + 1), (second_low + 1, 1 - minus_end)])

    def note(self, node: int) -> str:
        return ", ".join(f"{low}–{high}" for low, high in self.spans[node])

    def objection(self, source: int, target: int) -> str:
        for search, (low, high), (a, b) in zip(
            ("first", "second"), self.spans[source], self.spans[target], strict=True
        ):
            if not low <= a <= b <= high:
                return (
                    f"in the {search} search, {self.name(target)}'s {a}–{b} is not inside "
                    f"{self.name(source)}'s {low}–{high}"
                )
        return ""


class Marks(Filter):
    title = "The cells of all that each node reaches"

    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        self.runs = Runs(subject)
        self.event = self.runs.setup.last("set")

    def cells(self, node: int) -> list[int]:
        return bits_in(int(self.runs.labels.record[node, OUT]))

    def note(self, node: int) -> str:
        return "{" + ",".join(map(str, self.cells(node))) + "}"

    def objection(self, source: int, target: int) -> str:
        missing = [str(cell) for cell in self.cells(target) if cell not in self.cells(source)]
        return (
            f"{self.name(source)} lacks cell {listed(missing[:1])}, which {self.name(target)} has"
            * bool(missing)
        )
