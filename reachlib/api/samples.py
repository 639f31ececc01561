"""The sample graphs: plain files with the lines `# title:`, `# kind:` and `# about:`."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from reachlib.core.graph import Graph
from reachlib.core.kernel import never_compiled
from reachlib.formats import read_graph

_PACKAGE = Path(__file__).parents[1]
# Where app.py, pages/ and sample_graphs/ are: inside an installed package, or beside a checkout's.
APP_FOLDER = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent


@dataclass(frozen=True)
class Sample:
    name: str  # the file's name without its ending
    title: str
    kind: str  # "real", "figure", "counterexample" or "example"
    about: str
    path: Path

    @property
    def is_short(self) -> bool:
        """Whether it may be small enough for a lesson, which spares reading those that are not."""
        return self.path.stat().st_size < 20_000

    def load(self) -> Graph:
        with never_compiled():  # every sample is read sooner than the compiler would start
            return read_graph(self.path)


@cache
def samples() -> dict[str, Sample]:
    """Every sample, by name."""
    found = {}
    for path in sorted((APP_FOLDER / "sample_graphs").glob("*.txt")):
        fields = re.findall(r"^# (title|kind|about): (.*)$", path.read_text("utf-8"), re.MULTILINE)
        about = " ".join(text for field, text in fields if field == "about")
        title, kind = dict(fields)["title"], dict(fields)["kind"]
        found[path.stem] = Sample(path.stem, title, kind, about, path)
    return found
