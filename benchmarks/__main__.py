"""`python -m benchmarks [TOPIC ...]`: prints the tables of docs/performance.md."""

import subprocess
import sys
from importlib.metadata import version

from benchmarks.harness import compiled_python
from reachlib.race.downloads import hardware

TOPICS = [
    "auto",
    "families",
    "baselines",
    "rivals",
    "rdd",
    "chains",
    "path_hop",
    "reduction",
    "experiments",
    "startup",
    "reading",
    "first_race",
    "home",
    "player",
    "inside",
    "classroom",
]
PACKAGES = ["numba", "numpy", "pyreachability", "rustworkx", "networkx", "streamlit"]


def main(topics: list[str]) -> int:
    if unknown := [topic for topic in topics if topic not in TOPICS]:
        sys.exit(f"There is no topic {unknown[0]!r}; choose from {', '.join(TOPICS)}.")
    machine = hardware()
    memory = machine["memory_bytes"] / 2**30
    print(f"{machine['processor']}, {machine['cores']} cores, {memory:.0f} GiB;", end=" ")
    print(", ".join(f"{name} {version(name)}" for name in PACKAGES))
    failures = 0
    for topic in topics or TOPICS:
        print(f"\n### {topic}\n\n| Measure | Result | Target | |\n|---|---|---|---|", flush=True)
        # A process for each, so that no topic inherits another's memory.
        code = f"import benchmarks.{topic}; benchmarks.{topic}.main()"
        failures += subprocess.run(compiled_python(code)).returncode != 0
    return failures


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
