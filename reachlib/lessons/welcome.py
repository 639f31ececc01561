"""The home page's live graph: one query, and what three ways of answering pay for it."""

from functools import partial

from reachlib.algorithms.rivals import search
from reachlib.core.oracle import new_scratch
from reachlib.core.trace import Trace
from reachlib.lessons.kit.evidence import shortest_path
from reachlib.lessons.kit.layout import layered
from reachlib.lessons.kit.lesson import Lesson, Subject
from reachlib.lessons.kit.panels import Table, Tally
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.rdd.levels import ANSWER_LEGEND, FOREST, TracedIndex
from reachlib.lessons.rdd.queries import traced_query

LEGEND = ANSWER_LEGEND | {"edge:active": "followed by the search"}


def write(script: Script, subject: Subject) -> None:
    scans = {(u, v): len(_search(subject, u, v)) for u in subject.nodes for v in subject.nodes}
    costliest = sorted(scans, key=scans.__getitem__, reverse=True)
    with_path = [pair for pair in costliest if shortest_path(subject.dag, *pair)]
    without = [pair for pair in costliest if pair not in with_path]
    script.offer_queries(partial(_ask, TracedIndex(subject, "all")), with_path[:1] + without[:1])


def _search(subject: Subject, source: int, target: int) -> list[tuple[int, int]]:
    trace = Trace()
    search.reaches(subject.dag, new_scratch(len(subject.nodes)), source, target, trace)
    return [(event.tail, event.head) for event in trace]


def _ask(index: TracedIndex, script: Script, source: int, target: int) -> None:
    subject = index.subject
    layout = layered(subject.nodes, subject.edges)
    picture = Picture("Click any two nodes", subject.labels, layout, subject.edges, legend=LEGEND)
    scanned, path = _search(subject, source, target), shortest_path(subject.dag, source, target)
    for edge in scanned:
        picture.edge(*edge, "active")
    picture.path(path or [], "yes")
    picture.node(source, "active", badge="u")
    picture.node(target, "yes" if path else "no", badge="u v" if source == target else "v")
    tests = len(traced_query(index, True, source, target)[1].of("filter", "test"))
    script.chapter("Query")
    script.show(picture, side=[_work(subject, len(scanned), tests), _storage(index), _at_scale()])
    u, v = subject.name(source), subject.name(target)
    answer = (
        f"Yes, {u} reaches {v}: {subject.path(path)}." if path else f"No, {u} does not reach {v}."
    )
    script.step(
        f"{answer} A search follows {counted(len(scanned), 'edge')} to find that out. The full "
        "closure, a table of every answer, takes one look-up but stores a bit for each pair. An "
        f"index makes {counted(tests, 'test')} on a few numbers per node, which pays off on large "
        "graphs.",
    )


def _work(subject: Subject, edges: int, tests: int) -> Tally:
    tally = Tally("Work for this query", most=len(subject.edges))
    tally.amount("Search", edges, counted(edges, "edge"), "active")
    tally.amount("Full closure", 1, "1 look-up", "plain")
    tally.amount("Index", tests, counted(tests, "test"))
    return tally


def _storage(index: TracedIndex) -> Table:
    count = len(index.subject.nodes)
    table = Table(f"Stored for these {count} nodes", ["way", "stores", "grows with"])
    table.row("search", "Search", "nothing more", "–")
    table.row("closure", "Full closure", counted(count**2, "bit"), "nodes × nodes")
    table.row("index", "Index", counted(index.oracle.entries, "number"), "nodes")
    return table


def _at_scale() -> Table:
    nodes = 1_000_000
    table = Table("With a million nodes and five million edges", ["way", "stores", "a query takes"])
    table.row("search", "Search", "nothing more", "up to every edge")
    table.row("closure", "Full closure", f"{nodes**2 // 8 // 10**9} GB", "1 look-up")
    table.row("index", "Index", "about 140 MB", "mostly a few tests")  # benchmarks/rdd.py
    return table


LESSON = Lesson(
    slug="home",
    title="Can u reach v?",
    intro="",
    costs="",
    citation="",
    samples=["rdd-fig2"],
    write=write,
    shows_idea=lambda subject: True,
    options=[FOREST],
)
