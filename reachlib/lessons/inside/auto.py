"""Inside the other indexes that `auto` may choose: the closure, subtrees, and the sweep."""

import numpy as np

from reachlib.algorithms.auto.landmarks import MASK_BITS
from reachlib.algorithms.auto.subtrees import AT, BANDS, LENGTH, NUMBER
from reachlib.core.adjacency import NONE
from reachlib.core.oracle import Oracle
from reachlib.core.trace import Event
from reachlib.jobs.units import show_bytes
from reachlib.lessons.inside.excerpt import Excerpt
from reachlib.lessons.inside.halving import LabelChips, Probe, tell_halving
from reachlib.lessons.inside.hops import by_way_of, subtree_picture
from reachlib.lessons.inside.landmarks import (
    HEADING,
    about_masks,
    auto_landmarks,
    in_mask,
    masked_landmarks,
)
from reachlib.lessons.inside.lens import (
    Cost,
    Lens,
    Query,
    cost_of,
    endings_chart,
    levels_chart,
)
from reachlib.lessons.inside.overview import (
    Overview,
    Thing,
    bits_set,
    icicle,
    largest,
    share,
    spread,
)
from reachlib.lessons.inside.whole import Whole, inverse, searched
from reachlib.lessons.kit.panels import Table
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.rivals import hub_labels

CLOSURE_CODE = {"row": "take u's row of bits", "look_up": "yes if v's bit is set"}
SUBTREES_CODE = {
    "landmarks": f"if one of {MASK_BITS} landmarks lies between u and v: yes",
    "signatures": "if either is outside the other's bands: no",
    "own_subtree": "if v's number is in u's own interval: yes",
    "halve": "halve u's label until one interval is left",
    "listed_subtree": "yes if that interval holds the number",
}
SWEEP_CODE = {
    "order": "if v comes before u in a topological order: no",
    "proofs": "if a landmark or a subtree proves a path: yes",
    "refutations": "if a filter rules a path out: no",
    "round": "search from both ends, inside a shrinking window",
}
NEIGHBOURS = 2  # columns shown on either side of v's


class ClosureLens(Lens):
    def overview(self, whole: Whole) -> Overview:
        reached = bits_set(self.labels.rows) - 1
        things = [
            Thing(
                whole.labels[node],
                f"reaches {counted(int(reached[node]), 'other')}",
                (node, int(searched(whole.dag, node).met[-1])),
            )
            for node in largest(reached)
        ]
        return Overview(
            f"One bit for every pair takes {show_bytes(self.oracle.nbytes)}, and "
            f"{share(int(reached.sum()) + whole.count, whole.count**2)} of the bits are set. No "
            "query could be quicker, but twice the nodes need four times the room.",
            [spread("Rows", reached, "other nodes reached")],
            "The fullest rows",
            things,
        )

    def tell(self, script: Script, excerpt: Excerpt, query: Query) -> Cost:
        (u, v), row = map(excerpt.name, query.pair), self.labels.rows[query.source]
        picture, count = excerpt.picture(), excerpt.whole.count
        picture.badges(u=query.source, v=query.target)
        table = Table(f"Part of the row of {u}", ["column", "node", "bit"])
        for node in range(count)[max(0, query.target - NEIGHBOURS) : query.target + NEIGHBOURS + 1]:
            table.row(node, f"{node:,}", excerpt.name(node), int(row[node // 64]) >> node % 64 & 1)
        script.chapter("Query", CLOSURE_CODE)
        script.show(picture, side=[table])
        script.step(
            f"Does {u} reach {v}? Every answer is stored. The row of u has a bit for each of the "
            f"{count:,} nodes, and {int(bits_set(row[None])[0]):,} of those are set.",
            line="row",
        )
        table.set(query.target, "bit", int(query.answer), "yes" if query.answer else "no")
        picture.node(query.target, "yes" if query.answer else "no")
        text = "Yes: the bit of {} is set." if query.answer else "No: the bit of {} is clear."
        script.step(text.format(v), query.trace.last("look_up"), focus=[query.target])
        return Cost(1, "one bit")


class SubtreesLens(Lens):
    def __init__(self, whole: Whole, oracle: Oracle) -> None:
        super().__init__(whole, oracle)
        self.order = auto_landmarks(whole.dag)[:MASK_BITS]
        self.node_at = inverse(self.labels.record[:, NUMBER])

    def interval(self, top: int) -> str:
        return f"[{top},{top + self.labels.size_at[top]})"

    def overview(self, whole: Whole) -> Overview:
        masks, lengths = self.labels.summary["mask"], self.labels.record[:, LENGTH]
        end_at = np.arange(whole.count) + self.labels.size_at
        return Overview(
            f"{about_masks(masks)} For the other paths, a node lists {lengths.mean():,.1f} "
            f"subtrees on average, and at most {lengths.max():,}.",
            [
                icicle("The forest", end_at, self.node_at),
                spread("Labels", lengths, "subtrees listed"),
            ],
            HEADING,
            masked_landmarks(whole, self.order, masks),
        )

    def tell(self, script: Script, excerpt: Excerpt, query: Query) -> Cost:
        (u, v), (first, *events) = map(excerpt.name, query.pair), query.trace.events
        script.chapter("Query", SUBTREES_CODE)
        opening = (
            f"Does {u} reach {v}? One word says which of {MASK_BITS} landmarks u reaches, and "
            "another which reach v."
        )
        if between := in_mask(self.order, first.between):
            self._through(script, excerpt, query, between[0], opening)
            return Cost(1, "one AND of two words")
        top = int(self.node_at[events[-1].top]) if query.answer else NONE
        picture = subtree_picture(excerpt, query, top)
        for node in excerpt.nodes:
            picture.node(node, note=self.interval(self.labels.record[node, NUMBER]))
        script.show(picture)
        script.step(f"{opening} They share none.", first)
        bands = (
            f"A forest's numbers are cut into {BANDS} bands. u marks those that it may reach, and "
            "v those that may reach it."
        )
        if not events[0].possible:
            picture.node(query.target, "no")
            script.step(f"{bands} One of the two is outside the other's bands, so no.", events[0])
            return Cost(2, "two tests of words")
        script.step(f"{bands} Each is in a band of the other, so look closer.", events[0])
        own, last = events[1], events[-1]
        at, length = self.labels.record[query.source, [AT, LENGTH]].tolist()
        tops = self.labels.tops[at : at + length]
        read = [int(np.searchsorted(tops, event.top)) for event in events[2:]]
        chips = LabelChips(u, length, lambda place: self.interval(tops[place]), read)
        script.show(picture, below=[chips])
        if last is not own:
            script.step(f"v's number, {own.number}, is outside {self.interval(own.top)}.", own)
            probes = [*map(self._probe, events[2:-1], read, [length] * len(read))]
            tell_halving(script, chips, probes, "halve")
            chips.paint(range(read[-1], read[-1] + 1), "yes" if query.answer else "no")
        text = f"No: {self.interval(last.top)} does not hold {own.number}, and no other can."
        if query.answer:
            text = f"Yes: {self.interval(last.top)} holds v's number, {own.number}. "
            text += by_way_of(excerpt, query, top)
        picture.node(query.target, "yes" if query.answer else "no")
        script.step(text, last)
        return cost_of(1 + len(events), "test")

    def _probe(self, event: Event, place: int, length: int) -> Probe:
        out, why = range(place, length), "after {}, so it is out, with any after it."
        if event.top <= event.number:
            out, why = range(place), "at or before {}, so those before it end too early."
        return Probe(
            event, out, place, f"{self.interval(event.top)} starts {why.format(event.number)}"
        )

    def _through(
        self, script: Script, excerpt: Excerpt, query: Query, landmark: int, opening: str
    ) -> None:
        excerpt.add(landmark)
        legs = excerpt.route(query.source, landmark), excerpt.route(landmark, query.target)
        for leg in legs:
            excerpt.add_path(leg)
        picture = excerpt.picture(legend=hub_labels.LEGEND)
        picture.badges(u=query.source, v=query.target)
        script.show(picture)
        script.step(opening, line="landmarks")
        for leg in legs:
            picture.path(leg, "yes")
        picture.node(landmark, "key")
        text = f"Yes: both have the bit of {excerpt.name(landmark)}, so a path runs through it."
        script.step(text, query.trace.events[0])


class SweepLens(Lens):
    def __init__(self, whole: Whole, oracle: Oracle) -> None:
        super().__init__(whole, oracle)
        self.node_at = np.argsort(self.labels.address).astype(np.int32)
        self.addresses = self.labels.address[self.node_at]

    def place(self, address: int) -> int:
        return int(np.searchsorted(self.addresses, np.int32(address)))

    def overview(self, whole: Whole) -> Overview:
        ways = {"order": "the order", "proofs": "a proof", "refutations": "a filter"}

        def ending(query: Query) -> str:
            return ways.get(query.trace.events[-1].kind, "a search")

        endings = self.endings(whole, ending)
        return Overview(
            "No few landmarks or subtrees cover this graph's paths, so the index holds only "
            f"filters. They leave {share(endings['a search'], endings.total())} of random pairs "
            "to a search from both ends.",
            [endings_chart(endings), levels_chart(whole)],
        )

    def tell(self, script: Script, excerpt: Excerpt, query: Query) -> Cost:
        (u, v), (order, *tests) = map(excerpt.name, query.pair), query.trace.events[:3]
        places, picture = [self.place(order.source), self.place(order.target)], excerpt.picture()
        picture.badges(u=query.source, v=query.target)
        for node, place in zip(query.pair, places, strict=True):
            picture.node(node, note=f"place {place:,}")
        script.chapter("Query", SWEEP_CODE)
        script.show(picture)
        script.step(
            f"Does {u} reach {v}? Every edge leads to a later place, and v comes "
            + ("after u. That allows a path." if tests else "before u. So no."),
            order,
        )
        for test in tests:
            if test.kind == "proofs":
                text = f"Is one of {MASK_BITS} landmarks between them, or v in a subtree of u? "
                text += "Yes, so there is a path." if test.certain else "Neither."
            else:
                text = "Two more orders and two Bloom filters could each rule a path out. "
                text += "None does, so search." if test.possible else "One does, so no."
            script.step(text, test)
        rounds = query.trace.of("round")
        table = Table("Rounds", ["round", "window", "waiting at u's end", "at v's end"])

        def sum_up(rest: list[tuple[int, Event]]) -> None:
            script.step(f"{counted(len(rest), 'more round')} narrow it further.", rest[-1][1])

        for number, event in script.folding(enumerate(rounds, 1), sum_up, times=3):
            low, high = self.place(event.low), self.place(event.high)
            table.remove(str(number - 5))
            table.row(str(number), number, f"{high - low + 1:,}", event.ahead, event.behind)
            script.show(picture, side=[table])
            script.step(
                f"What is left of any path lies among the {high - low + 1:,} places from "
                f"{excerpt.name(self.node_at[low])} to {excerpt.name(self.node_at[high])}. The "
                f"search goes on from {'u' if event.ahead <= event.behind else 'v'}'s end, where "
                "no more nodes wait than at the other.",
                event,
            )
        if not rounds:
            return cost_of(1 + len(tests), "test")
        picture.node(query.target, "yes" if query.answer else "no")
        script.step(
            "Yes: the search finds a path." if query.answer else "No: the window closes.",
            line="round",
        )
        waiting = sum(min(event.ahead, event.behind) for event in rounds)
        return Cost(
            3 + waiting,
            f"{counted(len(rounds), 'round')}, with {counted(waiting, 'look')} at waiting nodes",
        )
