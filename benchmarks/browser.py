"""Starts the app and drives it in Chromium, for the browser tests and benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from playwright.sync_api import Browser, Locator, Route, expect, sync_playwright

PATIENCE_MS = 90_000
expect.set_options(timeout=PATIENCE_MS)


def chromium_path() -> str | None:
    names = [
        os.environ.get("REACHLIB_CHROMIUM", ""),
        "chromium",
        "chromium-browser",
        "google-chrome",
    ]
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def launch() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=chromium_path(), args=["--disable-quic"]
        )
        yield browser
        browser.close()


@dataclass(frozen=True)
class Server:
    address: str
    pid: int
    log_path: Path

    def log(self) -> str:
        return self.log_path.read_text("utf-8")


@contextmanager
def served(folder: Path, command: str | None = None) -> Iterator[Server]:
    """A fresh `reachlib app` on a free loopback port, working in `folder`."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    start = [command] if command else [sys.executable, "-m", "reachlib"]
    start += ["app", "--headless", "--host", "127.0.0.1", "--port", str(port)]
    environment = {"REACHLIB_COMPILE": "0", **os.environ}  # or it would disturb every timing
    with tempfile.TemporaryDirectory() as logs, open(Path(logs) / "log", "w") as log:
        process = subprocess.Popen(start, cwd=folder, stdout=log, stderr=log, env=environment)
        server = Server(f"http://127.0.0.1:{port}", process.pid, Path(log.name))
        try:
            deadline = time.monotonic() + PATIENCE_MS / 1000
            while not _listens(port):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"the app did not start:\n{server.log()}")
                time.sleep(0.1)
            yield server
        finally:
            process.kill()
            process.wait()


def _listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Visitor:
    """A 1366×768 window. Requests to anywhere but the app are blocked, and count as complaints."""

    def __init__(self, browser: Browser, address: str, **options: Any) -> None:
        self.address = address
        self.complaints: list[str] = []
        options.setdefault("viewport", {"width": 1366, "height": 768})
        self.context = browser.new_context(**options)
        self.context.set_default_timeout(PATIENCE_MS)
        self.context.route(lambda url: not url.startswith((address, "blob:", "data:")), self._block)
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.complaints.append(f"{error}\n{error.stack}"))
        self.page.on("console", self._hear)
        self.player = self.page.locator(".player").first

    def _block(self, route: Route) -> None:
        self.complaints.append(f"outside request: {route.request.url}")
        route.abort()

    def _hear(self, message: Any) -> None:
        # On a deep link, Streamlit looks for its server under the page's path before the root.
        is_probe = message.location["url"].endswith(("/_stcore/health", "/_stcore/host-config"))
        if message.type == "error" and not is_probe:
            self.complaints.append(f"{message.text} at {message.location['url'][:200]}")

    def open(self, slug: str = "", **parameters: str) -> "Visitor":
        self.page.goto(f"{self.address}/{slug}{'?' * bool(parameters)}{urlencode(parameters)}")
        return self

    def open_lesson(self, slug: str, **parameters: str) -> "Visitor":
        self.open(slug, **parameters)
        self.player.locator("canvas").first.wait_for()
        return self

    def button(self, name: str) -> Locator:
        return self.player.get_by_role("button", name=name, exact=True).first

    def node(self, name: str) -> Locator:
        return self.button(f"Node {name}")

    def choose(self, menu: str, label: str) -> None:
        """Pick from one of the player's menus, and wait for Python if it is asked."""
        self.player.get_by_role("combobox", name=menu, exact=True).select_option(label=label)
        self.settle()

    def settle(self) -> None:
        expect(self.page.locator(".player.busy")).to_have_count(0)

    def sentence(self) -> str:
        return self.player.locator(".sentence").inner_text()

    def step(self) -> tuple[int, int]:
        """The number of the step in view, from 1, and the number of steps."""
        step, steps = self.player.locator(".counter").inner_text().split("/")
        return int(step), int(steps)

    def go(self, step: int) -> None:
        self.player.get_by_role("slider", name="Step").fill(str(step))

    def walk(self, key: str = "ArrowRight") -> list[str]:
        """Press a key, drawing each step, until the lesson stops moving. Returns the sentences."""
        return self.player.evaluate(_WALK, key)

    def screenshot(self, path: str | Path) -> None:
        self.page.wait_for_timeout(600)  # nodes may be gliding
        self.page.screenshot(path=path)

    def leave(self) -> list[str]:
        self.complaints += self.page.get_by_test_id("stException").all_inner_texts()
        self.context.close()
        return self.complaints


_WALK = """async (player, key) => {
  const read = (part) => player.querySelector(part).textContent;
  const sentences = [];
  for (let last; last !== read(".counter"); await new Promise(requestAnimationFrame)) {
    last = read(".counter");
    sentences.push(read(".sentence"));
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  }
  return sentences;
}"""
