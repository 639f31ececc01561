"""What a worksheet asks about one graph. Nothing that is given may show a task's answer."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from reachlib.lessons.kit.panels import Panel, Table
from reachlib.lessons.kit.picture import Picture


@dataclass(frozen=True)
class Task:
    """On the sheet, `table` is blank after its first column, and `drawings` are an empty frame."""

    prompt: str
    table: Table | None = None
    drawings: Sequence[Picture] = ()
    remark: str = ""  # for the key


@dataclass(frozen=True)
class Exercise:
    given: Sequence[Panel]  # pictures and tables
    tasks: Sequence[Task]
    reason: Callable[[int, int], str]  # how the labels answer a query
    asking: str = "Answer from your labels alone, and say which comparison settles it."
    is_easy: Callable[[int, int], bool] = lambda source, target: False  # such a query comes last


def node_table(names: Sequence[str], columns: Mapping[str, Callable[[int], object]]) -> Table:
    """A row for every node, as a choice of rows would give answers away."""
    table = Table("", ["node", *columns])
    for node, name in enumerate(names):
        table.row(node, name, *(value(node) for value in columns.values()))
    return table
