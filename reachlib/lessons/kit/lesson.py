"""`Lesson`, what a lesson declares, and `Subject`, the graph that it is given."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from reachlib.algorithms.rivals.search import SearchTree, search_tree
from reachlib.api.paths import path_in
from reachlib.core.adjacency import NONE, Adjacency, edges_of, node_count
from reachlib.core.components import condense
from reachlib.core.errors import LimitError, OptionError
from reachlib.core.graph import Graph, adjacency_of
from reachlib.core.trace import Trace
from reachlib.lessons.kit.exercise import Exercise, node_table
from reachlib.lessons.kit.layout import Layout, layered
from reachlib.lessons.kit.panels import Table
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import listed, named, printable

MOST_NODES = 60
LONGEST_LABEL = 40
LONGEST_PATH = 7  # nodes that a sentence names


def check_teachable(graph: Graph) -> None:
    if graph.num_nodes == 0:
        raise OptionError("A lesson needs a graph with at least one node.")
    if graph.num_nodes > MOST_NODES:
        raise LimitError(
            f"This graph has {graph.num_nodes:,} nodes, and a lesson can draw up to {MOST_NODES}; "
            "time it on the Race page, or cut out a piece on the Your graph page."
        )


def edge_list(graph: Adjacency) -> list[tuple[int, int]]:
    """The (tail, head) pairs, by edge number."""
    nodes = range(node_count(graph))
    return [(tail, int(graph.head[edge])) for tail in nodes for edge in edges_of(graph, tail)]


class Subject:
    """A small graph with its cycles collapsed. Lessons work on the ids of `dag`."""

    def __init__(
        self, graph: Graph, options: Mapping[str, str] | None = None, sample: str | None = None
    ) -> None:
        check_teachable(graph)
        self.graph = graph
        self.options = dict(options or {})  # a value for each of the lesson's options
        self.sample = sample  # the sample's name, unless the graph is the learner's own
        self.collapse = Trace()
        component, self.dag = condense(adjacency_of(graph), self.collapse)
        self.component: list[int] = component.tolist()
        self.nodes: Sequence[int] = range(node_count(self.dag))
        self.edges = edge_list(self.dag)
        self.given_labels = [shortened(printable(name)) for name in graph.nodes]
        self.labels: Sequence[str] = [self._label(node) for node in self.nodes]

    def _label(self, node: int) -> str:
        members = [self.given_labels[v] for v, part in enumerate(self.component) if part == node]
        whole = "+".join(members)
        return (
            whole if len(members) == 1 or len(whole) <= 12 else f"{members[0]}+{len(members) - 1}"
        )

    def name(self, node: int) -> str:
        """A node's label, marked for use in a sentence or a cell."""
        return named(self.labels[node])

    @property
    def all_names(self) -> list[str]:
        return [*map(self.name, self.nodes)]

    @cached_property
    def layout(self) -> Layout:
        return layered(self.nodes, self.edges)

    def picture(self, title: str = "The graph", **more: Any) -> Picture:
        """The DAG as it is, in layers."""
        return Picture(title, self.labels, self.layout, self.edges, **more)

    def edge_table(self) -> Table:
        """Each node's edges, in the order in which the kernels try them."""
        return node_table(
            self.all_names,
            {"edges to": lambda v: " ".join(map(self.name, self.successors(v))) or "–"},
        )

    def names(self, nodes: Iterable[int], joint: str = "and") -> str:
        return listed(map(self.name, nodes), joint)

    def edge(self, tail: int, head: int) -> str:
        return f"{self.name(tail)}→{self.name(head)}"

    def path(self, nodes: Iterable[int]) -> str:
        """A long path is cut short in the middle."""
        names = [*map(self.name, nodes)]
        return "→".join(names if len(names) <= LONGEST_PATH else [*names[:4], "…", *names[-2:]])

    def successors(self, node: int) -> list[int]:
        return [head for tail, head in self.edges if tail == node]

    def predecessors(self, node: int) -> list[int]:
        return [tail for tail, head in self.edges if head == node]

    def route(self, source: int, target: int) -> list[int]:
        """A shortest path by plain search, to show beside an index's answer; empty if none."""
        return path_in(self._searches[source], target) or []

    def reached(self, source: int) -> list[int]:
        """Every node that `source` reaches, itself among them."""
        return sorted(self._searches[source].met.tolist())

    @cached_property
    def _searches(self) -> list[SearchTree]:
        return [search_tree(self.dag, node, NONE) for node in self.nodes]

    def ids(self, names: str) -> list[int]:
        """The nodes of a lesson's own graph, from their names with spaces between."""
        return [*map(self.id_of, names.split())]

    def places(self, **spots: tuple[float, float]) -> dict[int, tuple[float, float]]:
        """A layout made by hand, from each name's column and row."""
        return {self.id_of(name): spot for name, spot in spots.items()}

    def id_of(self, name: str) -> int:
        """The node of `dag` that holds the given graph's node of this name."""
        return self.component[self.graph.nodes.index(name)]


def typed(text: str, **options: str) -> Subject:
    """A lesson's own small graph, written as in "a: b c; b: c". Nodes go in order of appearance."""
    rows = [row.replace(":", " ").split() for row in text.split(";")]
    edges = [(tail, head) for tail, *heads in rows for head in heads]
    return Subject(Graph.from_edges(edges, nodes=[name for row in rows for name in row]), options)


def shortened(label: str) -> str:
    half = LONGEST_LABEL // 2
    return label if len(label) <= LONGEST_LABEL else f"{label[:half]}…{label[1 - half :]}"


@dataclass(frozen=True)
class Option:
    """A switch above the player. Share links hold its name and value, so both stay for good."""

    name: str
    label: str
    choices: Mapping[str, str]  # value -> label; the first is the default
    # value -> the sample that shows it, opened with it unless the graph is the learner's own
    shown_by: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Lesson:
    """A lesson's slug is also its page, `pages/SLUG.py`, and its address."""

    slug: str
    title: str
    intro: str  # the problem and the idea, in at most about 300 characters
    costs: str
    citation: str
    samples: Sequence[str]  # the samples that suit it best; the first is the default
    idea: Callable[[Script], None]  # the opening chapter, on graphs of its own
    write: Callable[[Script, Subject], None]  # the walkthrough
    exercise: Callable[[Subject], Exercise]  # for worksheets
    shows_idea: Callable[[Subject], bool]  # whether a random graph is fit for "Another example"
    options: Sequence[Option] = ()

    def settle(self, chosen: Mapping[str, str]) -> dict[str, str]:
        """A value for every option: the chosen one, or the default."""
        offered = {option.name: option.choices for option in self.options}
        for name, value in chosen.items():
            if value not in offered.get(name, ()):
                raise OptionError(f"The lesson {self.slug} has no option {name}={value}.")
        return {name: chosen.get(name, next(iter(values))) for name, values in offered.items()}
