"""The page "The papers, checked", and the data behind it."""

from itertools import chain

import pytest
from playwright.sync_api import expect

from reachlib.api.samples import samples
from reachlib.lessons.catalog import lesson_named
from reachlib.lessons.kit.course import build_course
from reachlib.ui.lesson.links import read_link
from reachlib.ui.papers.figures import WORKED_EXAMPLES, compute_figures
from reachlib.ui.papers.printed import STANDARD_GRAPHS, recognise
from reachlib.ui.papers.review import reviews
from reachlib.ui.papers.tabs import link_of
from tests import support
from tests.support import real_graph, real_path, spec

PRINTED = {graph.name.lower(): graph for graph in STANDARD_GRAPHS}


def test_every_link_names_a_sample_options_and_a_chapter_that_its_lesson_has():
    assert len(reviews()) == 5
    for review in reviews():
        for finding in [each for findings in review.findings.values() for each in findings]:
            lesson = lesson_named(finding.lesson or review.lesson)
            choices = {option.name: option.choices for option in lesson.options}
            assert finding.sample is None or finding.sample in samples()
            assert all(value in choices[name] for name, value in finding.options.items())
            if finding.chapter is not None:
                graph = samples()[finding.sample].load()
                pair = read_link(link_of(finding)).pair
                course = build_course(
                    lesson, graph, finding.options, sample=finding.sample, pair=pair
                )
                frames = chain(course["frames"], *course["queries"].values())
                assert finding.chapter in {frame["chapter"] for frame in frames}


@pytest.mark.parametrize("example", WORKED_EXAMPLES, ids=lambda example: example.sample)
def test_the_worked_examples_come_out_as_printed(example):
    assert example.compute(samples()[example.sample].load()) == example.printed


def test_the_printed_figures_are_those_on_record():
    for name, row in spec("rdd")["shrinkage"].items():
        levels = [
            *map(list, zip(PRINTED[name].level_nodes, PRINTED[name].level_edges, strict=True))
        ]
        assert {"level1": levels[0], "level5": levels[4]} == row["table7"]["value"]
    sizes = {name: graph.path_hop_size for name, graph in PRINTED.items() if graph.path_hop_size}
    assert sizes == {
        row["name"].lower(): row["table_3"]["value"]["path_hop"]
        for row in spec("path-hop")["benchmarks"]["rows"]
        if not row["name"].startswith("rand")
    }


def test_each_standard_graph_is_recognised_and_no_other():
    for name in support.STANDARD_GRAPHS:
        assert recognise(real_graph(name)) is PRINTED[name]
        assert PRINTED[name].redundant_edges in (None, support.facts(name)["redundant_edges"])
    assert recognise(support.long_path(6793)) is None


def test_the_bound_on_the_first_level():
    expected = spec("rdd")["shrinkage"]["nasa"]["measured"]["value"]
    computed = compute_figures(real_graph("nasa"), with_path_hop=False)
    assert computed.fewest_edges == expected["G1_arc_lower_bound"]
    assert (computed.levels[0], computed.levels[4]) == (expected["G1"], expected["G5"])


def test_a_standard_graph_is_compared_and_an_erratum_opens_its_lesson(visitor):
    path = real_path("mtbrv")
    page = visitor.open("papers").page
    expect(page.get_by_text("What it contributes.")).to_have_count(5)
    page.get_by_role("tab", name="Printed and computed").click()
    expect(page.get_by_text("46, 21, 8", exact=True)).to_have_count(2)
    page.locator("input[type=file]").set_input_files(path)
    page.get_by_role("button", name="Compute its figures").click()
    row = page.get_by_role("row").filter(has_text="Redundant edges")
    row.wait_for(timeout=300_000)
    assert row.inner_text().split()[-3:] == ["294", "294", "none"]

    page.get_by_role("tab", name="Chen, Chen and Zhang 2022").click()
    for heading in "Disproved by a counterexample", "Not reproduced", "Reconstructed":
        expect(page.get_by_role("heading", name=heading)).to_be_visible()
    expect(page.locator(".player canvas").first).to_be_visible()
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    page.get_by_role("link", name="Step through it").first.click()
    expect(visitor.player.get_by_role("combobox", name="Range rule")).to_have_value("printed")
    assert "sample=rdd-hidden-exit" in page.url
