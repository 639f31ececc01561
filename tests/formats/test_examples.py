"""The example files, and the real graphs."""

import json
import subprocess
import sys

import pytest

from reachlib import GraphFormatError
from reachlib.formats import read_graph
from tests.formats.helpers import INPUTS, read
from tests.support import REAL_GRAPHS, facts, real_graph

EXPECTED = {
    folder + name: case
    for folder in ("", "tools/")
    for name, case in json.loads((INPUTS / folder / "expected.json").read_text("utf-8")).items()
}


@pytest.mark.parametrize("with_name", [True, False])
@pytest.mark.parametrize("name", EXPECTED)
def test_example(name, with_name):
    case, path = EXPECTED[name], INPUTS / name
    if "error_mentions" in case:
        with pytest.raises(GraphFormatError) as refusal:
            read_graph(path) if with_name else read(path.read_bytes())
        assert all(words in str(refusal.value) for words in case["error_mentions"])
        return
    options = case.get("options", {})
    graph = read_graph(path, **options) if with_name else read(path.read_bytes(), **options)
    assert sorted(graph.nodes) == case["nodes"]
    assert sorted(map(list, graph.edges())) == case["edges"]
    assert graph.notes or not case.get("needs_note")


@pytest.mark.parametrize("name", REAL_GRAPHS)
def test_real_graph(name):
    graph = real_graph(name)
    assert (graph.num_nodes, graph.num_edges) == (facts(name)["nodes"], facts(name)["edges"])


def test_a_small_file_needs_no_heavy_import():
    code = (
        "import sys; from reachlib.formats import read_graph; read_graph(sys.argv[1]);"
        "print([m for m in 'numba pyarrow pandas networkx openpyxl'.split() if m in sys.modules])"
    )
    command = [sys.executable, "-c", code, INPUTS / "cp1252.csv"]
    result = subprocess.run(command, capture_output=True, text=True, env={}, cwd=INPUTS.parents[2])
    assert result.stdout.strip() == "[]"
