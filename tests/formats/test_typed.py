"""Arrows and adjacency lists."""

import pytest

from reachlib import GraphFormatError
from reachlib.formats import read_text
from tests.formats.helpers import has_note, sketch


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a → b => c --> d", "a>b|b>c|c>d"),
        ("a <- b\nc <-> d\ne -- f", "b>a|c>d|d>c|e>f|f>e"),
        ("a -> b, c", "a>b|a>c"),
        ("a -> b; b -> c;", "a>b|b>c"),
        ("a -> b [color=red];", "a>b"),
        ("New York -> San Jose", "New York>San Jose"),
        ('"a -> b"->"c, d"', "a -> b>c, d"),
        ("x-ray->y", "x-ray>y"),
        ("a b\nb,c", "a>b|b>c"),
        ("a b\nb, c\nc -> d\nd: e f\nz", "a>b|b>c|c>d|d>e|d>f|z"),
        ("a: b, c\nb: [d]\nc:d", "a>b|a>c|b>d|c>d"),
        ("a : b c", "a>b|a>c"),
        ("GO:1: GO:2\nGO:3:", "GO:1>GO:2|GO:3"),
        ("from: to\nto:", "from>to"),
        ('"C:\\dir": b', "C:\\dir>b"),
        ("a", "a"),
    ],
)
def test_typed(text, expected):
    assert sketch(read_text(text)) == expected


@pytest.mark.parametrize(
    "line", ["a ->", "-> a", "a b c", '"a -> b', "a -> {b c}", "a -> b, c -> d", "a: b # c"]
)
def test_a_doubtful_line_is_named(line):
    with pytest.raises(GraphFormatError, match="Line 2"):
        read_text(f"x -> y\n{line}")


def test_a_blank_cannot_be_both_inside_and_between_names():
    with pytest.raises(GraphFormatError, match="double quotes"):
        read_text("New York -> Boston\nSan Jose")
    assert has_note(read_text("a -> b 5"), "'b 5'")


def test_line_heads_declare_the_order_of_nodes():
    graph = read_text("# a sample\nb: z c a\na:\nc: y\n")
    assert graph.nodes == ["b", "a", "c", "z", "y"]
    assert graph.edges() == [("b", "z"), ("b", "c"), ("b", "a"), ("c", "y")]
    assert graph.notes == []
