"""The chapters Levels and Match, which both papers share."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

from reachlib.core.trace import Event
from reachlib.lessons.chains.runs import has_own_pins
from reachlib.lessons.chains.stand_ins import StandIn, gather_stand_ins, tell_stand_in
from reachlib.lessons.chains.view import Link, TowerView
from reachlib.lessons.kit.panels import Table
from reachlib.lessons.kit.questions import yes_or_no
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import agree

LEVELS_CODE = {
    "sinks": "a node that no edge leaves is on level 0",
    "levels": "any other: 1 above its highest successor",
}
MATCH_CODE = {
    "bipartite": "for each level, from 1 up:",
    "first": "  each node takes a free node one level down, real ones first",
    "augment": "  swap partners while that gains a link",
    "virtual": "  each lower node v left free sends up a stand-in v′",
}
MAY_TAKE = {
    2008: "  u may take v′ if u has an edge to v, or to a node that could make room",
    2009: "  u may take v′ if u has an edge into the region of v",
}


def write_levels(script: Script, view: TowerView, opening: str) -> None:
    subject, event = view.subject, view.run.trace.last("levels")
    script.chapter("Levels", LEVELS_CODE)
    view.arrange(0)
    view.redraw()
    script.show(view.picture)
    script.step(
        f"{opening} A node that no edge leaves, a «sink», is on «level» 0. Any other node is one "
        "level above the highest node that its edges lead to. So every edge points down.",
        event,
    )
    skipping = [(u, v) for u, v in subject.edges if view.level[u] > view.level[v] + 1]
    if skipping and view.run.year == 2008:
        script.step(
            "We will link only neighbouring levels. That misses an edge like "
            f"{subject.edge(*skipping[0])}, which skips a level, and every link over a path. "
            "Stand-ins win back many such links, though not always all.",
            event,
            focus=skipping[:1],
            only=(),
        )


@dataclass(frozen=True)
class _Round:
    """One level's first choices, before any swap."""

    graph: Event
    pinned: list[Event]
    firsts: list[Event]
    swaps: list[Event]


Move = _Round | Event | StandIn  # an event is a swap


def write_matchings(script: Script, view: TowerView) -> None:
    """The 2009 lesson has seen all this before, and folds what is not new."""
    if view.height == 1:
        return
    script.chapter("Match", MATCH_CODE | {"virtual_edge": MAY_TAKE[view.run.year]})
    matching, moves = _Matching(script, view), _moves(view)
    told: Iterable[Move] = script.folding(moves, matching.sum_up, _case, times=1)
    if view.run.year == 2009:
        told = _only_the_new_rule(script, matching, moves)
    for move in told:
        if isinstance(move, _Round):
            matching.choose(move)
        elif isinstance(move, StandIn):
            view.arrange(move.made.level)
            script.show(view.picture)
            tell_stand_in(script, view, move)
        else:
            matching.swap(move)


def _only_the_new_rule(script: Script, matching: "_Matching", moves: list[Move]) -> Iterator[Move]:
    """All is folded but the stand-in that shows its region best."""
    firsts = [each for each in moves if isinstance(each, StandIn) and each.search is not None]
    best = max(firsts, key=lambda each: (bool(each.joins), len(each.region)), default=None)
    place = len(moves) if best is None else moves.index(best)
    yield from script.folding(moves[:place], matching.recall, times=0)
    yield from moves[place : place + 1]
    yield from script.folding(moves[place + 1 :], matching.sum_up, times=0)


def _moves(view: TowerView) -> list[Move]:
    trace, moves = view.run.trace, list[Move]()
    stand_ins, level = gather_stand_ins(trace), 0

    def level_of(event: Event) -> int:
        nonlocal level
        level = event.facts.get("level", level)
        return level

    for _, group in groupby(trace.of("bipartite", "pinned", "augment"), level_of):
        graph, *events = group
        pinned = [event for event in events if event.kind == "pinned"]
        firsts = [event for event in events if event.kind == "augment" and len(event.uppers) == 1]
        swaps = [event for event in events if event.kind == "augment" and len(event.uppers) > 1]
        moves += _Round(graph, pinned, firsts, swaps), *swaps
        moves += (each for each in stand_ins if each.made.level == graph.level)
    return moves


def _case(move: Move) -> object:
    if isinstance(move, _Round):
        return min(move.graph.level, 3), bool(move.pinned)
    return move.case if isinstance(move, StandIn) else "swap"


class _Matching:
    def __init__(self, script: Script, view: TowerView) -> None:
        self.script, self.view = script, view

    def _redraw(self) -> list[int]:
        """Returns the nodes of the two levels in hand."""
        view, graph = self.view, self.graph
        view.redraw()
        title = f"Level {graph.level} picks from level {graph.level - 1}"
        table = self.table = Table(title, ["node", "may take, in order", "takes"], key="choices")
        for upper, lowers in zip(graph.uppers, graph.neighbours, strict=True):
            partner = view.name(view.below[upper]) if upper in view.below else ""
            table.row(upper, view.name(upper), ", ".join(map(view.name, lowers)), partner)
            for lower in lowers:
                if lower in view.base and view.below.get(upper) != lower:
                    view.picture.edge(upper, lower, "key")
        self.script.show(view.picture, side=[table])
        return [*graph.uppers, *view.row(graph.level - 1)]

    def _free(self) -> list[int]:
        return [v for v in self.view.row(self.graph.level - 1) if self.view.owner(v) is None]

    def choose(self, this: _Round) -> None:
        script, view, level = self.script, self.view, this.graph.level
        self.graph = this.graph
        if level == 1:
            script.step(
                "Each link joins two chains into one, so we want the most links, with at most one "
                "up and one down at each node. Such a choice is a «matching». A node that nobody "
                "above has taken is «free».",
                this.graph,
                only=self._redraw(),
            )
        for event in this.pinned:
            pairs = list(zip(event.uppers, event.lowers, strict=True))
            view.below.update(pairs)
            why = "the choice that this example is about"
            if not has_own_pins(view.subject, view.run.year):
                why = "the unluckiest of a few choices that we tried"
            text = f"Any largest matching is allowed. Here {view.pairs(pairs)} "
            text += f"{agree(pairs, 'is', 'are')} «pinned», fixed beforehand: {why}."
            script.step(text, event, line="first", focus=pairs, only=self._redraw())
        pairs = [(event.uppers[0], event.free) for event in this.firsts]
        view.below.update(pairs)
        if not this.swaps:
            view.arrange(level)
        if pairs:
            near = self._redraw()
            text = f"On level {level}, each node in turn takes its first free choice: "
            text += f"{view.pairs(pairs)}.{self._about_promises(pairs)}"
            text += "" if this.swaps else self._about_the_rest()
            script.step(text, this.firsts[0], line="first", focus=pairs, only=near)

    def _about_promises(self, pairs: list[Link]) -> str:
        promises = [pair for pair in pairs if pair[1] in self.view.base]
        return " A link to a stand-in is only a promise, to be kept later." * bool(promises)

    def _about_the_rest(self) -> str:
        view, free = self.view, self._free()
        view.mark_free(free)
        return f" {view.names(free)} {agree(free, 'stays', 'stay')} free." if free else ""

    def swap(self, event: Event) -> None:
        script, view, uppers = self.script, self.view, event.uppers
        lowers = [*(view.below[upper] for upper in uppers[1:]), event.free]
        takes, needy = list(zip(uppers, lowers, strict=True)), view.name(uppers[0])
        near = self._redraw()
        view.mark_free([event.free])
        self._ask_for_more(uppers[0], takes, near)
        view.show_swaps(takes)
        for upper, lower in takes:
            self.table.set(upper, "takes", view.name(lower), "yes")
        script.step(
            f"Every choice of {needy} is taken. But partners can «swap»: "
            f"{view.takings(takes[::-1])}. That gains a link, because {view.name(event.free)} was "
            "free.",
            event,
            focus=takes,
            only=near,
        )
        view.below.update(takes)
        is_last = event is [e for e in view.run.trace.of("augment") if e.uppers[0] in near][-1]
        if is_last:
            view.arrange(self.graph.level)
        near = self._redraw()
        text = f"Now {needy} has a partner too.{self._about_promises(takes)}"
        if is_last:
            text += f" No swap gains another link.{self._about_the_rest()}"
        script.step(text, event, focus=takes, only=near)

    def _ask_for_more(self, needy: int, takes: list[Link], near: list[int]) -> None:
        view, name = self.view, self.view.name(needy)
        prompt = f"Every choice of {name} is taken. Can the level still get one more link?"
        why = f"Others can move over: {view.takings(takes[::-1])}."
        self.script.ask(yes_or_no("swap", prompt, True, why), only=near)

    def sum_up(self, moves: list[Move]) -> None:
        view = self.view
        rounds = [str(move.graph.level) for move in moves if isinstance(move, _Round)]
        raised = [move.made.node for move in moves if isinstance(move, StandIn)]
        done = ["more partners swap"] * (not rounds and not raised)
        if rounds:
            done.append(f"the matching goes on up to level {rounds[-1]}")
        if raised:
            done.append(f"{view.names(raised)} {agree(raised, 'is', 'are')} sent up")
        again = ""
        if any(view.base[node] in view.base for node in raised):
            again = " A stand-in that nobody takes sends up another, marked ″."
            again += " That keeps the first one's region; no new one is worked out." * (
                view.run.year == 2009
            )
        self._redraw()
        self.script.step(
            f"By the same rules, {', and '.join(done)}.{again}", line="bipartite", focus=raised
        )

    def recall(self, moves: list[Move]) -> None:
        raised = sorted(self.view.standing)
        text = (
            "As before, each level takes partners from the one below, and a node that stays free "
            "sends up a stand-in."
        )
        self._redraw()
        self.script.step(text, line="bipartite", focus=raised)
