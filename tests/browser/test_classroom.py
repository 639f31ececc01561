"""Editing, sharing and taking a lesson away."""

import re
import subprocess
import sys
from itertools import pairwise
from zipfile import ZipFile

from PIL import Image
from playwright.sync_api import expect

from benchmarks.browser import served
from reachlib.lessons.catalog import LESSONS, lesson_named
from reachlib.lessons.sheets.classes import class_set

HOSTILE = [
    "</script><script>alert(1)</script>",
    "<img src=x onerror=alert(1)>",
    "**b** [x](y)",
    "007",
    "7",
]
HOSTILE_TEXT = "\n".join(f'"{tail}","{head}"' for tail, head in pairwise(HOSTILE))


def type_graph(visitor, text):
    visitor.button("Edit").click()
    visitor.player.get_by_role("textbox").fill(text)
    visitor.button("Done").click()
    visitor.settle()


def download(visitor, item, folder):
    visitor.button("Download").click()
    with visitor.page.expect_download() as saving:
        visitor.player.get_by_role("button", name=item).click()
    saving.value.save_as(path := folder / saving.value.suggested_filename)
    return path


def export(*words):
    subprocess.run([sys.executable, "-m", "reachlib", "export", *map(str, words)], check=True)


def test_editing_on_the_picture_with_undo(visitor):
    visitor.open_lesson("spanning_trees").button("Edit").click()
    text = visitor.player.get_by_role("textbox")
    original = text.input_value()
    places = {name: visitor.node(name).bounding_box() for name in "abhk"}
    visitor.button("Add node").click()
    visitor.settle()
    assert {name: visitor.node(name).bounding_box() for name in places} == places
    for clicks in ["Node l", "Node k"], ["Node a", "Node e"], ["Node j", "Remove node"]:
        for name in clicks:
            visitor.button(name).click()
        visitor.settle()
    upper, lower = (visitor.node(name).bounding_box() for name in "cp")
    visitor.page.mouse.click(
        upper["x"] + upper["width"] / 2, (upper["y"] + upper["height"] + lower["y"]) / 2
    )
    expect(text).to_have_value(re.compile("^c:$", re.MULTILINE))
    visitor.settle()
    lines = text.input_value().splitlines()
    assert {"l: k", "a: b r h", "h: e g k i", "c:"} <= set(lines) and "j:" not in lines
    for _ in range(5):
        visitor.button("Undo").click()
        visitor.settle()
    assert text.input_value() == original
    visitor.button("Done").click()
    visitor.button("Another example").click()
    visitor.settle()
    expect(visitor.player.locator("option:checked").first).to_contain_text("Random example")


def test_refused_text_is_kept_and_a_cycle_gets_its_chapter(visitor):
    too_large = "\n".join(f"{node} {node + 1}" for node in range(70))
    type_graph(visitor.open_lesson("critical_nodes"), too_large)
    expect(visitor.player.get_by_role("alert")).to_contain_text(
        "71 nodes, and a lesson can draw up to 60"
    )
    text = visitor.player.get_by_role("textbox")
    expect(text).to_have_value(too_large)
    text.fill("a -> b -> a\nb -> c")
    visitor.button("Done").click()
    visitor.button("Cycles").click()
    assert "a and b all reach one another" in visitor.walk()[1].replace("b and a", "a and b")


def test_a_share_link_opens_the_same_frame_as_a_new_servers_first_request(new_visitor, tmp_path):
    first = new_visitor().open_lesson("recursive_decomposition")
    type_graph(first, "a b\na c\nd c\nc e\nd f\nf e")
    first.choose("Forest", "DFS")
    first.button("Query").click()
    first.choose("From", "f")
    first.choose("To", "e")
    first.button("Forward").click()
    first.button("Share").click()
    link = first.player.get_by_role("textbox", name="Link to this step").input_value()
    with served(tmp_path) as server:
        second = new_visitor(server.address)
        second.page.goto(link.replace(first.address, server.address))
        assert (second.sentence(), second.step()) == (first.sentence(), first.step())
        expect(second.player.get_by_role("combobox", name="Forest")).to_have_value("dfs")
        expect(second.page.get_by_test_id("stHeader").get_by_text("Lessons").last).to_be_visible()
        expect(second.page.get_by_test_id("stSidebar")).to_have_count(0)
        second.page.goto(link.replace(first.address, server.address)[:-9])
        expect(second.player.get_by_role("alert")).to_contain_text("This link is damaged")
        second.page.goto("about:blank")
    third = new_visitor().open_lesson("recursive_decomposition")
    expect(third.player.get_by_role("combobox", name="Graph")).to_have_value("rdd-fig2")


def test_a_downloaded_lesson_plays_from_disk_with_names_as_text(new_visitor, tmp_path):
    online = new_visitor().open_lesson("spanning_trees")
    type_graph(online, HOSTILE_TEXT)
    path = download(online, "Download lesson", tmp_path)
    offline = new_visitor(path.as_uri(), offline=True)
    offline.page.on("dialog", lambda dialog: offline.complaints.append(dialog.message))
    offline.page.goto(path.as_uri())
    for visitor in offline, online:
        visitor.button("Forest").click()
    expect(offline.player.locator("tbody th")).to_have_text(HOSTILE)
    assert offline.walk() == online.walk()
    offline.button("Query").click()
    offline.button("Predict").click()
    offline.node(HOSTILE[1]).click()
    offline.node("7").click()
    offline.button("Forward").click()
    offline.button("Yes, for certain").click()
    assert offline.sentence().startswith("✓ Right") and HOSTILE[1] in offline.sentence()
    sheet = download(offline, "Worksheet", tmp_path)
    offline.page.set_content(sheet.read_text("utf-8"))
    expect(offline.page.locator("table").first.locator("th b")).to_have_text(HOSTILE)


def test_the_picture_the_worksheet_and_a_class_set(visitor, tmp_path):
    visitor.open_lesson("spanning_trees").go(25)
    with Image.open(download(visitor, "Save picture", tmp_path)) as picture:
        colours = {colour for _, colour in picture.convert("RGB").getcolors(10**6)}
        assert picture.width > 1500 and (0x0B, 0x5B, 0xA5) in colours
    sheet, key = download(visitor, "Worksheet", tmp_path).read_text("utf-8").split("</article>")[:2]
    assert "[1,6)" in key and "[1,6)" not in sheet
    with ZipFile(download(visitor, "Class set", tmp_path)) as archive:
        files = {name: archive.read(name).decode() for name in archive.namelist()}
    assert files == class_set(lesson_named("spanning_trees"), 30, 1, {})


def test_the_command_exports_a_file_and_a_site(new_visitor, tmp_path):
    (tmp_path / "names.csv").write_text(HOSTILE_TEXT)
    export("path-hop", "--graph", tmp_path / "names.csv", "-o", tmp_path / "one.html")
    export("--all", "-o", tmp_path / "site")
    reader = new_visitor(tmp_path.as_uri(), offline=True)
    assert len(reader.open_lesson("one.html").walk()) > 3
    reader.button("Tree").click()
    expect(reader.node(HOSTILE[0])).to_be_attached()
    for slug in LESSONS:
        reader.open("site/index.html").page.locator(f"a[href='{slug}.html']").click()
        reader.button("Last step").click()
        assert reader.step()[0] > 15
