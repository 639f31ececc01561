"""A new installation: lessons while the app compiles in the background, and then a first race."""

import os
import statistics
import tempfile
import time
from pathlib import Path

import psutil
from playwright.sync_api import expect

from benchmarks.browser import Visitor, launch, served
from benchmarks.harness import detail, report
from reachlib import write_graph
from reachlib.race.generators import Recipe

UPTIME = 180  # seconds; the race starts sooner if the compiler is done
NODES = 64_000
LESSON = "critical_nodes"


def main() -> None:
    with tempfile.TemporaryDirectory() as name, launch() as browser:
        folder = Path(name)
        os.environ.update(REACHLIB_CACHE=str(folder / "cache"), REACHLIB_COMPILE="1")
        write_graph(Recipe("random-dag", NODES, 3).generate(1), folder / "upload.csv")
        with served(folder) as server:
            started = time.monotonic()
            (compiler,) = psutil.Process(server.pid).children()
            visitor = Visitor(browser, server.address)
            busy = lesson_seconds(visitor)
            psutil.wait_procs([compiler], timeout=max(0, started + UPTIME - time.monotonic()))
            detail(f"the race starts after {time.monotonic() - started:.0f} s")
            what = f"A first race on {NODES:,} uploaded nodes, three minutes after the start"
            report(what, race_seconds(visitor, folder / "upload.csv"), "s", at_most=10)
            compiler.wait()
            what = "Time to open a lesson while the app compiles, over that afterwards"
            report(what, busy / lesson_seconds(visitor))


def lesson_seconds(visitor: Visitor) -> float:
    times = []
    for _ in range(7):
        started = time.perf_counter()
        visitor.open_lesson(LESSON)
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def race_seconds(visitor: Visitor, file: Path) -> float:
    """From the click on Start to the results, with the page's default choices."""
    page = visitor.open("race").page
    start = page.get_by_role("button", name="Start the race")
    expect(start).to_be_disabled()
    page.locator("input[type=file]").set_input_files(file)
    expect(start).to_be_enabled(timeout=60_000)
    started = time.perf_counter()
    start.click()
    page.get_by_role("button", name="Results as JSON").wait_for(timeout=400_000)
    return time.perf_counter() - started


if __name__ == "__main__":
    main()
