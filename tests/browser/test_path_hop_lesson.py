"""The Path-Hop lesson in a browser: every step, right and wrong answers, and a chosen query."""

from playwright.sync_api import expect


def step_saying(sentences, words):
    return next(step for step, sentence in enumerate(sentences, 1) if words in sentence)


def test_stepping_predicting_and_querying(visitor):
    sentences = visitor.open_lesson("path_hop").walk()
    assert len(sentences) == visitor.step()[1]
    landmarks = [
        "the closure: 49 pairs",
        "the residual closure: 13 pairs",
        "its Fig. 1",
        "11⇝12 wins round 1",
        "7 joins Lin(8)",
        "6 leaves Lin(8)",
        "Path-Hop stores 47 integers",
        "x = 11 on or above y = 12",
    ]
    steps = [step_saying(sentences, words) for words in landmarks]
    assert steps == sorted(steps)

    visitor.go(1)
    visitor.button("Predict").click()
    verdict = visitor.player.locator(".verdict")
    for words, answer, outcome in (
        ("wins round 1", "11⇝12", "Right"),
        ("6 leaves", "7", "Not quite"),
    ):
        visitor.go(step_saying(sentences, words) - 1)
        visitor.page.keyboard.press("PageDown")
        assert words not in visitor.sentence()
        visitor.player.locator("button.choice").get_by_text(answer, exact=True).click()
        expect(verdict).to_contain_text(outcome)
        assert words in visitor.sentence()
    visitor.button("Predict: 1 of 2").click()

    visitor.go(len(sentences))
    visitor.node("10").click()
    visitor.node("8").click()
    expect(visitor.player.locator(".sentence")).to_contain_text("Can 10 reach 8?")
    assert visitor.walk()[-1].startswith("No: 10 cannot reach 8.")
