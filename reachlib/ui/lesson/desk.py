"""What one visitor has open in the lessons, and what each action in the player does to it."""

import random
from collections import deque
from dataclasses import dataclass, field
from functools import cache
from typing import Any
from uuid import uuid4

from reachlib.api.samples import samples
from reachlib.core.errors import LimitError, OptionError
from reachlib.core.graph import Graph
from reachlib.formats import read_text
from reachlib.lessons.kit import editing
from reachlib.lessons.kit.examples import another_example
from reachlib.lessons.kit.lesson import MOST_NODES, Lesson, check_teachable
from reachlib.lessons.kit.script import Pair
from reachlib.ui.lesson.links import Link, graph_from_json, graph_json

OWN = "*"  # in the graph menu, the learner's own graph
KINDS = {
    "real": "Real and everyday graphs",
    "figure": "The papers' figures",
    "counterexample": "Counterexamples",
    "example": "Other lessons' examples",
}
MOST_UNDOS = 50
LONGEST_TEXT = 200_000


@dataclass(frozen=True)
class Sheet:
    """A graph that fits the lessons."""

    graph: Graph
    title: str
    sample: str | None = None

    def __post_init__(self) -> None:
        check_teachable(self.graph)


@cache
def sample_sheets() -> dict[str, Sheet]:
    """The samples that are small enough."""
    loaded = [(sample, sample.load()) for sample in samples().values() if sample.is_short]
    small = [(sample, graph) for sample, graph in loaded if graph.num_nodes <= MOST_NODES]
    return {sample.name: Sheet(graph, sample.title, sample.name) for sample, graph in small}


def sample_menu(lesson: Lesson) -> dict[str, list[tuple[str, str]]]:
    """Names and titles by group: the lesson's own samples, then all others by their kind."""
    groups: dict[str, list[str]] = {"For this lesson": [*lesson.samples]}
    others = [samples()[name] for name in sample_sheets() if name not in lesson.samples]
    for kind, heading in KINDS.items():
        groups[heading] = [sample.name for sample in others if sample.kind == kind]
    return {
        heading: [(name, samples()[name].title) for name in names]
        for heading, names in groups.items()
    }


@dataclass
class Desk:
    """Each lesson keeps its own sample and options. The learner's own graph goes to them all."""

    own: Sheet | None = None
    uses_own: bool = False
    chosen_samples: dict[str, str] = field(default_factory=dict)  # by lesson
    chosen_options: dict[str, dict[str, str]] = field(default_factory=dict)
    history: deque[Sheet] = field(default_factory=lambda: deque(maxlen=MOST_UNDOS))
    pair: Pair | None = None
    is_edit: bool = False  # whether the graph came from the one before by a small change
    seed: int = field(default_factory=lambda: random.randrange(9000))
    visit: str = field(default_factory=lambda: uuid4().hex)  # another tells the player to restore
    address: object = None  # the page and query parameters of the last run

    def sheet(self, lesson: Lesson) -> Sheet:
        if self.uses_own and self.own is not None:
            return self.own
        return sample_sheets()[self.chosen_samples.get(lesson.slug, lesson.samples[0])]

    def options(self, lesson: Lesson) -> dict[str, str]:
        return lesson.settle(self.chosen_options.get(lesson.slug, {}))

    def take_own(self, sheet: Sheet) -> None:
        self.own, self.uses_own, self.pair, self.is_edit = sheet, True, None, False

    def follow(self, lesson: Lesson, link: Link) -> None:
        self.chosen_options[lesson.slug] = lesson.settle(link.options)
        shared = sample_sheets()[link.sample] if link.sample else Sheet(link.graph, "Shared graph")
        now = self.sheet(lesson)
        if (shared.sample, graph_json(shared.graph)) != (now.sample, graph_json(now.graph)):
            self._change_to(lesson, shared)
        self.pair = link.pair

    def restore(self, lesson: Lesson, saved: dict[str, Any]) -> None:
        """Take back what the player shows, after the server has forgotten its visitor."""
        self.chosen_options[lesson.slug] = lesson.settle(saved["options"])
        own = Sheet(graph_from_json(saved["graph"]), str(saved["title"]))
        self.history.clear()
        self._open(lesson, sample_sheets().get(saved["sample"], own), is_edit=False)
        self.act(lesson, {"type": "pair", "pair": saved["pair"]})

    def act(self, lesson: Lesson, action: dict[str, Any]) -> None:
        """Carry out an action from the player; if it is refused, nothing changes."""
        match action:
            case {"type": "pair" | "download", "pair": [int(source), int(target)]}:
                self.pair = source, target
            case {"type": "sample", "name": name} if name in sample_sheets():
                self._change_to(lesson, sample_sheets()[name])
            case {"type": "sample"} if self.own is not None:
                self._change_to(lesson, self.own)
            case {"type": "option", "name": name, "value": value}:
                self._set_option(lesson, name, value)
            case {"type": "example"}:
                self.seed += 1
                graph = another_example(lesson, self.seed, self.options(lesson))
                self._change_to(lesson, Sheet(graph, f"Random example {self.seed}"))
            case {"type": "undo"} if self.history:
                self._open(lesson, self.history.pop(), is_edit=True)
            case {"type": "text" | "toggle_edge" | "add_node" | "remove_node"}:
                edited = _edited(self.sheet(lesson).graph, action)
                self._change_to(lesson, Sheet(edited, "Your edited graph"), is_edit=True)

    def _set_option(self, lesson: Lesson, name: str, value: str) -> None:
        self.chosen_options[lesson.slug] = lesson.settle(self.options(lesson) | {name: value})
        shown_by = next(option for option in lesson.options if option.name == name).shown_by
        if value in shown_by and not self.uses_own:
            self._change_to(lesson, sample_sheets()[shown_by[value]])

    def _change_to(self, lesson: Lesson, sheet: Sheet, is_edit: bool = False) -> None:
        self.history.append(self.sheet(lesson))
        self._open(lesson, sheet, is_edit)

    def _open(self, lesson: Lesson, sheet: Sheet, is_edit: bool) -> None:
        if sheet.sample is None:
            self.take_own(sheet)
        else:
            self.chosen_samples[lesson.slug] = sheet.sample
            self.uses_own, self.pair = False, None
        self.is_edit = is_edit


def _edited(graph: Graph, action: dict[str, Any]) -> Graph:
    ids = range(graph.num_nodes)
    match action:
        case {"type": "text", "text": str(text)}:
            if len(text) > LONGEST_TEXT:
                raise LimitError(
                    f"This text is too long for a lesson, which draws up to {MOST_NODES} nodes; "
                    "time it on the Race page."
                )
            return read_text(text)
        case {"type": "toggle_edge", "tail": tail, "head": head} if tail in ids and head in ids:
            return editing.toggle_edge(graph, tail, head)
        case {"type": "add_node"}:
            return editing.add_node(graph)
        case {"type": "remove_node", "node": node} if node in ids:
            return editing.remove_node(graph, node)
    raise OptionError("That node is no longer in the graph.")
