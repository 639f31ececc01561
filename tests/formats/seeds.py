"""A valid file for each parser, and ways to damage it."""

import bz2
import lzma

import pandas as pd

from tests.formats.helpers import INPUTS, zipped
from tests.formats.notations import NOTATIONS

SEEDS = {path.name: path.read_bytes() for path in sorted(INPUTS.rglob("*.*"))} | {
    "g.gml": b'graph [ directed 1 node [ id 1 label "a" w 1.5 ] edge [ source 1 target 1 ] ]',
    "g.txt": b'a: "b c" d\nd: [e, f]\ne -> f <- g [x=y];\n',
    "g.parquet": pd.DataFrame({"id": ["a", "b"], "needs": [["b"], []], "w": 0.5}).to_parquet(),
    "g.zip": zipped({"g.csv": "a,b\n"}),
    "g.bz2": bz2.compress(b"a b\n"),
    "g.xz": lzma.compress(b"a b\n"),
}
SEEDS |= {name: text.encode() for name, (text, _) in NOTATIONS.items()}
INSERTS = [
    *(bytes([sign]) for sign in b"\0\xff\n\r\t ,;:\"'#[]{}<>-\\$%()|&*=!@"),
    b"9" * 5000,
    b"->",
    b"null",
]


def mutated(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 3)):
        start = rng.randint(0, len(data))
        end = start + rng.choice([0, 0, 1, 1, 3, 8, len(data)])
        copy = data[rng.randint(0, len(data)) :][: rng.randint(1, 12)]
        data[start:end] = rng.choice([b"", rng.randbytes(1), rng.choice(INSERTS), copy])
    return bytes(data)
