"""The controls that make a plan."""

import time
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st

from reachlib.jobs.running import Budget, spare_memory
from reachlib.jobs.units import show_number
from reachlib.methods import METHODS
from reachlib.race.entrants import OUTSIDE, is_outside
from reachlib.race.generators import FAMILIES, Recipe
from reachlib.race.meters import compile_clock
from reachlib.race.plan import (
    DEFAULT_PAIRS,
    DEFAULT_WORKLOADS,
    MOST_PAIRS,
    PAGE_METHODS,
    PAPERS_METHODS,
    GivenGraph,
    Mode,
    Plan,
    Sweep,
    entrants,
    sweep_recipes,
)
from reachlib.race.workloads import PAIRS, WORKLOADS
from reachlib.ui.loader import choose_graph
from reachlib.ui.session import loaded_graph
from reachlib.ui.text import plain

MODES: dict[Mode, str] = {"index": "Indexes", "reduction": "Transitive reduction"}
SOURCES = {"own": "Your graph or a sample", "generated": "A generated graph", "sweep": "A sweep"}
SWEEPS: dict[Sweep, str] = {"nodes": "Size", "density": "Density"}
SWEEP_STEPS = 4
MOST_NODES = 10_000_000
MOST_SECONDS = 3600

Graphs = Sequence[GivenGraph | Recipe]


_PRESET = "race_preset"


def preset(plan: Plan | None) -> None:
    """Make new controls, which start from this plan or else from the usual choices."""
    if plan is not None:  # without a given graph, which would outlive its replacement here
        plan = replace(plan, graphs=[each for each in plan.graphs if isinstance(each, Recipe)])
    number, _ = st.session_state.get(_PRESET, (0, None))
    st.session_state[_PRESET] = number + 1, plan


def _preset() -> Plan | None:
    return st.session_state.get(_PRESET, (0, None))[1]


def _preset_recipe() -> Recipe | None:
    graphs = plan.graphs if (plan := _preset()) else []
    return next((each for each in graphs if isinstance(each, Recipe)), None)


def ask_for_plan() -> Plan | None:
    """None while there is no graph. Choices that make no sense raise a ReachlibError."""
    given = _preset()
    with st.container(horizontal=True, gap="large"):
        mode = _one_of("What races", MODES, "mode", given.mode if given else None)
        source = _one_of("On what", SOURCES, "source", "generated" if _preset_recipe() else None)
    graphs: Graphs = []
    if source == "own":
        graphs = _own_graph()
    else:
        family, nodes, density, sweep = _ask_for_family(source == "sweep")
    methods = _ask_for_methods(mode)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        if mode == "index":
            settings: dict[str, Any] = {"workloads": _ask_for_workloads()}
            methods += _ask_for_outside_entries()
        else:
            settings = {"oracle": _ask_for_oracle()}
        with st.popover("Seed and budgets"):
            settings |= _ask_for_numbers(mode)
    if source == "own":
        return Plan(graphs, methods, mode, **settings) if graphs else None
    largest = Recipe(family, nodes, density)
    graphs = [largest] if sweep is None else _steps_up_to(largest, sweep)
    return Plan(graphs, methods, mode, sweep=sweep, **settings)


def _kept(name: str) -> dict[str, Any]:
    """A widget's key, and that it keeps its value while the visitor is on another page."""
    number, _ = st.session_state.get(_PRESET, (0, None))
    return {"key": f"race_{number}_{name}", "persist_state": "session"}


def _one_of(label: str, titles: dict[Any, str], name: str, first: str | None = None) -> Any:
    first = first or next(iter(titles))
    return st.segmented_control(
        label, titles, default=first, required=True, format_func=titles.__getitem__, **_kept(name)
    )


def _own_graph() -> Graphs:
    """The time to read is known only for a graph that is read on this page."""
    with compile_clock(time.perf_counter) as clock:
        before, started = loaded_graph(), clock.now()
        loaded = choose_graph()
        seconds = clock.now() - started
    if loaded is None:
        return []
    if loaded is not before:
        loaded.results["read seconds"] = seconds
    return [GivenGraph(loaded.graph, loaded.title, loaded.results.get("read seconds"))]


def _ask_for_family(is_sweep: bool) -> tuple[str, int, float, Sweep | None]:
    columns = st.columns(4 if is_sweep else 3)
    recipe = _preset_recipe()
    first = list(FAMILIES).index(recipe.family) if recipe else 0
    name = columns[0].selectbox(
        "Generator",
        FAMILIES,
        first,
        format_func=lambda name: FAMILIES[name].title,
        **_kept("family"),
    )
    family = FAMILIES[name]
    if recipe is not None and recipe.family == name:
        family = replace(family, nodes=recipe.nodes, density=float(recipe.density))
    nodes = columns[1].number_input(
        "Nodes", 2, MOST_NODES, family.nodes, step=1000, **_kept(f"nodes_{name}")
    )
    density = columns[2].number_input(
        f"Density ({family.unit})", 0.0, None, family.density, 0.5, "%g", **_kept(f"density_{name}")
    )
    if not is_sweep:
        st.caption(family.about)
        return name, nodes, density, None
    with columns[3]:
        sweep = _one_of("Sweep over", SWEEPS, "sweep")
    steps = " → ".join(map(show_number, _sweep_values(nodes, density, sweep)))
    unit = "nodes" if sweep == "nodes" else family.unit
    st.caption(f"{family.about} The sweep climbs to your value: {steps} {unit}.")
    return name, nodes, density, sweep


def _sweep_values(nodes: int, density: float, sweep: Sweep) -> list[float]:
    """Sizes grow about threefold a step, and densities evenly."""
    if sweep == "density":
        return (density * np.arange(1, SWEEP_STEPS + 1) / SWEEP_STEPS).tolist()
    return sorted({max(2, nodes * share // 100) for share in (3, 10, 30, 100)})


def _steps_up_to(largest: Recipe, sweep: Sweep) -> Graphs:
    return sweep_recipes(largest, sweep, _sweep_values(largest.nodes, largest.density, sweep))


def _ask_for_methods(mode: Mode) -> list[str]:
    known, plan = entrants(mode), _preset()
    usual = plan.methods if plan is not None and plan.mode == mode else PAGE_METHODS[mode]
    ours = [name for name in known if not is_outside(name)]
    groups = {
        "The papers' methods, and ours": [name for name in ours if name in PAPERS_METHODS[mode]],
        "Their rivals": [name for name in ours if name not in PAPERS_METHODS[mode]],
    }
    chosen = []
    for column, (label, names) in zip(st.columns([2, 3]), groups.items(), strict=True):
        chosen += column.pills(
            label,
            names,
            selection_mode="multi",
            default=[name for name in names if name in usual],
            help="\n".join(f"- **{plain(name)}**: {plain(known[name])}" for name in names),
            wrap=True,
            **_kept(f"methods_{mode}_{names[0]}"),
        )
    return [name for name in ours if name in chosen]


def _ask_for_outside_entries() -> list[str]:
    outside = [name for name in entrants("index") if is_outside(name)]
    return st.multiselect(
        "Outside entries, from the C++ library pyreachability",
        outside,
        default=[name for name in outside if (plan := _preset()) and name in plan.methods],
        format_func=lambda name: name.removeprefix(OUTSIDE),
        placeholder="dual, pathtree, 3hop, hl, ferrari…" if outside else "It is not installed",
        disabled=not outside,
        **_kept("outside"),
    )


def _ask_for_oracle() -> str:
    label = "The index that tr-b, tr-o and tr-o+ ask (their oracle)"
    usual = list(METHODS).index(Plan.oracle)
    return st.selectbox(label, list(METHODS), index=usual, width=400, **_kept("oracle"))


def _ask_for_workloads() -> list[str]:
    chosen = st.pills(
        "Queries to time",
        WORKLOADS,
        selection_mode="multi",
        default=plan.workloads if (plan := _preset()) else DEFAULT_WORKLOADS,
        format_func=lambda kind: PAIRS[kind].capitalize(),
        help="\n".join(
            f"- **{PAIRS[kind].capitalize()}**: {WORKLOADS[kind]}" for kind in WORKLOADS
        ),
        **_kept("workloads"),
    )
    return [kind for kind in WORKLOADS if kind in chosen]


def _ask_for_numbers(mode: Mode) -> dict[str, Any]:
    numbers: dict[str, Any] = {"seed": st.number_input("Seed", 0, None, Plan.seed, **_kept("seed"))}
    if mode == "index":
        numbers["pairs"] = st.number_input(
            "Pairs in each workload", 1, MOST_PAIRS, DEFAULT_PAIRS, 10_000, **_kept("pairs")
        )
    usual = Budget()
    seconds = st.number_input(
        "Seconds for each method", 1, MOST_SECONDS, int(usual.seconds), 10, **_kept("seconds")
    )
    # A visitor may not ask for more than the machine that serves the page can spare.
    most, default = (count // 1_000_000 for count in (spare_memory(), usual.memory))
    megabytes = st.number_input("Memory for each (MB)", 100, most, default, 500, **_kept("memory"))
    return numbers | {"budget": Budget(seconds, megabytes * 1_000_000)}
