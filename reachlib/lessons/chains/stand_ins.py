"""The steps in which a free node sends up a stand-in, and we see who may take it."""

from dataclasses import dataclass, field

from reachlib.core.trace import Event, Trace
from reachlib.lessons.chains.view import TowerView
from reachlib.lessons.kit.questions import yes_or_no
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import agree


@dataclass
class StandIn:
    """The events of one virtual node."""

    made: Event
    search: Event | None = None  # for the nodes that could make room
    region: list[int] = field(default_factory=list)  # only in the 2009 method
    joins: list[Event] = field(default_factory=list)

    @property
    def case(self) -> tuple[bool, bool, bool]:
        is_direct = [join.through == self.made.origin for join in self.joins]
        return self.made.base == self.made.origin, any(is_direct), not all(is_direct)


def gather_stand_ins(trace: Trace) -> list[StandIn]:
    found: list[StandIn] = []
    regions: dict[int, list[int]] = {}
    for event in trace.of("virtual", "alternating_set", "region", "virtual_edge"):
        if event.kind == "virtual":
            found.append(StandIn(event, region=regions.setdefault(event.origin, [])))
        elif event.kind == "alternating_set":
            found[-1].search = event
        elif event.kind == "region":
            found[-1].region += dict.fromkeys(event.members)
        else:
            found[-1].joins.append(event)
    return found


def tell_stand_in(script: Script, view: TowerView, this: StandIn) -> None:
    made, picture = this.made, view.picture
    name, base = view.name(made.node), view.name(made.base)
    helpers = list(this.search.members) if this.search else []
    shaded = this.region or helpers
    view.standing.add(made.node)

    def backdrop() -> None:
        view.redraw()
        view.mark_free([made.base])
        picture.legend["region:active"] = "its region" if this.region else "could make room"
        for node in shaded:
            picture.region(str(node), [node])

    backdrop()
    text = (
        f"Nobody took {base}, so it sends up a stand-in, {name}, for level {made.level + 1} to "
        "take. "
    )
    text += _about_room(view, this, helpers)
    partners = [view.below[helper] for helper in helpers]
    script.anchor("stand-in")
    script.step(text, made, focus=[made.node], only=partners)
    _ask(script, view, this, shaded)
    for join in this.joins:
        picture.edge(join.upper, made.node, "key")
    reasons = [(join.upper, join.through) for join in this.joins]
    script.step(
        _about_takers(view, this),
        this.joins[0] if this.joins else made,
        line="virtual_edge",
        focus=[made.node, *reasons],
        only=[*view.row(made.level + 1), made.base],
    )


def _about_room(view: TowerView, this: StandIn, helpers: list[int]) -> str:
    base = view.name(this.made.base)
    if this.search is None:
        return f"It keeps the region of {view.name(this.made.origin)}."
    if not helpers:
        return (
            f"No node of level {this.made.level} may take {base}, so none could «make room» for it."
            + " It is its own «region»." * bool(this.region)
        )
    first, last = helpers[0], helpers[-1]
    text = (
        f"{view.name(first)} could «make room»: take {base}, and let "
        f"{view.name(view.below[first])} go."
    )
    if len(swaps := view.swaps_to(last, this.search)) > 1:
        text += f" Then {view.name(last)} could too, by taking {view.name(swaps[-1][1])}."
    elif first != last:
        text += f" So could {view.names(helpers[1:])}."
    return (
        text + " New here: the free node, those that could make room, and their partners form its "
        "«region»." * bool(this.region)
    )


def _reason(view: TowerView, this: StandIn, member: int) -> str:
    """Why an edge to `member` earns the stand-in."""
    name = view.name(member)
    if member == this.made.origin:
        return f"an edge to {name} itself"
    if this.search is not None and member in this.search.members:
        return f"an edge to {name}, and so would reach the partner that {name} lets go"
    return (
        f"an edge to {name}, in the region. An edge to any node there is enough, since a shift "
        "could set a partner free at that spot"
    )


def _about_takers(view: TowerView, this: StandIn) -> str:
    made, name = this.made, view.name(this.made.node)
    if not this.joins:
        where = (
            "into its region"
            if this.region
            else f"to {view.name(made.origin)} or to a node that could make room"
        )
        return (
            f"No node of level {made.level + 1} has an edge {where}, so none may take {name}. A "
            "stand-in that stays free is treated like any free node."
        )
    by_member: dict[int, list[int]] = {}
    for join in this.joins:
        by_member.setdefault(join.through, []).append(join.upper)
    (member, uppers), *others = by_member.items()
    text = (
        f"{view.names(uppers)} may take {name}: {agree(uppers, 'it', 'each')} has "
        f"{_reason(view, this, member)}."
    )
    if others:
        also = [upper for _, uppers in others for upper in uppers]
        text += f" So may {view.names(also)}, through {view.names(member for member, _ in others)}."
    return text


def _ask(script: Script, view: TowerView, this: StandIn, shaded: list[int]) -> None:
    """About the least obvious node: one that earns it by a swap, or else one that does not."""
    made, through = this.made, {join.upper: join.through for join in this.joins}
    uppers = view.row(made.level + 1)
    upper = max(
        uppers, key=lambda u: (through.get(u, made.origin) != made.origin, u not in through)
    )
    name = view.name(upper)
    if upper in through:
        why = f"{name} has {_reason(view, this, through[upper])}."
    else:
        why = f"The edges of {name} lead only to {view.names(view.subject.successors(upper))}."
        why += f" It would need one to {view.names(dict.fromkeys([made.origin, *shaded]), 'or')}."
    prompt = f"May {name} take the stand-in {view.name(made.node)}?"
    script.ask(yes_or_no("stand-in", prompt, upper in through, why))
