"""The chapters Levels and Match, which both papers share."""

from itertools import groupby

from reachlib.core.trace import Event
from reachlib.lessons.chains.runs import ChainRun, has_own_pins
from reachlib.lessons.chains.stand_ins import StandIns
from reachlib.lessons.chains.view import TowerView, agree
from reachlib.lessons.kit.panels import Table
from reachlib.lessons.kit.script import Question, Script
from reachlib.lessons.kit.words import counted

LEVELS_CODE = {
    "sinks": "a sink is on level 0",
    "levels": "any other node: 1 + the highest level of a child",
}
MATCH_CODE = {
    "bipartite": "for each level, from 1 up:",
    "augment": "  match it with the level below, as many as can be",
    "matched": "  for each lower node v left free:",
}
RULES = {
    2008: {
        "alternating_set": "    find the upper nodes that could make room",
        "virtual": "    put a virtual node v′ one level above v",
        "virtual_edge": "    join v′ to their parents, and to its origin's",
    },
    2009: {
        "alternating_set": "    if v is real, fix its region",
        "virtual": "    put a virtual node v′ one level above v",
        "virtual_edge": "    join v′ to each parent of the region",
    },
}
TASK = "Find a maximum matching of level 1 with level 0. There may be several."


def write_levels(script: Script, view: TowerView, run: ChainRun, opening: str) -> None:
    event = run.trace.last("levels")
    script.chapter("Levels", LEVELS_CODE)
    view.plan_columns(run)
    view.arrange(0)
    view.redraw(others="plain")
    script.show(view.picture)
    script.step(f"{opening}{_show_a_chain(view)}")
    view.redraw(others="plain")
    view.mark(view.subject.nodes, "faded")
    for level in range(view.height):
        row = view.row(level)
        view.mark(row, "plain")
        names, have = view.names(row), agree(row, "has", "have")
        if level == 0:
            text = f"First sort the nodes into levels. {names} {have} no child: that is level 0."
        else:
            text = f"{names} {have} a child on level {level - 1} and none higher: level {level}."
        if level == 1:
            text += " Edges only lead down, so a chain holds at most one node of a level."
        script.step(text, event, line="levels" if level else "sinks", focus=row)
    skipping = [(u, v) for u, v in view.subject.edges if view.level[u] > view.level[v] + 1]
    if skipping:
        for edge in skipping:
            view.picture.edge(*edge, "loose")
        usual = view.picture.legend
        view.picture.legend = {"edge:loose": "skips a level"}
        script.step(
            f"{view.subject.edge(*skipping[0])} skips a level. Matching neighbouring levels alone "
            "would miss such edges, and links that are longer paths. Virtual nodes will mend that.",
            event,
        )
        view.picture.legend = usual


def _show_a_chain(view: TowerView) -> str:
    """Draw an example, with a jump if the graph has room for one, and return its words."""
    edges = view.subject.edges
    for top, middle in edges:
        for tail, bottom in edges:
            if tail == middle and (top, bottom) not in view.real_edges:
                view.picture.edge(top, bottom, "implied")
                return f" The dashed {view.pairs([(top, bottom)])} is a chain of two."
    return ""


def write_matchings(script: Script, view: TowerView, run: ChainRun) -> None:
    if view.height == 1:
        return
    script.chapter("Match", MATCH_CODE | RULES[run.year])
    stand_ins = StandIns(script, view, run.year)
    events = run.trace.of("bipartite", "pinned", "augment", "matched", *StandIns.KINDS)
    firsts = [place for place, event in enumerate(events) if event.kind == "bipartite"]
    for first, last in zip(firsts, [*firsts[1:], len(events)], strict=True):
        done = next(at for at in range(first, last) if events[at].kind == "matched")
        _Matching(script, view, run, events[first]).write(events[first + 1 : done], events[done])
        stand_ins.write(events[done + 1 : last])


class _Matching:
    """The frames of one level's matching."""

    def __init__(self, script: Script, view: TowerView, run: ChainRun, graph: Event) -> None:
        self.script, self.view, self.run, self.graph = script, view, run, graph
        self.level = graph.level
        self.lowers = view.row(self.level - 1)
        self.table = Table(
            f"Level {self.level} with level {self.level - 1}",
            ["node", "neighbours, in order", "partner"],
            task=TASK if self.level == 1 else "",
            given=2,
        )

    def write(self, steps: list[Event], done: Event) -> None:
        view = self.view
        self.script.show(view.picture, side=[self.table])
        self._redraw()
        self.script.step(self._opening(), self.graph)
        for kind, group in groupby(steps, _kind_of_step):
            events = list(group)
            if kind == "pinned":
                self._pinned(events[0])
            elif kind == "single":
                self._first_free(events, is_all=len(events) == len(steps))
            else:
                for event in events:
                    self._flip(event)
        view.arrange(self.level)
        self._redraw()
        view.mark(self._free(), "loose")
        self.script.step(self._closing(), done)

    def _redraw(self) -> None:
        view = self.view
        view.redraw(self.level)
        away = [v for v in view.subject.nodes if not 0 <= self.level - view.level[v] <= 1]
        view.mark(away, "faded")
        for upper, lowers in zip(self.graph.uppers, self.graph.neighbours, strict=True):
            partner = view.name(view.below[upper]) if upper in view.below else ""
            self.table.row(upper, view.name(upper), ", ".join(map(view.name, lowers)), partner)

    def _free(self) -> list[int]:
        return [node for node in self.lowers if node not in self.view.below.values()]

    def _opening(self) -> str:
        text = f"Now match level {self.level} with level {self.level - 1}"
        if self.level == 1:
            return (
                f"{text}: choose as many edges as possible that share no node. Each becomes a "
                "link of a chain, and each link is one chain fewer. A node with no partner is free."
            )
        usable = [node for node in self.lowers if self.view.joined.get(node)]
        if usable:
            return f"{text}, where {self.view.names(usable)} can be chosen like any real node."
        return f"{text}. Every pair will make a chain one node longer."

    def _pinned(self, event: Event) -> None:
        pairs = list(zip(event.uppers, event.lowers, strict=True))
        self.view.below.update(pairs)
        self._redraw()
        why = (
            "the choice that this example was made to show"
            if has_own_pins(self.view.subject, self.run.year)
            else "the unluckiest of a few other tie-breaks"
        )
        text = f"Any maximum matching is allowed. Here we pin {self.view.pairs(pairs)}: {why}."
        self.script.step(text, event, line="augment", focus=pairs)

    def _first_free(self, events: list[Event], is_all: bool) -> None:
        view = self.view
        pairs = [(event.uppers[0], event.free) for event in events]
        view.below.update(pairs)
        self._redraw()
        text = f"Each upper node in turn takes its first free neighbour: {view.pairs(pairs)}."
        question, free = None, self._free()
        if unserved := [upper for upper in self.graph.uppers if upper not in view.below]:
            text += f" Nothing is left for {view.names(unserved, 'or')}."
        if is_all and free:
            text += f" Nobody takes {view.names(free, 'or')}."
            prompt = (
                "In the table's order, each upper node takes its first free neighbour. "
                f"Pick a node of level {self.level - 1} that is left free."
            )
            question = Question("free", prompt, free, self.lowers)
        self.script.step(text, events[0], focus=pairs, question=question)

    def _flip(self, event: Event) -> None:
        view, uppers = self.view, event.uppers
        lowers = [*(view.below[upper] for upper in uppers[1:]), event.free]
        takes = list(zip(uppers, lowers, strict=True))
        self._redraw()
        view.mark([uppers[0], event.free], "loose")
        view.show_flip(takes)
        path = "–".join(view.name(node) for pair in takes for node in pair)
        self.script.step(
            f"The neighbours of {view.name(uppers[0])} are all taken. But the path {path} runs "
            "along unmatched edges and links in turn, to a free node: it is an augmenting path.",
            event,
        )
        view.below.update(takes)
        self._redraw()
        text = (
            "Flip the path: its links go, and its other edges become the links "
            f"{view.pairs(takes)}. Nobody is left without a partner, and one pair is gained."
        )
        self.script.step(text, event, focus=takes)

    def _closing(self) -> str:
        view, free = self.view, self._free()
        pairs = sum(upper in view.below for upper in self.graph.uppers)
        is_full = pairs == len(self.graph.uppers)
        why = "Every upper node has a partner" if is_full else "No augmenting path is left"
        text = f"{why}, so no matching has more than {counted(pairs, 'pair')}."
        if self.level == 1:
            text += " Partners line up, so a column is a chain."
        if not free:
            return f"{text} No lower node is left free."
        if self.level == view.height - 1:
            stay = agree(free, "stays", "stay")
            return f"{text} {view.names(free)} {stay} free, as no higher level is left to try."
        return (
            f"{text} {view.names(free)} {agree(free, 'is', 'are')} left free, but a node further "
            f"up might still continue {agree(free, 'its chain', 'their chains')}."
        )


def _kind_of_step(event: Event) -> str:
    if event.kind == "pinned":
        return "pinned"
    return "single" if len(event.uppers) == 1 else "path"
