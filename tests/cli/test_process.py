"""What only a real process shows: first use, progress, Ctrl-C and closed pipes."""

import os
import signal
import subprocess
import sys
import threading

import pytest

from reachlib.cli import progress

COMMAND = [sys.executable, "-m", "reachlib"]
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}


@pytest.fixture
def fresh_install(tmp_path):
    """The environment of a user who has compiled nothing."""
    return os.environ | {"REACHLIB_CACHE": str(tmp_path / "cache"), "REACHLIB_COMPILE": "0"}


def path_file(folder, edges):
    path = folder / "path.txt"
    path.write_text("".join(f"n{node} n{node + 1}\n" for node in range(edges)))
    return str(path)


def test_help_and_small_graphs_load_no_compiler_and_no_app(tmp_path, fresh_install):
    small = path_file(tmp_path, 2000)
    script = f"""
import contextlib, sys
from reachlib.cli import main
with contextlib.suppress(SystemExit):
    main(["--help"])
assert "numpy" not in sys.modules
for rest in "info", "reduce", "chains", "query n0 n9", "query --pairs path.txt":
    command, *options = rest.split()
    assert main([command, {small!r}, *options]) == 0
print(sorted({{"numba", "pyarrow", "streamlit", "pyvis"}} & set(sys.modules)))
"""
    command = [sys.executable, "-c", script]
    done = subprocess.run(command, env=fresh_install, cwd=tmp_path, check=True, **PIPES)
    assert done.stdout.splitlines()[-1] == "[]"


def test_a_command_that_keeps_being_run_compiles_once_and_says_so(tmp_path, fresh_install):
    script = """
import sys
from reachlib.cli import main
from reachlib.core import costs
costs.START_SECONDS, costs.COMPILE_SECONDS, costs.LOAD_SECONDS = 0.001, 0.1, 0.001
main(sys.argv[1:])
"""
    command = [sys.executable, "-c", script, "query", path_file(tmp_path, 15_000), "n1", "n14999"]
    runs = []
    while len(runs) < 20 and not any("Compiling search_tree" in run.stderr for run in runs):
        runs.append(subprocess.run(command, env=fresh_install, **PIPES))
    runs.append(subprocess.run(command, env=fresh_install, **PIPES))
    compiled = ["Compiling search_tree" in run.stderr for run in runs]
    assert not compiled[0] and compiled[-2:] == [True, False]
    assert {run.stdout[:16] for run in runs} == {"yes\nn1 -> n2 -> "}


def test_compile_names_a_cache_folder_that_cannot_be_written(tmp_path, fresh_install):
    (tmp_path / "cache").touch()
    done = subprocess.run([*COMMAND, "compile"], env=fresh_install, **PIPES)
    assert done.returncode == 2
    assert "set REACHLIB_CACHE" in done.stderr


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_long_work_is_announced_and_ctrl_c_ends_it_quietly():
    def as_from_a_shell():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    start = {"stdin": subprocess.PIPE, "preexec_fn": as_from_a_shell}
    with subprocess.Popen([*COMMAND, "info", "-"], **start, **PIPES) as process:
        assert process.stderr.readline().startswith("Reading the graph...")
        process.send_signal(signal.SIGINT)
        assert process.wait() == -signal.SIGINT
        assert "Traceback" not in process.stderr.read()


def test_a_reader_that_leaves_early_causes_no_complaint():
    with subprocess.Popen([*COMMAND, "chains", "-"], stdin=subprocess.PIPE, **PIPES) as process:
        process.stdout.close()
        process.stdin.write("a,b\n")
        process.stdin.close()
        assert process.wait() == 141
        assert "pipe" not in process.stderr.read().lower()


def test_progress_tells_the_share_that_is_done(monkeypatch):
    heard = threading.Event()
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0.001)
    monkeypatch.setattr(progress, "LOG_SECONDS", 0.001)
    monkeypatch.setattr(
        progress, "say", lambda text, **_: "Counting... 25%" in text and heard.set()
    )
    with progress.stage("Counting") as tell:
        tell(0.25)
        assert heard.wait(30)
