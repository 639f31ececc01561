"""Small files held in memory, for the tests of the readers."""

import io
import zipfile
from pathlib import Path

import openpyxl

from reachlib.formats import read_graph

INPUTS = Path(__file__).parent / "inputs"


def file_of(content, name=""):
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    file.name = name
    return file


def read(content, name="", **options):
    return read_graph(file_of(content, name), **options)


def sketch(graph):
    """The sorted edges as `a>b`, then the nodes without edges, with bars between them."""
    joined = {name for edge in graph.edges() for name in edge}
    edges = sorted(f"{tail}>{head}" for tail, head in graph.edges())
    return "|".join(edges + sorted(set(graph.nodes) - joined))


def has_note(graph, words):
    return any(words in note for note in graph.notes)


def zipped(members, compression=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", compression) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def workbook(change=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
