"""Who won and why, in plain sentences. Only rows that passed their check can win."""

import math
from collections.abc import Sequence

from reachlib.jobs.units import show_bytes, show_number, show_seconds
from reachlib.methods import TABLE
from reachlib.race.entrants import is_outside
from reachlib.race.measures import measures
from reachlib.race.results import Heat, Results, Row
from reachlib.race.workloads import PAIRS

# Why a method is quick when it is; for auto, by what it chose. Any other is explained by its
# query cost.
_REASONS = {
    "auto closure": "it stored every answer, so a query reads one bit",
    "auto labels": "it settles most pairs from one small record of each node",
    "auto subtrees": "it settles most pairs from one small record of each node, and the rest by "
    "one look into a list of intervals",
    "auto search": "its filters settle most pairs, and prune a search from both ends for the rest",
    "rdd": "a query is one interval test a level, and most end on the first levels",
    "chains": "a query is one look into the source's list of chains",
    "chains-2008": "a query is one look into the source's list of chains",
    "general-tree": "a query is an interval test and a look into one list of chains",
    "path-hop": "a query compares two short lists of tree intervals",
    "tree-cover": "a query is one look into the source's list of intervals",
    "two-hop": "a query compares two short lists of landmarks",
    "bfl": "its bit sets refute most unreachable pairs without a search",
    "grail": "its intervals refute most unreachable pairs without a search",
    "feline": "its two orders refute many unreachable pairs without a search",
    "closure": "every answer is stored, so a query reads one bit",
    "search": "searches from these sources end after a few edges",
    "auto": "it samples the graph, and takes the way that will cost least there",
    "tr-o+": "it tests each edge from its less crowded end, which saves oracle calls",
    "tr-o": "it asks only about successors that could start a detour",
    "tr-b": "it sorts nothing, and with so few edges a node it has little to ask",
    "dfs": "it builds no index, and the searches on this graph are short",
    "bitset": "it merges reachable sets 64 nodes at a time, and asks no oracle",
    "ptr": "it keeps one number for each path that a node reaches, and asks no oracle",
}


def finishers(heat: Heat) -> list[Row]:
    return [row for row in heat.rows if row.status == "ok"]


def best_trade_offs(rows: Sequence[Row], workload: str) -> list[Row]:
    """Those that no other beats on both size and query time, smallest first."""
    best: list[Row] = []
    for row in sorted(rows, key=lambda row: (row.index_bytes, row.timings[workload].median)):
        if not best or row.timings[workload].median < best[-1].timings[workload].median:
            best.append(row)
    return best


def verdict(results: Results, heat: Heat) -> list[str]:
    """A sentence or two for each measure."""
    rows = finishers(heat)
    if not rows:
        return []
    if results.plan.mode == "reduction":
        return _reduction_verdict(rows, heat)
    sentences = [_query_verdict(rows, heat, workload) for workload in results.plan.workloads]
    indexes = [row for row in rows if row.method != "search"]
    if len(indexes) > 1:
        smallest = min(indexes, key=lambda row: row.index_bytes or 0)
        quickest = min(indexes, key=_seconds)
        also = "also" if quickest is smallest else quickest.method
        sentences.append(
            f"Of the indexes, {smallest.method} is the smallest "
            f"({show_bytes(smallest.index_bytes or 0)}) and {also} the quickest "
            f"to build ({show_seconds(_seconds(quickest))})."
        )
    return sentences


def _query_verdict(rows: list[Row], heat: Heat, workload: str) -> str:
    first, *others = sorted(rows, key=lambda row: row.timings[workload].median)
    timing = first.timings[workload]
    share = heat.reachable_share[workload]
    reachable = f" ({share:.2%} reachable)" if workload == "random" else ""
    opening = f"On {PAIRS[workload]}{reachable}, {first.method}"
    each = f"{show_seconds(timing.median)} a query"
    if not others:
        return f"{opening} takes {each}."
    if others[0].timings[workload].low <= timing.high:
        sentence = f"{opening} and {others[0].method} are too close to call, at about {each}."
    else:
        lead = _times(others[0].timings[workload].median / timing.median)
        sentence = f"{opening} wins at {each}, {lead} as fast as {others[0].method}{_why(first)}."
    search = next((row for row in others if row.method == "search"), None)
    return sentence + (_payback(first, search, workload) if search else "")


def _payback(winner: Row, search: Row, workload: str) -> str:
    saved = search.timings[workload].median - winner.timings[workload].median
    extra = _seconds(winner) - _seconds(search)
    if search.timings[workload].low <= winner.timings[workload].high or extra <= 0:
        return ""
    queries = math.ceil(extra / saved)
    count = "1 query" if queries == 1 else f"about {float(f'{queries:.2g}'):,.0f} queries"
    return f" Against search, building {winner.method} pays off after {count}."


def _reduction_verdict(rows: list[Row], heat: Heat) -> list[str]:
    first, *others = sorted(rows, key=_seconds)
    sentence = f"{first.method} takes {show_seconds(_seconds(first))}"
    if others:
        lead = _seconds(others[0]) / _seconds(first)
        sentence += (
            f", too close to {others[0].method} to call"
            if lead < 1.05
            else f" and wins, {_times(lead)} as fast as {others[0].method}{_why(first)}"
        )
    sentences = [f"Edges that can go: {first.removed:,} of {heat.edges:,}.", f"{sentence}."]
    calls = {row.method: row.calls_per_edge for row in rows if row.calls_per_edge is not None}
    if len(set(calls.values())) > 1:
        fewest, most = (pick(calls, key=calls.__getitem__) for pick in (min, max))
        sentences.append(
            f"{fewest} asks the oracle least: {show_number(calls[fewest])} calls an edge, "
            f"against {show_number(calls[most])} for {most}."
        )
    return sentences


def sweep_verdict(results: Results) -> list[str]:
    """For each measure, whose cost is lowest in the end, and whose grows least and most."""
    heats = [heat for heat in results.heats if finishers(heat)]
    sentences = []
    for measure in measures(results.plan) if len(heats) > 1 else []:
        start, end = measure.of(heats[0].rows), measure.of(heats[-1].rows)
        factors = {method: end[method] / start[method] for method in end if method in start}
        if not factors:
            continue
        lowest = min(end, key=end.__getitem__)
        extremes = dict.fromkeys(pick(factors, key=factors.__getitem__) for pick in (min, max))
        changes = " and ".join(f"{factors[name]:,.1f} for {name}" for name in extremes)
        sentences.append(
            f"{measure.title}: {lowest} ends lowest, at {measure.show(end[lowest])}. "
            f"From the first graph to the last, this cost is multiplied by {changes}."
        )
    return sentences


def _why(winner: Row) -> str:
    if is_outside(winner.method):
        return "; it is an outside entry, and we do not look inside it"
    choice = f"{winner.method} {winner.details.get('choice')}"
    if reason := _REASONS.get(choice) or _REASONS.get(winner.method):
        return f": {reason}"
    return f": a query costs it {TABLE[winner.method].query_time}" if winner.method in TABLE else ""


def _seconds(row: Row) -> float:
    return row.seconds or 0.0


def _times(ratio: float) -> str:
    return f"{show_number(ratio)} times"
