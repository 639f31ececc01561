"""Look inside tells the truth about every method's index, checked against networkx."""

import json
import pickle
import re
from functools import cache
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

from reachlib import Graph
from reachlib.algorithms.auto import hubs, subtrees, sweep
from reachlib.algorithms.auto.covering import cover_within
from reachlib.algorithms.auto.filters import filtered_graph
from reachlib.algorithms.auto.labelling import label_within
from reachlib.algorithms.auto.landmarks import IN, OUT, find_landmarks
from reachlib.algorithms.auto.layout import Budget, balanced, lay_out
from reachlib.algorithms.rivals import search
from reachlib.api.relatives import Surroundings
from reachlib.core.graph import adjacency_of
from reachlib.core.kernel import never_compiled
from reachlib.core.oracle import new_scratch
from reachlib.core.trace import Trace
from reachlib.lessons.inside import lens as lenses
from reachlib.lessons.inside.building import TITLES, Inside, build_inside, lens_on, suggestions
from reachlib.lessons.inside.course import query_course
from reachlib.lessons.inside.overview import depths, icicle, spread
from reachlib.lessons.inside.whole import Whole, plain_search
from reachlib.lessons.kit.course import states
from reachlib.lessons.kit.words import NAME, unmarked
from reachlib.race.generators import Recipe
from reachlib.ui.drawing import with_networks

CHOICES = ["auto labels", "auto subtrees", "auto search"]  # which it makes only on larger graphs


@pytest.fixture(autouse=True)
def interpreted():
    with never_compiled(), np.errstate(over="ignore"):
        yield


@cache
def subject():
    """A random DAG with names, and two short cycles."""
    edges = Recipe("random-dag", 260, 2).generate(3).edges()
    edges += [edge[::-1] for edge in edges[40:200:90]]
    graph = Graph.from_edges((f"n{tail}", f"n{head}") for tail, head in edges)
    return Whole(graph), graph.to_networkx()


@cache
def built(method):
    whole = subject()[0]
    if method in TITLES:
        return pickle.loads(pickle.dumps(build_inside(whole.graph, method)))
    layout, ample = lay_out(whole.dag), Budget(10**6, 10**7)
    make = {
        "auto labels": lambda marks: hubs.oracle_from(label_within(layout, marks, ample)),
        "auto subtrees": lambda marks: subtrees.oracle_from(cover_within(layout, marks, ample)),
        "auto search": lambda marks: sweep.oracle_from(filtered_graph(balanced(layout))),
    }
    lens = lens_on(whole, make[method](find_landmarks(layout)))
    return Inside(lens, lens.overview(whole), suggestions(lens, whole))


def frames_for(method, pair):
    whole = subject()[0]
    course = query_course(whole, built(method).lens, tuple(whole.first_member[[*pair]].tolist()))
    json.dumps(with_networks(course))
    return course["frames"]


def member(label):
    return label.partition("+")[0]


@pytest.mark.parametrize("method", [*TITLES, *CHOICES])
def test_every_answer_edge_and_path_is_true(method):
    (whole, truth), inside, rng = subject(), built(method), np.random.default_rng(1)
    dag = nx.DiGraph((v, head) for v in range(whole.count) for head in whole.successors(v).tolist())
    reachable = [(u, v) for u in dag for v in sorted(nx.descendants(dag, u))]
    pairs = [*inside.suggested, *(thing.pair for thing in inside.overview.things[:3])]
    pairs += rng.choice(reachable, 14).tolist() + rng.integers(whole.count, size=(8, 2)).tolist()
    for pair in pairs:
        frames = frames_for(method, pair)
        source, target = (member(whole.labels[node]) for node in pair)
        is_yes = nx.has_path(truth, source, target)
        assert frames[-1]["text"].startswith("Yes" if is_yes else "No")
        assert len(frames) <= 16
        for frame, state in zip(frames, states(frames), strict=True):
            assert not re.match(r"No[:.]" if is_yes else r"Yes[:.]", frame["text"])
            assert len(unmarked(frame["text"])) < 300 and "np." not in frame["text"]
            for picture in (state["panels"][key] for key in state["main"]):
                assert len(picture["nodes"]) <= 12
                for key in picture["edges"]:
                    ends = [member(picture["nodes"][f"n{v}"][0]) for v in re.findall(r"\d+", key)]
                    assert nx.has_path(truth, *ends) or key.endswith("/anchor"), (pair, key)
        if is_yes and source != target:
            length = nx.shortest_path_length(truth, source, target)
            assert f"a path of {length} edge" in frames[-1]["text"]


@pytest.mark.parametrize(
    "method", ["rdd", "path-hop", "two-hop", "tree-cover", "general-tree", "tr-o+", *CHOICES[:2]]
)
def test_a_named_thing_leads_to_a_query_that_uses_it(method):
    things = built(method).overview.things
    assert len(things) >= 3
    for thing in things[:8]:
        frames = frames_for(method, thing.pair)
        drawn = {
            node[0]
            for state in states(frames[:-1])
            for key in state["main"]
            for node in state["panels"][key]["nodes"].values()
        }
        assert set(thing.name.split(" → ")) <= drawn
        assert any("source" in frame for frame in frames)  # the kernel's own lines


@pytest.mark.parametrize("method", ["two-hop", "auto labels"])
def test_landmarks_are_read_back_under_the_right_names(method):
    (whole, truth), lens = subject(), built(method).lens
    for node in range(whole.count):
        name = member(whole.labels[node])
        for side, relatives in (OUT, nx.descendants), (IN, nx.ancestors):
            stored = {member(whole.labels[each]) for each in lens.label(node, side)}
            assert stored <= {name, *relatives(truth, name)}


def test_the_listed_edges_are_redundant_and_their_detours_real():
    whole, truth = subject()
    dag = nx.DiGraph((v, head) for v in range(whole.count) for head in whole.successors(v).tolist())
    redundant = set(dag.edges) - set(nx.transitive_reduction(dag).edges)
    overview = built("tr-o+").overview
    assert overview.charts[0].values["redundant"] == len(redundant) > 0
    for thing in overview.things:
        assert thing.pair in redundant
        first = NAME.findall(frames_for("tr-o+", thing.pair)[0]["text"])[2]
        stops = [
            member(whole.labels[thing.pair[0]]),
            member(first),
            member(whole.labels[thing.pair[1]]),
        ]
        assert len(set(stops)) == 3 and all(nx.has_path(truth, *leg) for leg in pairwise(stops))


def test_the_plain_search_costs_what_the_method_search_does():
    dag = subject()[0].dag
    for source in range(0, 250, 25):
        for target in range(0, 250, 3):
            trace = Trace()
            search.reaches(dag, new_scratch(260), source, target, trace)
            assert plain_search(dag, source, target).edges == len(trace.events)


@pytest.mark.parametrize("method", ["chains", "general-tree", "tree-cover", "two-hop", "search"])
def test_a_long_label_or_search_is_summed_up(method, monkeypatch):
    leaves = range(2, 402)
    graph = Graph.from_edges([(hub, leaf) for hub in (0, 1) for leaf in leaves], range(402))
    lens = build_inside(graph, method).lens
    monkeypatch.setattr(lenses.Lens.traced, "__defaults__", (100,))
    for source in 0, 1:
        course = query_course(Whole(graph), lens, (source, 333))
        assert course["frames"][-1]["text"].startswith("Yes")
        assert len(json.dumps(course)) < 15_000


@pytest.mark.parametrize("method", TITLES)
@pytest.mark.parametrize(
    "edges", [[("a", "a")], [("a", "b"), ("b", "a"), ("c", "c")], [("a", "b")]]
)
def test_the_smallest_graphs(method, edges):
    graph = Graph.from_edges(edges)
    lens, truth = build_inside(graph, method).lens, graph.to_networkx()
    for pair in np.ndindex(graph.num_nodes, graph.num_nodes):
        text = query_course(Whole(graph), lens, pair)["frames"][-1]["text"]
        assert text.startswith("Yes") == nx.has_path(truth, *(graph.nodes[v] for v in pair))


def test_pictures_stay_small_at_a_million_nodes():
    count = 1_000_000
    nodes = np.arange(count)
    path, star = np.full(count, count), np.append(count, nodes[1:] + 1)
    assert depths(np.array([3, 2, 3, 4])).tolist() == [0, 1, 1, 0]
    assert len(icicle("", path, nodes).blocks) <= 14
    blocks = icicle("", star, nodes).blocks
    assert len(blocks) < 210 and sum(block.nodes for block in blocks[1:]) == count - 1
    assert spread("", np.array([1, 3, 3]), "").values == {"1": 1, "2": 0, "3": 2}
    assert list(spread("", nodes, "").values.items())[:3] == [("0", 1), ("1", 1), ("2–3", 2)]


def test_a_piece_holds_the_nearest_relatives():
    graph = Graph.from_edges(pairwise(range(100)))
    assert Surroundings(graph).nearest(50, 5).edges() == [*pairwise(range(48, 53))]
    assert len(adjacency_of(Surroundings(graph).nearest(0, 500)).head) == 99
