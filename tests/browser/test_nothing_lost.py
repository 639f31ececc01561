"""A reload, Back and a long break all keep a lesson's graph, options and step."""

from contextlib import closing

from playwright.sync_api import expect

from benchmarks.browser import Visitor
from tests.browser.test_classroom import type_graph
from tests.browser.test_departures import KEPT_SECONDS, Proxy, forgetful_app  # noqa: F401

MINE = "one: two three\ntwo: four\nthree: four"


def work_a_little(visitor):
    type_graph(visitor.open_lesson("spanning_trees"), MINE)
    visitor.choose("Forest", "mDFS")
    visitor.button("Intervals").click()
    visitor.button("Forward").click()
    return visitor.sentence(), visitor.step()


def assert_kept(visitor, place):
    expect(visitor.player.locator(".sentence")).to_have_text(place[0])
    expect(visitor.player.get_by_role("combobox", name="Forest")).to_have_value("mdfs")
    assert visitor.step() == place[1] and "one" in place[0]


def test_the_address_is_the_share_link_and_adds_no_history(visitor):
    place = work_a_little(visitor)
    assert visitor.page.evaluate("history.length") == 2  # a blank page, and this one
    visitor.button("Share").click()
    expect(visitor.page).to_have_url(visitor.player.get_by_role("textbox").input_value())
    visitor.page.reload()
    assert_kept(visitor, place)
    visitor.page.get_by_role("link", name="Glossary").last.click()
    expect(visitor.page.get_by_role("heading", name="Glossary")).to_be_visible()
    assert visitor.page.url.endswith("/glossary")
    visitor.page.go_back()
    assert_kept(visitor, place)
    type_graph(visitor, "five six")  # the address that Streamlit last heard of must not undo this
    visitor.choose("Forest", "DFS")
    expect(visitor.node("five")).to_be_visible()


def test_the_browser_gives_the_graph_back_after_a_long_break(browser, forgetful_app):  # noqa: F811
    with closing(Proxy(forgetful_app)) as proxy:
        visitor = Visitor(browser, proxy.address)
        place = work_a_little(visitor)
        visit = visitor.player.evaluate("root => root.player.data.app.visit")
        proxy.cut()
        visitor.page.wait_for_timeout((KEPT_SECONDS + 3) * 1000)
        with visitor.page.expect_websocket():
            proxy.is_cut = False
        expect(visitor.page.get_by_test_id("stConnectionStatus")).to_have_count(0)
        assert_kept(visitor, place)
        visitor.choose("Forest", "DFS")
        assert visitor.player.evaluate("root => root.player.data.app.visit") != visit
        expect(visitor.player.get_by_role("combobox", name="Forest")).to_have_value("dfs")
        expect(visitor.node("four")).to_be_visible()
        visitor.leave()
