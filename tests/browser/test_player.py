"""Stepping, querying and predicting, in every lesson."""

import re
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from reachlib.lessons.catalog import LESSONS
from reachlib.lessons.kit.words import unmarked
from reachlib.ui.shell import MENU

NEXT_QUESTION = """(player) => {
  const { player: state } = player;
  while (!state.asking && !state.isAtEnd) state.advance();
  return state.asking?.question ?? null;
}"""


def answer(visitor, question, rightly):
    key = next(key for key in question["choices"] if (key in question["replies"]) != rightly)
    if key[0] == "n":
        visitor.player.locator(f".targets [data-node={key}]:visible").first.click()
    else:
        visitor.player.locator(".choice").get_by_text(unmarked(key[1:]), exact=True).click()
    return key


@pytest.mark.parametrize("slug", LESSONS)
def test_a_lesson_steps_both_ways_and_asks_questions(visitor, slug):
    visitor.open_lesson(slug)
    for part in ".graph", ".sentence", ".transport":
        expect(visitor.player.locator(part).first).to_be_in_viewport(ratio=1)
    forward = visitor.walk()
    assert visitor.step() == (len(forward), len(forward)) and len(forward) > 15
    assert visitor.walk("ArrowLeft") == forward[::-1]

    visitor.button("Predict").click()
    missed = []
    for rightly in True, False, True, False:
        question = visitor.player.evaluate(NEXT_QUESTION)
        assert visitor.sentence().startswith("Predict:")
        expect(visitor.player.locator(".listing .now")).to_have_count(0)
        if not rightly:
            reply, _ = question["replies"][answer(visitor, question, False)]
            assert visitor.sentence() == f"✕ Not quite. {unmarked(reply)}"
            missed.append(question["kind"])
        answer(visitor, question, True)
        assert visitor.sentence().startswith("✓ Right")
        assert visitor.sentence().endswith(forward[visitor.step()[0] - 1])
    visitor.button("Last step").click()
    expect(visitor.player.locator(".score")).to_have_text("Your score: 2 of 4.")
    expect(visitor.player.locator(".review")).to_have_text(list(dict.fromkeys(missed)))
    expect(visitor.button("Try a fresh graph")).to_be_visible()
    visitor.player.locator(".review").first.click()
    assert missed[0].lower() in visitor.sentence().lower()


def test_every_step_unfolds_in_place_and_a_new_graph_skips_the_idea(visitor):
    folded = visitor.open_lesson("reduction").walk()
    visitor.go(next(n for n, text in enumerate(folded, 1) if text.startswith("The next 5 edges")))
    visitor.button("Every step").click()
    assert visitor.sentence().startswith("A detour for a→i") and visitor.step()[1] > 2 * len(folded)
    visitor.button("Every step").click()
    assert visitor.sentence().startswith("The next 5 edges")
    visitor.button("First step").click()
    visitor.choose("Graph", "Course prerequisites")
    expect(visitor.player.locator(".chapters [aria-current]")).to_have_text("TR-B")


def test_the_slider_and_asking_the_room(visitor):
    visitor.open_lesson("path_hop").button("Present").click()
    visitor.go(4)
    visitor.player.locator(".on-stage").get_by_text("Predict").click()
    visitor.page.keyboard.press("PageDown")
    visitor.button("No").click()
    assert visitor.sentence().startswith("✓ Right")
    visitor.page.keyboard.press("PageDown")
    visitor.player.get_by_role("slider", name="Stops on either side").fill("5")
    assert "6×6 pairs" in visitor.sentence() and visitor.sentence().endswith("enough: 12.")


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
    expect(visitor.player.locator(".listing .now")).to_contain_text("if")
    visitor.go(visitor.step()[1] - 3)
    visitor.choose("Speed", "8×")
    visitor.page.keyboard.press("Space")
    expect(visitor.player.locator(".counter")).to_have_text(re.compile(r"(\d+) / \1"))
    visitor.button("Forest").click()
    visitor.node("e").hover()
    expect(visitor.player.locator("tr.lit th")).to_have_text("e")
    visitor.button("Forward").click()
    visitor.player.get_by_role("button", name="source", exact=True).first.hover()
    expect(visitor.player.locator(".definition")).to_contain_text("A node that no edge enters")
    assert not sent


def verdict(visitor):
    """Step on to the end of the query."""
    while not visitor.sentence().startswith(("Yes", "No")):
        visitor.button("Forward").click()
    return visitor.sentence()


def test_a_query_by_click_by_list_and_by_keyboard(visitor):
    visitor.open_lesson("recursive_decomposition").button("Query").click()
    visitor.node("h").click()
    visitor.node("p").click()
    visitor.settle()
    assert verdict(visitor).startswith("Yes. On level 1, c's number 6 is inside h's interval")
    visitor.choose("From", "d")
    assert verdict(visitor).startswith("No")
    for name in "rd":
        visitor.node(name).press("Enter")
    visitor.settle()
    assert verdict(visitor).endswith("r→e→f→d.")


def test_the_printed_rule_gives_its_wrong_answer(visitor):
    visitor.open_lesson("critical_nodes").choose("Range rule", "as printed")
    assert visitor.walk()[-1].startswith("That answer is wrong: p→s→q→z")


def test_an_old_link_opens_at_the_chapter_that_took_its_own_over(visitor):
    links = (Path(__file__).parents[1] / "lessons/stored/links-v1.txt").read_text().split()
    for old, new in ("Halves", "TR-O+"), ("Closure", "Residual"), ("Pointers", "Labels"):
        visitor.page.goto(f"{visitor.address}/{next(each for each in links if f'={old}&' in each)}")
        expect(visitor.player.locator(".chapters [aria-current]")).to_have_text(new)


def test_the_glossary_leads_to_the_step_that_shows_a_term(visitor):
    entry = visitor.open("glossary").page.locator("p", has_text="Keeping a promise by swaps")
    visitor.page.goto(entry.get_by_role("link").evaluate("link => link.href"))
    expect(visitor.player.locator(".sentence dfn")).to_have_text("shift")


def test_home_answers_clicks_and_the_menu_leads_to_every_page(visitor):
    assert visitor.open_lesson("").sentence().startswith("Does Databases need Logic? Yes")
    visitor.node("Systems").click()
    visitor.node("Calculus").click()
    assert visitor.sentence().startswith("Does Systems need Calculus? No")
    visitor.page.get_by_role("slider", name="Nodes").fill("0")
    expect(visitor.page.locator(".sentence").last).to_contain_text("the full table is the smallest")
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
    visitor.button("Menu").tap()
    visitor.button("Present").tap()
    visitor.page.keyboard.press("PageDown")
    assert visitor.step()[0] == 3
    assert visitor.player.locator(".sentence").evaluate(type_size) > usual
    visitor.button("Leave").tap()
    expect(visitor.button("Menu")).to_be_visible()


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
    visitor.button("Critical nodes").click()
    for name in "Predict", "Forward", "Skip", "Python source", "Share", "Edit":
        visitor.button(name).click()
        check()
