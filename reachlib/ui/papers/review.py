"""What we found in each paper. The words are in reviews/, one file a paper."""

import tomllib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

# The kinds of finding, kept apart because they ask different things of a reader.
KINDS = {
    "disproved": (
        "Disproved by a counterexample",
        "A small graph shows each of these. A lesson runs the repaired method, unless it says “as "
        "printed”; the note under it tells where the printed one goes wrong.",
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


@dataclass(frozen=True)
class Review:
    name: str
    title: str
    lesson: str
    claims: str
    outcome: str
    findings: dict[str, list[Finding]]  # by kind


@cache
def reviews() -> list[Review]:
    """Oldest first."""
    found = []
    for path in sorted((Path(__file__).parent / "reviews").glob("*.toml")):
        fields = tomllib.loads(path.read_text("utf-8"))
        kinds = [kind for kind in KINDS if kind in fields]
        findings = {kind: [Finding(**entry) for entry in fields.pop(kind)] for kind in kinds}
        found.append(Review(**fields, findings=findings))
    return found
