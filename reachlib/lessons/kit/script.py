"""`Script`: what a lesson writes its chapters and steps into."""

import ast
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from reachlib.core.trace import Event
from reachlib.lessons.kit.panels import Focus, Panel, key_of
from reachlib.lessons.kit.picture import Picture

MOST_STEPS = 200  # in one chapter; on a dense graph the player skips from there to the last

Pair = tuple[int, int]
Answer = int | Pair | str  # a node, an edge, or the text of a choice


@dataclass(frozen=True)
class Question:
    """Asked in predict mode over the frame *before* its step, whose sentence gives the reason.

    The learner picks from `choices` (texts, nodes or edges) or, with `any_node`, clicks any node.
    Every answer in `right` is accepted. `focus` is highlighted while the question stands.
    """

    kind: str
    prompt: str
    right: Collection[Answer]
    choices: Sequence[Answer] = ()
    any_node: bool = False
    focus: Sequence[Focus] = ()

    def as_data(self) -> dict[str, Any]:
        lists = {"right": self.right, "choices": self.choices, "focus": self.focus}
        keys = {name: [key_of(item) for item in items] for name, items in lists.items()}
        return {"kind": self.kind, "prompt": self.prompt, "anyNode": self.any_node} | keys


def yes_or_no(kind: str, prompt: str, answer: bool, focus: Sequence[Focus] = ()) -> Question:
    return Question(kind, prompt, ["Yes" if answer else "No"], ["Yes", "No"], focus=focus)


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
        self._steps = 0
        self._skipped: dict[str, Any] | None = None

    def chapter(self, title: str, code: Mapping[str, str] | None = None) -> None:
        """Begin a chapter, before changing any panel for it. Share links hold its title.

        `code` is its pseudo-code, line by line; a line's key is the kind of event that it
        stands for, or any other word.
        """
        self.close_chapter()
        self._chapter = title
        self._code = code or {}

    def use_code(self, code: Mapping[str, str]) -> None:
        """Change the pseudo-code within a chapter."""
        self._code = code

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
        question: Question | None = None,
    ) -> None:
        """Add a frame. `event` gives the source line, and the pseudo-code's unless `line` does."""
        frame: dict[str, Any] = {"chapter": self._chapter, "text": text}
        if line is None and event is not None and event.kind in self._code:
            line = event.kind
        if self._code:
            frame["code"] = _place_in(self.props.codes, list(self._code.values()))
            frame["line"] = None if line is None else list(self._code).index(line)
        if event is not None:
            function = _function_at(event.file, event.line)
            frame["source"] = [_place_in(self.props.sources, function), event.line]
        items = list(focus)
        for panel in self._panels:
            panel.focus(*items)
        self._steps += 1
        if self._steps > MOST_STEPS:
            self._skipped = frame
        else:
            if question is not None and self.frames:
                frame["question"] = question.as_data()
            self._record(frame)
        for panel in self._panels:
            panel.focused.clear()

    def offer_queries(
        self, ask: Callable[["Script", int, int], None], suggested: Sequence[Pair]
    ) -> None:
        """End with a query on any pair, at first `suggested[0]`.

        `ask(script, source, target)` gets a new script each time. It begins its own chapter and
        makes its own panels.
        """
        self.queries = Queries(ask, list(dict.fromkeys(suggested)))

    def close_chapter(self) -> None:
        if self._skipped is not None:
            left_out = self._steps - MOST_STEPS - 1
            if left_out:
                self._skipped["text"] += f" ({left_out:,} steps before this one are left out.)"
            self._record(self._skipped)
        self._steps, self._skipped = 0, None

    def _record(self, frame: dict[str, Any]) -> None:
        panels = {panel.key: self._snapshot(panel) for panel in self._panels}
        if len(panels) < len(self._panels):
            raise ValueError("two panels in one frame share a key")
        state: dict[str, Any] = {"panels": self._state.get("panels", {}) | panels}
        for area, shown in self._areas.items():
            state[area] = [panel.key for panel in shown]
        self.frames.append(frame | {"patch": changes(self._state, state)})
        self._state = state

    def _snapshot(self, panel: Panel) -> dict[str, Any]:
        state = panel.snapshot()
        if isinstance(panel, Picture):
            state["layout"] = _place_in(self.props.layouts.setdefault(panel.key, []), panel.layout)
        return state


def changes(old: dict[str, Any], new: dict[str, Any]) -> dict[str, Any]:
    """The JSON merge patch (RFC 7386) that turns `old` into `new`."""
    patch: dict[str, Any] = dict.fromkeys(key for key in old if key not in new)
    for key, value in new.items():
        before = old.get(key)
        if before is not value and before != value:
            both_dicts = isinstance(value, dict) and isinstance(before, dict)
            patch[key] = changes(old[key], value) if both_dicts else value
    return patch


def patched(state: dict[str, Any], patch: dict[str, Any]) -> dict[str, Any]:
    """`state` after a patch that `changes` made."""
    result = dict(state)
    for key, value in patch.items():
        if value is None:
            del result[key]
        else:
            result[key] = patched(state.get(key, {}), value) if isinstance(value, dict) else value
    return result


def _place_in(shelf: list[Any], item: Any) -> int:
    if item not in shelf:
        shelf.append(item)
    return shelf.index(item)


@cache
def _function_at(file: str, line: int) -> dict[str, Any]:
    """The text of the function that holds a line, with the file's path inside the package."""
    text = Path(file).read_text("utf-8")
    function = next(
        node
        for node in ast.parse(text).body
        if node.lineno <= line <= (node.end_lineno or node.lineno)
    )
    return {
        "file": re.sub(r".*/(?=reachlib/)", "", Path(file).as_posix()),
        "first": function.lineno,
        "lines": text.splitlines()[function.lineno - 1 : function.end_lineno],
    }
