"""Running either paper's method on the lesson's graph, with default or pinned matchings."""

import random
from dataclasses import dataclass

import numpy as np

from reachlib.algorithms.chains.covers import (
    cover_2008,
    cover_2009,
    levels_of,
    make_minimum,
    minimum_cover,
)
from reachlib.algorithms.chains.levels import ChainLevels
from reachlib.algorithms.chains.links import Links, chain_count
from reachlib.algorithms.chains.pins import Pins
from reachlib.algorithms.chains.printed import cover_as_printed
from reachlib.core.adjacency import NONE, Adjacency, distinct_edges
from reachlib.core.trace import Trace
from reachlib.lessons.kit.lesson import Option, Subject

METHODS = {2008: cover_2008, 2009: cover_2009}
MATCHINGS = Option("matchings", "Matchings", {"default": "Default", "pinned": "Pinned"})
SHUFFLES = 10  # other tie-breaks to try on a graph that comes without pins

# (sample, year) -> the pairs behind the paper's figure, or behind the sample's point
PAIRS = {
    ("chains-2008-tour", 2008): "a-j' b-k' c-e",
    ("chains-2008-fig1", 2008): "b-c g-e' a-h' f-b",
    ("chains-2008-fig3", 2008): "d-i' g-e",
    ("chains-2009-fig3", 2008): "d-i' g-a'",
    ("chains-2009-fig3", 2009): "d-i' g-a'",
    ("chains-2009-fig4", 2008): "b-c",
    ("chains-2009-fig4", 2009): "b-c",
    ("chains-false-fallback", 2008): "c-f d-g b-e' a-d'",
}
PATHS = {("chains-2009-fig3", 2009): ["a' g e", "i' f e c b j h a"]}


@dataclass(frozen=True)
class ChainRun:
    year: int
    levels: ChainLevels
    links: Links
    trace: Trace


def run_method(subject: Subject, year: int) -> ChainRun:
    trace = Trace()
    levels = levels_of(subject.dag, trace)
    pins = _pins(subject, year) if is_pinned(subject) else None
    method = cover_as_printed if subject.options.get("rule") == "printed" else METHODS[year]
    return ChainRun(year, levels, method(subject.dag, levels, pins=pins, trace=trace), trace)


def finished(subject: Subject, run: ChainRun) -> ChainRun:
    """The same run after the finishing step, with the trace of that step alone."""
    links, trace = Links(run.links.above.copy(), run.links.below.copy()), Trace()
    make_minimum(subject.dag, run.levels, links, trace)
    return ChainRun(run.year, run.levels, links, trace)


def largest_antichain(subject: Subject) -> list[int]:
    """A largest set of nodes of which none reaches another."""
    _, is_member = minimum_cover(subject.dag, levels_of(subject.dag))
    return [node for node in subject.nodes if is_member[node]]


def is_pinned(subject: Subject) -> bool:
    return subject.options.get(MATCHINGS.name) == "pinned"


def has_own_pins(subject: Subject, year: int) -> bool:
    return (subject.sample, year) in PAIRS


def _pins(subject: Subject, year: int) -> Pins:
    if subject.sample is None or not has_own_pins(subject, year):
        return Pins([str(node) for node in subject.nodes], _unlucky_pairs(subject, year))
    key = subject.sample, year
    pairs = [pair.split("-") for pair in PAIRS[key].split()]
    return Pins(subject.labels, pairs, [path.split() for path in PATHS.get(key, [])])


def _unlucky_pairs(subject: Subject, year: int) -> list[tuple[str, str]]:
    """The matchings that give the most chains, of those that a few shuffles of the input give."""
    rng = random.Random(0)
    tried = []
    for _ in range(SHUFFLES):
        place = rng.sample(subject.nodes, len(subject.nodes))
        edges = [(place[u], place[v]) for u, v in rng.sample(subject.edges, len(subject.edges))]
        tails, heads = np.array(edges, np.int32).reshape(-1, 2).T
        names = [str(place.index(node)) for node in subject.nodes]
        tried.append(_count_and_pairs(distinct_edges(len(place), tails, heads), names, year))
    return max(tried, key=lambda outcome: outcome[0])[1]


def _count_and_pairs(
    dag: Adjacency, names: list[str], year: int
) -> tuple[int, list[tuple[str, str]]]:
    trace = Trace()
    links = METHODS[year](dag, levels_of(dag, trace), trace=trace)
    for event in trace.of("virtual"):
        names.append(names[event.base] + "'")
    below = trace.last("matched").below if trace.of("matched") else []
    return chain_count(links), [(names[u], names[v]) for u, v in enumerate(below) if v != NONE]
