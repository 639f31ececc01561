"""The picture of levels, links and virtual nodes that both lessons draw on."""

from collections.abc import Iterable, Mapping
from statistics import fmean

from reachlib.lessons.chains.columns import chains_in, columns_of, link_map
from reachlib.lessons.chains.runs import ChainRun
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.panels import Table, Tally, key_of
from reachlib.lessons.kit.picture import EdgeRole, NodeRole, Picture
from reachlib.lessons.kit.words import listed, named

LEGEND = {
    "node:ghost": "virtual node",
    "node:echo": "copy of a virtual node",
    "node:loose": "free",
    "node:active": "alternating set",
    "edge:chosen": "link",
    "edge:implied": "link that is a path",
    "edge:pointer": "stands in for",
    "edge:key": "edge to a virtual node",
    "edge:active": "searched",
    "edge:yes": "link to make",
    "edge:no": "link to give up",
    "edge:loose": "the edge that counts",
    "edge:faded": "other edge",
    "node:no": "cut off",
}
PRIMES = ["", "′", "″", "‴"]
RAISED = str.maketrans("0123456789()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾")


class TowerView:
    """Change `below` and `standing`, call `redraw`, and then add what one step points out."""

    def __init__(self, subject: Subject, run: ChainRun, title: str = "The graph, by level") -> None:
        self.subject = subject
        self.real_edges = set(subject.edges)
        self.level: list[int] = run.levels.level.tolist()
        self.height = max(self.level) + 1
        self.labels = list(subject.labels)
        self.origin = list(subject.nodes)
        self.base: dict[int, int] = {}
        for event in run.trace.of("virtual"):
            copies = event.level - self.level[event.origin]
            mark = PRIMES[copies] if copies < len(PRIMES) else f"({copies})".translate(RAISED)
            self.labels.append(self.labels[event.origin] + mark)
            self.level.append(event.level)
            self.origin.append(event.origin)
            self.base[event.node] = event.base
        self.below: dict[int, int] = {}  # the links
        self.standing: set[int] = set()  # the virtual nodes in view
        self.unlinked: set[int] = set()  # virtual nodes whose link in is about to go
        self.joined: dict[int, list[int]] = {}  # virtual node -> the nodes with an edge to it
        self.column: Mapping[int, float] = {}
        self.picture = Picture(title, self.labels, {}, legend=LEGEND)
        self.count = Tally("Chains", most=len(subject.nodes))
        task = "Resolve each link into a virtual node: name the case, and give the new link."
        self.promises = Table("Promises", ["link", "case", "becomes"], task=task)

    def name(self, node: int) -> str:
        return named(self.labels[node])

    def names(self, nodes: Iterable[int], joint: str = "and") -> str:
        return listed(map(self.name, nodes), joint)

    def pairs(self, pairs: Iterable[tuple[int, int]]) -> str:
        return listed(f"{self.name(upper)}–{self.name(lower)}" for upper, lower in pairs)

    def row(self, level: int) -> list[int]:
        nodes = [*self.subject.nodes, *sorted(self.standing)]
        return [node for node in nodes if self.level[node] == level]

    def chain_count(self) -> int:
        return len(self.subject.nodes) - len(self.below)

    def plan_columns(self, run: ChainRun) -> None:
        """A column for each chain that the matchings will make, virtual nodes included."""
        matched = run.trace.of("matched")
        below = link_map(matched[-1].below if matched else []) | self.base
        virtual_edges = [(event.upper, event.virtual) for event in run.trace.of("virtual_edge")]
        chains = chains_in(below, range(len(self.level)))
        self.column = columns_of(chains, [*self.subject.edges, *virtual_edges])

    def arrange(self, up_to: int) -> None:
        """Rows up to a level stand in their columns; higher ones hint at no matching yet."""
        across = {v: float(x) for v, x in self.column.items() if self.level[v] <= up_to}
        width = max(self.column.values()) + 1
        for level in range(up_to + 1, self.height):
            middle = {
                node: fmean(across[head] for tail, head in self.subject.edges if tail == node)
                for node in self.row(level)
            }
            for place, node in enumerate(sorted(middle, key=middle.__getitem__)):
                across[node] = (place + 0.5) * width / len(middle) - 0.5
        self._place(across)

    def straighten(self, in_order: bool = False) -> list[list[int]]:
        """Give each chain of real nodes a column of its own. Returns the chains."""
        chains = chains_in(self.below, self.subject.nodes)
        if self.column and not in_order:
            chains.sort(key=lambda chain: fmean(self.column[node] for node in chain))
        self.column = columns_of(chains, [] if in_order else self.subject.edges)
        self._place(self.column)
        return chains

    def _place(self, across: Mapping[int, float]) -> None:
        top = self.height - 1
        captions = {f"level {level}": (-1.0, float(top - level)) for level in range(self.height)}
        self.picture.place({v: (x, top - self.level[v]) for v, x in across.items()}, captions)

    def redraw(self, between: int | None = None, others: EdgeRole = "faded") -> None:
        """Draw the state, with the edges from level `between` to the next one down in front."""
        picture = self.picture
        picture.clear_edges()
        picture.regions.clear()
        for node in self.subject.nodes:
            picture.node(node, "plain", note="", badge="")
        for node in self.base:
            if key_of(node) in picture.nodes:
                picture.node(node, self._virtual_role(node), note="", badge="")
        for tail, head in self.subject.edges:
            in_front = self.level[tail] == between == self.level[head] + 1
            picture.edge(tail, head, "plain" if in_front else others)
        for virtual in sorted(self.standing):
            picture.edge(virtual, self.base[virtual], "pointer")
            if self.level[virtual] + 1 == between:
                for upper in self.joined.get(virtual, []):
                    picture.edge(upper, virtual, "key")
        for upper, lower in self.below.items():
            is_path = lower not in self.base and (upper, lower) not in self.real_edges
            picture.edge(upper, lower, "implied" if is_path else "chosen")
            if lower in self.unlinked:
                picture.edge(upper, lower, "no")

    def _virtual_role(self, node: int) -> NodeRole:
        if node not in self.standing:
            return "hidden"
        return "echo" if self.base[node] in self.base else "ghost"

    def mark(self, nodes: Iterable[int], role: NodeRole) -> None:
        """Give real nodes a role; a virtual node keeps its look, and only says when it is free."""
        for node in nodes:
            if node not in self.base:
                self.picture.node(node, role)
            elif role == "loose":
                self.picture.node(node, badge="free")

    def show_search(self, free: int, entered_from: Mapping[int, int]) -> None:
        """An alternating search: the free node, the upper nodes found and the edges up to them."""
        self.mark([free], "loose")
        self.mark(entered_from, "active")
        for upper, lower in entered_from.items():
            self.picture.edge(upper, lower, "active")

    def path_to(self, upper: int, entered_from: Mapping[int, int]) -> list[tuple[int, int]]:
        """The search's way to `upper`, from the free node: each upper node with what it takes."""
        above = {lower: node for node, lower in self.below.items()}
        takes = [(upper, entered_from[upper])]
        while takes[0][1] in above:
            upper = above[takes[0][1]]
            takes.insert(0, (upper, entered_from[upper]))
        return takes

    def show_flip(self, takes: Iterable[tuple[int, int]]) -> None:
        """The links that a flip would make, and those that their upper ends would give up."""
        for upper, lower in takes:
            if upper in self.below:
                self.picture.edge(upper, self.below[upper], "no")
            self.picture.edge(upper, lower, "yes")

    def show_count(self, label: str) -> None:
        self.count.amount(label, self.chain_count())


def agree(nodes: Iterable[object], one: str, many: str) -> str:
    """The words that suit one node, or several."""
    return one if len(list(nodes)) == 1 else many
