"""Every step of every lesson on a phone, an old projector and a laptop."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from reachlib.lessons.catalog import LESSONS
from tests.browser.test_classroom import export, type_graph

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
SCREENS = {
    "phone": PHONE,
    "projector": {"viewport": {"width": 1024, "height": 768}},
    "laptop": {"viewport": {"width": 1366, "height": 768}},
}

FAULTS = Path(__file__).with_name("faults.js").read_text("utf-8")


@pytest.mark.parametrize("screen", SCREENS)
def test_nothing_overlaps_or_is_cut_off(new_visitor, screen):
    visitor, faults = new_visitor(reduced_motion="reduce", **SCREENS[screen]), {}
    for slug in LESSONS:
        visitor.open_lesson(slug)
        faults[slug] = visitor.player.evaluate(FAULTS)
    assert not {slug: found[:6] for slug, found in faults.items() if found}


def test_the_zoom_buttons_cover_no_node(new_visitor):
    visitor = new_visitor(reduced_motion="reduce", **SCREENS["projector"]).open_lesson("reduction")
    type_graph(visitor, "\n".join(f"{node} {20 + node % 5}" for node in range(20)))
    visitor.button("TR-B").click()
    expect(visitor.button("Zoom in")).to_be_visible()
    assert not [fault for fault in visitor.player.evaluate(FAULTS) if "zoom" in fault]


def swipe(visitor, across):
    device = visitor.context.new_cdp_session(visitor.page)
    for kind, points in (
        ("Start", [195]),
        ("Move", [195 + across / 2]),
        ("Move", [195 + across]),
        ("End", []),
    ):
        touches = [{"x": x, "y": 560} for x in points]
        device.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": touches})


@pytest.mark.parametrize("is_exported", [False, True])
def test_a_phone_steps_by_swiping_and_picks_by_tapping(new_visitor, is_exported, tmp_path):
    if is_exported:
        export("chains", "-o", tmp_path / "chains.html")
    visitor = new_visitor(tmp_path.as_uri() if is_exported else None, **PHONE)
    visitor.open_lesson("chains" + ".html" * is_exported)
    for across, step in (-120, 2), (-120, 3), (120, 2), (-20, 2):
        swipe(visitor, across)
        expect(visitor.player.locator(".counter")).to_contain_text(f"{step} /")
    expect(visitor.player.locator(".toolbar")).to_be_hidden()
    visitor.button("Query").tap()
    visitor.node("gui").tap()
    visitor.node("os").tap()
    expect(visitor.player.locator(".sentence")).to_contain_text("Does gui reach os?")
    visitor.button("Menu").tap()
    visitor.button("Predict").tap()
    visitor.button("Forward").tap()
    assert visitor.sentence().startswith("Predict:")
