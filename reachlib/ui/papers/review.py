"""What we found in each paper. The words are in reviews/, one file a paper."""

import tomllib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from reachlib.ui.papers.counterexample import Drawing
from reachlib.ui.papers.experiment import Experiment

# The kinds of finding, kept apart because they ask different things of a reader.
KINDS = {
    "disproved": (
        "Disproved by a counterexample",
        "Each of these fails as printed, on the kindest reading that we found, in a "
        "test that runs it.",
    ),
    "unreproduced": (
        "Not reproduced",
        "We got other figures, or could not try. That need not mean that the paper is wrong.",
    ),
    "reconstructed": (
        "Reconstructed",
        "The paper leaves these open, or our copy lacks them. Any fault here is ours.",
    ),
    "slips": ("Slips and cautions", "None of these harms the method, once it is read as intended."),
}


@dataclass(frozen=True)
class Finding:
    place: str
    found: str
    printed: str = ""  # the paper's statement, in our words
    sample: str | None = None  # the graph that shows it
    lesson: str | None = None  # where, if not in the paper's own lesson
    options: dict[str, str] = field(default_factory=dict)  # of that lesson
    chapter: str | None = None  # in which to open it
    query: list[str] | None = None  # the two nodes to ask about
    drawing: Drawing | None = None


@dataclass(frozen=True)
class Review:
    name: str
    title: str
    lesson: str
    contributes: str
    claims: str
    outcome: str
    findings: dict[str, list[Finding]]  # by kind
    experiment: Experiment


@cache
def reviews() -> list[Review]:
    """Oldest first."""
    found = []
    for path in sorted((Path(__file__).parent / "reviews").glob("*.toml")):
        fields = tomllib.loads(path.read_text("utf-8"))
        kinds = [kind for kind in KINDS if kind in fields]
        findings = {kind: [_finding(entry) for entry in fields.pop(kind)] for kind in kinds}
        experiment = Experiment.from_fields(fields["name"], fields.pop("experiment"))
        found.append(Review(**fields, findings=findings, experiment=experiment))
    return found


def _finding(entry: dict[str, Any]) -> Finding:
    drawing = entry.pop("drawing", None)
    return Finding(**entry, drawing=drawing and Drawing(**drawing))
