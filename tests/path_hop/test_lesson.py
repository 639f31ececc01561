"""What the lesson says and asks agrees with the library, on any graph."""

import pytest

from reachlib import Graph, build_index
from reachlib.api.samples import samples
from reachlib.lessons.kit.course import build_course, states
from reachlib.lessons.kit.examples import another_example
from reachlib.lessons.kit.words import unmarked
from reachlib.lessons.path_hop.path_hop import LESSON
from tests.path_hop.traced import TracedBuild
from tests.support import closure_matrix, graph_from, random_graph, spec

OPTIONS = [{}, {"variant": "1"}, {"greedy": "heap"}, {"variant": "1", "greedy": "heap"}]


def sample_course(name, **more):
    return build_course(LESSON, samples()[name].load(), sample=name, **more)


def story(frames):
    return " ".join(unmarked(frame["text"]) for frame in frames)


def last_panel(frames, chapter, key):
    shown = zip(frames, states(frames), strict=True)
    return [state for frame, state in shown if frame["chapter"] == chapter][-1]["panels"][key]


@pytest.mark.parametrize(("name", "place"), [("path-hop-fig1", 0), ("path-hop-two-sided", 1)])
def test_the_samples_are_the_worked_examples(name, place):
    graph, example = samples()[name].load(), graph_from(spec("path-hop")["examples"][place])
    renamed = dict(zip(example.nodes, graph.nodes, strict=True))
    assert graph.edges() == [(renamed[u], renamed[v]) for u, v in example.edges()]


def test_figure_1_has_the_papers_chains_and_counts():
    text = story(sample_course("path-hop-fig1")["frames"])
    assert "The paper draws these 3 chains" in text
    assert "The chains left 4 pairs to store, and the tree leaves 2" in text
    assert "2⋯3 wins round 1 at 2/1" in text


def test_the_default_graph_shows_every_step_and_asks_each_kind_of_question():
    course = sample_course(LESSON.samples[0])
    frames = course["frames"] + course["queries"]["8,12"]
    for words in (
        "k⋯m wins round 1 at 10/4",
        "g joins Lin(h)",
        "f leaves Lin(h)",
        "With x = y only, the entries are the same",
        "x = k on or above y = m",
    ):
        assert words in story(frames)
    kinds = {frame["question"]["kind"] for frame in frames if "question" in frame}
    assert kinds == {"parent", "residual", "hop", "redundant", "query"}


def test_the_densities_are_hidden_while_the_winner_is_asked_for():
    frames = sample_course(LESSON.samples[0])["frames"]
    asked = next(i for i, f in enumerate(frames) if f.get("question", {}).get("kind") == "hop")
    table = list(states(frames))[asked - 1]["panels"]["table:hops"]
    assert {row[-1][0] for row in table["rows"].values()} == {""}
    assert frames[asked]["question"]["right"] != frames[asked]["question"]["choices"][:1]


@pytest.mark.parametrize("seed", range(1, 41))
def test_the_lesson_ends_with_the_librarys_sizes_and_answers(seed):
    graph, options = random_graph(seed, 24), OPTIONS[seed % 4]
    course = build_course(LESSON, graph, options)
    frames, truth = course["frames"], closure_matrix(graph)
    asked = {"variant": int(options.get("variant", 2))} | (
        {"rescan": False} if seed % 4 > 1 else {}
    )
    path_hop = build_index(graph, "path-hop", **asked).entries
    others = [build_index(graph, method).entries for method in ("tree-cover", "two-hop")]
    sizes = last_panel(frames, "Sizes", "tally:Integers stored for this graph")["amounts"]
    assert [size[1] for size in sizes.values()] == [truth.sum() - len(truth), *others, path_hop]
    assert f"and {path_hop - 3 * len(truth)} entr" in story(frames)  # as counted step by step
    for pair, query in course["queries"].items():
        source, target = map(int, pair.split(","))
        assert query[-1]["text"].startswith("Yes" if truth[source, target] else "No")
        frames = frames + query
    for question in (frame["question"] for frame in frames if "question" in frame):
        assert set() < set(question["right"]) < set(question["choices"])


@pytest.mark.parametrize("seed", range(1, 21))
def test_the_contour_explains_every_pair_between_chains(seed):
    frames = build_course(LESSON, random_graph(seed, 16))["frames"]
    cells = last_panel(frames, "Contour", "matrix:The closure, chain by chain")["cells"]
    assert set(cells.values()) <= {"faded", "loose"}


@pytest.mark.parametrize("seed", range(4))
def test_another_example_has_a_hop_of_several_nodes(seed):
    options = OPTIONS[seed]
    graph = another_example(LESSON, seed, options)
    built = TracedBuild(graph, int(options.get("variant", 2)), "greedy" not in options)
    assert any(len(set(each["hop"])) == 2 and each["X"] and each["Y"] for each in built.rounds())


def test_edges_outside_the_tree_have_the_classes_of_the_first_lesson():
    graph = Graph.from_edges([(0, 1), (1, 2), (0, 2), (3, 2)])
    edges = last_panel(build_course(LESSON, graph)["frames"], "Tree", "graph:tree")["edges"]
    roles = {key: role for key, (role, _) in edges.items()}
    assert roles == {"e0>1": "chosen", "e1>2": "chosen", "e0>2": "faded", "e3>2": "loose"}


def test_the_picture_beside_the_worksheets_index_shows_no_answer():
    shown = states(sample_course(LESSON.samples[0])["frames"])
    first = next(state for state in shown if "table:The index" in state["side"])
    picture = first["panels"][first["main"][0]]
    assert {node[1] for node in picture["nodes"].values()} == {"plain"}
    assert "pointer" not in {role for role, _ in picture["edges"].values()}
