"""Damaged files and files past a limit are refused, and in no other way than by our errors."""

import bz2
import gzip
import io
import lzma
import random
import subprocess
import sys
import zipfile

import pyarrow as pa
import pytest
from pyarrow import parquet

from reachlib import LimitError
from reachlib.core import limits as graph_limits
from reachlib.formats import limits
from tests.formats.helpers import INPUTS, read, unzipped, workbook, zipped
from tests.formats.seeds import mutated
from tests.formats.test_properties import assert_read_or_refused

SHEET = "xl/worksheets/sheet1.xml"


def test_mutated_workbooks():
    rng, data = random.Random(1), workbook(Sheet=[["from", "to"], ["a", 1]])
    parts = unzipped(data)
    for _ in range(40):
        part = rng.choice([SHEET, "xl/workbook.xml", "xl/styles.xml"])
        assert_read_or_refused(zipped(parts | {part: mutated(parts[part], rng)}), "")
        assert_read_or_refused(mutated(data, rng), "")


def sheet_with(rows):
    parts = unzipped(workbook(Sheet=[["a", "b"]]))
    return zipped(parts | {SHEET: parts[SHEET].replace(b"</sheetData>", rows + b"</sheetData>")})


def write_oversized_files(folder):
    lines, group = b"a b\n" * (limits.MB // 4), " ".join(map(str, range(20_000)))
    mtx = b"%%MatrixMarket matrix coordinate pattern general\n"
    files = {
        "bomb.gz": gzip.compress(lines) * 5000,
        "line.gz": gzip.compress(b"a" * limits.MB) * 40,
        "onion.gz": gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"a b")))),
        "columns.csv": b"a,b\n" + b"a," * 20_000,
        "nodes.gra": b"graph_for_greach\n2000000000\n",
        "nodes.mtx": mtx + b"2000000000 2000000000 0\n",
        "edges.mtx": mtx + b"2 2 999999999999\n",
        "deep.json": b"[" * 100_000,
        "deep.gml": b"graph [ " + b"a [ " * 100_000,
        "deep.dot": b"digraph " + b"{" * 100_000,
        "deep.graphml": b"<graphml>" + b"<a>" * 100_000,
        "groups.dot": f"digraph {{ {{{group}}} -> {{{group}}} }}".encode(),
        "groups.txt": f"{group.replace(' ', ',')} -> {group.replace(' ', ',')}".encode(),
        "rows.xlsx": sheet_with(b'<row r="2000000000"><c><v>1</v></c></row>'),
    }
    for name, data in files.items():
        (folder / name).write_bytes(data)
    with open(folder / "huge.txt", "wb") as file:
        file.truncate(limits.MAX_UPLOAD_BYTES + 1)
    (folder / "bomb.xlsx").write_bytes(workbook(Sheet=[["a", "b"]]))
    with (
        zipfile.ZipFile(
            folder / "bomb.xlsx", "a", zipfile.ZIP_DEFLATED, compresslevel=1
        ) as archive,
        archive.open("xl/large.xml", "w") as part,
    ):
        part.writelines([lines] * 257)


UNDER_A_CAP = """
import pathlib, resource, sys
import networkx, openpyxl, psutil
from reachlib import LimitError
from reachlib.formats import read_graph

cap = psutil.Process().memory_info().vms + 200 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for path in sorted(pathlib.Path(sys.argv[1]).iterdir()):
    try:
        print(path.name, read_graph(path))
    except LimitError as error:
        print(path.name, error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs RLIMIT_AS")
def test_oversized_files_are_refused_within_200_mb(tmp_path):
    write_oversized_files(tmp_path)
    command = [sys.executable, "-c", UNDER_A_CAP, tmp_path]
    result = subprocess.run(command, capture_output=True, text=True, cwd=INPUTS.parents[2])
    verdicts = result.stdout.splitlines()
    assert len(verdicts) == len(list(tmp_path.iterdir())), result.stderr
    assert [verdict for verdict in verdicts if "the limit" not in verdict] == []


@pytest.mark.parametrize("pack", [bz2.compress, lzma.compress, lambda data: zipped({"g": data})])
def test_every_wrapper_keeps_to_the_unpacked_limit(pack, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 400)
    assert read(pack(b"a b\n" * 100)).num_edges == 1
    with pytest.raises(LimitError, match="Unpacked"):
        read(pack(b"a b\n" * 101))


def test_one_long_string_in_every_row_of_a_parquet_file_is_measured():
    column = pa.DictionaryArray.from_arrays(pa.array([0] * 5000), ["a" * limits.MB])
    file = io.BytesIO()
    parquet.write_table(
        pa.table({"source": column, "target": range(5000)}), file, store_schema=False
    )
    with pytest.raises(LimitError, match="Parquet"):
        read(file.getvalue())


def test_too_many_lines_are_refused_before_they_are_parsed(monkeypatch):
    monkeypatch.setattr(graph_limits, "MAX_EDGES", 10)
    with pytest.raises(LimitError, match="lines"):
        read("a b\n" * 11)
