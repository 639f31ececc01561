"""Worksheets: the same for a seed, alike in effort, blank, and rightly keyed."""

import re
from html import unescape

import networkx as nx
import pytest

from reachlib import Graph
from reachlib.cli import main
from reachlib.lessons.catalog import lesson_named
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.sheets.classes import class_set, drawn_for_class, effort, worksheet
from reachlib.lessons.sheets.pages import article
from tests.lessons.support import every_lesson
from tests.lessons.test_every_lesson import AWKWARD


@every_lesson
def test_a_class_gets_different_graphs_of_like_effort_and_a_true_key(lesson):
    drawn = drawn_for_class(lesson, 4, 1, {})
    efforts = [effort(exercise) for _, exercise in drawn]
    assert len({frozenset(subject.edges) for subject, _ in drawn}) == 4
    assert max(efforts) < 1.4 * min(efforts)
    for subject, exercise in drawn:
        assert lesson.shows_idea(subject)
        sheet, key = (article(lesson, subject, exercise, "x", is_key) for is_key in (False, True))
        answers = re.findall(r"<li>Does <b>(\w)</b> reach <b>(\w)</b>\? (Yes|No)\. .+?</li>", key)
        graph = subject.graph.to_networkx()
        assert [word == "Yes" for *_, word in answers] == [
            nx.has_path(graph, u, v) for u, v, _ in answers
        ]
        assert len(answers) == 3 and {word for *_, word in answers} == {"Yes", "No"}
        given, _, tasks = sheet.partition("<section>")
        assert 'fill="#ccc"' not in given and "<svg" in given
        assert "<svg" not in tasks and 'class="room"' in tasks
        assert set(re.findall("<td>(.*?)</td>", tasks)) <= {""} and tasks.count("?</li>") == 3


@every_lesson
def test_any_graph_makes_a_worksheet_and_names_stay_text(lesson):
    name = "<script>alert(1)</script>"
    for graph in *list(AWKWARD.values())[:5], Graph.from_edges([(name, "b"), ("c", "b")]):
        page = worksheet(lesson, graph, name, {})
        assert "<script" not in page and name in unescape(page)


def test_a_sheet_never_practises_a_rule_that_fails():
    lesson = lesson_named("critical_nodes")
    ((subject, _),) = drawn_for_class(lesson, 1, 1, {"rule": "printed", "forest": "mdfs"})
    assert isinstance(subject, Subject) and subject.options == {
        "forest": "mdfs",
        "rule": "corrected",
    }


def test_the_command_writes_the_same_sheets_for_the_same_seed(tmp_path):
    assert (
        main(["worksheets", "spanning-trees", "--count", "3", "--seed", "7", "-o", str(tmp_path)])
        == 0
    )
    files = {path.name: path.read_text("utf-8") for path in tmp_path.iterdir()}
    lesson = lesson_named("spanning_trees")
    assert files == class_set(lesson, 3, 7, {}) and files["key.html"].count("<article>") == 3
    assert files["sheet-002.html"] == class_set(lesson, 5, 7, {})["sheet-002.html"]
    assert files["sheet-002.html"] != class_set(lesson, 3, 8, {})["sheet-002.html"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["chains", "--count", "0"], "from 1 to 500"),
        (["chain"], "no lesson 'chain'"),
        (["chains", "--option", "a=b"], "no option a=b"),
    ],
)
def test_bad_arguments_get_one_sentence(words, cause, capsys, tmp_path):
    assert main(["worksheets", *words, "-o", str(tmp_path / "out")]) == 2
    assert cause in capsys.readouterr().err and not (tmp_path / "out").exists()
