"""Compression and encodings, around any format."""

import bz2
import gzip
import io
import lzma

import pytest

from reachlib import GraphFormatError
from reachlib.formats import read_graph
from tests.formats.helpers import INPUTS, has_note, read, sketch, workbook, zipped

PACKERS = [gzip.compress, bz2.compress, lzma.compress, lambda data: zipped({"graph": data})]


@pytest.mark.parametrize("pack", PACKERS)
def test_any_wrapper_around_any_format(pack):
    for name in "graph.dot", "graph.graphml", "utf16.txt", "symmetric.mtx", "snap.txt.gz":
        data = (INPUTS / name).read_bytes()
        assert read(pack(data)).edges() == read(data).edges()
    assert sketch(read(pack(workbook(Sheet=[["a", "b"]])))) == "a>b"


@pytest.mark.parametrize("pack", PACKERS)
def test_a_download_cut_anywhere_is_refused(pack):
    packed = pack(b"".join(b"%d %d\n" % (node, node + 1) for node in range(50)))
    for length in range(10, len(packed)):
        with pytest.raises(GraphFormatError):
            read(packed[:length])


@pytest.mark.parametrize("pack", PACKERS[:3])
def test_every_stream_counts(pack):
    first, second = pack(b"a b\n"), pack(b"b c\n")
    assert sketch(read(first + second)) == "a>b|b>c"
    with pytest.raises(GraphFormatError, match="damaged"):
        read(first + b"?" + second[1:])


def test_a_zip_file_holds_one_graph():
    members = {"x/README.md": "read me", "__MACOSX/._g": "\0", "x/g.adjlist": "1 2 3"}
    assert sketch(read(zipped(members))) == "1>2|1>3"
    with pytest.raises(GraphFormatError, match="several files"):
        read(zipped({"nodes.csv": "a", "edges.csv": "a,b"}))


def test_a_stream_that_cannot_seek():
    class Pipe(io.BytesIO):
        def seekable(self):
            return False

        seek = tell = None

    assert sketch(read_graph(Pipe(zipped({"g.csv": "a,b"})))) == "a>b"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_encodings(encoding):
    assert sketch(read("from,to\nZürich,東京\n".encode(encoding))) == "Zürich>東京"


def test_xml_declares_its_encoding():
    text = '<?xml version="1.0" encoding="sjis"?><graphml><graph><node id="東"/></graph></graphml>'
    assert read(text.encode("sjis")).nodes == ["東"]


def test_only_the_western_code_page_is_guessed():
    assert has_note(read("a,Málaga".encode("cp1252")), "'Málaga'")
    russian = "a,b\nb,Москва\n".encode("cp1251")
    for data in russian, "a,é\n".encode() + b"b,\xe9\n":
        with pytest.raises(GraphFormatError, match=r"Line 2.*encoding"):
            read(data)
    assert read(russian, encoding="cp1251").nodes[-1] == "Москва"
    with pytest.raises(GraphFormatError, match="not valid utf-8"):
        read(russian, encoding="utf-8")
