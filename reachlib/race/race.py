"""The race: every method on every graph of a plan, one child process at a time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from reachlib.core.graph import Graph, adjacency_of, names_of
from reachlib.core.names import Names
from reachlib.jobs.running import Budget, Outcome, Status, run_job
from reachlib.race.generators import Recipe
from reachlib.race.plan import GivenGraph
from reachlib.race.results import Heat, Results, Row, RowStatus
from reachlib.race.tasks import Course

COURSE_SECONDS = 300.0  # for each step of laying a course, which is no method's work

_NOT_TRIED = "It was not tried, after an earlier graph of the sweep proved too much."
_ROW_STATUS: dict[Status, RowStatus] = {
    "over time": "over budget",
    "over memory": "over budget",
    "too large": "too large",
    "failed": "failed",
    "cancelled": "cancelled",
}


@dataclass(frozen=True)
class Progress:
    who: str  # a method, or the referee
    stage: str
    compiling: str | None = None  # the kernel

    def __str__(self) -> str:
        if self.compiling is not None:
            return f"{self.who}: compiling {self.compiling} (on first use only, and not timed)"
        return f"{self.who}: {self.stage}"


def run_race(
    results: Results,
    on_progress: Callable[[Progress], object] = lambda progress: None,
    cancelled: Callable[[], bool] = lambda: False,
) -> Iterator[Row]:
    """Fill `results` as its plan says, and yield each row as it is finished."""
    return _Race(results, on_progress, cancelled).rows()


class _Race:
    def __init__(
        self,
        results: Results,
        on_progress: Callable[[Progress], object],
        cancelled: Callable[[], bool],
    ) -> None:
        self.results, self.plan = results, results.plan
        self.on_progress, self.cancelled = on_progress, cancelled
        self.dropped_out: dict[str, Row] = {}  # those that a smaller graph of the sweep defeated

    def rows(self) -> Iterator[Row]:
        for source in self.plan.graphs:
            heat = Heat(source.title)
            heat.recipe = source if isinstance(source, Recipe) else None
            self.results.heats.append(heat)
            course = None  # laid only if a method is left to run on it
            for method in self.plan.methods:
                if method in self.dropped_out:
                    row = Row(method, self.dropped_out[method].status, _NOT_TRIED)
                elif isinstance(course := course or self.lay_course(source, heat), Course):
                    row = self.run_method(method, course, heat, source)
                else:
                    row = _unfinished(method, course, "The graph could not be prepared. ")
                heat.rows.append(row)
                yield row
                if self.cancelled():
                    return

    def lay_course(self, source: GivenGraph | Recipe, heat: Heat) -> Course | Outcome:
        plan = self.plan
        outcome, _ = self.job(
            "referee",
            "lay_course",
            heat.compiled,
            Budget(max(COURSE_SECONDS, plan.budget.seconds), self.course_memory()),
            source=source if isinstance(source, Recipe) else _nameless(source.graph),
            workloads=plan.workloads if plan.mode == "index" else None,
            pairs=plan.pairs,
            seed=plan.seed,
        )
        if outcome.status != "done":
            return outcome
        course: Course = outcome.result
        heat.read_seconds = course.generate_seconds
        if isinstance(source, GivenGraph):
            heat.read_seconds = source.read_seconds
        heat.nodes, heat.edges = course.graph.num_nodes, course.graph.num_edges
        keys = course.answer_keys
        heat.reachable_share = {key.workload.kind: key.reachable_share for key in keys}
        heat.notes = list(dict.fromkeys(note for key in keys for note in key.workload.notes))
        return course

    def course_memory(self) -> int:
        return max(Budget().memory, self.plan.budget.memory)

    def run_method(
        self, method: str, course: Course, heat: Heat, source: GivenGraph | Recipe
    ) -> Row:
        plan = self.plan
        task, options = "time_index", dict[str, Any](seconds=plan.budget.seconds)
        if plan.mode == "reduction":
            keep = plan.sweep is None and heat.reduced is None
            task, options = "time_reduction", {"oracle": plan.oracle, "keep": keep}
        compiled: list[str] = []
        outcome, stage = self.job(
            method, task, compiled, plan.budget, method=method, course=course, **options
        )
        if outcome.status != "done":
            row = replace(_unfinished(method, outcome, stage=stage), compiled=compiled)
            # More edges can make a graph easier, but more nodes do not.
            if plan.sweep == "nodes" and row.status in ("over budget", "too large"):
                self.dropped_out[method] = row
            return row
        row, reduced = outcome.result if plan.mode == "reduction" else (outcome.result, None)
        row.compiled = compiled
        names = names_of(source.graph if isinstance(source, GivenGraph) else course.graph)
        _judge(row, names)
        if reduced is not None and row.status == "ok":
            heat.reduced = Graph(names, adjacency_of(reduced), reduced.notes)
        return row

    def job(
        self, who: str, task: str, compiled: list[str], budget: Budget, **arguments: Any
    ) -> tuple[Outcome, str]:
        """Run one of `tasks`, adding to `compiled`. Also says what it was doing at the end."""
        stage = "starting"

        def relay(facts: dict[str, Any]) -> None:
            nonlocal stage
            stage = facts.get("stage", stage)
            if "compiling" in facts:
                compiled.append(facts["compiling"])
            self.on_progress(Progress(who, stage, facts.get("compiling")))

        relay({})
        name = f"reachlib.race.tasks:{task}"
        outcome = run_job(
            name, arguments, budget=budget, on_progress=relay, cancelled=self.cancelled
        )
        return outcome, stage


def _nameless(graph: Graph) -> Graph:
    """Ids are all that a worker needs, and names would count against its memory."""
    return Graph(Names(range(graph.num_nodes)), adjacency_of(graph))


def _unfinished(method: str, outcome: Outcome, preface: str = "", stage: str = "") -> Row:
    status = _ROW_STATUS[outcome.status]
    if status == "cancelled":
        return Row(method, status, outcome.problem)
    when = f" It was {stage} at the time." if stage and status == "over budget" else ""
    return Row(method, status, preface + outcome.problem + when)


def _judge(row: Row, names: Names) -> None:
    """Mark a row whose answers differ from those of search."""
    examples = [check.example for check in row.checks if check.example is not None]
    if examples:
        tail, head = names.names_of(examples[0])
        wrong = sum(check.wrong for check in row.checks)
        checked = sum(check.checked for check in row.checks)
        what = "edges" if row.check else "answers"
        row.status = "wrong"
        row.problem = (
            f"It disagrees with search on {wrong:,} of {checked:,} {what}, "
            f"for example from {tail!r} to {head!r}."
        )
