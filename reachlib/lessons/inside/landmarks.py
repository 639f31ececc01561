"""Inside 2-hop labels: those of `two-hop`, and those that `auto` may choose."""

from itertools import product

import numpy as np

from reachlib.algorithms.auto.landmarks import IN, MASK_BITS, OUT, rank_nodes
from reachlib.algorithms.auto.layout import lay_out
from reachlib.algorithms.rivals.two_hop import landmark_order
from reachlib.core.adjacency import Adjacency, Ints, Words
from reachlib.core.oracle import Oracle
from reachlib.lessons.inside.excerpt import Excerpt
from reachlib.lessons.inside.lens import Cost, Lens, Query
from reachlib.lessons.inside.overview import (
    MOST_NAMED,
    Columns,
    Overview,
    Thing,
    bits_set,
    largest,
    share,
    spread,
)
from reachlib.lessons.inside.whole import Whole, holders, inverse
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.rivals.hub_labels import SIDES, HubLabels

HEADING = "The landmarks that join most pairs"
MOST_WRITTEN = 3  # names of a label, besides a shared one


class TwoHopLens(Lens):
    about_labels = HubLabels.about_labels

    def __init__(self, whole: Whole, oracle: Oracle) -> None:
        super().__init__(whole, oracle)
        self.order = self.ranked(whole)

    def ranked(self, whole: Whole) -> Ints:
        return landmark_order(whole.dag)

    def label(self, node: int, side: int) -> list[int]:
        start, ranks = self.labels.ranks
        return self.order[ranks[start[2 * node + side] : start[2 * node + side + 1]]].tolist()

    def shared(self, query: Query) -> list[int]:
        arriving = set(self.label(query.target, IN))
        return [each for each in self.label(query.source, OUT) if each in arriving]

    def uses(self, query: Query) -> int:
        return self.shared(query)[0]

    def interest(self, query: Query) -> tuple[int, ...]:
        lengths = len(self.label(query.source, OUT)), len(self.label(query.target, IN))
        is_third = not {*self.shared(query)[:1]} & {*query.pair}
        return int(is_third), min(*lengths, 4), -max(lengths)

    def overview(self, whole: Whole) -> Overview:
        ranks = self.labels.ranks
        lengths = np.diff(ranks.start)
        side = np.repeat(np.tile(np.array([OUT, IN], np.int8), whole.count), lengths)
        outs, ins = (np.bincount(ranks.head[side == each], minlength=1) for each in (OUT, IN))
        things = []
        for rank in largest(outs * ins - 1):
            landmark, some = int(self.order[rank]), holders(ranks, rank, 200)
            tails, heads = ([at // 2 for at in some if at % 2 == each][:5] for each in (OUT, IN))
            tails, heads = ([v for v in ends if v != landmark] for ends in (tails, heads))
            pairs = [
                *product(tails, heads),
                *product([landmark], heads),
                *product(tails, [landmark]),
            ]
            if pair := self.first_using(pairs, landmark):
                labels = counted(outs[rank], "out-label"), counted(ins[rank], "in-label")
                about = "in {} and {}".format(*labels)
                things.append(Thing(whole.labels[landmark], about, pair))
        first = max(1, whole.count // 100)
        return Overview(
            f"A label has {lengths.mean():,.1f} names on average, and the longest has "
            f"{lengths.max():,}. The first {counted(first, 'landmark')} of {whole.count:,} make up "
            f"{share(int((outs + ins)[:first].sum()), len(ranks.head))} of all entries. The more "
            "paths run through a few nodes, the shorter the labels.",
            [
                spread("Out-labels", lengths[OUT::2], "names"),
                spread("In-labels", lengths[IN::2], "names"),
            ],
            HEADING,
            things,
        )

    def tell(self, script: Script, excerpt: Excerpt, query: Query) -> Cost:
        StoredHubs(self, excerpt, query).ask(script, *query.pair)
        compared = len(query.trace.of("compare"))
        merge = f", then {counted(compared, 'comparison')} of names" * (compared > 0)
        return Cost(1 + compared, f"one AND of the labels' summaries in bits{merge}")


class AutoHubsLens(TwoHopLens):
    about_labels = f"The first {MASK_BITS} landmarks are stored as one bit each."

    def __init__(self, whole: Whole, oracle: Oracle) -> None:
        super().__init__(whole, oracle)
        # The build numbers the other hubs downwards, by signature bit and then by rank.
        ranks = [np.arange(MASK_BITS + bit, whole.count, 64) for bit in range(63, -1, -1)]
        self.hub_node = np.append(self.order[:MASK_BITS], self.order[np.concatenate(ranks)[::-1]])

    def ranked(self, whole: Whole) -> Ints:
        return auto_landmarks(whole.dag)

    def label(self, node: int, side: int) -> list[int]:
        first, end = self.labels.start[side, node : node + 2]
        masked = in_mask(self.order, int(self.labels.summary[side, node]["mask"]))
        return masked + self.hub_node[self.labels.hub[first:end]].tolist()

    def overview(self, whole: Whole) -> Overview:
        masks, lengths = self.labels.summary["mask"], np.diff(self.labels.start).sum(axis=0)
        return Overview(
            f"{about_masks(masks)} Beyond those bits a node stores {lengths.mean():,.1f} names on "
            f"average, and at most {lengths.max():,}.",
            [mask_chart(masks), spread("Other landmarks, in and out", lengths, "names")],
            HEADING,
            masked_landmarks(whole, self.order, masks),
        )


def auto_landmarks(dag: Adjacency) -> Ints:
    layout = lay_out(dag)
    return inverse(layout.place)[rank_nodes(layout)]


def in_mask(order: Ints, mask: int) -> list[int]:
    return [int(order[bit]) for bit in range(MASK_BITS) if mask >> bit & 1]


def about_masks(masks: Words) -> str:
    reaching, reached = (share(int(np.count_nonzero(side)), len(side)) for side in masks)
    return (
        f"Of the nodes, {reaching} reach one of the first {MASK_BITS} landmarks, and {reached} are "
        "reached by one. One AND of two words finds any of those that lies between a pair."
    )


def mask_chart(masks: Words) -> Columns:
    counts = bits_set(np.column_stack([masks[OUT], masks[IN]]))
    return spread(f"Links to the first {MASK_BITS} landmarks", counts, "landmarks, in and out")


def masked_landmarks(whole: Whole, order: Ints, masks: Words) -> list[Thing]:
    """Each with a pair between which no earlier landmark lies."""
    masks, found = np.ascontiguousarray(masks), []
    for rank, landmark in enumerate(order[:MASK_BITS].tolist()):
        bit, so_far = np.uint64(1 << rank), np.uint64((2 << rank) - 1)
        tails, heads = (np.flatnonzero(side & bit) for side in masks)
        about = f"{len(tails) - 1:,} reach it, and it reaches {len(heads) - 1:,}"
        ends = heads[masks[IN, heads] & masks[OUT, landmark] & so_far == bit]
        target = int(ends[np.argmax(ends != landmark)])
        starts = tails[masks[OUT, tails] & masks[IN, target] & so_far == bit]
        pair = int(starts[np.argmax(starts != landmark)]), target
        if pair[0] != pair[1]:
            found.append((-len(tails) * len(heads), Thing(whole.labels[landmark], about, pair)))
    return [thing for _, thing in sorted(found)[:MOST_NAMED]]


class StoredHubs(HubLabels):
    """The way through the shared landmark; for a no, the first few landmarks on either side."""

    def __init__(self, lens: TwoHopLens, excerpt: Excerpt, query: Query) -> None:
        self.subject, self.oracle, self.lens = excerpt, lens.oracle, lens
        self.about_labels, self.found = lens.about_labels, lens.shared(query)[:1]
        source, target = query.pair
        outs, ins = (
            self.found or [v for v in lens.label(node, side) if v != node][:2]
            for node, side in ((source, OUT), (target, IN))
        )
        excerpt.add(*outs, *ins)
        for leg in [*product([source], outs), *product(ins, [target])]:
            excerpt.add_path(excerpt.route(*leg))

    def label(self, node: int, side: int) -> list[int]:
        return self.lens.label(node, side)

    def words(self, landmarks: list[int]) -> str:
        shown = [v for at, v in enumerate(landmarks) if at < MOST_WRITTEN or v in self.found]
        more = len(landmarks) - len(shown)
        return ", ".join(map(self.subject.name, shown)) + f" and {more:,} more" * (more > 0) or "–"

    def heading(self, node: int, side: int) -> str:
        return f"{SIDES[side]} of {'u' if side == OUT else 'v'}"

    def note(self, picture: Picture, node: int, side: int) -> None:
        picture.node(node, note=f"{SIDES[side]}: {counted(len(self.label(node, side)), 'name')}")
