"""Inside the methods that may have to search: BFL, FELINE, GRAIL, and the plain search itself."""

import numpy as np

from reachlib.algorithms.rivals import bfl
from reachlib.algorithms.rivals.dominance import COORDINATES, FIRST
from reachlib.core.oracle import Oracle
from reachlib.core.trace import Event
from reachlib.lessons.inside.excerpt import Excerpt
from reachlib.lessons.inside.lens import Cost, Lens, Query, endings_chart, levels_chart
from reachlib.lessons.inside.overview import Overview, bits_set, icicle, share, spread
from reachlib.lessons.inside.whole import Whole, inverse
from reachlib.lessons.kit.panels import Table
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Pair, Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.reduction.oracle import LEGEND, OneCall, reason_for, rules_met
from reachlib.lessons.reduction.runs import Runs
from reachlib.lessons.rivals import guided
from reachlib.lessons.rivals.filters import Filter, Points

MOST_DRAWN = 6  # edges of a search; the rest are summed up
SEARCH = "a search"
PLAIN_CODE = {
    "start": "put u in a queue",
    "scan": "take the next node; queue its new successors",
    "end": "yes on meeting v; no if the queue runs out",
}


def tell_rest(script: Script, query: Query, edges: int, line: str) -> None:
    """The one step for the part of a search that is not drawn."""
    if edges > MOST_DRAWN:
        more = f"{'at least ' * query.is_cut}{counted(edges - MOST_DRAWN, 'more edge')}"
        script.step(f"The search follows {more} in the same way, not drawn here.", line=line)


def search_cost(edges: int) -> Cost:
    search = f", then a search of {counted(edges, 'edge')}" * (edges > 0)
    return Cost(1 + edges, f"one comparison of labels{search}")


def _left_to_search(searches: int, pairs: int) -> str:
    return f"The labels leave {share(searches, pairs)} of random pairs to a search."


class BloomLens(Lens):
    def overview(self, whole: Whole) -> Overview:
        record, bits = self.labels.record, self.oracle.details["bits"]
        node_at, marks = inverse(record[:, bfl.FIRST]), bits_set(record[:, bfl.OUT : bfl.IN])
        ways = {"yes": "intervals", "no": "a refutation", "undecided": SEARCH}
        endings = self.endings(whole, lambda query: ways[query.trace.events[0].kind])
        return Overview(
            f"An out-row has {marks.mean():,.1f} of its {bits} cells marked on average. The "
            "emptier the rows, the more often a missing mark proves a no. "
            + _left_to_search(endings[SEARCH], endings.total()),
            [
                icicle(
                    "The forest of the intervals", record[node_at, bfl.END].astype(int), node_at
                ),
                spread("Out-rows", marks, "cells marked"),
            ],
        )

    def tell(self, script: Script, excerpt: Excerpt, query: Query) -> Cost:
        StoredCall(script, StoredRuns(self, excerpt, query), query).write("Query")
        return search_cost(len(query.trace.of("follow")))


class StoredRuns(Runs):
    def __init__(self, lens: Lens, excerpt: Excerpt, query: Query) -> None:
        self.subject, self.labels, self.tr_b = excerpt, lens.labels, []
        self.answer, self.events = query.answer, list(query.trace)
        follows = [at for at, event in enumerate(self.events) if event.kind == "follow"]
        if len(follows) > MOST_DRAWN:
            del self.events[follows[MOST_DRAWN] :]
        for place in follows[:MOST_DRAWN]:
            excerpt.add_edge(self.events[place].tail, self.events[place].head)

    def one_call(self, source: int, target: int) -> tuple[bool, list[Event]]:
        return self.answer, self.events


class StoredCall(OneCall):
    """Rows of 192 cells are summed up, but for the cell that refutes a path."""

    def __init__(self, script: Script, runs: StoredRuns, query: Query) -> None:
        super().__init__(script, runs, runs.subject.layout, query.pair)
        self.board, self.query = runs.subject.picture(legend=LEGEND), query

    def _row(self, node: int, column: int) -> int:
        words = self.record[node, column : column + bfl.SET_WORDS].tolist()
        return sum(word << 64 * place for place, word in enumerate(words))

    def _missing(self, event: Event) -> int | None:
        """The first cell that one row has and the other lacks."""
        rule = rules_met(event)[0]
        if not rule.endswith("lacks"):
            return None
        column, has, lacks = (
            (bfl.OUT, event.v, event.u) if rule == "out_lacks" else (bfl.IN, event.u, event.v)
        )
        missing = self._row(has, column) & ~self._row(lacks, column)
        return (missing & -missing).bit_length() - 1

    def reason(self, event: Event) -> str:
        return reason_for(self.subject, event, self._missing(event))

    def show_labels(self, event: Event, marks_missing: bool = False) -> None:
        table = Table("The two labels", ["node", "interval", "out-marks", "in-marks"])
        for lane, node in enumerate((event.u, event.v)):
            rows = (self._row(node, at).bit_count() for at in (bfl.OUT, bfl.IN))
            interval = "[{},{})".format(*self.record[node, [bfl.FIRST, bfl.END]])
            table.row(str(lane), self.subject.name(node), interval, *rows)
        if marks_missing and (cell := self._missing(event)) is not None:
            row, column = ("0", "out-marks") if event.out_lacks else ("1", "in-marks")
            table.set(row, column, f"lacks {cell}", "no")
        self.script.show(self.board, side=[table])

    def conclude(self, answer: bool, last: Event, is_searched: bool) -> None:
        self.show_labels(self.query.trace.of("yes", "no", "undecided")[-1], marks_missing=True)
        tell_rest(self.script, self.query, len(self.query.trace.of("follow")), "undecided")
        super().conclude(answer, self.query.trace.events[-1], is_searched)


class GuidedLens(Lens):
    def __init__(self, whole: Whole, oracle: Oracle) -> None:
        super().__init__(whole, oracle)
        self.node_at = inverse(self.labels.finish)

    def overview(self, whole: Whole) -> Overview:
        ways = {"subtree": "a subtree", "refuted": "a label", "enter": SEARCH}
        endings = self.endings(whole, lambda query: ways[query.trace.events[0].kind])
        end_at = whole.count - self.labels.record[::-1, FIRST]
        return Overview(
            "A subtree of the first depth-first search proves a yes, and a label out of order "
            f"proves a no. {_left_to_search(endings[SEARCH], endings.total())}",
            [icicle("The forest", end_at, self.node_at[::-1]), endings_chart(endings)],
        )

    def tell(self, script: Script, excerpt: Excerpt, query: Query) -> Cost:
        is_feline = self.labels.record.shape[1] == COORDINATES + 1
        labels = (StoredPoints if is_feline else StoredSpans)(excerpt, self.oracle)
        search = StoredSearch(labels, self, query)
        for _, tail, node in search.replay(query.pair):
            excerpt.add_edge(node if tail is None else tail, node)
        search.tell(script, query.pair)
        edges = len(query.trace.of("follow"))
        tell_rest(script, query, edges, "enter")
        return search_cost(edges)


class StoredPoints(Points):
    def __init__(self, excerpt: Excerpt, oracle: Oracle) -> None:
        Filter.__init__(self, excerpt)
        self.oracle, (finish, record, _) = oracle, oracle.labels
        self.x, self.y = len(finish) - finish, 1 + record[finish, COORDINATES]

    def picture(self, key: str) -> Picture:
        """In layers: true to scale, the points would lie on top of one another."""
        return Filter.picture(self, key)


class StoredSpans(Filter):
    title = "Each node with the first of its intervals"

    def __init__(self, excerpt: Excerpt, oracle: Oracle) -> None:
        super().__init__(excerpt)
        self.oracle = oracle

    def spans(self, node: int) -> list[Pair]:
        name = int(self.oracle.labels.finish[node])
        numbers = [-name, *self.oracle.labels.record[name, COORDINATES:].tolist()]
        return [(low + 1, 1 - end) for end, low in np.reshape(numbers, (-1, 2)).tolist()]

    def note(self, node: int) -> str:
        return "{}–{}".format(*self.spans(node)[0])

    def objection(self, source: int, target: int) -> str:
        both = zip(self.spans(source), self.spans(target), strict=True)
        for search, ((low, high), (a, b)) in enumerate(both, 1):
            if not low <= a <= b <= high:
                return (
                    f"in search {search}, {self.name(target)}'s {a}–{b} is not inside "
                    f"{self.name(source)}'s {low}–{high}"
                )
        return ""


class StoredSearch(guided.Guided):
    def __init__(self, labels: Filter, lens: GuidedLens, query: Query) -> None:
        self.labels, self.subject, self.drawing = labels, labels.subject, lens.labels
        self.verdicts = query.trace.of("refuted", "subtree", "enter")[: MOST_DRAWN + 1]
        self.node_of = {event.node: int(lens.node_at[event.node]) for event in self.verdicts}

    def events(self, pair: Pair) -> list[Event]:
        return self.verdicts


class PlainLens(Lens):
    def overview(self, whole: Whole) -> Overview:
        return Overview(
            f"There is no index, so a query may follow all {len(whole.dag.head):,} edges. It "
            "spreads from u towards the lower levels.",
            [levels_chart(whole), spread("Edges out", np.diff(whole.dag.start), "edges")],
        )

    def tell(self, script: Script, excerpt: Excerpt, query: Query) -> Cost | None:
        scans, (u, v) = query.trace.events, map(excerpt.name, query.pair)
        for scan in scans[:MOST_DRAWN]:
            excerpt.add_edge(scan.tail, scan.head)
        picture = excerpt.picture(legend=guided.LEGEND)
        picture.badges(u=query.source, v=query.target)
        script.chapter("Query", PLAIN_CODE)
        script.show(picture)
        script.step(f"Does {u} reach {v}? Nothing is stored, so search from u.", line="start")
        for scan in scans[:MOST_DRAWN]:
            picture.edge(scan.tail, scan.head, "active")
            picture.node(scan.head, "active")
            script.step(f"Follow {excerpt.edge(scan.tail, scan.head)}.", scan)
        tell_rest(script, query, len(scans), "scan")
        picture.node(query.target, "yes" if query.answer else "no")
        script.step("Yes: it meets v." if query.answer else "No: the queue runs out.", line="end")
        return None
