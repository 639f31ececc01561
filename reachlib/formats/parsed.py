"""What every parser returns, and the way from there to a `Graph`."""

import unicodedata
from array import array
from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from reachlib.core.adjacency import Flags, Ints
from reachlib.core.graph import Graph, build_graph
from reachlib.core.limits import check_graph_size
from reachlib.core.names import Names
from reachlib.formats import limits
from reachlib.formats.wording import Tally, counted, shown

FEW_NAMES = 50_000  # up to here a list of names costs less than importing pyarrow

# From whether each parsed edge stays, to the file without the others.
Rewriter = Callable[[Flags], bytes]


@dataclass
class Parsed:
    """The edges as the file gives them: in order, with repeats, each one way round."""

    names: Any  # a list or a pyarrow array of distinct strings
    tails: Ints
    heads: Ints
    undirected: Flags | bool = False  # for each edge, or for all
    notes: list[str] = field(default_factory=list)
    half_rows: Tally = field(default_factory=Tally)  # rows with one name in place of two
    wanted: Flags | None = None  # for each edge, whether it passes `where`; None if all do
    labels: dict[int, str] = field(default_factory=dict)  # by node
    labels_are_names: bool = False  # by the format's custom, unless the caller asks for ids
    rewriters: dict[str, Rewriter] = field(default_factory=dict)  # by format, its own first


class Collector:
    """Gives names their ids as they come, and gathers edges."""

    def __init__(self, credit: int = 0) -> None:
        self.ids: dict[str, int] = {}
        self.labels: dict[int, str] = {}
        self._ends = array("i")
        self._unwanted = array("q")
        self._undirected = bytearray()
        self._group_edges = -credit  # see `spend`

    def node(self, name: str) -> int:
        return self.ids.setdefault(name, len(self.ids))

    @property
    def num_edges(self) -> int:
        return len(self._undirected)

    def edge(self, tail: int, head: int, undirected: bool = False, wanted: bool = True) -> None:
        if not wanted:
            self._unwanted.append(len(self._undirected))
        self._ends.append(tail)
        self._ends.append(head)
        self._undirected.append(undirected)

    def join(
        self, tails: Collection[int], heads: Collection[int], undirected: bool, wanted: bool = True
    ) -> None:
        """An edge from each tail to each head."""
        if len(tails) > 1 and len(heads) > 1:
            self.spend(len(tails) * len(heads))
        for tail in tails:
            for head in heads:
                self.edge(tail, head, undirected, wanted)

    def spend(self, edges: int) -> None:
        """Count edges that the file does not spell out: a few kB can ask for billions."""
        self._group_edges += edges
        limits.check_count(self._group_edges, limits.MAX_GROUP_EDGES, "edges between groups")

    def finish(self, notes: list[str], declared: Collection[int] = ()) -> Parsed:
        """The nodes in `declared` come first, in that order."""
        names, ends = list(self.ids), np.frombuffer(self._ends, np.int32)
        labels = self.labels
        if declared:
            order = list(dict.fromkeys([*declared, *range(len(names))]))
            names, ends = [names[node] for node in order], np.argsort(order)[ends].astype(np.int32)
            labels = {new: labels[old] for new, old in enumerate(order) if old in labels}
        undirected = np.frombuffer(self._undirected, bool)
        parsed = Parsed(names, ends[0::2], ends[1::2], undirected, notes, labels=labels)
        if self._unwanted:
            parsed.wanted = np.ones(self.num_edges, bool)
            parsed.wanted[np.frombuffer(self._unwanted, np.int64)] = False
        return parsed


def numbered_names(first: int, count: int) -> Any:
    """The names of `count` nodes that are numbered from `first`."""
    if count <= FEW_NAMES:
        return [str(number) for number in range(first, first + count)]
    import pyarrow as pa

    return pa.array(np.arange(first, first + count, dtype=np.int32)).cast(pa.string())


def wanted_part(parsed: Parsed) -> Parsed:
    if (wanted := parsed.wanted) is None:
        return parsed
    undirected = np.broadcast_to(parsed.undirected, len(wanted))[wanted]
    tails, heads = parsed.tails[wanted], parsed.heads[wanted]
    return replace(parsed, tails=tails, heads=heads, undirected=undirected, wanted=None)


def to_graph(parsed: Parsed, direction: str | None, choice_of_names: str | None) -> Graph:
    parsed = wanted_part(parsed)
    names, naming_notes = _names(parsed, choice_of_names)
    tails, heads = parsed.tails, parsed.heads
    if direction == "reverse":
        tails, heads = heads, tails
    both_ways = parsed.undirected if direction is None else direction == "both"
    if np.any(both_ways):
        turned = both_ways & (tails != heads)
        check_graph_size(len(parsed.names), len(tails) + int(turned.sum()))
        tails, heads = np.append(tails, heads[turned]), np.append(heads, tails[turned])
    graph = build_graph(names, tails, heads, parsed.notes + naming_notes)
    graph.notes += _direction_notes(parsed, direction) + _look_alike_notes(names.stored)
    if repeats := len(tails) - graph.num_edges:
        graph.notes.append(f"Dropped {counted(repeats, 'repeated edge')}; each edge counts once.")
    if not graph.num_edges:
        graph.notes.append("The file holds no edges.")
    return graph


def _names(parsed: Parsed, choice: str | None) -> tuple[Names, list[str]]:
    """By id or by label. A query may still use the other."""
    plain = Names(parsed.names)
    ids, labels = plain.by_id if parsed.labels else [], parsed.labels
    if not parsed.labels_are_names:
        labels = {node: text for node, label in labels.items() if (text := " ".join(label.split()))}
    labels = {node: label for node, label in labels.items() if label != ids[node]}
    if not labels:
        is_missed = choice == "label" and not parsed.labels
        return plain, ["The file has no labels, so nodes keep their ids."] * is_missed
    first = min(labels)
    if choice == "id" or (choice is None and not parsed.labels_are_names):
        example = f"{shown(labels[first])} for {shown(ids[first])}"
        note = f"Nodes are named by their ids; set names to label for their labels ({example})."
        return Names(parsed.names, labels), [note] * (choice is None)
    names = [labels.get(node, name) for node, name in enumerate(ids)]
    uses, notes = Counter(names), []
    repeated = [node for node in labels if uses[names[node]] > 1]
    for node in repeated:
        names[node] = f"{names[node]} ({ids[node]})"
        while names[node] in uses:
            names[node] += "′"
        uses[names[node]] = 1
    if not parsed.labels_are_names:
        notes.append(
            f"Nodes are named by their labels ({shown(names[first])} for {shown(ids[first])})."
        )
    if repeated:
        notes.append(
            f"A repeated label has the id after it, as in {shown(names[repeated[0]], 60)}."
        )
    return Names(names, {node: ids[node] for node in labels}), notes


def _direction_notes(parsed: Parsed, direction: str | None) -> list[str]:
    undirected = np.count_nonzero(np.broadcast_to(parsed.undirected, len(parsed.tails)))
    if direction == "both":
        return ["Each edge runs both ways, as asked."]
    if direction == "reverse":
        return ["Each edge was turned round, as asked."]
    if not undirected:
        return []
    if direction == "forward":
        return ["Undirected edges run only the way that they are written, as asked."]
    if undirected == len(parsed.tails):
        return ["The file is undirected, so each edge runs both ways."]
    return [
        f"The file has {counted(int(undirected), 'undirected edge')}, read as running both ways."
    ]


def _look_alike_notes(names: Any) -> list[str]:
    """Point out 7 beside 7.0, or Paris beside PARIS: two nodes that may be meant as one."""
    if not isinstance(names, list):
        import pyarrow.compute as pc

        # Among very many names, look only if some bear the marks of another program's handling.
        marked = pc.match_substring_regex(names, r"\.0$|\pM|\xa0")
        if len(names) > FEW_NAMES and not pc.any(marked).as_py():
            return []
        names = names.to_pylist()
    seen: dict[str, str] = {}
    for name in names:
        plain = unicodedata.normalize("NFKC", name).removesuffix(".0").removesuffix(".")
        other = seen.setdefault(plain.casefold() if len(plain) > 1 else plain, name)
        if other != name:
            return [f"{shown(other)} and {shown(name)} look alike but differ, so are two nodes."]
    return []
