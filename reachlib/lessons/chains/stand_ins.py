"""The frames in which virtual nodes are made, and given their edges."""

from dataclasses import dataclass, field

from reachlib.core.trace import Event
from reachlib.lessons.chains.view import TowerView, agree
from reachlib.lessons.kit.panels import Table
from reachlib.lessons.kit.script import Answer, Question, Script

NOBODY = "None of them"
MOST_IN_DETAIL = 30  # a tall graph can have hundreds of virtual nodes, all made the same way
LONGEST_LABEL = 3  # the most items shown of any list in a label


@dataclass
class _Copy:
    """The events of one virtual node."""

    made: Event
    facts: dict[str, Event] = field(default_factory=dict)
    parents: dict[int, list[Event]] = field(default_factory=dict)  # by the member that they reach


class StandIns:
    KINDS = ("virtual", "alternating_set", "label", "region", "virtual_edge")

    def __init__(self, script: Script, view: TowerView, year: int) -> None:
        self.script, self.view, self.year = script, view, year
        self.regions: dict[int, list[int]] = {}  # by origin
        what = "label" if year == 2008 else "region"
        self.table = Table("Virtual nodes", ["node", what, "edges from"])
        self.has_explained_labels = False
        self.in_detail = 0

    def write(self, events: list[Event]) -> None:
        """The virtual nodes of one level. Those with nothing new to show share a frame."""
        copies = _by_virtual_node(events)
        self.table.clear()
        self.script.show(self.view.picture, side=[self.table])
        rest = []
        for copy in copies:
            if "region" in copy.facts:
                self.regions[copy.made.origin] = list(dict.fromkeys(copy.facts["region"].members))
            if (copy.parents or not self.in_detail) and self.in_detail < MOST_IN_DETAIL:
                self.in_detail += 1
                self._write_one(copy)
            else:
                rest.append(copy)
        if rest:
            self._write_rest(rest)

    def _write_one(self, copy: _Copy) -> None:
        made = copy.made
        search = copy.facts.get("alternating_set")
        entered = dict(zip(search.members, search.entered_from, strict=True)) if search else {}
        if search is not None:
            self._backdrop(made, entered)
            self.script.step(self._about_search(made.base, entered), search)
        self._raise(copy)
        self._backdrop(made, entered)
        self.script.step(self._about_copy(copy), made, focus=[made.node])
        question: Question | None = self._question(copy)
        for member, edges in copy.parents.items():
            self._join(copy, member, edges, entered, question)
            question = None
        if not copy.parents:
            self.table.set(made.node, "edges from", "nobody")
            text = self._nobody_joins([made.node])
            self.script.step(text, made, line="virtual_edge", question=question)
        if "label" in copy.facts:
            self._label(copy, entered)

    def _raise(self, copy: _Copy) -> None:
        view, made = self.view, copy.made
        view.standing.add(made.node)
        region = ", ".join(map(view.name, self.regions.get(made.origin, [])))
        self.table.row(made.node, view.name(made.node), region)

    def _backdrop(self, made: Event, entered: dict[int, int]) -> None:
        view = self.view
        view.redraw(made.level)
        view.show_search(made.base, entered)
        view.picture.region("region", self.regions.get(made.origin, []), "key")
        for tail, head in view.subject.edges:
            if view.level[tail] == made.level + 1 and view.below.get(tail) != head:
                view.picture.edge(tail, head, "plain")
        for upper in view.joined.get(made.node, []):
            view.picture.edge(upper, made.node, "key")

    def _about_search(self, free: int, entered: dict[int, int]) -> str:
        view, name = self.view, self.view.name(free)
        if not entered:
            text = f"{name} has no neighbour on the level above, so nobody there can make room."
            return text + (f" Its region is {name} alone." if self.year == 2009 else "")
        first = next(iter(entered))
        text = (
            f"{view.name(first)} could take the free {name} by letting go of "
            f"{view.name(view.below[first])}. Going on like that, up an edge and down a link, "
            f"finds {agree(entered, 'only ', '')}{view.names(entered)}: the alternating set of "
            f"{name}."
        )
        if self.year == 2009:
            return f"{text} With {name} and the set's partners it forms the shaded region."
        return f"{text} {agree(entered, 'It', 'Any one of them')} could give its partner away."

    def _about_copy(self, copy: _Copy) -> str:
        view, made = self.view, copy.made
        text = f"A virtual node {view.name(made.node)} rises to level {made.level}"
        if made.base == made.origin:
            base = view.name(made.base)
            text += (
                f", to stand in for its base {base}. A link to it is a promise: “you will get "
                f"{base}, or a node set free in exchange”."
            )
            if self.in_detail == 1:
                text += " The real node under a virtual one is also called its origin."
            return text
        text += f", since {view.name(made.base)} found no partner either."
        text += f" It still stands for the real node {view.name(made.origin)}, its origin"
        return f"{text}, and keeps that node's region." if self.year == 2009 else f"{text}."

    def _nobody_joins(self, nodes: list[int]) -> str:
        its, level = agree(nodes, "its", "their"), self.view.level[nodes[0]]
        where = f"to {its} origin or alternating set" if self.year == 2008 else f"into {its} region"
        return (
            f"No node of level {level + 1} has an edge {where}, so nobody is joined to "
            f"{agree(nodes, self.view.name(nodes[0]), 'them')}."
        )

    def _question(self, copy: _Copy) -> Question:
        view, made = self.view, copy.made
        joined: list[Answer] = [edge.upper for edges in copy.parents.values() for edge in edges]
        rule = f"to {view.name(made.origin)} or into the alternating set"
        prompt = (
            f"A node of level {made.level + 1} is joined to {view.name(made.node)} if it has an "
            f"edge {rule if self.year == 2008 else 'into the shaded region'}. Pick one that is."
        )
        return Question("joined", prompt, joined or [NOBODY], [*view.row(made.level + 1), NOBODY])

    def _join(
        self,
        copy: _Copy,
        member: int,
        edges: list[Event],
        entered: dict[int, int],
        question: Question | None,
    ) -> None:
        view, made = self.view, copy.made
        uppers = [edge.upper for edge in edges]
        view.joined.setdefault(made.node, []).extend(uppers)
        self.table.set(made.node, "edges from", ", ".join(map(view.name, view.joined[made.node])))
        self._backdrop(made, {})
        if member in entered:
            view.show_flip(view.path_to(member, entered))
        is_first = made.base == made.origin
        is_marked = self.year == 2009 and is_first and made.origin in (member, entered.get(member))
        for upper in uppers:
            view.picture.edge(upper, member, "loose")
            view.picture.edge(upper, made.node, "key", label="marked" if is_marked else "")
        text = (
            f"{view.names(uppers)} {agree(uppers, 'is', 'are')} joined to {view.name(made.node)}: "
            f"{agree(uppers, 'it has', 'each has')} an edge to {view.name(member)}, "
            f"{self._reason(made, member, entered)}."
        )
        if is_marked:
            text += f" That is a way to {view.name(made.base)} itself, so the new edge is marked."
        self.script.step(text, edges[0], focus=[made.node], question=question)

    def _reason(self, made: Event, member: int, entered: dict[int, int]) -> str:
        view = self.view
        if member == made.origin:
            return f"the very node that {view.name(made.node)} stands for"
        if member not in entered:
            region = f"the region of {view.name(made.origin)}"
            return f"in {region}, and so reaches a node that a flip there might set free"
        return (
            f"and so reaches {view.name(view.below[member])}, which {view.name(member)} would let "
            f"go if the path from {view.name(made.base)} were flipped"
        )

    def _label(self, copy: _Copy, entered: dict[int, int]) -> None:
        view, event = self.view, copy.facts["label"]
        self.table.set(event.virtual, "label", self._notation(copy))
        if self.has_explained_labels or not event.entries:
            return
        self.has_explained_labels = True
        entry = event.entries[0]
        position, node, parents = next((each for each in entry if each[2]), entry[-1])
        self._backdrop(copy.made, entered)
        for place, upper, _ in entry:
            view.picture.node(upper, badge=str(place))
        self.script.step(
            f"The paper notes all this in the virtual node's label: see the table. Read "
            f"({position}, {self._set(parents)}) as: on the path that starts at "
            f"{view.name(entry[0][1])}, position {position} is {view.name(node)}, and these are "
            "its parents one level up.",
            event,
            line="virtual_edge",
            focus=[event.virtual],
        )

    def _notation(self, copy: _Copy) -> str:
        """As the paper writes it. Positions without parents are left out, if others have some."""
        entries = []
        for entry in copy.facts["label"].entries:
            useful = [each for each in entry if each[2]] or entry[:1]
            positions = [f"({position}, {self._set(parents)})" for position, _, parents in useful]
            entries.append(f"({self.view.name(entry[0][1])}, {{{_first_few(positions)}}})")
        return f"{self.view.name(copy.made.base)}[{_first_few(entries) or ' '}]"

    def _set(self, nodes: list[int]) -> str:
        return f"{{{_first_few([*map(self.view.name, nodes)]) or ' '}}}"

    def _write_rest(self, copies: list[_Copy]) -> None:
        view, level = self.view, copies[0].made.level
        for copy in copies:
            node = copy.made.node
            self._raise(copy)
            view.joined[node] = [edge.upper for edges in copy.parents.values() for edge in edges]
            self.table.set(node, "edges from", view.names(view.joined[node]) or "nobody")
            if "label" in copy.facts:
                self.table.set(node, "label", self._notation(copy))
        view.redraw(level + 1)
        nodes = [copy.made.node for copy in copies]
        text = f"{view.names(nodes)} {agree(nodes, 'rises', 'rise')} to level {level} too. "
        if any(copy.parents for copy in copies):
            text += f"The same rule as before gives the edges from level {level + 1}."
        else:
            text += self._nobody_joins(nodes)
        self.script.step(text, copies[0].made, focus=nodes)


def _by_virtual_node(events: list[Event]) -> list[_Copy]:
    copies: list[_Copy] = []
    for event in events:
        if event.kind == "virtual":
            copies.append(_Copy(event))
        elif event.kind == "virtual_edge":
            copies[-1].parents.setdefault(event.through, []).append(event)
        else:
            copies[-1].facts[event.kind] = event
    return copies


def _first_few(items: list[str]) -> str:
    return ", ".join(items if len(items) <= LONGEST_LABEL else [*items[:LONGEST_LABEL], "…"])
