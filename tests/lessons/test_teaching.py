"""The rules by which a lesson explains and asks, as far as they can be counted."""

from collections import Counter
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

from reachlib.lessons.catalog import lesson_named
from reachlib.lessons.glossary import all_terms
from reachlib.lessons.kit.course import IDEA, build_course
from reachlib.ui.glossary import link_to
from reachlib.ui.lesson.desk import sample_menu, sample_sheets
from reachlib.ui.lesson.links import read_link
from tests.lessons.support import every_lesson, right_answers, sample_course, shown, steps_of

OLD_LINKS = (Path(__file__).parent / "stored" / "links-v1.txt").read_text().split()


def legend_of(state):
    """As the player lists it: the roles that are in view and not faded."""
    entries = set()
    for panel in shown(state):
        roles = {tone for row in panel.get("rows", {}).values() for _, tone in row}
        roles |= set(panel.get("cells", {}).values())
        if panel["kind"] == "graph":
            lit = {key for key in panel["lit"] or panel["nodes"] if key in panel["nodes"]}
            lit -= {key for key in lit if panel["nodes"][key][1] == "hidden"}
            roles |= {f"node:{panel['nodes'][key][1]}" for key in lit}
            roles |= {f"region:{tone}" for _, tone in panel["regions"].values()}
            for key, (role, _) in panel["edges"].items():
                if {f"n{end}" for end in key[1:].partition("/")[0].split(">")} <= lit:
                    roles.add(f"edge:{role}")
        entries |= {entry for entry in panel["legend"].items() if entry[0] in roles}
    return entries


def questions_in(course):
    return [s.frame["question"] for s in steps_of(course, folded=True) if "question" in s.frame]


def anchors_in(course):
    return {name.lower() for step in steps_of(course) for name in step.frame.get("anchors", [])}


@every_lesson
def test_the_idea_comes_first_and_ends_on_why_and_when(lesson):
    steps = steps_of(sample_course(lesson.slug), folded=True)
    idea = [step for step in steps if step.frame["chapter"] == IDEA]
    assert 5 <= len(idea) <= 12 and steps[: len(idea)] == idea and len(steps) <= 60
    assert not any("code" in step.frame for step in idea)
    assert idea[-2].text.startswith("Why") and idea[-2].text.count(". ") < 3
    assert idea[-1].text.startswith("When to use it")


@every_lesson
def test_legends_are_short_and_a_swatch_means_one_thing(lesson):
    for sample in lesson.samples:
        for step in steps_of(sample_course(lesson.slug, sample)):
            entries = legend_of(step.state)
            assert len(entries) <= (4 if step.frame["chapter"] == IDEA else 6), (step.text, entries)
            assert len(dict(entries)) == len(entries), (step.text, entries)


@every_lesson
def test_it_asks_8_to_15_questions_of_several_kinds_that_each_lead_to_a_step(lesson):
    course = sample_course(lesson.slug)
    questions = questions_in(course)
    kinds = {question["kind"].lower() for question in questions}
    assert 8 <= len(questions) <= 15 and len(kinds) >= 3
    assert kinds <= anchors_in(course)
    assert any("question" in frame for frame in course["queries"]["{},{}".format(*course["pair"])])


@every_lesson
def test_no_fixed_strategy_scores_above_half(lesson):
    questions = [
        q for sample in lesson.samples for q in questions_in(sample_course(lesson.slug, sample))
    ]
    scores = Counter()
    for question in questions:
        choices, right = question["choices"], right_answers(question)
        assert 0 < len(right) < len(choices) and all(
            words for words, _ in question["replies"].values()
        )
        scores["first"] += choices[0] in right
        scores["last"] += choices[-1] in right
        scores["yes"] += (
            next((key for key in choices if key.startswith("kYes")), choices[0]) in right
        )
    assert max(scores.values()) <= len(questions) / 2, (scores, len(questions))


@every_lesson
def test_the_menu_has_each_sample_once_and_the_lessons_own_first(lesson):
    menu = sample_menu(lesson)
    names = [name for group in menu.values() for name, _ in group]
    assert sorted(names) == sorted(sample_sheets()) and all(menu.values())
    assert names[: len(lesson.samples)] == lesson.samples


@pytest.mark.parametrize("address", OLD_LINKS, ids=lambda address: address.partition("&step")[0])
def test_a_link_of_the_first_release_opens_at_its_chapter(address):
    slug, _, query = address.partition("?")
    parameters = dict(parse_qsl(query))
    link = read_link(parameters)
    course = build_course(
        lesson_named(slug), link.graph, link.options, sample=link.sample, pair=link.pair
    )
    assert link.sample == parameters.get("sample") and tuple(course["pair"]) == link.pair
    chapters = {step.frame["chapter"].lower() for step in steps_of(course)}
    assert link.place["chapter"].lower() in chapters | anchors_in(course)


def test_each_term_links_to_a_step_that_shows_it():
    for term in all_terms():
        link = read_link(link_to(term))
        course = sample_course(term.lesson, link.sample, **link.options)
        assert link.place.get("chapter") == IDEA or link.place["at"].lower() in anchors_in(
            course
        ), term
    twice = Counter(term.word for term in all_terms())
    assert {word for word in twice if twice[word] > 1} == {"level", "head", "tail"}
