import base64
import zlib
from urllib.parse import parse_qsl

import pytest

from reachlib import Graph, GraphFormatError, LimitError, ReachlibError
from reachlib.lessons.catalog import lesson_named
from reachlib.ui.lesson.desk import Desk
from reachlib.ui.lesson.links import read_link, sample_link, share_link

# As the first release wrote it. It must open for good.
VERSION_1 = (
    "v=1&chapter=Query&step=2&pair=1%2C2&o.forest=mdfs&o.rule=corrected"
    "&graph=eNqLjlaqUNJRqlRQU6gC0jGlZubmhjGlJqmJyUBuTn5eqlKsTnS0EZAAYRCKjQUAhGYPBA"
)
LESSON = lesson_named("critical_nodes")


def packed(text):
    return {"v": "1", "graph": base64.urlsafe_b64encode(zlib.compress(text)).decode()}


def test_a_version_1_link():
    link = read_link(dict(parse_qsl(VERSION_1)))
    assert link.graph.nodes == ["x", "y & z", "東京", "lone"]
    assert link.graph.edges() == [("x", "東京"), ("y & z", "東京")]
    assert link.options == {"forest": "mdfs", "rule": "corrected"}
    assert (link.pair, link.place) == ((1, 2), {"chapter": "Query", "step": 2})


def test_a_link_cut_short_is_noticed():
    for length in range(len("v=1&chapter=Query&step=2"), len(VERSION_1)):
        with pytest.raises(GraphFormatError, match="damaged"):
            read_link(dict(parse_qsl(VERSION_1[:length])))


@pytest.mark.parametrize(
    "text",
    [
        b"{}",
        b"7",
        b"[[1],[[]]]",
        b'[["a"],[[1]]]',
        b'[["a"],[[-1]]]',
        b'[["a","a"],[[],[]]]',
        b"[" * 9999,
        b"\xff",
    ],
    ids=lambda text: str(text[:20]),
)
def test_nonsense_in_a_link(text):
    with pytest.raises(GraphFormatError, match="damaged"):
        read_link(packed(text))


def test_oversized_and_future_links():
    for parameters in packed(b" " * 5_000_000), {"v": "1", "graph": "A" * 9000}:
        with pytest.raises(LimitError, match="more than a lesson can show"):
            read_link(parameters)
    with pytest.raises(ReachlibError, match="format 2"):
        read_link({"v": "2", "graph": "x"})
    assert read_link({"utm_source": "mail"}) is None


def test_a_link_keeps_its_graph_when_the_sample_has_changed():
    link = read_link(share_link(Graph.from_edges([("a", "b")]), "rdd-fig2", {}))
    assert (link.sample, link.graph.edges()) == (None, [("a", "b")])
    assert read_link(sample_link("rdd-fig14", forest="dfs")).graph.num_nodes == 5


def test_edits_and_undo():
    desk = Desk()
    seen = []
    for action in (
        {"type": "text", "text": "a b\nb c"},
        {"type": "add_node"},
        {"type": "toggle_edge", "tail": 3, "head": 0},
        {"type": "toggle_edge", "tail": 0, "head": 1},
        {"type": "remove_node", "node": 2},
    ):
        seen.append(desk.sheet(LESSON))
        desk.act(LESSON, action)
    graph = desk.sheet(lesson_named("spanning_trees")).graph
    assert (graph.nodes, graph.edges()) == (["a", "b", "d"], [("d", "a")])
    for sheet in reversed(seen):
        desk.act(LESSON, {"type": "undo"})
        assert desk.sheet(LESSON) is sheet


@pytest.mark.parametrize(
    "text", ["", "\n".join(f"{i} {i + 1}" for i in range(60))], ids=["empty", "large"]
)
def test_a_refused_edit_loses_nothing(text):
    desk = Desk()
    with pytest.raises(ReachlibError):
        desk.act(LESSON, {"type": "text", "text": text})
    assert desk.sheet(LESSON).sample == "rdd-fig2" and not desk.history


def test_a_switch_opens_its_sample_but_never_replaces_the_learners_graph():
    desk, printed = Desk(), {"type": "option", "name": "rule", "value": "printed"}
    desk.act(LESSON, printed)
    assert desk.sheet(LESSON).sample == "rdd-hidden-exit"
    desk.act(LESSON, {"type": "text", "text": "a b"})
    desk.act(LESSON, printed)
    assert desk.sheet(LESSON).graph.edges() == [("a", "b")]
