"""Whatever a table holds, the fast road and the careful road give the same result."""

import random

import numpy as np
import pyarrow as pa
import pytest

from reachlib import GraphFormatError
from reachlib.formats import lines
from reachlib.formats.table import fast, numbering, reader
from tests.formats.helpers import read

ODD_CELLS = [
    *["007", "+7", "-7", "7.0", "1e3", "0x1F", "9" * 19, "NA", "", " 7", "7 ", "7\xa0", "\ufeff7"],
    *[
        '"7"',
        '""',
        '"a""b"',
        '"a\nb"',
        '"a',
        'a"b',
        '"a"b',
        '"\'=x"',
        "#",
        "#x",
        "%x",
        "// x",
        "--",
    ],
    *[";x", "{}", "{x", "a b", "a,b", "a\tb", "a\rb", "\0", "\x0b", "é", "source", "Undirected"],
    *["Total", "---", "/*x*/", "```", "|", "\u2028", "\x85", "//\x85", '"#"', '" "'],
]
ODD_LINES = ["", " ", "# remark", "% 1 2", "7", "1 2 3 4", "1,2,3,4", "/* 1,2 */", "--- ---"]
HEADERS = [[], [], ["source", "target"], ["target", "w", "source"], ["Source", "Target", "Type"]]
OPTIONS = [{}, {}, {}, {"columns": (1, 0)}, {"where": {"w": "1"}}, {"where": {"2": ["7", "n7"]}}]


def messy_table(rng):
    separator = rng.choice([",", ",", "\t", " ", " ", ";", ", ", "|"])
    header, prefix = rng.choice(HEADERS), rng.choice(["", "", "n", '"'])
    further = [] if len(header) == 2 else [rng.choice(["1", "0.5", "{}", "{'w': 1}"])]
    if "Type" in header:
        further = ["Directed"]
    elif not header and rng.random() < 0.6:
        further = []

    def name():
        return f"{prefix}{rng.randrange(40)}{prefix.strip('n')}"

    rows = [[name(), name(), *further] for _ in range(60)]
    for _ in range(rng.randrange(3)):
        row = rng.choice(rows[5:])
        row[rng.randrange(len(row))] = rng.choice(ODD_CELLS)
    texts = [separator.join(row) for row in [header] * bool(header) + rows]
    for _ in range(rng.randrange(2)):
        texts.insert(rng.randrange(5, 60), rng.choice([*ODD_LINES, separator.join(header)]))
    end = rng.choice(["\n", "\n", "\r\n", " \n"])
    return end.join(texts) + rng.choice([end, ""])


def outcome(text, **options):
    try:
        graph = read(text, **options)
    except GraphFormatError as error:
        return str(error)
    return graph.nodes, graph.edges(), graph.notes


@pytest.mark.parametrize("seed", range(4))
def test_both_roads_agree(seed, monkeypatch):
    rng = random.Random(seed)
    cases = [(messy_table(rng), rng.choice(OPTIONS)) for _ in range(100)]
    careful = [outcome(text, **options) for text, options in cases]
    fast_blocks, interleave = [], fast._interleave
    monkeypatch.setattr(
        fast, "_interleave", lambda *ends: fast_blocks.append(1) or interleave(*ends)
    )
    monkeypatch.setattr(reader, "SMALL_BYTES", 0)
    monkeypatch.setattr(lines, "BLOCK_BYTES", 64)
    for (text, options), expected in zip(cases, careful, strict=True):
        assert outcome(text, **options) == expected, text
    assert len(fast_blocks) > 150


LONG = "".join(f"{node}\t{node + 1}\n" for node in range(30_000))


def test_a_late_name_with_leading_zeros_stays_itself():
    graph = read(LONG + "# remark\n007\t7\n")
    assert graph.nodes == [*map(str, range(30_001)), "007"]
    assert graph.edges()[-1] == ("007", "7")


@pytest.mark.parametrize("row", ["1\t2\t3", "1 2", '"1\t2'])
def test_a_late_fault_is_refused_with_its_line(row):
    with pytest.raises(GraphFormatError, match="ine 30,001"):
        read(f"{LONG}{row}\n")


@pytest.mark.parametrize(
    "name_of", [int, lambda n: n * 10**12, str, lambda n: "é" * (n % 9) + "\0" * (n // 9)]
)
def test_every_way_of_numbering_goes_by_first_appearance(name_of, monkeypatch):
    monkeypatch.setattr(numbering, "MANY_ENTRIES", 0)
    draws = np.random.default_rng(1).integers(3000, size=(20, 400)).tolist()
    blocks = [[name_of(number) for number in block] for block in draws]
    entries = [str(name) for block in blocks for name in block]
    names, ids = numbering.number_names([pa.array(block) for block in blocks])
    assert names.to_pylist() == list(dict.fromkeys(entries))
    assert names.take(ids).to_pylist() == entries


def test_long_names_with_the_same_hash_stay_apart(monkeypatch):
    monkeypatch.setattr(numbering.secrets, "randbits", lambda bits: 1)  # the hash is a mere xor
    names, ids = numbering._by_hashing([pa.array(["abcdefgh", "hgfedcba", "abcdefgh"])])
    assert (names.to_pylist(), ids.tolist()) == (["abcdefgh", "hgfedcba"], [0, 1, 0])
