"""The chapter Resolve of the 2009 method: all the promises of a level at once."""

from itertools import pairwise

from reachlib.core.adjacency import NONE
from reachlib.core.trace import Event
from reachlib.lessons.chains.moves import Moves
from reachlib.lessons.chains.resolving import Promises, about_witness
from reachlib.lessons.chains.view import TowerView
from reachlib.lessons.kit.questions import Question, yes_or_no
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import agree, counted, listed

CODE = {
    "level": "for each level, from the top down:",
    "transit": "  u–v′: if u reaches v by one or two edges, u takes v",
    "start": "  else u waits",
    "network": "  draw the possible moves of those that wait",
    "paths": "  find the most paths that share no box",
    "take": "  make those moves",
    "cut": "  whoever has no path is cut",
}


def write_resolution(script: Script, view: TowerView) -> None:
    script.chapter("Resolve", CODE)
    promises = Promises(script, view)
    promises.open()
    trace = view.run.trace
    found = dict(zip(map(id, trace.of("network")), trace.of("paths"), strict=True))
    for event in script.folding(trace.of("transit", "start", "network"), promises.sum_up, _case):
        if event.kind == "network":
            _Level(promises, event, found[id(event)]).write()
        else:
            _sort_out(promises, event)
    promises.close()
    text = (
        f"Only real nodes are left, in {counted(view.chain_count(), 'chain')}. Are they the fewest?"
    )
    script.step(text, trace.last("resolved"))


def _case(event: Event) -> tuple[str, bool]:
    return event.kind, event.facts.get("mark") == NONE


def _sort_out(promises: Promises, event: Event) -> None:
    """Does the promise pass straight down, or must its holder wait?"""
    script, view = promises.script, promises.view
    base, link = view.base[event.virtual], (event.parent, event.virtual)
    holder, witness, name = map(view.name, (event.parent, event.witness, base))
    promises.drop_unused(view.level[event.virtual])
    view.redraw()
    promises.show()
    way = []
    if base in view.base:
        why = f"the node under the stand-in is {name}"
    elif event.kind == "transit":
        way = list(dict.fromkeys([event.witness, event.mark, base]))
        why = f"{view.subject.path(way)} leads there"
    else:
        why = f"{witness} has no edge to {name}, nor to a node just above that has one"
    if base not in view.base and event.parent == event.witness:
        prompt = (
            f"{holder} holds the promise {view.name(event.virtual)}. Can it simply take {name}?"
        )
        script.ask(yes_or_no("promise", prompt, event.kind == "transit", f"Look again: {why}."))
    text = f"{view.pairs([link])}: {about_witness(view, event)}"
    if event.kind == "start":
        view.picture.node(event.parent, "active")
        view.picture.legend["node:active"] = "waits"
        text += f"{why}. Others must move first, so {holder} waits."
        script.step(text, event, focus=[link], only=view.subject.successors(event.witness))
        return
    promises.settle(event.virtual, "direct", [(event.parent, base)])
    text += f"{holder} simply takes {name}{f', as {why}' if way else ''}. {promises.outcome(base)}"
    script.step(text, event, focus=[(event.parent, base), *pairwise(way)], only=())


class _Level:
    """The steps that serve all who wait on one level."""

    def __init__(self, promises: Promises, built: Event, found: Event) -> None:
        self.promises, self.script, self.view = promises, promises.script, promises.view
        self.built, self.found = built, found
        promises.drop_unused(built.level)
        self.moves = Moves(self.view, built)
        self.paths = self.moves.paths(found)

    def write(self) -> None:
        script, view, moves = self.script, self.view, self.moves
        view.redraw()
        view.picture.mark((moves.owner[start] or 0 for start in moves.starts), "active")
        script.show(view.picture, moves.picture)
        script.step(
            "On the right are the moves. A waiting node may take a successor on one of the next "
            "two levels, or the partner of one. Whoever loses a partner may take another, but "
            f"only on that partner's level; the method tries no more. {self._example()}",
            self.built,
        )
        self._ask()
        moves.draw(self.paths)
        text = "No path leads from a waiting node to a free one."
        if self.paths:
            text = (
                "A path down to a free node serves the waiting node at its top. Choose the most "
                f"paths that share no box: here {len(self.paths)}, in green."
            )
        script.step(text, self.found)
        for path in self.paths:
            self._move(path)
        self.promises.show()
        for start in moves.starts:
            if all(path[0] != start for path in self.paths):
                self._cut(start)

    def _example(self) -> str:
        view, moves = self.view, self.moves
        for tail, head in moves.edges:
            if (loser := moves.owner[head]) is not None:
                moves.picture.focus((moves.id(tail), moves.id(head)))
                taker, taken = view.name(moves.owner[tail] or 0), view.name(moves.node[head])
                return (
                    f"The arrow to {moves.name(head)} says: {taker} takes {taken} from "
                    f"{view.name(loser)}."
                )
        return "No link need be broken here."

    def _ask(self) -> None:
        moves, most = self.moves, len(self.paths)
        shown = listed(("→".join(map(moves.name, path)) for path in self.paths), most=3)

        def why_not(count: str) -> str:
            if int(count) < most:
                return f"More can be served: look at {shown}."
            return (
                f"Of any {count} paths down to free nodes, two would share a box."
                if most
                else "No path leads to a free node."
            )

        prompt = (
            "How many of the waiting nodes can be served, by paths to free nodes that share no box?"
        )
        counts = [*map(str, range(len(moves.starts) + 1))]
        self.script.ask(Question("maximum flow", prompt, counts, [str(most)], why_not))

    def _move(self, path: list[int]) -> None:
        view, moves = self.view, self.moves
        takes = moves.takes(path)
        view.redraw()
        near = view.show_swaps(takes)
        boxes = [*map(moves.id, path)]
        self.script.step(
            f"Make the moves of one path, from its free end: {view.takings(takes)}. "
            + self.promises.outcome(takes[-1][1]),
            self.found,
            line="take",
            focus=[*pairwise(boxes)],
            only=near,
        )
        self.promises.settle(moves.node[path[0]], agree(takes, "one move", "moves"), takes)

    def _cut(self, start: int) -> None:
        view, holder = self.view, self.moves.owner[start] or 0
        self.promises.settle(self.moves.node[start], "cut", [])
        view.picture.node(holder, "no")
        self.script.step(
            f"No path is left for {view.name(holder)}, so its promise is cut. That makes "
            f"{view.chain_count()} chains.",
            self.found,
            line="cut",
            only=(),
        )
