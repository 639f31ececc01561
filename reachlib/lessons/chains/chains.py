"""Lesson: chain decomposition with virtual nodes, here called stand-ins (Chen and Chen 2008)."""

from reachlib.algorithms.chains.links import chain_count
from reachlib.algorithms.chains.tree import best_ordinary_tree
from reachlib.lessons.chains.columns import link_map
from reachlib.lessons.chains.compare import cover_picture
from reachlib.lessons.chains.exercises import for_chains
from reachlib.lessons.chains.index_labels import IndexLabels
from reachlib.lessons.chains.matching import write_levels, write_matchings
from reachlib.lessons.chains.one_by_one import write_resolution
from reachlib.lessons.chains.runs import MATCHINGS, largest_antichain, run_method
from reachlib.lessons.chains.view import TowerView
from reachlib.lessons.kit.lesson import Lesson, Option, Subject, typed
from reachlib.lessons.kit.questions import yes_or_no
from reachlib.lessons.kit.script import Script

TWO_CHAINS = "app: web; web: net sql; net: os; cli: orm; orm: sql os; sql: io"
FORK = "app: web; cli: web; web: net log"
SKIP = "gui: img; bot: img zip; img: png"
SHIFT = "doc: pdf; map: geo; gps: geo; pdf: xml ttf; geo: csv xml"


def idea(script: Script) -> None:
    subject = typed(TWO_CHAINS)
    labels, name = IndexLabels(subject, run_method(subject, 2008)), subject.name
    web, sql, io, orm = subject.ids("web sql io orm")
    picture = labels.picture("idea")
    picture.title = "An edge leads from a package to one that it needs"
    script.show(picture)
    script.step(
        "A «chain» is a list of nodes in which each reaches the next; two neighbours on it are a "
        f"«link». These packages lie on two chains, so each has a «place»: {name(sql)} is at "
        f"{labels.text(sql)}.",
        focus=[sql],
    )
    labels.reset(picture, web)
    labels.sequences.shade(picture, labels.sequences.of[web])
    script.step(
        f"{name(web)} reaches {name(sql)}, and so all that follows on that chain. So it need only "
        f"note the first place that it reaches on each chain: its «label» is {labels.label(web)}.",
        focus=[web, (web, sql)],
    )
    picture.regions.clear()
    for target, answer in (io, True), (orm, False):
        query, why = f"Does {name(web)} reach {name(target)}?", labels.verdict(web, target)
        labels.reset(picture, web)
        if not answer:
            script.ask(yes_or_no("label", query, answer, f"Look: {why}."), only=())
        picture.node(target, "yes" if answer else "no")
        script.step(f"{query} One comparison: {why}. So {'yes' if answer else 'no'}.", only=())
    _fewer_chains(script)
    _direct(script)
    _shift(script)
    labels.reset(picture, web)
    labels.sequences.shade(picture, labels.sequences.of[web])
    apart = largest_antichain(subject)
    script.show(picture)
    script.step(
        "Why it is right: every link is a path, so what a node reaches on a chain is always one "
        "unbroken end of it, and the first place says where that begins. That holds for any "
        f"chains. This first graph needs {len(apart)}, as neither of {subject.names(apart)} "
        "reaches the other.",
    )
    labels.reset(picture)
    script.step(
        "When to use it: on a graph that is long and narrow, such as a project's history with a "
        "few branches, every label is a few numbers. A wide graph, such as a taxonomy with "
        "thousands of sinks, needs thousands of chains, and its labels can be as long."
    )


def _fewer_chains(script: Script) -> None:
    subject = typed(FORK)
    run = run_method(subject, 2008)
    parents = best_ordinary_tree(subject.dag, run.levels).parent.tolist()
    by_edges = {parent: node for node, parent in enumerate(parents) if parent >= 0}
    left = cover_picture(subject, "Links are edges", by_edges, run, with_edges=True)
    below = link_map(run.links.below)
    right = cover_picture(subject, "A link may be a path", below, run, with_edges=True)
    (jump,) = (link for link in below.items() if link not in subject.edges)
    script.show(left, right)
    script.step(
        "A label has up to one place per chain, so we want few chains. With edges alone, this "
        f"second graph needs {len(subject.nodes) - len(by_edges)}. But {subject.name(jump[0])} "
        f"reaches {subject.name(jump[1])} by way of {subject.name(subject.id_of('web'))}, and may "
        f"be linked straight to it. Then {chain_count(run.links)} are enough.",
    )


def _tower(graph: str) -> TowerView:
    subject = typed(graph)
    view = TowerView(subject, run_method(subject, 2008), graph)
    view.skip_to_promises()
    return view


def _direct(script: Script) -> None:
    view = _tower(SKIP)
    holder, taker, taken, left = view.subject.ids("bot img png zip")
    name, (stand_in,), promised = view.name, view.base, view.below
    view.below, view.standing = {taker: promised[taker]}, set()
    view.redraw()
    view.mark_free([left])
    script.show(view.picture)
    script.step(
        "Choosing links among all paths would need the table of all answers, which we set out to "
        "avoid. So we put the nodes in rows by height, here called levels, and link only "
        f"neighbouring levels, from the bottom up. In this third graph {name(taker)} takes "
        f"{name(taken)}, and {name(left)} is left over."
    )
    view.below, view.standing = promised, {stand_in}
    view.redraw()
    script.step(
        f"So {name(left)} sends a «stand-in», {name(stand_in)}, one level up. {name(holder)} has "
        f"an edge to {name(left)}, so it may take the stand-in. That is a «promise» of some "
        f"partner further down. This one is easily kept: in the end {name(holder)} takes "
        f"{name(left)} itself.",
        focus=[(holder, stand_in), (holder, left)],
    )


def _shift(script: Script) -> None:
    view = _tower(SHIFT)
    gps, pdf, xml, ttf = view.subject.ids("gps pdf xml ttf")
    name, (stand_in,), (geo, csv) = view.name, view.base, view.subject.ids("geo csv")
    view.redraw()
    for node in pdf, geo:
        view.picture.region(str(node), [node])
    script.show(view.picture)
    script.step(
        f"A harder case: here {name(gps)} does not reach {name(ttf)} at all. But {name(pdf)} "
        f"could make room, by taking {name(ttf)} and letting {name(xml)} go. Then {name(geo)} "
        f"could take {name(xml)} and let {name(csv)} go. As {name(gps)} has an edge to "
        f"{name(geo)}, it may take {name(stand_in)} even so.",
        focus=[(gps, geo)],
    )
    view.redraw()
    links = link_map(view.run.links.below).items()
    view.show_swaps([link for link in links if link not in view.below.items()])
    script.step(
        f"This promise is kept by a «shift»: they do move over, and {name(gps)} takes "
        f"{name(csv)}. It is sure to reach whatever {name(geo)} lets go, since it has an edge to "
        f"{name(geo)}. The stand-in goes, and {chain_count(view.run.links)} chains are left."
    )


def write(script: Script, subject: Subject) -> None:
    view = TowerView(subject, run_method(subject, 2008))
    write_levels(script, view, "Now the whole method, starting with the levels.")
    write_matchings(script, view)
    write_resolution(script, view)
    if not view.run.trace.last("resolved").facts.get("false_links"):
        IndexLabels(subject, view.run).write(script)


def has_a_shift(subject: Subject) -> bool:
    trace = run_method(subject, 2008).trace
    return bool(trace.of("shift")) and len(trace.of("virtual")) <= 4


LESSON = Lesson(
    slug="chains",
    title="Chains",
    intro="Split the nodes into a few chains, on which each node reaches the next. A node then "
    "needs to remember only the first place that it reaches on each chain.",
    costs="With k chains: O(km) to build the labels, O(log k) a query, at most kn places. Finding "
    "the chains can take a stand-in, the paper's virtual node, for every node on every level.",
    citation="After Chen and Chen 2008. Judging a handed-down promise by the node that earned it "
    "is ours: the printed fallback can make a false link. Searching afresh is our reading. Chen "
    "2009 reports the missed minimum.",
    samples=[
        "packages",
        "courses",
        "chains-2008-tour",
        "chains-2008-fig1",
        "chains-2008-fig3",
        "chains-2009-fig3",
        "chains-2009-fig4",
        "chains-two-paths",
        "chains-2008-not-minimal",
        "chains-stale-path",
        "chains-false-fallback",
    ],
    idea=idea,
    write=write,
    exercise=for_chains,
    shows_idea=has_a_shift,
    options=[
        MATCHINGS,
        Option("rule", "Resolve rule", {"corrected": "corrected", "printed": "as printed"}),
    ],
)
