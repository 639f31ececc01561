"""The labels of a traced 2-hop build, and the query on them."""

from itertools import permutations

from reachlib.algorithms.rivals import two_hop
from reachlib.algorithms.rivals.two_hop_query import IN, OUT
from reachlib.core.adjacency import edges_of
from reachlib.core.oracle import new_scratch
from reachlib.core.trace import Event, Trace
from reachlib.lessons.kit.edge_classes import ANSWER_LEGEND
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.panels import Table
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.questions import Answer, Question
from reachlib.lessons.kit.script import Pair, Script

SIDES = {OUT: "out", IN: "in"}
LEGEND = ANSWER_LEGEND | {"node:key": "landmark"}
CODE = {
    "labels": "take u's out-label and v's in-label",
    "summaries": "yes if they share a name; else no",
}
NO_NAME = "None: no path"
MOST_BITS = 8  # in a picture of a word


class HubLabels:
    about_labels = "Each ends with its own node's name."

    def __init__(self, subject: Subject) -> None:
        self.subject, self.trace = subject, Trace()
        self.oracle = two_hop.construct(subject.dag, trace=self.trace)
        self.order: list[int] = two_hop.landmark_order(subject.dag).tolist()

    def label(self, node: int, side: int) -> list[int]:
        """Its landmarks in their order. The last is the node itself."""
        ranks = self.oracle.labels.ranks
        return [self.order[ranks.head[slot]] for slot in edges_of(ranks, 2 * node + side)]

    def words(self, landmarks: list[int]) -> str:
        return " ".join(map(self.subject.name, landmarks))

    def heading(self, node: int, side: int) -> str:
        return f"{SIDES[side]} of {self.subject.name(node)}"

    def note(self, picture: Picture, node: int, side: int) -> None:
        label = self.label(node, side)
        picture.node(node, note=f"{SIDES[side]}: {self.words(label[:4])}{' …' * (len(label) > 4)}")

    def shared(self, source: int, target: int) -> list[int]:
        arriving = set(self.label(target, IN))
        return [each for each in self.label(source, OUT) if each in arriving]

    def query(self, source: int, target: int) -> tuple[bool, Event]:
        trace = Trace()
        answer = self.oracle.reaches(self.oracle.labels, new_scratch(0), source, target, trace)
        return bool(answer), trace.events[-1]

    def reason(self, source: int, target: int) -> str:
        u, v = map(self.subject.name, (source, target))
        shared = self.shared(source, target)
        found = self.subject.name(shared[0]) if shared else "no name"
        return f"The out-label of {u} and the in-label of {v} share {found}."

    def bits(self, source: int, target: int) -> Table:
        """The first bits of the two labels' words, and of their AND."""
        name, first, summary = self.subject.name, self.order[:MOST_BITS], self.oracle.labels.summary
        table = Table("One bit for each landmark", ["word", *map(name, first)])
        leaving, arriving = int(summary[2 * source + OUT]), int(summary[2 * target + IN])
        words = {f"out of {name(source)}": leaving, f"in of {name(target)}": arriving}
        for title, word in (words | {"AND": leaving & arriving}).items():
            table.row(title, title, *(word >> bit & 1 for bit in range(len(first))))
            for bit, landmark in enumerate(first):
                if word >> bit & 1:
                    table.set(title, name(landmark), 1, "yes" if title == "AND" else "key")
        return table

    def suggestions(self) -> list[Pair]:
        """A yes through a third node and a no, each with long labels."""

        def interest(pair: Pair) -> tuple[bool, int, int]:
            lengths = len(self.label(pair[0], OUT)), len(self.label(pair[1], IN))
            return not set(pair) & set(self.shared(*pair)), min(lengths), max(lengths)

        pairs = list(permutations(self.subject.nodes, 2)) or [(0, 0)]
        groups = (
            [pair for pair in pairs if bool(self.shared(*pair)) == kind] for kind in (True, False)
        )
        return [max(group, key=interest) for group in groups if group]

    def show_answer(self, picture: Picture, source: int, target: int) -> list[int]:
        """Returns the nodes of the path through the shared landmark."""
        route, shared = self.subject.route, self.shared(source, target)
        picture.node(target, "yes" if shared else "no")
        path = [*route(source, shared[0]), *route(shared[0], target)[1:]] if shared else []
        picture.path(path, "yes")
        picture.mark(shared[:1], "key")
        return path

    def ask(self, script: Script, source: int, target: int) -> None:
        subject, picture = self.subject, self.subject.picture(legend=LEGEND, key="query")
        (u, v), ends = map(subject.name, (source, target)), [(source, OUT), (target, IN)]
        table = Table("The two labels", ["label", "names"])
        for node, side in ends:
            self.note(picture, node, side)
            table.row(
                SIDES[side],
                self.heading(node, side),
                self.words(self.label(node, side)),
            )
        picture.badges(u=source, v=target)
        script.chapter("Query", CODE)
        script.show(picture, side=[table])
        script.step(
            f"Does {u} reach {v}? We read just two labels. {self.about_labels}",
            line="labels",
            only=(),
        )
        answer, event = self.query(source, target)
        right: list[Answer] = [*self.shared(source, target)] or [NO_NAME]

        def why_not(choice: Answer) -> str:
            if isinstance(choice, str):
                return self.reason(source, target)
            return f"{subject.name(choice)} is only in the out-label of {u}. It must be in both."

        choices: list[Answer] = [*self.label(source, OUT)[::-1], NO_NAME]
        script.ask(
            Question(
                "landmark", f"Which name proves that {u} reaches {v}?", choices, right, why_not
            )
        )
        path = self.show_answer(picture, source, target)
        ending = (
            f" So {subject.path(path)} is a path."
            if path[1:]
            else " Any path would have left one." * (not answer)
        )
        text = f"{'Yes' if answer else 'No'}. {self.reason(source, target)}{ending}"
        script.step(text, event, line="summaries", only=path)
