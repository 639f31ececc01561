"""A sorted label of any length, and the binary search in it."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from reachlib.core.trace import Event
from reachlib.lessons.chains.interval_labels import Strip
from reachlib.lessons.kit.panels import Chips, Tone
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted

SHORT = 10  # entries; a longer label shows only its ends and those that the search reads


class LabelChips(Chips, Strip):
    def __init__(
        self, owner: str, length: int, text: Callable[[int], str], read: Iterable[int]
    ) -> None:
        super().__init__(
            f"The label of {owner}: {counted(length, 'entry', 'entries')}", key="label"
        )
        shown = range(length) if length <= SHORT else {0, length - 1, *read}
        cuts = sorted({0, length, *shown, *(place + 1 for place in shown)})
        self.texts = {
            run: text(run[0]) if len(run) == 1 else f"… {len(run):,} …"
            for run in (range(*ends) for ends in pairwise(cuts))
        }
        self.length = length
        self.paint(range(length), "chosen")

    def paint(self, places: range, tone: Tone) -> None:
        for run, text in self.texts.items():
            if run[0] in places and run[-1] in places:
                self.chip(str(run[0]), text, tone)

    def point_at(self, number: int) -> None:
        self.title += f". Wanted: {number}"


class Probe(NamedTuple):
    event: Event
    out: range  # the places that it rules out
    place: int
    why: str


def tell_halving(script: Script, chips: LabelChips, probes: Sequence[Probe], line: str) -> None:
    def sum_up(rest: list[Probe]) -> None:
        text = f"{counted(len(rest), 'more halving')} go in the same way."
        script.step(text, rest[-1].event, line=line)

    news = {probe.place: probe for probe in probes}  # a search without branches may read one twice
    for probe in script.folding(news.values(), sum_up, times=3):
        chips.paint(probe.out, "faded")
        lead = "The label is in order, so halve it." if probe.place == probes[0].place else "Again."
        script.step(f"{lead} {probe.why}", probe.event, line=line, focus=[str(probe.place)])
