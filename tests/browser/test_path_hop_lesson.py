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
        "k⋯m wins round 1",
        "g joins Lin(h)",
        "f leaves Lin(h)",
        "Path-Hop stores 47 integers",
        "x = k on or above y = m",
    ]
    steps = [step_saying(sentences, words) for words in landmarks]
    assert steps == sorted(steps)

    visitor.go(1)
    visitor.button("Predict").click()
    verdict = visitor.player.locator(".verdict")
    for words, answer, outcome in (
        ("wins round 1", "k⋯m", "Right"),
        ("f leaves", "g", "Not quite"),
    ):
        visitor.go(step_saying(sentences, words) - 1)
        visitor.page.keyboard.press("PageDown")
        assert words not in visitor.sentence()
        visitor.player.locator("button.choice").get_by_text(answer, exact=True).click()
        expect(verdict).to_contain_text(outcome)
        assert words in visitor.sentence()
    visitor.button("Predict: 1 of 2").click()

    visitor.go(len(sentences))
    visitor.node("j").click()
    visitor.node("h").click()
    expect(visitor.player.locator(".sentence")).to_contain_text("Does j reach h?")
    assert visitor.walk()[-1].startswith("No: j does not reach h.")
