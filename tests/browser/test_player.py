"""Stepping, querying and predicting, in every lesson."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from reachlib.lessons.catalog import LESSONS
from reachlib.ui.shell import MENU

NEXT_QUESTION = """(player) => {
  const { player: state } = player;
  while (!state.asking && !state.isAtEnd) state.advance();
  return state.asking?.question ?? null;
}"""


def answer(visitor, question, rightly):
    """Click a right or a wrong answer. False if the question has no wrong one to click."""
    for place, key in enumerate(question["choices"]):
        if (key in question["right"]) == rightly:
            visitor.player.locator(".choice").nth(place).click()
            return True
    for target in visitor.player.locator(".targets .pickable:visible").all():
        if (target.get_attribute("data-node") in question["right"]) == rightly:
            target.click()
            return True
    return False


@pytest.mark.parametrize("slug", LESSONS)
def test_a_lesson_steps_both_ways_and_asks_questions(visitor, slug):
    visitor.open_lesson(slug)
    for part in ".graph", ".sentence", ".transport":
        expect(visitor.player.locator(part).first).to_be_in_viewport(ratio=1)
    forward = visitor.walk()
    assert visitor.step() == (len(forward), len(forward)) and len(forward) > 15
    assert visitor.walk("ArrowLeft") == forward[::-1]

    visitor.button("Predict").click()
    given = []
    while len(given) < 4:
        question, rightly = visitor.player.evaluate(NEXT_QUESTION), len(given) % 2 == 0
        assert visitor.sentence().startswith("Predict:")
        expect(visitor.player.locator(".listing .now")).to_have_count(0)
        if answer(visitor, question, rightly):
            given.append(rightly)
            assert visitor.sentence().startswith("✓ Right." if rightly else "✕ Not quite.")
            assert visitor.sentence().endswith(forward[visitor.step()[0] - 1])
        else:
            visitor.button("Skip").click()
    visitor.button("Last step").click()
    assert visitor.sentence().endswith("Your score: 2 of 4.")


def test_the_controls_need_no_server(visitor):
    sent = []
    visitor.page.on("websocket", lambda socket: socket.on("framesent", sent.append))
    visitor.open_lesson("spanning_trees")
    expect(visitor.page.get_by_role("link", name="Glossary")).to_be_attached()
    sent.clear()
    visitor.button("Forward").click()
    visitor.page.keyboard.press("PageDown")
    visitor.button("Back").click()
    assert visitor.step()[0] == 2
    visitor.button("Edge classes").click()
    visitor.button("Forward").click()
    assert "a→e is a forward edge" in visitor.sentence()
    expect(visitor.player.locator(".listing .now")).to_contain_text("forward edge")
    expect(visitor.player.locator("tr.now")).to_contain_text("a→e")
    visitor.button("Python source").click()
    expect(visitor.player.locator(".listing .now")).to_contain_text('trace("forward_edge"')
    visitor.go(visitor.step()[1] - 3)
    visitor.choose("Speed", "8×")
    visitor.page.keyboard.press("Space")
    expect(visitor.player.locator(".counter")).to_have_text(re.compile(r"(\d+) / \1"))
    visitor.button("First step").click()
    visitor.node("e").hover()
    expect(visitor.player.locator("tr.lit th")).to_have_text("e")
    visitor.player.get_by_role("button", name="spanning forest").first.hover()
    expect(visitor.player.locator(".definition")).to_contain_text("Trees that hold every node")
    assert not sent


def test_a_query_by_click_by_list_and_by_keyboard(visitor):
    visitor.open_lesson("recursive_decomposition").button("Query").click()
    visitor.node("h").click()
    visitor.node("p").click()
    visitor.settle()
    assert visitor.walk()[-1].startswith("Yes: at level 1, c's number 6 is inside h's interval")
    visitor.choose("From", "d")
    assert visitor.walk()[-1].startswith("No")
    for name in "rd":
        visitor.node(name).press("Enter")
    visitor.settle()
    assert visitor.walk()[-1].endswith("r→e→f→d.")


def test_the_printed_rule_gives_its_wrong_answer(visitor):
    visitor.open_lesson("critical_nodes").choose("Range rule", "as printed")
    assert visitor.walk()[-1].startswith("That answer is wrong: p→s→q→z")


def test_home_answers_clicks_and_the_menu_leads_to_every_page(visitor):
    visitor.open_lesson("")
    for source, target, opening in ("h", "p", "Yes, h reaches p"), ("c", "d", "No, c does not"):
        visitor.node(source).click()
        visitor.node(target).click()
        assert visitor.sentence().startswith(opening)
    for section, pages in list(MENU.items())[1:]:
        for title in pages.values():
            visitor.page.get_by_test_id("stHeader").get_by_text(section, exact=True).last.click()
            visitor.page.get_by_test_id("stTopNavPopover").get_by_text(title, exact=True).click()
            expect(
                visitor.page.get_by_role("heading", name=title, exact=True, level=1)
            ).to_be_visible()
            expect(visitor.page.get_by_test_id("stException")).to_have_count(0)


def test_presenting_enlarges_the_type_and_a_tablet_fits(new_visitor):
    visitor = new_visitor(viewport={"width": 820, "height": 1180}, has_touch=True)
    visitor.open_lesson("critical_nodes").button("Forward").tap()
    expect(visitor.player.locator(".transport")).to_be_in_viewport(ratio=1)
    assert visitor.button("Forward").bounding_box()["height"] >= 44
    type_size = "element => parseFloat(getComputedStyle(element).fontSize)"
    usual = visitor.player.locator(".sentence").evaluate(type_size)
    visitor.button("Present").tap()
    visitor.page.keyboard.press("PageDown")
    assert visitor.step()[0] == 3
    assert visitor.player.locator(".sentence").evaluate(type_size) > usual
    visitor.button("Leave").tap()
    expect(visitor.button("Present")).to_be_visible()


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_nothing_serious(new_visitor, scheme):
    visitor = new_visitor(color_scheme=scheme, reduced_motion="reduce")
    player = {"fromShadowDom": ["[class*=st-key-lesson_] *", ".player"]}

    def check():
        results = Axe().run(visitor.page, player, {"resultTypes": ["violations"]}).response
        assert results["passes"]
        serious = [
            each for each in results["violations"] if each["impact"] in ("serious", "critical")
        ]
        assert [
            (each["id"], each["nodes"][0]["html"], each["nodes"][0]["failureSummary"])
            for each in serious
        ] == []

    for slug in "path_hop", "reduction", "chains", "critical_nodes":
        visitor.open_lesson(slug)
        for share in 0.15, 0.6, 1:
            visitor.go(round(visitor.step()[1] * share))
            check()
    assert visitor.player.evaluate("player => player.classList.contains('dark')") == (
        scheme == "dark"
    )
    expect(visitor.player.locator(".graph .unseen").first).to_contain_text("a to b (tree edge)")
    visitor.go(2)
    for name in "Predict", "Forward", "Skip", "Python source", "Share", "Edit":
        visitor.button(name).click()
        check()
