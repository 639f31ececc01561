"""The code is laid out as docs/architecture.md says, and that page's example works."""

import ast
import doctest
import importlib
import re
import subprocess
import sys
from pathlib import Path

import networkx
import pytest

import reachlib
from reachlib.api.samples import samples
from reachlib.core.kernel import never_compiled
from reachlib.core.oracle import new_scratch
from reachlib.lessons.kit.course import build_course
from tests.support import closure_matrix, dag_of

ROOT = Path(__file__).parent.parent
PAGE = (ROOT / "docs" / "architecture.md").read_text("utf-8")
LAYER = {
    module: int(layer)
    for layer, modules in re.findall(r"^\| (\d) \| (.*?) \|", PAGE, re.MULTILINE)
    for module in re.findall(r"`(\w+)`", modules)
}
SOURCES = [
    path
    for path in (ROOT / "reachlib").rglob("*.py")
    if path.parent.name != "reachlib" or path.stem != "__init__"
]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def test_imports_run_one_way():
    for path in SOURCES:
        own = LAYER[Path(path.relative_to(ROOT / "reachlib").parts[0]).stem]
        for package, *inside in imports(path):
            if package == "reachlib" and inside and inside[0] != "__version__":
                assert LAYER[inside[0]] <= own, f"{path} imports {inside[0]}"
            if package in ("streamlit", "pyvis"):
                assert own >= LAYER["ui"], f"{path} imports {package}"


def module_name(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


def test_no_modules_import_one_another_in_a_circle():
    modules = {module_name(path): path for path in SOURCES}
    graph = networkx.DiGraph()
    for name, path in modules.items():
        for parts in imports(path):
            whole, parent = ".".join(parts), ".".join(parts[:-1])
            graph.add_edge(name, whole if whole in modules else parent)
    assert graph.has_edge("reachlib.core.kernel", "reachlib.core.compiler")  # a late import
    assert list(networkx.simple_cycles(graph)) == []


def test_importing_the_library_loads_nothing_heavy():
    code = "import sys, reachlib; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"streamlit", "pyvis", "numpy", "numba", "pandas", "networkx"} & set(loaded)


def test_the_public_names_are_kept():
    promised = """ChainCover Graph Index METHODS
        GraphFormatError LimitError OptionError ReachlibError UnknownNodeError
        ancestors build_index chain_cover descendants find_path
        read_graph transitive_reduction write_graph"""
    assert sorted(reachlib.__all__) == sorted(promised.split())
    assert all(hasattr(reachlib, name) for name in reachlib.__all__)


@pytest.mark.parametrize(
    "path",
    [path for path in SOURCES if ">>> " in path.read_text("utf-8")],
    ids=lambda path: path.stem,
)
def test_examples_in_docstrings(path):
    assert doctest.testmod(importlib.import_module(module_name(path))).failed == 0


def test_the_worked_example():
    names = {"__name__": __name__}
    modules = """core.adjacency core.kernel core.oracle core.order core.trace
        lessons.kit.exercise lessons.kit.lesson lessons.kit.questions lessons.kit.script"""
    for module in modules.split():
        exec(f"from reachlib.{module} import *", names)
    exec("from reachlib.algorithms.rivals import search", names)
    example = "\n".join(re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)[1:])
    graph = samples()["rdd-fig2"].load()
    with pytest.MonkeyPatch.context() as patch, never_compiled():
        # The example has no file to list.
        patch.setattr("reachlib.lessons.kit.script.source_at", lambda file, line: ({}, []))
        exec(example, names)
        oracle = names["build"](dag_of(graph))
        course = build_course(names["LESSON"], graph)
    answers = [
        [oracle.reaches(oracle.labels, new_scratch(13), u, v) for v in range(13)] for u in range(13)
    ]
    assert answers == closure_matrix(graph).tolist()
    assert course["frames"][-1]["text"].endswith("has length 6.")
