"""What Look inside needs of an index: its overview, and the telling of one traced query."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from reachlib.api.shape import level_widths
from reachlib.core.adjacency import Adjacency, Ints
from reachlib.core.answering import answer_pairs
from reachlib.core.kernel import job, runnable
from reachlib.core.oracle import Oracle, new_scratch
from reachlib.core.trace import Event, Trace
from reachlib.jobs.units import show_bytes
from reachlib.lessons.inside.excerpt import Excerpt
from reachlib.lessons.inside.overview import Columns, Overview, Thing, largest, profile
from reachlib.lessons.inside.whole import Whole, holders
from reachlib.lessons.kit.script import Pair, Script
from reachlib.lessons.kit.words import counted

MOST_EVENTS = 5000  # the interpreter traces about this many in a fifth of a second
GLANCE = 200  # events, for a query that is only being considered
SAMPLED_PAIRS = 400


class TooLong(Exception):
    pass


class _Events(list[Event]):
    """Ends the kernel that fills it. A round of a sweep counts as the nodes that it may expand."""

    def __init__(self, room: int) -> None:
        self.room = room

    def append(self, event: Event) -> None:
        self.room -= min(event.ahead, event.behind) if event.kind == "round" else 1
        if self.room < 0:
            raise TooLong
        super().append(event)


class Query(NamedTuple):
    source: int
    target: int
    trace: Trace
    answer: bool
    is_cut: bool  # the trace was ended early, and so `answer` is not the kernel's

    @property
    def pair(self) -> Pair:
        return self.source, self.target


class Cost(NamedTuple):
    steps: int
    words: str  # for "The index needed ..."


def cost_of(steps: int, one: str, many: str | None = None) -> Cost:
    return Cost(steps, counted(steps, one, many))


class Lens:
    """Made where the index is built, and pickled with it."""

    def __init__(self, whole: Whole, oracle: Oracle) -> None:
        self.oracle, self.labels = oracle, oracle.labels

    def traced(self, source: int, target: int, room: int = MOST_EVENTS) -> Query:
        """The method's own query kernel, in the interpreter, on the labels of the whole graph."""
        trace, scratch = Trace(), new_scratch(self.oracle.scratch_size)
        trace.events = _Events(room)
        try:
            with np.errstate(over="ignore"):  # bits are shifted off the end of a word on purpose
                answer = self.oracle.reaches(self.labels, scratch, source, target, trace)
        except TooLong:
            return Query(source, target, trace, False, True)
        return Query(source, target, trace, bool(answer), False)

    def interest(self, query: Query) -> tuple[int, ...]:
        """How much of the method a query shows, short of being tedious."""
        events = query.trace.events
        return len({event.kind for event in events}), -abs(len(events) - 9)

    def overview(self, whole: Whole) -> Overview:
        raise NotImplementedError

    def tell(self, script: Script, excerpt: Excerpt, query: Query) -> Cost | None:
        """Write the chapter, with `excerpt` holding the two nodes so far."""
        raise NotImplementedError

    def endings(self, whole: Whole, ending: Callable[[Query], str]) -> Counter[str]:
        """How queries on random pairs end."""
        pairs = np.random.default_rng(0).integers(whole.count, size=(SAMPLED_PAIRS, 2)).tolist()
        return Counter(ending(self.traced(source, target, 4)) for source, target in pairs)

    def uses(self, query: Query) -> object:
        """What a yes rests on, in a form that can be compared."""
        raise NotImplementedError

    def first_using(self, pairs: Iterable[Pair], thing: object) -> Pair | None:
        queries = (self.traced(*pair) for pair in pairs if pair[0] != pair[1])
        return next((q.pair for q in queries if q.answer and self.uses(q) == thing), None)


class SilentLens(Lens):
    """For a kernel that takes no trace, and so may as well be compiled."""

    @job(passes=1)
    def traced(self, source: int, target: int, room: int = 0) -> Query:
        size, answers = self.oracle.scratch_size, np.zeros(1, np.bool_)
        answer = runnable(answer_pairs, self.oracle.reaches, work=size + 1)
        pair, no_cycles = np.array([[source], [target]], np.int32), np.empty(0, np.int32)
        answer(self.labels, new_scratch(size), no_cycles, max(source, target) + 1, *pair, answers)
        return Query(source, target, Trace(), bool(answers[0]), False)

    def overview(self, whole: Whole) -> Overview:
        size = f"It takes {show_bytes(self.oracle.nbytes)}" + "".join(
            f", with {value:,} {name}"
            for name, value in self.oracle.details.items()
            if isinstance(value, int)
        )
        return Overview(f"{size}. Below are the graph's own levels.", [levels_chart(whole)])

    def tell(self, script: Script, excerpt: Excerpt, query: Query) -> Cost | None:
        picture, (u, v) = excerpt.picture(), map(excerpt.name, query.pair)
        picture.badges(u=query.source, v=query.target)
        picture.node(query.target, "yes" if query.answer else "no")
        script.chapter("Query")
        script.show(picture)
        script.step(
            f"Does {u} reach {v}? This method answers {'yes' if query.answer else 'no'}. It is "
            "here as a rival in the race, and does not report its steps."
        )
        return None


def endings_chart(endings: Counter[str]) -> Columns:
    title = f"What settles {endings.total()} random pairs"
    return Columns(title, "settled by", "pairs", dict(endings.most_common()))


def levels_chart(whole: Whole) -> Columns:
    return profile("The graph's levels", level_widths(whole.graph))


def most_listed(
    whole: Whole,
    lists: Adjacency,
    subtree: Callable[[int], tuple[int, int, int]],
    owner: Ints | None = None,
) -> list[Thing]:
    """The subtrees that most nodes list. `subtree` gives an entry's top, last node and size.

    List i belongs to node i, or else to `owner[i]`.
    """
    things, counts = [], np.bincount(lists.head, minlength=1)
    for entry in largest(counts):
        top, last, size = subtree(entry)
        owners = [at if owner is None else int(owner[at]) for at in holders(lists, entry)]
        if others := [node for node in owners if node != top]:
            about = f"{counted(size, 'node')}, listed in {counted(int(counts[entry]), 'label')}"
            things.append(Thing(whole.labels[top], about, (others[0], last)))
    return things
