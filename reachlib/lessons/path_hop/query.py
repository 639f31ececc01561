"""The query on one pair, as a journey: get on, ride the tree down, get off."""

from itertools import product

from reachlib.algorithms.path_hop.index import reaches
from reachlib.core.adjacency import NONE
from reachlib.core.oracle import new_scratch
from reachlib.core.trace import Event, Trace
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.questions import yes_or_no
from reachlib.lessons.kit.script import Pair, Script
from reachlib.lessons.kit.words import agree
from reachlib.lessons.path_hop.labels import label_table
from reachlib.lessons.path_hop.recording import Recording

CODE = {
    "out": "u can get on at itself, or at a node of its out-label",
    "target_test": "if v is under one of those: yes",
    "visit": "for each in-label at or above v:",
    "entry_test": "  if an entry is under one of those: yes",
    "answer": "else: no",
}
LEGEND = {"region:active": "within a ride", "node:no": "out of reach"}


def suggested_pairs(run: Recording) -> list[Pair]:
    """One query of each kind that the graph has, the most telling first."""
    best: dict[tuple[bool, ...], tuple[tuple[int, ...], Pair]] = {}
    for source, target in product(run.subject.nodes, repeat=2):
        trace = _traced(run, source, target)
        tests = trace.of("target_test", "entry_test")
        is_yes = tests[-1].top != NONE
        by_lin = is_yes and len(tests) > 1
        by_lout = is_yes and tests[-1].top != run.tree.post[source]
        by_path = by_lin and tests[-1].top != tests[-1].bottom
        kind = is_yes, by_lin, by_lout, by_lin and len(trace.of("visit")) > 1
        merit = by_lin + by_lout + by_path, is_yes, source != target, min(len(tests), 3)
        rank = (*merit, len(run.lout(source)) > 0, -source, -target)
        best[kind] = max(best.get(kind, ((), (0, 0))), (rank, (source, target)))
    ranked = sorted(best, key=best.__getitem__, reverse=True)
    noes = [kind for kind in ranked if not kind[0]]
    return [best[kind][1] for kind in [*ranked[:1], *noes, *ranked[1:4]]]


def _traced(run: Recording, source: int, target: int) -> Trace:
    trace = Trace()
    reaches(run.oracle.labels, new_scratch(0), source, target, trace)
    return trace


def draw_journey(run: Recording, picture: Picture, source: int, target: int) -> str:
    """The route behind a yes. Returns it in words."""
    name, test = run.subject.name, _traced(run, source, target).of("target_test", "entry_test")[-1]
    top = int(run.tree.node_at[test.top])
    bottom, holder = target, target
    if test.kind == "entry_test":
        bottom, holder = int(run.tree.node_at[test.bottom]), test.node
    legs = (
        run.subject.route(source, top),
        run.subject.route(bottom, holder),
        run.tree_path(holder, target),
    )
    for leg in legs:
        picture.path(leg, "yes")
    run.draw_hop(picture, top, bottom)
    picture.focus(*(node for leg in legs for node in leg))
    words = f"get on at {name(top)}"
    if top != bottom:
        words += f", ride the tree down to {name(bottom)}"
    if holder != bottom:
        words += f", get off {'there ' * (top == bottom)}for {name(holder)}"
    return words + f", and go on down the tree to {name(target)}" * (holder != target)


def journey_or_why_not(run: Recording, source: int, target: int) -> str:
    if _traced(run, source, target).last("answer").reaches:
        return (
            "The labels give a journey: "
            f"{draw_journey(run, run.picture('unseen'), source, target)}."
        )
    offs = dict.fromkeys(
        [target, *(entry for node in run.path_down(target) for entry in run.lin(node))]
    )
    ons = run.subject.names([source, *run.lout(source)], "or")
    return f"No place to get off ({run.subject.names(offs)}) is at or under {ons}."


def write_query(run: Recording, script: Script, source: int, target: int) -> None:
    subject, trace = run.subject, _traced(run, source, target)
    (u, v), answer = map(subject.name, (source, target)), trace.last("answer")
    picture, ons = run.picture("query"), [source, *run.lout(source)]
    picture.legend |= LEGEND
    holders = [node for node in run.path_down(target) if run.lin(node)]
    run.note_labels(picture, [source, *holders])
    picture.badges(u=source, v=target)
    script.chapter("Query", CODE)
    script.show(picture, side=[label_table(run)])
    script.step(
        f"Does {u} reach {v}? We read only their labels and the tree.",
        line="out",
        focus=[source, target],
    )
    why = journey_or_why_not(run, source, target)
    script.ask(yes_or_no("hop", f"By the labels, does {u} reach {v}?", answer.reaches, why))
    for node in ons:
        picture.region(str(node), run.subtree(node))
    stored = f", or by its out-label at {subject.names(ons[1:], 'or')}" if ons[1:] else ""
    first, *tests = trace.of("target_test", "entry_test")
    script.step(
        f"{u} can get on the tree where it stands{stored}, and ride down to any shaded node. {v} "
        f"is {'not ' * (first.top == NONE)}one of them.",
        first,
        only=(),
    )
    if tests:
        script.step(_about_entries(run, target, tests), tests[-1], only=[target])
    if answer.reaches:
        picture.regions.clear()
        journey = draw_journey(run, picture, source, target)
        text = (
            "Yes: every node reaches itself." if source == target else f"Yes. From {u}, {journey}."
        )
        script.step(text, answer, line=[first, *tests][-1].kind, only=[target])
        return
    picture.node(target, "no")
    more = "no other entry is left to try" if tests else f"there is no in-label at or above {v}"
    script.step(
        f"No: {more}. Any path would have shown in the labels.", answer, only=[source, target]
    )


def _about_entries(run: Recording, target: int, tests: list[Event]) -> str:
    subject = run.subject
    entries = list(dict.fromkeys(run.tree.node_at[test.bottom] for test in tests))
    holders = list(dict.fromkeys(test.node for test in tests))
    whose = f"The {agree(holders, 'in-label', 'in-labels')} of {subject.names(holders)}"
    if holders != [target]:
        whose += f", at or above {subject.name(target)},"
    found = f"{subject.name(run.tree.node_at[tests[-1].bottom])} is shaded"
    if tests[-1].top == NONE:
        found = agree(entries, "That is not shaded", "None of those is shaded")
    return (
        f"{whose} {agree(holders, 'says', 'say')} to get off at {subject.names(entries, 'or')}. "
        f"{found}."
    )
