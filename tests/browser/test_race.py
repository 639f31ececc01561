"""The Race page, as a researcher uses it."""

import json
import re
from pathlib import Path

from playwright.sync_api import expect

from reachlib.formats import read_graph
from tests.support import real_path

RACE_MS = 400_000  # the first race waits for the compiler
TIME = r"[\d.,]+ (ns|µs|ms|s)"


def button(page, name):
    return page.get_by_role("button", name=name)


def upload(page, path):
    """Before any click: Streamlit can lose an upload that begins just as a rerun does."""
    expect(button(page, "Start the race")).to_be_disabled()
    page.locator("input[type=file]").set_input_files(path)
    expect(button(page, "Start the race")).to_be_enabled()


def drop(page, *choices):
    """Switch off pills that are on by default."""
    for choice in choices:
        pill = page.get_by_role("button", name=choice, exact=True)
        pill.click()
        expect(pill).to_have_attribute("aria-pressed", "false")


def finished_rows(page):
    button(page, "Results as JSON").wait_for(timeout=RACE_MS)
    rows = page.get_by_test_id("stTable").first.locator("tbody tr")
    cells = [row.locator("td, th").all_inner_texts() for row in rows.all()]
    return {method.strip(): [cell.strip() for cell in rest] for method, *rest in cells}


def download(page, name):
    with page.expect_download() as started:
        button(page, name).click()
    return Path(started.value.path())


def test_an_uploaded_graph_gets_checked_timings(visitor):
    path = real_path("go")
    page = visitor.open("race").page
    upload(page, path)
    drop(page, "auto", "chains-2008", "general-tree", "path-hop")
    button(page, "Start the race").click()

    rows = finished_rows(page)
    assert list(rows) == ["rdd", "search"]
    for build, size, _, random, reachable, _, result, _ in rows.values():
        assert re.fullmatch(TIME, build) and re.fullmatch(r"[\d.]+ [kM]B", size)
        assert re.fullmatch(rf"{TIME} ±\d+%", random) and re.fullmatch(rf"{TIME} ±\d+%", reachable)
        assert re.fullmatch(r"[\d,]{5,} checked", result)
    expect(page.get_by_text("6,793 nodes and 13,361 edges, read in")).to_be_visible()
    expect(page.get_by_text("On reachable pairs, rdd")).to_be_visible()
    expect(page.get_by_role("heading", name="How the levels of rdd shrink")).to_be_visible()
    expect(page.get_by_test_id("stTable").last).to_contain_text("Residue")
    expect(page.get_by_test_id("stVegaLiteChart").last).to_contain_text("13,361")

    document = json.loads(download(page, "Results as JSON").read_text())
    assert [row["status"] for row in document["graphs"][0]["rows"]] == ["ok", "ok"]
    assert document["graphs"][0]["rows"][0]["details"]["levels"][0] == [6793, 13361]

    page.get_by_role("link", name="Recursive decomposition").last.click()
    visitor.player.wait_for()
    page.go_back()
    assert list(finished_rows(page)) == ["rdd", "search"]  # so the link kept the session
    page.get_by_role("link", name="Look inside").last.click()
    expect(visitor.player).to_contain_text("Nothing is stored, so search from u.")


def test_a_paper_s_button_sets_up_its_race_and_its_claims_are_judged(visitor):
    page = visitor.open("papers").page
    page.get_by_role("tab", name="Chen and Chen 2008").click()
    button(page, "Run the paper's experiment").click()
    expect(page.get_by_role("spinbutton", name="Nodes")).to_have_value("20000")
    drop(page, "chains-jagadish", "dual-2", "tree-encoding")
    button(page, "Start the race").click()

    sizes = finished_rows(page)
    assert sizes["chains-2008 (its own)"] == ["#1 · 1.0×", "#1 · 1.0×"]
    assert sizes["warren (MM)"][0] == "#2 · 367×"
    expect(page.get_by_text("Not tested")).to_be_visible()  # the query's rivals were all dropped
    expect(page.get_by_text("Left out of the ranks: DD (not raced)")).to_be_visible()


def test_a_second_visitor_waits_until_the_first_cancels(new_visitor, tmp_path):
    first, second = (new_visitor().open("race").page for _ in range(2))
    (tmp_path / "[x](y).txt").write_text("a b\nb c\na c\n")
    upload(second, tmp_path / "[x](y).txt")
    second.get_by_role("radio", name="Transitive reduction").click()
    drop(second, "tr-o", "tr-b", "dfs")

    first.get_by_role("radio", name="A sweep").click()
    nodes = first.get_by_role("spinbutton", name="Nodes")
    nodes.fill("5000000")
    nodes.press("Enter")
    first.get_by_text("5,000,000 nodes").wait_for()
    button(first, "Start the race").click()
    first.get_by_text("of 24 done").wait_for()

    button(second, "Start the race").click()
    second.get_by_text("Waiting for 1 race").wait_for()
    button(first, "Cancel").click()
    expect(first.get_by_text("The race was cancelled")).to_be_visible()
    expect(button(first, "Start the race")).to_be_enabled()

    _, _, calls, removed, _, result, _ = finished_rows(second)["tr-o+"]
    assert (calls, removed, result) == ("0.333", "1", "3 checked")
    expect(second.get_by_text("[x](y).txt: 3 nodes")).to_be_visible()
    reduced = read_graph(download(second, "The reduced graph"))
    assert reduced.edges() == [("a", "b"), ("b", "c")]
