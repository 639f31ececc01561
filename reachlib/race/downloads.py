"""Results as JSON and CSV, with all that is needed to run the race again."""

import io
import json
import os
import platform
from contextlib import suppress
from dataclasses import asdict
from importlib import metadata
from pathlib import Path
from typing import Any

import psutil

from reachlib import __version__
from reachlib.formats import write_table
from reachlib.race.entrants import is_outside
from reachlib.race.results import Heat, Results, Row

FORMAT = "reachlib-race"
FORMAT_VERSION = 1  # rises when a field goes or changes its meaning, not when one is added

_LIBRARIES = ["numpy", "numba", "pyreachability"]
_ROW_COLUMNS = [
    *["method", "outside", "status", "problem", "seconds", "peak_bytes", "compile_seconds"],
    "crowded",
]
_MODE_COLUMNS = {
    "index": [
        *["index_bytes", "entries", "workload", "query_seconds", "query_seconds_low"],
        *["query_seconds_high", "pairs_timed", "checked", "wrong"],
    ],
    "reduction": ["calls_per_edge", "removed", "checked", "wrong"],
}
_GRAPH_COLUMNS = ["graph", "generator", "density", "nodes", "edges", "read_seconds"]


def as_json(results: Results) -> str:
    document = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "settings": _settings(results),
        "versions": _versions(),
        "hardware": hardware(),
        "graphs": [
            {
                **_graph_fields(heat),
                "reachable_share": heat.reachable_share,
                "notes": heat.notes,
                "rows": [_row_fields(row, results) for row in heat.rows],
            }
            for heat in results.heats
        ],
    }
    return json.dumps(document, indent=2) + "\n"


def as_csv(results: Results) -> bytes:
    """One line for each graph, method and workload. Each repeats the settings, to stand alone."""
    versions = {f"{name}_version": version for name, version in _versions().items()}
    common = {**_settings(results), **versions, **hardware(), "format_version": FORMAT_VERSION}
    header = [*_GRAPH_COLUMNS, *_ROW_COLUMNS, *_MODE_COLUMNS[results.plan.mode], *common]
    lines = ({**record, **common} for record in records(results))
    table = [[_cell(line.get(name)) for name in header] for line in lines]
    file = io.BytesIO()
    write_table(file, header, table)
    return file.getvalue()


def _cell(value: Any) -> Any:
    """An empty text would be written as a guarded name, and not as an empty cell."""
    return None if value == "" else value


def records(results: Results) -> list[dict[str, Any]]:
    """Flat figures for each graph, method and workload."""
    flat = []
    for heat in results.heats:
        for row in heat.rows:
            fields = {**_graph_fields(heat), **_row_fields(row, results)}
            flat += [{**fields, **timing} for timing in fields.get("workloads") or [{}]]
    return flat


def hardware() -> dict[str, Any]:
    processor = platform.processor() or platform.machine()
    with suppress(OSError, StopIteration):
        lines = Path("/proc/cpuinfo").read_text().splitlines()
        processor = next(line for line in lines if "model name" in line).partition(":")[2].strip()
    return {
        "processor": processor,
        "cores": os.cpu_count(),
        "memory_bytes": psutil.virtual_memory().total,
        "system": platform.platform(),
    }


def _versions() -> dict[str, str | None]:
    versions: dict[str, str | None] = {"reachlib": __version__, "python": platform.python_version()}
    for library in _LIBRARIES:
        versions[library] = None
        with suppress(metadata.PackageNotFoundError):
            versions[library] = metadata.version(library)
    return versions


def _settings(results: Results) -> dict[str, Any]:
    plan = results.plan
    return {
        "mode": plan.mode,
        "seed": plan.seed,
        **({"pairs": plan.pairs} if plan.mode == "index" else {"oracle": plan.oracle}),
        "sweep": plan.sweep,
        "budget_seconds": plan.budget.seconds,
        "budget_bytes": plan.budget.memory,
    }


def _graph_fields(heat: Heat) -> dict[str, Any]:
    return {
        "graph": heat.title,
        "generator": heat.recipe and heat.recipe.family,
        "density": heat.recipe and heat.recipe.density,
        "nodes": heat.nodes,
        "edges": heat.edges,
        "read_seconds": heat.read_seconds,
    }


def _row_fields(row: Row, results: Results) -> dict[str, Any]:
    fields = asdict(row) | {"outside": is_outside(row.method), "crowded": row.was_crowded}
    chosen = {name: fields[name] for name in [*_ROW_COLUMNS, "compiled", "notes"]}
    if results.plan.mode == "reduction":
        counts = {name: getattr(row.check, name, None) for name in ("checked", "wrong")}
        return chosen | {"calls_per_edge": row.calls_per_edge, "removed": row.removed, **counts}
    workloads = [
        {
            "workload": workload,
            "query_seconds": timing.median,
            "query_seconds_low": timing.low,
            "query_seconds_high": timing.high,
            "pairs_timed": timing.pairs,
            "checked": timing.check.checked,
            "wrong": timing.check.wrong,
            "ended_at": timing.endings,
        }
        for workload, timing in row.timings.items()
    ]
    sizes = {"index_bytes": row.index_bytes, "entries": row.entries}
    return chosen | sizes | {"details": row.details, "workloads": workloads}
