"""`Graph`: a directed graph with named nodes."""

import operator
import sys
from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reachlib.core.adjacency import Adjacency, Ints, distinct_edges, graph_size
from reachlib.core.components import Condensation, condense
from reachlib.core.errors import GraphFormatError, OptionError
from reachlib.core.kernel import job, run
from reachlib.core.limits import check_graph_size
from reachlib.core.names import Names


class Graph:
    """A directed graph that never changes. Cycles and self-loops are allowed.

    Make one with `read_graph` or a `from_` method. A node's id is its position in `nodes`.

    >>> g = Graph.from_edges([("a", "b"), ("a", "b")], nodes=["z"])
    >>> g.nodes, g.edges()
    (['z', 'a', 'b'], [('a', 'b')])
    """

    def __init__(self, names: Names, adjacency: Adjacency, notes: Iterable[str] = ()) -> None:
        self._names = names
        self._adjacency = adjacency
        self.notes = list(notes)  # sentences: what was skipped or assumed on the way here

    @classmethod
    def from_edges(
        cls, edges: Iterable[Iterable[Hashable]], nodes: Iterable[Hashable] = ()
    ) -> "Graph":
        """From (tail, head) pairs of names. `nodes` come first, then others as they appear."""
        ids = {name: node for node, name in enumerate(dict.fromkeys(nodes))}
        tails, heads = [], []
        for edge in edges:
            try:
                tail, head = () if isinstance(edge, str | bytes) else edge
                tails.append(ids.setdefault(tail, len(ids)))
                heads.append(ids.setdefault(head, len(ids)))
            except (TypeError, ValueError):
                problem = f"An edge is a pair of hashable names, which {edge!r} is not."
                raise GraphFormatError(problem) from None
        return build_graph(Names(list(ids)), tails, heads)

    @classmethod
    def from_arrays(
        cls, tails: ArrayLike, heads: ArrayLike, num_nodes: int | None = None
    ) -> "Graph":
        """From two integer arrays. The names are 0 .. num_nodes-1, or up to the largest id."""
        ends = [np.asarray(tails), np.asarray(heads)]
        if ends[0].ndim != 1 or ends[0].shape != ends[1].shape:
            raise GraphFormatError("Tails and heads must be flat arrays of the same length.")
        lowest, highest = 0, -1
        if len(ends[0]):
            if any(end.dtype.kind not in "iu" for end in ends):
                raise GraphFormatError("Tails and heads must be arrays of integers.")
            lowest = min(int(end.min()) for end in ends)
            highest = max(int(end.max()) for end in ends)
        count = max(highest + 1, 0) if num_nodes is None else operator.index(num_nodes)
        if count < 0:
            raise GraphFormatError(f"A graph cannot have {count} nodes.")
        if lowest < 0 or highest >= count:
            outside = lowest if lowest < 0 else highest
            raise GraphFormatError(f"Node {outside} is not among the {count} ids from 0 up.")
        check_graph_size(count, len(ends[0]))
        return build_graph(Names(range(count)), *ends)

    @classmethod
    def from_networkx(cls, graph: Any) -> "Graph":
        """From any networkx graph. An undirected edge becomes one edge each way."""
        if not hasattr(graph, "adjacency"):
            raise OptionError(
                f"from_networkx takes a networkx graph, not a {type(graph).__name__}."
            )
        pairs = ((tail, head) for tail, heads in graph.adjacency() for head in heads)
        result = cls.from_edges(pairs, nodes=graph)
        if not graph.is_directed():
            result.notes.append("The graph is undirected, so each edge runs both ways.")
        return result

    @classmethod
    def from_pandas(
        cls, frame: Any, source: Hashable = "source", target: Hashable = "target"
    ) -> "Graph":
        """From two columns of a data frame. A row with one missing value declares a lone node."""
        import pandas

        if not isinstance(frame, pandas.DataFrame):
            raise OptionError(f"from_pandas takes a DataFrame, not a {type(frame).__name__}.")
        for name in source, target:
            if list(frame.columns).count(name) != 1:
                has = ", ".join(map(repr, frame.columns[:12]))
                raise OptionError(f"The frame needs exactly one column {name!r}; it has {has}.")
        if source == target:
            raise OptionError("The two ends of an edge need two different columns.")
        both = np.empty(2 * len(frame), object)
        both[0::2], both[1::2] = _names_in(frame[source]), _names_in(frame[target])
        try:
            ids, names = pandas.factorize(both)
        except TypeError:
            problem = "A cell holds a list or the like; give each node a row with frame.explode."
            raise GraphFormatError(problem) from None
        tails, heads = ids[0::2], ids[1::2]
        is_edge = (tails >= 0) & (heads >= 0)
        gaps = len(frame) - int(is_edge.sum())
        notes = [f"Rows with a missing value give no edge: {gaps:,} of {len(frame):,}."] * (
            gaps > 0
        )
        return build_graph(Names(names.tolist()), tails[is_edge], heads[is_edge], notes)

    @classmethod
    def from_scipy(cls, matrix: Any) -> "Graph":
        """From a square matrix, sparse or dense: an entry other than 0 leads from row to column."""
        if not (hasattr(matrix, "tocoo") or isinstance(matrix, np.ndarray)):
            kind = type(matrix).__name__
            raise OptionError(f"from_scipy takes a sparse matrix or a NumPy array, not a {kind}.")
        if len(shape := matrix.shape) != 2 or shape[0] != shape[1]:
            raise GraphFormatError(f"A graph's matrix is square, and this has the shape {shape}.")
        if matrix.dtype.kind not in "biufc":
            raise GraphFormatError(f"The matrix holds {matrix.dtype}, not numbers.")
        check_graph_size(shape[0], 0)
        rows, columns = matrix.nonzero()
        return cls.from_arrays(rows, columns, shape[0])

    def to_pandas(self) -> Any:
        """A data frame of `source` and `target`. A lone node has a row with a missing target."""
        import pandas

        tails, heads = edge_ids(self)
        lone = np.setdiff1d(np.arange(self.num_nodes), np.append(tails, heads))
        names = pandas.Series(self.nodes, dtype=None if self.nodes else object)
        if len(lone) and names.dtype.kind in "iub":
            names = names.convert_dtypes()  # or a gap would turn whole numbers into floats
        ends = {
            "source": np.append(tails, lone),
            "target": np.append(heads, np.full(len(lone), -1)),
        }
        return pandas.DataFrame(
            {end: names.reindex(ids).reset_index(drop=True) for end, ids in ends.items()}
        )

    def to_networkx(self) -> Any:
        """A `networkx.DiGraph` with the same nodes and edges, in the same order."""
        import networkx

        graph = networkx.DiGraph()
        graph.add_nodes_from(self._names.by_id)
        graph.add_edges_from(self.edges())
        return graph

    @cached_property
    def nodes(self) -> list[Any]:
        """The names, by id."""
        return list(self._names.by_id)

    def edges(self) -> list[tuple[Any, Any]]:
        """The distinct (tail, head) pairs of names, by tail and then in the order given."""
        name = self._names.by_id
        tails, heads = edge_ids(self)
        return [(name[u], name[v]) for u, v in zip(tails.tolist(), heads.tolist(), strict=True)]

    @property
    def num_nodes(self) -> int:
        return len(self._names)

    @property
    def num_edges(self) -> int:
        return len(self._adjacency.head)

    def __repr__(self) -> str:
        return f"<Graph with {self.num_nodes:,} nodes and {self.num_edges:,} edges>"


def _names_in(column: Any) -> Any:
    """pandas keeps whole numbers as floats in a column with gaps."""
    if column.dtype.kind == "f" and column.hasnans:
        column = column.convert_dtypes()
    return column.to_numpy(object)


# What the rest of reachlib needs from a Graph, kept off the class so that it is not public.


def as_graph(graph: Any) -> Graph:
    """What a public function was given, which may be a networkx graph."""
    if isinstance(graph, Graph):
        return graph
    if is_networkx(graph):
        return Graph.from_networkx(graph)
    raise OptionError(
        f"This needs a reachlib.Graph or a networkx graph, not a {type(graph).__name__}; "
        "make one with read_graph or a Graph.from_ method."
    )


def is_networkx(graph: Any) -> bool:
    return isinstance(graph, getattr(sys.modules.get("networkx"), "Graph", ()))


@job(passes=1)
def build_graph(names: Names, tails: Any, heads: Any, notes: Iterable[str] = ()) -> Graph:
    """A graph from ids that are known to be valid. Repeated edges count once."""
    check_graph_size(len(names), len(tails))
    ends = [np.require(end, np.int32, ["C", "W"]) for end in (tails, heads)]
    return Graph(names, run(distinct_edges, len(names), *ends, work=len(names) + len(tails)), notes)


def names_of(graph: Graph) -> Names:
    return graph._names


def adjacency_of(graph: Graph) -> Adjacency:
    return graph._adjacency


def edge_ids(graph: Graph) -> tuple[Ints, Ints]:
    """The tails and the heads of all edges."""
    start, head = graph._adjacency
    return np.repeat(np.arange(graph.num_nodes, dtype=np.int32), np.diff(start)), head


@job(passes=3)
def condensation_of(graph: Graph) -> Condensation:
    """The graph of components. Not remembered, so that every timed build pays for it."""
    return run(condense, graph._adjacency, work=graph_size(graph._adjacency))
