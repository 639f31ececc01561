"""Reading a course as a learner would: its steps, their panels, and the names in their words."""

import re
from dataclasses import dataclass
from functools import cache
from itertools import product

import pytest

from reachlib.api.samples import samples
from reachlib.lessons.catalog import LESSONS, lesson_named
from reachlib.lessons.kit.course import IDEA, build_course, states
from reachlib.lessons.kit.patches import patched
from reachlib.lessons.kit.words import unmarked

every_lesson = pytest.mark.parametrize("lesson", [*map(lesson_named, LESSONS)], ids=list(LESSONS))


@dataclass
class Step:
    frame: dict
    state: dict
    before: dict

    @property
    def text(self):
        return unmarked(self.frame["text"])

    @property
    def asked_over(self):
        """The state in which its question is put."""
        return patched(self.before, self.frame["question"]["patch"])


def shown(state, kind=""):
    keys = [*state["main"], *state["below"], *state["side"]]
    return [state["panels"][key] for key in keys if key.startswith(kind)]


def steps_in(frames):
    after = list(states(frames))
    return [*map(Step, frames, after, [{}, *after])]


def steps_of(course, folded=False):
    """In the player's order, with the first query."""
    steps, at = steps_in(course["frames"]), course.get("queryAt", 0)
    query = steps_in(course["queries"]["{},{}".format(*course["pair"])]) if "pair" in course else []
    left_out = "detail" if folded else None
    return [s for s in [*steps[:at], *query, *steps[at:]] if s.frame.get("fold", "") != left_out]


def all_steps(course):
    """With every query that the course holds."""
    return [
        s for frames in (course["frames"], *course["queries"].values()) for s in steps_in(frames)
    ]


def walkthrough(steps):
    return [step for step in steps if step.frame["chapter"] != IDEA]


def story(course, chapter=None):
    steps = walkthrough(steps_of(course))
    return " ".join(step.text for step in steps if chapter in (None, step.frame["chapter"]))


def last_panel(course, key):
    return steps_in(course["frames"])[-1].state["panels"][key]


@cache
def sample_course(slug, sample=None, **options):
    lesson = lesson_named(slug)
    sample = sample or lesson.samples[0]
    return build_course(lesson, samples()[sample].load(), options, sample=sample)


def every_setting(lesson):
    names = [option.name for option in lesson.options]
    choices = product(*(option.choices for option in lesson.options))
    return [dict(zip(names, values, strict=True)) for values in choices]


def right_answers(question):
    return [key for key in question["choices"] if key not in question["replies"]]


def pattern(template):
    """A regular expression in which @ stands for a name, and # for a number."""
    return re.compile(template.replace("@", "\x02([^\x03]*)\x03").replace("#", r"(\d+)"))
