"""The page Your graph, in a browser."""

import io
import re
from contextlib import suppress
from pathlib import Path

import networkx as nx
from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import expect

from reachlib import read_graph

MARKUP_NAMES = Path(__file__).parents[1] / "formats" / "inputs" / "markup-names.csv"


def upload(page, name, text, which=0):
    file = {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
    page.locator("input[type=file]").nth(which).set_input_files(file)


def open_tab(page, name):
    page.get_by_role("tab", name=name, exact=True).click()


def open_reading_options(page):
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    if not page.get_by_text("Read it another way").is_visible():
        page.get_by_text("Load another graph").click()
    page.get_by_text("Read it another way").click()


def choose(page, label, option):
    """A list closes when the page moves under it, so open it until the choice is taken."""
    box = page.get_by_role("combobox", name=label, exact=True)
    for _ in range(20):
        box.click()
        with suppress(PlaywrightTimeout):
            page.get_by_role("option", name=option, exact=True).click(timeout=3000)
            break
        box.press("Escape")
    expect(box).to_have_value(option)


def download(page, what):
    """Not during a rerun, which replaces the file behind the button."""
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    with page.expect_download() as started:
        page.get_by_role("button", name=f"Download the {what}").click()
    return started.value.path().read_bytes()


def loaded_line(page):
    return page.locator("p", has_text=re.compile("^Loaded:"))


def figure(page, label):
    return page.get_by_test_id("stMetric").filter(has_text=label).get_by_test_id("stMetricValue")


def test_markup_in_names_stays_text_here_and_in_a_lesson(visitor):
    page = visitor.open("your_graph").page
    page.locator("input[type=file]").set_input_files(MARKUP_NAMES)
    expect(loaded_line(page)).to_have_text("Loaded: markup-names.csv, with 4 nodes and 2 edges")

    open_tab(page, "Does A reach B?")
    answer = page.get_by_test_id("stAlert")
    expect(answer).to_contain_text("Yes: <b>href</b> reaches </script>.")
    choose(page, "A", "**bold**")
    expect(answer).to_contain_text("No: **bold** reaches 1 other node, but not </script>.")
    choose(page, "B", "=1+1")
    expect(answer).to_contain_text("Yes: **bold** reaches =1+1.")
    assert b",=" not in download(page, "path")

    open_tab(page, "Use in the lessons")
    page.get_by_role("button", name="Use in the lessons").click()
    expect(page).to_have_url(re.compile("/spanning_trees"))
    for name in "<b>href</b>", "</script>", "**bold**", "=1+1":
        expect(visitor.node(name)).to_be_attached()
    sentences = " ".join(visitor.walk())
    assert "<b>href</b>" in sentences and "**bold**" in sentences


def test_the_graph_survives_bad_input_and_other_pages_and_is_private(new_visitor):
    page = new_visitor().open("your_graph").page
    upload(page, "mine.csv", "a,b\nb,c\na,c\n")
    expect(figure(page, "Redundant edges")).to_have_text("1")
    expect(page.get_by_text("Read it another way")).to_be_hidden()
    open_reading_options(page)
    choose(page, "First row", "Is a header")
    expect(loaded_line(page)).to_contain_text("mine.csv, with 3 nodes and 2 edges")

    upload(page, "bad.csv", "\0\1\2")
    expect(page.get_by_test_id("stAlert")).to_contain_text("Your graph is still mine.csv.")
    open_tab(page, "Reduction and chains")
    choose(page, "Save as", "GraphML")
    expect(page.get_by_role("button", name="reduction (.graphml)")).to_be_visible()
    assert set(nx.parse_graphml(download(page, "reduction")).edges) == {("b", "c"), ("a", "c")}
    assert download(page, "chains").count(b",yes") == 2

    page.get_by_role("link", name="The lesson on chains").click()
    page.wait_for_url("**/chains")
    page.locator(".player .sentence").wait_for()
    page.go_back()
    expect(loaded_line(page)).to_contain_text("mine.csv, with 3 nodes and 2 edges")

    stranger = new_visitor().open("your_graph").page
    expect(stranger.get_by_text("No graph is loaded yet")).to_be_visible()
    open_tab(stranger, "Paste")
    stranger.get_by_role("textbox").fill("x -> y -> x")
    stranger.get_by_role("button", name="Load this text").click()
    expect(figure(stranger, "Components").first).to_have_text("1")
    open_tab(page, "Shape")
    expect(figure(page, "Nodes")).to_have_text("3")


def test_a_large_graph_is_searched_and_worked_on_in_the_background(visitor):
    page = visitor.open("your_graph").page
    path = [(f"n{node}", f"n{node + 1}") for node in range(2999)]
    upload(page, "long.csv", "".join(f"{a},{b}\n" for a, b in [*path, ("n1", "n3")]))
    page.get_by_role("button", name="Find redundant edges").click()
    done = figure(page, "Redundant edges").get_by_text("1", exact=True)
    expect(page.get_by_role("progressbar").or_(done).first).to_be_visible()  # it can be that quick

    open_tab(page, "Does A reach B?")
    answer = page.get_by_test_id("stAlert")
    expect(answer).to_contain_text("Yes: n1 reaches n2999. A shortest path has 2,997 edges.")
    expect(visitor.player).to_contain_text("by way of 2,986 more nodes")
    page.get_by_role("searchbox", name="B", exact=True).fill("N4")
    expect(answer).to_contain_text("Yes: n1 reaches n4. A shortest path has 2 edges.")
    page.get_by_role("searchbox", name="A", exact=True).fill("n4")
    expect(answer).to_contain_text("every node reaches itself")
    page.get_by_role("searchbox", name="A", exact=True).fill("nowhere")
    expect(answer).to_contain_text("No name contains 'nowhere'.")

    open_tab(page, "Ancestors and descendants")
    expect(page.get_by_text("n1 has 2,998 descendants")).to_be_visible()
    assert download(page, "ancestors") == b"ancestor,distance\nn0,1\n"

    open_tab(page, "Many pairs")
    upload(page, "pairs.csv", "n5,n2000\nn9,n8\nn5,zz\n", which=1)
    page.get_by_role("button", name="Answer them").click()
    expect(page.get_by_text("1 yes, 1 no, 1 unknown")).to_be_visible()
    rows = download(page, "answers").decode().split()
    assert rows[1:] == ["n5,n2000,yes", "n9,n8,no", "n5,zz,unknown"]

    open_tab(page, "Reduction and chains")
    assert read_graph(io.BytesIO(download(page, "reduction"))).edges() == path

    open_tab(page, "Use in the lessons")
    expect(page.get_by_text("The piece has 14 nodes and 14 edges.")).to_be_visible()
    page.get_by_role("button", name="Use in the lessons").click()
    expect(page).to_have_url(re.compile("/spanning_trees"))
    expect(visitor.node("n13")).to_be_attached()


def test_doubtful_columns_are_one_click_and_the_table_comes_back(visitor):
    page = visitor.open("your_graph").page
    kept = "id,parent,needs,active\né,c,b,1\nb,é,c,1\n"
    upload(page, "plan.csv", f"{kept}é,b,c,1\nc,b,z,0\n")
    page.get_by_role("button", name="Read id → needs").click()
    expect(loaded_line(page)).to_contain_text("4 nodes and 4 edges")
    open_reading_options(page)
    page.get_by_role("textbox", name="Only where").fill("active=1")
    page.keyboard.press("Enter")
    expect(loaded_line(page)).to_contain_text("3 nodes and 3 edges")
    open_tab(page, "Reduction and chains")
    page.get_by_text("Keep the table's own columns").click()
    page.wait_for_timeout(500)
    assert download(page, "reduction") == kept.encode("utf-8-sig")


def test_labels_are_shown_and_dot_comes_back_whole(visitor):
    page = visitor.open("your_graph").page
    kept = "digraph {\n0 [label=app]\n1 [label=cc]\n2 [label=cc]\n0 -> 1 [color=red]\n1 -> 2\n"
    upload(page, "build.dot", kept + "0 -> 2\n}")
    expect(page.get_by_text("A repeated label has the id after it")).to_be_visible()
    open_tab(page, "Does A reach B?")
    expect(page.get_by_text("Yes: app reaches cc (2)")).to_be_visible()
    open_tab(page, "Reduction and chains")
    assert download(page, "reduction").decode() == kept + "}"
