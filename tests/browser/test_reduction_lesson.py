"""The reduction lesson in a browser: every step, the printed test, questions and one call."""

from playwright.sync_api import expect


def steps_saying(sentences, *landmarks):
    return [
        next(step for step, sentence in enumerate(sentences, 1) if words in sentence)
        for words in landmarks
    ]


def test_stepping_predicting_querying_and_the_printed_test(visitor):
    sentences = visitor.open_lesson("reduction").walk()
    assert len(sentences) == visitor.step()[1]
    steps = steps_saying(
        sentences,
        "a→e→d is a detour",
        "8 marked edges, after 46 calls",
        "Skip d: a→d is marked",
        "8 marked edges, after 21 calls",
        "The first 26 of the 30 halves",
        "a→i is tested from i",
        "8 marked edges, after 8 calls",
        "keeps 20 of 28 edges",
        "The oracle answers yes, after a search",
    )
    assert steps == sorted(steps)

    visitor.button("Predict").click()
    for step, answer, outcome in (steps[0], "Yes", "Right"), (steps[5], "a", "Not quite"):
        visitor.go(step - 1)
        visitor.page.keyboard.press("PageDown")
        assert sentences[step - 1] not in visitor.sentence()
        visitor.player.locator("button.choice").get_by_text(answer, exact=True).click()
        expect(visitor.player.locator(".verdict")).to_contain_text(outcome)
        assert sentences[step - 1] in visitor.sentence()
    visitor.player.get_by_role("button", name="Predict").click()

    visitor.go(len(sentences))
    visitor.node("g").click()
    visitor.node("o").click()
    expect(visitor.player.locator(".sentence")).to_contain_text("does g reach o?")
    assert "redundant: g→j→k→o is a detour" in visitor.walk()[-1]

    visitor.choose("Rank test", "as printed")
    visitor.button("Result").click()
    assert "makes 6 calls but leaves a→d and a→i behind" in " ".join(visitor.walk())
