"""The page's costly work. It runs in child processes, so this module loads no Streamlit."""

import io
from dataclasses import dataclass
from typing import Any

from reachlib.api.cover import chain_cover
from reachlib.api.pairs import answer_ids
from reachlib.api.reduction import Reduction, reduce_graph
from reachlib.api.shape import reachable_pairs
from reachlib.core.adjacency import Ints
from reachlib.core.graph import Graph
from reachlib.formats import write_table
from reachlib.jobs.running import report


@dataclass(frozen=True)
class Chains:
    width: int
    table: bytes  # CSV, which weighs far less than a million lists of names


def find_chains(graph: Graph) -> Chains:
    report(stage="Finding the fewest chains")
    cover = chain_cover(graph)
    report(stage="Listing the chains")
    in_antichain = set(cover.antichain)
    rows = (
        (number, place, name, "yes" if name in in_antichain else "no")
        for number, chain in enumerate(cover.chains, 1)
        for place, name in enumerate(chain, 1)
    )
    table = io.BytesIO()
    write_table(table, ["chain", "position", "node", "in_antichain"], rows)
    return Chains(len(cover.chains), table.getvalue())


def find_reduction(graph: Graph) -> Reduction:
    report(stage="Looking for a detour round each edge")
    return reduce_graph(graph)


def count_pairs(graph: Graph) -> int:
    report(stage="Counting")
    return reachable_pairs(graph, _Share("Counting"))


def answer_pairs(graph: Graph, ids: Ints) -> Any:
    report(stage="Building an index")
    return answer_ids(graph, ids, progress=_Share("Answering"))


@dataclass
class _Share:
    """Reports the share of a stage that is done, once for each percent."""

    stage: str
    percent: int = 0

    def __call__(self, share: float) -> None:
        if int(100 * share) > self.percent:
            self.percent = int(100 * share)
            report(stage=self.stage, share=share)
