"""Pajek networks. Nodes are named by their labels if those tell them apart.

networkx's reader merges nodes of one label, and loses the edges of a second section.
"""

import re

from reachlib.core.errors import GraphFormatError
from reachlib.core.limits import check_graph_size
from reachlib.formats.lines import numbered_lines
from reachlib.formats.options import Options
from reachlib.formats.parsed import Collector, Parsed, numbered_names
from reachlib.formats.selection import RELATION, Selection, of_relations
from reachlib.formats.table.matrix import is_edge
from reachlib.formats.wording import shown

_OF_EDGES = "arcs", "edges", "arcslist", "edgeslist", "matrix"
_OF_OTHER_THINGS = "partition", "vector", "permutation", "cluster", "hierarchy"
_VERTEX = re.compile(r'(\S+)\s*(?:"([^"]*)"|(\S*))')


def read_pajek(data: bytes, options: Options) -> Parsed:
    reader = _Pajek(options)
    for number, line in numbered_lines(data):
        try:
            if not line.startswith("%"):
                reader.read(line)
        except ValueError as problem:
            raise GraphFormatError(
                f"Line {number:,} ({shown(line)}) of the Pajek file {problem}."
            ) from None
    return reader.finish()


class _Pajek:
    def __init__(self, options: Options) -> None:
        self._graph, self._selection = Collector(), Selection(of_relations(options.where))
        self._count = -1
        self._section = self._relation = ""
        self._row = self._first_column = 0  # of a matrix

    def read(self, line: str) -> None:
        words = line.split() or [""]
        if line.startswith("*"):
            self._open(words[0][1:].lower(), line)
        elif self._section == "vertices" and (vertex := _VERTEX.match(line)):
            node = self._node(vertex[1])
            if label := vertex[2] or vertex[3]:
                self._graph.labels[node] = label
        elif self._section == "matrix":
            if len(words) != self._count - self._first_column or self._row >= self._count:
                raise ValueError("does not fit the matrix")
            columns = enumerate(words, self._first_column)
            self._add(self._row, [at for at, word in columns if is_edge(word)], self._relation)
            self._row += 1
        elif self._section in _OF_EDGES:
            relation = words.pop(0)[:-1] if words[0].endswith(":") else self._relation
            is_list = self._section.endswith("list")
            if len(words) < 2 - is_list:
                raise ValueError("lacks an end of its edge")
            heads = words[1:] if is_list else words[1:2]
            self._add(self._node(words[0]), [self._node(word) for word in heads], relation)
        elif self._section not in _OF_OTHER_THINGS:
            raise ValueError("stands before *Vertices")

    def finish(self) -> Parsed:
        if self._count < 0:
            raise GraphFormatError("The Pajek file lacks its line *Vertices.")
        parsed = self._graph.finish(self._selection.notes())
        parsed.names, labels = numbered_names(1, self._count), parsed.labels
        parsed.labels_are_names = len(set(labels.values())) == len(labels)
        return parsed

    def _open(self, section: str, line: str) -> None:
        if section == "vertices" and self._section in _OF_OTHER_THINGS:
            return
        if section in ("vertices", "network") and self._count >= 0:
            raise ValueError("begins a second network; save one to a file")
        if section == "vertices":
            if not (counts := re.match(r"\S+\s+([0-9]{1,30})(?:\s+([0-9]{1,9}))?(?!\S)", line)):
                raise ValueError("lacks the number of vertices")
            self._count, self._first_column = int(counts[1]), int(counts[2] or 0)
            check_graph_size(self._count, 0)
        elif section not in (*_OF_EDGES, *_OF_OTHER_THINGS, "network"):
            raise ValueError("begins a section that is not read")
        named = re.search(r':\s*(\d+)(?:\s+"([^"]*)")?', line)
        self._section, self._relation, self._row = section, named[2] or named[1] if named else "", 0

    def _node(self, word: str) -> int:
        if not (word.isdecimal() and len(word) < 10 and 1 <= int(word) <= self._count):
            raise ValueError(f"names a vertex outside 1 to {max(self._count, 0):,}")
        return int(word) - 1

    def _add(self, tail: int, heads: list[int], relation: str) -> None:
        for head in heads:
            wanted = self._selection.keeps({RELATION: relation})
            self._graph.edge(tail, head, self._section.startswith("edges"), wanted)
