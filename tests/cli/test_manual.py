"""The examples in docs/library.md and docs/command-line.md, run as they are printed."""

import doctest
import re
import shlex
from pathlib import Path

import reachlib as library

DOCS = Path(__file__).parents[2] / "docs"


def test_the_library_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    options = {"optionflags": doctest.NORMALIZE_WHITESPACE, "encoding": "utf-8"}
    result = doctest.testfile(str(DOCS / "library.md"), module_relative=False, **options)
    assert result.attempted > 15 and result.failed == 0


def test_every_public_name_is_described():
    text = (DOCS / "library.md").read_text("utf-8")
    assert [name for name in library.__all__ if name not in text] == []


def test_the_command_line_examples(reachlib):
    text = (DOCS / "command-line.md").read_text("utf-8")
    examples = re.findall(r"^\$ (.*)\n((?:[^$`].*\n)*)", text, re.MULTILINE)
    assert len(examples) == text.count("\n$ ") > 10
    for line, shown in examples:
        program, *words = shlex.split(line)
        if program == "cat":
            Path(words[0]).write_text(shown)
            continue
        run = reachlib(*words)
        assert run.status == 0, run.err
        assert doctest.OutputChecker().check_output(shown, run.out, doctest.ELLIPSIS), run.out
