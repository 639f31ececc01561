"""The chapter Resolve of the 2009 method: transit nodes, the combined graph and its paths."""

from collections import Counter
from itertools import pairwise

from reachlib.algorithms.chains.network import (
    LOWER_CHILD,
    LOWER_PARENT,
    START,
    UPPER_CHILD,
    UPPER_PARENT,
)
from reachlib.core.adjacency import NONE
from reachlib.core.trace import Event
from reachlib.lessons.chains.resolving import by_level, write_drops, write_promise, write_result
from reachlib.lessons.chains.runs import ChainRun
from reachlib.lessons.chains.view import TowerView, agree
from reachlib.lessons.lesson import edge_list
from reachlib.lessons.picture import EdgeRole, NodeRole, Picture
from reachlib.lessons.script import Question, Script
from reachlib.lessons.words import counted

CODE = {
    "level": "for each level, from the top down:",
    "drop": "  drop the virtual nodes nobody is linked to",
    "transit": "  transit node: pass its link on to its base",
    "start": "  unlink the others: they are the starts",
    "network": "  build the combined alternating graph",
    "paths": "  find the most disjoint paths, by maximum flow",
    "take": "  flip them all",
    "cut": "  a start without a path is a cut",
}
LEGEND = {
    "node:ghost": "start",
    "node:loose": "end",
    "edge:plain": "could take",
    "edge:chosen": "is taken by",
    "edge:key": "was promised to",
    "edge:yes": "path",
    "node:no": "no path",
}
ROWS = {UPPER_PARENT: 0, UPPER_CHILD: 1, LOWER_PARENT: 2.2, LOWER_CHILD: 3.2}
LOOKS: dict[tuple[int, int], EdgeRole] = {
    (START, UPPER_PARENT): "key",
    (UPPER_CHILD, UPPER_PARENT): "chosen",
    (LOWER_CHILD, LOWER_PARENT): "chosen",
}
TRANSIT, NEEDS_PATH = "It passes to the base", "It needs a path"


def write_resolution(script: Script, view: TowerView, run: ChainRun) -> None:
    script.chapter("Resolve", CODE)
    write_promise(script, view)
    for level, events in by_level(view, run.trace.of(*CODE)):
        write_drops(script, view, events)
        for event in events:
            if event.kind in ("transit", "start"):
                _sort_out(script, view, level, event)
        rest = [event for event in events if event.kind in ("network", "paths", "take", "cut")]
        if rest:
            _Network(script, view, level, rest[0]).write(rest[1], rest[2:])
            script.show(view.picture, side=[view.count])
    write_result(
        script, view, run, "The paper says that this is always the minimum. We will check."
    )


def _sort_out(script: Script, view: TowerView, level: int, event: Event) -> None:
    """Is the virtual node a transit node, or a start?"""
    base = view.base[event.virtual]
    parent, witness, virtual = map(view.name, (event.parent, event.witness, event.virtual))
    view.redraw(level, "plain")
    text = f"{parent} is linked to {virtual}"
    if event.parent == event.witness:
        text += ", by its own edges: it is the witness of that link."
    else:
        text += f" on the strength of {witness}, which it reaches: {witness} is the witness."
    script.step(text, event, line="level", focus=[(event.parent, event.virtual)])
    prompt = (
        f"A link passes straight to the base if that is virtual, or if the witness has an edge to "
        f"the base or to a parent of it on level {level}. What about the link into {virtual}?"
    )
    right = TRANSIT if event.kind == "transit" else NEEDS_PATH
    question = Question("transit", prompt, [right], [TRANSIT, NEEDS_PATH])
    if event.kind == "start":
        view.mark([event.parent], "loose")
        view.picture.edge(event.parent, event.virtual, "no")
        text = (
            f"{witness} has no edge to {view.name(base)} or to a parent of it on level {level}, so "
            f"others must move to make room. {virtual} becomes a start, for a search."
        )
        script.step(text, event, question=question)
        return
    view.standing.remove(event.virtual)
    view.below[event.parent] = base
    view.redraw(level)
    if event.mark == NONE:
        why = f"Its base {view.name(base)} is virtual too"
    else:
        way = list(dict.fromkeys([event.witness, event.mark, base]))
        why = f"The link is marked, by {view.subject.path(way)}"
        for edge in pairwise(way):
            if edge != (event.parent, base):
                view.picture.edge(*edge, "loose")
    text = f"{why}, so {virtual} is a transit node: it goes, and {parent} takes {view.name(base)}."
    script.step(text, event, focus=[(event.parent, base)], question=question)


class _Network:
    """The frames of one level's combined alternating graph."""

    def __init__(self, script: Script, view: TowerView, level: int, built: Event) -> None:
        self.script, self.view, self.level, self.built = script, view, level, built
        self.role, self.node = built.network.role, built.network.node
        self.spots = range(len(self.role))
        self.starts = [spot for spot in self.spots if self.role[spot] == START]
        self.ends = [spot for spot in self.spots if built.network.is_end[spot]]
        self.edges = edge_list(built.network.graph)
        self.first_id = len(view.level)  # spots get ids of their own, as a node can have two
        labels = {self.first_id + spot: view.labels[self.node[spot]] for spot in self.spots}
        self.picture = Picture(
            "The combined alternating graph", labels, {}, legend=LEGEND, key=f"network {level}"
        )
        self._place()

    def _place(self) -> None:
        """Each part as two rows, in the main picture's order, and the starts on their left."""
        layout, filled = {}, Counter[int]()
        for spot in sorted(self.spots, key=lambda spot: self.view.column[self.node[spot]]):
            role, place = self.role[spot], filled[self.role[spot]]
            filled[role] += 1
            middle = 1.6 + place - (len(self.starts) - 1) / 2
            layout[self.first_id + spot] = (-1.3, middle) if role == START else (place, ROWS[role])
        captions = {"upper part": (-1.3, min(0, 1.1 - len(self.starts) / 2))}
        if filled[LOWER_CHILD]:
            captions["lower part"] = (-1.3, max(3.2, 2.1 + len(self.starts) / 2))
        self.picture.place(layout, captions)

    def _draw(self, roles: set[int]) -> None:
        for spot in self.spots:
            look: NodeRole = "ghost" if spot in self.starts else "plain"
            look = "loose" if spot in self.ends else look
            self.picture.node(self.first_id + spot, look if self.role[spot] in roles else "hidden")
        for tail, head in self.edges:
            if {self.role[tail], self.role[head]} <= roles:
                look_of_edge = LOOKS.get((self.role[tail], self.role[head]), "plain")
                self.picture.edge(self.first_id + tail, self.first_id + head, look_of_edge)

    def _names(self, spots: list[int], joint: str = "and") -> str:
        return self.view.names((self.node[spot] for spot in spots), joint)

    def write(self, found: Event, outcomes: list[Event]) -> None:
        self._introduce()
        paths = [[start] for start in self.starts if found.following[start] != NONE]
        for path in paths:
            while found.following[path[-1]] != NONE:
                path.append(found.following[path[-1]])
        takes = [event for event in outcomes if event.kind == "take"]
        self._show_paths(found, paths, [(take.upper, take.lower) for take in takes])
        if takes:
            self._flip(paths, takes)
        for event in outcomes:
            if event.kind == "cut":
                self._cut(event)

    def _introduce(self) -> None:
        view, script, level = self.view, self.script, self.level
        view.redraw(level, "plain")
        script.show(view.picture, self.picture, side=[view.count])
        self._draw({START, UPPER_PARENT, UPPER_CHILD})
        waiting = [head for tail, head in self.edges if tail in self.starts]
        parents = [spot for spot in waiting if self.role[spot] == UPPER_PARENT]
        found = "an arrow leads to a child that could be taken, and on to whoever would lose it"
        script.step(
            f"{self._names(parents)} {agree(parents, 'needs', 'need')} a partner. One graph holds "
            f"every way to get one. Its upper part tries real children on level {level}: "
            f"{found if UPPER_CHILD in self.role else 'here there are none'}.",
            self.built,
        )
        self._draw({START, *ROWS})
        entries = list(dict.fromkeys(spot for spot in waiting if self.role[spot] == LOWER_CHILD))
        if entries:
            text = (
                f"The lower part enters level {level - 1} at {self._names(entries)}, which a "
                "witness leads to, and goes on to whoever would lose it and what that could take."
            )
        else:
            text = f"There is no lower part: no witness leads to a node of level {level - 1}."
        ends = f": {self._names(self.ends, 'or')}" if self.ends else ", but here there is none"
        text += f" A path may end at a child that nobody has{ends}."
        script.step(text, self.built)

    def _show_paths(
        self, found: Event, paths: list[list[int]], takes: list[tuple[int, int]]
    ) -> None:
        view = self.view
        for path in paths:
            self.picture.path([self.first_id + spot for spot in path], "yes")
        view.show_flip(takes)
        spelled = ["→".join(view.name(self.node[spot]) for spot in path) for path in paths[:3]]
        text = "No path leads from a start to an end."
        if paths:
            text = (
                f"Maximum flow finds {counted(len(paths), 'path')} for "
                f"{counted(len(self.starts), 'start')}: {'; '.join(spelled)}"
                f"{'; …' if len(paths) > len(spelled) else '.'} "
            ) + agree(
                paths,
                "Each parent on it will take the child after it.",
                "They share no node, so no flip can spoil another, as it could in 2008.",
            )
        prompt = "How many paths can run from starts to ends without sharing a node?"
        choices = [str(number) for number in range(len(self.starts) + 1)]
        self.script.step(
            text, found, question=Question("paths", prompt, [str(len(paths))], choices)
        )

    def _flip(self, paths: list[list[int]], takes: list[Event]) -> None:
        view, pairs = self.view, [(take.upper, take.lower) for take in takes]
        view.standing -= {self.node[path[0]] for path in paths}
        view.below.update(pairs)
        view.redraw(self.level)
        self.script.step(
            f"{agree(paths, 'The path flips', 'The paths flip together')}, which makes "
            f"{agree(pairs, 'the link', 'the links')} {view.pairs(pairs)}. "
            "Everyone who gave up a partner has a new one, so the count stays.",
            takes[0],
            focus=pairs,
        )

    def _cut(self, event: Event) -> None:
        view = self.view
        view.standing.remove(event.virtual)
        del view.below[event.parent]
        view.redraw(self.level)
        view.mark([event.parent], "no")
        self.picture.node(self.first_id + self.node.index(event.virtual), "no")
        view.count.amount("now", view.chain_count(), tone="no")
        self.script.step(
            f"No path is left for {view.name(event.virtual)}, so {view.name(event.parent)} ends "
            f"its chain. This cut raises the count to {view.chain_count()}.",
            event,
        )
