"""What other programs print is read for what it means, or refused."""

import shutil
import subprocess

import pytest

from reachlib import GraphFormatError, LimitError, UnknownNodeError, build_index, find_path
from tests.formats.helpers import has_note, read, sketch
from tests.formats.notations import NOTATIONS


@pytest.mark.parametrize("name", NOTATIONS)
def test_each_reads_alike_in_any_encoding_and_with_any_line_ends(name):
    text, expected = NOTATIONS[name]
    for line_end in "\n", "\r\n", "\r", "\n\n":
        changed = text.replace("\n", line_end)
        if line_end == "\n\n":  # an empty line does end a list that goes on
            changed = "\n" + changed.replace("\\\n\n", "\\\n")
        for encoding in "utf-8", "utf-8-sig", "utf-16", "cp1252":
            if changed.encode(encoding, "replace").decode(encoding) == changed:
                assert sketch(read(changed.encode(encoding))) == expected, (line_end, encoding)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Package: a\nVersion: 1\nDepends: b, c\n", "fields"),
        ("id: X:2\nname: leaf\nis_a: X:1 ! root\n", "quotes"),
        ("a -> b: hello\n", "colon"),
        ("a -> b\nb ->> c\n", "quotes"),
        ("a -> b | c\n", "quotes"),
        ("a: {b: c}\n", "quotes"),
        ("sequenceDiagram\n a->>b: hi\n", "Mermaid"),
        ("flowchart TD\n a[x --> b\n", "Line 2"),
        ("rule cc\n  command = cc $in\nbuild a.o: cc a.c\n", "Ninja"),
        ("services:\n  web:\n    image: x\n", "YAML"),
        ("[INFO] ", "no tree"),
        ("[deps]\nserde = 1\n", "TOML"),
        ("OBJ = $(wildcard *.o)\napp: $(OBJ)\n", "make -pn"),
        ("A = $(A)\napp: $(A)\n", "itself"),
        ("*Vertices 2\n*Arcs\n1 3\n", "outside 1 to 2"),
        ('{"a": 1, "b": 2}\n{"a": 1,\n', "line 2"),
        ("[Term]\nname: x\n", "one id"),
        (b"PAR1\x15\0\0", "Parquet"),
    ],
)
def test_another_notation_or_a_damaged_one_is_refused(text, words):
    with pytest.raises(GraphFormatError, match=words):
        read(text)


def test_a_few_bytes_cannot_ask_for_billions():
    doubling = "A0 = x y\n" + "".join(f"A{n + 1} := $(A{n}) $(A{n})\n" for n in range(40))
    group = " & ".join(f"n{n}" for n in range(3000))
    for text in f"{doubling}a: $(A40)", f"graph TD\n{group} --> {group}", "*Vertices 9999999999\n":
        with pytest.raises(LimitError):
            read(text)


def test_other_relations_are_offered_and_chosen():
    text = NOTATIONS["obo"][0]
    assert has_note(read(text), "relation=part_of")
    assert sketch(read(text, where={"type": ["is_a", "part_of"]}, names="label")) == "é>X:1|é>X:3"
    assert sketch(read(NOTATIONS["apt"][0], where={"relation": "Conflicts"})) == "app>old|old>older"
    dot = "digraph { a -> b; { edge [k=1] b -> c; c -> d [k=2] } d -> e [k=1]; e -> f }"
    assert sketch(read(dot, where={"k": 1})) == "b>c|d>e|a|f"


LABELLED = r"""digraph { n0 [label="app\n(\N)"]; n1 [label=<<b>d</b>b &amp; co>]; n2 [label=cc]
n3 [label="cc"]; n4 [label="n0"]; n0 -> n1 -> n2 }"""


def test_labels_name_nodes_on_request_and_repeats_are_told_apart():
    assert has_note(read(LABELLED), "set names to label")
    assert read(LABELLED, names="label").nodes == [
        "app (n0)",
        "db & co",
        "cc (n2)",
        "cc (n3)",
        "n0",
    ]


def test_a_query_that_matches_no_id_tries_the_labels():
    graph = read(LABELLED)
    assert find_path(graph, "n0", "db & co") == ["n0", "n1"]
    index = build_index(graph)
    assert index.reaches("db & co", "n2") and index.reaches_many(["app (n0)"], ["n2"]).all()
    with pytest.raises(UnknownNodeError, match="'n2', 'n3'"):
        index.reaches("n0", "cc")


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
def test_a_makefile_means_what_make_says(tmp_path):
    (tmp_path / "Makefile").write_text(
        NOTATIONS["makefile"][0].replace("$(shell pkg-config x)", "")
    )
    command = [shutil.which("make"), "-pnrq", "clean"]
    database = subprocess.run(command, cwd=tmp_path, capture_output=True, env={}).stdout
    assert sketch(read(database)) == NOTATIONS["makefile"][1]
