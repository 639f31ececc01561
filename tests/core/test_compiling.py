"""The compile cache, seen from fresh processes that run a copy of the core."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import reachlib

STEP = "from reachlib.core.kernel import kernel\n@kernel\ndef step():\n    return {}\n"
ENTRY = """from reachlib.core.kernel import compiled, kernel, on_compile
from reachlib.step import step
@kernel
def entry():
    return step()
def main():
    with on_compile(print):
        print(compiled(entry)())
"""


@pytest.fixture
def package(tmp_path):
    shutil.copytree(Path(reachlib.__file__).parent / "core", tmp_path / "reachlib" / "core")
    for name, text in ("__init__", ""), ("entry", ENTRY), ("step", STEP.format(1)):
        (tmp_path / "reachlib" / f"{name}.py").write_text(text)
    return tmp_path


def output(package, cache):
    command = [sys.executable, "-B", "-c", "import reachlib.entry; reachlib.entry.main()"]
    environment = os.environ | {"REACHLIB_CACHE": str(cache)}
    return subprocess.check_output(command, cwd=package, env=environment, text=True).split()


def test_a_second_run_compiles_nothing_until_a_step_in_another_file_changes(package):
    assert output(package, package / "cache") == ["entry", "1"]
    assert output(package, package / "cache") == ["1"]
    (package / "reachlib" / "step.py").write_text(STEP.format(2))
    assert output(package, package / "cache") == ["entry", "2"]


def test_kernels_run_with_no_writable_cache(package):
    (package / "file").touch()
    assert output(package, package / "file" / "cache") == ["entry", "1"]


@pytest.mark.parametrize(("ending", "kept"), [("nbi", 0), ("nbi", 30), ("nbc", 0), ("nbc", 200)])
def test_a_damaged_cache_file_is_replaced(package, ending, kept):
    output(package, package / "cache")
    (file,) = (package / "cache").rglob(f"*.{ending}")
    file.write_bytes(file.read_bytes()[:kept])
    assert output(package, package / "cache") == ["entry", "1"]
    assert output(package, package / "cache") == ["1"]
