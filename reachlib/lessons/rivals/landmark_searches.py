"""The chapters that order the landmarks, and let each write its name."""

from dataclasses import dataclass

from reachlib.algorithms.rivals.two_hop_query import IN, OUT
from reachlib.core.trace import Event
from reachlib.lessons.kit.panels import Table
from reachlib.lessons.kit.questions import Question, yes_or_no
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import agree, counted
from reachlib.lessons.rivals.hub_labels import LEGEND, SIDES, HubLabels

ORDER_CODE = {
    "weight": "weight = (edges in + 1) × (edges out + 1)",
    "order": "take the heaviest first; in a tie, the one listed first",
}
SEARCH_CODE = {
    "each": "for each node L in that order:",
    "in": "  search forward; add L to each in-label",
    "out": "  search backward; add L to each out-label",
    "pruned": "  stop at a node that the labels join to L already",
}
SEARCH_LEGEND = LEGEND | {"node:active": "stores it", "node:no": "the search stops"}


def write_order(script: Script, labels: HubLabels) -> None:
    subject, first = labels.subject, labels.order[0]
    picture = subject.picture(legend=LEGEND, key="order")
    degrees = {v: (len(subject.predecessors(v)), len(subject.successors(v))) for v in subject.nodes}
    weight = {node: (into + 1) * (out + 1) for node, (into, out) in degrees.items()}

    def sum_of(node: int) -> str:
        into, out = degrees[node]
        return (
            f"{subject.name(node)} has {into} in and {out} out: ({into} + 1) × ({out} + 1) = "
            f"{weight[node]}"
        )

    script.chapter("Order", ORDER_CODE)
    script.show(picture)
    script.step(
        "Any order of landmarks gives right answers, but hubs first gives short labels. A node "
        "with many edges both in and out is likely to lie on many paths, so we weigh each by both.",
        line="weight",
    )
    best = [node for node in subject.nodes if weight[node] == weight[first]]
    script.ask(
        Question(
            "landmark",
            "Which node is the heaviest?",
            subject.nodes,
            best,
            lambda v: f"{sum_of(v)}. Another has more.",
        )
    )
    for node in subject.nodes:
        picture.node(node, note=str(weight[node]))
    picture.node(first, "key")
    script.step(
        f"{sum_of(first)}, the most. So the order is {subject.names(labels.order)}.", line="order"
    )


@dataclass(frozen=True)
class _Search:
    done: Event
    pruned: list[Event]


def write_searches(script: Script, labels: HubLabels) -> None:
    searches, pruned = [], list[Event]()
    for event in labels.trace.of("pruned", "landmark"):
        if event.kind == "pruned":
            pruned.append(event)
        else:
            searches.append(_Search(event, pruned))
            pruned = []
    script.chapter("Searches", SEARCH_CODE)
    teller = _Teller(script, labels)

    def case(search: _Search) -> tuple[bool, bool, int]:
        is_idle = not search.pruned and not len(search.done.stored_by)
        return is_idle, bool(search.pruned), 0 if is_idle else search.done.side

    for search in script.folding(searches, teller.sum_up, case):
        teller.tell(search)
    teller.picture.wipe()
    pairs = sum(len(labels.subject.reached(node)) - 1 for node in labels.subject.nodes)
    script.step(
        f"Every node has had its turn. The labels hold {counted(labels.oracle.entries, 'name')}, "
        f"besides each node's own, and answer for all {counted(pairs, 'pair')} that have a path.",
        line="each",
    )


class _Teller:
    def __init__(self, script: Script, labels: HubLabels) -> None:
        self.script, self.labels, self.subject = script, labels, labels.subject
        self.picture = self.subject.picture(legend=SEARCH_LEGEND, key="searches")
        self.stored = {(node, side): list[int]() for node in self.subject.nodes for side in SIDES}
        self.table = Table("Labels so far", ["node", "out-label", "in-label"])
        for node in labels.order:
            self.table.row(node, self.subject.name(node))
        script.show(self.picture, side=[self.table])

    def _joins(self, search: _Search, node: int) -> str:
        """How the labels so far already show the path between the landmark and a node."""
        if self.labels.order.index(node) < self.labels.order.index(search.done.landmark):
            return "that was a landmark earlier, and has done the work"
        ends = (search.done.landmark, node)[:: 1 if search.done.side == IN else -1]
        return (
            f"the labels already join {self.subject.names(ends, 'to')}, through "
            f"{self.subject.name(self.labels.shared(*ends)[0])}"
        )

    def tell(self, search: _Search) -> None:
        subject, done = self.subject, search.done
        side, name, stored = SIDES[done.side], subject.name(done.landmark), list(done.stored_by)
        self.picture.wipe()
        self.picture.node(done.landmark, "key")
        self._ask(search)
        for node in stored:
            self.stored[node, done.side].append(done.landmark)
            self.table.set(node, f"{side}-label", self.labels.words(self.stored[node, done.side]))
        onward = subject.successors if done.side == IN else subject.predecessors
        met = dict.fromkeys(other for node in [done.landmark, *stored] for other in onward(node))
        stops = [node for node in met if node not in stored]
        self.picture.mark(stored, "active")
        self.picture.mark(stops, "no")
        text = f"{name} searches {'forward' if done.side == IN else 'backward'}. "
        text += (
            f"{subject.names(stored)} {agree(stored, 'adds', 'add')} it to "
            f"{agree(stored, 'its', 'their')} {side}-label."
            if stored
            else "No node needs its name."
        )
        if stops:
            first = search.pruned[0].node if search.pruned else stops[0]
            others = [node for node in stops if node != first]
            text += f" The search stops at {subject.name(first)}: {self._joins(search, first)}."
            text += f" Likewise at {subject.names(others)}." * bool(others)
        event = search.pruned[0] if search.pruned else done
        self.script.step(
            text, event, line="pruned" if search.pruned else side, only=[*met, done.landmark]
        )

    def _ask(self, search: _Search) -> None:
        subject, done = self.subject, search.done
        if not search.pruned and not len(done.stored_by):
            return
        node = search.pruned[0].node if search.pruned else done.stored_by[-1]
        side, (landmark, name) = SIDES[done.side], map(subject.name, (done.landmark, node))
        ends = (done.landmark, node)[:: -1 if done.side == OUT else 1]
        why = (
            f"No earlier landmark lies on a path from {subject.names(ends, 'to')}, so the name is "
            "needed."
        )
        if search.pruned:
            why = f"There is no need: {self._joins(search, node)}."
        prompt = f"Will {name} add {landmark} to its {side}-label?"
        self.script.ask(yes_or_no(f"{side}-label", prompt, not search.pruned, why))

    def sum_up(self, searches: list[_Search]) -> None:
        self.picture.wipe()
        nodes = self.subject.names(dict.fromkeys(search.done.landmark for search in searches))
        added = counted(sum(len(search.done.stored_by) for search in searches), "name")
        self.script.step(
            f"The next searches, from {nodes}, add {added}.", searches[-1].done, line="each"
        )
