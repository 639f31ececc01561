"""The home page: one question on a named graph, and what three ways of answering cost."""

import json
import math
from functools import partial
from pathlib import Path
from typing import Any

from reachlib.algorithms.rivals import search
from reachlib.core.oracle import new_scratch
from reachlib.core.trace import Trace
from reachlib.lessons.kit.edge_classes import ANSWER_LEGEND
from reachlib.lessons.kit.exercise import Exercise
from reachlib.lessons.kit.lesson import Lesson, Subject
from reachlib.lessons.kit.panels import Tally, Tone
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted

# Measured by benchmarks/home.py, on random DAGs.
COSTS = Path(__file__).with_name("costs.json")
INDEX, EDGES_A_NODE = "bfl", 5

LEGEND = ANSWER_LEGEND | {"edge:active": "followed by a search"}
WAYS: dict[str, tuple[str, Tone]] = {
    "search": ("Search the graph", "active"),
    "table": ("Full table", "loose"),
    "index": ("Index", "chosen"),
}
SPACE_UNITS = {"TB": 1e12, "GB": 1e9, "MB": 1e6, "kB": 1e3, "bytes": 1.0}
TIME_UNITS = {"s": 1.0, "ms": 1e-3, "µs": 1e-6, "ns": 1e-9}


def write(script: Script, subject: Subject) -> None:
    asked = [subject.ids(names) for names in ("Databases Logic", "Compilers Calculus")]
    script.offer_queries(partial(_ask, subject), [(source, target) for source, target in asked])


def _ask(subject: Subject, script: Script, source: int, target: int) -> None:
    trace, path = Trace(), subject.route(source, target)
    search.reaches(subject.dag, new_scratch(len(subject.nodes)), source, target, trace)
    title = "Each course points to those that it needs"
    picture = subject.picture(title, legend=LEGEND)
    for event in trace:
        picture.edge(event.tail, event.head, "active")
    picture.path(path, "yes")
    picture.node(source, "active")
    picture.node(target, "yes" if path else "no")
    script.chapter("Query")
    script.show(picture)
    answer = f"Yes: {subject.path(path)}" if path else "No path leads there"
    script.step(
        f"Does {subject.name(source)} need {subject.name(target)}? {answer}. A search follows "
        f"{counted(len(trace.events), 'edge')} to find that out, and starts afresh for every "
        "question."
    )


def write_costs(script: Script) -> None:
    costs = {int(nodes): ways for nodes, ways in json.loads(COSTS.read_text("utf-8")).items()}
    for nodes, ways in costs.items():
        ways.setdefault("table", {})["bytes"] = math.ceil(nodes**2 / 8)
    turn = min(
        nodes for nodes, ways in costs.items() if ways["table"]["bytes"] > ways["index"]["bytes"]
    )
    readings = {
        f"{nodes:,}{' (the table is now the largest)' * (nodes == turn)}": nodes for nodes in costs
    }
    script.chapter("Costs")
    script.slider(
        "Nodes", readings, lambda nodes: _show_costs(script, nodes, costs[nodes], turn), start=-2
    )


def _show_costs(script: Script, nodes: int, ways: dict[str, Any], turn: int) -> str:
    space, time = Tally("Memory"), Tally("Time for one question")
    for way, (title, tone) in WAYS.items():
        size, seconds = ways[way]["bytes"], ways[way].get("seconds")
        space.amount(title, size, _in_units(size, SPACE_UNITS), tone)
        time.amount(
            title, seconds or 0, _in_units(seconds, TIME_UNITS) if seconds else "not built", tone
        )
    script.show(space, time)
    table, index = ways["table"]["bytes"], ways["index"]["bytes"]
    if nodes < turn:
        return (
            f"With {nodes:,} nodes, just store every answer: the full table is "
            f"{'the smallest' if table < ways['search']['bytes'] else 'smaller than the index'}, "
            f"and the quickest. But it grows with nodes × nodes, and by {turn:,} it is the "
            "largest."
        )
    speed = ways["search"]["seconds"] / ways["index"]["seconds"]
    return (
        f"With {nodes:,} nodes the table of all answers is {_times(table / index)} the size of "
        f"the index, and a search takes {_times(speed)} as long as the index. The index grows "
        "only as the graph does."
    )


def _in_units(value: float, units: dict[str, float]) -> str:
    unit = next((unit for unit, size in units.items() if value >= size), [*units][-1])
    return f"{float(f'{value / units[unit]:.3g}'):g} {unit}"


def _times(ratio: float) -> str:
    return f"{float(f'{ratio:.2g}'):,g} times"


LESSON = Lesson(
    slug="home",
    title="Can u reach v?",
    intro="",
    costs="",
    citation="",
    samples=["courses"],
    idea=lambda script: None,
    write=write,
    exercise=lambda subject: Exercise([], [], lambda source, target: ""),
    shows_idea=lambda subject: True,
)
