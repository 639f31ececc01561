"""The query of FELINE and GRAIL: a search that enters only the nodes that no label rules out."""

from itertools import permutations

from reachlib.algorithms.rivals import dominance, search
from reachlib.core.oracle import new_scratch
from reachlib.core.trace import Event, Trace
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.panels import Tally
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.questions import yes_or_no
from reachlib.lessons.kit.script import Pair, Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.rivals.filters import Filter, Points, Spans

CODE = {
    "start": "visit(u). To visit a node w:",
    "refuted": "  if a label rules out w to v: go back",
    "subtree": "  if v is in w's depth-first subtree: yes",
    "enter": "  else visit each successor of w",
    "spent": "nothing is left to visit: no",
}
LEGEND = {
    "edge:active": "followed",
    "edge:yes": "a path",
    "node:no": "ruled out",
    "node:active": "entered",
}


def plain_cost(subject: Subject, pair: Pair) -> int:
    trace = Trace()
    search.reaches(subject.dag, new_scratch(len(subject.nodes)), *pair, trace)
    return len(trace.events)


def write_saving(
    script: Script, subject: Subject, picture: Picture, pair: Pair, edges: int
) -> None:
    """The last step of a query."""
    plain, path, tally = plain_cost(subject, pair), subject.route(*pair), Tally("Edges followed")
    tally.amount("with the labels", edges)
    tally.amount("plain search", plain, tone="loose")
    picture.path(path, "yes")
    script.show(picture, side=[tally])
    answer = f"Yes: {subject.path(path)}" if path else "No: there is no path"
    script.step(
        f"{answer}. That took {counted(edges, 'edge')}, where a plain search follows {plain}."
    )


class Guided:
    def __init__(self, labels: Points | Spans) -> None:
        self.labels: Filter = labels
        self.subject, self.drawing = labels.subject, labels.oracle.labels
        self.node_of = {int(name): node for node, name in enumerate(self.drawing.finish)}

    def events(self, pair: Pair) -> list[Event]:
        """A verdict on the source, and then one on the head of each edge that is followed."""
        trace = Trace()
        dominance.reaches(self.drawing, new_scratch(2 * len(self.node_of)), *pair, trace)
        return trace.of("refuted", "subtree", "enter")

    def suggestions(self) -> list[Pair]:
        """A yes and a no that need a search, and a no that does not."""
        groups: dict[tuple[bool, bool], dict[Pair, tuple[int, int]]] = {}
        for pair in permutations(self.subject.nodes, 2):
            events = self.events(pair)
            kind = len(events) > 1, events[-1].kind == "subtree"
            saved = plain_cost(self.subject, pair) - len(events)
            groups.setdefault(kind, {})[pair] = len({event.kind for event in events}), saved
        return [
            max(groups[kind], key=groups[kind].__getitem__) for kind in sorted(groups, reverse=True)
        ] or [(0, 0)]

    def replay(self, pair: Pair) -> list[tuple[Event, int | None, int]]:
        """Each verdict, with the edge that led to its node."""
        steps, path, tried = list[tuple[Event, int | None, int]](), list[int](), set[Pair]()
        for event in self.events(pair):
            node = self.node_of[event.node]
            while path and (
                (path[-1], node) in tried or node not in self.subject.successors(path[-1])
            ):
                path.pop()
            steps.append((event, path[-1] if path else None, node))
            tried.update((tail, node) for tail in path[-1:])
            path += [node] * (event.kind == "enter")
        return steps

    def draw(self, picture: Picture, event: Event, tail: int | None, node: int) -> None:
        if tail is not None:
            picture.edge(tail, node, "active")
        picture.node(
            node, "active" if event.kind == "enter" else "no" if event.kind == "refuted" else "yes"
        )

    def verdict(self, event: Event, node: int, target: int) -> str:
        w, v = self.subject.name(node), self.subject.name(target)
        if event.kind == "subtree":
            return (
                f"that is {v} itself"
                if node == target
                else f"{v} is in the subtree of {w} in the first depth-first search. The library "
                "keeps that one interval as a shortcut for yes"
            )
        if event.kind == "enter":
            return f"no label rules out a path from {w} to {v}, so the search enters {w}"
        if objection := self.labels.objection(node, target):
            return f"{objection}, so {w} is ruled out"
        depths = [
            int(self.drawing.record[self.drawing.finish[each], dominance.LEVEL])
            for each in (node, target)
        ]
        if depths[0] < depths[1]:
            return f"{w} has been searched before"
        return (
            f"{w} is ruled out by one more label, the longest path into a node. That must grow "
            f"along a path, and is {depths[0]} here but {depths[1]} at {v}"
        )

    def ask(self, script: Script, source: int, target: int) -> None:
        pair = source, target
        picture = self.tell(script, pair)
        write_saving(script, self.subject, picture, pair, len(self.events(pair)) - 1)

    def tell(self, script: Script, pair: Pair) -> Picture:
        subject, picture, (source, target) = self.subject, self.labels.picture("query"), pair
        picture.legend = LEGEND
        picture.badges(u=source, v=target)
        script.chapter("Query", CODE)
        script.show(picture)
        script.step(
            f"Does {subject.name(source)} reach {subject.name(target)}? The labels are tried at "
            "every node. Each node's edges are sorted by the first label, so those that it rules "
            "out are never even followed.",
            line="start",
            focus=pair,
        )
        steps = self.replay(pair)

        def sum_up(rest: list[tuple[Event, int | None, int]]) -> None:
            script.step(
                f"The search follows {counted(len(rest), 'more edge')} in the same way.",
                rest[-1][0],
            )

        for event, tail, node in script.folding(steps, sum_up, lambda step: step[0].kind):
            verdict, objection = (
                self.verdict(event, node, target),
                self.labels.objection(node, target),
            )
            if objection or (event.kind == "enter" and tail is not None):
                prompt = "Do these labels rule out a path from {} to {}?".format(
                    *map(subject.name, (node, target))
                )
                script.ask(yes_or_no("pruned search", prompt, bool(objection), f"Look: {verdict}."))
            self.draw(picture, event, tail, node)
            lead = "At the start" if tail is None else f"Follow {subject.edge(tail, node)}"
            script.step(f"{lead}: {verdict}.", event, focus=[node])
        return picture
