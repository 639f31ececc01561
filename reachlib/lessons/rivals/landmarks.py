"""Lesson: 2-hop labels by pruned landmarks, the heart of the method `auto`."""

from reachlib.algorithms.rivals.two_hop_query import IN, OUT
from reachlib.lessons.kit.exercise import Exercise, Task, node_table
from reachlib.lessons.kit.lesson import Lesson, Subject, typed
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.questions import yes_or_no
from reachlib.lessons.kit.script import Script
from reachlib.lessons.rivals.hub_labels import LEGEND, SIDES, HubLabels
from reachlib.lessons.rivals.landmark_searches import write_order, write_searches

FLIGHTS = "SEA: ORD; SFO: DEN; LAX: DEN; DEN: ORD ATL; ORD: BOS JFK MIA; ATL: MIA"


def idea(script: Script) -> None:
    subject = typed(FLIGHTS)
    labels, name = HubLabels(subject), subject.name
    sfo, den, hub, atl, jfk, mia, sea = subject.ids("SFO DEN ORD ATL JFK MIA SEA")
    subject.layout = subject.places(
        SEA=(0, 0),
        SFO=(0, 1.5),
        LAX=(0, 3),
        DEN=(1.5, 2),
        ORD=(3, 0.8),
        ATL=(3, 3),
        BOS=(4.6, 0),
        JFK=(4.6, 1.3),
        MIA=(4.6, 2.6),
    )
    picture = _after(labels, 1)
    picture.node(hub, "key")
    script.show(picture)
    script.step(
        f"Many journeys pass the hub {name(hub)}, so make it a «landmark». Search backward from "
        "it, and write its name in the «out-label» of all who can get there. Search forward, and "
        "write it in the «in-label» of all that it reaches."
    )
    path = labels.show_answer(picture, sfo, jfk)
    script.step(
        f"Does {name(sfo)} reach {name(jfk)}? Look for a shared name. {labels.reason(sfo, jfk)} "
        "So there is a way to it and a way on from it: yes.",
        only=path,
    )
    picture = _after(labels, 2)
    picture.legend["node:no"] = "the search stops"
    picture.node(den, "key")
    picture.mark([hub, mia], "no")
    script.show(picture)
    script.step(
        f"{name(sfo)} also reaches {name(atl)}, but not through {name(hub)}. So {name(den)} is "
        f"the next landmark. Its search stops wherever the labels already answer: at {name(hub)}, "
        f"and at {name(mia)}, as {name(den)} and {name(mia)} both have {name(hub)} already. That "
        "keeps labels short.",
        focus=[den, mia],
    )
    picture = _after(labels, len(subject.nodes))
    script.show(picture)
    why = labels.reason(sea, atl)
    script.ask(
        yes_or_no("landmark", f"By the labels, does {name(sea)} reach {name(atl)}?", False, why)
    )
    picture.node(atl, "no")
    script.step(
        "Every node takes a turn as a landmark, and counts as a name in its own labels, which we "
        f"do not draw. Then no shared name means no path. {why} So {name(sea)} does not reach "
        f"{name(atl)}.",
        focus=[sea, atl],
    )
    picture.node(atl, "plain")
    script.show(picture, below=[labels.bits(sfo, atl)])
    script.step(
        "Give each of the first landmarks one bit, and a label becomes a machine «word» of 64 "
        f"bits. One AND then looks for all those names at once. Here it finds {name(den)}, "
        f"between {name(sfo)} and {name(atl)}.",
        only=(),
    )
    picture.region("between", [v for v in subject.reached(sfo) if subject.route(v, mia)])
    picture.legend["region:active"] = "on a path from u to v"
    picture.badges(u=sfo, v=mia)
    picture.node(hub, "key")
    script.show(picture)
    script.step(
        "Why it is right: of all the nodes on paths from u to v, take the one whose turn as a "
        "landmark came earliest. Its searches could stop short of u or v only because of an "
        "earlier landmark on such a path, and there is none. So both get its name.",
        only=(),
    )
    picture.wipe(notes=False)
    script.step(
        "When to use it: when a few hubs lie on most paths, as in most real networks. Then labels "
        "are short, and hardly any index is quicker. With no hubs, as on long paths or large "
        "random graphs, labels grow long."
    )


def _after(labels: HubLabels, turns: int) -> Picture:
    """The labels once this many landmarks have searched."""
    picture = labels.subject.picture("Eastbound flights", legend=LEGEND, key="idea")
    for node in labels.subject.nodes:
        sides = {
            side: [v for v in labels.label(node, side)[:-1] if v in labels.order[:turns]]
            for side in SIDES
        }
        picture.node(
            node,
            note="; ".join(
                f"{SIDES[side]}: {labels.words(names)}" for side, names in sides.items() if names
            ),
        )
    return picture


def write(script: Script, subject: Subject) -> None:
    labels = HubLabels(subject)
    write_order(script, labels)
    write_searches(script, labels)
    pairs = labels.suggestions()
    script.offer_queries(labels.ask, pairs)
    script.chapter("One word")
    picture = subject.picture(legend=LEGEND, key="word")
    labels.show_answer(picture, *pairs[0])
    script.show(picture, below=[labels.bits(*pairs[0])])
    script.step(
        f"The library answers for {subject.names(pairs[0])} with one AND. A word has too few bits "
        "for every landmark of a large graph, so the later ones share bits. Only a match on a "
        "shared bit makes it read the full labels. Our fastest index, auto, builds on this.",
        labels.query(*pairs[0])[1],
    )


def exercise(subject: Subject) -> Exercise:
    labels = HubLabels(subject)
    first = subject.picture("Grey: the first landmark")
    first.node(labels.order[0], "key")
    for node in subject.nodes:
        first.node(node, note=str(labels.order.index(node) + 1))
    columns = {
        "out-label": lambda node: labels.words(labels.label(node, OUT)),
        "in-label": lambda node: labels.words(labels.label(node, IN)),
    }
    tasks = [
        Task(
            "Weigh the nodes. Draw the graph with each node's turn as a landmark; ties go by the "
            "table.",
            drawings=[first],
        ),
        Task(
            "Run the pruned searches, and give the labels.", node_table(subject.all_names, columns)
        ),
    ]
    return Exercise([subject.picture(), subject.edge_table()], tasks, labels.reason)


LESSON = Lesson(
    slug="landmarks",
    title="Landmarks",
    intro="Most paths run through a few hubs. Let each node note the hubs that it reaches and that "
    "reach it, and a query is a look for one shared name.",
    costs="A query takes one AND, or at worst one pass over two labels. Labels can hold O(n²) "
    "names in all, but on most real graphs hold a few for each node.",
    citation="2-hop labels: Cohen, Halperin, Kaplan and Zwick 2002. The pruned searches: Yano, "
    "Akiba, Iwata and Yoshida 2013.",
    samples=["flights", "courses", "rdd-fig2", "python-containers"],
    idea=idea,
    write=write,
    exercise=exercise,
    shows_idea=lambda subject: len(HubLabels(subject).trace.of("pruned")) > 1,
)
