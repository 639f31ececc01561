"""The Python samples say what Python itself says."""

import builtins
import collections.abc
import pkgutil
import runpy
from pathlib import Path

import networkx as nx
import pytest

from reachlib.api.samples import samples
from reachlib.formats import read_graph
from tests.support import closure_matrix

SCRIPT = Path(__file__).parents[2] / "scripts" / "make_samples.py"


def class_named(name):
    plain = vars(collections.abc) | vars(builtins)
    return plain[name] if name in plain else pkgutil.resolve_name(name)


@pytest.fixture(scope="module")
def remade(tmp_path_factory):
    """The samples as this Python makes them; another version may have made the shipped ones."""
    folder = tmp_path_factory.mktemp("samples")
    runpy.run_path(str(SCRIPT))["main"](folder)
    return {path.stem: read_graph(path) for path in folder.iterdir()}


def test_the_script_makes_every_python_sample(remade):
    assert set(remade) == {name for name in samples() if name.startswith("python-")}


@pytest.mark.parametrize("name", ["python-exceptions", "python-containers"])
def test_reaching_is_issubclass(remade, name):
    classes = [class_named(node) for node in remade[name].nodes]
    expected = [[issubclass(sub, base) for sub in classes] for base in classes]
    assert closure_matrix(remade[name]).tolist() == expected


def test_imports_are_those_of_the_source(remade):
    for graph in remade["python-imports"], samples()["python-imports"].load():
        imports = graph.to_networkx()
        assert list(imports["textwrap"]) == ["re"]
        assert list(imports["sys"]) == []
        assert imports.has_edge("json", "re")  # in a module of the package


def test_two_samples_suit_the_lessons_and_one_has_cycles():
    small = [samples()[f"python-{name}"].load() for name in ("containers", "import-cycles")]
    assert all(10 <= graph.num_nodes <= 30 for graph in small)
    assert [nx.is_directed_acyclic_graph(graph.to_networkx()) for graph in small] == [True, False]


def test_definitions_use_what_their_source_names(remade):
    for graph in remade["python-definitions"], samples()["python-definitions"].load():
        uses = graph.to_networkx()
        assert 2000 < len(uses) < 6000
        assert uses.has_edge("json.loads", "json.decoder.JSONDecoder")  # by a relative import
        assert uses.has_edge("glob._glob1", "fnmatch.filter")  # through a module
        assert list(uses["textwrap.wrap"]) == ["textwrap.TextWrapper"]
