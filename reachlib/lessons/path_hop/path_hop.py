"""Lesson: a tree, and hops along it for the pairs that it leaves over (Cai and Poon 2010)."""

from functools import cache, partial
from itertools import pairwise

from reachlib.lessons.kit.lesson import Lesson, Option, Subject, typed
from reachlib.lessons.kit.panels import Tally
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.questions import yes_or_no
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.path_hop.contour import FIGURE_1, write_contour
from reachlib.lessons.path_hop.exercises import exercise
from reachlib.lessons.path_hop.hops import write_hops
from reachlib.lessons.path_hop.labels import Labels, write_labels
from reachlib.lessons.path_hop.query import draw_journey, suggested_pairs, write_query
from reachlib.lessons.path_hop.recording import LEGEND, Recording
from reachlib.lessons.path_hop.sizes import write_sizes
from reachlib.lessons.path_hop.tree import write_residual, write_tree

MAIN_LINE = ["Ash", "Bay", "Dam", "Elm", "Fen", "Oak", "Yew", "Fir", "Ivy", "Rye", "Sea"]
BEFORE = ["Gym", "Spa", "Inn", "Lab", "Bar", "Ice"]
AFTER = ["Zoo", "Pub", "Art", "Toy", "Jet", "Ski"]


@cache
def _trams(count: int) -> Recording:
    """A hop with this many stops on either side, beside a main line long enough to win them."""
    main, after = MAIN_LINE[: count + 5], " ".join(AFTER[:count])
    rows = [f"{stop}: {following}" for stop, following in pairwise(main)]
    rows += [f"{stop}: Hub" for stop in [main[1], *BEFORE[:count]]]
    return Recording(
        typed("; ".join([*rows, "Hub: Uni", "Zoo: Den", f"Uni: {after}", f"{main[-1]}: {after}"]))
    )


def idea(script: Script) -> None:
    run = _trams(2)
    subject, name = run.subject, run.subject.name
    gym, hub, uni, zoo, yew = subject.ids("Gym Hub Uni Zoo Yew")
    spots = {stop: (place, 0.0) for place, stop in enumerate(MAIN_LINE[:7])}
    layout = subject.places(
        **spots,
        Gym=(0.4, 1.3),
        Spa=(0.4, 2.3),
        Hub=(2.3, 1.6),
        Uni=(4.3, 1.6),
        Zoo=(7, 1),
        Den=(7, 2.3),
        Pub=(6, 2.3),
    )
    picture = run.picture("idea", layout)
    picture.title = "One-way tram lines, with a spanning tree"
    picture.legend = LEGEND | {"region:active": f"under {name(hub)}", "node:loose": "not explained"}
    picture.region("under", run.subtree(hub))
    script.show(picture)
    script.step(
        f"Suppose that {name(gym)} notes that it reaches {name(hub)}. Then {name(uni)} needs no "
        f"note: it hangs under {name(hub)}, and an interval test shows that. Whoever reaches a "
        "node's parent in the tree gets that node for free.",
        focus=[(gym, hub)],
    )
    picture.regions.clear()
    picture.mark([gym, zoo], "loose")
    script.step(
        f"But {name(gym)} reaches {name(zoo)} without reaching its parent {name(yew)}. That is a "
        f"«residual pair»: the tree does not explain it. There are {len(run.residual)}: from "
        f"{subject.names(subject.ids('Gym Spa'), 'or')} to {name(hub)}, and from any of "
        f"{subject.names(subject.ids('Gym Spa Hub Uni'))} to "
        f"{subject.names(subject.ids('Zoo Pub'), 'or')}.",
        only=subject.route(gym, zoo),
    )
    run.show_tree(picture)
    run.draw_hop(picture, hub, uni)
    run.note_labels(picture, subject.nodes)
    script.step(
        f"They all touch one tree path, from {name(hub)} to {name(uni)}: a «hop». Those before it "
        "note where to get on, in an «out-label». Those after it note where to get off, in an "
        "«in-label». Stops on the hop are there already. That takes just "
        f"{run.oracle.details['label entries']} entries.",
        only=[node for pair in run.residual for node in pair],
    )
    journey = draw_journey(run, picture, gym, zoo)
    script.step(
        f"Does {name(gym)} reach {name(zoo)}? Read their labels: {journey}. One interval test "
        f"shows that {name(uni)} is under {name(hub)}, so yes.",
        only=(),
    )
    run.show_tree(picture)
    why = (
        f"{name(yew)} is not under {name(hub)}, and no in-label at or above it in the tree says "
        "where to get off."
    )
    script.ask(yes_or_no("hop", f"By the labels, does {name(gym)} reach {name(yew)}?", False, why))
    picture.region("under", run.subtree(hub))
    picture.node(yew, "no")
    script.step(f"Does {name(gym)} reach {name(yew)}? No: {why}", only=())
    counts = {str(count): count for count in range(1, len(BEFORE) + 1)}
    script.slider("Stops on either side", counts, partial(_crowd, script), start=3)
    run.show_tree(picture)
    den = subject.id_of("Den")
    draw_journey(run, picture, gym, den)
    picture.badges(u=gym, v=den)
    script.show(picture)
    script.step(
        "Why it is right: if u reaches v, climb the tree from v for as long as u reaches the "
        f"parent. You end at u, or at a node that makes a residual pair with u, here {name(zoo)}. "
        "The labels cover every residual pair, so v need only read the in-labels at and above it.",
    )
    run.show_tree(picture)
    script.step(
        "When to use it: when space matters most, and many paths squeeze through a few places, as "
        "in ontologies and citation graphs. The build lists every residual pair first, so on "
        "large dense graphs it is slow or does not fit."
    )


def _crowd(script: Script, count: int) -> str:
    run = _trams(count)
    subject, (hub, uni) = run.subject, run.subject.ids("Hub Uni")
    layout = {hub: (1.0, 0.0), uni: (2.0, 0.0)}
    for column, stops in (-0.5, BEFORE), (3.5, AFTER):
        layout |= {
            subject.id_of(stop): (column, row - (count - 1) / 2)
            for row, stop in enumerate(stops[:count])
        }
    edges = [edge for edge in subject.edges if {*edge} <= layout.keys()]
    picture = Picture(
        "Only the hop and its stops",
        subject.labels,
        layout,
        edges,
        legend=LEGEND,
        key=f"crowd {count}",
    )
    run.draw_hop(picture, hub, uni)
    run.note_labels(picture, layout)
    pairs, entries = len(run.residual), run.oracle.details["label entries"]
    tally = Tally("To store", most=len(_trams(len(BEFORE)).residual))
    tally.amount("residual pairs", pairs, tone="loose")
    tally.amount("label entries", entries, tone="key")
    script.show(picture, side=[tally])
    return (
        f"Move the slider. With {counted(count, 'stop')} on either side, {count}×{count} pairs "
        f"cross the hop, and {pairs - count**2} more residual pairs begin or end on it. Yet one "
        f"entry per stop is enough: {entries}."
    )


def write(script: Script, subject: Subject) -> None:
    run = Recording(subject)
    write_tree(script, run)
    matrix, labels = write_residual(script, run), Labels(run)
    write_hops(script, labels, matrix)
    write_labels(script, labels, matrix)
    script.offer_queries(partial(write_query, run), suggested_pairs(run))
    write_sizes(script, run)
    write_contour(script)


def has_long_hop(subject: Subject) -> bool:
    """Whether the greedy takes a hop of several nodes, with nodes on both sides of it."""
    hops = Recording(subject).trace.of("hop")
    return any(hop.top != hop.bottom and hop.score.outs and hop.score.ins for hop in hops)


LESSON = Lesson(
    slug="path_hop",
    title="Path-Hop",
    intro="One well-chosen tree explains most pairs. For the rest, short labels say where to get "
    "on the tree and where to get off.",
    costs="With r residual pairs, the index has at most 3n + r integers. A query makes one binary "
    "search for each in-entry at or above its target. The build grows with r and with the "
    "depth of the tree.",
    citation="Cai and Poon 2010. The tree is that of Agrawal, Borgida and Jagadish 1989, and the "
    "contour that of Jin, Xiang, Ruan and Fuhry 2009. The paper calls the labels Lout and "
    "Lin, and a hop's score its density; the exact score is our reconstruction.",
    samples=[
        "trams",
        "courses",
        "path-hop-two-sided",
        FIGURE_1,
        "path-hop-deepest-parent",
        "path-hop-density-rises",
        "path-hop-set-cover-gap",
        "path-hop-heap-differs",
    ],
    idea=idea,
    write=write,
    exercise=exercise,
    shows_idea=has_long_hop,
    options=[
        Option("variant", "Score", {"2": "Whole hop", "1": "Best part"}),
        Option(
            "greedy",
            "Greedy",
            {"rescan": "Rescore all", "heap": "Heap"},
            shown_by={"heap": "path-hop-heap-differs"},
        ),
    ],
)
