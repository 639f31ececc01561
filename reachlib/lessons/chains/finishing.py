"""The chapter Finish: swaps over whole paths down to the width, and the nodes that prove it."""

from reachlib.core.adjacency import NONE
from reachlib.core.trace import Event
from reachlib.lessons.chains.runs import ChainRun
from reachlib.lessons.chains.view import TowerView
from reachlib.lessons.kit.panels import Tally
from reachlib.lessons.kit.questions import yes_or_no
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted

CODE = {
    "round": "the last node of each chain searches all that it reaches",
    "seen": "  if it finds a taken node, that node's owner searches too",
    "hand_on": "  if one finds a free node: swap, for one chain fewer",
    "antichain": "if none does: the searchers that nobody found prove the width",
}


def write_finishing(script: Script, view: TowerView, done: ChainRun) -> None:
    script.chapter("Finish", CODE)
    view.count = Tally("Chains", most=view.chain_count())
    view.show_count("by the paper")
    view.show_count("now")
    script.show(view.picture, side=[view.count])
    _mark_ends(view)
    script.step(
        "The published method stops here, and can miss the fewest chains. So we add a step of our "
        "own: swaps again, but now a node may take any node that it reaches. Each round of that "
        "searches the whole graph, so it pays to have come close first.",
        done.trace.of("round")[0],
    )
    gains: list[list[Event]] = [[]]
    for event in done.trace.of("hand_on"):
        gains[-1].append(event)
        gains += [[]] * (event.released == NONE)

    def sum_up(rest: list[list[Event]]) -> None:
        script.step(f"{counted(len(rest), 'more chain')} can be saved in the same way.", rest[0][0])

    for events in script.folding(gains[:-1], sum_up):
        _save_a_chain(script, view, events)
    _search_in_vain(script, view, done)
    _prove(script, view, done.trace.last("antichain"))


def _mark_ends(view: TowerView) -> None:
    view.redraw()
    view.picture.legend |= {"node:active": "last on its chain", "node:loose": "free"}
    view.mark_free(node for node in view.subject.nodes if view.owner(node) is None)
    view.picture.mark(
        (v for v in view.subject.nodes if v not in view.below and view.level[v]), "active"
    )


def _save_a_chain(script: Script, view: TowerView, events: list[Event]) -> None:
    subject, takes = view.subject, [(event.asker, event.node) for event in events]
    (finder, free), last = takes[0], view.name(takes[-1][0])
    _mark_ends(view)
    way = subject.path(subject.route(finder, free))
    _ask(script, view, f"{view.takings(takes)}.", True)
    near = view.show_swaps(takes)
    found = f"and {way} leads to the free {view.name(free)}"
    if len(takes) > 1:
        found = (
            f"so it could take {view.name(takes[-1][1])} if others move. They can, as {way} ends "
            "at a free node"
        )
    script.step(
        f"{last} is last on its chain, {found}: {view.takings(takes)}.", events[0], only=near
    )
    view.below.update(takes)
    view.straighten()
    view.redraw("faded")
    view.show_count("now")
    script.step(
        f"Two chains have become one, which leaves {view.chain_count()}.", events[-1], focus=takes
    )


def _search_in_vain(script: Script, view: TowerView, done: ChainRun) -> None:
    events = done.trace.of("round", "seen")
    start = max(place for place, event in enumerate(events) if event.kind == "round")
    opening, *seen = events[start:]
    if not seen:
        return
    view.redraw("faded")
    view.picture.legend |= {"node:active": "searches", "region:active": "found"}
    view.picture.mark([*opening.tails, *(event.rival for event in seen)], "active")
    for event in seen:
        view.picture.region(str(event.node), [event.node])
    asker, node, rival = map(view.name, (seen[0].asker, seen[0].node, seen[0].rival))
    script.step(
        f"Once more, the last node of every chain searches. {asker} finds {node}, but {rival} has "
        f"taken that, so {rival} searches too. In the end they have found "
        f"{view.names(event.node for event in seen)}, and no free node.",
        seen[0],
    )


def _ask(script: Script, view: TowerView, why: str, answer: bool) -> None:
    prompt = f"Can these nodes be put on fewer than {counted(view.chain_count(), 'chain')}?"
    script.ask(yes_or_no("width", prompt, answer, why))


def _prove(script: Script, view: TowerView, event: Event) -> None:
    members = list(event.members)
    view.redraw("faded")
    if len(members) > 1:
        _ask(
            script,
            view,
            f"None of {view.names(members)} reaches another: each needs its own.",
            False,
        )
    view.picture.mark(members, "yes")
    view.picture.legend["node:yes"] = "antichain"
    view.count.amount("antichain", len(members), tone="yes")
    script.step(
        f"So no chain can be saved. The searchers that nobody found are {view.names(members)}. "
        "None reaches another, or it would have been found: they are an «antichain». Each needs a "
        f"chain of its own, so {len(members)} is the fewest possible, the «width».",
        event,
        focus=members,
    )
