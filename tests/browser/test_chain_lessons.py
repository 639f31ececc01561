"""The lessons on chains and general spanning trees in a browser."""

from playwright.sync_api import expect


def steps_saying(sentences, *phrases):
    """The first step with each phrase; they must come in this order."""
    steps = [next(n for n, text in enumerate(sentences, 1) if words in text) for words in phrases]
    assert steps == sorted(steps)
    return steps


def predict(visitor, step, answer, verdict):
    visitor.go(step - 1)
    visitor.page.keyboard.press("PageDown")
    visitor.player.locator("button.choice").get_by_text(answer, exact=True).click()
    expect(visitor.player.locator(".verdict")).to_contain_text(verdict)
    assert visitor.step()[0] == step


def test_chains_go_from_five_to_six_when_the_matchings_are_pinned(visitor):
    sentences = visitor.open_lesson("chains").walk()
    assert len(sentences) == visitor.step()[1]
    steps_saying(sentences, "augmenting path", "j′ rises", "Shift:", "Direct:", "Both find 5")

    visitor.choose("Matchings", "Pinned")
    visitor.go(1)
    sentences = visitor.walk()
    _, shift, cut, _, _ = steps_saying(
        sentences, "we pin a–j′, b–k′", "Shift:", "Cut:", "rises to 6", "the minimum is 5"
    )

    visitor.node("f").click()
    visitor.node("c").click()
    expect(visitor.player.locator(".sentence")).to_contain_text("Does f reach c?")
    assert visitor.walk()[-1].startswith("No: f keeps nothing for chain 3")

    visitor.go(1)
    visitor.button("Predict").click()
    predict(visitor, shift, "Shift", "Right")
    predict(visitor, cut, "Direct", "Not quite")


def test_general_trees_resolve_finish_and_label(visitor):
    sentences = visitor.open_lesson("general_trees").walk()
    assert len(sentences) == visitor.step()[1]
    _, transit, paths, *_ = steps_saying(
        sentences,
        "shaded region",
        "is a transit node",
        "1 path for 2 starts",
        "j′→i→e→g→d→j",
        "leaving 5",
        "an antichain",
        "The tree has 5 leaves",
        "real edges alone has 6 leaves",
        "absorbed",
        "So yes",
    )
    visitor.go(1)
    visitor.button("Predict").click()
    predict(visitor, transit, "No", "Not quite")
    predict(visitor, paths, "1", "Right")
