"""The chapter Resolve of the 2009 method: transit nodes, the combined graph and its paths."""

from itertools import pairwise

from reachlib.algorithms.chains.network import LOWER_CHILD, UPPER_CHILD, UPPER_PARENT
from reachlib.core.adjacency import NONE
from reachlib.core.trace import Event
from reachlib.lessons.chains.combined import LOWER_PART, UPPER_PART, CombinedView
from reachlib.lessons.chains.resolving import (
    about_take,
    by_level,
    close_case,
    open_case,
    side_panels,
    what_is_left,
    write_drops,
    write_promise,
    write_result,
)
from reachlib.lessons.chains.runs import ChainRun
from reachlib.lessons.chains.view import TowerView, agree
from reachlib.lessons.kit.script import Question, Script, yes_or_no
from reachlib.lessons.kit.words import counted

CODE = {
    "level": "for each level, from the top down:",
    "drop": "  drop the virtual nodes nobody is linked to",
    "transit": "  transit node: pass its link on to its base",
    "start": "  unlink the others: they are the starts",
    "network": "  build the combined alternating graph",
    "paths": "  find the most paths that never meet: maximum flow",
    "take": "  flip them all",
    "cut": "  a start without a path is a cut",
}
LONGEST_PATH = 8  # the most nodes of a path that a sentence names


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
            witnesses = {event.virtual: event.witness for event in events if event.kind == "start"}
            _Network(script, view, rest[0]).write(witnesses, rest[1], rest[2:])
            script.show(view.picture, side=side_panels(view))
    write_result(
        script, view, run, "The paper says that this is always the minimum. We will check."
    )


def _sort_out(script: Script, view: TowerView, level: int, event: Event) -> None:
    """Is the virtual node a transit node, or a start?"""
    base = view.base[event.virtual]
    witness, virtual = view.name(event.witness), view.name(event.virtual)
    view.redraw(level, "plain")
    if event.witness != event.parent:
        view.picture.node(event.witness, badge="witness")
    script.step(open_case(view, event), event, line="level", focus=[(event.parent, event.virtual)])
    prompt = (
        f"Can the link pass straight to {view.name(base)}? It can if that is virtual, or if "
        f"{witness} has an edge to it or to a parent of it on level {level}."
    )
    question = yes_or_no("transit", prompt, event.kind == "transit")
    if event.kind == "transit":
        _pass_through(script, view, event, question)
        return
    view.unlinked.add(event.virtual)
    view.picture.edge(event.parent, event.virtual, "no")
    view.picture.node(event.virtual, badge="start")
    text = (
        f"{witness} has no edge to {view.name(base)} or to a parent of it on level {level}, so "
        f"others must move to make room. {virtual} becomes a start: a search will begin there."
    )
    script.step(text, event, question=question)


def _pass_through(script: Script, view: TowerView, event: Event, question: Question) -> None:
    base, virtual = view.base[event.virtual], view.name(event.virtual)
    why = f"Its base {view.name(base)} is virtual too"
    if event.mark != NONE:
        way = list(dict.fromkeys([event.witness, event.mark, base]))
        why = f"The link is marked, as {view.subject.path(way)} leads to the base"
        for edge in pairwise(way):
            view.picture.edge(*edge, "loose")
    view.show_flip([(event.parent, base)])
    text = f"{why}. So {virtual} is a transit node: the link can pass straight through it."
    script.step(text, event, question=question)
    close_case(view, event.virtual, "transit", event.parent, base)
    view.redraw(view.level[event.virtual])
    text = f"{view.name(event.parent)} takes {view.name(base)}, and {virtual} goes."
    script.step(f"{text} {what_is_left(view, base)}", event, focus=[(event.parent, base)])


class _Network:
    """The frames of one level's combined alternating graph."""

    def __init__(self, script: Script, view: TowerView, built: Event) -> None:
        self.script, self.view, self.built, self.level = script, view, built, built.level
        self.graph = CombinedView(view, built)

    def write(self, witnesses: dict[int, int], found: Event, outcomes: list[Event]) -> None:
        self._upper_part()
        self._lower_part(witnesses)
        paths = [[start] for start in self.graph.starts if found.following[start] != NONE]
        for path in paths:
            while found.following[path[-1]] != NONE:
                path.append(found.following[path[-1]])
        self._show_paths(found, paths)
        takes = [event for event in outcomes if event.kind == "take"]
        for path in paths:
            self._flip(path, takes[: len(path) // 2])
            del takes[: len(path) // 2]
        for event in outcomes:
            if event.kind == "cut":
                self._cut(event)

    def _entries(self, role: int) -> list[tuple[int, int]]:
        """The edges from starts to spots of a role."""
        graph = self.graph
        return [
            (s, head) for s, head in graph.edges if s in graph.starts and graph.role[head] == role
        ]

    def _upper_part(self) -> None:
        view, graph = self.view, self.graph
        view.redraw(self.level, "plain")
        self.script.show(view.picture, graph.picture, side=side_panels(view))
        graph.draw(UPPER_PART)
        parents = [spot for _, spot in self._entries(UPPER_PARENT)]
        found = ", and whoever loses one could take another"
        self.script.step(
            f"{graph.names(parents)} {agree(parents, 'needs', 'need')} a partner, and the graph on "
            "the right will hold every way to get one. Its upper part: a parent could take a real "
            f"child on level {self.level}"
            f"{found if UPPER_CHILD in graph.role else ', but here there is none'}.",
            self.built,
        )

    def _lower_part(self, witnesses: dict[int, int]) -> None:
        view, graph = self.view, self.graph
        graph.draw(UPPER_PART | LOWER_PART)
        text = f"There is no lower part: no witness leads to a node of level {self.level - 1}."
        if entries := self._entries(LOWER_CHILD):
            virtual, lower = (graph.node[spot] for spot in entries[0])
            way = [witnesses[virtual], view.origin[lower]]
            above = {below: node for node, below in view.below.items()}
            if tuple(way) not in view.real_edges:
                way[1:] = above[lower], lower
            for edge in pairwise(way):
                view.picture.edge(*edge, "loose")
            text = (
                f"The lower part does the same on level {self.level - 1}. {view.name(virtual)} "
                f"leads to {view.name(lower)} because its witness does, by "
                f"{'→'.join(map(view.name, way))}."
            )
        ends = f": {graph.names(graph.ends, 'or')}" if graph.ends else ", but here there is none"
        self.script.step(f"{text} A path must end at a free child{ends}.", self.built)

    def _show_paths(self, found: Event, paths: list[list[int]]) -> None:
        view, graph = self.view, self.graph
        view.redraw(self.level, "plain")
        for path in paths:
            graph.picture.path([graph.id(spot) for spot in path], "yes")
        text = "No path leads from a start to a free child."
        if paths:
            text = (
                f"Maximum flow finds {counted(len(paths), 'path')} for "
                f"{counted(len(graph.starts), 'start')}, in green. "
            ) + agree(
                paths,
                "Flipping it will give a start's parent a new partner.",
                "They never meet, so no flip can spoil another.",
            )
        nodes = [graph.node[spot] for path in paths for spot in path]
        if twice := [node for node in nodes if nodes.count(node) > 1]:
            text += (
                f" {view.name(twice[0])} is drawn twice, as its link in and its link out change "
                "independently."
            )
        prompt = "How many paths can run from starts to free children without meeting?"
        choices = [str(number) for number in range(len(graph.starts) + 1)]
        question = Question("paths", prompt, [str(len(paths))], choices)
        self.script.step(text, found, question=question)

    def _flip(self, path: list[int], takes: list[Event]) -> None:
        """One link at a time, from the free end of the path back to its start."""
        view, graph = self.view, self.graph
        virtual, first = graph.node[path[0]], takes[0]
        part = "lower" if graph.role[path[1]] == LOWER_CHILD else "upper"
        self._show_rest(takes)
        spelled = [view.name(graph.node[spot]) for spot in path]
        if len(spelled) > LONGEST_PATH:
            spelled[LONGEST_PATH - 2 : -1] = ["…"]
        self.script.step(
            f"Flip {'→'.join(spelled)}, in the {part} part, beginning at its free end. On the "
            "left, each parent on it will swap its red link for the green one.",
            first,
            focus=[*pairwise(map(graph.id, path))],
        )
        for place in range(len(takes) - 1, 0, -1):
            take = takes[place]
            text = about_take(view, take.upper, take.lower, view.below[take.upper])
            view.below[take.upper] = take.lower
            self._show_rest(takes[:place])
            self.script.step(text, take, focus=[(take.upper, take.lower)])
        close_case(view, virtual, f"{part} path", first.upper, first.lower)
        view.redraw(self.level, "plain")
        self.script.step(
            f"{view.name(first.upper)} takes {view.name(first.lower)}, and {view.name(virtual)} "
            f"goes. {what_is_left(view, first.lower)}",
            first,
            focus=[(first.upper, first.lower)],
        )

    def _show_rest(self, takes: list[Event]) -> None:
        self.view.redraw(self.level, "plain")
        self.view.show_flip((take.upper, take.lower) for take in takes)
        self.view.mark([takes[-1].lower], "loose")

    def _cut(self, event: Event) -> None:
        view, graph = self.view, self.graph
        close_case(view, event.virtual, "cut", event.parent)
        view.redraw(self.level, "plain")
        view.mark([event.parent], "no")
        graph.picture.node(graph.id(graph.node.index(event.virtual)), "no")
        self.script.step(
            f"No path is left for {view.name(event.virtual)}, so {view.name(event.parent)} ends "
            f"its chain. This cut raises the count to {view.chain_count()}.",
            event,
        )
