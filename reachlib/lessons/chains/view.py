"""The picture of levels, links and stand-ins that both lessons draw on."""

from collections.abc import Iterable, Mapping
from statistics import fmean

from reachlib.core.trace import Event
from reachlib.lessons.chains.columns import chains_in, columns_of, link_map
from reachlib.lessons.chains.runs import ChainRun
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.panels import Tally, key_of
from reachlib.lessons.kit.picture import EdgeRole, Picture
from reachlib.lessons.kit.words import listed, named

Link = tuple[int, int]

LINKS = {"edge:chosen": "link", "edge:implied": "link over a path"}
LEGEND = {
    "edge:chosen": "link",
    "node:ghost": "stand-in",
    "node:loose": "free",
    "region:active": "could make room",
    "edge:key": "may take",
    "edge:yes": "new link",
    "edge:no": "link given up",
}
PRIMES = ["", "′", "″", "‴"]
RAISED = str.maketrans("0123456789()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾")


class TowerView:
    """Change `below` and `standing`, call `redraw`, and then add what one step points out."""

    def __init__(self, subject: Subject, run: ChainRun, key: str = "tower") -> None:
        self.subject, self.run = subject, run
        self.real_edges = set(subject.edges)
        self.level: list[int] = run.levels.level.tolist()
        self.height = max(self.level) + 1
        self.labels = list(subject.labels)
        self.origin = list(subject.nodes)  # the real node that a stand-in is for
        self.base: dict[int, int] = {}  # the node just under a stand-in
        for event in run.trace.of("virtual"):
            copies = event.level - self.level[event.origin]
            mark = PRIMES[copies] if copies < len(PRIMES) else f"({copies})".translate(RAISED)
            self.labels.append(self.labels[event.origin] + mark)
            self.level.append(event.level)
            self.origin.append(event.origin)
            self.base[event.node] = event.base
        self.below: dict[int, int] = {}  # the links
        self.standing: set[int] = set()  # the stand-ins in view
        self.picture = Picture("The graph, by level", self.labels, {}, legend=LEGEND, key=key)
        self.count = Tally("Chains", most=len(subject.nodes))
        # A column for each chain that the matchings will make, stand-ins included.
        joins = [(event.upper, event.virtual) for event in run.trace.of("virtual_edge")]
        chains = chains_in(self.matched_links() | self.base, range(len(self.level)))
        self.column: Mapping[int, float] = columns_of(chains, [*subject.edges, *joins])

    def name(self, node: int) -> str:
        return named(self.labels[node])

    def names(self, nodes: Iterable[int], joint: str = "and") -> str:
        return listed(map(self.name, nodes), joint)

    def pairs(self, pairs: Iterable[Link]) -> str:
        return listed(f"{self.name(upper)}–{self.name(lower)}" for upper, lower in pairs)

    def takings(self, takes: Iterable[Link]) -> str:
        return listed((f"{self.name(u)} takes {self.name(v)}" for u, v in takes), most=4)

    def row(self, level: int) -> list[int]:
        nodes = [*self.subject.nodes, *sorted(self.standing)]
        return [node for node in nodes if self.level[node] == level]

    def owner(self, node: int) -> int | None:
        """The node that is linked to this one from above."""
        return next((upper for upper, lower in self.below.items() if lower == node), None)

    def promises(self) -> list[Link]:
        return [(upper, lower) for upper, lower in self.below.items() if lower in self.base]

    def chain_count(self) -> int:
        return len(self.subject.nodes) - len(self.below)

    def matched_links(self) -> dict[int, int]:
        matched = self.run.trace.of("matched")
        return link_map(matched[-1].below if matched else [])

    def skip_to_promises(self) -> None:
        """The state after every level is matched."""
        self.below, self.standing = self.matched_links(), set(self.base)
        self.arrange(self.height)

    def arrange(self, up_to: int) -> None:
        """Rows up to a level stand in their columns; higher ones hint at no matching yet."""
        across = {v: float(x) for v, x in self.column.items() if self.level[v] <= up_to}
        width = max(self.column.values()) + 1
        for level in range(up_to + 1, self.height):
            middle = {
                node: fmean(across[head] for head in self.subject.successors(node))
                for node in self.row(level)
            }
            for place, node in enumerate(sorted(middle, key=middle.__getitem__)):
                across[node] = (place + 0.5) * width / len(middle) - 0.5
        self._place(across)

    def straighten(self) -> None:
        """Give each chain of real nodes a column of its own."""
        chains = chains_in(self.below, self.subject.nodes)
        chains.sort(key=lambda chain: fmean(self.column[node] for node in chain))
        self.column = columns_of(chains, self.subject.edges)
        self._place(self.column)

    def _place(self, across: Mapping[int, float]) -> None:
        top = self.height - 1
        captions = {f"level {level}": (-1.0, float(top - level)) for level in range(self.height)}
        self.picture.place({v: (x, top - self.level[v]) for v, x in across.items()}, captions)

    def redraw(self, others: EdgeRole = "plain") -> None:
        """Draw the state. Edges that are no links get the role `others`."""
        picture = self.picture
        picture.clear_edges()
        picture.wipe()
        for node in self.base:
            if key_of(node) in picture.nodes:
                picture.node(node, "ghost" if node in self.standing else "hidden")
        for edge in self.subject.edges:
            picture.edge(*edge, others)
        for node in sorted(self.standing):
            picture.edge(node, self.base[node], "pointer")
        for upper, lower in self.below.items():
            is_path = lower not in self.base and (upper, lower) not in self.real_edges
            label = "promise" * (lower in self.base)
            picture.edge(upper, lower, "implied" if is_path else "chosen", label=label)

    def mark_free(self, nodes: Iterable[int]) -> None:
        """A stand-in keeps its own look."""
        self.picture.mark((node for node in nodes if node not in self.base), "loose")

    def swaps_to(self, upper: int, search: Event) -> list[Link]:
        """The swaps, from the free node on, after which `upper` has let its partner go."""
        entered_from = dict(zip(search.members, search.entered_from, strict=True))
        takes = [(upper, entered_from[upper])]
        while (owner := self.owner(takes[0][1])) is not None and owner in entered_from:
            takes.insert(0, (owner, entered_from[owner]))
        return takes

    def show_swaps(self, takes: Iterable[Link]) -> list[int]:
        """Draw the links to make, and those that their upper ends give up. Returns their nodes."""
        nodes = []
        for upper, lower in takes:
            if upper in self.below:
                self.picture.edge(upper, self.below[upper], "no")
                nodes.append(self.below[upper])
            self.picture.edge(upper, lower, "yes")
            nodes += upper, lower
        return nodes

    def show_count(self, label: str) -> None:
        self.count.amount(label, self.chain_count())
