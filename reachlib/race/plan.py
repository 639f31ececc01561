"""What a race is asked to do. A plan that exists is valid."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Literal

from reachlib.api.reduction import REDUCTION_METHODS
from reachlib.core.errors import OptionError
from reachlib.core.graph import Graph
from reachlib.jobs.running import Budget
from reachlib.methods import method_named
from reachlib.race.entrants import index_entrants, is_outside
from reachlib.race.generators import Recipe
from reachlib.race.workloads import check_workload

Mode = Literal["index", "reduction"]
Sweep = Literal["nodes", "density"]

DEFAULT_METHODS: dict[str, tuple[str, ...]] = {  # of the command
    "index": ("auto", "rdd", "bfl", "search"),
    "reduction": ("tr-o+", "tr-o", "tr-b", "dfs"),
}
# The five papers' methods and our own. All others are their rivals.
PAPERS_METHODS = {
    "index": ("auto", "rdd", "chains-2008", "chains", "general-tree", "path-hop"),
    "reduction": ("auto", "tr-b", "tr-o", "tr-o+"),
}
PAGE_METHODS = DEFAULT_METHODS | {
    "index": ("auto", "rdd", "chains-2008", "general-tree", "path-hop", "search")
}
DEFAULT_WORKLOADS = ("random", "reachable")
DEFAULT_PAIRS = 100_000
MOST_PAIRS = 10_000_000
MOST_SWEEP_STEPS = 12


@dataclass(frozen=True)
class GivenGraph:
    graph: Graph
    title: str
    read_seconds: float | None = None


@dataclass(frozen=True)
class Plan:
    graphs: Sequence[GivenGraph | Recipe]  # several only in a sweep, in rising order
    methods: Sequence[str]
    mode: Mode = "index"
    workloads: Sequence[str] = DEFAULT_WORKLOADS  # for indexes
    pairs: int = DEFAULT_PAIRS
    oracle: str = "bfl"  # for reductions
    seed: int = 1
    budget: Budget = field(default_factory=Budget)  # for each method on each graph
    sweep: Sweep | None = None

    def __post_init__(self) -> None:
        _check_methods(self.methods, entrants(self.mode))
        method_named(self.oracle)
        for kind in self.workloads:
            check_workload(kind)
        if self.mode == "index" and not self.workloads:
            raise OptionError("Choose at least one workload.")
        if not 1 <= self.pairs <= MOST_PAIRS:
            raise OptionError(f"The number of pairs must be from 1 to {MOST_PAIRS:,}.")
        if self.seed < 0:
            raise OptionError("The seed cannot be negative.")
        if not (0 < self.budget.seconds < float("inf") and self.budget.memory > 0):
            raise OptionError("The budgets of time and memory must be finite and above zero.")
        if any(isinstance(each, GivenGraph) and not each.graph.num_nodes for each in self.graphs):
            raise OptionError("The graph has no nodes, so there is nothing to race on.")


def entrants(mode: Mode) -> dict[str, str]:
    """The methods that may race in this mode: name -> description."""
    return index_entrants() if mode == "index" else dict(REDUCTION_METHODS)


def sweep_recipes(base: Recipe, sweep: Sweep, values: Sequence[float]) -> list[Recipe]:
    """`base` with each of these sizes or densities, in rising order."""
    steps = sorted(set(values))
    if not 2 <= len(steps) <= MOST_SWEEP_STEPS:
        raise OptionError(f"A sweep needs from 2 to {MOST_SWEEP_STEPS} different values.")
    if sweep == "nodes":
        return [Recipe(base.family, int(step), base.density) for step in steps]
    return [Recipe(base.family, base.nodes, step) for step in steps]


def _check_methods(methods: Sequence[str], known: Collection[str]) -> None:
    if not methods:
        raise OptionError("Choose at least one method.")
    for method in methods:
        if method in known:
            continue
        if is_outside(method) and not any(map(is_outside, index_entrants())):
            raise OptionError("Outside entries need pyreachability, which is not installed.")
        offered = [name for name in known if is_outside(name) == is_outside(method)] or known
        raise OptionError(f"There is no method {method!r}; choose from {', '.join(offered)}.")
