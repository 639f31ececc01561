"""The command line, run in this process."""

import io
import json
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from reachlib.cli import main


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def reachlib(capsys, monkeypatch, tmp_path):
    """Runs a command line in an empty folder that holds g.csv: a cycle, a detour and a loop."""
    monkeypatch.chdir(tmp_path)
    Path("g.csv").write_text("a,b\nb,a\nb,c\nc,d\na,d\nc,e\ne,e\n")

    def run(*words, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return Run(status, *capsys.readouterr())

    return run
