"""What the server holds for a visitor, while they stay, drop out and leave."""

import re
import socket
import threading
import time
import tomllib
from contextlib import closing, suppress
from urllib.request import urlopen

import pytest
from playwright.sync_api import expect
from streamlit.config_option import ConfigOption

from benchmarks.browser import Visitor, served
from reachlib.api.samples import APP_FOLDER
from tests.browser.test_your_graph import loaded_line, open_tab, upload

KEPT_SECONDS = 8
TEXT = "a,b\nb,c\n" + "# padding\n" * 1000


class Proxy:
    """Passes connections on from one loopback port to another, except while it is cut."""

    def __init__(self, address):
        self._target = "127.0.0.1", int(address.rpartition(":")[2])
        self._listener, self._ends = socket.create_server(("127.0.0.1", 0)), []
        self.address, self.is_cut = f"http://127.0.0.1:{self._listener.getsockname()[1]}", False
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        with suppress(OSError):
            while near := self._listener.accept()[0]:
                if self.is_cut:
                    near.close()
                    continue
                far = socket.create_connection(self._target)
                self._ends += near, far
                for ends in (near, far), (far, near):
                    threading.Thread(target=self._pump, args=ends, daemon=True).start()

    def _pump(self, source, sink):
        with suppress(OSError):
            while data := source.recv(2**16):
                sink.sendall(data)
            sink.shutdown(socket.SHUT_WR)

    def cut(self):
        self.is_cut = True
        while self._ends:
            with self._ends.pop() as end, suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)

    def close(self):
        self.cut()
        self._listener.close()


@pytest.fixture(scope="module")
def forgetful_app(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(ConfigOption("server.disconnectedSessionTTL").env_var, str(KEPT_SECONDS))
        with served(tmp_path_factory.mktemp("working-folder")) as server:
            patch.undo()
            yield server.address
            assert "Traceback" not in server.log()


def wait_for_metric(page, address, name, value):
    deadline = time.monotonic() + 25
    while True:
        family = name.partition("{")[0]
        with urlopen(f"{address}/_stcore/metrics?families={family}") as reply:
            found = re.findall(rf"(?m)^{name}\S* (\d+)", reply.read().decode())
        if sum(map(int, found)) == value:
            return
        assert time.monotonic() < deadline, found
        page.wait_for_timeout(200)  # unlike a sleep, this lets the page's requests through


def wait_for_uploads(page, address, size):
    wait_for_metric(page, address, 'cache_memory_bytes{cache_type="UploadedFileManager"', size)


def test_a_graph_is_kept_for_more_than_fifteen_minutes():
    config = tomllib.loads((APP_FOLDER / ".streamlit" / "config.toml").read_text())
    assert config["server"]["disconnectedSessionTTL"] > 15 * 60


def test_uploads_are_freed_and_a_lost_graph_is_named(browser, forgetful_app):
    with closing(Proxy(forgetful_app)) as proxy:
        visitor = Visitor(browser, proxy.address)
        page = visitor.open("your_graph").page
        for name in "first.csv", "deps.csv":
            upload(page, name, TEXT)
            expect(loaded_line(page)).to_contain_text(name)
            page.get_by_role("link", name="Reach Lab").first.click()
            expect(page.locator("input[type=file]")).to_have_count(0)
            page.get_by_test_id("stMain").locator("a[href$=your_graph]").first.click()
            expect(loaded_line(page)).to_contain_text(name)
        upload(page, "last.csv", TEXT)
        expect(loaded_line(page)).to_contain_text("last.csv")
        wait_for_uploads(page, forgetful_app, len(TEXT))

        proxy.cut()
        wait_for_metric(page, forgetful_app, "active_sessions", 0)
        proxy.is_cut = False
        wait_for_metric(page, forgetful_app, "active_sessions", 1)
        open_tab(page, "Does A reach B?")
        expect(page.get_by_text("A shortest path has")).to_be_visible()

        proxy.cut()
        wait_for_uploads(page, forgetful_app, 0)  # with no other visitor to prompt it
        proxy.is_cut = False
        wait_for_metric(page, forgetful_app, "active_sessions", 1)
        with suppress(Exception):  # the page may have noticed by itself, and lost its tabs
            page.get_by_role("tab", name="Shape").click(timeout=2000)
        expect(page.get_by_text("Your graph, last.csv, is gone")).to_be_visible()
        assert not [complaint for complaint in visitor.leave() if "Traceback" in complaint]


def test_an_oversized_paste_is_told_to_upload(visitor):
    page = visitor.open("your_graph").page
    open_tab(page, "Paste")
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    page.wait_for_function("window.reachlibPasteWatch")
    page.locator("textarea").evaluate(
        """(box) => {
          const clipboardData = new DataTransfer();
          clipboardData.setData("text/plain", "a -> b\\n".repeat(4e6));
          box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
        }"""
    )
    expect(page.get_by_text("save it as a file and upload that")).to_be_visible()
