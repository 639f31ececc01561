"""`Script`: what a lesson writes its chapters and steps into."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, TypeVar

from reachlib.core.trace import Event
from reachlib.lessons.kit.panels import Focus, Panel, key_of
from reachlib.lessons.kit.patches import changes
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.questions import Question
from reachlib.lessons.kit.source import source_at
from reachlib.lessons.kit.words import with_terms

MOST_STEPS = 200  # in one chapter; past these, a repeat stays folded even under "Every step"
MOST_OF_A_KIND = 3  # questions

# A frame's "fold": it is shown only with every step, or only in place of those before it.
DETAIL, SUMMARY = "detail", "summary"

Pair = tuple[int, int]
Item = TypeVar("Item")


@dataclass
class Props:
    """What frames refer to by number or key, shared by a lesson and its queries."""

    layouts: dict[str, list[dict[str, Any]]] = field(default_factory=dict)  # by picture
    sources: list[dict[str, Any]] = field(default_factory=list)
    codes: list[list[str]] = field(default_factory=list)


@dataclass(frozen=True)
class Queries:
    ask: Callable[["Script", int, int], None]
    suggested: Sequence[Pair]
    place: int  # the number of frames before the query


class Script:
    """Start a chapter, say which panels to show, then change them and call `step`."""

    def __init__(self, props: Props | None = None) -> None:
        self.props = props or Props()
        self.frames: list[dict[str, Any]] = []
        self.queries: Queries | None = None
        self._chapter = ""
        self._code: Mapping[str, str] = {}
        self._areas: dict[str, Sequence[Panel]] = {}
        self._panels: list[Panel] = []
        self._state: dict[str, Any] = {}
        self._next: dict[str, Any] = {}  # what waits for the next step: anchors, a question
        self._fold: str | None = None
        self._steps = 0  # in this chapter
        self._told: Counter[Hashable] = Counter()  # in this chapter, by case
        self._asked: Counter[str] = Counter()

    def chapter(self, title: str, code: Mapping[str, str] | None = None) -> None:
        """Begin a chapter, before changing any panel for it. Share links hold its title.

        `code` is its pseudo-code, line by line; a line's key is the kind of event that it
        stands for, or any other word.
        """
        self._chapter, self._code, self._steps = title, code or {}, 0
        self._told.clear()

    def anchor(self, *names: str) -> None:
        """Let links find the next step by these names, such as a former chapter's title."""
        self._next.setdefault("anchors", []).extend(names)

    def show(self, *main: Panel, below: Sequence[Panel] = (), side: Sequence[Panel] = ()) -> None:
        """The large panels, left to right; wide ones below them; others under the pseudo-code."""
        self._areas = {"main": main, "below": below, "side": side}
        self._panels = [*main, *below, *side]

    def step(
        self,
        text: str,
        event: Event | None = None,
        *,
        line: str | None = None,
        focus: Iterable[Focus] = (),
        only: Iterable[int] | None = None,
    ) -> None:
        """Add a frame. A «term» in the text is introduced here, and the glossary links to it.

        `event` gives the source line, and the pseudo-code's unless `line` does. With `only`, the
        pictures fade all but those nodes, the ones in focus and the ones that the text names.
        """
        self._steps += 1
        if self._fold == DETAIL and self._steps > MOST_STEPS:
            self._clear_focus()
            return
        text, terms = with_terms(text)
        if terms:
            self.anchor(*terms)
        frame: dict[str, Any] = {"chapter": self._chapter, "text": text} | self._next
        if line is None and event is not None and event.kind in self._code:
            line = event.kind
        if self._code:
            frame["code"] = _place_in(self.props.codes, list(self._code.values()))
            frame["line"] = None if line is None else list(self._code).index(line)
        if event is not None:
            listing, work = source_at(event.file, event.line)
            frame["source"] = [_place_in(self.props.sources, listing), work]
        if self._fold:
            frame["fold"] = self._fold
        state = self._capture(text, focus, only)
        self.frames.append(frame | {"patch": changes(self._state, state)})
        self._state, self._next = state, {}

    def ask(self, question: Question, only: Iterable[int] | None = None) -> None:
        """In predict mode, ask this over the panels as they now stand. The next step answers it.

        A question is left out if it cannot be got wrong, or if its kind has had its turns.
        """
        if self._fold or self._asked[question.kind] == MOST_OF_A_KIND:
            return
        choices = list(dict.fromkeys(question.choices))
        replies = {each: question.why_not(each) for each in choices if each not in question.right}
        if not 0 < len(replies) < len(choices):
            return
        self._asked[question.kind] += 1
        state = self._capture(question.prompt, self._named_in(question.prompt), only)
        self._next["question"] = {
            "kind": question.kind,
            "prompt": question.prompt,
            "choices": [*map(key_of, choices)],
            "replies": {
                key_of(choice): [reply, [*map(key_of, self._named_in(reply))]]
                for choice, reply in replies.items()
            },
            "patch": changes(self._state, state),
        }

    def folding(
        self,
        items: Iterable[Item],
        sum_up: Callable[[list[Item]], None],
        case: Callable[[Item], Hashable] = lambda item: None,
        times: int = 2,
    ) -> Iterator[Item]:
        """The items, for the caller to tell one by one.

        Once the chapter has told `times` items of a case, further ones are repeats. For each run of
        those, `sum_up` writes the one step that stands in their place while the lesson is folded.
        """
        if self._fold:
            yield from items
            return
        repeats = []
        for item in items:
            kind = case(item)
            self._told[kind] += 1
            repeats.append((item, self._told[kind] > times))
        for are_repeats, group in groupby(repeats, lambda each: each[1]):
            run = [item for item, _ in group]
            steps, frames = self._steps, len(self.frames)
            self._fold = DETAIL if are_repeats else None
            yield from run
            if are_repeats and self._steps - steps == len(self.frames) - frames == 1:
                del self.frames[-1]["fold"]  # one step is as short as its summary
            elif are_repeats and self._steps > steps:
                self._fold = SUMMARY if self._steps <= MOST_STEPS else None
                sum_up(run)
            self._fold = None

    def slider(
        self, label: str, values: Mapping[str, Item], show: Callable[[Item], str], start: int
    ) -> None:
        """One step that the learner varies. `show` sets the panels for a value, and gives its text.

        The keys of `values` are what the slider reads. `start` is the place of the first one shown.
        """
        before, stops = self._state, []
        for reading, value in values.items():
            text, _ = with_terms(show(value))
            patch = changes(before, self._capture(text, (), None))
            stops.append({"reading": reading, "text": text, "patch": patch})
        self._next["slider"] = {"label": label, "stops": stops, "start": start % len(stops)}
        self.step(show([*values.values()][start]))

    def offer_queries(
        self, ask: Callable[["Script", int, int], None], suggested: Sequence[Pair]
    ) -> None:
        """Put a query on any pair here, at first on `suggested[0]`.

        `ask(script, source, target)` gets a new script each time. It begins its own chapter and
        makes its own panels.
        """
        self.queries = Queries(ask, list(dict.fromkeys(suggested)), len(self.frames))

    def _pictures(self) -> list[Picture]:
        return [panel for panel in self._panels if isinstance(panel, Picture)]

    def _named_in(self, text: str) -> list[Focus]:
        return list(
            dict.fromkeys(item for each in self._pictures() for item in each.named_in(text))
        )

    def _capture(
        self, text: str, focus: Iterable[Focus], only: Iterable[int] | None
    ) -> dict[str, Any]:
        items, lit = list(focus), None if only is None else list(only)
        for panel in self._panels:
            panel.focus(*items)
        for picture in self._pictures():
            picture.light(None if lit is None else [*lit, *items, *picture.named_in(text)])
        panels = {panel.key: self._snapshot(panel) for panel in self._panels}
        if len(panels) < len(self._panels):
            raise ValueError("two panels in one frame share a key")
        self._clear_focus()
        areas = {area: [panel.key for panel in shown] for area, shown in self._areas.items()}
        return {"panels": self._state.get("panels", {}) | panels} | areas

    def _clear_focus(self) -> None:
        for panel in self._panels:
            panel.focused.clear()

    def _snapshot(self, panel: Panel) -> dict[str, Any]:
        state = panel.snapshot()
        if isinstance(panel, Picture):
            state["layout"] = _place_in(self.props.layouts.setdefault(panel.key, []), panel.layout)
        return state


def _place_in(shelf: list[Any], item: Any) -> int:
    if item not in shelf:
        shelf.append(item)
    return shelf.index(item)
