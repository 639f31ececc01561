"""What one step costs the browser, beside a Streamlit rerun."""

import tempfile
import time
from pathlib import Path
from statistics import median, quantiles

from benchmarks.browser import Visitor, launch, served
from benchmarks.harness import detail, report
from reachlib.lessons.catalog import LESSONS

# From the key press until the canvas is drawn and the page laid out; the player does both at once.
TIME_STEPS = """async (player) => {
  const counter = player.querySelector(".counter");
  const times = [];
  for (let last; last !== counter.textContent; await new Promise(requestAnimationFrame)) {
    last = counter.textContent;
    const started = performance.now();
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true }));
    player.getBoundingClientRect();
    times.push(performance.now() - started);
  }
  return times.slice(0, -1);
}"""


def rerun_ms(visitor: Visitor) -> float:
    """A round trip to Python: changing an option back and forth."""
    visitor.open_lesson("spanning_trees")
    times = []
    for forest in ["mDFS", "DFS"] * 4:
        started = time.perf_counter()
        visitor.choose("Forest", forest)
        times.append(1000 * (time.perf_counter() - started))
    return median(times)


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        served(Path(folder)) as server,
        launch() as browser,
    ):
        visitor = Visitor(browser, server.address)
        steps: list[float] = []
        for slug in LESSONS:
            times = visitor.open_lesson(slug).player.evaluate(TIME_STEPS)
            detail(f"{slug}: median {median(times):.1f} ms, slowest {max(times):.1f} ms")
            steps += times
        rerun = rerun_ms(visitor)
        assert not visitor.leave()
    report("A step, median over every lesson", median(steps), "ms", at_most=16)
    report("A step, 95th percentile", quantiles(steps, n=20)[-1], "ms")
    report("A Streamlit rerun against the median step", rerun / median(steps))


if __name__ == "__main__":
    main()
