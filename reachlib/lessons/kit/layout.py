"""Where nodes go. A layout gives each node a column and a row; neighbours are at least 1 apart."""

import math
import random
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import combinations, pairwise
from statistics import fmean

import networkx

from reachlib.core.adjacency import NONE

try:
    import fast_sugiyama
except ImportError:  # it has no wheels for older Linux; `in_rows` then stands in
    fast_sugiyama = None  # type: ignore[assignment, unused-ignore]

Layout = Mapping[int, tuple[float, float]]
Edge = tuple[int, int]

SPACING = 100  # one column, in fast_sugiyama's units
TRIES = 12
FEW_EDGES = 40  # with more, crossings are too many for another try to matter


class FreeLayout(dict[int, tuple[float, float]]):
    """A layout whose columns mean nothing, so that the player may keep old ones after an edit."""


def tidy_forest(parent: Sequence[int] | Mapping[int, int], order: Iterable[int]) -> FreeLayout:
    """Each parent centred above its children, which stand left to right as in `order`."""
    children: dict[int, list[int]] = {NONE: []}
    for node in order:
        children.setdefault(parent[node], []).append(node)

    def subtree(top: int) -> FreeLayout:
        below = _side_by_side([subtree(child) for child in children.get(top, [])])
        columns = [below[child][0] for child in children.get(top, [])] or [0]
        centre = (columns[0] + columns[-1]) / 2
        return FreeLayout({top: (0, 0)} | _moved(below, -centre, 1))

    return _shelved([subtree(root) for root in children[NONE]])


def winding(nodes: Iterable[int], across: int) -> Layout:
    """A path in rows of `across` nodes, every second one from right to left."""
    places = {node: divmod(place, across) for place, node in enumerate(nodes)}
    return {v: (across - 1 - at if row % 2 else at, row) for v, (row, at) in places.items()}


def layered(nodes: Iterable[int], edges: Iterable[Edge]) -> FreeLayout:
    """Rows in which edges point down as far as cycles allow, with few crossings."""
    return FreeLayout(_layered(tuple(nodes), tuple((tail, head) for tail, head in edges)))


@lru_cache(maxsize=64)  # each query of a lesson asks for the same layout again
def _layered(nodes: tuple[int, ...], edges: tuple[Edge, ...]) -> FreeLayout:
    graph = networkx.DiGraph()
    graph.add_nodes_from(nodes)
    graph.add_edges_from(edges)
    finished = list(networkx.dfs_postorder_nodes(graph))
    graph.remove_edges_from(
        [(tail, head) for tail, head in graph.edges if finished.index(tail) <= finished.index(head)]
    )
    # One piece at a time: across pieces, fast_sugiyama mixes up its stand-ins with real nodes.
    pieces = sorted(map(sorted, networkx.weakly_connected_components(graph)), key=len, reverse=True)
    return _shelved([_layered_piece(graph.subgraph(piece), piece) for piece in pieces])


def _layered_piece(graph: networkx.DiGraph, nodes: list[int]) -> FreeLayout:
    edges = sorted(graph.edges)
    is_sparse = 0 < len(edges) <= 3 * len(nodes)  # a dense graph would take fast_sugiyama seconds
    if fast_sugiyama is None or not is_sparse:
        rows = enumerate(networkx.topological_generations(graph))
        return in_rows({node: row for row, members in rows for node in sorted(members)}, edges)
    # The result depends on how the nodes are numbered, so a small graph tries several ways.
    rng = random.Random(0)
    tries = TRIES if len(edges) <= FEW_EDGES else 0
    numberings = [nodes, *(rng.sample(nodes, len(nodes)) for _ in range(tries))]
    layouts = [_sugiyama(numbering, edges) for numbering in numberings]
    return min(layouts, key=lambda layout: _crossings(layout, edges) if tries else 0)


def _sugiyama(nodes: list[int], edges: list[Edge]) -> FreeLayout:
    numbered = sorted((nodes.index(tail), nodes.index(head)) for tail, head in edges)
    ((places, *_),) = fast_sugiyama.from_edges(numbered, vertex_spacing=SPACING)
    return _on_grid({nodes[int(place)]: at for place, at in places if int(place) < len(nodes)})


def _crossings(layout: Layout, edges: list[Edge]) -> int:
    def straddles(edge: Edge, other: Edge) -> bool:
        (x1, y1), (x2, y2) = (layout[node] for node in edge)
        ends = (layout[node] for node in other)
        first, second = ((x2 - x1) * (y - y1) - (y2 - y1) * (x - x1) for x, y in ends)
        return first * second <= 0

    apart = (pair for pair in combinations(edges, 2) if len({*pair[0], *pair[1]}) == 4)
    return sum(straddles(one, other) and straddles(other, one) for one, other in apart)


def in_rows(row_of: Mapping[int, float], edges: Iterable[Edge]) -> FreeLayout:
    """Given rows, each ordered so that nodes stand near their neighbours."""
    neighbours: dict[int, list[int]] = {node: [] for node in row_of}
    for tail, head in edges:
        neighbours[tail].append(head)
        neighbours[head].append(tail)
    rows = [[v for v in row_of if row_of[v] == row] for row in sorted(set(row_of.values()))]
    column = {v: place - (len(row) - 1) / 2 for row in rows for place, v in enumerate(row)}
    for sweep in range(6):
        for row in rows[:: -1 if sweep % 2 else 1]:
            row.sort(key=lambda v: fmean(column[other] for other in neighbours[v] or [v]))
            column |= {v: place - (len(row) - 1) / 2 for place, v in enumerate(row)}
    return FreeLayout({node: (column[node], row) for node, row in row_of.items()})


def steady(nodes: Iterable[int], edges: Sequence[Edge]) -> FreeLayout:
    """Like `layered`, but the same in every run and on every machine, as fast_sugiyama is not."""
    graph = networkx.DiGraph()
    graph.add_nodes_from(nodes)
    graph.add_edges_from(edges)
    rows = [sorted(row) for row in networkx.topological_generations(graph)]
    rng, layouts = random.Random(0), []
    for _ in range(TRIES if len(edges) <= FEW_EDGES else 1):
        row_of = {node: at for at, row in enumerate(rows) for node in rng.sample(row, len(row))}
        layouts.append(in_rows(row_of, edges))
    return min(layouts, key=lambda layout: _crossings(layout, list(edges)) if layouts[1:] else 0)


def _on_grid(places: Layout) -> FreeLayout:
    """Whole rows, and columns with the wide gaps closed up."""
    heights = sorted({y for _, y in places.values()}, reverse=True)
    across = sorted({x for x, _ in places.values()})
    column = {across[0]: 0.0}
    for left, right in pairwise(across):
        column[right] = column[left] + min((right - left) / SPACING, 1)
    grid = FreeLayout({v: (column[x], heights.index(y)) for v, (x, y) in places.items()})
    last_in_row: dict[float, float] = {}
    for node in sorted(grid, key=lambda v: (grid[v], v)):
        x, row = grid[node]
        last_in_row[row] = max(x, last_in_row.get(row, -math.inf) + 1)
        grid[node] = (last_in_row[row], row)
    return grid


def _moved(layout: Layout, across: float, down: float) -> dict[int, tuple[float, float]]:
    return {node: (x + across, y + down) for node, (x, y) in layout.items()}


def _side_by_side(parts: Iterable[Layout]) -> FreeLayout:
    """Each part as close to those on its left as its outline allows."""
    whole = FreeLayout()
    right_edge: dict[float, float] = {}
    for part in parts:
        gaps = [right_edge[y] + 1 - x for x, y in part.values() if y in right_edge]
        for node, (x, y) in _moved(part, max(gaps, default=0), 0).items():
            whole[node] = (x, y)
            right_edge[y] = max(x, right_edge.get(y, x))
    return whole


def _shelved(parts: Sequence[Layout]) -> FreeLayout:
    """Side by side, starting a new shelf when one grows much wider than a screen's shape."""
    widest = max(10, 2 * math.sqrt(sum(map(len, parts))), *map(_width, parts), 0)
    shelves: list[list[Layout]] = [[]]
    for part in parts:
        if _width(_side_by_side([*shelves[-1], part])) > widest + 2:
            shelves.append([])
        shelves[-1].append(part)
    whole = FreeLayout()
    for shelf in map(_side_by_side, shelves):
        top = max((y + 1 for _, y in whole.values()), default=0)
        whole |= _moved(shelf, -min((x for x, _ in shelf.values()), default=0), top)
    return whole


def _width(layout: Layout) -> float:
    columns = [x for x, _ in layout.values()]
    return max(columns) - min(columns)
