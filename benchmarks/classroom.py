"""A full room: 30 visitors open lessons at once, while another races a graph of 1M nodes.

The 30 speak Streamlit's websocket protocol directly. Thirty browsers on the server's own cores
would measure the browsers.
"""

import asyncio
import json
import re
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median
from urllib.parse import urlencode

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from benchmarks.browser import Server, Visitor, launch, served
from benchmarks.harness import detail, report
from reachlib import Graph
from reachlib.api.samples import samples
from reachlib.lessons.catalog import LESSONS
from reachlib.ui.lesson.links import share_link

VISITORS = 30
ROUNDS = 4  # idle, and as many during the race
LATER_ROUNDS = 24  # to watch the memory; over two minutes, after which Streamlit forgets a visitor


async def open_lesson(address: str, slug: str, mark: str) -> float:
    """Seconds until a lesson has arrived, on a graph that nobody else has: no cache can help."""
    sample = samples()["rdd-fig2"].load()
    edges = [(tail + mark, head + mark) for tail, head in sample.edges()]
    request = BackMsg()
    request.rerun_script.page_name = slug
    request.rerun_script.query_string = urlencode(
        share_link(Graph.from_edges(edges), None, {}) or {}
    )
    started, labels = time.perf_counter(), []
    stream = f"ws{address.removeprefix('http')}/_stcore/stream"
    async with connect(
        stream, max_size=None, open_timeout=120, ping_interval=None, proxy=None
    ) as socket:
        await socket.send(request.SerializeToString())
        while not (message := ForwardMsg.FromString(await socket.recv(False))).HasField(
            "script_finished"
        ):
            element = message.delta.new_element
            assert not element.HasField("exception"), element.exception.message
            if element.bidi_component.component_name == "reachlab_player":
                labels = json.loads(element.bidi_component.json)["course"]["labels"]
    assert sorted(labels) == sorted(name + mark for name in sample.nodes), "another's graph"
    return time.perf_counter() - started


def one_round(server: Server, number: int) -> float:
    """The median time of the whole room opening lessons at the same moment."""
    slugs = list(LESSONS)

    async def room() -> list[float]:
        seats = range(VISITORS)
        visits = [
            open_lesson(server.address, slugs[seat % len(slugs)], f"{number}.{seat}")
            for seat in seats
        ]
        return await asyncio.wait_for(asyncio.gather(*visits), 300)

    with ThreadPoolExecutor(1) as thread:  # Playwright has this thread's event loop
        seconds = median(thread.submit(asyncio.run, room()).result())
    detail(f"round {number}: {seconds:.2f} s, server at {memory(server):.0f} MB")
    return seconds


def memory(server: Server) -> float:
    return psutil.Process(server.pid).memory_info().rss / 1e6


def start_race(racer: Visitor) -> None:
    page = racer.page
    if page.get_by_role("button", name="Cancel").is_visible():
        return
    page.get_by_role("button", name="Start the race").click()
    page.get_by_role("button", name="Cancel").wait_for()
    page.get_by_text("5,000,000 edges, generated").first.wait_for()


def prepare_race(racer: Visitor) -> None:
    page = racer.open("race").page
    page.get_by_role("radio", name="A generated graph").click()
    for name, value in ("Nodes", "1000000"), ("Density", "5"):
        field = page.get_by_role("spinbutton", name=re.compile(f"^{name}"))
        field.fill(value)
        field.press("Enter")
        page.wait_for_timeout(2000)  # for the rerun


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, served(Path(folder)) as server:
        one_round(server, 0)  # the server imports each lesson
        idle = median(one_round(server, number) for number in range(1, ROUNDS + 1))
        with launch() as browser:
            racer = Visitor(browser, server.address)
            prepare_race(racer)
            times = []
            for number in range(ROUNDS + 1, 2 * ROUNDS + 1):
                start_race(racer)
                times.append(one_round(server, number))
            assert not racer.leave()
        sizes = []
        for number in range(2 * ROUNDS + 1, 2 * ROUNDS + LATER_ROUNDS + 1):
            time.sleep(max(0, 6 - one_round(server, number)))
            sizes.append(memory(server))
        assert "Traceback" not in server.log(), server.log()
    report(f"{VISITORS} visitors at once: a lesson opens in", idle, "s")
    report(
        "That time during a race on 1M nodes, over that on an idle server",
        median(times) / idle,
        at_most=3,
    )
    report(
        f"Server memory after {VISITORS * (2 * ROUNDS + LATER_ROUNDS + 1)} visits", sizes[-1], "MB"
    )
    growth = median(sizes[-6:]) / median(sizes[-12:-6]) - 1
    report(f"Its growth over the last {VISITORS * 6} of them", 100 * growth, "%", at_most=5)


if __name__ == "__main__":
    main()
