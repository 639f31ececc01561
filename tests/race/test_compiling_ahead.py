"""`reachlib compile`, and the app's child that does the same."""

import os
import re
import subprocess
import sys
from functools import partial
from pathlib import Path

import psutil
import pytest

import reachlib
from reachlib import Index
from reachlib.cli import main
from reachlib.core import kernel
from reachlib.formats.table import numbering
from reachlib.race.compiling import steps
from reachlib.race.plan import DEFAULT_METHODS

ENTRY = re.compile(r"\b(?:run|runnable|compiled)\(\s*(?:\w+\.)?(\w+)")


@pytest.mark.filterwarnings("ignore:overflow")  # the hash of names wraps round on purpose
def test_compile_reaches_every_kernel_that_is_run_and_tells_its_progress(monkeypatch, capsys):
    reached = set()

    def interpret_instead(function, *using):
        reached.update(each.__name__ for each in (function, *using))
        return partial(function, *using)

    monkeypatch.setattr(kernel, "compiled", interpret_instead)
    monkeypatch.setattr(numbering, "compiled", interpret_instead)
    monkeypatch.setattr(Index, "reaches", lambda *pair: None)
    assert main(["compile"]) == 0
    sources = Path(reachlib.__file__).parent.rglob("*.py")
    named = {name for path in sources for name in ENTRY.findall(path.read_text("utf-8"))}
    entries = named & {function.__name__ for function in kernel.KERNELS}
    assert len(entries) > 50
    assert (entries | {"reaches_by_matrix", "reaches_by_bfl"}) - reached == set()
    assert f"[3/{len(steps())}] Compiling the index auto" in capsys.readouterr().err


def test_the_race_s_defaults_come_before_other_methods():
    indexes = [title.split()[-1] for title, _ in steps() if title.startswith("the index")]
    assert tuple(indexes[: len(DEFAULT_METHODS["index"])]) == DEFAULT_METHODS["index"]


@pytest.mark.skipif(os.name != "posix", reason="reads the niceness")
def test_the_app_starts_one_child_which_gives_way_and_ends_with_it(tmp_path):
    script = """
import pathlib, os, time
from reachlib.jobs.ahead import compile_in_background
child = compile_in_background()
assert compile_in_background() is None
while not os.path.exists(os.environ["REACHLIB_CACHE"]) and child.poll() is None:
    time.sleep(0.05)
print(child.pid, flush=True)
input()
"""
    environment = os.environ | {"REACHLIB_CACHE": str(tmp_path / "cache"), "REACHLIB_COMPILE": "1"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], env=environment, **pipes) as app:
        child = psutil.Process(int(app.stdout.readline()))
        assert psutil.Process(app.pid).children(recursive=True) == [child]
        assert child.nice() == 19
        app.kill()
    psutil.wait_procs([child], timeout=60, callback=None)
    assert not child.is_running() or child.status() == psutil.STATUS_ZOMBIE
