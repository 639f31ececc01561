"""The tabs Shape and Look inside, in a browser."""

import re

from playwright.sync_api import expect

from tests.browser.test_your_graph import download, open_tab, upload


def last_sentence(visitor):
    visitor.player.locator("canvas").first.wait_for()
    visitor.go(visitor.step()[1])
    return visitor.player.locator(".sentence")


def test_the_sample_shows_its_cycles_an_index_and_a_query(visitor):
    page = visitor.open("your_graph", inside="rdd").page
    page.get_by_role("button", name="thousands of functions").click()
    expect(last_sentence(visitor)).to_contain_text(re.compile("^Yes: .* A plain search follows"))
    expect(visitor.button("Forward")).to_be_in_viewport(ratio=1)

    page.get_by_text("Whole index").click()
    thing = page.locator(".st-key-inside_things button").first
    anchor = thing.locator("strong").inner_text()
    thing.click()
    visitor.player.locator("canvas").first.wait_for()
    assert anchor in " ".join(visitor.walk())

    page.get_by_text("Whole index").click()
    bar = page.locator(".mark-rect path[aria-label*='name: ']").first
    top = re.search(r"name: ([^;+]+)", bar.get_attribute("aria-label"))[1]
    bar.click(force=True)
    expect(visitor.player.locator(".sentence")).to_contain_text(f"Does {top}")

    page.get_by_role("searchbox", name="From u").fill("textwrap.TextWrapper")
    page.get_by_role("searchbox", name="To v").fill("textwrap.wrap")
    expect(visitor.player).to_contain_text("Does textwrap.TextWrapper reach textwrap.wrap?")
    expect(last_sentence(visitor)).to_contain_text("No: textwrap.TextWrapper does not reach")

    open_tab(page, "Shape")
    expect(page.get_by_text("Marked is a shortest cycle through")).to_be_in_viewport()
    assert b"\n1,typing.Annotated" in download(page, "cycles")


def test_a_refusal_says_why_and_offers_a_piece(visitor):
    page = visitor.open("your_graph", inside="closure").page
    upload(page, "wide.csv", "".join(f"<b>{node // 2},<b>{node}\n" for node in range(1, 66_000)))
    expect(page.get_by_test_id("stAlert")).to_contain_text("the limit is 65,536 nodes")
    page.get_by_role("button", name="Run it on this piece").click()
    expect(page.get_by_text("with 2,000 nodes")).to_be_visible()
    expect(last_sentence(visitor)).to_contain_text(re.compile("^Yes: <b>.* needed one bit"))
    expect(visitor.button("Forward")).to_be_in_viewport(ratio=1)
    page.set_viewport_size({"width": 1366, "height": 400})
    page.get_by_text("Try:").scroll_into_view_if_needed()
    expect(page.get_by_text("Load another graph")).not_to_be_in_viewport()  # it scrolls away too
